"""Scoring forecasts that are given as quantiles, and the hubs' baseline that they have to beat."""

from __future__ import annotations

import datetime as dt

import numpy as np

from seawall.analyses.forecast.weeks import History
from seawall.model import Array

LEVELS = (0.01, 0.025, *(step / 20 for step in range(1, 20)), 0.975, 0.99)
"""Those of the forecast hubs. Each prints as a short decimal, which the hubs insist on."""
_SAMPLES = 10_000


def quantiles(samples: Array, levels: tuple[float, ...] = LEVELS) -> Array:
    """From samples along the first axis to `levels` along the last. Whole numbers stay whole."""
    return np.moveaxis(np.quantile(samples, levels, axis=0, method="inverted_cdf"), 0, -1)


def at_level(values: Array, level: float) -> Array:
    return values[..., LEVELS.index(level)]


def interval_score(values: Array, observed: Array, levels: tuple[float, ...] = LEVELS) -> Array:
    """The weighted interval score, which is twice the mean pinball loss. Lower is better.

    See Bracher et al. 2021 (doi:10.1371/journal.pcbi.1008618).
    """
    excess = values - observed[..., None]
    return np.asarray(2 * np.mean(((excess > 0) - np.array(levels)) * excess, axis=-1))


def hub_baseline(history: History, origin: dt.date, weeks: int) -> Array:
    """Quantiles by week, if each is expected to be like the last.

    They are those of the last count, plus sums of past weekly changes and their negatives.
    """
    changes = np.diff(history.values)
    changes = changes[~np.isnan(changes)] if np.isfinite(changes).any() else np.zeros(1)
    steps = np.rint(history.weeks_until(origin, weeks)).astype(int)
    evenly = np.quantile(np.append(changes, -changes), np.linspace(0, 1, _SAMPLES))
    drawn = np.random.default_rng(0).permuted(np.tile(evenly, (steps[-1], 1)), axis=1)
    sums = drawn.cumsum(axis=0)[steps - 1]
    spread = np.quantile(np.hstack([sums, -sums]), LEVELS, axis=1).T
    return np.asarray(np.maximum(history.values[-1] + spread, 0))
