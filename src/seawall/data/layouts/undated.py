"""A table that has no dates to go by, read as it stands."""

from __future__ import annotations

from dataclasses import dataclass

from seawall.data.ages import read_bands
from seawall.data.cells.grid import Grid, text_of
from seawall.data.cells.numbers import is_numeric
from seawall.data.cells.words import is_total
from seawall.data.layouts.conditions import chosen_rows
from seawall.data.layouts.frame import Column, Frame, labels_of
from seawall.data.layouts.numeric_cells import NumericCells
from seawall.data.layouts.roles import label_columns
from seawall.data.layouts.table_detection import find_frame
from seawall.data.limits import raise_first
from seawall.data.readings import Item
from seawall.data.source import Source


@dataclass(frozen=True)
class Block:
    """An undated table, with the rows that meet the conditions and the columns that none names."""

    frame: Frame
    rows: list[int]
    unused: list[Column]
    notes: list[str]

    def varies(self, column: Column) -> bool:
        return len({column.cells[row] for row in self.rows}) > 1

    def check_headed(self, values: Column, source: Source) -> None:
        """A number heads no values, unless it is a year beside a heading for ages."""
        is_named = source.columns or any(column.means("age") for column in self.frame.columns)
        if is_numeric(str(values)) and not is_named:
            raise self.frame.grid.place(self.frame.top[-1]).error(
                "The first row has a number where a heading should be.",
                "Put a line such as 'age,population' above it; if it is a heading, set 'column'.",
            )


def find_block(grid: Grid, source: Source) -> Block:
    frame = find_frame(grid, source)
    rows = range(len(frame.rows))
    notes = frame.account(rows)
    kept, unused, chosen = chosen_rows(frame, rows, source)
    return Block(frame, kept, unused, [*notes, *chosen])


def read_every_cell(grid: Grid, source: Source) -> tuple[list[Item], list[str]]:
    """Each number, under its row's labels and its heading, of a table that may be of any shape."""
    block = find_block(grid, source)
    frame, rows = block.frame, block.rows
    words = list(filter(block.varies, label_columns(block.unused)))
    if not words and len(rows) > 1 and len(block.unused) > 1:
        words = block.unused[:1]  # such as years of age, under a heading in another language
    texts = {row: text_of(words[0].cells[row]) for row in rows} if len(words) == 1 else {}
    totals = [row for row, text in texts.items() if is_total(text)]
    if totals and all(read_bands([text for text in texts.values() if not is_total(text)])):
        rows = [row for row in rows if row not in totals]
        block.notes.append(f"The total on line {frame.place(totals[0]).line} is left out.")
    numeric = NumericCells(frame, frame.columns, source)
    names, groups = numeric.choose_all([x for x in block.unused if x not in words])
    if len(names) == 1:
        block.check_headed(groups[0][0], source)
    items = []
    for row, values in numeric.read(rows, groups).items():
        labels, place = tuple(filter(None, labels_of(row, words))), frame.place(row)
        for name, value in zip(names, values, strict=True):
            items.append(Item((*labels, name) if names[1:] or not labels else labels, value, place))
    raise_first(numeric.problems)
    return items, [*block.notes, *numeric.notes]
