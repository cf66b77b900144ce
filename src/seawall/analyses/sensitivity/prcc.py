"""Partial rank correlation coefficients (PRCC), and whether they can be trusted.

The coefficient is the correlation of an input's ranks with a result's, once the linear effect of
the other inputs' ranks is taken out of both. One regression on all inputs gives all of them.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from seawall.model import Array

LEAST_SPARE_SAMPLES = 10
"""Beyond one for each input."""

_SLICES = 8
_STANDARD_ERRORS = 3.5
"""A turn must be this far beyond chance, since many pairs of slices, inputs and days are tried."""
_LEAST_TURN = 0.02
"""As a share of all ranks. With enough samples, a smaller one is certain but does not matter."""
_LEAST_UNEXPLAINED = 1e-12
"""Where one input explains all, the others' coefficients are 0 and not a ratio of roundings."""


@dataclass(frozen=True, eq=False)
class RankCorrelations:
    """By result, day and input. NaN where too few runs have a value."""

    prcc: Array
    p_value: Array
    turns: NDArray[np.bool_]
    """Whether the result both rises and falls along the input's range."""
    explained: Array
    """By result and day: the share of the variance of its ranks that all inputs' ranks explain."""


def rank_correlations(inputs: Array, results: Array) -> RankCorrelations:
    """`inputs` are by run and input, `results` by result, day and run. NaN leaves a run out."""
    shape = (*results.shape[:2], inputs.shape[1])
    prcc, p_value = np.full((2, *shape), np.nan)
    turns, explained = np.zeros(shape, bool), np.full(shape[:2], np.nan)
    design = None
    for at in np.ndindex(shape[:2]):
        is_known = ~np.isnan(results[at])
        if is_known.sum() < shape[2] + LEAST_SPARE_SAMPLES:
            continue
        if design is None or not np.array_equal(design.is_known, is_known):
            design = _Design(inputs, is_known)
        prcc[at], p_value[at], turns[at], explained[at] = design.regression(results[at][is_known])
    return RankCorrelations(prcc, p_value, turns, explained)


class _Design:
    """The inputs' ranks in some of the runs.

    Sums over runs go through `einsum`, whose rounding does not depend on the number of threads.
    """

    def __init__(self, inputs: Array, is_known: NDArray[np.bool_]) -> None:
        self.is_known = is_known
        self._ranks = np.array([_centred_ranks(values) for values in inputs[is_known].T])
        products = np.einsum("ir,jr->ij", self._ranks, self._ranks)
        self._inverse = np.linalg.pinv(products, hermitian=True)
        self._slices = ((self._ranks + 0.5) * _SLICES).astype(np.int64)

    def regression(self, values: Array) -> tuple[Array, Array, NDArray[np.bool_], float]:
        from scipy.special import stdtr

        ranks = _centred_ranks(values)
        weights = np.einsum("ij,j->i", self._inverse, np.einsum("jr,r->j", self._ranks, ranks))
        residuals = ranks - np.einsum("ir,i->r", self._ranks, weights)
        variation = np.square(ranks).sum()
        unexplained = max(np.square(residuals).sum(), _LEAST_UNEXPLAINED * variation)
        freedom = len(ranks) - len(weights) - 1
        with np.errstate(invalid="ignore", divide="ignore"):  # an input with one value left
            t = weights / np.sqrt(self._inverse.diagonal() * unexplained / freedom)
            prcc = t / np.sqrt(t**2 + freedom)
        turns = [
            _turns(slices, residuals + weight * own)
            for slices, weight, own in zip(self._slices, weights, self._ranks, strict=True)
        ]
        return prcc, 2 * stdtr(freedom, -np.abs(t)), np.array(turns), 1 - unexplained / variation


def _centred_ranks(values: Array) -> Array:
    """Between -0.5 and 0.5. Equal values share their mean rank."""
    from scipy.stats import rankdata

    return (rankdata(values) - (len(values) + 1) / 2) / len(values)


def _turns(slices: NDArray[np.int64], effect: Array) -> bool:
    """Whether an input's mean effect clearly rises between two slices, and falls between two."""
    sizes = np.bincount(slices)
    means = np.bincount(slices, effect) / np.maximum(sizes, 1)
    scatter = np.square(effect - means[slices]).sum() / max(1, len(effect) - len(sizes))
    means, sizes = means[sizes > 0], sizes[sizes > 0]
    chance = _STANDARD_ERRORS * np.sqrt(scatter * np.add.outer(1 / sizes, 1 / sizes))
    is_higher = np.subtract.outer(means, means) > np.maximum(chance, _LEAST_TURN)
    return bool(np.tril(is_higher).any() and np.triu(is_higher).any())
