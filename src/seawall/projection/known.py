"""Series as they stand on the last day that is known, and as they go on from there."""

from __future__ import annotations

import datetime as dt
from dataclasses import replace

import numpy as np

from seawall.data import Series
from seawall.data.corrections import LONGEST_GAP
from seawall.data.series import DAY
from seawall.model import Period, day_number
from seawall.model.calendar import WEEK
from seawall.scenarios.series import daily_values

NEVER = day_number(dt.date(9000, 1, 1))
_ENDED_AFTER = 28
"""A series that has had no value for this many days is over; a level, only after a whole period."""
_PLENTY = 20
"""A day with nothing, after one with this many, is a day with no report."""


def until(series: Series, day: dt.date) -> Series:
    is_known = series.last <= np.datetime64(day)
    return series.only(is_known) if is_known.any() else blank(series, day)


def blank(series: Series, day: dt.date) -> Series:
    """In place of a series that has yet to begin."""
    one, days = series.only(series.last == series.last[0]), np.array([day], "datetime64[D]")
    return replace(one, first=days, last=days, values=one.values * np.nan)


def reported(series: Series) -> Series:
    """Without a last few days of zeros, such as a weekend's, whose counts are still to come."""
    totals = np.nansum(series.values, axis=1)
    if not (rows := np.flatnonzero(totals)).size or totals[rows[-1]] < _PLENTY:
        return series
    last = series.last[rows[-1]]
    is_gap = (series.last[-1] - last).astype(np.int64) <= LONGEST_GAP
    return series.only(series.last <= last) if is_gap else series


def continued(series: Series, today: dt.date) -> Series:
    """One that is still running goes on at the mean of its last week."""
    known = np.flatnonzero(series.has_value)
    if not known.size:
        return series
    count, last = known[-1] + 1, series.last[known[-1]]
    wait = max(_ENDED_AFTER, series.lengths[count - 1] if series.is_level else 0)
    if (today - last.item()).days > wait:
        return series
    week = daily_values(series, Period(last.item(), last.item()), np.arange(1 - WEEK, 1))
    mean = np.ma.masked_invalid(week).mean(axis=0).filled(np.nan).clip(0)
    # The next day has a row of its own, so that interpolation reaches the mean at once.
    days = np.array([1, NEVER - day_number(last.item())])
    ends = last + days.cumsum() * DAY
    return Series(
        np.append(series.first[:count], ends - (days - 1) * DAY),
        np.append(series.last[:count], ends),
        np.vstack([series.values[:count], np.outer([1, 1] if series.is_level else days, mean)]),
        (*series.places[:count], *[series.places[count - 1]] * 2),
        series.by,
        series.labels,
        coverage_stated=True,
        is_level=series.is_level,
    )
