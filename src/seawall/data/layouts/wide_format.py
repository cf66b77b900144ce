"""A table with its dates across the columns, turned so that they run down the first."""

from __future__ import annotations

from collections.abc import Sequence

from seawall.data.cells.grid import ROWS_SEARCHED, Cell, Grid, sampled, text_of
from seawall.data.cells.numbers import is_blank, is_numeric
from seawall.data.cells.periods import has_period_form, month_of, numbered
from seawall.data.layouts.calendars import is_steady
from seawall.data.layouts.conditions import chosen_rows
from seawall.data.layouts.headings import ColumnHeading, read_headings
from seawall.data.layouts.roles import label_columns
from seawall.data.layouts.rows import check_lengths, is_filler, skipped_lines
from seawall.data.source import Source


def row_of_dates(grid: Grid) -> tuple[int, range] | None:
    """A row near the top with several dates that stand over numbers, and the columns they span."""
    for top in range(min(len(grid.rows) - 1, ROWS_SEARCHED)):
        cells = grid.rows[top]
        columns = [i for i, cell in enumerate(cells) if _is_dated(cell)]
        numeric = [i for i, cell in enumerate(cells) if is_numeric(cell)]
        if not columns and numeric and numeric[0] > 0 and is_steady([cells[i] for i in numeric]):
            is_first = not any(is_numeric(cell) for row in grid.rows[:top] for cell in row)
            columns = numeric if is_first else []
        if len(columns) < 2 or len(columns) < len(numeric):
            continue
        rows = sampled(range(top + 1, len(grid.rows)))
        below = [
            c for i in sampled(columns) for row in rows if not is_blank(c := grid.cell(row, i))
        ]
        if 2 * sum(is_numeric(cell) and not has_period_form(cell) for cell in below) > len(below):
            return top, range(columns[0], columns[-1] + 1)
    return None


def turned(
    grid: Grid, top: int, dates: range, source: Source
) -> tuple[Grid, dict[int, ColumnHeading]]:
    """Each row that meets the conditions becomes a column, headed by its labels."""
    named = read_headings(grid, range(top, top + 1))
    headings = {
        i: named.get(i, ColumnHeading(("",))) for i in range(len(grid.rows[top])) if i not in dates
    }
    rows = [
        row
        for row in range(top + 1, len(grid.rows))
        if any(grid.cell(row, i) != "" for i in dates)
        and not is_filler(grid, row)
        and grid.rows[row] != grid.rows[top]
    ]
    rows = [row for row in rows if not all(has_period_form(grid.cell(row, i)) for i in dates)]
    notes = [*grid.notes, f"The dates run across line {grid.lines[top]}, so each row is a series."]
    notes += check_lengths(grid, rows, len(grid.rows[top]))
    notes += skipped_lines(grid, {top, *rows})
    labels = label_columns(grid, headings, rows) or [i for i in headings if i < dates.start]
    labels = [i for i in labels if len({grid.cell(row, i) for row in rows}) > 1] or labels
    rows, _, chosen = chosen_rows(grid, headings, rows, source)
    names = {n: _heading(grid, row, labels) for n, row in enumerate(rows, 1)}
    cells: list[Sequence[Cell]] = [["date", *map(str, names.values())]]
    cells += ([grid.cell(row, column) for row in (top, *rows)] for column in dates)
    lines = [grid.lines[row] for row in (top, *rows)]
    notes += chosen
    return Grid(
        grid.name, cells, lines[:1] * len(cells), grid.separator, (), (*notes,), lines
    ), names


def _heading(grid: Grid, row: int, labels: Sequence[int]) -> ColumnHeading:
    parts = dict.fromkeys(filter(None, (text_of(grid.cell(row, i)) for i in labels)))
    return ColumnHeading(tuple(parts) or (f"line {grid.lines[row]}",))


def _is_dated(cell: Cell) -> bool:
    return has_period_form(cell) or bool(
        month_of(cell) or (numbered(cell) and not is_numeric(cell))
    )
