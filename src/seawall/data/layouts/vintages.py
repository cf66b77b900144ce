"""The day on which each row of a dated table became known: as a report, or as a revision."""

from __future__ import annotations

import datetime as dt
from collections.abc import Hashable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import pairwise

from seawall.config import InputError
from seawall.data.cells.dates import resembles_date
from seawall.data.cells.periods import CellPeriod, has_period_form
from seawall.data.cells.words import plain
from seawall.data.layouts.headings import ColumnHeading, select_one
from seawall.data.layouts.repeats import Values
from seawall.data.layouts.roles import labels_of, telling_columns
from seawall.data.layouts.table_detection import TableLayout
from seawall.data.layouts.timing import RowTiming, read_timing
from seawall.data.limits import raise_first
from seawall.data.readings import Filing
from seawall.data.source import Name, Source
from seawall.data.triangle import LONGEST_DELAY
from seawall.data.wording import counted


@dataclass(frozen=True)
class Vintages:
    """It is empty for a table that does not say when its rows became known."""

    days: dict[int, dt.date] = field(default_factory=dict)
    """By row, also for a report that has no other date."""
    as_of: dt.date = dt.date.max
    replaced: dict[int, dt.date] = field(default_factory=dict)
    """The day on which a revision took a row's place."""

    def latest(self, values: Mapping[int, Values]) -> dict[int, Values]:
        return {row: each for row, each in values.items() if row not in self.replaced}

    def filings(
        self, periods: Mapping[int, CellPeriod], values: Mapping[int, Values]
    ) -> list[Filing]:
        return [
            Filing(periods[row].last, day, self.replaced.get(row, dt.date.max), sum(each))
            for row, each in values.items()
            if (day := self.days.get(row))
        ]


def read_vintages(layout: TableLayout, source: Source) -> tuple[TableLayout, RowTiming, Vintages]:
    """The table as it was known on `source.known_on`, without the column that says so."""
    if name := source.reported_column or source.as_of_column:
        column = _named(layout, name)
    elif (unnamed := _as_of(layout, source)) is not None and not source.repeated:
        column = unnamed
    else:
        note = "With 'repeated', the column as_of marks no revisions; 'as_of_column' changes that."
        layout = replace(layout, notes=layout.notes + (note,) * (unnamed is not None))
        return layout, read_timing(layout, source), Vintages()
    heading, filed = layout.headings[column], _timing(layout, column, source)
    cure = f"Correct it under '{heading}', or leave the row out with 'unless'."
    raise_first([replace(problem, cure=cure) for problem in filed.problems])
    every_day = {row: period.last for row, period in filed.periods.items()}
    if not (days := {row: day for row, day in every_day.items() if day <= source.known_on}):
        raise source.place.error(f"Nothing was known by {source.known_on}.", "Choose a later day.")
    layout = replace(
        layout,
        headings={i: each for i, each in layout.headings.items() if i != column},
        unused={i: each for i, each in layout.unused.items() if i != column},
        rows=list(days),
    )
    if source.reported_column:
        return _reports(layout, source, days, max(every_day.values()))
    timing = read_timing(layout, source)
    vintages = Vintages(days, max(days.values()), _replaced(layout, timing, days, source))
    note = f"Each value is the latest under '{heading}', up to {vintages.as_of}."
    return layout, replace(timing, notes=[*timing.notes, note]), vintages


def _named(layout: TableLayout, name: Name) -> int:
    headings = {**layout.headings, layout.date_column: ColumnHeading((layout.date_heading,))}
    if (column := select_one(name, headings, layout.grid.name)) == layout.date_column:
        raise name.place.error(
            f"The dates of the series are also taken from '{name.text}'.",
            "Name the dates that the values belong to, such as those of onset, with 'date_column'.",
        )
    return column


def _as_of(layout: TableLayout, source: Source) -> int | None:
    """The column with that heading, if no key names it and it holds only dates, which differ."""
    for column, heading in layout.unused.items():
        if plain(str(heading)) == "as of" and column not in _label_column(layout, source):
            with suppress(InputError):
                filed = _timing(layout, column, source)
                if not filed.problems and len(set(filed.periods.values())) > 1:
                    return column
    return None


def _timing(layout: TableLayout, column: int, source: Source) -> RowTiming:
    return read_timing(replace(layout, date_column=column, start_column=None), source)


def _label_column(layout: TableLayout, source: Source) -> list[int]:
    name = source.label_column
    return [select_one(name, layout.headings, layout.grid.name)] if name else []


def _replaced(
    layout: TableLayout, timing: RowTiming, days: dict[int, dt.date], source: Source
) -> dict[int, dt.date]:
    """A row revises those with its date and labels, so a vintage need list only what changed.

    Rows that their labels alone tell apart are no revisions, unless a key says that they are.
    """
    grid, dates = layout.grid, {row: period.last for row, period in timing.periods.items()}
    columns = telling_columns(grid, layout.headings, dates)
    distinct = {(date, labels_of(grid, row, columns)) for row, date in dates.items()}
    if source.as_of_column or len(distinct) < len(dates):
        keys = {row: (date, days[row]) for row, date in dates.items()}
        columns = telling_columns(grid, layout.headings, keys)
    columns += _label_column(layout, source)
    subjects = {row: (date, labels_of(layout.grid, row, columns)) for row, date in dates.items()}
    filed: dict[Hashable, set[dt.date]] = {}
    for row, subject in subjects.items():
        filed.setdefault(subject, set()).add(days[row])
    following = {key: dict(pairwise(sorted(each))) for key, each in filed.items()}
    return {row: day for row, key in subjects.items() if (day := following[key].get(days[row]))}


def _reports(
    layout: TableLayout, source: Source, days: dict[int, dt.date], latest: dt.date
) -> tuple[TableLayout, RowTiming, Vintages]:
    """`latest` is the file's last day of report. A mistyped one must not pass for today."""
    cells = {row: layout.grid.cell(row, layout.date_column) for row in days}
    dated = {cell for cell in set(cells.values()) if has_period_form(cell) or resembles_date(cell)}
    timing = read_timing(replace(layout, rows=[r for r in days if cells[r] in dated]), source)
    to_end = dt.timedelta(min(max(timing.shift, 0), (source.covers or 1) - 1))
    ends = {row: period.last + to_end for row, period in timing.periods.items()}
    delays = {row: (days[row] - end).days for row, end in ends.items()}
    usual = [days[row] for row, delay in delays.items() if delay <= LONGEST_DELAY]
    as_of = source.known_on if source.known_on < latest else max(usual, default=latest)
    periods = {row: period for row, period in timing.periods.items() if ends[row] <= as_of}
    early = sum(days[row] < period.first for row, period in periods.items())
    late = sum(delay > LONGEST_DELAY for delay in delays.values())
    oddities = {
        "Reported before their date, and counted on it": early,
        f"Reported over {LONGEST_DELAY} days late, and counted": late,
        f"Dated after {as_of}, the last day of report, and left out": len(ends) - len(periods),
    }
    notes = [f"{what}: {counted(count, 'row')}." for what, count in oddities.items() if count]
    days = {row: day for row, day in days.items() if row in periods or row not in ends}
    timing = replace(timing, periods=periods, notes=[*timing.notes, *notes])
    return layout, timing, Vintages(days, as_of)
