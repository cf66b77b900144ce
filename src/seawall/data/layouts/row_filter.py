"""A file that comes in batches of rows, to a grid: all of it, or if it is long, the rows wanted."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache

from seawall.config import Place
from seawall.data.cells.grid import Cell, Grid, text_of, trimmed
from seawall.data.formats.delimited import Delimited
from seawall.data.formats.parquet import Parquet
from seawall.data.layouts.conditions import is_like
from seawall.data.layouts.headings import heading_row, read_headings, select_one
from seawall.data.limits import MAX_CELLS, check_cells
from seawall.data.source import RowCondition, Source

_PICK_ROWS = "Pick fewer rows with 'where', or save only those that are needed in a new file."


def is_too_long(opened: Delimited | Parquet) -> bool:
    return opened.cell_count > MAX_CELLS


def grid_of(
    opened: Delimited | Parquet, rows: Sequence[Sequence[Cell]], lines: Sequence[int]
) -> Grid:
    cells = [[trimmed(cell) if isinstance(cell, str) else cell for cell in row] for row in rows]
    return Grid(opened.name, cells, lines, opened.separator, notes=opened.notes)


def gather(opened: Delimited | Parquet, source: Source) -> Grid:
    place, is_sifted = Place(opened.name), is_too_long(opened)
    if not source.where:
        check_cells(opened.cell_count, place, _PICK_ROWS)
    rows: list[Sequence[Cell]] = []
    lines: list[int] = []
    tests: list[Callable[[Sequence[Cell]], bool]] = []
    width = 0
    for batch, numbers in opened.batches():
        kept: Sequence[int] = range(len(batch))
        for test in tests:
            kept = [i for i in kept if test(batch[i])]
        rows += (batch[i] for i in kept)
        lines += (numbers[i] for i in kept)
        width = max(width, *map(len, batch))
        check_cells(len(rows) * width, place, _PICK_ROWS)
        if is_sifted and not tests:
            start = grid_of(opened, rows, lines)
            tests = [_test(condition, start, source) for condition in source.where]
    grid = _with_corner(grid_of(opened, rows, lines))
    note = (
        "The file is long, so most rows that 'where' rules out were dropped unread and uncounted."
    )
    return replace(grid, notes=(*grid.notes, note)) if is_sifted else grid


def _with_corner(grid: Grid) -> Grid:
    """R's write.table starts each row with its number or name, and gives those no heading."""
    if len(grid.rows) < 3 or any(len(row) != len(grid.rows[0]) + 1 for row in grid.rows[1:]):
        return grid
    headings, *rows = grid.rows
    if [row[0] for row in rows] not in (headings, [str(n + 1) for n in range(len(rows))]):
        return grid
    if all(row[-1] == "" for row in rows):  # each row merely ends with a separator
        return grid
    return replace(grid, rows=[["", *headings], *rows])


def _test(condition: RowCondition, start: Grid, source: Source) -> Callable[[Sequence[Cell]], bool]:
    """Passes each row that could meet the condition, and the first with every other value.

    Those others let a misspelt value be told what it should be.
    """
    top = heading_row(start, source, ())
    column = select_one(condition.column, read_headings(start, range(top, top + 1)), start.name)
    seen: set[Cell] = set()

    @cache
    def could_meet(cell: Cell) -> bool:
        text = trimmed(text_of(cell))
        return any(value.matches(text) or is_like(value.text, text) for value in condition.values)

    def test(row: Sequence[Cell]) -> bool:
        cell = row[column] if column < len(row) else ""
        if cell in seen:
            return could_meet(cell)
        seen.add(cell)
        return True

    return test
