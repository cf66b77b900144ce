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
from seawall.data.layouts.frame import Frame
from seawall.data.layouts.roles import is_time
from seawall.data.layouts.table_detection import find_frame
from seawall.data.limits import MAX_CELLS, check_cells
from seawall.data.source import Source

_MOST_DATES = 10_000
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
    test: Callable[[Sequence[Cell]], bool] | None = None
    width = 0
    for batch, numbers in opened.batches():
        kept = [i for i, row in enumerate(batch) if test is None or test(row)]
        rows += (batch[i] for i in kept)
        lines += (numbers[i] for i in kept)
        width = max(width, *map(len, batch))
        check_cells(len(rows) * width, place, _PICK_ROWS)
        if is_sifted and test is None:
            test = _test(find_frame(grid_of(opened, rows, lines), source), source)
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


def _test(start: Frame, source: Source) -> Callable[[Sequence[Cell]], bool]:
    """Passes each row that could meet the conditions, and the first with each other cell.

    Those others let a misspelt value be told what it should be, and the dates be settled as they
    would be on the whole file.
    """
    columns = [start.named(condition.column).number for condition in source.where]
    times = [column.number for column in start.columns if is_time(column)]
    seen: set[object] = set()

    @cache
    def could_meet(index: int, cell: Cell) -> bool:
        text, values = trimmed(text_of(cell)), source.where[index].values
        return any(value.matches(text) or is_like(value.text, text) for value in values)

    def test(row: Sequence[Cell]) -> bool:
        if len(row) <= max(*columns, *times, 0):
            return True
        cells = [(i, row[column]) for i, column in enumerate(columns)]
        size = len(seen)
        seen.update(cells, [tuple(row[column] for column in times)] * (size < _MOST_DATES))
        return len(seen) > size or all(could_meet(*each) for each in cells)

    return test
