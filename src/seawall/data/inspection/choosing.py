"""From a file and what it is meant to hold, the whole of a study's entry for it."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, Generic, TypeVar

import numpy as np

from seawall.config import Diagnostic, InputError, listed
from seawall.data.cells.words import means, mentions, plain
from seawall.data.corrections import (
    LONGEST_GAP,
    lists_only_days_with_counts,
    looks_cumulative,
    looks_like_arrivals,
)
from seawall.data.files import Files
from seawall.data.inspection.request import FileRequest
from seawall.data.layouts.roles import telling_columns, value_columns
from seawall.data.layouts.table_detection import TableLayout, locate_table
from seawall.data.series import DAY, Series
from seawall.data.source import Source
from seawall.data.tables import Table

QUANTITIES = {
    "cases": "cases",
    "deaths": "deaths",
    "severe": "patients in intensive care",
    "first_doses": "first doses",
    "boosters": "boosters",
}

_WEEK = LONGEST_GAP + 1

_Data = TypeVar("_Data", Series, Table)


@dataclass(frozen=True)
class Found(Generic[_Data]):
    entry: dict[str, Any]
    """Checked, and ready to be written under a study's `data`."""
    series: _Data
    """What a study reads for it."""
    reasons: dict[str, str]
    """For each key that was inferred, why."""
    warnings: tuple[Diagnostic, ...] = ()
    """Signs that the values are not what they were asked for as."""


def find_population(request: FileRequest, files: Files) -> Found[Table]:
    """People by age, or the one row of a place."""
    entry = {"kind": "table"} | request.entry()
    with suppress(InputError):
        place = files.read_table(request.source(entry | {"by": "place"}))
        if len(place.labels) == 1:
            return Found(entry | {"by": "place"}, place, {})
    return Found(entry, files.read_table(request.source(entry)), {})


def find_series(request: FileRequest, holds: str, files: Files) -> Found[Series]:
    """`holds` is one of `QUANTITIES`, or "variants". What the request sets is left as it is."""
    entry, reasons = request.entry(), {}

    def infer(key: str, value: object, reason: str) -> None:
        if key not in entry:
            entry[key], reasons[key] = value, reason

    source = request.source(entry)
    layout = locate_table(files.grid(source), source)
    if holds == "variants":
        for key, value, reason in _variants(layout, source):
            infer(key, value, reason)
    elif "column" not in entry and (source.repeated == "count" or layout.has_a_row_for_each_case):
        infer(
            "repeated", "count", "The dates repeat and have no values, so each row counts as one."
        )
        infer("absent", "zero", "A day with no row has none.")
    elif "column" not in entry:
        infer("column", *_column(layout, holds, source))
    as_written = replace(request.source(entry), cumulative=False, covers=None, catch_up=False)
    series = files.read(as_written)
    if any(each.code == "undated_share_drifts" for each in series.doubts):
        infer(
            "undated", "spread", "The share of reports with no date is changing, so they count too."
        )
    is_count = holds not in ("severe", "variants")
    may_be_totals = is_count and not entry.keys() & {"covers", "absent", "reported_column"}
    if may_be_totals and looks_cumulative(series.values.sum(axis=1), str(entry.get("column"))):
        infer("cumulative", True, "The values hardly ever fall, so they look like running totals.")
    if not entry.get("cumulative") and not series.coverage_stated and (days := series.spacing) > 1:
        apart = f"The values are mostly {days} days apart, so each is taken for"
        is_blank_between = 2 * (~series.has_value).sum() >= len(series.last)
        is_uneven = days < _WEEK or (2 * np.diff(series.last) < days * DAY).any()
        if holds == "severe":
            infer("covers", 1, f"{apart} the patients on its own date.")
        elif is_count and (is_blank_between or is_uneven) and days <= _WEEK:
            infer("catch_up", True, f"{apart} the total since the one before.")
        else:
            span = f"that end on its date. If they start on it, add 'shift: {days - 1}'"
            span = (
                "that start on its date" if layout.opens_periods and "shift" not in entry else span
            )
            infer("covers", days, f"{apart} the total of the {days} days {span}.")
    if may_be_totals and not entry.get("cumulative") and lists_only_days_with_counts(series):
        infer("absent", "zero", "The counts are low and never 0, so a day with no row has none.")
    series = files.read(request.source(entry))
    if holds in ("first_doses", "boosters") and (series.values < 0).any():
        infer("corrections", "spread", "Some values are below zero, and no dose can be taken back.")
        series = files.read(request.source(entry))
    return Found(entry, series, reasons, tuple(_column_warnings(series, entry, holds)))


def _column_warnings(series: Series, entry: Mapping[str, Any], holds: str) -> Iterator[Diagnostic]:
    if holds not in QUANTITIES or entry.keys() & {"scale", "corrections"}:
        return
    heading, what = str(entry.get("column", "")), QUANTITIES[holds]
    is_daily, place = series.spacing == 1 and not entry.get("cumulative"), series.places[0]
    if holds == "severe" and _is_arrivals(heading):
        text = f"'{heading}' reads like admissions, but is taken for the patients in beds."
        yield Diagnostic("maybe_admissions", place, text)
    elif holds == "severe" and is_daily and looks_like_arrivals(series.values.sum(axis=1)):
        text = "The values jump about as admissions do, but are taken for the patients in beds."
        yield Diagnostic("maybe_admissions", place, text)
    elif mentions("rate", heading) or (is_daily and mentions("moving", heading)):
        text = f"'{heading}' reads like a rate, a mean or a moving sum"
        yield Diagnostic("maybe_rates", place, f"{text}, but is taken for the {what}.")
    elif np.mean(series.values % 1 > 0) > 0.5:
        text = f"Most values have decimals, as rates do, but are taken for the number of {what}."
        yield Diagnostic("maybe_rates", place, text)


def _column(layout: TableLayout, holds: str, source: Source) -> tuple[str, str]:
    """The heading that names the quantity and nothing else, or else the total, or the only one."""
    columns = value_columns(layout.grid, layout.unused, layout.rows)
    headings = [str(layout.headings[column]) for column in columns]
    others = QUANTITIES.keys() - {holds, "cases"}  # there are also severe cases, and fatal ones
    if len(headings) == 1 and not any(mentions(other, headings[0]) for other in others):
        return headings[0], "It is the only column of numbers."
    plain_ones = [
        heading
        for heading in headings
        if not any(mentions(what, heading) for what in ("derived", "part"))
        and not any(mentions(other, heading) for other in others)
        and not (holds == "severe" and _is_arrivals(heading))
        and not (holds == "cases" and mentions("patients", heading))
    ]
    named = [heading for heading in plain_ones if mentions(holds, heading)]
    is_of_cases = holds != "cases" and any(mentions("cases", heading) for heading in headings)
    unnamed = [] if is_of_cases else plain_ones
    left = named or [h for h in unnamed if means("total", h) or mentions("count", h)]
    preferences: Sequence[Callable[[str], bool]] = (
        lambda heading: not mentions("cumulative", heading),
        lambda heading: holds != "severe" and mentions("new", heading),
        lambda heading: all(_words(heading) <= _words(other) for other in left),
        lambda heading: mentions("total", heading),
    )
    for is_preferred in preferences:
        left = list(filter(is_preferred, left)) or left
    if len(left) != 1:
        raise source.place.error(
            f"The headings do not show which column holds the {QUANTITIES[holds]}.",
            f"Choose with 'column', from {listed(left or headings)}.",
        )
    what = f"names the {QUANTITIES[holds]}" if named else "names a count or a total"
    return left[0], f"Of {len(headings)} columns of numbers, it is the one whose heading {what}."


def _is_arrivals(heading: str) -> bool:
    is_new = mentions("new", heading) and "daily" not in _words(heading)
    return is_new or mentions("admissions", heading) or mentions("cumulative", heading)


def _words(heading: str) -> set[str]:
    return set(plain(heading).split())


def _variants(layout: TableLayout, source: Source) -> list[tuple[str, object, str]]:
    """A label for each column of numbers, or for each group of rows if the dates repeat."""
    if source.by or source.label_column:
        return []
    dates = {row: layout.grid.cell(row, layout.date_column) for row in layout.rows}
    labels = telling_columns(layout.grid, layout.unused, dates)
    by = ("by", "variant", "There is a value for each variant.")
    if len(labels) == 1 and not source.repeated:
        heading = str(layout.headings[labels[0]])
        return [by, ("label_column", heading, "It tells apart the rows of one date.")]
    if source.columns:
        return []
    columns = value_columns(layout.grid, layout.unused, layout.rows)
    headings = {str(layout.headings[i]): str(layout.headings[i]) for i in columns}
    return [by, ("column", headings, "These are the columns of numbers.")]
