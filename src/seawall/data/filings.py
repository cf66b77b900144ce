"""From what was filed on each day, to the reporting triangle of a series."""

from __future__ import annotations

import datetime as dt
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from seawall.config import Diagnostic
from seawall.data.readings import Filing
from seawall.data.series import DAY, Series
from seawall.data.source import Source
from seawall.data.triangle import AGES, VINTAGES, Triangle
from seawall.model.calendar import WEEK

_FEWEST_DAYS = 3 * WEEK


def with_triangle(
    series: Series, filings: Sequence[Filing], as_of: dt.date, source: Source
) -> Series:
    if source.out_of or series.spacing > WEEK:
        return series.noting(
            "Only daily or weekly amounts are nowcast, so these stand as they are."
        )
    today = np.datetime64(as_of)
    newest = max(today + source.shift * DAY, series.last[-1])
    weeks = WEEK * DAY * np.arange(VINTAGES)[:, None]
    by_row = _known(series, filings, today - weeks, source)
    dates = newest - weeks - np.arange(AGES) * DAY
    rows = np.searchsorted(series.last, dates).clip(max=len(series.last) - 1)
    known = np.where(series.last[rows] == dates, np.take_along_axis(by_row, rows, axis=1), np.nan)
    triangle = Triangle(known, newest, as_of, source.scale)
    if source.reported_column and (days := (today - series.first[0]) // DAY + 1) < _FEWEST_DAYS:
        text = f"spans only {days} days, which cannot show how late reports come."
        cure = "Read earlier dates too. If there are none, take the last values for too low."
        doubt = Diagnostic("delays_unknown", source.place, text, cure)
        series = replace(series, doubts=(*series.doubts, doubt)).noting(f"The series {text}")
    if not (source.reported_column or triangle.has_changes):
        return series.noting(
            "No recent value is seen to change from one week to the next, so none is nowcast."
        )
    return replace(series, triangle=triangle).noting(
        f"The last values are nowcast as of {as_of}, from how those of earlier weeks changed."
    )


def _known(
    series: Series, filings: Sequence[Filing], days: NDArray[np.datetime64], source: Source
) -> NDArray[np.float64]:
    """The total of each observation as it stood on each of a column of days."""
    columns = list(zip(*filings, strict=True))
    dates, since, until = (np.array([*map(dt.date.toordinal, x)]) for x in columns[:3])
    first, last, days_known = (
        (x - np.datetime64(dt.date.min)).astype(np.int64) + 1
        for x in (series.first, series.last, days)
    )
    dates, amounts = dates + source.shift, np.array(columns[3])
    stands = (since <= days_known) & (days_known < until) & ~np.isnan(amounts)

    def totals(start: NDArray[np.int64], end: NDArray[np.int64]) -> NDArray[np.float64]:
        rows = np.searchsorted(end, dates).clip(max=len(end) - 1)
        counts = stands & (start[rows] <= dates) & (dates <= end[rows])
        sums = np.array([np.bincount(rows[x], amounts[x], len(end)) for x in counts], np.float64)
        if source.reported_column:
            return np.where(days_known >= since.min(), sums, np.nan)
        has_end = [np.isin(end, dates[x]) for x in counts]
        return np.where(has_end, sums, np.nan)

    if source.cumulative:
        return totals(last, last) - totals(first - 1, first - 1)
    return totals(np.maximum(first, np.append(first[0], last[:-1] + 1)), last)
