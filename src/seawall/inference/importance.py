"""Importance weights: how far they can be trusted, and equally weighted draws from them."""

from __future__ import annotations

import math

import numpy as np

from seawall.engine import Days
from seawall.model import Array


def normalised(log_weights: Array) -> Array:
    """Weights that add up to 1 along the last axis; or all 0."""
    weights = np.exp(log_weights - np.nan_to_num(log_weights.max(axis=-1, keepdims=True)))
    return np.asarray(weights / np.maximum(weights.sum(axis=-1, keepdims=True), 1))


def effective_size(weights: Array) -> Array:
    """Kish's, along the last axis."""
    return np.asarray(weights.sum(axis=-1) ** 2 / np.maximum((weights**2).sum(axis=-1), 1e-300))


def smoothed(log_weights: Array) -> tuple[Array, float]:
    """Pareto-smoothed weights, and the shape k of their tail. Over 0.7, a few draws decide all.

    This is the method of Vehtari, Simpson, Gelman, Yao and Gabry (2024, Journal of Machine Learning
    Research 25, 72).
    """
    weights, count = normalised(log_weights), len(log_weights)
    edge, *tail = np.argsort(weights)[-int(min(count / 5, 3 * math.sqrt(count))) - 1 :]
    excess = weights[tail] - weights[edge]
    if not weights[edge] > 1e-200:
        return weights, math.inf
    if not excess[len(excess) // 4] > 1e-9 * weights[edge]:
        return weights, 0.0
    shape, scale = _generalised_pareto(excess)
    shares = (np.arange(len(tail)) + 0.5) / len(tail)
    fitted = weights[edge] + scale * np.expm1(-shape * np.log1p(-shares)) / shape
    weights[tail] = np.minimum(fitted, weights.max())
    return weights / weights.sum(), shape


def _generalised_pareto(excess: Array) -> tuple[float, float]:
    """Of sorted values, by Zhang and Stephens (2009): the shape, pulled to 0.5, and the scale."""
    count = len(excess)
    size = 30 + math.isqrt(count)
    spread = (1 - np.sqrt(size / (np.arange(size) + 0.5))) / (3 * excess[int(count / 4 + 0.5) - 1])
    rates = 1 / excess[-1] + spread
    shapes = np.log1p(-rates[:, None] * excess).mean(axis=1)
    rate = float(rates @ normalised(count * (np.log(-rates / shapes) - shapes - 1)))
    shape = float(np.log1p(-rate * excess).mean())
    return (count * shape + 5) / (count + 10), -shape / rate


def resampled(weights: Array, count: int, random: np.random.Generator) -> Days:
    """Each as often as its weight says, to within one, and in random order."""
    marks = (random.random() + random.permutation(count)) / count
    totals = weights.cumsum()
    return np.asarray(np.searchsorted(totals, marks * totals[-1]))
