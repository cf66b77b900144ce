"""The day on which each row of a dated table became known: as a report, or as a revision."""

from __future__ import annotations

import datetime as dt
from collections.abc import Hashable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import pairwise

from seawall.config import Diagnostic, InputError, Problem
from seawall.data.cells.periods import CellPeriod
from seawall.data.cells.words import plain
from seawall.data.layouts.dated_table import DatedTable
from seawall.data.layouts.frame import Column, labels_of
from seawall.data.layouts.repeats import Values
from seawall.data.layouts.roles import telling_columns
from seawall.data.layouts.timing import read_timing
from seawall.data.limits import raise_first
from seawall.data.readings import Filing
from seawall.data.source import Source
from seawall.data.triangle import LONGEST_DELAY
from seawall.data.wording import as_key, counted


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


def read_vintages(table: DatedTable, source: Source) -> tuple[DatedTable, Vintages]:
    """The table as it was known on `source.known_on`, without the column that says so."""
    if name := source.reported_column or source.as_of_column:
        if (column := table.frame.named(name)) is table.timing.column:
            raise name.place.error(
                f"The dates of the series are also taken from '{name.text}'.",
                "Name the dates that the values belong to, such as those of onset, with "
                "'date_column'.",
            )
    elif (unnamed := _as_of(table, source)) is None:
        return table, Vintages()
    elif source.repeated:
        note = f"With 'repeated', the column {unnamed} marks no revisions."
        cure = f"If its rows revise each other, add {as_key('as_of_column', str(unnamed))}."
        if source.repeated == "sum":
            note = Diagnostic("revisions_added", source.place, note, cure)
        return replace(table, notes=(*table.notes, note)), Vintages()
    else:
        column = unnamed
    every_day = _days(table, column, source)
    if not (days := {row: day for row, day in every_day.items() if day <= source.known_on}):
        raise source.place.error(f"Nothing was known by {source.known_on}.", "Choose a later day.")
    table = replace(
        table,
        columns=[each for each in table.columns if each is not column],
        unused=[each for each in table.unused if each is not column],
        periods={row: period for row, period in table.periods.items() if row in days},
    )
    if source.reported_column:
        return _reports(table, source, days, max(every_day.values()))
    vintages = Vintages(days, max(days.values()), _replaced(table, days, source))
    note = f"Each value is the latest under '{column}', up to {vintages.as_of}."
    return replace(table, notes=(*table.notes, note)), vintages


def _as_of(table: DatedTable, source: Source) -> Column | None:
    """The column with that heading, if no key names it and it holds only dates, which differ."""
    for column in table.unused:
        if plain(str(column)) == "as of" and column not in _label_column(table, source):
            with suppress(InputError):
                if len(set(_days(table, column, source).values())) > 1:
                    return column
    return None


def _days(table: DatedTable, column: Column, source: Source) -> dict[int, dt.date]:
    filed = read_timing(table.frame, source, column, is_filing=True)
    periods, faults = (filed.periods, filed.faults) if filed else ({}, {})
    lacking = ("This row has values but no date.",)
    cure = f"Correct it under '{column}', or leave the row out with 'unless'."
    rows = (row for row in table.rows if row not in periods)
    raise_first([Problem(table.frame.place(r), faults.get(r, lacking)[0], cure) for r in rows])
    return {row: periods[row].last for row in table.rows}


def _label_column(table: DatedTable, source: Source) -> list[Column]:
    return [table.frame.named(source.label_column)] if source.label_column else []


def _replaced(table: DatedTable, days: dict[int, dt.date], source: Source) -> dict[int, dt.date]:
    """A row revises those with its date and labels, so a vintage need list only what changed.

    Rows that their labels alone tell apart are no revisions, unless a key says that they are.
    """
    dates = {row: period.last for row, period in table.periods.items()}
    columns = telling_columns(table.columns, dates)
    distinct = {(date, labels_of(row, columns)) for row, date in dates.items()}
    if source.as_of_column or len(distinct) < len(dates):
        keys = {row: (date, days[row]) for row, date in dates.items()}
        columns = telling_columns(table.columns, keys)
    columns += _label_column(table, source)
    subjects = {row: (date, labels_of(row, columns)) for row, date in dates.items()}
    filed: dict[Hashable, set[dt.date]] = {}
    for row, subject in subjects.items():
        filed.setdefault(subject, set()).add(days[row])
    following = {key: dict(pairwise(sorted(each))) for key, each in filed.items()}
    return {row: day for row, key in subjects.items() if (day := following[key].get(days[row]))}


def _reports(
    table: DatedTable, source: Source, days: dict[int, dt.date], latest: dt.date
) -> tuple[DatedTable, Vintages]:
    """`latest` is the file's last day of report. A mistyped one must not pass for today."""
    to_end = dt.timedelta(min(max(table.shift, 0), (source.covers or 1) - 1))
    ends = {row: period.last + to_end for row, period in table.periods.items()}
    delays = {row: (days[row] - end).days for row, end in ends.items()}
    usual = [days[row] for row, delay in delays.items() if delay <= LONGEST_DELAY]
    as_of = source.known_on if source.known_on < latest else max(usual, default=latest)
    periods = {row: period for row, period in table.periods.items() if ends[row] <= as_of}
    early = sum(days[row] < period.first for row, period in periods.items())
    late = sum(delay > LONGEST_DELAY for delay in delays.values())
    oddities = {
        "Reported before their date, and counted on it": early,
        f"Reported over {LONGEST_DELAY} days late, and counted": late,
        f"Dated after {as_of}, the last day of report, and left out": len(ends) - len(periods),
    }
    notes = [f"{what}: {counted(count, 'row')}." for what, count in oddities.items() if count]
    days = {row: day for row, day in days.items() if row in periods or row not in ends}
    return replace(table, periods=periods, notes=(*table.notes, *notes)), Vintages(days, as_of)
