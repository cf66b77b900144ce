"""What reporting does to counts: running totals, days with no row, gaps, and corrections."""

from __future__ import annotations

import calendar
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from seawall.data.cells.words import mentions
from seawall.data.series import DAY, Series
from seawall.data.wording import counted, some

LONGEST_GAP = 6

_FEWEST_RISES = 8
_MOST_FALLS = 0.03
_MOST_FALLS_IF_HEADED_SO = 0.25
_MOST_TAKEN_BACK = 0.25
_MANY_RISES = 30
_RISES_FOR_EACH_FALL = 6
_MOST_CHANGE_IN_BEDS = 0.1
_FEWEST_GAPS = 3
_LEAST_CAUGHT_UP = 0.4
"""Of what a gap's days would usually have had, the part that must turn up in the next value."""
_LEAST_LEVEL = 10
"""Where counts are lower than this, a zero may well be true."""


def looks_cumulative(values: NDArray[np.float64], heading: str) -> bool:
    """Values that hardly ever fall. Daily counts do so within days, even as an epidemic grows."""
    steps = np.diff(known := values[~np.isnan(values)])
    rises, falls = int((steps > 0).sum()), int((steps < 0).sum())
    if mentions("cumulative", heading):
        return steps.size > 0 and falls <= _MOST_FALLS_IF_HEADED_SO * (rises + falls)
    if mentions("new", heading) or mentions("derived", heading):
        return False
    fewest_rises = 2 if mentions("total", heading) else _FEWEST_RISES
    if falls <= _MOST_FALLS * (rises + falls) and rises >= fewest_rises:
        return True
    # Totals that are often revised fall by little, and rise for long or stand still.
    rises_for_long = rises >= max(_MANY_RISES, _RISES_FOR_EACH_FALL * falls)
    days_still = ((steps == 0) & (known[1:] >= 2 * _LEAST_LEVEL)).sum()
    stands_still = days_still >= max(_FEWEST_RISES, len(steps) / 10)
    are_falls_slight = -steps[steps < 0].sum() < _MOST_TAKEN_BACK * steps[steps > 0].sum()
    return bool(are_falls_slight and (rises_for_long or stands_still))


def looks_like_arrivals(values: NDArray[np.float64]) -> bool:
    """Whether daily values change by more than the patients in beds can, who stay for days."""
    levels = (values[1:] + values[:-1]) / 2
    is_telling = levels >= 2 * _LEAST_LEVEL
    changes = np.abs(np.diff(values))[is_telling] / levels[is_telling]
    return len(changes) >= _FEWEST_RISES and bool(np.median(changes) > _MOST_CHANGE_IN_BEDS)


def lists_only_days_with_counts(series: Series) -> bool:
    """Whether no value is zero, and days are often absent amid counts so low that some would be."""
    totals = series.values.sum(axis=1)
    after_gaps = totals[1:][series.first[1:] - series.last[:-1] > DAY]
    is_daily = series.spacing == 1 and bool((series.first == series.last).all())
    has_gaps = is_daily and len(after_gaps) >= _FEWEST_GAPS and bool(totals.all())
    return has_gaps and bool(np.quantile(after_gaps, 0.25) < _LEAST_LEVEL)


def with_absent_as_zero(series: Series) -> Series:
    """A row of zeros for each day, or each week of weekly rows, that has none."""
    length = int((series.last[0] - series.first[0]) / DAY) + 1
    dates = np.arange(series.last[0], series.last[-1] + DAY, length * DAY).astype(series.last.dtype)
    if not np.isin(series.last, dates).all():
        raise series.places[0].error(
            "The periods differ in length, so it is not clear which are absent.", "Remove 'absent'."
        )
    rows = np.searchsorted(series.last, dates)
    is_present = (series.last[rows] == dates)[:, None]
    added = counted(len(dates) - len(series.last), "date")
    return replace(
        series.mapped(lambda values: np.where(is_present, values[rows], 0)),
        first=dates - (length - 1) * DAY,
        last=dates,
        sizes=series.sizes if is_present.all() else None,
        places=tuple(series.places[row] for row in rows),
    ).noting(f"Where there is no row the value is zero, as on {added} with none at all.")


def caught_up(series: Series, is_stated: bool | None) -> Series:
    """Each value after a gap covers the gap too: if that is stated, or else if it seems so."""
    if is_stated and series.spacing > 1:
        return _since_the_one_before(series)
    gaps = find_gaps(series, is_stated or False)
    if is_stated:
        return _covering(series, gaps, "The next value covers those days too.")
    # Weekends may be counted as they come in one year, and whole weeks reported in the next.
    for kind in (gaps, [gap for gap in gaps if gap[1] == LONGEST_GAP]):
        if seem_caught_up(kind):
            why = "being larger, covers those days too; 'catch_up: false' changes that"
            return _covering(series, kind, f"The next value, {why}.")
    if len(gaps) >= _FEWEST_GAPS:
        return series.noting(
            f"{_account(series, gaps)} The next values are not much larger than usual, so they "
            "cover their own day only; 'catch_up: true' changes that."
        )
    return series


def _covering(series: Series, gaps: Sequence[tuple[int, int, float]], treatment: str) -> Series:
    if not gaps:
        return series
    first, keep = series.first.copy(), np.ones(len(series.last), dtype=np.bool_)
    for row, days, _ in gaps:
        first[row] -= days * DAY
        keep[np.searchsorted(series.last, first[row]) : row] = False
    note = f"{_account(series, gaps)} {treatment}"
    return replace(series, first=first, coverage_stated=True).only(keep).noting(note)


def _since_the_one_before(series: Series) -> Series:
    """Where most days have no report, a zero is a report, and a long silence is a lost one."""
    usual = series.spacing
    series = series.only(series.has_value)
    days = np.diff(series.last).astype(np.int64)
    days = np.where(days < 2 * max(usual, LONGEST_GAP + 1), days, usual)
    first = series.last - (np.append(days[:1], days) - 1) * DAY
    return replace(series, first=first, coverage_stated=True).noting(
        "Each value covers the days since the one before."
    )


def find_gaps(series: Series, is_any_level: bool = False) -> list[tuple[int, int, float]]:
    """For each run of absent, blank or zero days: the row after it, its days, and the part of
    those days' usual counts that the row holds beyond its own. NaN if there is no telling."""
    totals = np.nansum(series.values, axis=1)
    rows = np.flatnonzero(totals != 0)
    days = (series.first[rows[1:]] - series.last[rows[:-1]]).astype(np.int64) - 1
    is_daily = series.first[rows[1:]] == series.last[rows[1:]]
    ordinary = rows[1:][(days == 0) & is_daily]
    gaps = []
    for i in np.flatnonzero((days > 0) & (days <= LONGEST_GAP) & is_daily):
        row, length = int(rows[i + 1]), int(days[i])
        has_zeros = not np.isnan(series.values[rows[i] + 1 : row]).all()
        near = totals[ordinary[np.abs(series.last[ordinary] - series.last[row]) <= 7 * DAY]]
        level = float(np.median(near)) if near.size else totals[row] / (length + 1)
        could_be_true = has_zeros and min(level, totals[rows[i]], totals[row]) < _LEAST_LEVEL
        if is_any_level or (level > 0 and not could_be_true):
            is_telling = level > 0 and (near.size or (has_zeros and length == LONGEST_GAP))
            gaps.append((row, length, (totals[row] / level - 1) / length if is_telling else np.nan))
    return gaps if is_any_level else _told(gaps, np.searchsorted(ordinary, [g[0] for g in gaps]))


def _told(
    gaps: Sequence[tuple[int, int, float]], runs: NDArray[np.intp]
) -> list[tuple[int, int, float]]:
    """In a run of gaps with no ordinary day between them, those at its ends tell for the rest."""
    parts = {run: gap[2] for gap, run in zip(gaps, runs, strict=True) if not np.isnan(gap[2])}
    return [
        (row, days, parts[run] if np.isnan(part) else part)
        for (row, days, part), run in zip(gaps, runs, strict=True)
        if run in parts
    ]


def seem_caught_up(gaps: Sequence[tuple[int, int, float]]) -> bool:
    parts = [part for _, _, part in gaps]
    return len(parts) >= _FEWEST_GAPS and bool(np.median(parts) >= _LEAST_CAUGHT_UP)


def _account(series: Series, gaps: Sequence[tuple[int, int, float]]) -> str:
    dates = [series.last[row] - back * DAY for row, days, _ in gaps for back in range(1, days + 1)]
    weekdays = Counter(date.item().weekday() for date in dates)
    usual = [calendar.day_name[day] for day in sorted(weekdays) if 2 * weekdays[day] > len(gaps)]
    when = f", mostly on {' and '.join(usual)}" if 0 < len(usual) <= 3 and len(gaps) > 1 else ""
    return (
        f"Nothing is reported on {counted(len(dates), 'day')} in {counted(len(gaps), 'gap')}{when}."
    )


def with_corrections_spread(series: Series) -> Series:
    """Each negative value is taken off the earlier ones in proportion, which keeps the total."""
    values = series.values.copy()
    negative: NDArray[np.bool_] = values < 0
    for row, column in zip(*np.nonzero(negative), strict=True):
        if (earlier := np.nansum(values[:row, column])) >= -values[row, column]:
            values[:row, column] *= 1 + values[row, column] / earlier
            values[row, column] = 0
    if not (spread := (negative & ~(values < 0)).any(axis=1)).any():
        return series
    return replace(series, values=values).noting(
        f"The corrections downward on {some(list(series.last[spread]))} are taken off all the "
        "earlier values in proportion, which keeps the total."
    )
