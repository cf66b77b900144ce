"""How much more, or less, is reported on each day of the week."""

from __future__ import annotations

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from seawall.model import Array

WEEK = 7
_LEAST = 0.01
"""A weekday on which nothing is ever reported must not make a report impossible."""


def weekday_factors(daily: Array) -> Array:
    """Seven factors with a mean of 1, from the first day's on. `daily` is NaN where unknown.

    Each weekday's values are compared with the means of the weeks that centre on them, which
    takes out the trend. Until each has been seen twice in that way, the factors are 1.
    """
    if len(daily) < WEEK:
        return np.ones(WEEK)
    means = sliding_window_view(daily, WEEK).mean(axis=1)
    centres = np.flatnonzero(means > 0) + WEEK // 2
    weekdays = centres % WEEK
    if np.bincount(weekdays, minlength=WEEK).min() < 2:
        return np.ones(WEEK)
    usual = np.bincount(weekdays, means[centres - WEEK // 2])
    factors = np.maximum(np.bincount(weekdays, daily[centres]) / usual, _LEAST)
    return np.asarray(factors / factors.mean())
