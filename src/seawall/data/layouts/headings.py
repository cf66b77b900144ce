"""The names of a table's columns, and the columns that a name or a pattern stands for."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from seawall.config import Place, listed, suggest
from seawall.data.cells.grid import ROWS_SEARCHED, Grid, text_of
from seawall.data.cells.words import likeness, plain
from seawall.data.source import Name, Source

JOINER = " / "
MAX_HEADING_ROWS = 4


@dataclass(frozen=True)
class ColumnHeading:
    """What stands above a column, from the top row down."""

    parts: tuple[str, ...]

    def __str__(self) -> str:
        return JOINER.join(self.parts)


def heading_row(grid: Grid, source: Source, names: Iterable[Name | None]) -> int:
    """The first row with every heading that is asked for, or else the first that is no title."""
    conditions = (*source.where, *source.unless)
    wanted = [*filter(None, names), *(condition.column for condition in conditions)]
    widths = {row: len(grid.filled(row)) for row in range(min(len(grid.rows), ROWS_SEARCHED))}
    rows = [row for row, width in widths.items() if width > 1]
    if not rows:
        raise Place(grid.name).error(
            "No table of two columns or more is near the top.",
            "Start with a line of headings, separated by commas, semicolons or tabs.",
        )
    for row in rows if wanted else ():
        texts = list(map(text_of, grid.rows[row]))
        if all(any(map(name.matches, texts)) for name in wanted):
            return row
    widest = max(widths.values())
    return next(row for row in rows if widths[row] >= widest - 1)  # a corner may be empty


def read_headings(grid: Grid, rows: range) -> dict[int, ColumnHeading]:
    """The heading of each column that has one."""
    width = max(len(grid.rows[row]) for row in rows)
    texts = {row: [text_of(grid.cell(row, column)) for column in range(width)] for row in rows}
    merges = [merge for merge in grid.merges if merge.rows[0] in rows]
    for merge in merges:
        text = text_of(grid.cell(merge.rows[0], merge.columns[0]))
        for column in range(merge.columns.start, min(merge.columns.stop, width)):
            texts[merge.rows[0]][column] = text
    lowest = texts[rows[-1]]
    named = [text for text in lowest if text]
    if not merges and len(set(named)) < len(named):
        # Saving as CSV leaves a merged heading in its first cell. Repeats below give that away.
        for row in rows[:-1]:
            for column in range(1, width):
                if lowest[column] and lowest[column - 1] and not texts[row][column]:
                    texts[row][column] = texts[row][column - 1]
    stacks = (
        tuple(dict.fromkeys(filter(None, stack))) for stack in zip(*texts.values(), strict=True)
    )
    return {column: ColumnHeading(parts) for column, parts in enumerate(stacks) if parts}


def select(name: Name, headings: Mapping[int, ColumnHeading], file: str) -> list[int]:
    """The column with this heading, or else all those that it matches as a pattern.

    Capitals, accents and punctuation matter only where they tell headings apart, and in patterns.
    """
    exact = [column for column, heading in headings.items() if str(heading) == name.text]
    exact = exact or [column for column in headings if name.text == f"#{column + 1}"]
    if len(exact) > 1:
        raise name.place.error(
            f"{len(exact)} columns of {file} have the heading '{name.text}'.",
            f"Name one by its number, like '#{exact[0] + 1}', or add them up with '{name.text}*'.",
        )
    exact = exact or [column for column, heading in headings.items() if name.text in heading.parts]
    if len(exact) > 1:
        raise name.place.error(
            f"'{name.text}' stands above several columns of {file}.",
            f"Use one of {listed(headings[column] for column in exact)}, or a pattern with *.",
        )
    if exact:
        return exact
    matched = [
        column
        for column, heading in headings.items()
        if any(name.matches(text) for text in (str(heading), heading.parts[-1]))
    ]
    same_letters = [i for i, heading in headings.items() if plain(str(heading)) == plain(name.text)]
    if not matched and len(same_letters) == 1 and not {"*", "?"} & set(name.text):
        return same_letters
    if not matched:
        kind = "that matches " if {"*", "?"} & set(name.text) else ""
        raise name.place.error(
            f"{file} has no column {kind}'{name.text}'.",
            suggest(name.text, map(str, headings.values())),
        )
    return matched


def usual_columns(meaning: str, headings: Mapping[int, ColumnHeading]) -> list[int]:
    """Those whose headings are the likeliest names for it."""
    scores = {column: likeness(meaning, heading) for column, heading in headings.items()}
    return [column for column, score in scores.items() if 0 < score == max(scores.values())]


def select_one(name: Name, headings: Mapping[int, ColumnHeading], file: str) -> int:
    column, *others = select(name, headings, file)
    if others:
        raise name.place.error(f"'{name.text}' matches several columns.", "Name one of them.")
    return column
