"""Matrices as programs save them, with labels above the columns and none beside the rows."""

from __future__ import annotations

from dataclasses import replace

from seawall.data.cells.grid import Cell, Grid, text_of
from seawall.data.cells.numbers import is_numeric


def with_row_labels(grid: Grid) -> Grid:
    """If a square of numbers has no labels at its left, or only 1, 2, 3, it gets its headings."""
    filled = [row for row in range(len(grid.rows)) if grid.filled(row)]
    if len(filled) < 3:
        return grid
    top, *rows = filled
    labels = [grid.cell(top, column) for column in grid.filled(top)]
    cells = [[grid.cell(row, column) for column in grid.filled(row)] for row in rows]
    if all(is_numeric(cell) for row in (labels, *cells) for cell in row):
        is_square = {len(row) for row in (labels, *cells)} == {len(filled)}
        if is_square and {row[0] for row in cells} != set(labels[1:]):
            raise grid.place(top).error(
                "The matrix has no labels.", "Put a line such as '0-19,20-64,65+' above it."
            )
        return grid
    if len(labels) != len(rows):
        return grid
    if _is_counting(cells) and all(len(row) == len(rows) + 1 for row in cells):
        cells = [row[1:] for row in cells]
    if not all(len(row) == len(rows) and all(map(is_numeric, row)) for row in cells):
        return grid
    return replace(
        grid,
        rows=[["", *labels], *([label, *row] for label, row in zip(labels, cells, strict=True))],
        lines=[grid.lines[row] for row in filled],
        merges=(),
        notes=(*grid.notes, "The rows have no labels, and are taken in the order of the columns."),
    )


def _is_counting(rows: list[list[Cell]]) -> bool:
    starts = [text_of(row[0]) for row in rows]
    return any(starts == [str(first + i) for i in range(len(rows))] for first in (0, 1))
