"""Which of a table's columns hold values, and which hold the labels that tell its rows apart."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from seawall.config import listed
from seawall.data.cells.grid import Grid, sampled, text_of
from seawall.data.cells.numbers import is_blank, is_numeric
from seawall.data.cells.periods import has_period_form
from seawall.data.cells.words import means, mentions, plain
from seawall.data.layouts.headings import ColumnHeading

_CALENDAR = ("year", "month", "week", "day")


def value_columns(
    grid: Grid, headings: Mapping[int, ColumnHeading], rows: Sequence[int]
) -> list[int]:
    """Those of numbers, but for codes, ages and parts of dates."""
    return [
        column
        for column, heading in headings.items()
        if not (_is_code(heading) or _is_calendar(heading)) and _is_numeric(grid, column, rows)
    ]


def label_columns(
    grid: Grid, headings: Mapping[int, ColumnHeading], rows: Sequence[int]
) -> list[int]:
    """Those of words, such as the names of places, without their codes."""
    return [
        column
        for column, heading in headings.items()
        if means("age", heading) or not (_is_numeric(grid, column, rows) or _is_code(heading))
    ]


def telling_columns(
    grid: Grid, headings: Mapping[int, ColumnHeading], keys: Mapping[int, Hashable]
) -> list[int]:
    """Few columns that tell apart the rows that have one key, such as a date. Names come first."""
    rows = list(keys)
    words = label_columns(grid, headings, rows)
    codes = [column for column, heading in headings.items() if _is_code(heading)]
    # A number with no telling heading is a label too, if the same few come round for every key.
    others = [column for column in list(headings)[:-1] if column not in (*words, *codes)]
    most_labels = len(rows) / max(1, len(set(keys.values())))
    chosen: list[int] = []
    known = list(keys.values())
    for column in dict.fromkeys([*words, *codes, *others]):
        if (count := len(set(known))) == len(rows):
            break
        cells = [grid.cell(row, column) for row in rows]
        if column in others and (len(set(cells)) > most_labels or len(set(keys.values())) < 3):
            continue
        finer = list(zip(known, cells, strict=True))
        if len(set(finer)) > count and not has_period_form(cells[0]):
            chosen, known = [*chosen, column], list(finer)
    return sorted(chosen)


def filled_down(
    grid: Grid, headings: Mapping[int, ColumnHeading], rows: Sequence[int], dates: int | None
) -> tuple[Grid, list[str]]:
    """Labels that stand only in the first row of each block, as merged cells do once saved.

    An empty label can also mean "the whole country". So they are filled in only if that, and
    nothing less, tells all the rows apart.
    """
    words = [column for column in label_columns(grid, headings, rows) if column != dates]
    sparse = [
        column
        for column in words
        if rows
        and grid.cell(rows[0], column) != ""
        and any(grid.cell(r, column) == "" for r in rows)
    ]
    codes = [column for column, heading in headings.items() if _is_code(heading)]
    keys = [*words, *codes, *([] if dates is None else [dates])]

    def are_distinct(grid: Grid) -> bool:
        return len({tuple(grid.cell(row, column) for column in keys) for row in rows}) == len(rows)

    # A column of remarks is sparse too, but does not stand at the left, ahead of the values.
    sparse = [
        column for column in sparse if column < min(value_columns(grid, headings, rows), default=0)
    ]
    if not sparse or are_distinct(grid):
        return grid, []
    cells = [list(row) for row in grid.rows]
    for above, row in pairwise(rows):
        for column in sparse:
            if grid.cell(row, column) != "":
                break
            cells[row][column : column + 1] = cells[above][column : column + 1]
    if not are_distinct(filled := replace(grid, rows=cells)):
        return grid, []
    names = listed(headings[column] for column in sparse)
    return filled, [f"An empty cell under {names} is read as the one above it."]


def labels_of(grid: Grid, row: int, columns: Sequence[int]) -> tuple[str, ...]:
    return tuple(text_of(grid.cell(row, column)) for column in columns)


def _is_numeric(grid: Grid, column: int, rows: Sequence[int]) -> bool:
    for some in (sampled(rows), rows):
        if cells := [cell for row in some if not is_blank(cell := grid.cell(row, column))]:
            if all(map(has_period_form, cells)):
                return False
            return 2 * sum(map(is_numeric, cells)) >= len(cells)
    return False


def _is_code(heading: ColumnHeading) -> bool:
    is_counted = mentions("cases", heading) and not plain(str(heading)).endswith(("id", "code"))
    return (mentions("code", heading) and not is_counted) or means("age", heading)


def _is_calendar(heading: ColumnHeading) -> bool:
    return any(means(part, heading) for part in _CALENDAR)
