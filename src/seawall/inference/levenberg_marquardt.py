"""Going downhill within bounds, by the method of Levenberg and Marquardt.

A Jacobian costs a run for each element, so it is kept for as long as it foretells the steps well.
Only an exact one can end a descent. The damping follows Nielsen (1999, "Damping parameter in
Marquardt's method", report IMM-REP-1999-05).
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from seawall.inference.batching import Evaluation, Search
from seawall.inference.objective import Dispersions, Objective, Point
from seawall.model import Array

LEAST_DAMPING = 1e-13
_GAUSS_NEWTON_STEPS = 10
_PATIENCE, _LEAST_GAIN = 20, 0.01
"""A descent also ends when this many steps gain less deviance than a tenth of a standard error.

Around an outlier the cost curves more than the Jacobian says, and the steps creep without end.
"""
_WELL_FORETOLD = 0.25
"""A Jacobian is kept if a step's gain is within this share of what it promised."""


@dataclass(frozen=True)
class OptimiserOptions:
    tolerance: float
    """A descent ends when a step would gain less than this share of the cost."""
    damping: float
    """At first."""
    stride: float
    """The share of the way to a bound that one step can go."""
    steps: int
    """The most that are tried, and as many again for every 25 elements."""
    held: int | None = None
    """An element that stays where it is."""


@dataclass(frozen=True, eq=False)
class Descent:
    point: Point
    cost: float
    has_converged: bool


def minimise(
    objective: Objective, point: Point, dispersions: Dispersions | None, options: OptimiserOptions
) -> Search[Descent]:
    around = partial(_QuadraticModel, objective, dispersions, options)
    here, damping, growth = around(point), options.damping, 2
    is_blocked = was_blocked = False
    costs = []
    for _ in range(options.steps * (1 + len(point.vector) // 25)):
        costs.append(here.cost)
        if dispersions and len(costs) > _PATIENCE and costs[-_PATIENCE] - here.cost < _LEAST_GAIN:
            return Descent((yield Evaluation(here.point.vector)), here.cost, not was_blocked)
        vector, promised = here.lowest(damping)
        if here.is_negligible(promised) and growth == 2 and damping > LEAST_DAMPING:
            vector, promised = here.lowest(damping := LEAST_DAMPING)
        if here.is_negligible(promised):
            if here.point.is_exact:
                return Descent(here.point, here.cost, math.isfinite(here.cost) and not is_blocked)
            here = around((yield Evaluation(here.point.vector)))
            continue
        there = around((yield Evaluation(vector, here.point)))
        gain = (here.cost - there.cost) / promised
        if gain > 0 and abs(gain - 1) > _WELL_FORETOLD:
            there = around((yield Evaluation(vector)))
        is_blocked = math.isinf(there.cost)
        was_blocked |= is_blocked
        if there.cost <= here.cost:  # the last of the way to a bound can be level
            damping = max(damping * max(0.1, 1 - (2 * min(gain, 1) - 1) ** 3), LEAST_DAMPING)
            here, growth = there, 2
        elif here.point.is_exact:
            damping, growth = damping * growth, 2 * growth
        else:
            here = around((yield Evaluation(here.point.vector)))
    return Descent((yield Evaluation(here.point.vector)), here.cost, has_converged=False)


def gauss_newton_start(
    objective: Objective, point: Point, dispersions: Dispersions, options: OptimiserOptions
) -> Search[Descent]:
    """From near the answer: a few full steps, even uphill, and then a descent from the best.

    Where estimates trade off along a curve, a full step leaves the valley and the next one comes
    back far ahead, while steps that must each go downhill only creep.
    """
    around = partial(_QuadraticModel, objective, dispersions, options)
    here = best = around(point)
    for _ in range(_GAUSS_NEWTON_STEPS):
        vector, promised = here.lowest(LEAST_DAMPING)
        if here.is_negligible(promised):
            break
        there = around((yield Evaluation(vector, here.point)))
        if abs((here.cost - there.cost) / promised - 1) > _WELL_FORETOLD:
            there = around((yield Evaluation(vector)))
        here, best = there, min(best, there, key=lambda model: model.cost)
    return (yield from minimise(objective, best.point, dispersions, options))


class _QuadraticModel:
    """The cost around a point, as it would be if the residuals were straight lines."""

    def __init__(
        self,
        objective: Objective,
        dispersions: Dispersions | None,
        options: OptimiserOptions,
        point: Point,
    ) -> None:
        self.point, self._transform, self._options = point, objective.space.transform, options
        residuals, jacobian = objective.residuals(point, dispersions)
        jacobian = jacobian * self._transform.jacobian(point.vector)
        self._gradient, self._hessian = residuals @ jacobian, jacobian.T @ jacobian
        self.cost = float(residuals @ residuals)
        if not math.isfinite(self.cost + self._hessian.trace()):
            self.cost = math.inf

    def is_negligible(self, gain: float) -> bool:
        return gain <= self._options.tolerance * self.cost

    def lowest(self, damping: float) -> tuple[Array, float]:
        """Where a damped step leads, and how much lower the cost should be there."""
        if math.isinf(self.cost):
            return self.point.vector, 0
        transform, lower, upper = self._transform, self._transform.lower, self._transform.upper
        vector = transform.forward(self.point.vector)
        # An element that matters little here is damped like the others, or it would fly off.
        steepness = self._hessian.diagonal() * (upper - lower) ** 2
        usual = np.sort(steepness)[len(steepness) // 2]
        scale = np.sqrt(np.maximum(steepness, usual)) / (upper - lower)
        scale[scale < 1e-150] = 1
        damped = self._hessian / np.outer(scale, scale) + damping * np.eye(len(vector))
        least, most = (self._options.stride * (end - vector) * scale for end in (lower, upper))
        is_held = np.arange(len(vector)) == self._options.held
        least[is_held] = most[is_held] = 0
        step = _step_within(damped, self._gradient / scale, least, most)
        moved = np.clip(vector + step / scale, lower, upper)
        if self._options.stride == 1:
            moved = np.where(step <= least, lower, np.where(step >= most, upper, moved))
        moved[is_held] = vector[is_held]
        step = moved - vector
        return transform.inverse(moved), -float(step @ (2 * self._gradient + self._hessian @ step))


def _step_within(hessian: Array, gradient: Array, least: Array, most: Array) -> Array:
    """Head for the quadratic's minimum, and hold each element at the limit that it meets."""
    step = np.zeros_like(gradient)
    is_free = np.where(gradient > 0, least < 0, most > 0)
    while (free := np.flatnonzero(is_free)).size:
        slope = (gradient + hessian @ step)[free]
        heading = np.linalg.solve(hessian[free][:, free], -slope)
        limits = np.where(heading < 0, least[free], most[free])
        room = np.where(heading == 0, np.inf, (limits - step[free]) / heading)
        step[free] += min(room.min(), 1) * heading
        if not room.min() < 1:
            break
        first = room.argmin()
        step[free[first]], is_free[free[first]] = limits[first], False
    return step
