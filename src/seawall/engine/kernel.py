"""Running a batch on compiled code: inputs in, blocks of runs over threads, arrays out."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from seawall.config import Problem
from seawall.engine.machine import machine_code, native_threads
from seawall.engine.timeline import Days, Inputs, count_runs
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
        batch = Batch(self, period, inputs)
        return batch.run(batch.own, max(runs, count_runs(inputs)), threads)


class Batch:
    """Inputs as the kernel reads them: updates in order of their days, and their values.

    It is laid out once, and can then be run with any values in place of those that differ by run.
    """

    own: Array
    """The values that differ by run: by run, and then by parameter, step and cell in one axis."""

    def __init__(self, kernel: Kernel, period: Period, inputs: Inputs) -> None:
        self._kernel, self._epoch, self._days = kernel, day_number(period.start), period.days
        self._width, self._first_difference = kernel.daily_width, period.days
        self._edges = list(pairwise(accumulate(map(math.prod, kernel.daily), initial=0)))
        shared, own = [np.empty(0)], [np.empty((count_runs(inputs), 0))]
        parts = [_Steps(np.array([period.days]), Slot(0, 0), 0, is_own=False)]  # ends the updates
        for name, slot in kernel.slots.items():
            days, values, steps = inputs[name].days, inputs[name].values, inputs[name].shared_steps
            _, runs, cells = values.shape
            parts.append(_Steps(days[:steps], slot, cells, is_own=False))
            shared.append(values[:steps, 0].ravel())
            if steps < len(days):
                parts.append(_Steps(days[steps:], slot, cells, is_own=True))
                own.append(values[steps:].transpose(1, 0, 2).reshape(runs, -1))
                self._first_difference = min(self._first_difference, int(days[steps]))
        self._shared = np.concatenate(shared, dtype=np.float64)
        self.own = np.concatenate(own, axis=1)
        self._updates = _updates(parts, kernel.lanes, self.own.shape[1])

    def run(self, own: Array, runs: int, threads: int | None = None) -> Runs:
        """The last row of `own` fills up the runs. Days before they differ are computed once."""
        kernel, lanes = self._kernel, self._kernel.lanes
        blocks = -(-runs // lanes)
        padded = own.take(np.arange(blocks * lanes), axis=0, mode="clip")
        by_lane = padded.reshape(blocks, lanes, own.shape[1]).transpose(0, 2, 1)
        values = np.concatenate([self._shared, by_lane], axis=None)
        fork = min(self._first_difference, self._days - 1) if blocks > 1 else 0
        past = _aligned(kernel.workspace + kernel.scratch, lanes)
        daily = np.empty((blocks, lanes, self._days, self._width))
        if fork:
            daily[:, :, :fork] = self._solve(values, past, range(fork), 1, 1)[0][:, :1]
        days = range(fork, self._days)
        daily[:, :, fork:], final = self._solve(values, past, days, blocks, threads)
        by_run = daily.reshape(blocks * lanes, self._days, self._width)
        return self._unpacked(by_run[:runs], final[:runs])

    def _solve(
        self, values: Array, past: _Memory, days: range, blocks: int, threads: int | None
    ) -> tuple[Array, Array]:
        """Daily results by block, lane, day and cell; and final ones by run and cell.

        A single block works in `past` itself, and so leaves it as it is after these days.
        """
        kernel, code = self._kernel, machine_code(self._kernel.text)
        updates = self._updates[self._updates[:, 0].searchsorted(days.start) :]
        daily = _aligned(blocks, len(days), self._width, kernel.lanes)
        final = _aligned(blocks, kernel.final + 2, kernel.lanes)
        addresses = updates.ctypes.data, values.ctypes.data, daily.address, final.address
        span = self._epoch, days.start, days.stop

        def solve_blocks(ends: tuple[int, int]) -> None:
            own = past if blocks == 1 else _aligned(*past.array.shape)
            code.run(own.address, past.address, *addresses, *span, *ends)

        pieces = min(blocks, blocks * len(days) * kernel.workspace // _WORK_FOR_A_THREAD)
        threads = 1 if pieces < 2 else threads or native_threads()
        if threads == 1:
            solve_blocks((0, blocks))
        else:
            pieces = min(pieces, 4 * threads)
            with ThreadPoolExecutor(threads) as pool:
                edges = (blocks * piece // pieces for piece in range(pieces + 1))
                list(pool.map(solve_blocks, pairwise(edges)))
        by_run = final.array.transpose(0, 2, 1).reshape(-1, kernel.final + 2)
        return daily.array.transpose(0, 3, 1, 2), by_run

    def _unpacked(self, daily: Array, final: Array) -> Runs:
        kernel = self._kernel
        ends = final[:, kernel.final :].astype(np.int64)
        status, last_day = ends[:, 0], ends[:, 1]
        if np.count_nonzero(status):
            daily[status != 0] = final[status != 0] = np.nan
        arrays = [
            daily[:, :, start:stop].reshape(*daily.shape[:2], *shape)
            for shape, (start, stop) in zip(kernel.daily, self._edges, strict=True)
        ]
        return Runs(tuple(arrays), final[:, : kernel.final], status, last_day, kernel.problems)


class _Steps(NamedTuple):
    days: Days
    slot: Slot
    cells: int
    is_own: bool


def _updates(parts: Sequence[_Steps], lanes: int, own_cells: int) -> NDArray[np.int64]:
    """The shared values come first, and then each block's own, however many blocks there are."""
    parts = sorted(parts, key=lambda part: part.is_own)
    rows = [(0, x.slot.offset, x.cells, 0, x.is_own * own_cells * lanes, x.slot.bit) for x in parts]
    counts = [len(part.days) for part in parts]
    updates = np.array(rows, np.int64).repeat(counts, axis=0)
    day, _, cells, start, stride, _ = updates.T
    sizes = np.where(stride, cells * lanes, cells)
    day[:], start[:] = np.concatenate([part.days for part in parts]), sizes.cumsum() - sizes
    return np.asarray(updates[day.argsort(kind="stable")])


class _Memory(NamedTuple):
    array: Array
    address: int


def _aligned(*shape: int) -> _Memory:
    size = math.prod(shape)
    memory = np.zeros(size + _ALIGNMENT // 8)
    gap = -(address := memory.ctypes.data) % _ALIGNMENT
    return _Memory(memory[gap // 8 : gap // 8 + size].reshape(shape), address + gap)
