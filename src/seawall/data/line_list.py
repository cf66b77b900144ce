"""Cases added up by age, onset, report and origin, with an account of the rows left out."""

from __future__ import annotations

import datetime as dt
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from seawall.config import Place, listed
from seawall.data.ages import Band, read_bands
from seawall.data.cells.dates import (
    has_date_form,
    infer_order,
    read_date,
    read_serial,
    resembles_date,
)
from seawall.data.cells.grid import Cell
from seawall.data.cells.numbers import DASHES, is_blank, read_number
from seawall.data.layouts.case_columns import CaseColumns, CodedColumn
from seawall.data.layouts.conditions import matching
from seawall.data.layouts.numeric_cells import decimal_mark
from seawall.data.series import Origin
from seawall.data.source import Source
from seawall.data.wording import counted, shortened

NO_AGE, UNREAD_AGE = "there is no age", "the age cannot be read"

_YES = frozenset(["1", "1.0", "true", "yes", "y", "ja", "oui", "si", "sí", "sim", "是"])
_FROM_ABROAD = re.compile(r"import|abroad|overseas|해외", re.IGNORECASE)
_NO_NEW_CASE = re.compile(
    r"deleted|duplicate|discarded|retracted|withdrawn|not a case|re-?positive", re.IGNORECASE
)


@dataclass(frozen=True)
class Dropped:
    """The rows that were left out for one reason, and the first of them."""

    reason: str
    rows: int
    cases: float
    first: Place

    def __str__(self) -> str:
        return (
            f"Left out {counted(self.rows, 'row')} ({counted(round(self.cases), 'case')}), "
            f"first at {self.first}: {self.reason}."
        )


@dataclass(frozen=True, eq=False)
class LineList:
    """The five arrays have an entry for each combination that occurs, in order of report."""

    age: NDArray[np.intp]
    """Positions in `labels`."""
    onset: NDArray[np.datetime64]
    """NaT where it is not known. It may be after the report."""
    report: NDArray[np.datetime64]
    imported: NDArray[np.bool_]
    count: NDArray[np.float64]
    labels: tuple[str, ...]
    """As read, the distinct ages or bands, youngest first. `regroup` gives others."""
    place: Place
    dropped: tuple[Dropped, ...] = ()
    """A row with several faults is counted under the first."""
    origin: Origin | None = None
    about: str = ""
    source: str = ""
    notes: tuple[str, ...] = ()


def sum_cases(columns: CaseColumns, source: Source, origin: Origin | None) -> LineList:
    reader = _CaseReader(columns, source)
    reader.drop(columns.is_too_long, "there are more cells than headings")
    reader.apply_conditions()
    reader.apply_status()
    order = reader.date_order()
    report = reader.reports(order)
    age, labels = reader.ages()
    onset = reader.onsets(order)
    imported = reader.imported()
    reader.drop(~(reader.count >= 0), "the count is not a number of 0 or more")
    kept = reader.kept
    if not kept.any():
        raise source.place.error(
            " ".join([f"No row of {columns.name} can be used.", *map(str, reader.dropped)]),
            "Check the columns that are chosen, and the conditions and dates.",
        )
    count = reader.count[kept]
    notes = [*columns.notes, *reader.notes, *map(str, reader.dropped)]
    cases = merged(
        LineList(age[kept], onset[kept], report[kept], imported[kept], count, labels, source.place)
    )
    for marked, what in (
        (np.isnat(cases.onset), "No onset date is known for"),
        (cases.onset > cases.report, "The onset is after the report for"),
        (cases.imported, "Marked as imported:"),
    ):
        if marked.any():
            total = counted(round(count.sum()), "case")
            notes.append(f"{what} {cases.count[marked].sum():,.0f} of {total}.")
    return replace(
        cases,
        dropped=tuple(reader.dropped),
        origin=origin,
        about=source.about,
        source=source.source,
        notes=tuple(notes),
    )


def merged(cases: LineList) -> LineList:
    """The same cases, with entries that are alike added up."""
    import pandas as pd

    key = np.zeros(len(cases.count), dtype=np.int64)
    for part in (cases.report.view(np.int64), cases.onset.view(np.int64), cases.age):
        codes, distinct = pd.factorize(part, sort=True)
        key = key * len(distinct) + codes
    group, keys = pd.factorize(2 * key + cases.imported, sort=True)
    member = np.empty(len(keys), dtype=np.intp)
    member[group] = np.arange(len(group))
    return replace(
        cases,
        age=cases.age[member],
        onset=cases.onset[member],
        report=cases.report[member],
        imported=cases.imported[member],
        count=np.bincount(group, cases.count).astype(np.float64),
    )


class _CaseReader:
    """Reads the distinct cells of each column, and spreads the results over the rows."""

    def __init__(self, columns: CaseColumns, source: Source) -> None:
        self._columns = columns
        self._roles = columns.roles
        self._source = source
        self.kept = np.ones(len(columns.lines), dtype=np.bool_)
        self.dropped: list[Dropped] = []
        self.notes: list[str] = []
        self.count = self._counts()

    def drop(self, faulty: NDArray[np.bool_], reason: str) -> None:
        if (rows := np.flatnonzero(faulty & self.kept)).size:
            first = Place(self._columns.name, int(self._columns.lines[rows[0]]))
            self.dropped.append(
                Dropped(reason, rows.size, float(np.nansum(self.count[rows])), first)
            )
            self.kept[rows] = False

    def _drop_cells(self, column: CodedColumn, faulty: Sequence[bool], reason: str) -> None:
        if any(faulty):
            self.drop(np.array(faulty)[column.codes], reason)

    def _counts(self) -> NDArray[np.float64]:
        if (column := self._roles.get("count")) is None:
            return np.ones(len(self.kept))
        columns = self._columns
        mark, notes = decimal_mark(
            [column.cells], self._source, columns.separator, lambda _, i: columns.place(column, i)
        )
        self.notes += notes
        numbers = [0.0 if cell in DASHES else read_number(cell, mark) for cell in column.cells]
        return np.array([math.nan if number is None else number for number in numbers])[
            column.codes
        ]

    def apply_conditions(self) -> None:
        for key, conditions in (("where", self._source.where), ("unless", self._source.unless)):
            for condition in conditions:
                column = self._roles[condition.column]
                texts = column.texts
                matched = matching(condition, texts, self._columns.name)
                faulty = [(text in matched) == (key == "unless") for text in texts]
                self._drop_cells(column, faulty, f"'{key}' rules out its '{column.heading}'")

    def apply_status(self) -> None:
        """A condition on the column says which statuses count, and then settles it alone."""
        chosen = [column for role, column in self._roles.items() if not isinstance(role, str)]
        columns = (self._roles.get(role) for role in ("status", "imported"))
        for column in (column for column in columns if column and column not in chosen):
            texts = column.texts
            for status in filter(_NO_NEW_CASE.fullmatch, dict.fromkeys(texts)):
                faulty = [text == status for text in texts]
                self._drop_cells(column, faulty, f"its '{column.heading}' is '{status}'")

    def date_order(self) -> str | None:
        """One order for both columns: one of them may be too sparse to show it."""
        if self._source.date_order is not None:
            return self._source.date_order
        dated = [self._roles[role] for role in ("report", "onset") if role in self._roles]
        cells = [(column, code) for column in dated for code in range(len(column.cells))]
        order = infer_order(
            [column.cells[code] for column, code in cells],
            lambda index: self._columns.place(*cells[index]),
        )
        if any(read_serial(column.cells[code]) for column, code in cells):
            self.notes.append("Numbers among the dates are read as a spreadsheet's serials.")
        if order is not None:
            self.notes.append(f"The dates are read as {order}.")
        return order

    def reports(self, order: str | None) -> NDArray[np.datetime64]:
        column = self._roles["report"]
        dates = _dates(column, order, self._columns.day_zero)
        self._drop_cells(column, list(map(is_blank, column.cells)), "there is no report date")
        self._drop_cells(column, np.isnat(dates).tolist(), "the report date is not a date")
        since, until = np.datetime64(self._source.since), np.datetime64(self._source.until)
        outside = (dates < since) | (dates > until)
        self._drop_cells(column, outside.tolist(), "the report is outside 'from' and 'until'")
        return dates[column.codes]

    def onsets(self, order: str | None) -> NDArray[np.datetime64]:
        """A word such as "asymptomatic" leaves a case with no onset. A mistyped date drops it."""
        if (column := self._roles.get("onset")) is None:
            return np.full(len(self.kept), "NaT", dtype="datetime64[D]")
        dates = _dates(column, order, self._columns.day_zero)
        unread = dict.fromkeys(
            text for text, no in zip(column.texts, np.isnat(dates), strict=True) if no
        )
        mistyped = {text for text in unread if has_date_form(text) or resembles_date(text)}
        self._drop_cells(
            column, [text in mistyped for text in column.texts], "the onset is not a date"
        )
        if words := [shortened(text) for text in unread if text and text not in mistyped]:
            self.notes.append(f"An onset of {listed(words)} is read as not known.")
        return dates[column.codes]

    def ages(self) -> tuple[NDArray[np.intp], tuple[str, ...]]:
        column = self._with_units(self._roles["age"])
        bands = read_bands(column.texts)
        self._drop_cells(column, list(map(is_blank, column.cells)), NO_AGE)
        self._drop_cells(column, [band is None for band in bands], UNREAD_AGE)
        distinct = sorted(set(filter(None, bands)))
        positions = {band: position for position, band in enumerate(distinct)}
        age = np.array([positions[band] if band else 0 for band in bands], dtype=np.intp)
        return age[column.codes], tuple(map(str, distinct))

    def _with_units(self, ages: CodedColumn) -> CodedColumn:
        """The ages of infants are often in months or days, with the unit in a column beside."""
        if (units := self._roles.get("age_unit")) is None:
            return ages
        words = [text if read_bands([f"1 {text}"]) == [Band(0, 1)] else "" for text in units.texts]
        shorter = listed(filter(None, words)) or "no value"
        self.notes.append(f"Under '{units.heading}', {shorter} means a unit other than years.")
        pairs, codes = np.unique(ages.codes * len(words) + units.codes, return_inverse=True)
        texts, parts = ages.texts, zip(*np.divmod(pairs, len(words)), strict=True)
        cells: list[Cell] = [f"{texts[age]} {words[unit]}".strip() for age, unit in parts]
        return CodedColumn(ages.heading, cells, codes.astype(np.int32))

    def imported(self) -> NDArray[np.bool_]:
        if (column := self._roles.get("imported")) is None:
            return np.zeros(len(self.kept), dtype=np.bool_)
        texts, condition = column.texts, self._source.imported
        if condition is not None and condition.values:
            marked = matching(condition, texts, self._columns.name)
        else:
            marked = {t for t in texts if t.lower() in _YES or _FROM_ABROAD.match(t)}
        values = listed(sorted(marked)) or "no value"
        self.notes.append(f"Under '{column.heading}', {values} means imported; the rest are local.")
        return np.array([text in marked for text in texts], dtype=np.bool_)[column.codes]


def _dates(column: CodedColumn, order: str | None, zero: dt.date) -> NDArray[np.datetime64]:
    return np.array(
        [read_date(cell, order) or read_serial(cell, zero) for cell in column.cells],
        dtype="datetime64[D]",
    )
