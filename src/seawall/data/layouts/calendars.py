"""The ways in which columns could date a table's rows, each with its dates spelt out in full."""

from __future__ import annotations

import datetime as dt
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, partial
from itertools import pairwise

from seawall.data.cells import periods
from seawall.data.cells.dates import infer_order, read_date, read_serial, with_year
from seawall.data.cells.grid import Cell, text_of
from seawall.data.cells.numbers import is_numeric
from seawall.data.cells.periods import has_period_form, is_steady, numbered, part_of, week_of
from seawall.data.cells.words import names_a_quantity, plain
from seawall.data.layouts.frame import Column, Frame
from seawall.data.layouts.roles import UNITS, holds, may_hold
from seawall.data.layouts.years import years_of
from seawall.data.source import Source
from seawall.data.wording import Guess


@dataclass(frozen=True, eq=False)
class Calendar:
    unit: str
    column: Column
    cells: Sequence[Cell]
    """Dates, weeks like 2021-W09, and spans. A cell that is none of them is as it was written."""
    notes: tuple[str, ...] = ()
    others: tuple[Column, ...] = ()
    """Those with the coarser parts of each date."""
    is_doubtful: bool = False
    """Whether its cells could as well be counts."""
    is_rolled: bool = False
    """Whether its years are from the key."""


def in_one_column(column: Column, frame: Frame, source: Source, is_asked: bool) -> Calendar | None:
    """Counts can look like serials or like 20210301, so numbers need a heading for dates."""
    is_sure = is_asked or column.means("date", "report", "onset", "start", "week", "month")
    is_other = names_a_quantity(column) or (column.mentions("code") and not column.mentions("date"))
    is_headed = is_sure or (column.mentions("date", "week", "month") and not is_other)
    sample, in_digits = column.sample, partial(_in_digits, frame.grid.day_zero)
    are_numbers = all(map(is_numeric, sample))

    def spelt(unit: str, spell: Callable[[Cell], object], *notes: str, **more: bool) -> Calendar:
        full = {cell: str(spell(cell) or "") or cell for cell in set(column.cells)}
        return Calendar(unit, column, [full[cell] for cell in column.cells], notes, (), **more)

    is_numbered = column.mostly(numbered) and not column.mostly(partial(part_of, "season"))
    if is_numbered and (not are_numbers or (is_headed and (is_sure or all(map(numbered, sample))))):
        highest = max(found[1] for found in map(numbered, set(column.cells)) if found)
        if source.weeks or highest > 12 or column.mentions("week"):
            return spelt("week", lambda cell: (x := numbered(cell)) and periods.spelt_week(*x))
        guess = Guess("The dates are read as months", "weeks", "iso")
        return spelt("month", lambda cell: (x := numbered(cell)) and _month(*x), guess)
    is_even = column is frame.columns[0] and is_steady(column.cells[:9])
    is_mixed = not are_numbers and any(map(has_period_form, sample))
    if (is_headed or is_even or (is_mixed and column.mentions("date", "week"))) and (
        any(map(in_digits, sample)) and column.mostly(in_digits, has_period_form)
    ):
        note = f"Numbers under '{column}' are read as dates, such as a spreadsheet's serials."
        return spelt("day", in_digits, note, is_doubtful=not (is_sure or is_mixed))
    dated = sum(map(has_period_form, sample))
    if dated and (is_asked or 3 * dated > len(sample)) and not column.means("age"):
        is_date = all(read_date(cell, None) for cell in sample) and not is_other
        unit = "week" if column.mostly(week_of) else "day"
        return Calendar(unit, column, column.cells) if is_headed or is_date or is_mixed else None
    if not column.mostly(periods.month_of, periods.short_month_of, periods.quarter_of):
        return None
    months = sorted({12 * x[0] + x[1] for x in map(periods.short_month_of, set(column.cells)) if x})
    steps = [b - a for a, b in pairwise(months)]  # Mar-21 is a day, unless Apr-21 follows
    is_short = column.means("month") or 2 * steps.count(1) >= len(months)

    def month(cell: Cell) -> object:
        found = periods.month_of(cell) or (periods.short_month_of(cell) if is_short else None)
        return _month(*found) if found else periods.quarter_of(cell)

    return spelt("month", month) if column.mostly(month) else None


def part_columns(frame: Frame, source: Source, asked: Column | None) -> dict[str, Column]:
    """For each unit, the column that holds it alone. A week goes with its own system's year."""
    found: dict[str, Column] = {}

    def rank(column: Column, unit: str) -> tuple[int, ...]:
        shared = set(plain(str(column)).split()) & set(plain(str(found.get("week", ""))).split())
        is_wanted = source.weeks is not None and column.mentions(source.weeks)
        return column is asked, len(shared), is_wanted, column.likeness(unit)

    for unit in reversed(UNITS):
        free = [column for column in frame.columns if column not in found.values()]
        if columns := [x for x in free if holds(x, unit)] or [x for x in free if may_hold(x, unit)]:
            found[unit] = max(columns, key=partial(rank, unit=unit))
    # A "study week" is no part of a date, nor is the "peak month" of each year.
    years = found["year"].cells if "year" in found else ()
    for unit, column in list(found.items()):
        is_loose = not (unit == "year" or column is asked or column.means(unit))
        if is_loose and (len({*years}) == len(years) > 2 or not (years or holds(column, unit))):
            del found[unit]
    for column in frame.columns:
        is_dated = column is asked or column.means("date", "report", "onset", "start")
        is_dated |= column.mentions("date", "week") and column.mostly(periods.is_worded)
        if is_dated and column.mostly(partial(with_year, year=2000)):
            found.setdefault("date", column)
    return found


def from_parts(parts: dict[str, Column], frame: Frame, source: Source) -> Calendar | None:
    """The finest that these parts give. Raises if the year is needed, and is nowhere."""
    # The dates that a week starts or ends on tell only its system.
    is_weekly = "week" in parts and any(x.mentions("start", "end") for x in parts.values())
    units = ["date", "week", "month", "quarter", "year"][is_weekly:]
    if "day" in parts and "month" in parts:
        unit, columns = "day", [parts["month"], parts["day"]]
    elif unit := next((each for each in units if each in parts), ""):
        columns = [parts[unit]]
    else:
        return None
    column = columns[-1]
    numbers = [part_of(unit, cell) for cell in column.cells] if unit != "date" else []
    if unit == "day":
        months = [part_of("month", cell) for cell in columns[0].cells]
        numbers = [m and d and 100 * m + d for m, d in zip(months, numbers, strict=True)]
    elif unit == "date":
        leap = [with_year(cell, 2000) or "" for cell in column.cells]
        order = source.date_order or infer_order(leap, frame.place)
        numbers = [int(f"{day:%m%d}") if (day := read_date(x, order)) else None for x in leap]
    cycle = {"week": 53, "month": 12, "quarter": 4}.get(unit, 1231)
    places = [number and number / cycle for number in numbers]
    if unit == "week" and (within := parts.get("month")):
        pairs = zip(places, (part_of("month", cell) for cell in within.cells), strict=True)
        if 10 * sum(0.11 < abs(x - n / 12) < 0.89 for x, n in pairs if x and n) > len(places):
            raise frame.place(0, column).error(
                f"The weeks under '{column}' are not those of the months under '{within}'.",
                "Number the weeks through the year, or give each row a date.",
            )
    years, notes = years_of(places, column, parts.get("year"), frame, source)
    is_rolled = source.year is not None and bool(notes)
    if "year" in parts and unit != "year":
        columns.insert(0, parts["year"])
    names = " and ".join(f"'{each}'" for each in columns)
    notes += [f"The dates are put together from {names}."] * (len(columns) > 1)
    spell = cache(_SPELLINGS.get(unit, _day))
    rows = zip(years, numbers, column.cells, strict=True)
    cells = [spell(year, n) if year and n is not None else cell for year, n, cell in rows]
    unit = unit.replace("date", "day")
    return Calendar(unit, column, cells, (*notes,), (*columns[:-1],), is_rolled=is_rolled)


def _in_digits(zero: dt.date, cell: Cell) -> str | None:
    """A serial, Unix time, or a date with nothing between its parts and its year not in front."""
    if has_period_form(cell):
        return None
    if day := read_serial(cell, zero):
        return day.isoformat()
    found = re.fullmatch(r"(\d\d?)(\d\d)((?:19|20)\d\d)|(\d\d)(\d\d)(\d\d)", text_of(cell))
    return "/".join(filter(None, found.groups())) if found else None


def _day(year: int, month_and_day: int) -> str:
    return "{}-{:02}-{:02}".format(year, *divmod(month_and_day, 100))


def _month(year: int, month: int) -> str:
    return str(periods.month_period(year, month) or f"{year}-{month}-01")


_SPELLINGS: dict[str, Callable[[int, int], str]] = {
    "week": periods.spelt_week,
    "month": _month,
    "quarter": lambda year, quarter: str(periods.quarter_period(year, quarter) or quarter),
    "year": lambda year, _: str(periods.month_period(year, 1, 12)),
}
