"""How much of the last days' infections a list can hold yet."""

from __future__ import annotations

import numpy as np

from seawall.engine import Days
from seawall.model import Array

RECENT_DAYS = 120
STRAY_GAP = 180

_STRAY_SHARE = 0.01
_LAST_DAYS = 3
_ENOUGH_TO_TELL = 50


def main_span(report: Days, count: Array) -> tuple[int, int]:
    """The first and last report, but for a few far from all others: those are mistyped years."""
    days, position = np.unique(report, return_inverse=True)
    so_far = np.cumsum(np.bincount(position, count)) / count.sum()
    gaps = np.flatnonzero(np.diff(days) > STRAY_GAP)
    first = max(gaps[so_far[gaps] < _STRAY_SHARE] + 1, default=0)
    last = min(gaps[so_far[gaps] > 1 - _STRAY_SHARE], default=-1)
    return int(days[first]), int(days[last])


def completeness(waited: Days, delay: Days, count: Array, longest: int) -> Array:
    """For 0 to `longest` days after infection, the share of cases that have been reported.

    `waited` is the days from each infection to the end of the list. Recent cases are in the list
    only if their delay was short, so plain shares would be too high. The chance that a delay of at
    most k is exactly k is free of that bias among those who have waited k days: this is the
    hazard in reverse time.
    """
    size = longest + 1
    is_recent = waited <= max(RECENT_DAYS, 2 * longest)
    waited, delay, count = waited[is_recent], delay[is_recent], count[is_recent]
    exactly = np.bincount(delay, count, size)
    too_recent = np.cumsum(np.bincount(np.minimum(waited + 1, size), count, size + 1))[:size]
    at_most = np.maximum(np.cumsum(exactly) - too_recent, exactly)
    shorter = 1 - np.divide(exactly, at_most, out=np.zeros(size), where=exactly > 0)
    return np.append(np.cumprod(shorter[:0:-1])[::-1], 1.0)


def falls_at_end(report: Days, count: Array, last: int) -> bool:
    """Whether the last day, or the last few, have under half the reports of a week before."""
    for days in (1, _LAST_DAYS):
        now, before = (
            count[(end - days < report) & (report <= end)].sum() for end in (last, last - 7)
        )
        if before >= _ENOUGH_TO_TELL and now < before / 2:
            return True
    return False


def stops_short(report: Days, count: Array, last: int) -> bool:
    """Whether a week or more with no reports follows one with many."""
    final = report.max()
    return bool(final + 7 <= last and count[report > final - 7].sum() >= _ENOUGH_TO_TELL)
