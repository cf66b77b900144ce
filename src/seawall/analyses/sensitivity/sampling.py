"""Points in the inputs' ranges, and how the results respond at each."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import NDArray

from seawall.batches import Workers, runs_in_a_piece
from seawall.config import Problem
from seawall.engine import Days, in_parts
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
    experiment: Experiment, positions: Array, days: Days, workers: Workers, task: str
) -> Responses:
    """The experiment records its results daily, then their noise."""
    simulator, period, problem = experiment.simulator, experiment.period, None
    results = len(simulator.kernel.daily)
    values, failed = np.empty((results, len(days), len(positions))), np.zeros(len(positions), bool)
    fitting = max(16, _MOST_DAILY_VALUES // (results * period.days))
    pieces = in_parts(len(positions), min(fitting, runs_in_a_piece(simulator, period)))
    job = partial(_responses, experiment, positions, days)
    with workers.open(task, job, len(positions)) as opened:
        for piece, (own, status, last_day) in zip(pieces, opened.map(pieces), strict=True):
            values[:, :, piece], failed[piece] = own, status != 0
            problem = problem or simulator.first_problem(status, last_day)
    values[np.isinf(values)] = np.nan
    return Responses(values[: results // 2], values[results // 2 :], failed, problem)


def _responses(
    experiment: Experiment, positions: Array, days: Days, some: range
) -> tuple[Array, Days, Days]:
    runs = experiment.run(positions[some])
    return np.array([daily[:, days].T for daily in runs.daily]), runs.status, runs.last_day
