"""The posterior density of a fit's estimates, dispersions and step sizes, with every constant."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from seawall.engine import Inputs
from seawall.inference.fisher import effective_df
from seawall.inference.fit import Fit
from seawall.inference.likelihoods import Dispersion
from seawall.inference.observations import Observations
from seawall.inference.plan import ObservationSpec
from seawall.model import Array
from seawall.model.distributions import Distribution, Gamma, LogUniform

_SQUARED_CV = Gamma(0.5, 2, 1e-12, 50, "a half-normal with sd 1 on its square root")
_REACH = 1e8
"""A dispersion of which nothing is known lies within this factor of the fit's."""
_FEWEST_LEFT = 0.5
"""Degrees of freedom, from which to tell such a dispersion."""
_NUDGE = 1e-5


@dataclass(frozen=True)
class FreeScale:
    """A dispersion or a step size that is not known."""

    name: str
    prior: Distribution
    index: int
    """Among the fit's dispersions."""


class LogDensity:
    """Arrays have a row for each draw. `scales` are the values of `self.scales`, in columns."""

    def __init__(self, fit: Fit) -> None:
        check_likelihood(each.match for each in fit.objective.observations)
        for each in unknown_scatter(fit):
            raise each.match.place.error(
                f"'{each.match.data}' has too few values to tell how much they scatter.",
                "Give 'dispersion' a value, or a prior such as 'exponential(mean=0.2)'.",
            )
        self.objective, self._fitted = fit.objective, fit.optimum.dispersions
        self.scales = tuple(_scales(fit))
        self.lower = np.array([*self.objective.space.lower, *(x.prior.lowest for x in self.scales)])
        self.upper = np.array(
            [*self.objective.space.upper, *(x.prior.highest for x in self.scales)]
        )

    def __call__(self, points: Array, base: Inputs | None = None) -> Array:
        """Of estimates and then scales. It is -inf outside the bounds, and where a run fails."""
        vectors, scales, is_inside = self._split(points)
        values = self.log_prob(vectors, scales, self.objective.expected(vectors, base))
        return np.where(is_inside, values, -np.inf)

    def gradient(self, points: Array) -> Array:
        """NaN where there is no density. By the scales, it is a central difference."""
        vectors, scales, is_inside = self._split(points)
        objective, dispersions = self.objective, self.dispersions(scales)
        expected = objective.expected(vectors)
        found = objective.priors.gradient(vectors, dispersions[len(expected) :])
        series = zip(objective.observations, expected, objective.jacobians(vectors), strict=True)
        for (each, means, jacobian), dispersion in zip(series, dispersions, strict=False):
            residuals, slopes = each.likelihood.residuals(means, each.values, dispersion)
            found -= each.match.weight * np.einsum("ndo,no->nd", jacobian, residuals * slopes)
        for nudge, values in zip(_NUDGE * np.eye(len(self.scales)), scales.T, strict=True):
            up, down = (self.log_prob(vectors, scales * (1 + x), expected) for x in (nudge, -nudge))
            with np.errstate(invalid="ignore"):
                found = np.column_stack([found, (up - down) / (2 * _NUDGE * values)])
        is_defined = is_inside & np.isfinite(self.log_prob(vectors, scales, expected))
        return np.where(is_defined[:, None], found, np.nan)

    def log_prob(self, vectors: Array, scales: Array, expected: Sequence[Array]) -> Array:
        """Within the bounds, given what the model expects there."""
        steps = self.dispersions(scales)[len(expected) :]
        total = self.objective.priors.log_prob(vectors, steps)
        total = total + sum(x.prior.log_prob(scales[:, i]) for i, x in enumerate(self.scales))
        for each, own in zip(
            self.objective.observations, self.pointwise(scales, expected), strict=True
        ):
            total = total + each.match.weight * own.sum(axis=1)
        return np.where(np.isnan(total), -np.inf, total)

    def pointwise(self, scales: Array, expected: Sequence[Array]) -> list[Array]:
        """The log-likelihood of each observation of each series."""
        series = zip(self.objective.observations, expected, self.dispersions(scales), strict=False)
        return [each.likelihood.log_prob(means, each.values, x) for each, means, x in series]

    def dispersions(self, scales: Array) -> list[Dispersion]:
        """As the fit's, but with a column for each one that is not known."""
        drawn = {scale.index: scales[:, i, None] for i, scale in enumerate(self.scales)}
        return [drawn.get(index, known) for index, known in enumerate(self._fitted)]

    def scales_in(self, dispersions: Sequence[float]) -> Array:
        """Those among an optimum's dispersions, within their bounds."""
        size, values = len(self.objective.space), [dispersions[x.index] for x in self.scales]
        return np.asarray(np.clip(values, self.lower[size:], self.upper[size:]))

    def _split(self, points: Array) -> tuple[Array, Array, Array]:
        size, inside = (
            len(self.objective.space),
            np.clip(np.nan_to_num(points), self.lower, self.upper),
        )
        return inside[:, :size], inside[:, size:], (inside == points).all(axis=1)


def check_likelihood(matches: Iterable[ObservationSpec]) -> None:
    for match in (each for each in matches if each.is_cumulative):
        raise match.place.error(
            f"Least squares on the running totals of '{match.output}' is no likelihood, since each "
            "total repeats the errors before it. A posterior on it would be far too narrow.",
            "Remove 'cumulative' under 'match', and use 'likelihood: negative_binomial'. "
            "Or keep it, with 'method: bootstrap'.",
        )


def unknown_scatter(fit: Fit) -> list[Observations]:
    """The series whose dispersion neither a prior nor the data tell. They leave no posterior."""
    dispersions = fit.optimum.dispersions
    taken = effective_df(fit.objective, fit.optimum.point, dispersions)
    return [
        each
        for i, each in enumerate(fit.objective.observations)
        if isinstance(_dispersion_prior(each, dispersions[i]), LogUniform)
        and len(each.values) < taken[i] + _FEWEST_LEFT
    ]


def _scales(fit: Fit) -> Iterator[FreeScale]:
    objective, fitted = fit.objective, fit.optimum.dispersions
    for index, each in enumerate(objective.observations):
        if prior := _dispersion_prior(each, fitted[index]):
            yield FreeScale(f"dispersion({each.match.output})", prior, index)
    for index, walk in enumerate(objective.priors.walks, len(objective.observations)):
        yield FreeScale(f"smooth({walk.free.target.name})", walk.prior, index)


def _dispersion_prior(series: Observations, fitted: float) -> Distribution | None:
    """None for one that is known."""
    match, likelihood = series.match, series.likelihood
    if match.dispersion is not None or not likelihood.has_dispersion or not fitted:
        return match.dispersion if isinstance(match.dispersion, Distribution) else None
    if likelihood.takes_min_cv:
        return _SQUARED_CV.cut(match.min_dispersion, math.inf)
    ends = math.log(fitted / _REACH), math.log(fitted * _REACH)
    return LogUniform(*ends, text="uniform on its logarithm")
