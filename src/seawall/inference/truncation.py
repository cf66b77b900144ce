"""Right truncation: a series' last values, for which not all the reports have come in."""

from __future__ import annotations

import numpy as np
from numpy.random import Generator

from seawall.inference.observation_model import TINY, Dispersion, Likelihood
from seawall.model import Array
from seawall.model.calendar import WEEK

_PASSES = 3

WEEKS_COMPARED = 4
_LAST_DAY, _LAST_WEEK, _DAYS_BEFORE = 0.25, 0.5, 0.8
"""Of what was to be expected: the shares under which each is too low."""
_BEYOND_CHANCE = 2
"""In standard deviations of a count."""


class Incomplete(Likelihood):
    """Another likelihood, for values whose reported shares have errors of their own.

    The variance of each grows by its error squared, as in an extended quasi-likelihood (Nelder and
    Pregibon, 1987). `variance` and `sample` are those of a complete value.
    """

    names = ()

    def __init__(self, kind: Likelihood, levels: Array, errors: Array) -> None:
        """`levels` stand for the model's values, so that the weights do not depend on those."""
        self._kind, self._levels, self._errors = kind, kind.possible(levels), errors
        self.take_traits(kind)

    def log_prob(self, expected: Array, observed: Array, dispersion: Dispersion) -> Array:
        weights, given = self._weights(dispersion), (expected, observed, dispersion)
        forgiven = (1 - weights) * self._kind.deviance(*given)
        return np.asarray(self._kind.log_prob(*given) + (forgiven + np.log(weights)) / 2)

    def variance(self, expected: Array, dispersion: Dispersion) -> Array:
        return self._kind.variance(expected, dispersion)

    def sample(self, expected: Array, dispersion: Dispersion, random: Generator) -> Array:
        return self._kind.sample(expected, dispersion, random)

    def resample(self, observed: Array, dispersion: Dispersion, random: Generator) -> Array:
        sigma = np.sqrt(np.log1p((self._errors / np.maximum(self._levels, TINY)) ** 2))
        moved = observed * random.lognormal(-(sigma**2) / 2, sigma)
        return self._kind.resample(moved, dispersion, random)

    def deviance(self, expected: Array, observed: Array, dispersion: Dispersion) -> Array:
        return self._kind.deviance(expected, observed, dispersion) * self._weights(dispersion)

    def residuals(
        self, expected: Array, observed: Array, dispersion: Dispersion
    ) -> tuple[Array, Array]:
        residuals, jacobian = self._kind.residuals(expected, observed, dispersion)
        roots = np.sqrt(self._weights(dispersion))
        return residuals * roots, jacobian * roots

    def information(self, expected: Array, dispersion: Dispersion) -> Array:
        return self._kind.information(expected, dispersion) * self._weights(dispersion)

    def count(self, expected: Array, dispersion: float) -> float:
        return self._kind.count(expected, dispersion)

    def dispersion(self, expected: Array, observed: Array, fitted: float) -> float:
        """From that part of each residual which is not owed to the share's error."""
        found = self._kind.dispersion(expected, observed, fitted)
        for _ in range(_PASSES):
            own = expected + (observed - expected) * np.sqrt(self._weights(found))
            found = self._kind.dispersion(expected, own, fitted)
        return found

    def rough(self, values: Array, observed: Array) -> tuple[Array, Array]:
        return self._kind.rough(values, observed)

    def _weights(self, dispersion: Dispersion) -> Array:
        own = self._kind.variance(self._levels, dispersion)
        return np.asarray(own / (own + self._errors**2))


def days_falling_away(daily: Array, *, is_weekly: bool = False) -> int:
    """How many of the last days to leave out, in whole weeks, if they look incomplete; or 0.

    Each day of the last week is compared with its weekday in the two weeks before, less any
    decline that was under way. A holiday lowers a day or two, and does not deepen day by day.
    """
    count = min(len(daily) // WEEK, WEEKS_COMPARED)
    if count < WEEKS_COMPARED - 1:
        return 0
    first, *earlier, last = np.maximum(daily[-count * WEEK :], 0).reshape(count, WEEK)
    trend = min(np.nansum(earlier[0]) / max(np.nansum(first), 1), 1)
    usual = np.min([week * trend**ago for ago, week in enumerate(earlier[::-1], 1)], axis=0)
    is_known = ~np.isnan(usual + last)

    def is_low(days: slice, share: float) -> bool:
        seen, least = (np.sum(x[days], where=is_known[days]) for x in (last, share * usual))
        return bool(seen < least - _BEYOND_CHANCE * np.sqrt(least))

    if is_weekly:
        return WEEK * is_low(slice(None), _LAST_WEEK)
    # Days with nothing at all may be a holiday, so the fall must also show before them.
    end = min(int(np.flatnonzero(last > 0).max(initial=0)) + 1, WEEK - 1)
    if not (
        is_low(slice(end, None), _LAST_DAY) and is_low(slice(max(end - 3, 0), end), _DAYS_BEFORE)
    ):
        return 0
    return WEEK * (1 + is_low(slice(3), _DAYS_BEFORE))
