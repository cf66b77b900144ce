"""The rows that `where` keeps and `unless` leaves out."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

from seawall.config import Problems, suggest
from seawall.data.cells.grid import Grid, text_of
from seawall.data.cells.words import plain
from seawall.data.layouts.headings import ColumnHeading, select_one
from seawall.data.source import RowCondition, Source


def matching(condition: RowCondition, texts: Sequence[str], file: str) -> set[str]:
    """The texts that meet a condition. A value that matches none is taken for a misspelling."""
    distinct = dict.fromkeys(texts)
    problems = Problems()
    matched: set[str] = set()
    for value in condition.values:
        folded = value.text.casefold()
        found = {text for text in distinct if value.matches(text) or text.casefold() == folded}
        if not found and len(alike := {t for t in distinct if is_like(value.text, t)}) == 1:
            found = alike
        if not found:
            cause = f"No row of {file} has '{value.text}' under '{condition.column.text}'."
            problems.add(value.place, cause, suggest(value.text, distinct))
        matched |= found
    problems.raise_any()
    return matched


def is_like(value: str, text: str) -> bool:
    """Apart from accents, punctuation, leading zeros, and a code in brackets."""
    wanted = plain(value).lstrip("0")
    spellings = (text, re.sub(r"\s*\([^()]*\)$", "", text))
    return bool(wanted) and any(plain(one).lstrip("0") == wanted for one in spellings)


def chosen_rows(
    grid: Grid, headings: Mapping[int, ColumnHeading], rows: Sequence[int], source: Source
) -> tuple[list[int], dict[int, ColumnHeading], list[str]]:
    """The rows that are kept, the headings that no condition names, and a note."""
    kept, others = list(rows), dict(headings)
    for conditions, is_wanted in ((source.where, True), (source.unless, False)):
        for condition in conditions:
            column = select_one(condition.column, headings, grid.name)
            texts = {row: text_of(grid.cell(row, column)) for row in rows}
            matched = matching(condition, list(texts.values()), grid.name)
            kept = [row for row in kept if (texts[row] in matched) == is_wanted]
            others.pop(column, None)
    if len(kept) == len(rows):
        return kept, others, []
    if not kept:
        raise source.place.error(
            f"No row of {grid.name} meets all the conditions.", "Check 'where' and 'unless'."
        )
    return kept, others, [f"The conditions keep {len(kept):,} of {len(rows):,} rows."]
