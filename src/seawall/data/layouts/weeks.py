"""How a file numbers its weeks, and the weeks or months that its dates turn out to stand for."""

from __future__ import annotations

import datetime as dt
import re
from collections.abc import Sequence
from itertools import pairwise, product

from seawall.data.cells.grid import sampled, text_of
from seawall.data.cells.numbers import DASHES, is_blank, is_numeric, read_number
from seawall.data.cells.periods import (
    WEEKS,
    CellPeriod,
    month_period,
    numbered,
    part_of,
    week_around,
    week_of,
    week_period,
)
from seawall.data.cells.words import mentions
from seawall.data.layouts.calendars import Calendar
from seawall.data.layouts.frame import Column, Frame
from seawall.data.layouts.roles import value_columns
from seawall.data.source import Source
from seawall.data.wording import Guess, as_key

_AGREEMENT = 0.9
"""The part of the dates that must fit their weeks. Those round the new year often do not."""


def week_system(calendar: Calendar, frame: Frame, source: Source) -> tuple[str, list[str]]:
    """By the key; the headings; a week 53 that only one system has; or the agency's words."""
    weeks = [(row, week) for row, x in enumerate(calendar.cells) if (week := week_of(x))]
    values = value_columns(frame.columns)
    late = {row: week for row, week in weeks if week[1] == 53}
    filled = {row: week for row, week in late.items() if not is_empty(row, values)}
    fitting = (
        [x for x in WEEKS if all(week_period(*w, x) for w in each.values())]
        for each in (late, filled)
    )
    fits = next(filter(None, fitting), [])
    known = {week for _, week in weeks}
    ended = [
        year
        for year, week in known
        if week == 52 and (year + 1, 1) in known and (year, 53) not in known
    ]
    gapless = [x for x in WEEKS if not any(week_period(year, 53, x) for year in ended)]
    ends = [x for x in frame.columns if x.mentions("start", "end") and not x.mostly(is_numeric)]
    dated = [x for x in WEEKS if any(_agrees(column, sampled(weeks), x) for column in ends)]
    own = (*calendar.others, calendar.column)
    headed = [system for system in WEEKS if any(column.mentions(system) for column in own)]
    texts = (*frame.titles, *map(str, frame.columns))
    is_sundays = any(mentions(word, text) for word in ("sundays", "mmwr") for text in texts)
    system, why = next(
        (found[0], why)
        for found, why in (
            ([source.weeks] * bool(source.weeks), ""),
            (headed, "as their heading says"),
            (dated, "as the dates beside them show"),
            (fits, "as their week 53 shows"),
            (["mmwr"] * is_sundays, "as is usual under such headings"),
            (gapless, "since the other system would lack a week 53"),
            (["iso"], "since nothing shows otherwise"),
        )
        if len(found) == 1 and found[0]
    )
    note = f"The weeks are {WEEKS[system or '']}, each dated by its last day"
    return system or "", [Guess(f"{note}, {why}", "weeks", _other(system)) if why else f"{note}."]


def _agrees(column: Column, weeks: Sequence[tuple[int, tuple[int, int]]], system: str) -> bool:
    """Whether its cells, which need have no year, name the first or the last days of the weeks."""
    periods = ((row, week_period(*week, system)) for row, week in weeks)
    days = [(row, period[column.mentions("end")]) for row, period in periods if period]
    hits = (day.day in map(int, re.findall(r"\d+", text_of(column.cells[r]))) for r, day in days)
    return sum(hits) >= _AGREEMENT * len(weeks)


def is_empty(row: int, columns: Sequence[Column]) -> bool:
    cells = (column.cells[row] for column in columns)
    return all(is_blank(x) or x in DASHES or read_number(x, "point") == 0 for x in cells)


def lacking_week(year: int, week: int, system: str, column: Column) -> tuple[str, str]:
    """The cause and the cure."""
    spelt = f"{year}-W{week:02}"
    cure = f"Correct it, or leave it out with {as_key('unless', {str(column): spelt})}."
    if week_period(year, week, other := _other(system)):
        cure += f" It is one of the {WEEKS[other]}; for those, add {as_key('weeks', other)}."
    return f"'{spelt}' is not a date: {year} has no week {week}.", cure


def widened(
    periods: dict[int, CellPeriod],
    column: Column,
    beside: Sequence[tuple[str, Column]],
    source: Source,
) -> tuple[dict[int, CellPeriod], list[str]]:
    """Dates that are each the first or the last day of the week or month that stands beside them.

    A study that moves its dates on, or gives them other lengths, has said what they stand for.
    """
    rows = {period.last: row for row, period in periods.items() if period.first == period.last}
    if len(rows) < max(2, len(set(periods.values()))) or source.shift > 0:
        return periods, []
    for unit, other in (*beside, *[("month", column)] * column.means("month")):
        found: dict[dt.date, CellPeriod | None] = {}
        if unit == "week" and source.covers in (None, 7):
            found = _weeks(rows, column, other, source)
        elif unit == "month" and source.covers is None:
            found = {day: month_period(day.year, day.month) for day in rows}
            is_end = any(all(x and x[side] == day for day, x in found.items()) for side in (0, 1))
            found = found if is_end else {}
        if found:
            note = f"Each row covers the whole {unit} under '{other}', and is dated by its last day"
            widest = {row: found[period.last] or period for row, period in periods.items()}
            return widest, [Guess(note, "covers", 1)]
    return periods, []


def _weeks(
    rows: dict[dt.date, int], column: Column, weeks: Column, source: Source
) -> dict[dt.date, CellPeriod | None]:
    cells = {day: weeks.cells[row] for day, row in rows.items()}
    numbers = {
        d: (week_of(x) or numbered(x) or (0, part_of("week", x)))[1] for d, x in cells.items()
    }
    # In some years a Sunday ends an ISO week and starts the MMWR week of the same number.
    is_start = (
        column.mentions("start") or weeks.mentions("mmwr", "sundays") or source.weeks == "mmwr"
    )
    sides = [
        side for side in (not is_start, is_start) if not column.mentions(("end", "start")[side])
    ]
    found = []
    for side, system in product(sides, WEEKS):
        around = ((day, *week_around(day, system)) for day in rows)
        if sum(x[side] == day and n == numbers[day] for day, n, x in around) >= _AGREEMENT * len(
            rows
        ):
            found.append(side)
    if column.mentions("start") and all((b - a).days >= 7 for a, b in pairwise(sorted(rows))):
        found.append(False)
    firsts = {day: day - dt.timedelta(6 * is_last) for is_last in found[:1] for day in rows}
    return {day: CellPeriod(first, first + dt.timedelta(6)) for day, first in firsts.items()}


def _other(system: str | None) -> str:
    return "mmwr" if system == "iso" else "iso"
