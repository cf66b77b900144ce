"""The rows that `where` keeps and `unless` leaves out."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence

from seawall.config import Problems, suggest
from seawall.data.cells.grid import Cell, text_of
from seawall.data.cells.words import plain
from seawall.data.layouts.frame import Column, Frame
from seawall.data.source import RowCondition, Source


def matching(condition: RowCondition, texts: Iterable[str], file: str) -> set[str]:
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
    frame: Frame, rows: Sequence[int], source: Source, spelt: Mapping[Column, Sequence[Cell]] = {}
) -> tuple[list[int], list[Column], list[str]]:
    """The rows that are kept, the columns that no condition names, and a note.

    A condition on a time is met by the cell as it is written, or as it is `spelt` in full.
    """
    kept, others, name = list(rows), list(frame.columns), frame.grid.name
    for conditions, is_wanted in ((source.where, True), (source.unless, False)):
        for condition in conditions:
            column = frame.named(condition.column)
            cells, full = column.cells, spelt.get(column, column.cells)
            distinct = dict.fromkeys([*cells, *full])
            matched = matching(condition, map(text_of, distinct), name)
            met = {cell for cell in distinct if text_of(cell) in matched}
            kept = [row for row in kept if (cells[row] in met or full[row] in met) == is_wanted]
            others = [each for each in others if each is not column]
    if rows and not kept:
        raise source.place.error(
            f"No row of {name} meets all the conditions.", "Check 'where' and 'unless'."
        )
    note = f"The conditions keep {len(kept):,} of {len(rows):,} rows."
    return kept, others, [note] * (len(kept) < len(rows))
