"""What a posterior predicts of the observations: with each of them, and without it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from seawall.inference.importance import smoothed
from seawall.inference.intervals import interval
from seawall.inference.observations import Observations
from seawall.inference.samples import Samples
from seawall.model import Array

_MOST_DRAWS = 4_000


@dataclass(frozen=True, eq=False)
class Predictive:
    series: Observations
    interval: Array
    """The two ends, for a new observation in the place of each."""
    elpd: Array
    """The log-probability of each, as the others predict it (leave-one-out)."""
    pareto_k: Array
    """Over 0.7, an observation sways the posterior too much for that to be reliable."""


def predictive(samples: Samples, seed: int) -> Iterator[Predictive]:
    """For each series; none if the draws are not from a posterior."""
    if not samples.posterior:
        return
    some, density = samples.first(_MOST_DRAWS), samples.posterior.density
    expected = density.objective.expected(some.vectors, some.base)
    is_solved = np.isfinite(np.hstack(expected)).all(axis=1)
    expected, scales = (
        [x[is_solved] for x in expected],
        samples.posterior.scales[:_MOST_DRAWS][is_solved],
    )
    random, dispersions = np.random.default_rng([seed, len(scales), 2]), density.dispersions(scales)
    for i, log_probs in enumerate(density.pointwise(scales, expected)):
        series = density.objective.observations[i]
        new = series.likelihood.sample(
            series.likelihood.possible(expected[i]), dispersions[i], random
        )
        weights, shapes = zip(*map(smoothed, -series.match.weight * log_probs.T), strict=True)
        with np.errstate(divide="ignore"):
            elpd = np.logaddexp.reduce(np.log(weights) + log_probs.T, axis=1)
        yield Predictive(series, interval(new), elpd, np.array(shapes))
