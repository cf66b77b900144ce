"""Scoring forecasts that are given as quantiles."""

from __future__ import annotations

import numpy as np

from seawall.model import Array

LEVELS = (0.01, 0.025, *(step / 20 for step in range(1, 20)), 0.975, 0.99)
"""Those of the forecast hubs. Each prints as a short decimal, which the hubs insist on."""


def quantiles(samples: Array) -> Array:
    """From samples along the first axis to `LEVELS` along the last. Whole numbers stay whole."""
    return np.moveaxis(np.quantile(samples, LEVELS, axis=0, method="inverted_cdf"), 0, -1)


def at_level(values: Array, level: float) -> Array:
    return values[..., LEVELS.index(level)]


def interval_score(values: Array, observed: Array, levels: tuple[float, ...] = LEVELS) -> Array:
    """The weighted interval score, which is twice the mean pinball loss. Lower is better.

    See Bracher et al. 2021 (doi:10.1371/journal.pcbi.1008618).
    """
    excess = values - observed[..., None]
    return np.asarray(2 * np.mean(((excess > 0) - np.array(levels)) * excess, axis=-1))
