"""Readings to observations: the days that each covers, differences, scale, and the dates kept."""

from __future__ import annotations

import datetime as dt
import operator
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from seawall.data.corrections import caught_up, with_absent_as_zero, with_corrections_spread
from seawall.data.readings import RowReading, Value
from seawall.data.series import DAY, Origin, Series
from seawall.data.source import Source
from seawall.data.wording import Guess, counted, some

_RISES_COMPARED = 8
_BACKLOG = 10
_LEAST_BEFORE_RESTART = 100
_MOST_LEFT_AT_RESTART = 0.2


def observe(
    readings: Sequence[RowReading], source: Source, origin: Origin | None, notes: Sequence[str]
) -> Series:
    """The series for readings that are oldest first, with no date repeated."""
    if not (source.cumulative or source.out_of or source.is_level):
        readings, notes = _unnested(readings, notes)
    dates = np.array([reading.date for reading in readings], dtype="datetime64[D]")
    dates += source.shift * DAY
    first = dates - ((source.covers or 1) - 1) * DAY
    names_periods = source.covers is None and any(reading.first for reading in readings)
    if names_periods:
        first = np.array([r.first for r in readings], dtype="datetime64[D]") + source.shift * DAY
    if source.calendar:
        unit = source.calendar[0].upper()
        periods, one = dates.astype(f"datetime64[{unit}]"), np.array(1, f"timedelta64[{unit}]")
        first, dates = periods.astype(dates.dtype), (periods + one).astype(dates.dtype) - DAY
        for row in np.flatnonzero(dates[1:] == dates[:-1])[:1]:
            cause = f"This is a second value in its {source.calendar}."
            raise readings[row + 1].place.error(cause, "Remove 'covers'.")
    values = np.array([reading.values for reading in readings], dtype=np.float64)
    series = Series(
        first=first,
        last=dates,
        values=values.reshape(len(readings), len(source.labels) or 1),
        places=tuple(reading.place for reading in readings),
        by=source.by,
        labels=source.labels,
        origin=origin,
        about=source.about,
        source=source.source,
        notes=tuple(notes),
        coverage_stated=bool(
            names_periods or source.cumulative or source.covers or source.calendar
        ),
        is_level=source.is_level,
    )
    series = _with_sizes_and_margins(series, [x for reading in readings for x in reading.values])
    series = series.only(series.last <= np.datetime64(source.until))
    if source.cumulative:
        series = _differences(series, source)
    series = series.only(series.last >= np.datetime64(source.since))
    if source.scale != 1:
        with np.errstate(over="ignore"):
            series = series.mapped(lambda values: values * source.scale)
    _check(series, source)
    if source.absent_is_zero:
        series = with_absent_as_zero(series)
    if source.spreads_corrections:
        series = with_corrections_spread(series)
    may_catch_up = source.catch_up is not False and not (source.out_of or source.is_level)
    if source.covers is None and may_catch_up:
        series = caught_up(series, source.catch_up)
    return series.noting(*_treatment(series, source), *_oddities(series))


def _unnested(
    readings: Sequence[RowReading], notes: Sequence[str]
) -> tuple[Sequence[RowReading], Sequence[str]]:
    """Periods with one first day, such as that of the year, hold running totals."""
    found, before = [], dict[dt.date, RowReading]()
    for reading in readings:
        if reading.first and (earlier := before.get(reading.first)):
            steps = tuple(np.subtract(reading.values, earlier.values).tolist())
            found.append(replace(reading, first=earlier.date + dt.timedelta(1), values=steps))
        else:
            found.append(reading)
        if reading.first and not np.isnan(reading.values).all():
            before[reading.first] = reading
    if all(map(operator.is_, found, readings)):
        return readings, notes
    return found, [*notes, "Periods with one first day are running totals, and are differenced."]


def _with_sizes_and_margins(series: Series, numbers: Sequence[float]) -> Series:
    if not any(isinstance(number, Value) for number in numbers):
        return series
    read = np.array([(x.size, *x.margins) for x in map(Value.of, numbers)])
    sizes, margins = np.split(read.T.reshape(-1, *series.values.shape), [1])
    has_sizes = not np.isnan(sizes[0][~np.isnan(series.values)]).any()
    return replace(
        series, sizes=sizes[0] if has_sizes else None, margins=margins if margins.any() else None
    )


def _differences(totals: Series, source: Source) -> Series:
    """What was added between one known running total and the next.

    Labels share their periods, so a blank in one joins two periods for all. A label that has not
    begun or has ended is only blank itself.
    """
    totals = _without_lapses(totals)
    known = ~np.isnan(totals.values)
    has_begun = np.logical_or.accumulate(known)
    goes_on = np.logical_or.accumulate(known[::-1])[::-1]
    is_interrupted = (has_begun & goes_on & ~known).any(axis=1)
    usable = np.asarray(known.any(axis=1) & ~is_interrupted)
    notes = list(totals.notes)
    if not usable.all():
        notes.append(
            f"Blank running totals are passed over, on {some(list(totals.last[~usable]))}."
        )
    totals = totals.only(usable)
    if totals.places and source.begins:
        totals = _from_zero(totals, np.datetime64(source.begins), source)
        notes.append(f"The values are differences of running totals that begin on {source.begins}.")
    elif totals.places:
        notes.append(
            "The values are differences of running totals. "
            f"The first total, on {totals.last[0]}, has no known start and gives no value."
        )
    notes += _late_start(totals)
    steps = np.diff(totals.values, axis=0)
    if (restarts := _restarts(totals.values)).any():
        steps[restarts] = np.nan
        dates = some(list(totals.last[1:][restarts.any(axis=1)]))
        notes.append(f"The running total starts again on {dates}, which gives no value.")
    if (margins := totals.margins) is not None:  # the higher the total before, the lower the step
        margins = margins[:, 1:] + margins[[1, 0, 0], :-1]
    return replace(
        totals,
        first=totals.last[:-1] + DAY,
        last=totals.last[1:],
        values=steps,
        margins=margins,
        places=totals.places[1:],
        notes=tuple(notes),
    )


def _without_lapses(totals: Series) -> Series:
    """A total of 0 between two that carry on from each other stands for no report."""
    values = totals.values.copy()
    for column in values.T:
        above = np.flatnonzero(column > 0)
        for i in np.flatnonzero((np.diff(above) > 1) & (np.diff(column[above]) >= 0)):
            column[above[i] + 1 : above[i + 1]] = np.nan
    if not (lapses := (np.isnan(values) & ~np.isnan(totals.values)).any(axis=1)).any():
        return totals
    dates = some(list(totals.last[lapses]))
    note = f"A running total that drops to 0 and comes back is blank, on {dates}."
    return replace(totals, values=values).noting(note)


def _restarts(totals: NDArray[np.float64]) -> NDArray[np.bool_]:
    """The steps at which a total, such as that of a year or a season, is lost for good."""
    before, after = totals[:-1], totals[1:]
    stays_low = np.maximum(after, np.vstack([after[1:], after[-1:]])) < before
    is_lost = (before >= _LEAST_BEFORE_RESTART) & (after <= _MOST_LEFT_AT_RESTART * before)
    return np.asarray(is_lost & stays_low)


def _late_start(totals: Series) -> list[str]:
    """Totals that are 0 until someone starts to publish them put all the past on one day."""
    steps = np.diff(np.nansum(totals.values, axis=1))
    rises = np.flatnonzero(steps > 0)
    if len(rises) < _RISES_COMPARED or np.nansum(totals.values[0]):
        return []
    if steps[rises[0]] < _BACKLOG * steps[rises[1:_RISES_COMPARED]].max():
        return []
    day = totals.last[rises[0] + 1]
    text = f"The running total leaps from 0 on {day}. That may hold earlier days too, but is kept"
    return [Guess(text, "from", (day + DAY).item())]


def _from_zero(totals: Series, begins: np.datetime64, source: Source) -> Series:
    if begins > totals.last[0]:
        raise source.place.error(
            f"'begins' is after the first running total, of {totals.last[0]}.",
            "Give the first day that the totals count.",
        )
    return replace(
        totals.mapped(lambda values: np.insert(values, 0, 0, axis=0)),
        last=np.insert(totals.last, 0, begins - DAY),
        places=(source.place, *totals.places),
    )


def _check(series: Series, source: Source) -> None:
    if np.isnan(series.values).all():
        cure = "Check the column, and 'from' and 'until' if they are set."
        if source.cumulative:
            cure += " Running totals need two values to give one."
        raise source.place.error("These data have no values.", cure)
    if (too_large := np.flatnonzero(np.isinf(series.values).any(axis=1))).size:
        raise series.places[too_large[0]].error("The value is too large.", "Check it and 'scale'.")


def _treatment(series: Series, source: Source) -> list[str]:
    notes = []
    if source.shift:
        way = "later" if source.shift > 0 else "earlier"
        notes.append(f"Every date is moved {counted(abs(source.shift), 'day')} {way}.")
    if source.is_cut:
        notes.append(f"Only the dates from {series.last[0]} to {series.last[-1]} are kept.")
    if source.scale != 1:
        notes.append(f"The values are multiplied by {source.scale:g}.")
    if source.covers is not None and source.covers > 1:
        notes.append(f"Each value covers the {source.covers} days that end on its date.")
    if source.calendar:
        notes.append(f"Each value covers its {source.calendar}, and is dated by the last day.")
    if source.is_level:
        notes.append("Each value is a level that holds through its days, and not their total.")
    if source.cumulative and (longer := int((series.first < series.last).sum())):
        notes.append(f"The difference covers several days for {counted(longer, 'value')}.")
    if (negative := (series.values < 0).any(axis=1)).any():
        what = "The running total falls" if source.cumulative else "A value is below zero"
        notes.append(f"{what} on {some(list(series.last[negative]))}; negative values are kept.")
    return notes


def _oddities(series: Series) -> list[str]:
    notes = []
    between = (series.first[1:] - series.last[:-1]).astype(np.int64) - 1
    if not series.coverage_stated and series.spacing > 1:
        notes.append(f"The rows are usually {series.spacing} days apart.")
    elif absent := int(between[between > 0].sum()):
        notes.append(f"No row covers {counted(absent, 'day')} between the first and the last.")
    if (between < 0).any():
        notes.append("Some of the periods overlap.")
    if (blank := np.isnan(series.values).any(axis=1)).any():
        notes.append(f"A value is blank, not zero, on {some(list(series.last[blank]))}.")
    return notes
