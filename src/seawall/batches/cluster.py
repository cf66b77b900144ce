"""A Dask cluster, as those who run the pieces of a job."""

from __future__ import annotations

import logging
import re
from collections.abc import Iterator
from concurrent.futures import CancelledError, Executor
from contextlib import ExitStack, contextmanager
from importlib.metadata import version
from typing import TYPE_CHECKING

from seawall.config import Place

if TYPE_CHECKING:
    from distributed import Client

_ADDRESS = re.compile(r"(\w+://)?[^\s/]+:[0-9]+/?")
_VERSION = version("seawall")
_CONNECTION_SECONDS = 30
"""Long enough for a scheduler that a batch job has only just started."""


class Cluster:
    def __init__(self, client: Client, address: str) -> None:
        self._client, self._address = client, address
        self.executor: Executor = client.get_executor(pure=False)

    @contextmanager
    def in_use(self) -> Iterator[None]:
        """Raises `ConnectionError` if it gives up on the work."""
        from distributed import KilledWorker

        try:
            yield
        except (CancelledError, KilledWorker, OSError) as error:
            why = str(error) or "its scheduler no longer answers"
            raise ConnectionError(
                f"The cluster at {self._address} stopped working: {why}"
            ) from error

    def threads(self) -> int:
        """Just now, for it can grow and shrink."""
        if self._client.status != "running":
            raise ConnectionError
        return int(sum(self._client.nthreads().values()))

    def sent(self, job: object) -> object:
        """What stands for a job there, so that it travels once and not with each piece.

        Unlike scattered data, a task's result is made again if its worker is lost.
        """
        return self._client.submit(_itself, job, pure=False)


@contextmanager
def open_cluster(scheduler: str) -> Iterator[Cluster]:
    with ExitStack() as stack:
        client, log = _connect(scheduler), logging.getLogger("distributed.client")
        stack.callback(log.setLevel, log.level)
        log.setLevel(logging.CRITICAL)  # or it prints tracebacks of what is raised in a sentence
        with (cluster := Cluster(stack.enter_context(client), scheduler)).in_use():
            _check_versions(client, Place(scheduler))
        yield cluster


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


def _itself(job: object) -> object:
    return job
