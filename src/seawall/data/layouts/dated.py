"""The rows of a dated table to readings."""

from __future__ import annotations

import datetime as dt
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from seawall.config import Diagnostic, Problem, listed
from seawall.data.cells.grid import text_of
from seawall.data.cells.numbers import DASHES, read_number
from seawall.data.cells.periods import CellPeriod
from seawall.data.cells.words import is_total, means
from seawall.data.layouts.headings import select_one
from seawall.data.layouts.numeric_cells import NumericCells
from seawall.data.layouts.repeats import Repeats, Values
from seawall.data.layouts.reports import Undated, with_empty_dates
from seawall.data.layouts.table_detection import TableLayout
from seawall.data.layouts.timing import RowTiming
from seawall.data.layouts.vintages import Vintages, read_vintages
from seawall.data.limits import raise_first
from seawall.data.readings import Filing, RowReading, Value
from seawall.data.source import Name, Source
from seawall.data.tables import arranged
from seawall.data.wording import some

OUT_OF_ALL = "all"


@dataclass(frozen=True)
class Dated:
    readings: list[RowReading]
    """Oldest first."""
    source: Source
    """With what the file showed: labels, their dimension, and a shift to the end of each period."""
    notes: list[str]
    filings: list[Filing]
    """None, unless the rows say when they became known."""
    as_of: dt.date
    doubts: tuple[Diagnostic, ...]


def read_dated(layout: TableLayout, source: Source) -> Dated:
    layout, timing, vintages = read_vintages(layout, source)
    source = replace(source, shift=timing.shift)
    numeric = NumericCells(layout.grid, layout.headings, source)
    label_column = _column(layout, source.label_column)
    unused = {i: heading for i, heading in layout.unused.items() if i != label_column}
    groups = numeric.choose(layout.rows, unused)
    is_out_of_column = source.out_of is not None and source.out_of.text != OUT_OF_ALL
    whole = _column(layout, source.out_of if is_out_of_column else None)
    values = read_values(layout, timing, numeric, groups if whole is None else [*groups, [whole]])
    doubts: tuple[Diagnostic, ...] = ()
    if source.reported_column:
        values, doubts = _with_undated(values, timing, vintages, numeric, groups)
        source = replace(source, catch_up=False)
    repeats = Repeats(layout.grid, layout.headings, source)
    parts = [values]
    if label_column is not None:
        source, parts = _by_label(layout, label_column, values, source, numeric.notes)
    joined = [repeats.join(timing.periods, vintages.latest(part)) for part in parts]
    raise_first([*timing.problems, *numeric.problems, *repeats.problems])
    if whole is not None:
        joined = [{p: (row, _shares(v[:-1], v[-1])) for p, (row, v) in j.items()} for j in joined]
        numeric.notes.append(f"Each value is divided by '{layout.headings[whole]}'.")
    is_listed = bool(source.reported_column) and source.out_of is None
    absent = 0.0 if source.absent_is_zero or is_listed else math.nan
    readings = side_by_side(layout, timing, joined, absent)
    if is_listed:
        readings = with_empty_dates(readings, source, vintages.as_of)
    if source.spreads_undated and source.out_of is None:
        readings = [replace(r, values=tuple(round(x, 0) for x in r.values)) for r in readings]
    if source.out_of is not None and whole is None:
        readings = [replace(r, values=_shares(r.values, sum(r.values))) for r in readings]
        numeric.notes.append("Each value is divided by the sum over the labels.")
    notes = [*layout.notes, *timing.notes, *numeric.notes, *repeats.notes]
    filings = [filing for part in parts for filing in vintages.filings(timing.periods, part)]
    return Dated(readings, source, list(dict.fromkeys(notes)), filings, vintages.as_of, doubts)


def _with_undated(
    values: dict[int, Values],
    timing: RowTiming,
    vintages: Vintages,
    numeric: NumericCells,
    groups: Sequence[Sequence[int]],
) -> tuple[dict[int, Values], tuple[Diagnostic, ...]]:
    """The values with the reports that have no date spread over them, or the doubts if not."""
    if len(vintages.days) == len(timing.periods):
        return values, ()
    columns = [column for group in groups for column in group]
    amounts = {row: sum([numeric.number(row, i) for i in columns] or [1]) for row in vintages.days}
    undated = Undated(amounts, timing, vintages, numeric.source)
    numeric.notes += undated.notes()
    if not numeric.source.spreads_undated:
        return values, tuple(undated.warnings())
    weights = undated.weights()
    return {r: tuple(x * weights[vintages.days[r]] for x in v) for r, v in values.items()}, ()


def read_values(
    layout: TableLayout, timing: RowTiming, numeric: NumericCells, groups: Sequence[Sequence[int]]
) -> dict[int, Values]:
    """For each row that is needed, oldest first, the sum of each group of columns."""
    source, periods = numeric.source, timing.periods
    columns = sorted({column for group in groups for column in group})
    numeric.settle_mark(list(periods), columns)
    # Rows outside `from` and `until` may hold anything, but a difference looks back.
    since = dt.date.min if source.cumulative else source.since
    first, last = (date.toordinal() - timing.shift for date in (since, source.until))
    rows = [row for row, period in periods.items() if first <= period.last.toordinal() <= last]
    rows.sort(key=periods.__getitem__)
    values, partly_blank = {}, []
    for row in rows:
        numbers = {column: numeric.number(row, column) for column in columns}
        parts = [[numbers[column] for column in group] for group in groups]
        if any(len(part) > 1 and len(set(map(math.isnan, part))) > 1 for part in parts):
            partly_blank.append(periods[row].last)
        values[row] = tuple(sum(part) if part else 1.0 for part in parts)  # no column: count rows
    numeric.note_signs(rows, columns)
    if partly_blank:
        numeric.notes.append(f"A sum with a blank part is blank, on {some(partly_blank)}.")
    if source.cumulative and source.dash is None and len(set(periods.values())) == len(periods):
        numeric.problems += _fallen_to_dash(layout, rows, columns, numeric.mark)
    return values


def side_by_side(
    layout: TableLayout,
    timing: RowTiming,
    parts: Sequence[Mapping[CellPeriod, tuple[int, Values]]],
    absent: float = math.nan,
) -> list[RowReading]:
    """A reading for each period that any part has, with the values of every part."""
    rows = {period: row for part in reversed(parts) for period, (row, _) in part.items()}
    by_date = {period.last: period for period in rows}
    if clash := next((period for period in rows if by_date[period.last] != period), None):
        raise layout.grid.place(rows[clash]).error(
            f"The rows that end on {clash.last} cover different days.",
            "Pick one kind with 'where'.",
        )
    return [
        RowReading(
            period.last,
            tuple(v for part in parts for v in (part[period][1] if period in part else [absent])),
            layout.grid.place(rows[period]),
            period.first if timing.names_periods else None,
        )
        for period in sorted(rows, key=lambda period: period.last)
    ]


def _column(layout: TableLayout, name: Name | None) -> int | None:
    return None if name is None else select_one(name, layout.headings, layout.grid.name)


def _shares(parts: Values, whole: float) -> Values:
    return tuple(Value.of(part).out_of(whole) for part in parts)


def _by_label(
    layout: TableLayout, column: int, values: Mapping[int, Values], source: Source, notes: list[str]
) -> tuple[Source, list[dict[int, Values]]]:
    parts: dict[str, dict[int, Values]] = {}
    for row, numbers in values.items():
        parts.setdefault(text_of(layout.grid.cell(row, column)), {})[row] = numbers
    others = [label for label in parts if not label or is_total(label) or means("unknown", label)]
    if others:
        notes.append(f"The rows labelled {listed(others)} are left out.")
    labels, by = arranged([label for label in parts if label not in others], source)
    return replace(source, labels=labels, by=by), [parts[label] for label in labels]


def _fallen_to_dash(
    layout: TableLayout, rows: Sequence[int], columns: Sequence[int], mark: str
) -> list[Problem]:
    """A running total does not go back to zero, so a dash after a count is not one."""
    grid = layout.grid
    for column in columns:
        has_begun = False
        for row in rows:
            if has_begun and grid.cell(row, column) in DASHES:
                cause = "A dash is read as zero, but this running total was above zero before."
                cure = "Add 'dash: blank' if a dash means no report, or else 'dash: zero'."
                return [Problem(grid.place(row, column), cause, cure)]
            has_begun |= bool(read_number(grid.cell(row, column), mark))
    return []
