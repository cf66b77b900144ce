"""Ways to estimate the rates, and how well each foretells days that it has not seen."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from seawall.analyses.matrices.likelihood import Loss, log_likelihood
from seawall.analyses.matrices.mle import best_rates, intervals
from seawall.analyses.matrices.sufficient_statistics import SufficientStatistics
from seawall.model import Array

STRENGTHS = (0.1, 0.3, 1.0, 3.0, 10.0, 30.0, 100.0, 300.0, 1000.0)
FOLDS = 5

_BLOCK_DAYS = 7
_LEAST_PRIOR = 1e-3
_LEAST_HAZARD = 1e-3
_CHANCE_OF_EXCESS = 0.01

Rows = slice | NDArray[np.bool_]


@dataclass(frozen=True)
class Method:
    reciprocal: bool = False
    strength: float = 0.0
    """Of the pull toward the contact matrix."""

    def __str__(self) -> str:
        words = ["reciprocal"] * self.reciprocal + ["shrunk"] * bool(self.strength)
        return " and ".join(words) or "plain"


class Estimator:
    """Works on rates per pair of people, of which a reciprocal matrix is a symmetric one."""

    def __init__(self, sums: SufficientStatistics) -> None:
        self._sums = sums
        self._prevalence = sums.infectious / sums.people.sum()
        self.dispersion = np.ones(len(sums.labels))
        """For each infected band, the variance of its counts over what chance would give."""
        self.dispersion = _dispersion(sums.infections, self.expected(self.rates(Method())))

    def hazard(self, rates: Array) -> Array:
        return np.asarray(self._prevalence @ rates.T)

    def expected(self, rates: Array) -> Array:
        at_risk = self._sums.escaped + self._sums.infections
        return np.asarray(at_risk * -np.expm1(-self.hazard(rates)))

    def log_likelihood(self, rates: Array, days: Rows = slice(None)) -> float:
        sums = self._sums
        each = log_likelihood(self.hazard(rates), sums.infections, sums.escaped)
        return float(each[days].sum())

    def rates(self, method: Method, days: Rows = slice(None)) -> Array:
        return np.vstack([best_rates(loss)[loss.positions] for loss in self._losses(method, days)])

    def intervals(self, method: Method) -> tuple[Array, Array]:
        ends = [
            np.array(intervals(loss, best_rates(loss)))[:, loss.positions]
            for loss in self._losses(method, slice(None))
        ]
        lower, upper = np.concatenate(ends, axis=1)
        return lower, upper

    def held_out(self, method: Method) -> float:
        """The log-likelihood of each week under rates from the other folds; NaN if too few days.

        Every rate keeps a trace of even mixing, or one infection that a method holds to be
        impossible would outweigh all else.
        """
        sums, count = self._sums, len(self._sums.days)
        if count < FOLDS:
            return np.nan
        fold = np.arange(count) // min(_BLOCK_DAYS, count // FOLDS) % FOLDS
        even = sums.infections.sum() / (sums.escaped.T @ self._prevalence).sum()
        return sum(
            self.log_likelihood(self.rates(method, fold != k) + _LEAST_HAZARD * even, fold == k)
            for k in range(FOLDS)
        )

    def _losses(self, method: Method, days: Rows) -> Iterator[Loss]:
        """One for each row of the matrix, unless reciprocity ties the rows together."""
        sums, size = self._sums, len(self._sums.labels)
        prior = self._prior(method, days) if method.strength else None
        if method.reciprocal:
            pairs = np.triu_indices(size)
            positions = np.zeros((size, size), dtype=np.intp)
            positions[pairs] = positions.T[pairs] = np.arange(len(pairs[0]))
            parts = [(slice(None), positions, None if prior is None else prior[pairs])]
        else:
            positions = np.arange(size)[None]
            priors = [None] * size if prior is None else prior
            parts = [(slice(i, i + 1), positions, priors[i]) for i in range(size)]
        for bands, positions, pulled_to in parts:
            yield Loss(
                prevalence=self._prevalence[days],
                infections=(sums.infections / self.dispersion)[days, bands],
                escaped=(sums.escaped / self.dispersion)[days, bands],
                positions=positions,
                prior=pulled_to,
                strength=method.strength,
            )

    def _prior(self, method: Method, days: Rows) -> Array:
        """The contacts as rates, scaled to give as many infections as there were."""
        sums = self._sums
        shape: Array = np.asarray(sums.contacts) / sums.people
        if method.reciprocal:
            shape = (shape + shape.T) / 2
        shape = np.maximum(shape, _LEAST_PRIOR * shape.mean())
        given = ((sums.escaped + sums.infections) * self.hazard(shape))[days].sum()
        return np.asarray(shape * max(sums.infections[days].sum(), 1) / given)


def _dispersion(seen: Array, expected: Array) -> Array:
    """1 for a band whose counts scatter no more than chance allows.

    Real counts scatter more, and in runs, since transmission and testing change from week to week.
    The variance then includes that between days up to a week apart (Newey and West).
    """
    from scipy.special import chdtri

    dispersion = np.ones(seen.shape[1])
    spare = max(len(seen) - seen.shape[1], 1) / len(seen)
    for band, (residuals, mean) in enumerate(zip((seen - expected).T, expected.T, strict=True)):
        if not (total := mean.sum()):
            continue
        freedom = spare * 2 * total**2 / (2 * mean**2 + mean).sum()
        daily = (residuals**2).sum() / total / spare
        if daily * freedom > chdtri(freedom, _CHANCE_OF_EXCESS):
            weekly = (np.convolve(residuals, np.ones(_BLOCK_DAYS)) ** 2).sum() / _BLOCK_DAYS
            dispersion[band] = max(1, daily, weekly / total / spare)
    return dispersion
