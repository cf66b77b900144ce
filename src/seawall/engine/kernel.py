"""Running a batch on compiled code: inputs in, blocks of runs over threads, arrays out."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from seawall.config import Problem
from seawall.engine.machine import machine_code, native_threads
from seawall.engine.timeline import Inputs, count_runs
from seawall.model import Array, Period, date_of, day_number

UPDATE_FIELDS = ("day", "offset", "cells", "start", "stride", "bit")
"""An update copies new values of a parameter into the workspace. With a stride of 0, all runs share
the values; otherwise each block of runs has its own, a vector for each cell."""

_ALIGNMENT = 64
_WORK_FOR_A_THREAD = 200_000
"""In vectors of workspace times days. Starting a thread for less than this does not pay."""


@dataclass(frozen=True)
class Slot:
    """Where a parameter is in the workspace, and the bit that says that it changed."""

    offset: int
    bit: int


@dataclass(frozen=True, eq=False)
class Runs:
    """The results of a batch. Those of a run that failed are NaN."""

    daily: tuple[Array, ...]
    """Each by run, day, and then its own dimensions."""
    final: Array
    """By run and result."""
    status: NDArray[np.int64]
    last_day: NDArray[np.int64]
    problems: tuple[Problem, ...]

    @staticmethod
    def joined(parts: Sequence[Runs]) -> Runs:
        """The runs of several batches of one kernel, in order."""
        return Runs(
            tuple(map(np.concatenate, zip(*(part.daily for part in parts), strict=True))),
            np.concatenate([part.final for part in parts]),
            np.concatenate([part.status for part in parts]),
            np.concatenate([part.last_day for part in parts]),
            parts[0].problems,
        )

    @property
    def failed(self) -> NDArray[np.int64]:
        return np.flatnonzero(self.status)

    def problem(self, run: int) -> Problem:
        """Why a run failed."""
        return dated(self.problems, int(self.status[run]), int(self.last_day[run]))


def dated(problems: Sequence[Problem], status: int, last_day: int) -> Problem:
    problem = problems[status - 1]
    return replace(problem, cause=problem.cause.format(date=date_of(last_day)))


@dataclass(frozen=True, eq=False)
class Kernel:
    """A program and the layout of its memory, in vectors. It can be sent to another machine."""

    text: str
    lanes: int
    workspace: int
    scratch: int
    slots: Mapping[str, Slot]
    daily: tuple[tuple[int, ...], ...]
    final: int
    problems: tuple[Problem, ...]

    @property
    def daily_width(self) -> int:
        return sum(map(math.prod, self.daily))

    def run(
        self, period: Period, inputs: Inputs, threads: int | None = None, runs: int = 1
    ) -> Runs:
        """The days before the runs first differ are computed once."""
        runs = max(runs, count_runs(inputs))
        blocks = -(-runs // self.lanes)
        batch = _Batch(self, period, inputs, blocks)
        fork = min(batch.first_difference, period.days - 1) if blocks > 1 else 0
        past = _aligned(self.workspace + self.scratch, self.lanes)
        daily = np.empty((blocks, self.lanes, period.days, self.daily_width))
        if fork:
            shared, _ = batch.solve(past, range(fork), blocks=1, threads=1, workspace=past)
            daily[:, :, :fork] = shared[:, :1]
        threads = threads or native_threads()
        daily[:, :, fork:], final = batch.solve(past, range(fork, period.days), blocks, threads)
        by_run = daily.reshape(blocks * self.lanes, period.days, self.daily_width)
        return self._unpacked(by_run[:runs], final[:runs])

    def _unpacked(self, daily: Array, final: Array) -> Runs:
        status, last_day = final[:, self.final :].astype(np.int64).T
        daily[status != 0] = final[status != 0] = np.nan
        edges = pairwise(np.cumsum([0, *map(math.prod, self.daily)]))
        arrays = (
            daily[:, :, start:stop].reshape(*daily.shape[:2], *shape)
            for shape, (start, stop) in zip(self.daily, edges, strict=True)
        )
        return Runs(tuple(arrays), final[:, : self.final], status, last_day, self.problems)


class _Batch:
    """Inputs as the kernel reads them: updates in order of their days, and their values."""

    def __init__(self, kernel: Kernel, period: Period, inputs: Inputs, blocks: int) -> None:
        self._kernel, self._epoch = kernel, day_number(period.start)
        self.first_difference = period.days
        updates, values, used = [np.full((1, len(UPDATE_FIELDS)), period.days)], [np.empty(0)], 0
        for name, slot in kernel.slots.items():
            timeline = inputs[name]
            shared, cells = timeline.shared_steps, timeline.values.shape[2]
            parts = [(timeline.days[:shared], timeline.values[:shared, 0], 0)]
            if shared < len(timeline.days):
                self.first_difference = min(self.first_difference, int(timeline.days[shared]))
                own = _by_lane(timeline.values[shared:], blocks, kernel.lanes)
                parts.append((timeline.days[shared:], own, cells * kernel.lanes))
            for days, numbers, stride in parts:
                rows = np.empty((len(days), len(UPDATE_FIELDS)), np.int64)
                rows[:] = (0, slot.offset, cells, used, stride, slot.bit)
                rows[:, 0] = days
                rows[:, 3] += np.arange(len(days)) * (stride * blocks or cells)
                updates.append(rows)
                values.append(numbers.ravel())
                used += numbers.size
        unsorted = np.concatenate(updates)
        self._updates = unsorted[np.argsort(unsorted[:, 0], kind="stable")]
        self._values = np.concatenate(values, dtype=np.float64)

    def solve(
        self, past: Array, days: range, blocks: int, threads: int, workspace: Array | None = None
    ) -> tuple[Array, Array]:
        """Daily results by block, lane, day and cell; and final ones by run and cell."""
        kernel, code = self._kernel, machine_code(self._kernel.text)
        updates = self._updates[np.searchsorted(self._updates[:, 0], days.start) :]
        daily = _aligned(blocks, len(days), kernel.daily_width, kernel.lanes)
        final = _aligned(blocks, kernel.final + 2, kernel.lanes)

        def solve_blocks(ends: tuple[int, int]) -> None:
            own = _aligned(*past.shape) if workspace is None else workspace
            arrays = (own, past, updates, self._values, daily, final)
            code.run(*(x.ctypes.data for x in arrays), self._epoch, days.start, days.stop, *ends)

        work = blocks * len(days) * kernel.workspace
        pieces = min(blocks, 4 * threads, work // _WORK_FOR_A_THREAD)
        if threads == 1 or pieces < 2:
            solve_blocks((0, blocks))
        else:
            with ThreadPoolExecutor(threads) as pool:
                edges = (blocks * piece // pieces for piece in range(pieces + 1))
                list(pool.map(solve_blocks, pairwise(edges)))
        by_run = final.transpose(0, 2, 1).reshape(-1, kernel.final + 2)
        return daily.transpose(0, 3, 1, 2), by_run


def _by_lane(values: Array, blocks: int, lanes: int) -> Array:
    """By step, block, cell and lane. The last run fills the lanes that are left over."""
    steps, runs, cells = values.shape
    padded = values[:, np.minimum(np.arange(blocks * lanes), runs - 1)]
    return padded.reshape(steps, blocks, lanes, cells).transpose(0, 1, 3, 2)


def _aligned(*shape: int) -> Array:
    size = math.prod(shape)
    memory = np.zeros(size + _ALIGNMENT // 8)
    start = -memory.ctypes.data % _ALIGNMENT // 8
    return memory[start : start + size].reshape(shape)
