"""Matrices as programs save them, with no labels beside the rows, or none at all."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from seawall.data.cells.grid import Cell, Grid, text_of
from seawall.data.cells.numbers import is_numeric
from seawall.data.source import Name


def with_labels(grid: Grid, labels: Sequence[Name]) -> Grid:
    """A square of bare numbers, with `labels` above it and beside it."""
    rows = [row for row in range(len(grid.rows)) if grid.filled(row)]
    cells = [[grid.cell(row, column) for column in grid.filled(row)] for row in rows]
    for row, own in zip(rows, cells, strict=True):
        if words := [text_of(cell) for cell in own if not is_numeric(cell)]:
            raise grid.place(row).error(
                f"'{words[0]}' is not a number, but 'labels' is for a file of numbers alone.",
                "If the file has its own labels, remove 'labels'.",
            )
    if {len(rows), *map(len, cells)} != {len(labels)}:
        widths = " or ".join(map(str, sorted({*map(len, cells)})))
        raise labels[0].place.error(
            f"There are {len(labels)} labels, but {grid.name} has {len(rows)} rows of {widths}.",
            "Give a label for each row, and a file with as many columns.",
        )
    texts = [label.text for label in labels]
    return replace(
        grid,
        rows=[["", *texts], *([text, *row] for text, row in zip(texts, cells, strict=True))],
        lines=[grid.lines[row] for row in (rows[0], *rows)],
        merges=(),
    )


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
        is_labelled = {row[0] for row in cells} == set(labels[1:])
        if is_square and not (is_labelled and all(text_of(x).isdecimal() for x in labels[1:])):
            raise grid.place(top).error(
                "The matrix has no labels.",
                "Put a line such as '0-19,20-64,65+' above it, or give 'labels'.",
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
