"""A reporting triangle, and its nowcast: a chain ladder in steps of a week.

A date is compared with those that were as old in earlier weeks, and so fell on the same weekday.
That allows for weekends, and treats weekly data and weekly revisions like any others.
"""

from __future__ import annotations

import datetime as dt
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from seawall.model.calendar import WEEK

_Array = NDArray[np.float64]
_Dates = NDArray[np.datetime64]

LONGEST_DELAY = 8 * WEEK
"""What comes later still counts, but is not waited for."""
_WEEKS_LEARNT = 12
"""For the delays, and again for the errors."""
_MEMORY = 0.5
"""The weight of a week's delays, beside those of the week after it."""
_ERRORS_MEMORY = 0.7
"""The same for its errors."""
_SMALLEST = 0.25
"""Of the latest values. What happened to much smaller ones, as an epidemic began, counts less."""
_STEADY = 25
"""The count at which chance is as large as the usual change between two values, of a fifth."""
_FEWEST_DEGREES = 3

VINTAGES = 2 * _WEEKS_LEARNT + 1
AGES = LONGEST_DELAY + WEEK * _WEEKS_LEARNT


@dataclass(frozen=True, eq=False)
class Triangle:
    """What was known of a series' total over its labels, a week ago, two weeks ago, and so on."""

    known: _Array
    """By weeks ago, and by the days from an observation to `newest` as it was then. NaN if none."""
    newest: np.datetime64
    """The date that is 0 days old."""
    as_of: dt.date
    unit: float = 1
    """The series' value for each 1 in `known`."""

    @property
    def has_changes(self) -> bool:
        """Whether any value changed from one week to the next, so that there is much to learn."""
        return bool(np.nansum(np.abs(np.subtract(*self._steps))))

    def shares(self, dates: _Dates) -> _Array:
        """Of each date's final value, the part that is in. It is over 1 if values tend to fall."""
        return self._on(dates, self._shares[0], 1)

    def errors(self, dates: _Dates) -> _Array:
        """The usual error of each date's nowcast; for large counts, as a share of it."""
        return self._on(dates, self._errors[0], 0)

    def completed(self, dates: _Dates, values: _Array) -> _Array:
        """`values` are by date and label, in any unit. The labels share their delays."""
        gains = self._on(dates, self._nowcasts[1][0], 1)
        found, before, shares = values.copy(), np.full(values.shape[1], np.nan), self.shares(dates)
        for row in np.flatnonzero(dates > self.newest - np.timedelta64(LONGEST_DELAY, "D")):
            found[row], before = _completed(values[row], shares[row], gains[row], before)
        return found

    def interval(self, dates: _Dates, reported: _Array, values: _Array) -> _Array:
        """The ends of 95% prediction intervals around the totals `values`.

        In the last week, a date that no earlier one can be compared with has no upper end.
        """
        from scipy.special import stdtrit

        counts = np.maximum(values / self.unit, 0)
        chance = np.abs(values - reported) / self.unit / ((counts + 1) * (counts + _STEADY))
        degrees = np.maximum(self._on(dates, self._errors[1], 0), _FEWEST_DEGREES)
        reach = stdtrit(degrees, 0.975) * np.sqrt(self.errors(dates) ** 2 + chance)
        ends = _unsteadied(_steadied(counts) + np.array([-reach, reach])) * self.unit
        if not np.greater(*self._steps).any():  # nothing has ever been taken back
            ends = np.maximum(ends, reported)
        ends = np.where(reach > 0, [np.minimum(ends[0], values), ends[1]], values)
        ends[1, self._on(dates, np.isnan(self._shares[0, :WEEK]) * 1.0, 0) > 0] = np.nan
        return ends

    def _on(self, dates: _Dates, by_age: _Array, otherwise: float) -> _Array:
        ages = (self.newest - dates).astype(np.int64)
        found = np.append(by_age, otherwise)[np.clip(ages, -1, len(by_age))]
        return np.where(np.isnan(found), otherwise, found)

    @cached_property
    def _steps(self) -> tuple[_Array, _Array]:
        """Each value that was known, and the same a week later. A correction below 0 is none."""
        known = np.where(self.known >= 0, self.known, np.nan)
        return known[1:, :LONGEST_DELAY], known[:-1, WEEK : LONGEST_DELAY + WEEK]

    @cached_property
    def _shares(self) -> _Array:
        """By weeks ago and age, from what was known then. NaN where there was nothing to go by."""
        is_pair = ~np.isnan(np.add(*self._steps))
        weights = _MEMORY ** np.arange(_WEEKS_LEARNT)[:, None]
        windows = np.arange(_WEEKS_LEARNT + 1)[:, None] + np.arange(_WEEKS_LEARNT)
        before, after = (weights * np.where(is_pair, x, 0)[windows] for x in self._steps)
        level = np.nan_to_num(self.known[: len(windows), : 2 * WEEK]).max(axis=1, keepdims=True)
        wholes = np.maximum(after.sum(axis=1), _SMALLEST * level)
        ratios = 1 - _over(_recurring(after - before, after), wholes)
        by_week = ratios.reshape(len(ratios), -1, WEEK)[:, ::-1]
        shares = by_week.cumprod(axis=1)[:, ::-1].reshape(ratios.shape)
        return np.where(is_pair[windows].any(axis=1), shares, np.nan)

    @cached_property
    def _nowcasts(self) -> tuple[_Array, _Array]:
        """By weeks ago and age: the nowcast that was made then, and the gain that it used."""
        shares = np.nan_to_num(self._shares, nan=1)
        found, gains = self.known[: len(shares)].copy(), np.ones_like(shares)
        before = np.full(len(shares), np.nan)
        for age in reversed(range(LONGEST_DELAY)):
            level = np.fmax(before, 0) + 1
            gains[:, age] = level / (shares[:, age] * level + _STEADY)
            found[:, age], before = _completed(found[:, age], shares[:, age], gains[:, age], before)
        return found, gains

    @cached_property
    def _errors(self) -> tuple[_Array, _Array]:
        """By age: how far earlier weeks' nowcasts were from today's values, and their number.

        With none, all that is added is in doubt. That doubt fades as they come.
        """
        nowcasts, weeks = _steadied(self._nowcasts[0]), np.arange(1, _WEEKS_LEARNT + 1)
        today = nowcasts[0, WEEK * weeks[:, None] + np.arange(LONGEST_DELAY)]
        misses = np.where(np.isnan(self._shares[1:]), np.nan, nowcasts[1:, :LONGEST_DELAY] - today)
        weights = _ERRORS_MEMORY ** weeks[:, None] * ~np.isnan(misses)
        counts = np.count_nonzero(weights, axis=0).astype(np.float64)
        variances = _over(np.nansum(weights * misses**2, axis=0), weights.sum(axis=0))
        doubt = np.nan_to_num(1 - self._shares[0]) * _MEMORY**counts
        return np.sqrt(variances + doubt**2), counts


def _recurring(changes: _Array, sizes: _Array) -> _Array:
    """The sum of the changes over weeks (axis 1), shrunk by its jackknife variance.

    So a correction that was made once is not expected again.
    """
    total, size = changes.sum(axis=1, keepdims=True), sizes.sum(axis=1, keepdims=True)
    misses = _over(changes * size - total * sizes, size - sizes)
    shrunk = total - _over((misses**2).sum(axis=1, keepdims=True), total)
    return np.where(shrunk * total > 0, shrunk, 0)[:, 0]


def _over(parts: _Array, wholes: _Array) -> _Array:
    return np.asarray(parts / np.where(wholes == 0, np.inf, wholes))


def _completed(
    values: _Array, share: _Array | float, gain: _Array | float, before: _Array
) -> tuple[_Array, _Array]:
    """The nowcasts, and the levels that they rest on, to be `before` the next.

    What is still to come is a share of a level between values / share and the level before, to
    which few reports leave it nearer: the credibility estimate of a Poisson mean.
    """
    before = np.where(np.isnan(before), values, before)
    level = np.maximum(before + gain * (values - share * before), 0)
    found = np.maximum(values + (1 - share) * level, np.minimum(values, 0))
    return found, np.where(np.isnan(found), before, level)


def _steadied(counts: _Array) -> _Array:
    """On a scale where errors are alike at any level: a root, which turns into a logarithm."""
    return np.asarray(2 * np.arcsinh(np.sqrt(np.maximum(counts, 0) / _STEADY)))


def _unsteadied(steadied: _Array) -> _Array:
    return np.asarray(_STEADY * np.sinh(np.maximum(steadied, 0) / 2) ** 2)
