"""Finds a table that has no dates to go by, and reads it as it stands."""

from __future__ import annotations

from dataclasses import dataclass

from seawall.config import InputError
from seawall.data.ages import read_bands
from seawall.data.cells.grid import Grid, text_of
from seawall.data.cells.numbers import is_blank, is_numeric
from seawall.data.cells.words import is_total, means
from seawall.data.layouts.conditions import chosen_rows
from seawall.data.layouts.headings import (
    MAX_HEADING_ROWS,
    ColumnHeading,
    heading_row,
    read_headings,
)
from seawall.data.layouts.numeric_cells import NumericCells
from seawall.data.layouts.roles import filled_down, label_columns, labels_of
from seawall.data.layouts.rows import check_lengths, is_filler, skipped_lines
from seawall.data.limits import raise_first
from seawall.data.readings import Item
from seawall.data.source import Source


@dataclass(frozen=True)
class Block:
    """An undated table's headings, and those of its rows that meet the conditions."""

    grid: Grid
    top: int
    headings: dict[int, ColumnHeading]
    unused: dict[int, ColumnHeading]
    rows: list[int]
    notes: list[str]


def read_every_cell(grid: Grid, source: Source) -> tuple[list[Item], list[str]]:
    """Each number, under its row's labels and its heading, of a table that may be of any shape."""
    block = find_block(grid, source)
    grid = block.grid
    rows, first = block.rows, min(min(grid.filled(row)) for row in block.rows)
    corner = {} if first in block.headings else {first: ColumnHeading(("",))}
    headings = corner | block.unused
    words = label_columns(grid, headings, rows)
    words = [i for i in words if len({grid.cell(row, i) for row in rows}) > 1]
    if not words and len(rows) > 1 and len(headings) > 1:
        words = [min(headings)]  # such as years of age, under a heading in another language
    texts = {row: text_of(grid.cell(row, words[0])) for row in rows} if len(words) == 1 else {}
    totals = [row for row, text in texts.items() if is_total(text)]
    if totals and all(read_bands([text for text in texts.values() if not is_total(text)])):
        rows = [row for row in rows if row not in totals]
        block.notes.append(f"The total on line {grid.lines[totals[0]]} is left out.")
    others = {column: heading for column, heading in headings.items() if column not in words}
    numeric = NumericCells(grid, block.headings, source)
    names, groups = numeric.choose_all(rows, others)
    if len(names) == 1 and not source.columns and lacks_headings(grid, block.top, groups[0][0]):
        raise no_heading(grid, block.top)
    columns = [column for group in groups for column in group]
    numeric.settle_mark(rows, columns)
    numeric.note_signs(rows, columns)
    items = []
    for row in rows:
        labels, place = tuple(filter(None, labels_of(grid, row, words))), grid.place(row)
        for name, group in zip(names, groups, strict=True):
            value = sum(numeric.number(row, column) for column in group)
            items.append(Item((*labels, name) if names[1:] or not labels else labels, value, place))
    raise_first(numeric.problems)
    return items, [*block.notes, *numeric.notes]


def find_block(grid: Grid, source: Source) -> Block:
    named = [name for names in source.columns for name in names]
    top = heading_row(grid, source, [source.label_column, source.from_column, *named])
    heading_rows = _heading_rows(grid, top)
    headings, top = read_headings(grid, heading_rows), heading_rows[-1]
    rows = [row for row in range(top + 1, len(grid.rows)) if _is_data(grid, row, heading_rows)]
    if not rows:
        raise grid.place(top).error("There are no rows below the headings.", "Add the values.")
    notes = [
        *grid.notes,
        *check_lengths(grid, rows, max(len(grid.rows[row]) for row in heading_rows)),
    ]
    grid, filled = filled_down(grid, headings, rows, None)
    notes += filled
    kept, unused, chosen = chosen_rows(grid, headings, rows, source)
    return Block(
        grid,
        top,
        headings,
        unused,
        kept,
        [*notes, *skipped_lines(grid, {*heading_rows, *rows}), *chosen],
    )


def lacks_headings(grid: Grid, top: int, values: int) -> bool:
    """Whether a number heads the values, other than a year beside a heading for ages."""
    is_named = any(means("age", text_of(cell)) for cell in grid.rows[top])
    return is_numeric(grid.cell(top, values)) and not is_named


def no_heading(grid: Grid, top: int) -> InputError:
    return grid.place(top).error(
        "The first row has a number where a heading should be.",
        "Put a line such as 'age,population' above it; if it is a heading, set 'column'.",
    )


def _heading_rows(grid: Grid, top: int) -> range:
    """Rows of words go on the headings, as long as they have no label that is an age."""

    def is_words(row: int) -> bool:
        cells = [cell for cell in grid.rows[row] if not is_blank(cell)]
        is_age = (
            bool(cells) and grid.cell(row, 0) == cells[0] and any(read_bands([text_of(cells[0])]))
        )
        is_beside = any(not is_blank(cell) for cell in grid.rows[row][1:])
        return is_beside and not is_age and not any(map(is_numeric, cells))

    last = min(top + MAX_HEADING_ROWS, len(grid.rows) - 1)
    return range(top, next((row for row in range(top + 1, last + 1) if not is_words(row)), top + 1))


def _is_data(grid: Grid, row: int, headings: range) -> bool:
    """A lone cell is a note, unless it is an age whose value is blank or stands between values."""
    if is_filler(grid, row):
        return False
    filled = grid.filled(row)
    if len(filled) != 1:
        return all(grid.rows[row] != grid.rows[top] for top in headings)
    is_between = row + 1 < len(grid.rows) and len(grid.filled(row + 1)) > 1
    return is_between or read_bands([text_of(grid.cell(row, filled[0]))]) != [None]
