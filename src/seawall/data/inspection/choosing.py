"""From a file and what it is meant to hold, the whole of a study's entry for it."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, Generic, TypeVar

import numpy as np

from seawall.config import Diagnostic, InputError, listed
from seawall.data.cells.words import means, mentions, plain
from seawall.data.files import Files
from seawall.data.guesses import coverage, looks_like_arrivals, seems_cumulative
from seawall.data.inspection.request import FileRequest, check_keys_used
from seawall.data.layouts.dated_table import DatedTable, locate_table
from seawall.data.layouts.roles import telling_columns, value_columns
from seawall.data.series import Series
from seawall.data.source import Source
from seawall.data.tables import Table

QUANTITIES = {
    "cases": "cases",
    "deaths": "deaths",
    "severe": "patients in intensive care",
    "first_doses": "first doses",
    "boosters": "boosters",
}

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
    table = locate_table(files.grid(source), source)
    check_keys_used(table.notes)
    if holds == "variants":
        for key, value, reason in _variants(table, source):
            infer(key, value, reason)
    elif "column" not in entry and (source.repeated == "count" or table.has_a_row_for_each_case):
        infer("repeated", "count", "The dates repeat and have no values, so each row is a case.")
        infer("absent", "zero", "A day with no row has none.")
    elif "column" not in entry:
        infer("column", *_column(table, holds, source))
    if holds != "variants" and source.label_column:
        entry = {key: value for key, value in entry.items() if key not in ("label_column", "by")}
        infer("repeated", "sum", "The model has no such labels, so their rows are added up.")
    source = request.source(entry)
    series = files.read(replace(source, cumulative=False, covers=None, catch_up=False))
    if any(each.code == "undated_share_drifts" for each in series.doubts):
        infer("undated", "spread", "The share of reports with no date is changing, so they count.")
    kind = {"severe": "beds", "variants": "shares"}.get(holds, "counts")
    is_open = kind == "counts" and not entry.keys() & {"covers", "absent", "reported_column"}
    if is_open and _are_totals(series, str(entry.get("column")), source):
        infer("cumulative", True, "The values hardly ever fall, so they look like running totals.")
    if not entry.get("cumulative"):
        for key, value, reason in coverage(series, kind, table.opens_periods and not source.shift):
            if is_open or key != "absent":
                infer(key, value, reason)
    series = files.read(request.source(entry))
    if holds in ("first_doses", "boosters") and (series.values < 0).any():
        infer("corrections", "spread", "Some values are below zero, and no dose can be taken back.")
        series = files.read(request.source(entry))
    return Found(entry, series, reasons, tuple(_column_warnings(series, entry, holds)))


def _are_totals(series: Series, heading: str, source: Source) -> bool:
    if (seems := seems_cumulative(series.values.sum(axis=1), heading, source)) is None:
        raise source.place.error(
            f"The values under '{heading}' never fall. They could be running totals, or the "
            "counts of an epidemic that is growing.",
            "Add 'cumulative: true' for the first, or 'cumulative: false' for the second.",
        )
    return seems


def _column_warnings(series: Series, entry: Mapping[str, Any], holds: str) -> Iterator[Diagnostic]:
    yield from (note for note in series.notes if isinstance(note, Diagnostic))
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


def _column(table: DatedTable, holds: str, source: Source) -> tuple[str, str]:
    """The heading that names the quantity and nothing else, or else the total, or the only one."""
    headings = list(map(str, value_columns(table.unused)))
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


def _variants(table: DatedTable, source: Source) -> list[tuple[str, object, str]]:
    """A label for each column of numbers, or for each group of rows if the dates repeat."""
    if source.by or source.label_column:
        return []
    labels = telling_columns(table.unused, table.periods)
    by = ("by", "variant", "There is a value for each variant.")
    if len(labels) == 1 and not source.repeated:
        return [by, ("label_column", str(labels[0]), "It tells apart the rows of one date.")]
    if source.columns:
        return []
    headings = {str(column): str(column) for column in value_columns(table.unused)}
    return [by, ("column", headings, "These are the columns of numbers.")]
