"""The year of each week, month or day that is written without one."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import partial
from itertools import accumulate, chain, pairwise

from seawall.data.cells.dates import read_month
from seawall.data.cells.grid import text_of
from seawall.data.cells.periods import part_of
from seawall.data.cells.words import mentions, names_a_quantity
from seawall.data.layouts.frame import Column, Frame, labels_of
from seawall.data.layouts.roles import is_time, value_columns
from seawall.data.source import Source
from seawall.data.wording import Guess, as_key

_YEAR = re.compile(r"(?<![\d.,A-Za-z])(?:19|20)\d\d(?!\d)")
_SEASON = re.compile(r"\d{4} ?[-–/] ?\d+(?![-/\d])")
_BRACKETS = re.compile(r"\([^)]*[A-Za-z][^)]*\)")
_ASIDE = re.compile(
    r"\d\d?, \d{4}|\d[-–/.]\d{4}|\d{4} ?[-–/.] ?\d|\d{4}[年년] ?\d\d?[月월]"
    r"|(?i:act|disease|census|covid|pandemic) +\d{4}"
)

Places = Sequence[float | None]
"""How far through its year each row is, from 0 to 1."""


def years_of(
    places: Places, column: Column, years: Column | None, frame: Frame, source: Source
) -> tuple[list[int | None], list[str]]:
    """From their column or subheadings; or else from the key, their winters, or a title."""
    values = value_columns(frame.columns)
    others = [x for x in frame.columns if x is not column and x not in values]
    labels = [x for x in others if not is_time(x) and (not values or x.number < values[0].number)]
    is_named = any(each.column.matches(str(column)) for each in source.unless)
    if years is not None and (found := _as_written(places, years, labels, is_named)):
        return found, []
    above = [_only_year(text_of(x)) for each in others if each.number < 0 for x in each.cells]
    if above and all(above):
        return above, []
    blocks = years or next((x for x in others if x.mostly(partial(part_of, "season"))), None)
    firsts = [part_of("year" if years else "season", x) for x in blocks.cells] if blocks else []
    turns = _turns(places, labels, blocks)
    span = max(turns) - min(turns)
    if blocks and (source.year or (not years and span == 1 and len(places) > 2)):
        found = [first and first + turn for first, turn in zip(firsts, turns, strict=True)]
        lead = source.year - next(filter(None, found), 0) if source.year else 0
        return [year and year + lead for year in found], [f"The years run on within '{blocks}'."]
    if source.year is not None:
        return [source.year + turn for turn in turns], [f"The first row is in {source.year}."]
    titles, sure, winters = _in_titles([*frame.titles, str(column)], values, source)
    told = winters if span else sure
    if len(told) == 1 and span <= 1 and not blocks:
        note = Guess(f"The first year is {min(told)}, as above the table", "year")
        return [min(told) + turn - min(turns) for turn in turns], [note]
    is_spring = bool(blocks or winters) and not span and max(filter(None, places), default=1) < 0.4
    seen = (int(x[0]) - max(turns) for text in titles if (x := _YEAR.search(text)))
    example = next(filter(None, [*firsts[:1], *winters, *sure, *seen]), 2021) + is_spring
    text = text_of(column.sample[0])
    cause = f"pass a new year within one of '{years}'" if years else "have no year"
    cure = f"Give the calendar year of the first row, like {as_key('year', example)}."
    if column in frame.columns[:1] and frame.top and read_month(text):
        cure += f" If '{text}' is of no one year, add 'kind: table' and 'by: month'."
    cause = f"The dates under '{column}', such as '{text}', {cause}."
    raise frame.place(0, column).error(cause, cure)


def _as_written(
    places: Places, years: Column, labels: Sequence[Column], is_named: bool
) -> list[int | None]:
    """None, if the rows pass a new year within one, as in a financial year.

    Beside the calendar's year, one week at either end can be that of its neighbour. It stays as it
    is written if `unless` names weeks.
    """
    found, seen = [part_of("year", cell) for cell in years.cells], set()
    for row, (before, place) in enumerate(pairwise(places), 1):
        if years.cells[row] == "" and before and place and before <= place:
            found[row] = found[row - 1]  # as merged cells leave it
        elif (year := found[row]) and place and before and place < 0.1 and before > 0.95:
            a, b, own, c = (
                labels_of(each, [years, *labels]) if 0 <= each < len(places) else None
                for each in range(row - 2, row + 2)
            )
            if place == 1 / 53 and a != b == own == c and places[row + 1] == 2 / 53:
                found[row - 1] = year - (not is_named)
            elif a == b == own and 0.9 < (places[row - 2] or 0) < before:
                if place == 1 / 53 and c not in (own, None):
                    found[row] = year + (not is_named)
                elif (year, place) not in seen:
                    return []
        seen.add((found[row - 1], before))
    return found


def _in_titles(
    texts: Sequence[str], values: Sequence[Column], source: Source
) -> tuple[list[str], set[int], set[int]]:
    """The texts that speak of the data, the years that they name, and the winters.

    A year in the heading of counts is theirs, as in "Cases 2023", but not in that of a virus.
    """
    asked = [name.text for name in source.column_names]
    own = [x for x in asked or map(str, values) if names_a_quantity(x) or x[:4].isdigit()]
    own = [x for x in own if _only_year(x) or _SEASON.search(x)]
    titles = [_BRACKETS.sub("", text) for text in texts]
    titles = [x for x in titles if not (mentions("filing", x) or mentions("credit", x) or "©" in x)]
    titles = own if asked and own else titles
    sure = set(filter(None, map(_only_year, titles)))
    sure.update(filter(None, map(_only_year, own if sure else ())))
    winters = (part_of("season", x) for text in titles for x in _SEASON.findall(text))
    return titles, sure, set(filter(None, winters))


def _only_year(text: str) -> int | None:
    """Not that of a date or a month, which may be when a report on the year before came out."""
    text = re.sub(r"(\w+),?(?: de)? \d{4}", lambda x: "" if read_month(x[1]) else x[0], text)
    found = set(_YEAR.findall(_ASIDE.sub("", text)))
    return int(found.pop()) if len(found) == 1 else None


def _turns(places: Places, labels: Sequence[Column], blocks: Column | None) -> list[int]:
    """The new years since the first row, or since the start of its block, such as a winter.

    Each place runs through its own. One that passes none goes by the nearest days of the others.
    """
    labels = [x for x in labels if "" not in x.cells and len({*x.cells}) < len(places)]
    groups: dict[object, dict[int, float]] = {}
    for row, place in enumerate(places):
        if place:
            groups.setdefault(labels_of(row, [*labels, *filter(None, [blocks])]), {})[row] = place
    steps = [[b - a for a, b in pairwise(group.values())] for group in groups.values()]
    way = -1 if sum((0 < x < 0.5) - (0 < -x < 0.5) for x in chain(*steps)) < 0 else 1
    is_sorted = not any(-0.5 <= way * step < 0 for step in chain(*steps))
    own = [[0, *accumulate(way * (is_sorted and way * x < 0) for x in each)] for each in steps]
    turns, seen = [0] * len(places), dict[float, int]()
    pairs = zip(groups.values(), own, strict=True)
    for group, counted in sorted(pairs, key=lambda pair: bool(blocks) and not pair[1][-1]):
        start = next(iter(group.values()))
        first = seen[min(seen, key=lambda place: abs(place - start))] if seen else 0
        for (row, place), turn in zip(group.items(), counted, strict=True):
            turns[row] = turn + (-min(counted[-1], 0) if blocks and counted[-1] else first)
            seen.setdefault(place, turns[row])
    return turns
