"""What every way of estimating who infects whom has in common."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from seawall.analyses.matrices.likelihood import BLOCK_DAYS, log_likelihood
from seawall.analyses.matrices.sufficient_statistics import SufficientStatistics
from seawall.model import Array

FOLDS = 5

_LEAST_CONTACT = 1e-3
_LEAST_HAZARD = 1e-3

Rows = slice | NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class Estimator(ABC):
    """Works on rates per pair of people, of which a reciprocal matrix is a symmetric one."""

    sums: SufficientStatistics

    @property
    @abstractmethod
    def name(self) -> str: ...

    @property
    @abstractmethod
    def dispersion(self) -> Array:
        """For each infected band, the variance of its counts over what chance would give."""

    @abstractmethod
    def rates(self, days: Rows = slice(None)) -> Array: ...

    @abstractmethod
    def intervals(self) -> tuple[Array, Array]:
        """The ends of each rate's 95% interval."""

    @abstractmethod
    def drawn(self, random: np.random.Generator) -> Array:
        """The rates again, from `reweighted` infections."""

    def reweighted(self, random: np.random.Generator) -> Array:
        """The infections by day and band, with a random weight on each (a Bayesian bootstrap).

        The weights are wider by the dispersion, as if infections came in clusters of that size.
        Each band gains half an infection (Jeffreys' prior), or one with none would never have any.
        """
        exposure = self.sums.escaped.T * self.sums.prevalence.sum(axis=1)
        clusters = self.sums.infections / self.dispersion + in_shares(exposure).T / 2
        return np.asarray(random.gamma(clusters) * self.dispersion)

    def as_matrix(self, rates: Array) -> Array:
        """Whose entry is the daily hazard if a whole band were infectious."""
        return np.asarray(rates * (self.sums.people / self.sums.people.sum()))

    def hazard(self, rates: Array) -> Array:
        return np.asarray(self.sums.prevalence @ rates.T)

    def expected(self, rates: Array) -> Array:
        return np.asarray(self.sums.at_risk * -np.expm1(-self.hazard(rates)))

    def log_likelihood(self, rates: Array, days: Rows = slice(None)) -> float:
        each = log_likelihood(self.hazard(rates), self.sums.infections, self.sums.escaped)
        return float(each[days].sum())

    def log_likelihood_of_ages(self, rates: Array, days: Rows) -> float:
        """Given each day's total."""
        from scipy.special import xlogy

        shares = in_shares(self.sums.at_risk * self.hazard(rates))
        return float(xlogy(self.sums.infections, shares)[days].sum())

    def held_out(self, *, of_ages: bool = False) -> float:
        """The log-likelihood of each week under rates from the other folds; NaN if too few days.

        Every rate keeps a trace of even mixing, or one infection that a method holds to be
        impossible would outweigh all else.
        """
        sums, count = self.sums, len(self.sums.days)
        if count < FOLDS:
            return np.nan
        fold = np.arange(count) // min(BLOCK_DAYS, count // FOLDS) % FOLDS
        trace = _LEAST_HAZARD * sums.infections.sum() / (sums.escaped.T @ sums.prevalence).sum()
        score = self.log_likelihood_of_ages if of_ages else self.log_likelihood
        return sum(score(self.rates(fold != k) + trace, fold == k) for k in range(FOLDS))

    def survey(self, *, reciprocal: bool = False) -> Array:
        """The contacts as rates. None is quite 0, or one infection could rule them all out."""
        rates: Array = np.asarray(self.sums.contacts) / self.sums.people
        if reciprocal:
            rates = (rates + rates.T) / 2
        return np.asarray(np.maximum(rates, _LEAST_CONTACT * rates.mean()))

    def scaled(self, rates: Array, infections: float, days: Rows = slice(None)) -> Array:
        """So that they give that many."""
        return np.asarray(rates * infections / (self.sums.at_risk * self.hazard(rates))[days].sum())


def in_shares(rows: Array) -> Array:
    """Of each row's total; 0 in a row with none."""
    totals = rows.sum(axis=1, keepdims=True)
    return np.asarray(rows / np.where(totals > 0, totals, 1))
