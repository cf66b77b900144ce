"""Everything that a file holds, as rows of date, series and value."""

from __future__ import annotations

import datetime as dt
import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from seawall.config import InputError, listed
from seawall.data.cells.grid import Grid
from seawall.data.cells.periods import CellPeriod
from seawall.data.corrections import find_gaps, looks_cumulative, seem_caught_up
from seawall.data.files import Dataset, Files
from seawall.data.intervals import observe
from seawall.data.layouts.dated import read_values, side_by_side
from seawall.data.layouts.headings import JOINER, heading_row, read_headings, usual_columns
from seawall.data.layouts.numeric_cells import NumericCells
from seawall.data.layouts.repeats import Repeats, Values
from seawall.data.layouts.roles import labels_of, telling_columns, value_columns
from seawall.data.layouts.table_detection import TableLayout, find_table
from seawall.data.layouts.undated import read_every_cell
from seawall.data.layouts.vintages import read_vintages
from seawall.data.limits import raise_first
from seawall.data.line_list import LineList
from seawall.data.series import Series
from seawall.data.source import Source
from seawall.data.tables import Matrix, Table
from seawall.data.wording import counted, some

Row = tuple[dt.date | None, str, float]

_GROUPS_NOTED = 3


@dataclass(frozen=True)
class Listing:
    rows: list[Row]
    """Series by series, oldest first. A table with no dates has None, and a blank is NaN."""
    notes: list[str]


def list_file(files: Files, source: Source) -> Listing:
    """The values as the file has them. They are treated only as far as the source says."""
    source = replace(source, catch_up=source.catch_up or False)
    is_one_series = source.by or source.label_column or source.out_of or source.reported_column
    if source.kind != "series" or is_one_series:
        return _of_dataset(files.read_any(source))
    if _is_line_list(files.start(source), source):
        count = source.columns[0][0] if source.columns else None
        cases = replace(
            source, kind="line_list", count_column=count, report_column=source.date_column
        )
        return _of_dataset(files.read_line_list(cases))
    grid = files.grid(source)
    if (layout := find_table(grid, source)) is not None:
        if not (source.columns or source.repeated) and layout.has_a_row_for_each_case:
            source = replace(source, repeated="count")
        return _of_dated(layout, source)
    items, notes = read_every_cell(grid, source)
    rows: list[Row] = [
        (None, JOINER.join(item.labels), item.value * source.scale) for item in items
    ]
    return Listing(rows, [*notes, "No column holds dates, so the file is read as a table."])


def _is_line_list(start: Grid, source: Source) -> bool:
    """Rows with an age and a report date, and with an onset as well or else no values."""
    try:
        top = heading_row(start, source, ())
    except InputError:
        return False
    headings = read_headings(start, range(top, top + 1))
    age, report, onset = (usual_columns(role, headings) for role in ("age", "report", "onset"))
    values = value_columns(start, headings, range(top + 1, len(start.rows)))
    return bool(age and report and (onset or not values))


def _of_dataset(data: Dataset) -> Listing:
    notes = list(data.notes)
    if isinstance(data, Series):
        return Listing(list(_rows(data, data.labels or ["value"])), notes)
    rows: list[Row]
    if isinstance(data, Table):
        rows = [(None, *pair) for pair in zip(data.labels, data.values.tolist(), strict=True)]
    elif isinstance(data, Matrix):
        names = (f"{row}{JOINER}{column}" for row in data.labels for column in data.labels)
        rows = [(None, *pair) for pair in zip(names, data.values.ravel().tolist(), strict=True)]
    else:
        rows = _by_report_and_age(data)
        notes.append("The file is read as a line list: its cases by date of report, for each age.")
    return Listing(rows, notes)


def _by_report_and_age(cases: LineList) -> list[Row]:
    totals: dict[tuple[int, dt.date], float] = {}
    keys = zip(cases.age.tolist(), cases.report.tolist(), strict=True)
    for key, count in zip(keys, cases.count.tolist(), strict=True):
        totals[key] = totals.get(key, 0) + count
    return [(day, cases.labels[age], totals[age, day]) for age, day in sorted(totals)]


def _of_dated(layout: TableLayout, source: Source) -> Listing:
    layout, timing, vintages = read_vintages(layout, source)
    grid, source = layout.grid, replace(source, shift=timing.shift)
    numeric = NumericCells(grid, layout.headings, source)
    names, groups = numeric.choose_all(layout.rows, layout.unused)
    values = vintages.latest(read_values(layout, timing, numeric, groups))
    parts, notes = _split(layout, values, timing.periods, groups, source)
    repeats = Repeats(grid, layout.headings, source)
    joined = {labels: repeats.join(timing.periods, part) for labels, part in parts.items()}
    raise_first([*timing.problems, *numeric.problems, *repeats.problems])
    notes = [*layout.notes, *timing.notes, *numeric.notes, *notes, *repeats.notes[:_GROUPS_NOTED]]
    found: list[tuple[Series, list[str]]] = []
    for labels, part in joined.items():
        if len(joined) > 1 and all(math.isnan(v) for _, row in part.values() for v in row):
            continue
        readings = side_by_side(layout, timing, [part])
        series = observe(readings, replace(source, labels=tuple(names)), None, ())
        shown = [(*labels, name) if len(names) > 1 or not labels else labels for name in names]
        found.append((series, list(map(JOINER.join, shown))))
        if len(found) <= _GROUPS_NOTED:
            notes += (f"{JOINER.join(labels)}: {note}" if labels else note for note in series.notes)
    if len(found) > _GROUPS_NOTED:
        notes.append("Gaps and blanks are noted for the first series only; 'where' picks others.")
    rows = [row for series, shown in found for row in _rows(series, shown)]
    return Listing(rows, list(dict.fromkeys([*notes, *_looks(found, source)])))


def _split(
    layout: TableLayout,
    values: dict[int, Values],
    periods: dict[int, CellPeriod],
    groups: Sequence[Sequence[int]],
    source: Source,
) -> tuple[dict[tuple[str, ...], dict[int, Values]], list[str]]:
    """The rows of each place or group, if most dates come round several times."""
    keys = {row: periods[row].last for row in values}
    if source.repeated or len(set(keys.values())) > 0.75 * len(keys):
        return {(): values}, []
    others = {
        i: heading
        for i, heading in layout.headings.items()
        if not (source.columns and any(i in g for g in groups))
    }
    columns = telling_columns(layout.grid, others, keys)
    parts: dict[tuple[str, ...], dict[int, Values]] = {}
    for row, numbers in values.items():
        labels = tuple(filter(None, labels_of(layout.grid, row, columns)))
        parts.setdefault(labels, {})[row] = numbers
    if not columns:
        return parts or {(): values}, []
    headings = listed(layout.headings[column] for column in columns)
    note = (
        f"The rows are {counted(len(parts), 'group')}, told apart by {headings}; 'where' picks one."
    )
    return {labels: parts[labels] for labels in sorted(parts, key=_in_natural_order)}, [note]


def _in_natural_order(labels: Sequence[str]) -> str:
    return re.sub(r"\d+", lambda number: number[0].zfill(12), "\n".join(labels))


def _rows(series: Series, names: Sequence[str]) -> Iterator[Row]:
    days = series.last.tolist()
    for name, values in zip(names, series.values.T.tolist(), strict=True):
        yield from ((day, name, value) for day, value in zip(days, values, strict=True))


def _looks(found: Sequence[tuple[Series, Sequence[str]]], source: Source) -> Iterator[str]:
    """What a study would have to be told, or would do unasked."""
    totals, caught_up = [], []
    for series, names in found:
        for column, name in enumerate(names):
            values = series.values[:, column]
            if not source.cumulative and looks_cumulative(values, series.labels[column]):
                totals.append(f"'{name}'")
            elif len(found) == 1 and seem_caught_up(
                find_gaps(replace(series, values=values[:, np.newaxis]))
            ):
                caught_up.append(f"'{name}'")
    if totals:
        yield f"These look cumulative: {some(totals)}. For differences, add 'cumulative: true'."
    if caught_up:
        yield (
            f"Gaps in the reports seem to be caught up in {some(caught_up)}. "
            "A study takes the value after each gap to cover its days too."
        )
    if found and not (series := found[0][0]).coverage_stated and series.spacing > 1:
        kind = "weekly " if series.spacing == 7 else ""
        yield f"If the values are {kind}totals, a study needs `covers: {series.spacing}`."
