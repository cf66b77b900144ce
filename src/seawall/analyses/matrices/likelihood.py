"""The chance of the infections that were seen, given the rates between bands.

A person of band i escapes infection on a day with the chance exp(-hazard), where the hazard is
sum_j rate[i, j] * infectious[j] / N and N is the whole population. People of one band and day
share that chance, so the product over individuals needs only their numbers.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from seawall.model import Array

BLOCK_DAYS = 7

_CHANCE_OF_EXCESS = 0.01


def log_likelihood(hazard: Array, infections: Array, escaped: Array) -> Array:
    """For each day and band. Minus infinity for an infection that had no hazard."""
    with np.errstate(divide="ignore"):
        infected = np.log(-np.expm1(-hazard), out=np.zeros_like(hazard), where=infections > 0)
    return infections * infected - escaped * hazard


def dispersion(seen: Array, expected: Array, fitted: float, free: Array | float = 1.0) -> Array:
    """For each band, the variance of its counts over what chance would give; 1 if not clearly more.

    Real counts scatter more, and in runs, since transmission and testing change from week to week.
    The variance then includes that between days up to a week apart (Newey and West). Each band had
    `fitted` parameters, and by chance alone its variance is `free` times its mean.
    """
    from scipy.special import chdtri

    found = np.ones(seen.shape[1])
    spare = max(len(seen) - fitted, 1) / len(seen)
    pairs = zip((seen - expected).T, (expected * free).T, strict=True)
    for band, (residuals, variance) in enumerate(pairs):
        if not (total := variance.sum()):
            continue
        freedom = spare * 2 * total**2 / (2 * variance**2 + variance).sum()
        daily = (residuals**2).sum() / total / spare
        if daily * freedom > chdtri(freedom, _CHANCE_OF_EXCESS):
            weekly = (np.convolve(residuals, np.ones(BLOCK_DAYS)) ** 2).sum() / BLOCK_DAYS
            found[band] = max(1, daily, weekly / total / spare)
    return found


@dataclass(frozen=True, eq=False, kw_only=True)
class Loss:
    """Minus the log-likelihood of some bands' infections, plus any penalty. It is convex."""

    prevalence: Array
    """By day and infecting band: the infectious, over the whole population."""
    infections: Array
    escaped: Array
    """By day and infected band."""
    positions: NDArray[np.intp]
    """By infected and infecting band, the position of its rate. Two entries may share one."""
    prior: Array | None = None
    strength: float | Array = 0.0
    """Each rate is pulled toward the prior as if it had been seen to give this many infections."""

    @cached_property
    def exposure(self) -> Array:
        """For each rate, about how many infections a rate of 1 would give."""
        return self._gathered((self.escaped + self.infections).T @ self.prevalence)

    def value(self, rates: Array) -> float:
        loss = -log_likelihood(self._hazard(rates), self.infections, self.escaped).sum()
        if self.prior is not None:
            ratio = rates / self.prior
            with np.errstate(divide="ignore"):
                loss += (self.strength * (ratio - 1 - np.log(ratio))).sum()
        return float(loss)

    def derivatives(self, rates: Array) -> tuple[Array, Array]:
        """The exact gradient and Hessian, where the value is finite."""
        hazard = self._hazard(rates)
        # The odds of escaping. Written so, they do not overflow at a large hazard.
        escaping, infected = np.exp(-hazard), -np.expm1(-hazard)
        odds = np.divide(escaping, infected, out=np.zeros_like(hazard), where=self.infections > 0)
        gradient = self._gathered((self.escaped - self.infections * odds).T @ self.prevalence)
        hessian = np.zeros((len(rates), len(rates)))
        for row, bend in zip(self.positions, (self.infections * odds * (1 + odds)).T, strict=True):
            hessian[row[:, None], row] += (self.prevalence.T * bend) @ self.prevalence
        if self.prior is not None:
            gradient += self.strength * (1 / self.prior - 1 / rates)
            hessian += np.diag(self.strength / rates**2)
        return gradient, hessian

    def _hazard(self, rates: Array) -> Array:
        return self.prevalence @ rates[self.positions].T

    def _gathered(self, by_entry: Array) -> Array:
        return np.bincount(self.positions.ravel(), by_entry.ravel()).astype(np.float64)
