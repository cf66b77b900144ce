"""What the benchmarks have in common."""

from __future__ import annotations

import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Figure:
    name: str
    value: float
    unit: str = ""
    at_most: float | None = None
    at_least: float | None = None

    @property
    def is_missed(self) -> bool:
        is_over = self.at_most is not None and self.value > self.at_most
        return bool(is_over or (self.at_least is not None and self.value < self.at_least))

    def __str__(self) -> str:
        value = f"{self.value:,.0f}" if self.value >= 100 else f"{self.value:.3g}"
        targets = {"at most": self.at_most, "at least": self.at_least}
        aim = ", ".join(f"{words} {x:g}" for words, x in targets.items() if x is not None)
        return f"{self.name:68} {value:>9} {self.unit:6} {aim}{'  MISSED' * self.is_missed}"


def seconds(action: Callable[[], object], repeats: int = 3) -> float:
    """The shortest of some tries, since other work on the machine only ever adds."""
    tries = []
    for _ in range(repeats):
        started = time.perf_counter()
        action()
        tries.append(time.perf_counter() - started)
    return min(tries)


def command(*arguments: str | Path) -> tuple[float, float]:
    """The seconds and the peak megabytes of `seawall` with these arguments, in its own process."""
    started = time.perf_counter()
    with subprocess.Popen(
        [sys.executable, "-m", "seawall", *arguments], stdout=subprocess.DEVNULL
    ) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError(f"seawall {' '.join(map(str, arguments))} failed")
    unit = 1 if sys.platform == "darwin" else 1024
    return time.perf_counter() - started, usage.ru_maxrss * unit / 1e6


@contextmanager
def cores(count: int) -> Iterator[None]:
    """Hold this thread, and the threads and processes that it starts, to some cores (on Linux)."""
    if sys.platform != "linux":
        yield
        return
    allowed = os.sched_getaffinity(0)
    os.sched_setaffinity(0, sorted(allowed)[:count])
    try:
        yield
    finally:
        os.sched_setaffinity(0, allowed)
