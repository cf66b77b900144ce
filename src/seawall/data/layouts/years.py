"""The year of each week, month or day that is written without one."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise

from seawall.data.cells.grid import text_of
from seawall.data.cells.periods import part_of
from seawall.data.cells.words import mentions
from seawall.data.layouts.frame import Column, Frame, labels_of
from seawall.data.layouts.roles import label_columns
from seawall.data.source import Source
from seawall.data.wording import Guess, as_key

_YEAR = re.compile(r"(?<![\d.,])(?:19|20)\d\d(?!\d)")
_SEASON = re.compile(r"\d{4} ?[-–/] ?\d+(?![-/\d])")
_MORE_THAN_A_YEAR = re.compile(
    r"\d\d? (?:de )?[^\W\d]{3,10},? (?:de )?\d{4}|\d\d?, \d{4}|\d[-–/.]\d{4}|\d{4} ?[-–/.] ?\d"
    r"|\d{4}[年년] ?\d\d?[月월] ?\d"
)
"""The date of a report, which may be in the year after its data; or a season."""

Places = Sequence[float | None]
"""How far through its year each row is, from 0 to 1."""


def years_of(
    places: Places, column: Column, years: Column | None, frame: Frame, source: Source
) -> tuple[list[int | None], list[str]]:
    """From their column; or else from the key, a column of seasons, or a title."""
    if years is not None:
        found = [part_of("year", cell) for cell in years.cells]
        for row, (before, place) in enumerate(pairwise(places), 1):
            if years.cells[row] == "" and before and place and before <= place:
                found[row] = found[row - 1]  # as merged cells leave it
        return found, []
    seasons = [x for x in frame.columns if x.mostly(lambda cell: part_of("season", cell))]
    turns = _turns(places, [x for x in frame.columns if x not in (column, *seasons)])
    if source.year is not None:
        return [source.year + turn for turn in turns], [f"The first row is in {source.year}."]
    if seasons and len(places) > 2 and (found := _in_seasons(places, seasons[0])):
        return found, [f"The years are those of the winters under '{seasons[0]}'."]
    headed = [name.text for names in source.columns for name in names if _YEAR.search(name.text)]
    titles = [x for x in headed or (*frame.titles, str(column)) if not mentions("filing", x)]
    sure = {int(x) for text in titles for x in _YEAR.findall(_MORE_THAN_A_YEAR.sub("", text))}
    if len(sure) == 1 and not (any(turns) or seasons):
        year = sure.pop()
        return [year] * len(turns), [Guess(f"The year is {year}, as above the table", "year")]
    named = {part_of("season", x) for text in titles for x in _SEASON.findall(text)} - {None}
    if len(named) == max(turns) - min(turns) == 1 and (first := named.pop()):
        note = Guess(f"The years are {first} and the next, as above the table", "year")
        return [first + turn - min(turns) for turn in turns], [note]
    seen = [int(x[0]) - max(turns) for text in titles if (x := _YEAR.search(text))]
    example = [*(part_of("season", x.sample[0]) for x in seasons), *seen, 2021][0]
    raise frame.place(0, column).error(
        f"The dates under '{column}', such as '{text_of(column.sample[0])}', have no year.",
        f"Give that of the first row, like {as_key('year', example)}. Later rows roll over.",
    )


def _turns(places: Places, columns: Sequence[Column]) -> list[int]:
    """The new years since the first row. Each place or group may run through the same ones."""
    labels = [x for x in label_columns(columns) if "" not in x.cells]
    labels = [x for x in labels if 2 * len({*x.cells}) <= len(places)]
    labels = [x for x in labels if not part_of("month", x.cells[0])]
    steps = [b - a for a, b in pairwise(filter(None, places))]
    way = -1 if sum(0 < -step < 0.5 for step in steps) > sum(0 < x < 0.5 for x in steps) else 1
    turns, first, last = list[int](), dict[float, int](), dict[object, tuple[float, int]]()
    for row, place in enumerate(places):
        group, turn = labels_of(row, labels), 0
        if place:
            before = (place, first[place]) if place in first else last.get(None, (place, 0))
            before = last.get(group, before)
            turn = before[1] + way * (way * (before[0] - place) > 0.25)
            last[group] = last[None] = place, turn
            first.setdefault(place, turn)
        turns.append(turn)
    return turns


def _in_seasons(places: Places, seasons: Column) -> list[int | None]:
    """Autumn is in the first year, and spring in the second. Summer goes with the rows it joins."""
    firsts = [part_of("season", cell) for cell in seasons.cells]
    later = [None if not x or 0.4 < x < 0.75 else x < 0.5 for x in places]
    for rows in (range(len(places)), range(len(places))[::-1]):
        for a, b in pairwise(rows):
            is_next = firsts[a] == firsts[b] and abs((places[a] or 9) - (places[b] or 0)) < 0.1
            later[b] = later[a] if later[b] is None and is_next else later[b]
    found = [
        None if x is None else year and year + x for year, x in zip(firsts, later, strict=True)
    ]
    return found if found.count(None) == places.count(None) else []
