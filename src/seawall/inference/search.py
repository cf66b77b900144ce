"""Finding the best vector.

An epidemic model is steep: far from the answer its values are out by orders of magnitude, and the
objective says little. So the search tries scattered starts, fits on a logarithmic scale, and only
then turns to the likelihoods that were asked for.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from seawall.config import InputError
from seawall.engine import Inputs
from seawall.inference.batching import Evaluation, Search, points, run_batched
from seawall.inference.fisher import effective_df
from seawall.inference.levenberg_marquardt import (
    LEAST_DAMPING,
    Descent,
    OptimiserOptions,
    gauss_newton_start,
    minimise,
)
from seawall.inference.objective import Dispersions, Objective, Point, rough_residuals
from seawall.model import Array

_CANDIDATES, _STARTS = 127, 3
_POOR = 0.7
"""A rough fit that typically misses by this much, twofold, is tried again from near the bounds."""
ROUGH = OptimiserOptions(tolerance=1e-3, damping=1, stride=0.5, steps=60)
"""It stops short of the bounds, where an epidemic can vanish and its derivatives with it."""
_FINE = OptimiserOptions(tolerance=1e-12, damping=1e-6, stride=1, steps=200)
_NEAR = OptimiserOptions(tolerance=1e-4, damping=1e-6, stride=1, steps=50)
"""While the dispersions are still changing."""
_AGAIN = OptimiserOptions(tolerance=1e-6, damping=LEAST_DAMPING, stride=1, steps=200)
"""Ends within a few hundredths of a standard error."""
_MOST_ROUNDS = 50
_SETTLED, _STILL_SETTLED = 0.01, 0.05
"""The most by which a dispersion may change in the round before the fine one, and in that."""
_INSIDE = 1e-3
"""Of the range: how far from its bounds a start is moved."""


@dataclass(frozen=True, eq=False)
class Optimum:
    point: Point
    dispersions: Dispersions
    has_converged: bool

    @property
    def vector(self) -> Array:
        return self.point.vector


def search(objective: Objective, seed: int) -> Optimum:
    def roughly(near_ends: bool) -> Descent:
        rough = (minimise(objective, x, None, ROUGH) for x in starts(objective, seed, near_ends))
        return min(run_batched(objective, rough), key=lambda descent: descent.cost)

    best = roughly(near_ends=False)
    if best.cost > _POOR**2 * sum(x.match.weight * len(x.values) for x in objective.observations):
        other = roughly(near_ends=True)
        best = other if other.cost < best.cost / 2 else best
    return next(run_batched(objective, [_plainest(objective, best.point)]))


def refits(
    objective: Objective, optimum: Optimum, others: Iterable[Objective], base: Inputs | None = None
) -> Iterator[Descent]:
    """The best points for other observed values, such as resampled ones, at the same dispersions.

    Each starts at the optimum, and steps with the Jacobian found there for as long as it serves.
    With `base`, each has its own run of that.
    """

    def refit(other: Objective) -> Search[Descent]:
        start = (yield Evaluation(optimum.vector)) if base else optimum.point
        return (yield from gauss_newton_start(other, start, optimum.dispersions, _AGAIN))

    return run_batched(objective, map(refit, others), base)


def starts(objective: Objective, seed: int, near_ends: bool = False) -> list[Point]:
    """The study's own values and the best of some scattered ones, where the model can be solved."""
    objective.need.check()
    space = objective.space
    transform, own = space.transform, space.transform.forward(space.guess())
    margin = _INSIDE * np.minimum(transform.upper - transform.lower, np.abs(own) + 1)
    guess = transform.inverse(np.clip(own, transform.lower + margin, transform.upper - margin))
    count = _STARTS * (4 if near_ends and len(space) < 10 else 1)  # where each costs little
    scattered = space.scattered(_CANDIDATES, np.random.default_rng(seed), near_ends)
    vectors = np.vstack([guess, scattered])
    runs = objective.run(vectors, np.zeros((1, len(space))))
    costs = np.zeros(len(vectors))
    with np.errstate(all="ignore"):
        for each, daily in zip(objective.observations, runs.daily, strict=False):
            residuals, _ = rough_residuals(each, each.expected(daily))
            costs += each.match.weight * (residuals**2).sum(axis=1)
        order = [i for i in (0, *1 + np.argsort(costs[1:], kind="stable")) if np.isfinite(costs[i])]
        found = (point for i in order for point in points(objective, [Evaluation(vectors[i])]))
        usable = list(itertools.islice((point for point in found if point.is_defined), 1 + count))
    if usable or not near_ends:
        return usable or starts(objective, seed, near_ends=True)
    if runs.status[0]:
        raise InputError([runs.problem(0)])
    raise objective.observations[0].match.place.error(
        "A matched output, or its derivative, is undefined on a day that is fitted.",
        "Use share(part, whole) where the whole can be 0, or fit from a later day.",
    )


def refine(objective: Objective, point: Point) -> Search[Optimum]:
    """From a point near the answer: descend and estimate the dispersions in turn."""
    dispersions = objective.dispersions(point)
    options = _NEAR
    for _ in range(_MOST_ROUNDS):
        descent = yield from minimise(objective, point, dispersions, options)
        if not descent.point.is_defined:
            break
        point, before = descent.point, dispersions
        dispersions = objective.dispersions(point, effective_df(objective, point, dispersions))
        if options is _FINE and np.allclose(dispersions, before, rtol=_STILL_SETTLED, atol=0):
            return Optimum(point, dispersions, descent.has_converged)
        if np.allclose(dispersions, before, rtol=_SETTLED, atol=0):
            options = _FINE
    return Optimum(point, dispersions, has_converged=False)


def _plainest(objective: Objective, point: Point) -> Search[Optimum]:
    """Surveys get a dispersion only if the best fit without one still needs it.

    Otherwise it could justify itself, by letting the fit stray from the largest survey.
    """
    optimum = yield from refine(objective, point)
    for i, each in enumerate(objective.observations):
        if each.sizes is not None and optimum.dispersions[i]:
            plain = [*optimum.dispersions[:i], 0, *optimum.dispersions[i + 1 :]]
            at = (yield from minimise(objective, optimum.point, plain, _NEAR)).point
            if not objective.dispersions(at, effective_df(objective, at, plain))[i]:
                optimum = yield from refine(objective, at)
    return optimum
