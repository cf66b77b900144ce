"""A transmission matrix that was estimated from cases, and the timing of those cases."""

from __future__ import annotations

import datetime as dt
from dataclasses import dataclass

import numpy as np

from seawall.data import Matrix
from seawall.engine import Days
from seawall.model import Array, day_number

_FASTEST = 5.0
"""Growth or decline, a day."""
_HALVINGS = 50


@dataclass(frozen=True, eq=False, kw_only=True)
class Renewal:
    """How one generation of the cases gave the next, but for the matrix."""

    profile: Array
    """By days since infection, the share of cases that are infectious from then to the next."""
    day_before: bool
    """Whether the matrix's hazard comes from those who were infectious as the day began."""
    days: Days
    at_risk: Array
    """The share of people, by each of the `days` and band."""

    @property
    def infectious_days(self) -> float:
        return float(self.profile.sum())

    @property
    def generation_time(self) -> float:
        return float(np.average(np.arange(len(self.profile)) + 0.5, weights=self.profile))

    def number(self, matrices: Array, at_risk: Array) -> Array:
        """The reproduction number under each."""
        offspring = at_risk[:, None] * matrices * self.infectious_days
        return np.asarray(np.abs(np.linalg.eigvals(offspring)).max(axis=-1))

    def growth_rate(self, numbers: Array) -> Array:
        """A day, at each reproduction number: the root of the Euler-Lotka equation."""
        from scipy.special import logsumexp

        weights = np.convolve(self.profile, [0, 1] if self.day_before else [0.5, 0.5])
        rates, lags = np.zeros(np.shape(numbers)), np.arange(len(weights))
        for step in _FASTEST / 2.0 ** np.arange(1, _HALVINGS):
            discount = logsumexp(-rates[..., None] * lags, axis=-1, b=weights / weights.sum())
            rates = rates + step * np.sign(np.log(numbers) + discount)
        return rates


@dataclass(frozen=True, eq=False, kw_only=True)
class EstimatedMatrix(Matrix):
    """Where it stands for several draws, its values are by draw, row and column."""

    renewal: Renewal

    def growth_rate(self, date: dt.date) -> Array:
        """With those who were at risk on the nearest of its days."""
        renewal = self.renewal
        at_risk = renewal.at_risk[np.abs(renewal.days - day_number(date)).argmin()]
        return renewal.growth_rate(renewal.number(self.values, at_risk))
