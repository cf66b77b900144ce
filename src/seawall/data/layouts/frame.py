"""A table as columns under their headings, and the columns that a name or a pattern stands for."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from seawall.config import Place, Problem, listed, suggest
from seawall.data.cells import words
from seawall.data.cells.grid import Cell, Grid, sampled, text_of
from seawall.data.cells.numbers import is_blank
from seawall.data.limits import raise_first
from seawall.data.source import Name
from seawall.data.wording import as_key, counted, shortened, some

JOINER = " / "


@dataclass(frozen=True, eq=False)
class Column:
    number: int
    """From 0."""
    parts: tuple[str, ...]
    """Its heading, from the top row down."""
    cells: Sequence[Cell] = ()
    rows: Sequence[int] = ()
    """The row of the grid that each cell is from."""

    def __str__(self) -> str:
        untagged = [part for part in self.parts[1:] if not re.match(r"#[a-z]", part)]
        return JOINER.join([*self.parts[:1], *untagged]) or f"#{self.number + 1}"

    @cached_property
    def sample(self) -> Sequence[Cell]:
        """Enough cells to tell what it holds. None is blank, and few are the labels of totals."""
        found = [x for x in sampled(self.cells) if not (is_blank(x) or words.mentions("total", x))]
        return found or sampled([cell for cell in self.cells if not is_blank(cell)])

    def mostly(self, *tests: Callable[[Cell], object]) -> bool:
        return 2 * sum(any(test(cell) for test in tests) for cell in self.sample) > len(self.sample)

    def likeness(self, meaning: str) -> int:
        return max(
            words.likeness(meaning, text) for text in (str(self), str(self).split(JOINER)[-1])
        )

    def means(self, *meanings: str) -> bool:
        return any(map(self.likeness, meanings))

    def mentions(self, *meanings: str) -> bool:
        return any(words.mentions(meaning, self) for meaning in meanings)


@dataclass(frozen=True, eq=False)
class Frame:
    """Its rows are counted from 0. Some may yet turn out to be totals or notes."""

    grid: Grid
    columns: Sequence[Column]
    rows: Sequence[int]
    """Those of the grid."""
    top: Sequence[int]
    """The grid's rows of headings. None, if the table has been turned."""
    titles: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()

    def place(self, row: int, column: Column | None = None) -> Place:
        return self.grid.place((column or self).rows[row])

    def named(self, name: Name) -> Column:
        return select_one(name, self.columns, self.grid.name)

    def account(self, rows: Iterable[int]) -> list[str]:
        """The notes, once these rows are known to be the data. Raises if any is too long."""
        if not self.top:
            return list(self.notes)
        grid, data = self.grid, [self.rows[row] for row in rows]
        width = max(len(grid.rows[row]) for row in self.top)
        lengths = {row: len(grid.rows[row]) for row in data}
        usual = max(width, min(lengths.values(), default=0))  # every row may end with a separator
        # A separator inside a cell, as in 1,234 without quotes, moves every cell after it.
        raise_first(
            [
                Problem(
                    grid.place(row),
                    f"This row has {length} cells, but the headings have {width}.",
                    f"Put quotes round any cell that holds '{grid.separator}', or add the heading.",
                )
                for row, length in lengths.items()
                if length > width and (length > usual or grid.filled(row)[-1] >= width)
            ]
        )
        notes = [*self.notes, *skipped_lines(grid, {*self.top, *data})]
        if short := [grid.lines[row] for row, length in lengths.items() if length < width]:
            notes.append(f"Cells missing from the end of a row are blank, on line {some(short)}.")
        return notes


def skipped_lines(grid: Grid, used: set[int]) -> list[str]:
    skipped = [
        f"{grid.lines[row]} ('{shortened(text_of(grid.cell(row, filled[0])))}')"
        for row in range(len(grid.rows))
        if row not in used and (filled := grid.filled(row))
    ]
    text = f"Skipped {counted(len(skipped), 'line')} of titles, totals or notes: {some(skipped)}."
    return [text] if skipped else []


def labels_of(row: int, columns: Iterable[Column]) -> tuple[str, ...]:
    return tuple(text_of(column.cells[row]) for column in columns)


def as_condition(key: str, row: int, columns: Iterable[Column]) -> str:
    """The `where` or `unless` that is met by the rows with this one's labels."""
    return as_key(key, {str(column): text_of(column.cells[row]) or None for column in columns})


def likeliest(meaning: str, columns: Iterable[Column]) -> list[Column]:
    """Those whose headings are the likeliest names for it."""
    scores = {column: column.likeness(meaning) for column in columns}
    return [column for column, score in scores.items() if 0 < score == max(scores.values())]


def select(name: Name, columns: Sequence[Column], file: str) -> list[Column]:
    """The column with this heading, or else all those that it matches as a pattern.

    Capitals, accents and punctuation matter only where they tell headings apart, and in patterns.
    """
    exact = [column for column in columns if name.text in (str(column), JOINER.join(column.parts))]
    exact = exact or [column for column in columns if name.text == f"#{column.number + 1}"]
    if len(exact) > 1:
        raise name.place.error(
            f"{len(exact)} columns of {file} have the heading '{name.text}'.",
            f"Name one by its number, like '#{exact[0].number + 1}', "
            f"or add them up with '{name.text}*'.",
        )
    exact = exact or [column for column in columns if name.text in column.parts]
    if len(exact) > 1:
        raise name.place.error(
            f"'{name.text}' stands above several columns of {file}.",
            f"Use one of {listed(exact)}, or a pattern with *.",
        )
    headed, is_pattern = [each for each in columns if each.parts], bool({"*", "?"} & set(name.text))
    found = exact or [x for x in headed if name.matches(str(x)) or name.matches(x.parts[-1])]
    alike = [] if found else [x for x in headed if words.plain(str(x)) == words.plain(name.text)]
    alike = alike or [x for x in headed if name.text.endswith(f"{JOINER}{x}") and not x.parts[1:]]
    if not found and (is_pattern or len(alike) != 1):
        raise name.place.error(
            f"{file} has no column {'that matches ' * is_pattern}'{name.text}'.",
            suggest(name.text, map(str, headed)),
        )
    return found or alike


def select_one(name: Name, columns: Sequence[Column], file: str) -> Column:
    column, *others = select(name, columns, file)
    if others:
        raise name.place.error(f"'{name.text}' matches several columns.", "Name one of them.")
    return column
