"""A parameter's values through the days of a batch of runs."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from seawall.model import Array

Days = NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class Timeline:
    """Values that hold from each of `days` until the next. Days count from the run's start."""

    days: Days
    """Ascending, and the first is 0."""
    values: Array
    """By step, run and cell. Where there is one run, all runs share it."""

    @staticmethod
    def constant(values: ArrayLike) -> Timeline:
        """The same cells on every day of every run."""
        return Timeline(np.zeros(1, np.int64), np.asarray(values, float).reshape(1, 1, -1))

    @staticmethod
    def of(days: ArrayLike, values: Array) -> Timeline:
        """Steps in order. Those that change nothing are dropped, and before the first is NaN."""
        steps = np.maximum(np.asarray(days, np.int64), 0)
        if not steps.size or steps[0] > 0:
            steps = np.concatenate([[0], steps])
            values = np.concatenate([np.full((1, *values.shape[1:]), np.nan), values])
        is_last_of_day = np.append(steps[1:] != steps[:-1], True)
        steps, values = steps[is_last_of_day], values[is_last_of_day]
        changes = np.append(True, (values[1:] != values[:-1]).any(axis=(1, 2)))
        return Timeline(steps[changes], values[changes])

    @property
    def runs(self) -> int:
        return int(self.values.shape[1])

    @property
    def shared_steps(self) -> int:
        """How many of the first steps are the same in all runs."""
        if self.runs == 1:
            return len(self.days)
        differs = (self.values != self.values[:, :1]).any(axis=(1, 2))
        return int(differs.argmax()) if differs.any() else len(self.days)

    def at(self, days: ArrayLike) -> Array:
        """The values on some days: by day, run and cell."""
        return self.values[np.searchsorted(self.days, np.asarray(days), side="right") - 1]

    def take(self, runs: slice | Days) -> Timeline:
        return self if self.runs == 1 else Timeline(self.days, self.values[:, runs])

    def changed(self, new: Timeline, start: int | Days = 0, *, is_factor: bool = False) -> Timeline:
        """With `new` in force from `start` on, which can differ by run. NaN changes nothing."""
        starts = np.maximum(np.atleast_1d(start), 0)
        days = np.unique(np.concatenate([self.days, new.days, starts]))
        before, after = self.at(days), new.at(days)
        is_kept = np.isnan(after) | (days[:, None] < starts)[:, :, None]
        return Timeline.of(days, np.where(is_kept, before, before * after if is_factor else after))


Inputs = Mapping[str, Timeline]
"""A timeline for every parameter. Those that differ by run have the same number of runs."""


def count_runs(inputs: Inputs) -> int:
    return max((timeline.runs for timeline in inputs.values()), default=1)


def take_runs(inputs: Inputs, runs: range | slice | Days) -> Inputs:
    if isinstance(runs, range):  # as an index it would copy
        runs = slice(runs.start, runs.stop, runs.step)
    return {name: timeline.take(runs) for name, timeline in inputs.items()}


def joined(batches: Sequence[Inputs]) -> Inputs:
    """One batch with the runs of all, in order."""
    sizes = [count_runs(batch) for batch in batches]

    def join(timelines: Sequence[Timeline]) -> Timeline:
        if timelines[0].runs == 1 and all(timeline is timelines[0] for timeline in timelines):
            return timelines[0]
        days = np.unique(np.concatenate([timeline.days for timeline in timelines]))
        parts = [t.at(days).repeat(n // t.runs, 1) for t, n in zip(timelines, sizes, strict=True)]
        return Timeline(days, np.concatenate(parts, axis=1))

    return {name: join([batch[name] for batch in batches]) for name in batches[0]}
