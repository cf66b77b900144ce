"""A contact survey times a susceptibility for each band, from the ages of each day's infections.

Given a day's total, its infections fall among the bands in proportion to susceptibility, times
those at risk, times their contacts with the infectious. Whatever scales all of that day's
infections alike drops out: distancing, the day of the week, a holiday. The likelihood is
multinomial and concave in the logarithms, and is maximised by iterative proportional fitting.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from seawall.analyses.matrices import likelihood
from seawall.analyses.matrices.estimator import Estimator, Rows, in_shares
from seawall.inference.intervals import interval
from seawall.model import Array

_MAX_STEPS, _TOLERANCE = 1_000, 1e-10
_DRAWS = 1_000


@dataclass(frozen=True, eq=False)
class Structured(Estimator):
    @property
    def name(self) -> str:
        return "structured"

    @cached_property
    def dispersion(self) -> Array:
        seen = self.sums.infections
        shares = in_shares(self._exposure * self._susceptibility(seen))
        return likelihood.dispersion(seen, shares * seen.sum(axis=1, keepdims=True), 1, 1 - shares)

    def rates(self, days: Rows = slice(None)) -> Array:
        seen = self.sums.infections[days]
        return self._rates(self._susceptibility(seen, days), seen.sum(), days)

    def intervals(self) -> tuple[Array, Array]:
        return _interval(self.rates(), self._draws)

    def drawn(self, random: np.random.Generator) -> Array:
        """The level of the rates is as sure as the daily totals are steady."""
        seen, widening = self.sums.infections, self._dispersion_of_totals
        total = random.gamma(seen.sum() / widening) * widening
        return self._rates(self._susceptibility(self.reweighted(random)), total)

    def susceptibilities(self) -> Array:
        """Each band's, and the ends of its 95% interval. The mean over all people is 1."""
        each = np.vstack([self.rates()[None], self._draws])[:, :, 0] / self._survey[:, 0]
        each /= np.average(each, axis=1, weights=self.sums.people)[:, None]
        return np.vstack([each[0], *_interval(each[0], each[1:])])

    @cached_property
    def _draws(self) -> Array:
        random = np.random.default_rng(0)
        return np.array([self.drawn(random) for _ in range(_DRAWS)])

    @cached_property
    def _survey(self) -> Array:
        """A meeting has two sides, though a survey seldom counts them equally."""
        return self.survey(reciprocal=True)

    @cached_property
    def _exposure(self) -> Array:
        return self.sums.at_risk * self.hazard(self._survey)

    @cached_property
    def _dispersion_of_totals(self) -> float:
        both = self.sums.infections, self.expected(self.rates())
        seen, expected = (x.sum(axis=1, keepdims=True) for x in both)
        return float(likelihood.dispersion(seen, expected, 1)[0])

    def _susceptibility(self, infections: Array, days: Rows = slice(None)) -> Array:
        """On any scale."""
        exposure, found = self._exposure[days], np.ones(infections.shape[1])
        by_day, by_band = infections.sum(axis=1), infections.sum(axis=0)
        for _ in range(_MAX_STEPS if by_band.any() else 0):
            expected = by_day @ in_shares(exposure * found)
            found *= by_band / np.where(expected > 0, expected, 1)
            if np.abs(expected - by_band).max() <= _TOLERANCE * by_band.sum():
                break
        return found

    def _rates(self, susceptibility: Array, infections: float, days: Rows = slice(None)) -> Array:
        return self.scaled(susceptibility[:, None] * self._survey, infections, days)


def _interval(value: Array, draws: Array) -> tuple[Array, Array]:
    """It reaches down to a value of 0, though no draw does."""
    lower, upper = interval(draws.reshape(len(draws), -1)).reshape(2, *value.shape)
    return np.minimum(lower, value), upper
