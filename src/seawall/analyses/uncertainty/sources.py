"""How much of an answer's variance over the draws each input causes by itself."""

from __future__ import annotations

import numpy as np

from seawall.model import Array
from seawall.scenarios.precision import varies

_DEGREE, _DRAWS_FOR_A_TERM = 3, 10


def variance_shares(inputs: Array, answer: Array, noise: Array) -> Array:
    """First-order shares, from a sum of polynomials in the inputs' normal scores.

    What chance alone would explain is taken off. They are NaN if the answer varies by no more than
    its `noise`. A draw with no answer is left out, and an infinite one counts as the most extreme
    of the others.
    """
    from scipy.special import ndtri

    size, is_known, is_finite = inputs.shape[1], ~np.isnan(answer), np.isfinite(answer)
    degree = min(_DEGREE, int(is_known.sum()) // (_DRAWS_FOR_A_TERM * size))
    if not (degree and is_finite.any() and varies(finite := answer[is_finite], noise[is_finite])):
        return np.full(size, np.nan)
    inputs, answer = inputs[is_known], np.clip(answer[is_known], finite.min(), finite.max())
    scores = ndtri((inputs.argsort(axis=0).argsort(axis=0) + 0.5) / len(answer))
    terms = scores[:, :, None] ** np.arange(1, degree + 1)
    terms, answer = terms - terms.mean(axis=0), answer - answer.mean()
    coefficients, *_ = np.linalg.lstsq(terms.reshape(len(answer), -1), answer)
    effects = (terms * coefficients.reshape(size, degree)).sum(axis=2)
    left = np.var(answer - effects.sum(axis=1)) / (len(answer) - size * degree)
    caused = np.maximum(effects.var(axis=0) - degree * left, 0)
    return np.asarray(caused / (caused.sum() + left * len(answer)))
