"""Who runs the pieces of a long job: this machine's threads, or a Dask cluster."""

from __future__ import annotations

import itertools
import re
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import (
    FIRST_COMPLETED,
    CancelledError,
    Executor,
    Future,
    ThreadPoolExecutor,
    wait,
)
from contextlib import contextmanager
from dataclasses import dataclass
from importlib.metadata import version
from typing import TYPE_CHECKING, Any, TypeVar

from seawall.config import Place
from seawall.engine import native_threads

if TYPE_CHECKING:
    from distributed import Client

_Result = TypeVar("_Result")

_ADDRESS = re.compile(r"(\w+://)?[^\s/]+:[0-9]+/?")
_VERSION = version("seawall")
_CONNECTION_SECONDS = 30
"""Long enough for a scheduler that a batch job has only just started."""
_PATIENCE_SECONDS = 1
"""How long to wait for a piece before counting the workers again."""


@dataclass(frozen=True)
class Workers:
    executor: Executor
    count: Callable[[], int]
    """How many pieces can run at once just now; a cluster can grow and shrink."""
    send: Callable[[Any], Any] | None = None
    """Gives what stands for a job on other machines, so that it travels once and not each time."""

    def completed(
        self,
        job: Callable[[int, int], _Result],
        pieces: Sequence[int],
        idle: Callable[[bool], None] = lambda _: None,
    ) -> Iterator[tuple[int, _Result]]:
        """Each piece with `job(piece, threads)`, as it finishes. Few are under way at a time.

        `idle` is told while there is nobody to do the work, and once there is somebody again.
        """
        threads = 1 if self.send else max(1, self.count() // max(1, len(pieces)))
        sent = self.send(job) if self.send else job
        waiting, was_idle = iter(pieces), False
        running: dict[Future[_Result], int] = {}
        try:
            while True:
                count = self.count()
                for piece in itertools.islice(waiting, max(0, 2 * max(1, count) - len(running))):
                    running[self.executor.submit(_run_piece, sent, piece, threads)] = piece
                if not running:
                    return
                if was_idle or not count:
                    idle(was_idle := not count)
                for future in wait(running, _PATIENCE_SECONDS, FIRST_COMPLETED).done:
                    yield running.pop(future), future.result()
        finally:
            for future in running:
                future.cancel()


@contextmanager
def serial_algebra() -> Iterator[None]:
    """Linear algebra on one thread. With more, its last digits depend on how many there are."""
    import scipy.linalg  # noqa: F401  (it brings a library of its own, to be limited too)
    from threadpoolctl import threadpool_limits

    with threadpool_limits(1):
        yield


@contextmanager
def open_workers(scheduler: str | None = None) -> Iterator[Workers]:
    if scheduler is None:
        with ThreadPoolExecutor(native_threads()) as pool:
            yield Workers(pool, native_threads)
    else:
        with _cluster(scheduler) as workers:
            yield workers


@contextmanager
def _cluster(scheduler: str) -> Iterator[Workers]:
    """Raises `ConnectionError` if the cluster gives up on the work."""
    client = _connect(scheduler)
    from distributed import KilledWorker

    def count() -> int:
        if client.status != "running":
            raise ConnectionError("the scheduler has gone")
        return int(sum(client.nthreads().values()))

    with client:
        try:
            _check_versions(client, Place(scheduler))
            # Unlike scattered data, a task's result is made again if its worker is lost.
            yield Workers(
                client.get_executor(pure=False),
                count,
                send=lambda job: client.submit(_itself, job, pure=False),
            )
        except (CancelledError, KilledWorker, OSError) as error:
            raise ConnectionError(f"The cluster at {scheduler} stopped working: {error}") from error


def _connect(scheduler: str) -> Client:
    place = Place(scheduler or "--scheduler")
    cure = "Start one with 'dask scheduler', and give the address that it prints."
    if not _ADDRESS.fullmatch(scheduler):
        raise place.error("A scheduler's address is written like tcp://HOST:8786.", cure)
    try:
        from distributed import Client
    except ImportError:
        raise place.error(
            "A scheduler needs Dask, which is not installed.",
            'In seawall\'s folder, run: pip install ".[cluster]"',
        ) from None
    try:
        return Client(scheduler, timeout=_CONNECTION_SECONDS, set_as_default=False)
    except (OSError, OverflowError, TypeError, ValueError) as error:
        raise place.error(f"No Dask scheduler answers at this address ({error}).", cure) from None


def _check_versions(client: Client, place: Place) -> None:
    """Another version could give other results. The scheduler, too, has to unpack each job."""
    workers = client.run(version, "seawall", on_error="return")
    found = {f"the worker at {address}": theirs for address, theirs in workers.items()}
    try:
        found["the scheduler"] = client.run_on_scheduler(version, "seawall")
    except ImportError:
        found["the scheduler"] = None
    if odd := [name for name, theirs in found.items() if theirs != _VERSION]:
        others = f" and {len(odd) - 1} more" * (len(odd) > 1)
        raise place.error(
            f"This is seawall {_VERSION}, which is not installed for {odd[-1]}{others}.",
            "Start the scheduler and every worker in an environment with this version.",
        )


def _run_piece(job: Callable[[int, int], _Result], piece: int, threads: int) -> _Result:
    return job(piece, threads)


def _itself(job: object) -> object:
    return job
