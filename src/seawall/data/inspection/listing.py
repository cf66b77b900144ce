"""Everything that a file holds, as rows of date, series and value."""

from __future__ import annotations

import datetime as dt
import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from seawall.config import listed
from seawall.data.corrections import find_gaps, seem_caught_up
from seawall.data.files import Dataset, Files
from seawall.data.guesses import coverage, seems_cumulative
from seawall.data.inspection.request import check_keys_used
from seawall.data.intervals import observe
from seawall.data.layouts.dated import read_values, side_by_side
from seawall.data.layouts.dated_table import DatedTable, find_table, locate_table
from seawall.data.layouts.frame import JOINER, Column, labels_of, likeliest, select
from seawall.data.layouts.numeric_cells import NumericCells
from seawall.data.layouts.repeats import Repeats, Values
from seawall.data.layouts.roles import telling_columns, value_columns
from seawall.data.layouts.table_detection import find_frame
from seawall.data.layouts.undated import read_every_cell
from seawall.data.layouts.vintages import read_vintages
from seawall.data.limits import raise_first
from seawall.data.line_list import NO_AGE, UNREAD_AGE
from seawall.data.parsing import KEYS_OF
from seawall.data.series import Series
from seawall.data.source import Source
from seawall.data.tables import Matrix, Table
from seawall.data.wording import as_key, counted, some

Row = tuple[dt.date | None, str, float]

_GROUPS_NOTED = 3
_ANY_KIND = {"about", "source"}


@dataclass(frozen=True)
class Listing:
    rows: list[Row]
    """Series by series, oldest first. A table with no dates has None, and a blank is NaN."""
    notes: list[str]
    first: Series | None = None
    """The series of the first rows."""


def list_file(files: Files, source: Source) -> Listing:
    """The values as the file has them. They are treated only as far as the source says."""
    source, given = replace(source, catch_up=source.catch_up or False), source.given - _ANY_KIND
    for key in sorted(given & {"regroup", "population", "shared_by"}):
        raise source.place.error(f"'{key}' needs the rest of a study.", "Leave the key out.")
    is_one_series = source.by or source.label_column or source.out_of or source.reported_column
    if source.kind != "series" or is_one_series:
        return _of_dataset(files.read_any(source))
    is_open = given - {"column", "date_column"} <= KEYS_OF["line_list"] - {"kind"}
    if is_open and _is_line_list(files, source):
        count = source.columns[0][0] if source.columns else None
        source = replace(source, count_column=count, report_column=source.date_column)
        cases = files.read_line_list(replace(source, kind="line_list"))
        ageless = sum(x.cases for x in cases.dropped if x.reason in (NO_AGE, UNREAD_AGE))
        if ageless > cases.count.sum():
            raise source.place.error(
                f"Most of the cases, {ageless:,.0f}, have no age that can be read.",
                "Add 'repeated: count' to count all, or 'kind: line_list' for the others by age.",
            )
        return _of_dataset(cases)
    grid = files.grid(source)
    is_dated = not given <= KEYS_OF["table"] - {"kind"} or source.repeated not in (None, "sum")
    if table := (locate_table if is_dated else find_table)(grid, source):
        if not (source.columns or source.repeated) and table.has_a_row_for_each_case:
            source = replace(source, repeated="count")
        return _of_dated(table, source)
    if source.repeated:
        return _of_dataset(files.read_table(replace(source, kind="table")))
    items, notes = read_every_cell(grid, source)
    rows: list[Row] = [(None, JOINER.join(x.labels), x.value * source.scale) for x in items]
    return Listing(rows, [*notes, "No column holds dates, so the file is read as a table."])


def _is_line_list(files: Files, source: Source) -> bool:
    """Rows with an age and a report date, and with an onset as well or else no values."""
    columns = find_frame(files.start(source), source).columns
    age, report, onset = (likeliest(role, columns) for role in ("age", "report", "onset"))
    values = value_columns(columns)
    is_counted = source.columns or likeliest("count", values) or not values
    return bool(age and report and (is_counted if onset else not values))


def _of_dataset(data: Dataset) -> Listing:
    check_keys_used(notes := list(data.notes))
    if isinstance(data, Series):
        return Listing(list(_rows(data, data.labels or ["value"])), notes, data)
    rows: list[Row]
    if isinstance(data, Table):
        rows = [(None, *pair) for pair in zip(data.labels, data.values.tolist(), strict=True)]
    elif isinstance(data, Matrix):
        names = (f"{row}{JOINER}{column}" for row in data.labels for column in data.labels)
        rows = [(None, *pair) for pair in zip(names, data.values.ravel().tolist(), strict=True)]
    else:
        totals = defaultdict[tuple[int, dt.date], float](float)
        for age, day, count in zip(data.age, data.report.tolist(), data.count, strict=True):
            totals[age, day] += float(count)
        rows = [(day, data.labels[age], totals[age, day]) for age, day in sorted(totals)]
        notes.append("The file is read as a line list: its cases by date of report, for each age.")
    return Listing(rows, notes)


def _of_dated(table: DatedTable, source: Source) -> Listing:
    check_keys_used(table.notes)
    table, vintages = read_vintages(table, source)
    source = replace(source, shift=table.shift)
    numeric = NumericCells(table.frame, table.columns, source)
    dates = {row: x.last for row, x in table.periods.items() if row not in vintages.replaced}
    columns = _told_apart_by(table, dates, source)
    names, groups = numeric.choose_all([x for x in table.unused if x not in columns])
    values = vintages.latest(read_values(table, numeric, groups))
    parts, notes = _split(values, columns)
    repeats = Repeats(table.frame, table.columns, source)
    joined = {labels: repeats.join(dates, part) for labels, part in parts.items()}
    raise_first(
        [*table.problems, *numeric.problems, *repeats.problems[: 1 if len(parts) > 1 else None]]
    )
    notes = [*table.notes, *numeric.notes, *notes, *repeats.notes[:_GROUPS_NOTED]]
    found: list[tuple[Series, list[str]]] = []
    for labels, part in joined.items():
        if len(joined) > 1 and all(math.isnan(v) for _, row in part.values() for v in row):
            continue
        series = observe(side_by_side(table, [part]), replace(source, labels=(*names,)), None, ())
        shown = [(*labels, name) if len(names) > 1 or not labels else labels for name in names]
        found.append((series, list(map(JOINER.join, shown))))
        if len(found) <= _GROUPS_NOTED:
            notes += (f"{JOINER.join(labels)}: {note}" if labels else note for note in series.notes)
    if len(found) > _GROUPS_NOTED:
        notes.append("Gaps and blanks are noted for the first series only; 'where' picks others.")
    rows = [row for series, shown in found for row in _rows(series, shown)]
    notes += _looks(found, table, source)
    return Listing(rows, list(dict.fromkeys(notes)), found[0][0] if found else None)


def _told_apart_by(table: DatedTable, dates: dict[int, dt.date], source: Source) -> list[Column]:
    """The places or groups for which the dates come round. Single cases are no groups."""
    count = len(set(dates.values()))
    if source.repeated or count > 0.75 * len(dates):
        return []
    file = table.frame.grid.name
    read = [x for name in source.column_names for x in select(name, table.columns, file)]
    columns = telling_columns([x for x in table.columns if x not in read], dates)
    is_each = count > 2 and len({labels_of(row, columns) for row in dates}) > 0.9 * len(dates)
    return [] if is_each else columns


def _split(
    values: dict[int, Values], columns: Sequence[Column]
) -> tuple[dict[tuple[str, ...], dict[int, Values]], list[str]]:
    if not (columns and values):
        return {(): values}, []
    parts: dict[tuple[str, ...], dict[int, Values]] = {}
    for row, numbers in values.items():
        parts.setdefault(tuple(filter(None, labels_of(row, columns))), {})[row] = numbers
    note = f"The rows are {counted(len(parts), 'group')}, told apart by {listed(columns)}"
    in_order = sorted(parts, key=lambda x: re.sub(r"\d+", lambda n: n[0].zfill(12), "\n".join(x)))
    return {labels: parts[labels] for labels in in_order}, [f"{note}; 'where' picks one."]


def _rows(series: Series, names: Sequence[str]) -> Iterator[Row]:
    days = series.last.tolist()
    for name, values in zip(names, series.values.T.tolist(), strict=True):
        yield from ((day, name, value) for day, value in zip(days, values, strict=True))


def _looks(
    found: Sequence[tuple[Series, Sequence[str]]], table: DatedTable, source: Source
) -> Iterator[str]:
    """What a study would have to be told, or would do unasked."""
    totals: dict[bool | None, list[str]] = {True: [], None: [], False: []}
    caught_up = []
    for series, names in found:
        for values, heading, name in zip(series.values.T, series.labels, names, strict=True):
            totals[seems := seems_cumulative(values, heading, source)].append(f"'{name}'")
            alone = replace(series, values=values[:, np.newaxis])
            if not seems and len(found) == 1 and seem_caught_up(find_gaps(alone)):
                caught_up.append(f"'{name}'")
    if named := some([*totals[True], *totals[None]]):
        doubt = " The counts of a growing epidemic could look the same." * (not totals[True])
        yield f"These look cumulative: {named}. For differences, add 'cumulative: true'.{doubt}"
    if caught_up:
        yield (
            f"Gaps in the reports seem to be caught up in {some(caught_up)}. "
            "A study takes the value after each gap to cover its days too."
        )
    if found and source.repeated != "count":
        for key, value, why in coverage(found[0][0], "counts", table.opens_periods):
            yield f"If these are counts, a study needs {as_key(key, value)}. {why}"
