"""The rates of least loss, and how far each can move before the data object."""

from __future__ import annotations

import math

import numpy as np

from seawall.analyses.matrices.likelihood import Loss
from seawall.model import Array

Z_95 = 1.959963984540054

_MAX_STEPS = 200
_SHORTEST_STEP = 1e-12
_GAIN_LEFT = 1e-9
_PROFILE_GAIN_LEFT = 1e-4
_Z_TOLERANCE = 2e-3
_RIDGE = 1e-10
_NEARLY_ZERO = 1e-9


def best_rates(loss: Loss) -> Array:
    """The loss is convex, so any start leads to its least value. A rate never exposed is 0."""
    even = loss.infections.sum() / max(loss.exposure.sum(), np.finfo(float).tiny)
    start = np.where(loss.exposure > 0, even, 0) if loss.prior is None else loss.prior
    return _descend(loss, start, np.arange(len(start)), _GAIN_LEFT)[0]


def intervals(loss: Loss, best: Array) -> tuple[Array, Array]:
    """95%, by profile likelihood, which unlike a standard error holds at and near a rate of 0."""
    least = loss.value(best)
    lower, upper = np.zeros(len(best)), np.full(len(best), math.inf)
    for position in range(len(best)):
        if loss.exposure[position] or loss.prior is not None:
            lower[position] = best[position] and _end(loss, best, least, position, -1)
            upper[position] = _end(loss, best, least, position, +1)
    return lower, upper


def _units(loss: Loss) -> Array:
    """For each rate, about the size that gives one infection."""
    weight = loss.exposure + (0 if loss.prior is None else loss.strength / loss.prior)
    return 1 / np.where(weight > 0, weight, 1)


def _descend(
    loss: Loss, rates: Array, free: np.ndarray, gain_left: float
) -> tuple[Array, float, Array]:
    """Newton's method on the `free` rates, kept at 0 or more. Gives rates, loss and gradient.

    Bands rise and fall together, so the Hessian is close to singular, and methods that use the
    gradient alone stop far short. Each step here solves its bounded quadratic exactly.
    """
    from scipy.linalg import solve_triangular
    from scipy.optimize import nnls

    units, value = _units(loss)[free], loss.value(rates)
    floor = 1 / (1 + loss.infections.sum())
    for _ in range(_MAX_STEPS):
        gradient, hessian = loss.derivatives(rates)
        if not free.size:
            break
        scaled = hessian[free[:, None], free] * units * units[:, None]
        scaled += np.diag(_RIDGE * (scaled.diagonal() + floor))
        root = np.linalg.cholesky(scaled)
        pull = solve_triangular(root, gradient[free] * units, lower=True, check_finite=False)
        goal = nnls(root.T, root.T @ (rates[free] / units) - pull, maxiter=100 * free.size)[0]
        step = np.zeros(len(rates))
        step[free] = goal * units - rates[free]
        gain, length = -gradient @ step, 1.0
        if gain < gain_left + 1e-14 * abs(value):
            break
        while (tried := loss.value(rates + length * step)) > value - length * gain / 100:
            if (length := length / 2) < _SHORTEST_STEP:
                return rates, value, gradient
        rates, value = rates + length * step, tried
    return rates, value, gradient


def _end(loss: Loss, best: Array, least: float, position: int, side: int) -> float:
    """Where the loss, with all other rates at their best, has risen by Z_95^2 / 2.

    The root of twice the rise is nearly straight in the distance from the best rate, so Newton's
    method on it takes few steps. Halving takes over if one leaves what is known to hold the end.
    """
    units, centre = _units(loss), float(best[position])
    others, rates = np.delete(np.arange(len(best)), position), best.copy()
    reach = centre * (1 - _NEARLY_ZERO) if side < 0 else math.inf
    inside, outside = 0.0, math.inf
    distance = min(Z_95 * math.sqrt(units[position] * (centre + units[position])), reach)
    for _ in range(_MAX_STEPS):
        rates[position] = centre + side * distance
        if side < 0:  # others must be able to take over the infections that this rate gives up
            rates[others] = np.maximum(rates[others], units[others] / 100)
        rates, value, gradient = _descend(loss, rates, others, _PROFILE_GAIN_LEFT)
        z = math.sqrt(2 * max(value - least, 0))
        if abs(z - Z_95) < _Z_TOLERANCE:
            break
        if z < Z_95 and distance == reach:
            return 0.0
        inside, outside = (distance, outside) if z < Z_95 else (inside, distance)
        slope = side * float(gradient[position])
        distance += (Z_95 - z) * z / slope if slope > 0 else math.inf
        if not inside < distance < outside:
            distance = (inside + outside) / 2 if outside < math.inf else 10 * inside
        distance = min(distance, reach)
    return float(rates[position])
