"""The forecast hubs' baseline, which a forecast has to beat: next week will be like the last."""

from __future__ import annotations

import datetime as dt

import numpy as np

from seawall.analyses.forecast.scores import LEVELS
from seawall.analyses.forecast.weeks import History
from seawall.model import Array

_SAMPLES = 10_000


def hub_baseline(history: History, origin: dt.date, weeks: int) -> Array:
    """Quantiles by week: the last count, plus sums of past weekly changes and their negatives."""
    changes = np.diff(history.values)
    changes = changes[~np.isnan(changes)] if np.isfinite(changes).any() else np.zeros(1)
    steps = np.rint(history.weeks_until(origin, weeks)).astype(int)
    evenly = np.quantile(np.append(changes, -changes), np.linspace(0, 1, _SAMPLES))
    drawn = np.random.default_rng(0).permuted(np.tile(evenly, (steps[-1], 1)), axis=1)
    sums = drawn.cumsum(axis=0)[steps - 1]
    spread = np.quantile(np.hstack([sums, -sums]), LEVELS, axis=1).T
    return np.asarray(np.maximum(history.values[-1] + spread, 0))
