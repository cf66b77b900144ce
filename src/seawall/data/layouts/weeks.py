"""How a file numbers its weeks, and the weeks or months that its dates turn out to stand for."""

from __future__ import annotations

import datetime as dt
import re
from collections.abc import Callable, Sequence
from itertools import pairwise

from seawall.data.cells.grid import sampled, text_of
from seawall.data.cells.numbers import DASHES, is_blank, is_numeric, read_number
from seawall.data.cells.periods import (
    WEEKS,
    CellPeriod,
    month_period,
    numbered,
    part_of,
    spelt_week,
    week_of,
    week_period,
)
from seawall.data.cells.words import mentions
from seawall.data.layouts.calendars import Calendar
from seawall.data.layouts.frame import Column, Frame
from seawall.data.layouts.roles import value_columns
from seawall.data.source import Source
from seawall.data.wording import Guess, as_key

_OTHER = {"iso": "mmwr", "mmwr": "iso"}
_AGREEMENT = 0.9
"""The part of the dates that must fit their weeks. Those round the new year often do not."""


def week_system(calendar: Calendar, frame: Frame, source: Source) -> tuple[str, str]:
    """By the first kind of evidence that points to one system alone; and a note."""
    weeks = [(row, week) for row, cell in enumerate(calendar.cells) if (week := week_of(cell))]
    known, values = {week for _, week in weeks}, value_columns(frame.columns)
    long = {year for year, week in known if week == 53}
    filled = {year for row, (year, week) in weeks if week == 53 and not is_empty(row, values)}
    short = {year for year, week in known if week == 52 and (year + 1, 1) in known} - long
    ends = [x for x in frame.columns if x.mentions("start", "end") and not x.mostly(is_numeric)]
    own, texts = (*calendar.others, calendar.column), (*frame.titles, *frame.columns)
    is_sundays = any(mentions(word, text) for word in ("sundays", "mmwr") for text in texts)
    evidence: dict[str, Callable[[str], object]] = {
        "as 'weeks' says": lambda x: x == source.weeks,
        "as their heading says": lambda x: any(column.mentions(x) for column in own),
        "as the dates beside them show": lambda x: any(_agrees(c, sampled(weeks), x) for c in ends),
        "as their week 53 shows": lambda x: all(week_period(year, 53, x) for year in long),
        "as a week 53 with values shows": lambda x: all(week_period(y, 53, x) for y in filled),
        "as is usual under such headings": lambda x: x == "mmwr" and is_sundays,
        "since the other would lack a week": lambda x: (
            not any(week_period(y, 53, x) for y in short)
        ),
        "since nothing shows otherwise": lambda x: x == "iso",
    }
    fitting = ((why, list(filter(test, WEEKS))) for why, test in evidence.items())
    why, (system,) = next(each for each in fitting if len(each[1]) == 1)
    note = f"The weeks are {WEEKS[system]}, each dated by its last day"
    return system, f"{note}." if source.weeks else Guess(f"{note}, {why}", "weeks", _OTHER[system])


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
    spelt = spelt_week(year, week)
    cure = f"Correct it, or leave it out with {as_key('unless', {str(column): spelt})}."
    if week_period(year, week, other := _OTHER[system]):
        cure += f" It is one of the {WEEKS[other]}; for those, add {as_key('weeks', other)}."
    return f"'{spelt}' is not a date: {year} has no week {week}.", cure


def widened(
    periods: dict[int, CellPeriod],
    column: Column,
    beside: Sequence[tuple[str, Column]],
    source: Source,
) -> tuple[dict[int, CellPeriod], list[str]]:
    """Dates that are each the first day of the week or the month that stands beside them.

    A study that moves its dates, or gives them other lengths, has said what they stand for.
    """
    rows = {period.last: row for row, period in periods.items() if period.first == period.last}
    if len(rows) < max(2, len(set(periods.values()))) or source.shift or column.mentions("end"):
        return periods, []
    for unit, other in (*beside, *[("month", column)] * column.means("month")):
        if (
            unit == "week"
            and source.covers in (None, 7)
            and _open_weeks(rows, column, other, source)
        ):
            whole = {day: CellPeriod(day, day + dt.timedelta(6)) for day in rows}
        elif unit == "month" and not source.covers and all(day.day == 1 for day in rows):
            whole = {day: month_period(day.year, day.month) or CellPeriod(day, day) for day in rows}
        else:
            continue
        note = f"Each row covers the whole {unit} under '{other}', and is dated by its last day"
        return {row: whole[x.last] for row, x in periods.items()}, [Guess(note, "covers", 1)]
    return periods, []


def _open_weeks(rows: dict[dt.date, int], column: Column, weeks: Column, source: Source) -> bool:
    if column.mentions("start") and all((b - a).days >= 7 for a, b in pairwise(sorted(rows))):
        return True
    cells = {day: weeks.cells[row] for day, row in rows.items()}
    numbers = {
        d: (week_of(x) or numbered(x) or (0, part_of("week", x)))[1] for d, x in cells.items()
    }

    def fits(system: str, side: int) -> bool:
        middles = {day: day + dt.timedelta(3 - 6 * side) for day in rows}
        found = (
            (day, week_period(x.year, numbers[day] or 0, system)) for day, x in middles.items()
        )
        return sum(bool(x and x[side] == day) for day, x in found) >= _AGREEMENT * len(rows)

    # In some years a Sunday ends an ISO week and starts the MMWR week of the same number.
    is_sundays = weeks.mentions("mmwr", "sundays") or source.weeks == "mmwr"
    return fits("iso", 0) or (fits("mmwr", 0) and (is_sundays or not fits("iso", 1)))
