"""Draws from the Laplace approximation, moved to stay as near the data as it means them to.

It takes the model to be linear in the estimates. Over many weekly pieces, small departures from
that multiply, and a draw's run can end at twice the data. Each draw is therefore moved by a few
Gauss-Newton steps, all with the Jacobian of the optimum.
"""

from __future__ import annotations

import numpy as np

from seawall.inference.fit import Fit
from seawall.model import Array

_ROUNDS = 3


def straightened(fit: Fit, vectors: Array) -> Array:
    """Each moves only while that brings its run nearer to what the linear model gives for it."""
    objective, optimum = fit.objective, fit.optimum
    if any(each.match.is_cumulative for each in objective.observations):
        return vectors
    transform, series = objective.space.transform, objective.observations
    stretch = transform.jacobian(optimum.vector)
    weights, slopes = [], []
    for each, model, s in zip(series, optimum.point.predictions, optimum.dispersions, strict=False):
        variance = each.likelihood.variance(each.likelihood.possible(model.expected), s)
        slopes.append(each.likelihood.rough(model.expected, each.values)[1])
        weights.append(np.sqrt(each.match.weight / variance))
    weight, slope = np.concatenate(weights), np.concatenate(slopes)

    def scaled(expected: list[Array]) -> Array:
        """On a scale where growth is nearly straight, in standard deviations."""
        rough = (
            each.likelihood.rough(x, each.values)[0]
            for each, x in zip(series, expected, strict=True)
        )
        return np.asarray(np.hstack([*rough]) * weight / slope)

    jacobian = np.hstack([each.jacobian for each in optimum.point.predictions]) * weight
    steps = (transform.forward(vectors) - transform.forward(optimum.vector)) * stretch
    targets = scaled([each.expected for each in optimum.point.predictions]) + steps @ jacobian
    gain = jacobian.T @ fit.fisher.covariance / stretch
    misses = scaled(objective.expected(vectors)) - targets
    for _ in range(_ROUNDS):
        moved = transform.inverse(transform.forward(vectors) - np.nan_to_num(misses) @ gain)
        others = scaled(objective.expected(moved)) - targets
        is_nearer = ((others**2).sum(axis=1) < (misses**2).sum(axis=1))[:, None]
        vectors, misses = np.where(is_nearer, moved, vectors), np.where(is_nearer, others, misses)
    return vectors
