"""A table with its dates, weeks, months or years across, turned so that they run down."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from itertools import pairwise, product
from typing import TypeVar

from seawall.data.cells.dates import with_year
from seawall.data.cells.grid import Cell, sampled, text_of
from seawall.data.cells.numbers import is_numeric
from seawall.data.cells.periods import (
    has_period_form,
    is_steady,
    month_of,
    numbered,
    part_of,
    quarter_of,
    short_month_of,
)
from seawall.data.cells.words import mentions
from seawall.data.layouts.conditions import chosen_rows
from seawall.data.layouts.frame import Column, Frame, labels_of
from seawall.data.layouts.headings import heading_texts
from seawall.data.layouts.roles import UNITS, holds, is_time, label_columns
from seawall.data.source import Source

_LAST = {"month": ([12],), "week": ([52], [53])}
_Key = TypeVar("_Key", bound=Hashable)
_Item = TypeVar("_Item")


def turned(frame: Frame, source: Source) -> tuple[Frame, Source]:
    """Each row that meets the conditions becomes a column, headed by its labels.

    Parts of the time that run down stay, and so do the labels if rows are to be joined. The
    source keeps the conditions on those. A table whose time runs down is given back as it is.
    """
    texts = heading_texts(frame.grid, frame.top)
    across = [column for column in frame.columns if column.number >= 0]
    axes: dict[int, str] = {}
    for level, own in enumerate(texts):
        unit, timed = _axis(own, across, frame)
        if unit == "date" or (unit and unit not in axes.values()):
            axes[level], across = unit, timed
    others = [column for column in frame.columns if column not in across]
    is_asked = any(name.text in x.parts for name in source.names for x in across)
    is_by_age = set(axes.values()) == {"year"} and any(x.means("age") for x in others)
    parts = [unit for unit in UNITS if unit not in axes.values() and "date" not in axes.values()]
    stay = [column for column in others if any(holds(column, unit) for unit in parts)]
    is_dated = parts and not stay and any(x.mostly(has_period_form) for x in others)
    cells = [cell for column in sampled(across) for cell in column.sample]
    are_values = 2 * sum(is_numeric(x) and not has_period_form(x) for x in cells) > len(cells)
    is_open = set(axes.values()) <= {"season"} and not stay  # a season by itself has no first day
    if is_open or not are_values or source.date_column or is_asked or is_by_age or is_dated:
        return frame, source
    rows = [row for row in range(len(frame.rows)) if _has_values(row, across)]
    notes = frame.account(rows)
    others = [x for x in others if x not in stay and not (stay and is_time(x))]
    labels = label_columns(others) or [x for x in others if x.number < across[0].number]
    labels = [x for x in labels if len({x.cells[row] for row in rows}) > 1] or labels
    if (source.repeated or source.label_column) and not source.columns:
        stay, labels = [*stay, *others], []
    rows, _, chosen = chosen_rows(frame, rows, _on(source, frame, stay, False))
    kinds = [
        tuple(dict.fromkeys(own[x.number] for i, own in enumerate(texts) if i not in axes))
        for x in across
    ]
    times = [tuple(texts[level][x.number] for level in axes) for x in across]
    kinds = kinds if len(set(kinds)) > 1 and len(set(times)) < len(times) else [()] * len(kinds)
    corners = [_corner(texts[level][: across[0].number], unit) for level, unit in axes.items()]
    by_column = _crossed(kinds, times, across)
    by_row = _crossed(
        [labels_of(row, stay) for row in rows], [labels_of(row, labels) for row in rows], rows
    )
    downs, names = (list(dict.fromkeys(each)) for each in zip(*by_row, strict=True))
    sorts, steps = (list(dict.fromkeys(each)) for each in zip(*by_column, strict=True))
    keys = list(product(downs, steps))
    top = [frame.top[min(axes)]] * len(keys)
    found: list[tuple[Iterable[str], Sequence[Cell], Sequence[int]]] = [
        *((x.parts, [down[i] for down, _ in keys], top) for i, x in enumerate(stay)),
        *((x, [step[0][i] for _, step in keys], top) for i, x in enumerate(corners)),
    ]
    for name, sort in product(names, sorts):
        pairs = [(by_row.get((down, name)), by_column.get((sort, step))) for down, step in keys]
        values = ["" if row is None or x is None else x.cells[row] for row, x in pairs]
        lines = [top[0] if row is None else frame.rows[row] for row, _ in pairs]
        found.append(([*filter(None, (*name[0], *sort))] or ["value"], values, lines))
    columns = [Column(i, (*dict.fromkeys(x[0]),), *x[1:]) for i, x in enumerate(found)]
    notes += [f"The dates run across line {frame.grid.lines[top[0]]}, so each row is a series."]
    titles = (*frame.titles, *(text for own in texts for text in own if not is_numeric(text)))
    result = Frame(
        frame.grid, columns, lines if len(names) == 1 else top, (), titles, (*notes, *chosen)
    )
    return result, _on(source, frame, stay, True)


def _axis(
    texts: Sequence[str], columns: Sequence[Column], frame: Frame
) -> tuple[str, list[Column]]:
    """The unit of time that a row of headings has, if any, and the columns that it stands over."""
    cells = {column: texts[column.number] for column in columns}
    numbers = [column for column, text in cells.items() if is_numeric(text)]
    dated = [column for column, text in cells.items() if _is_dated(text)]
    dated = dated or numbers * is_steady([cells[column] for column in numbers])
    if len(dated) >= max(2, len(numbers)):
        return "date", [x for x in columns if dated[0].number <= x.number <= dated[-1].number]
    beside = [*frame.titles, *(part for x in frame.columns for part in x.parts)]
    for unit in ("season", "year", "month", "week"):
        found = {x: number for x, text in cells.items() if (number := part_of(unit, text))}
        worded, distinct = [x for x in found if x not in numbers], sorted(set(found.values()))
        others = [column for column in frame.columns if column not in found]
        is_whole = len(found) == len(numbers) and distinct[-1:] in _LAST.get(unit, ())
        is_said = unit != "season" and any(mentions(unit, text) for text in beside)
        is_meant = is_said or (is_whole and any(x.means("year") for x in others))
        runs_on = 2 * sum(b in (a + 1, 1) for a, b in pairwise(found.values())) > len(distinct)
        is_free = unit == "season" or not any(x.means("age", unit) for x in others)
        is_counted = is_meant and runs_on and is_free and len(found) == len(numbers)
        if len(found) >= 2 and (worded or is_counted or unit == "year"):
            return unit, worded or list(found)
    return "", []


def _corner(texts: Sequence[str], unit: str) -> list[str]:
    """The heading for an axis, with what stands at its left if that says more, as "week ended"."""
    said = [text for text in texts if mentions("week", text)][-1:]
    return said if said and unit == "date" else [*said, unit]


def _is_dated(text: str) -> bool:
    is_month = month_of(text) or short_month_of(text) or quarter_of(text)
    is_numbered = numbered(text) and not part_of("season", text) and not is_numeric(text)
    is_day = any(map(str.isalpha, text)) and with_year(text, 2000)
    return bool(has_period_form(text) or is_month or is_numbered or is_day)


def _has_values(row: int, columns: Sequence[Column]) -> bool:
    return any(x.cells[row] != "" and not _is_dated(text_of(x.cells[row])) for x in columns)


def _crossed(
    firsts: Sequence[_Key], seconds: Sequence[_Key], items: Sequence[_Item]
) -> dict[tuple[_Key, tuple[_Key, int]], _Item]:
    """Each item by its two keys. The second is numbered, so that none is lost where both repeat."""
    seen, found = Counter[tuple[_Key, _Key]](), {}
    for first, second, item in zip(firsts, seconds, items, strict=True):
        seen[first, second] += 1
        found[first, (second, seen[first, second])] = item
    return found


def _on(source: Source, frame: Frame, columns: Sequence[Column], is_on: bool) -> Source:
    """With only the conditions that are on these columns, or only the others."""
    where, unless = (
        tuple(each for each in conditions if (frame.named(each.column) in columns) == is_on)
        for conditions in (source.where, source.unless)
    )
    return replace(source, where=where, unless=unless)
