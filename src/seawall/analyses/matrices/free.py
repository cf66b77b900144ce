"""A rate for each pair of bands, as in Ko et al.; or held reciprocal, or shrunk toward a survey."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from seawall.analyses.matrices import likelihood
from seawall.analyses.matrices.estimator import Estimator, Rows
from seawall.analyses.matrices.likelihood import Loss
from seawall.analyses.matrices.mle import best_rates, intervals
from seawall.model import Array

_LEAST_WEIGHT = 1e-3


@dataclass(frozen=True, eq=False)
class Free(Estimator):
    widening: Array
    """The dispersion, which is that of the plain estimate whatever the method."""
    reciprocal: bool = False
    strength: float = 0.0
    """Of the pull toward the contact matrix."""

    @property
    def name(self) -> str:
        words = ["reciprocal"] * self.reciprocal + ["shrunk"] * bool(self.strength)
        return " and ".join(words) or "plain"

    @property
    def dispersion(self) -> Array:
        return self.widening

    def widened(self) -> Free:
        """With the dispersion of the infections around its own estimate."""
        seen, expected = self.sums.infections, self.expected(self.rates())
        return replace(self, widening=likelihood.dispersion(seen, expected, seen.shape[1]))

    def rates(self, days: Rows = slice(None)) -> Array:
        return _best(self._losses(days))

    def intervals(self) -> tuple[Array, Array]:
        ends = [np.array(intervals(x, best_rates(x)))[:, x.positions] for x in self._losses()]
        lower, upper = np.concatenate(ends, axis=1)
        return lower, upper

    def drawn(self, random: np.random.Generator) -> Array:
        again = replace(self, sums=replace(self.sums, infections=self.reweighted(random)))
        return _best(_with_prior_reweighted(loss, random) for loss in again._losses())

    def _losses(self, days: Rows = slice(None)) -> Iterator[Loss]:
        """One for each row of the matrix, unless reciprocity ties the rows together."""
        sums, size, prior = self.sums, len(self.sums.labels), None
        if self.strength:
            survey = self.survey(reciprocal=self.reciprocal)
            prior = self.scaled(survey, max(sums.infections[days].sum(), 1), days)
        if self.reciprocal:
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
                prevalence=sums.prevalence[days],
                infections=(sums.infections / self.widening)[days, bands],
                escaped=(sums.escaped / self.widening)[days, bands],
                positions=positions,
                prior=pulled_to,
                strength=self.strength,
            )


def _best(losses: Iterable[Loss]) -> Array:
    return np.vstack([best_rates(loss)[loss.positions] for loss in losses])


def _with_prior_reweighted(loss: Loss, random: np.random.Generator) -> Loss:
    """The infections that a prior is worth get their weights too."""
    if loss.prior is None:
        return loss
    weights = random.gamma(loss.strength, 1 / loss.strength, len(loss.prior)).clip(_LEAST_WEIGHT)
    return replace(loss, prior=loss.prior * weights, strength=loss.strength * weights)
