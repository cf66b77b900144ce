"""Dates that only a heading gives away: serials, week numbers, months, and dates in parts.

They are spelt out in one column, so that what follows sees dates, weeks and spans alone.
"""

from __future__ import annotations

import datetime as dt
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise

from seawall.data.cells.dates import lacks_year, read_month, read_serial
from seawall.data.cells.grid import ROWS_SEARCHED, Cell, Grid, sampled, text_of
from seawall.data.cells.numbers import is_blank, is_numeric
from seawall.data.cells.periods import (
    CellPeriod,
    has_period_form,
    month_of,
    month_period,
    numbered,
    week_number,
)
from seawall.data.cells.words import means, mentions, names_a_quantity, plain
from seawall.data.source import Source

_Row = Callable[[int], Cell]
_NAMES_OF_DATES = ("date", "report", "onset", "week")
_FEWEST_STEADY = 3


@dataclass(frozen=True)
class Calendar:
    top: int
    """The row of its headings."""
    column: int
    spell: Callable[[_Row], str | None]
    """From a row's cells by column, its date in full. None leaves the row as it is."""
    note: str

    def spelt_out(self, grid: Grid) -> Grid:
        rows = list(grid.rows)
        for row in range(self.top + 1, len(rows)):
            if (text := self.spell(partial(grid.cell, row))) is not None:
                rows[row] = [*rows[row][: self.column], text, *rows[row][self.column + 1 :]]
        return replace(grid, rows=rows, notes=(*grid.notes, *filter(None, [self.note])))


def serials(grid: Grid, source: Source, is_dated: bool) -> list[Calendar]:
    """The columns that are headed as dates, and hold numbers that can be dates.

    Counts can be in the range of serials too. So a heading that merely mentions a date is enough
    only for the first such column of a grid that has no other dates.
    """
    sure, possible = {}, []
    asked = plain(source.date_column.text) if source.date_column else None
    for top, column, text in _headings(grid):
        is_sure = plain(text) == asked or any(means(name, text) for name in _NAMES_OF_DATES)
        if is_sure or mentions("date", text) or mentions("week", text):
            cells = _below(grid, top, column)
            if _mostly(cells, numbered) and (means("week", text) or all(map(numbered, cells))):
                continue  # such as 201104, for a week or a month
            if not (any(map(_in_digits, cells)) and _mostly(cells, _in_digits, has_period_form)):
                continue
            if is_sure or (not all(map(is_numeric, cells)) and any(map(has_period_form, cells))):
                sure[column] = _serial(top, column, text)
            elif not names_a_quantity(text):
                possible.append(_serial(top, column, text))
    return list(sure.values()) or ([] if is_dated else possible[:1])


def find_calendar(grid: Grid, source: Source) -> Calendar | None:
    """The finest that the headings show, for a grid with no column of dates."""
    for top in range(min(len(grid.rows), ROWS_SEARCHED)):
        if calendar := _under_headings(grid, top, source):
            return calendar
    for top, column, text in _headings(grid):
        cells = _below(grid, top, column)
        if column == 0 and is_steady(cells):
            return _serial(top, column, text)
        is_numbered = (means("date", text) or means("month", text)) and _mostly(cells, numbered)
        if (is_numbered or _mostly(cells, _could_be_month)) and not (
            _could_be_month(text) or _are_seasons(cells)
        ):
            return _numbered(grid, top, column, source)
    for top, column, text in _headings(grid):
        if means("year", text) and _mostly(_below(grid, top, column), _year):
            return Calendar(top, column, partial(_year_span, column), "Each row is a year.")
    return None


def check_years(grid: Grid) -> None:
    """Refuse a table whose dates or weeks have no year, which would pass for labels."""
    for top, column, text in _headings(grid):
        test = week_number if means("week", text) else lacks_year if means("date", text) else None
        if test and _mostly(cells := _below(grid, top, column), test):
            raise grid.place(top).error(
                f"The dates under '{text}', such as '{text_of(cells[0])}', have no year.",
                "Write each like 2021-03-01 or 2021-W09. Beside weeks, a column 'year' will do.",
            )


def is_steady(cells: Sequence[Cell]) -> bool:
    """Whether cells are serials a day or a week apart, as no counts would be."""
    days = [day for day in map(read_serial, cells) if day]
    steps = {abs(b - a).days for a, b in pairwise(days)}
    return len(days) == len(cells) >= _FEWEST_STEADY and len(steps) == 1 and 0 not in steps


def _under_headings(grid: Grid, top: int, source: Source) -> Calendar | None:
    def find(meaning: str, *tests: Callable[[Cell], object]) -> int | None:
        columns = (i for i in grid.filled(top) if means(meaning, text_of(grid.cell(top, i))))
        return next((i for i in columns if _mostly(_below(grid, top, i), *tests)), None)

    def parts(*columns: int) -> str:
        names = " and ".join(f"'{text_of(grid.cell(top, i))}'" for i in columns)
        return f"The dates are put together from {names}."

    year, month, day = find("year", _year), find("month", _month), find("day", _small)
    if year is not None and month is not None and day is not None:
        spell = _joined("{}-{:02}-{:02}", (year, _year), (month, _month), (day, _small))
        return Calendar(top, day, spell, parts(year, month, day))
    if (column := find("week", numbered)) is not None:
        return _numbered(grid, top, column, source)
    if year is None:
        return None
    if (week := find("week", week_number)) is not None:
        spell = _joined("{}-W{:02}", (year, _year), (week, week_number))
        return Calendar(top, week, spell, parts(year, week))
    if month is not None:
        spell = _joined("{}M{}", (year, _year), (month, _month))
        return Calendar(top, month, lambda row: _month_span(spell(row) or ""), parts(year, month))
    return None


def _numbered(grid: Grid, top: int, column: int, source: Source) -> Calendar:
    """2021-09 is a month, unless the heading, a number over 12 or the source says otherwise."""
    cells = {grid.cell(row, column) for row in range(top + 1, len(grid.rows))}
    highest = max((found[1] for found in map(numbered, cells) if found), default=0)
    if source.weeks or highest > 12 or mentions("week", text_of(grid.cell(top, column))):

        def spell(row: _Row) -> str | None:
            found = numbered(row(column))
            return "{}-W{:02}".format(*found) if found else None

        return Calendar(top, column, spell, "")
    doubt = "; if they are weeks, add 'weeks: iso'" if highest else ""
    note = f"The dates are read as months{doubt}."
    return Calendar(top, column, lambda row: _month_span(row(column)), note)


def _serial(top: int, column: int, heading: str) -> Calendar:
    note = f"Numbers under '{heading}' are read as dates, such as a spreadsheet's serials."
    return Calendar(top, column, lambda row: _in_digits(row(column)), note)


def _in_digits(cell: Cell) -> str | None:
    """A serial, Unix time, or a date with nothing between its parts and its year not in front."""
    if has_period_form(cell):
        return None
    if day := read_serial(cell):
        return day.isoformat()
    found = re.fullmatch(r"(\d\d?)(\d\d)((?:19|20)\d\d)|(\d\d)(\d\d)(\d\d)", text_of(cell))
    return "/".join(filter(None, found.groups())) if found else None


def _joined(
    form: str, *parts: tuple[int, Callable[[Cell], int | None]]
) -> Callable[[_Row], str | None]:
    def spell(row: _Row) -> str | None:
        numbers = [read(row(column)) for column, read in parts]
        return None if None in numbers else form.format(*numbers)

    return spell


def _headings(grid: Grid) -> Iterator[tuple[int, int, str]]:
    """The cells that could be headings: those near the top that have a letter."""
    for top in range(min(len(grid.rows) - 1, ROWS_SEARCHED)):
        texts = [(i, cell) for i, cell in enumerate(grid.rows[top]) if isinstance(cell, str)]
        for column, text in texts:
            if any(map(str.isalpha, text)):
                yield top, column, text_of(text)


def _below(grid: Grid, top: int, column: int) -> list[Cell]:
    cells = (grid.cell(row, column) for row in sampled(range(top + 1, len(grid.rows))))
    return [cell for cell in cells if not is_blank(cell)]


def _mostly(cells: Sequence[Cell], *tests: Callable[[Cell], object]) -> bool:
    return 2 * sum(any(test(cell) for test in tests) for cell in cells) > len(cells)


def _could_be_month(cell: Cell) -> bool:
    return bool(month_of(cell) or (numbered(cell) and not text_of(cell).isdigit()))


def _are_seasons(cells: Sequence[Cell]) -> bool:
    """2020/21 is a winter, and not week 21."""
    return all(found[1] == (found[0] + 1) % 100 for found in map(numbered, cells) if found) and any(
        map(numbered, cells)
    )


def _month_span(cell: Cell) -> str | None:
    found = month_of(cell) or numbered(cell)
    return str(month_period(*found) or "{}-{}-01".format(*found)) if found else None


def _year_span(column: int, row: _Row) -> str | None:
    year = _year(row(column))
    return str(CellPeriod(dt.date(year, 1, 1), dt.date(year, 12, 31))) if year else None


def _year(cell: Cell) -> int | None:
    found = re.fullmatch(r"((?:19|20)\d\d)[年년]?", text_of(cell))
    return int(found[1]) if found else None


def _month(cell: Cell) -> int | None:
    return _small(cell) or read_month(text_of(cell))


def _small(cell: Cell) -> int | None:
    found = re.fullmatch(r"(\d\d?)[月월日일]?", text_of(cell))
    return int(found[1]) if found else None
