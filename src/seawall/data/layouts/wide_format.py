"""A table with its dates, weeks, months or years across, turned so that they run down."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise, product
from typing import TypeVar

from seawall.config import listed
from seawall.data.cells.grid import sampled, text_of
from seawall.data.cells.numbers import is_numeric
from seawall.data.cells.periods import has_period_form, is_steady, is_worded, looks_dated, part_of
from seawall.data.cells.words import mentions, names_a_quantity
from seawall.data.layouts.conditions import chosen_rows
from seawall.data.layouts.frame import JOINER, Column, Frame, labels_of
from seawall.data.layouts.headings import heading_texts
from seawall.data.layouts.roles import UNITS, holds, is_time, label_columns, value_columns
from seawall.data.source import Name, Source

_Texts = tuple[str, ...]
_Item = TypeVar("_Item")


def turned(frame: Frame, source: Source) -> tuple[Frame, Source]:
    """Each row that meets the conditions becomes a column, headed by its labels.

    Parts of the time that run down stay, and so do the labels if rows are to be joined. The
    source keeps the conditions on those. A table whose time runs down is given back as it is.
    """
    texts = heading_texts(frame.grid, frame.top)
    across, axes = [column for column in frame.columns if column.number >= 0], dict[int, str]()
    for level, own in enumerate(texts):
        unit, timed = _axis(own, across, frame)
        if unit == "date" or (unit and unit not in axes.values()):
            axes[level], across = unit, timed
    units, others = set(axes.values()), [x for x in frame.columns if x not in across]
    lacking = set() if "date" in units else set(UNITS) - units
    stay = [column for column in others if any(holds(column, unit) for unit in lacking)]
    stay += [x for x in others if "year" in lacking and x.mostly(partial(part_of, "season"))]
    cells = [cell for column in sampled(across) for cell in column.sample]
    if (
        not (units - {"season"} or (units and stay))
        or 2 * sum(is_numeric(cell) and not has_period_form(cell) for cell in cells) <= len(cells)
        or source.date_column
        or ("date" not in units and _asks_for_a_column(source, frame))
        or (units == {"year"} and any(column.means("age") for column in others))
        or (lacking and not stay and any(column.mostly(has_period_form) for column in others))
    ):
        return frame, source
    rows = [row for row in range(len(frame.rows)) if _has_values(row, across)]
    notes = frame.account(rows)
    if unread := [x for x in value_columns(others) if x.number > across[0].number]:
        notes.append(f"Not read, since they have no date: {listed(unread)}.")
    others = [x for x in others if x not in stay and not (stay and is_time(x))]
    labels = label_columns(others) or [x for x in others if x.number < across[0].number]
    labels = [x for x in labels if len({x.cells[row] for row in rows}) > 1] or labels
    if (source.repeated or source.label_column) and not source.columns:
        stay, labels = [*stay, *others], []
    corners = [_corner(texts[level][: across[0].number], unit) for level, unit in axes.items()]
    now, later = _parted(source, frame, stay, [JOINER.join(parts) for parts in corners])
    rows, _, chosen = chosen_rows(frame, rows, now)
    by_row = _crossed((labels_of(row, stay), labels_of(row, labels), row) for row in rows)
    top = frame.top[min(axes)]
    heads = [*(column.parts for column in stay), *corners]
    columns = _pivoted(by_row, _by_kind_and_time(texts, axes, across), heads, frame, top)
    notes += [f"The dates run across line {frame.grid.lines[top]}, so each row is a series."]
    titles = (*frame.titles, *(text for own in texts for text in own if not is_numeric(text)))
    places = columns[0 if labels else -1].rows
    return Frame(frame.grid, columns, places, (), titles, (*notes, *chosen)), later


def _asks_for_a_column(source: Source, frame: Frame) -> bool:
    names = [name for name in source.column_names if name.text != "*"]
    return any(name.matches(x.parts[-1]) for x in value_columns(frame.columns) for name in names)


def _by_kind_and_time(
    texts: Sequence[Sequence[str]], axes: Mapping[int, str], across: Sequence[Column]
) -> dict[tuple[_Texts, _Texts], Column]:
    """The other rows of headings tell apart the columns of one time, if it has several."""
    times = [tuple(texts[level][column.number] for level in axes) for column in across]
    rest = [own for level, own in enumerate(texts) if level not in axes]
    kinds = [tuple(own[column.number] for own in rest) for column in across]
    if len(set(kinds)) == 1 or len(set(times)) == len(times):
        kinds = [()] * len(kinds)
    return _crossed(zip(kinds, times, across, strict=True))


def _pivoted(
    by_row: Mapping[tuple[_Texts, _Texts], int],
    by_column: Mapping[tuple[_Texts, _Texts], Column],
    headings: Sequence[_Texts],
    frame: Frame,
    top: int,
) -> list[Column]:
    """What stays, the axes, and then the values of each label and kind."""
    downs, names = (dict.fromkeys(each) for each in zip(*by_row, strict=True))
    kinds, times = (dict.fromkeys(each) for each in zip(*by_column, strict=True))
    keys = list(product(downs, times))
    cells = zip(headings, zip(*(down + time for down, time in keys), strict=True), strict=False)
    columns = [Column(i, parts, own, [top] * len(keys)) for i, (parts, own) in enumerate(cells)]
    for name, kind in product(names, kinds):
        pairs = [(by_row.get((down, name)), by_column.get((kind, time))) for down, time in keys]
        values = ["" if row is None or x is None else x.cells[row] for row, x in pairs]
        rows = [top if row is None else frame.rows[row] for row, _ in pairs]
        parts = tuple(dict.fromkeys(filter(None, (*name[:-1], *kind))))
        parts = parts or (f"line {frame.grid.lines[rows[0]]}" if () in downs else "value",)
        columns.append(Column(len(columns), parts, values, rows))
    return columns


def _crossed(items: Iterable[tuple[_Texts, _Texts, _Item]]) -> dict[tuple[_Texts, _Texts], _Item]:
    """Each by its two keys. The second ends in a number, so that none is lost if both repeat."""
    seen, found = Counter[tuple[_Texts, _Texts]](), {}
    for first, second, item in items:
        seen[first, second] += 1
        found[first, (*second, str(seen[first, second]))] = item
    return found


def _axis(
    texts: Sequence[str], columns: Sequence[Column], frame: Frame
) -> tuple[str, list[Column]]:
    """The unit of time that a row of headings has, if any, and the columns that it stands over."""
    cells = {column: texts[column.number] for column in columns}
    numbers = [column for column, text in cells.items() if is_numeric(text)]
    dated = [column for column, text in cells.items() if looks_dated(text)]
    dated = dated or numbers * is_steady([cells[column] for column in numbers])
    if len(dated) >= max(2, len(numbers)):
        return "date", [x for x in columns if dated[0].number <= x.number <= dated[-1].number]
    for unit in ("season", "year", "month", "week"):
        found = {x: number for x, text in cells.items() if (number := part_of(unit, text))}
        worded = [column for column in found if column not in numbers]
        is_told = unit in ("season", "year") or any(is_worded(cells[column]) for column in worded)
        is_counted = (
            unit in UNITS[1:] and len(found) == len(numbers) and _counts(unit, found, frame)
        )
        if len(found) >= 2 and (is_told or is_counted):
            first, *_, last = worded if is_told and unit in UNITS[1:] and worded[1:] else found
            within = (x for x in columns if first.number <= x.number <= last.number)
            return unit, [x for x in within if x in found or _may_be_mistyped(x, cells[x])]
    return "", []


def _may_be_mistyped(column: Column, heading: str) -> bool:
    return column.mostly(is_numeric) and bool(heading) and not names_a_quantity(heading)


def _counts(unit: str, found: Mapping[Column, int], frame: Frame) -> bool:
    """Bare numbers are weeks or months if that is said, or if they run to the end of a year."""
    others, numbers = [x for x in frame.columns if x not in found], list(found.values())
    is_said = any(mentions(unit, text) for text in (*frame.titles, *frame.columns))
    is_whole = max(numbers, default=0) in {"month": [12], "week": [52, 53]}[unit]
    is_said |= unit == "week" and any(a >= 52 and b == 1 for a, b in pairwise(numbers))
    return (
        (is_said or (is_whole and any(column.means("year") for column in others)))
        and 2 * sum(b in (a + 1, 1) for a, b in pairwise(numbers)) > len(set(numbers))
        and not any(column.means("age") or holds(column, unit) for column in others)
    )


def _corner(texts: Sequence[str], unit: str) -> _Texts:
    """The heading for an axis, with what stands at its left if that says more, as "week ended"."""
    said = tuple(text for text in texts if mentions("week", text))[-1:]
    return said if said and unit == "date" else (*said, unit)


def _has_values(row: int, columns: Sequence[Column]) -> bool:
    return any(x.cells[row] != "" and not looks_dated(text_of(x.cells[row])) for x in columns)


def _parted(
    source: Source, frame: Frame, stay: Sequence[Column], axes: Sequence[str]
) -> tuple[Source, Source]:
    """With the conditions to meet before the table is turned, and with those on what stays."""

    def part(is_later: bool) -> Source:
        where, unless = (
            tuple(x for x in each if stays(x.column) == is_later)
            for each in (source.where, source.unless)
        )
        return replace(source, where=where, unless=unless)

    def stays(name: Name) -> bool:
        is_axis = name.text in axes and all(name.text not in x.parts for x in frame.columns)
        return is_axis or frame.named(name) in stay

    return part(False), part(True)
