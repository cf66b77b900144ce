"""How sharply the data hold the estimates: Fisher's information at the optimum."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from seawall.inference.objective import Dispersions, Objective, Point, align_cumulative
from seawall.model import Array

_FLAT = 1e-7
"""A direction with less than this share of the greatest sensitivity has none."""
_INVOLVED = 1e-3
_FEWEST, _NORMAL = 0.5, 1e9
"""Degrees of freedom: too few to tell anything, and so many that t is normal."""


@dataclass(frozen=True, eq=False)
class FisherCovariance:
    covariance: Array
    """Over the directions that the data tell apart."""
    is_flat: NDArray[np.bool_]
    """For each element: whether it can move, with others, and change nothing."""
    degrees: float
    """Of freedom, for Student's t: how well the dispersions themselves are known."""


def fisher_covariance(
    objective: Objective, point: Point, dispersions: Dispersions
) -> FisherCovariance:
    information, noise = _rows(objective, point, dispersions)
    root, is_flat = _inverse_root(np.concatenate(information))
    response = np.concatenate(noise) @ root @ root.T
    series = zip(objective.observations, point.predictions, dispersions, strict=False)
    observed = sum(each.likelihood.count(model.expected, s) for each, model, s in series)
    fitted = sum(float(np.sum((rows @ root) ** 2)) for rows in information[:-1])
    pairs = zip(objective.observations, dispersions, strict=False)
    are_dispersions_known = all(each.knows(dispersion) for each, dispersion in pairs)
    degrees = _NORMAL if are_dispersions_known else observed - fitted
    is_flat |= degrees < _FEWEST
    return FisherCovariance(response.T @ response, is_flat, max(degrees, _FEWEST))


def effective_df(objective: Objective, point: Point, dispersions: Dispersions) -> list[float]:
    """How many degrees of freedom the fit takes from each series, and each walk's steps."""
    information, _ = _rows(objective, point, dispersions)
    root, _ = _inverse_root(np.concatenate(information))
    steps = (information[-1][walk.rows] for walk in objective.priors.walks)
    return [float(np.sum((rows @ root) ** 2)) for rows in (*information[:-1], *steps)]


def _rows(
    objective: Objective, point: Point, dispersions: Dispersions
) -> tuple[list[Array], list[Array]]:
    """For each series and then for the priors: roots of the information and the score's variance.

    A weight changes how hard a series pulls and not how much it scatters, so the two differ (a
    sandwich estimate). They differ too for running totals, whose errors are far from independent.
    There each day's own residual stands for its noise, and moves every later total.
    """
    information, noise = [], []
    series = zip(objective.observations, point.predictions, dispersions, strict=False)
    for each, daily, dispersion in series:
        prediction, _ = align_cumulative(each, daily)
        expected = each.likelihood.possible(prediction.expected)
        precision = each.match.weight / each.likelihood.variance(expected, dispersion)
        precision *= each.likelihood.information(expected, dispersion)
        information.append((prediction.jacobian * np.sqrt(precision)).T)
        if each.match.is_cumulative:
            left = max(len(each.values) - len(point.vector), 1)
            residuals = (daily.expected - each.values) * (len(each.values) / left) ** 0.5
            later = each.accumulated(prediction.jacobian * precision, backwards=True)
            noise.append((later * residuals).T)
        else:
            noise.append(information[-1] * each.match.weight**0.5)
    _, prior = objective.priors.linearised(point.vector, dispersions[len(information) :])
    return [*information, prior], [*noise, prior]


def _inverse_root(rows: Array) -> tuple[Array, NDArray[np.bool_]]:
    """R with R Rᵀ the inverse of rowsᵀ rows, without the flat directions; and who is in those."""
    scale = np.linalg.norm(rows, axis=0)
    scale[scale == 0] = 1
    padded = np.pad(rows / scale, ((0, max(len(scale) - len(rows), 0)), (0, 0)))
    _, sensitivity, directions = np.linalg.svd(padded, full_matrices=False)
    is_held = sensitivity > _FLAT * sensitivity[0]
    root = directions[is_held].T / sensitivity[is_held] / scale[:, None]
    return root, np.linalg.norm(directions[~is_held], axis=0) > _INVOLVED
