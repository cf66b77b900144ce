"""Points in the inputs' ranges, and how the results respond at each."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from seawall.config import Problem
from seawall.engine import Days
from seawall.model import Array
from seawall.scenarios.precision import varies
from seawall.scenarios.scenario import Axis, Experiment

_MOST_DAILY_VALUES = 1_000_000
"""To hold at once, before the days that are not wanted are dropped."""


@dataclass(frozen=True, eq=False)
class Responses:
    values: Array
    """By result, day and run. NaN where a run failed, or a result has no value."""
    noise: Array
    failed: NDArray[np.bool_]
    problem: Problem | None
    """That of the first run that failed."""

    @property
    def telling(self) -> Array:
        """The values, with NaN on the days when a result's runs differ by noise alone."""
        return np.where(varies(self.values, self.noise)[..., None], self.values, np.nan)


def hypercube(samples: int, columns: int, seed: int) -> Array:
    """By sample and column, between 0 and 1. Each column has one point in each equal slice."""
    from scipy.stats import qmc

    return np.asarray(qmc.LatinHypercube(columns, rng=seed).random(samples), float)


def scaled(points: Array, axes: Sequence[Axis]) -> Array:
    """Points between 0 and 1, moved into the axes' ranges. Each whole day is equally likely."""
    low, high = np.array([axis.values for axis in axes]).T
    is_date = np.array([axis.is_date for axis in axes])
    offsets = points * (high - low + is_date)
    return np.asarray(np.minimum(low + np.where(is_date, np.floor(offsets), offsets), high))


def responses(
    experiment: Experiment, positions: Array, days: Days, report: Callable[[int], None]
) -> Responses:
    """The experiment records its results daily, then their noise. `report` counts the runs."""
    results = len(experiment.simulator.kernel.daily)
    values = np.empty((results, len(days), len(positions)))
    failed, problem = np.zeros(len(positions), bool), None
    at_once = max(16, _MOST_DAILY_VALUES // (results * experiment.period.days))
    for start in range(0, len(positions), at_once):
        part = slice(start, start + at_once)
        runs = experiment.run(positions[part])
        values[:, :, part] = [daily[:, days].T for daily in runs.daily]
        failed[part] = runs.status != 0
        if problem is None and runs.failed.size:
            problem = runs.problem(runs.failed[0])
        report(start + len(runs.status))
    values[np.isinf(values)] = np.nan
    return Responses(values[: results // 2], values[results // 2 :], failed, problem)
