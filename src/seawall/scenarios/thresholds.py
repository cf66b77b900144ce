"""The least, or the most, of something that keeps a condition."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from seawall.config import Problem
from seawall.model import Array, Node
from seawall.scenarios.scenario import Axis, Experiment, Lever, Scenario, combinations

DIRECTIONS = ("lowest", "highest", "earliest", "latest")

_SCAN = 64
"""Evenly spaced values that are tried first. A gap narrower than their spacing can be missed."""
_CUTS, _ROUNDS = 8, 5
"""Each round narrows the bracket ninefold, to under a millionth of the range in the end."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Threshold(Scenario):
    direction: str
    lever: Lever
    between: tuple[float, float]
    condition: str
    results: tuple[Node, ...]
    """Whether the condition holds, the numbers that it compares, and last `peaks_today`."""
    limits: Mapping[str, float]
    along: tuple[Axis, ...] = ()
    chance: float | None = None
    """The share of the draws in which the condition must hold, if not just in the fitted run."""

    @property
    def levers(self) -> tuple[Lever, ...]:
        return (*self.along, self.lever)

    @property
    def expressions(self) -> tuple[Node, ...]:
        return self.results

    @property
    def seeks_least(self) -> bool:
        return self.direction in ("lowest", "earliest")


@dataclass(frozen=True, eq=False)
class Curve:
    """A threshold's value and status at each of some positions of the other levers."""

    positions: Array
    values: Array
    statuses: tuple[str, ...]
    problems: tuple[Problem, ...]
    is_cut_short: bool = False
    """Whether, at some answer, a peak in the condition is on the last day."""
    interval: Array | None = None
    """The lower and the upper ends, if draws were made. An end beyond the range is NaN."""


def find_threshold(threshold: Threshold, experiment: Experiment) -> Curve:
    """Search at each point `along` its curve. All searches share their batches."""
    positions = combinations(threshold.along)
    search = _Search(threshold, experiment, positions)
    scan = _scanned(threshold)
    holds = search.holds(np.arange(len(positions)), np.tile(scan, (len(positions), 1)))
    first, is_met = holds.argmax(axis=1), holds.any(axis=1)
    values = np.where(is_met, scan[first], np.nan)
    if not threshold.lever.is_date and (rows := np.flatnonzero(first)).size:
        values[rows] = search.narrowed(rows, scan[first[rows] - 1], scan[first[rows]])
    statuses = np.select(
        [search.has_failed, ~is_met, holds.sum(axis=1) < len(scan) - first, first == 0],
        ["failed", "never met", "not monotone", "always met"],
        "found",
    )
    values[search.has_failed] = np.nan
    return Curve(positions, values, tuple(statuses.tolist()), tuple(search.problems.values()))


def with_peaks_checked(curve: Curve, experiment: Experiment) -> Curve:
    """It sets `is_cut_short`, which takes one more run at each answer."""
    answers = np.column_stack([curve.positions, curve.values])[~np.isnan(curve.values)]
    is_cut_short = len(answers) > 0 and bool((experiment.run(answers).final[:, -1] > 0).any())
    return replace(curve, is_cut_short=is_cut_short)


def _scanned(threshold: Threshold) -> Array:
    """From the most wanted value to the least. Every date is tried."""
    low, high = threshold.between
    scan = np.arange(low, high + 1.0) if threshold.lever.is_date else np.linspace(low, high, _SCAN)
    return scan if threshold.seeks_least else scan[::-1]


class _Search:
    def __init__(self, threshold: Threshold, experiment: Experiment, positions: Array) -> None:
        self._threshold, self._experiment, self._positions = threshold, experiment, positions
        self.has_failed = np.zeros(len(positions), bool)
        self.problems: dict[int, Problem] = {}

    def holds(self, rows: NDArray[np.int64], tried: Array) -> NDArray[np.bool_]:
        """Whether the condition holds, for each row at each value that is tried in it."""
        others = self._positions[rows].repeat(tried.shape[1], axis=0)
        runs = self._experiment.run(np.column_stack([others, tried.ravel()]))
        is_undefined = np.isnan(runs.final).any(axis=1)
        self.has_failed[rows] |= np.any(np.reshape(is_undefined, tried.shape), axis=1)
        for run in np.flatnonzero(is_undefined):
            if (status := int(runs.status[run])) not in self.problems:
                self.problems[status] = runs.problem(int(run)) if status else self._undefined()
        return np.reshape(runs.final[:, 0] > 0, tried.shape)

    def narrowed(self, rows: NDArray[np.int64], failing: Array, holding: Array) -> Array:
        """The end of the bracket at which the condition holds, to err on the safe side."""
        each = np.arange(len(rows))
        for _ in range(_ROUNDS):
            points = np.linspace(failing, holding, _CUTS + 2, axis=1)
            holds = np.column_stack([self.holds(rows, points[:, 1:-1]), np.ones(len(rows), bool)])
            first = holds.argmax(axis=1)
            failing, holding = points[each, first], points[each, first + 1]
        return holding

    def _undefined(self) -> Problem:
        return Problem(
            self._threshold.place,
            "A number in the condition is undefined.",
            "Use share(part, whole) where the whole can be 0.",
        )
