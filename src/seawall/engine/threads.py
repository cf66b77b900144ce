"""This machine's threads: how many some work may use, and how Ctrl-C stops them.

Python hears of Ctrl-C only in its main thread, and not while that is in compiled code. So long work
runs in a `Pool` while its caller waits, and compiled code looks at the pool's flag at each step.
"""

from __future__ import annotations

import ctypes
import functools
import threading
from collections.abc import Callable, Collection, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

from seawall.config.memory import room
from seawall.engine import machine

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")

_NEVER_SET = ctypes.c_int64()
_BYTES_FOR_A_THREAD = 100e6
_AWAKE_SECONDS = 0.25
"""On Windows, Ctrl-C does not end a wait."""

stop_flag = ContextVar("stop_flag", default=_NEVER_SET)
_threads = ContextVar("threads", default=0)


class Stopped(BaseException):
    """The work was given up, since nobody waits for it any longer."""


class Pool(ThreadPoolExecutor):
    """Its work stops when the block is left. A pool within a pool stops with the outer one."""

    def __init__(self, threads: int) -> None:
        self._is_outermost = not is_in_pool()
        self._flag = ctypes.c_int64() if self._is_outermost else stop_flag.get()
        super().__init__(threads, initializer=self._begin, initargs=(_threads.get(),))

    def _begin(self, threads: int) -> None:
        stop_flag.set(self._flag)
        _threads.set(threads)

    def __exit__(self, *_: object) -> None:
        if self._is_outermost:
            self._flag.value = 1
        self.shutdown(cancel_futures=True)


def is_in_pool() -> bool:
    return stop_flag.get() is not _NEVER_SET


def stoppable(items: Iterable[_Item]) -> Iterator[_Item]:
    """For a long loop that runs no compiled code."""
    for item in items:
        if stop_flag.get().value:
            raise Stopped
        yield item


def usable_threads() -> int:
    return _threads.get() or max(1, int(min(machine.native_threads(), _affordable_threads())))


@functools.cache
def _affordable_threads() -> float:
    """A job on a large node can have all its cores and little of its memory."""
    return room().size / _BYTES_FOR_A_THREAD


@contextmanager
def using_threads(count: int) -> Iterator[None]:
    token = _threads.set(count)
    try:
        yield
    finally:
        _threads.reset(token)


def finished(futures: Collection[Future[_Result]]) -> set[Future[_Result]]:
    """After a short wait for the first, so there may be none."""
    return wait(futures, _AWAKE_SECONDS, FIRST_COMPLETED).done


def in_threads(
    work: Callable[[_Item], _Result], items: Iterable[_Item], threads: int
) -> list[_Result]:
    def in_turn(some: Iterable[_Item]) -> list[_Result]:
        return list(map(work, stoppable(some)))

    if threads == 1 and is_in_pool():
        return in_turn(items)
    with Pool(threads) as pool:
        results = []
        for future in [pool.submit(in_turn, [item]) for item in items]:
            while not finished([future]):
                pass
            results += future.result()
        return results


@functools.cache
def _libraries() -> Any:
    import scipy.linalg  # noqa: F401  (it brings a library of its own, to be limited too)
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()


class _SerialAlgebra:
    """The limit is the whole process's, so the first to come sets it and the last lifts it."""

    def __init__(self) -> None:
        self._lock, self._users, self._limit = threading.Lock(), 0, ExitStack()

    @contextmanager
    def __call__(self) -> Iterator[None]:
        with self._lock:
            if not self._users:
                self._limit.enter_context(_libraries().limit(limits=1))
            self._users += 1
        try:
            yield
        finally:
            with self._lock:
                self._users -= 1
                if not self._users:
                    self._limit.close()


serial_algebra = _SerialAlgebra()
"""Linear algebra on one thread. With more, its last digits depend on how many there are."""
