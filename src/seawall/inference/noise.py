"""The noise with which the bootstrap resamples a fit's data, and whether the data bear it out."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from seawall.engine import Days
from seawall.inference.fisher import effective_df
from seawall.inference.fit import Fit
from seawall.inference.likelihoods import Likelihood, NegativeBinomial
from seawall.inference.objective import Objective
from seawall.inference.observation_model import degrees_left
from seawall.inference.observations import Observations
from seawall.model import Array

_FEWEST_NEIGHBOURS = 20


@dataclass(frozen=True)
class Noise:
    """That of one series."""

    series: Observations
    likelihood: Likelihood
    dispersion: float
    variance_ratio: float
    """How many times as much the data vary around the fit as this noise would."""
    degrees: float
    """Of freedom, on which that ratio rests."""
    autocorrelation: float
    """The correlation of each residual with the next, which the noise takes to be 0.

    It is less where they are smaller than the noise, as over the zeros between rare events.
    """

    def added(self, series: Observations, random: np.random.Generator) -> Observations:
        """A negative count is a correction, and stays as it is.

        A range has no value to scatter around, so its residual gets the noise, as a prior's does.
        """
        possible = np.clip(series.values, *self.likelihood.support)
        values = self.likelihood.resample(possible, self.dispersion, random)
        values += series.values - possible
        if series.margins is None or not (is_range := series.margins.any(axis=0)).any():
            return replace(series, values=values)
        noise = random.normal(size=is_range.sum())
        return replace(series, values=np.where(is_range, series.values, values), range_noise=noise)


def noises(fit: Fit, chosen: Mapping[str, Likelihood]) -> tuple[Noise, ...]:
    """For each series: the kind that is `chosen` for its output, or else its own likelihood.

    That of running totals says nothing of each day's noise, so they are taken for counts.
    """
    objective, point, found = fit.objective, fit.optimum.point, []
    degrees = effective_df(objective, point, fit.optimum.dispersions)
    series = zip(objective.observations, point.predictions, degrees, strict=False)
    for each, model, fitted in series:
        usual = NegativeBinomial() if each.match.is_cumulative else each.match.likelihood
        likelihood = each.bound(chosen.get(each.match.output, usual))
        observed = np.clip(each.values, *likelihood.support)
        dispersion = likelihood.dispersion(model.expected, observed, fitted)
        residuals, _ = likelihood.residuals(model.expected, observed, dispersion)
        left = degrees_left(likelihood.count(model.expected, dispersion), fitted)
        ratio = float(residuals @ residuals) / left
        autocorrelation = _lag1_autocorrelation(residuals, each.cells) * min(ratio, 1)
        found.append(Noise(each, likelihood, dispersion, ratio, left, autocorrelation))
    return tuple(found)


def _lag1_autocorrelation(residuals: Array, labels: Days) -> float:
    """0 where there are too few residuals to tell."""
    neighbours = (residuals[1:] * residuals[:-1])[labels[1:] == labels[:-1]]
    if len(neighbours) < _FEWEST_NEIGHBOURS or not residuals.any():
        return 0
    return float(neighbours.sum() / (residuals @ residuals))


def resampled(
    objective: Objective, noises: Sequence[Noise], random: np.random.Generator
) -> Objective:
    """The priors count as data too, or a piece with no observations would seem certain."""
    pairs = zip(noises, objective.observations, strict=True)
    other = replace(objective, observations=tuple(noise.added(x, random) for noise, x in pairs))
    return replace(other, prior_noise=random.normal(size=len(objective.priors)))
