"""The year of each week, month or day that is written without one."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import accumulate, pairwise

from seawall.data.cells.grid import text_of
from seawall.data.cells.periods import part_of
from seawall.data.cells.words import mentions
from seawall.data.layouts.frame import Column, Frame, labels_of
from seawall.data.layouts.roles import label_columns
from seawall.data.source import Source
from seawall.data.wording import Guess, as_key

_YEAR = re.compile(r"(?<![\d.,])(?:19|20)\d\d(?!\d)")
_MORE_THAN_A_YEAR = re.compile(
    r"\d\d? (?:de )?[^\W\d]{3,10},? (?:de )?\d{4}|\d\d?, \d{4}|\d[-–/.]\d{4}|\d{4} ?[-–/.] ?\d"
    r"|\d{4}[年년] ?\d\d?[月월] ?\d"
)
"""The date of a report, which may be in the year after its data; or a season."""


def years_of(
    numbers: Sequence[int | None],
    column: Column,
    years: Column | None,
    frame: Frame,
    source: Source,
) -> tuple[list[int | None], list[str]]:
    """From their column, or else from the key, or from a title. `numbers` rise through a year."""
    if years is not None:
        written = accumulate(map(text_of, years.cells), _or_above)
        found = [part_of("year", cell) for cell in written]
        is_block = all(
            cell != "" or (before or 0) <= (number or 99)
            for cell, (before, number) in zip(years.cells[1:], pairwise(numbers), strict=True)
        )
        return found if is_block else [part_of("year", cell) for cell in years.cells], []
    turns = _turns(numbers, column, frame)
    if source.year is not None:
        return [source.year + turn for turn in turns], [f"The first row is in {source.year}."]
    headed = [name.text for names in source.columns for name in names if _YEAR.search(name.text)]
    titles = [
        text for text in headed or (*frame.titles, str(column)) if not mentions("filing", text)
    ]
    sure = {int(x) for text in titles for x in _YEAR.findall(_MORE_THAN_A_YEAR.sub("", text))}
    if len(sure) == 1 and not any(turns) and not _seasons(frame):
        year = sure.pop()
        return [year] * len(turns), [Guess(f"The year is {year}, as above the table", "year")]
    seen = [int(x[0]) - max(turns) for text in titles if (x := _YEAR.search(text))]
    example = [*(part_of("season", x.sample[0]) for x in _seasons(frame)), *seen, 2021][0]
    raise frame.place(0, column).error(
        f"The dates under '{column}', such as '{text_of(column.sample[0])}', have no year.",
        f"Give that of the first row, like {as_key('year', example)}. Later rows roll over.",
    )


def _turns(numbers: Sequence[int | None], column: Column, frame: Frame) -> list[int]:
    """The new years since the first row. Each place or group may run through the same ones."""
    labels = [
        each
        for each in label_columns(frame.columns)
        if each is not column and each not in _seasons(frame) and "" not in each.cells
        if 2 * len(set(each.cells)) <= len(numbers) and not part_of("month", each.cells[0])
    ]
    known = [number for number in numbers if number]
    way = -1 if sum((b > a) - (b < a) for a, b in pairwise(known)) < 0 and known[2:] else 1
    turns, first, drop = list[int](), dict[int, int](), max(known, default=0) / 4
    last: dict[object, tuple[int, int]] = {}
    for row, number in enumerate(numbers):
        group, turn = labels_of(row, labels), 0
        if number:
            before = (number, first[number]) if number in first else last.get(None, (number, 0))
            before = last.get(group, before)
            turn = before[1] + way * (way * (before[0] - number) > drop)
            last[group] = last[None] = number, turn
            first.setdefault(number, turn)
        turns.append(turn)
    return turns


def _or_above(above: str, text: str) -> str:
    return text or above


def _seasons(frame: Frame) -> list[Column]:
    return [x for x in frame.columns if x.mostly(lambda cell: part_of("season", cell))]
