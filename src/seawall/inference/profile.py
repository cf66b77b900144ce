"""Intervals from the profile likelihood, where those from the curvature are too narrow.

That happens near a bound, and above all with few events: where none was seen, the curvature gives
an interval from 0 to 0.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from seawall.inference.batching import Evaluation, Search, run_batched
from seawall.inference.levenberg_marquardt import (
    LEAST_DAMPING,
    OptimiserOptions,
    gauss_newton_start,
)
from seawall.inference.objective import Objective, Point
from seawall.inference.search import Optimum
from seawall.model import Array

_NEAR = 3
"""An estimate is looked into if a bound is within this many times its interval's reach."""
_NARROW, _FAR_TOO_NARROW = 0.92, 0.85
"""The root of the deviance at an interval's end, as a share of what it should be. A Poisson count
has these with 45 events, and with 10."""
_MOST_WORK = 4_000
"""Estimates that are looked into, times all estimates."""
_OPTIONS = OptimiserOptions(tolerance=1e-6, damping=LEAST_DAMPING, stride=1, steps=50)
_MOST_TRIES, _PRECISION = 30, 1e-3


@dataclass(frozen=True)
class Profiles:
    ends: Mapping[int, tuple[float, float]] = field(default_factory=dict)
    """By element, for those whose interval from the curvature is too narrow."""
    is_skewed: bool = False
    """Whether one of those is far too narrow."""
    has_few_events: bool = False
    """Whether it would be so even in a linear model."""


def profile_intervals(
    objective: Objective, optimum: Optimum, covariance: Array, reach: Array, critical: float
) -> Profiles:
    """`reach` is half of each interval from the curvature, which is `critical` standard errors.

    A weight or running totals leave no likelihood to profile, and a relative scale needs none.
    """
    space, vector = objective.space, optimum.vector
    matches = (each.match for each in objective.observations)
    if not optimum.has_converged or any(x.is_cumulative or x.weight != 1 for x in matches):
        return Profiles()
    room = np.minimum(vector - space.lower, space.upper - vector)
    is_doubtful = (room < _NEAR * reach) & np.isfinite(reach) & ~space.transform.is_relative
    doubtful = sorted(np.flatnonzero(is_doubtful).tolist(), key=lambda i: room[i] / reach[i])
    sides = [
        _Side(objective, optimum, i, sign * reach[i] * covariance[i] / covariance[i, i], critical)
        for i in doubtful[: max(_MOST_WORK // len(space), 1)]
        for sign in (-1, 1)
    ]
    short = [side for side in sides if side.room > 1]
    roots = dict(zip(short, run_batched(objective, (side.root(1) for side in short)), strict=True))
    narrow = {side.index for side, root in roots.items() if root < _NARROW}
    ends = list(run_batched(objective, (side.end() for side in sides if side.index in narrow)))
    indices = [side.index for side in sides[::2] if side.index in narrow]
    worst = [side for side, root in roots.items() if root < _FAR_TOO_NARROW]
    return Profiles(
        dict(zip(indices, zip(ends[::2], ends[1::2], strict=True), strict=True)),
        is_skewed=bool(worst),
        has_few_events=any(side.linear_root() < _FAR_TOO_NARROW for side in worst),
    )


class _Side:
    """One estimate's profile in one direction. A distance of 1 is the curvature's end."""

    def __init__(
        self, objective: Objective, optimum: Optimum, index: int, step: Array, critical: float
    ) -> None:
        self._objective, self._optimum, self._critical = objective, optimum, critical
        self.index, self._step, self._latest = index, step, (0.0, optimum.vector)
        bounds = objective.space.upper if step[index] > 0 else objective.space.lower
        self._bound = float(bounds[index])
        self.room = (self._bound - optimum.vector[index]) / step[index]

    def root(self, distance: float) -> Search[float]:
        """Of the least deviance there, as a share of that at the end of an interval."""
        space, (before, vector) = self._objective.space, self._latest
        vector = np.clip(vector + (distance - before) * self._step, space.lower, space.upper)
        options, dispersions = replace(_OPTIONS, held=self.index), self._optimum.dispersions
        start = yield Evaluation(vector)
        descent = yield from gauss_newton_start(self._objective, start, dispersions, options)
        if not math.isfinite(descent.cost):
            return math.inf
        self._latest = distance, descent.point.vector
        return self._root_at(descent.point)

    def linear_root(self) -> float:
        """That at a distance of 1, if the model's values were straight lines."""
        point, space, step = self._optimum.point, self._objective.space, self._step
        moved = (replace(x, expected=x.expected + step @ x.jacobian) for x in point.predictions)
        vector = np.clip(point.vector + step, space.lower, space.upper)
        return self._root_at(Point(vector, tuple(moved), is_exact=False))

    def end(self) -> Search[float]:
        """By secants on logarithmic scales, since the root grows like a power of the distance."""
        within, beyond, distance, last = 0.0, math.inf, min(1, self.room), None
        for _ in range(_MOST_TRIES):
            root = (yield from self.root(distance)) if distance else 0
            if root < 1 and distance == self.room:
                return self._bound
            if abs(root - 1) < _PRECISION:
                break
            within, beyond = (distance, beyond) if root < 1 else (within, distance)
            here = np.log([distance, min(max(root, 1e-6), 1e6)])
            power = np.clip(np.divide(*(here - last)[::-1]), 0.2, 2) if last is not None else 1
            distance, last = distance * math.exp(min(-here[1] / power, 5)), here
            distance = distance if within < distance < beyond else (within + beyond) / 2
            distance = min(distance, self.room)
        return float(self._optimum.vector[self.index] + distance * self._step[self.index])

    def _root_at(self, point: Point) -> float:
        best, _ = self._objective.residuals(self._optimum.point, self._optimum.dispersions)
        there, _ = self._objective.residuals(point, self._optimum.dispersions)
        return math.sqrt(max(float(there @ there - best @ best), 0)) / self._critical
