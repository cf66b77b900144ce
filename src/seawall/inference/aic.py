"""How well a fit accounts for its data, and with how many parameters: Akaike's criterion.

A weight changes how hard a series pulls and not how much it scatters, so it has no part here.
Whatever the weights and priors, a fit flatters its own data by the sum of their leverages (Efron's
covariance penalty), and that is what is counted.
"""

from __future__ import annotations

import math
from typing import Literal, NamedTuple, TypedDict

import numpy as np

from seawall.inference.fisher import effective_df
from seawall.inference.fit import Fit
from seawall.inference.observations import Observations
from seawall.model import Array
from seawall.model.calendar import WEEK

_NEARBY = 3
"""On a logarithmic scale: how far the likeliest dispersion may be from a likelihood's estimate."""
_DIGITS = 6
"""Leverages that add up to a whole number do so to more places than this."""


class Criterion(NamedTuple):
    log_likelihood: float
    parameters: float
    aic: float


class SeriesTerms(TypedDict):
    """What another fit must share, besides the observations, to be compared with this one."""

    weight: float
    kind: Literal["probability", "density", "density inside 0 and 1", "either"]
    """What the likelihood gives of each observation."""


def criterion(fit: Fit) -> Criterion:
    """All NaN if running totals are matched, since least squares on those is no likelihood."""
    objective, point, dispersions = fit.objective, fit.optimum.point, fit.optimum.dispersions
    if any(each.match.is_cumulative for each in objective.observations):
        return Criterion(math.nan, math.nan, math.nan)
    by_series = effective_df(objective, point, dispersions)[: len(objective.observations)]
    log_likelihood, parameters = 0.0, sum(by_series) + len(objective.priors.walks)
    for i, each in enumerate(objective.observations):
        expected = each.likelihood.possible(point.predictions[i].expected)
        if not each.knows(dispersion := dispersions[i]):
            dispersion, parameters = _likeliest_dispersion(each, expected), parameters + 1
        log_likelihood += float(each.likelihood.log_prob(expected, each.values, dispersion).sum())
        parameters += _weekday_parameters(each)
    parameters = round(parameters, _DIGITS)
    return Criterion(log_likelihood, parameters, 2 * (parameters - log_likelihood))


def series_terms(fit: Fit) -> dict[str, SeriesTerms]:
    """By output."""
    found: dict[str, SeriesTerms] = {}
    for i, each in enumerate(fit.objective.observations):
        likelihood, values = each.likelihood, each.values
        expected = likelihood.possible(fit.optimum.point.predictions[i].expected)
        variance = likelihood.variance(expected, fit.optimum.dispersions[i])
        terms = found[each.match.output] = {"weight": each.match.weight, "kind": "density"}
        if likelihood.is_count or not likelihood.has_dispersion:
            terms["kind"] = "probability"
        elif likelihood.is_proportion and np.isin(values, (0, 1)).any():
            terms["kind"] = "density inside 0 and 1"
        elif (values % 1 == 0).all() and variance.min() >= 1:
            terms["kind"] = "either"  # so wide a density adds up to 1 over the whole numbers
    return found


def _likeliest_dispersion(series: Observations, expected: Array) -> float:
    """The fit's own is widened for degrees of freedom, and may have been drawn to a prior."""
    from scipy.optimize import minimize_scalar

    likelihood, least = series.likelihood, series.match.min_dispersion
    near = likelihood.dispersion(expected, series.values, 0)
    best = minimize_scalar(
        lambda x: -float(likelihood.log_prob(expected, series.values, near * math.exp(x)).sum()),
        bounds=(-_NEARBY, _NEARBY),
        method="bounded",
    )
    return max(near * math.exp(best.x), least)


def _weekday_parameters(series: Observations) -> int:
    """Seven factors with a mean of 1 were taken from the data. Within a week they cancel."""
    if series.weekdays is None or np.all(series.weekdays == 1):
        return 0
    return WEEK - 1 if np.median(series.lengths) < WEEK else 0
