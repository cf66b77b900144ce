"""A region's series: found in its files, and checked against its days and its population."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from seawall.config import Diagnostic, Problems, listed
from seawall.data import (
    FileRequest,
    Files,
    Found,
    Series,
    find_population,
    find_series,
    parse_bands,
)
from seawall.data.wording import Guess
from seawall.starter.region import Region, option
from seawall.starter.variants import find_variants

_MATCHED = ("cases", "deaths", "severe", "variants")
_FEWEST_DAYS = 21
_MANY_VARIANTS = 8


def find_all(region: Region) -> dict[str, Found[Series]]:
    files, problems, found = Files(offline=True), Problems(), {}
    for kind, requests in region.requests.items():
        with problems.gathering():
            if kind == "variants":
                found[kind] = find_variants(requests, region, files)
            else:
                found[kind] = find_series(requests[0], kind, files)
            if kind in _MATCHED:
                _check(kind, found[kind].series, region)
    problems.raise_any()
    return found


def count_people(request: FileRequest) -> tuple[int, list[str]]:
    """The sum of a table, and what was inferred to read it."""
    table = find_population(request, Files(offline=True)).series
    if len(table.labels) > 1:
        parse_bands(table.labels, table.place)  # bands that overlap would count people twice
    if not (table.values >= 0).all() or (people := round(table.values.sum())) < 1:
        raise table.place.error(
            "Some of the people are blank or below zero, or there are none.",
            "Give --population as a number.",
        )
    notes = [f"{people:,} people, from the values for {listed(table.labels)}.", *table.notes]
    return people, [f"population: {note}" for note in notes]


def inferences(found: Mapping[str, Found[Series]]) -> Iterator[str]:
    """The keys that were chosen, and those of the reader's notes that a key can overrule."""
    for kind, each in found.items():
        for key, why in each.reasons.items():
            is_named = key == "column" and isinstance(each.entry[key], str)
            yield f"{kind}: " + f"The column is '{each.entry[key]}'. " * is_named + why
        yield from (f"{kind}: {note}" for note in each.series.notes if isinstance(note, Guess))


def within_data(region: Region, found: Mapping[str, Found[Series]]) -> Region:
    """The first infections are taken from the cases, and the weeks ahead follow the last count."""
    counts = (found[kind].series for kind in ("cases", "deaths", "severe") if kind in found)
    end = max(_span(each.only(_within(each, region)))[1] for each in counts)
    return replace(region, start=max(region.start, _span(found["cases"].series)[0]), end=end)


def region_warnings(asked: Region, found: Mapping[str, Found[Series]]) -> Iterator[Diagnostic]:
    for kind, each in found.items():
        yield from (replace(x, place=option(kind), text=f"{kind}: {x.text}") for x in each.warnings)
    first, last = _span(found["cases"].series)
    if first > asked.start:
        text = f"The cases begin on {first}, so the study starts then."
        yield Diagnostic("cases_cover_less", option("start"), text)
    if last < asked.end:
        today = within_data(asked, found).end
        text = (
            f"The cases end on {last}. The study is fitted to {today}, and looks ahead from then."
        )
        yield Diagnostic("cases_cover_less", option("end"), text)
    for kind in (kind for kind in ("deaths", "severe") if kind in found):
        if not (found[kind].series.values[_within(found[kind].series, asked)] > 0).any():
            text = (
                f"{kind}: Every value from {asked.start} to {asked.end} is 0. A fit learns nothing "
                "from that, so this output will rest on the model's assumed share of cases."
            )
            yield Diagnostic("all_zero", option(kind), text)
    if "variants" in found and (count := len(found["variants"].series.labels)) > _MANY_VARIANTS:
        text = f"With {count} variants the fit is slow and its estimates loose."
        cure = "Group them, like --variants 'FILE:A*' --variants 'FILE:B*'."
        yield Diagnostic("many_variants", option("variants"), text, cure)
    if asked.beds and "severe" not in found:
        text = "With no --severe, the beds' threshold rests on the model's assumed severe_share."
        yield Diagnostic("beds_without_severe", option("beds"), text, "Set your own in the study.")


def _span(series: Series) -> tuple[dt.date, dt.date]:
    return series.first[series.has_value][0].item(), series.last[series.has_value][-1].item()


def _within(series: Series, region: Region) -> NDArray[np.bool_]:
    start, end = np.datetime64(region.start), np.datetime64(region.end)
    return (series.first >= start) & (series.last <= end)


def _check(kind: str, series: Series, region: Region) -> None:
    rows = _within(series, region) & (series.values >= 0).any(axis=1)
    first, last = _span(series)
    if not rows.any():
        raise option(kind).error(
            f"There is no value from {region.start} to {region.end}: "
            f"the series runs from {first} to {last}.",
            "Change --start and --end" + ("." if kind == "cases" else ", or leave this file out."),
        )
    if kind != "cases":
        return
    if (days := (min(last, region.end) - max(first, region.start)).days + 1) < _FEWEST_DAYS:
        raise option(kind).error(
            f"The cases cover {days} of the study's days, and a fit needs {_FEWEST_DAYS}.",
            f"Give an earlier --start or a later --end. The cases run from {first} to {last}.",
        )
    if not (series.values[rows] > 0).any():
        raise option(kind).error(
            f"There are no cases from {region.start} to {region.end}, so there is nothing to fit.",
            "Check the column and the place, or change --start and --end.",
        )
    if (total := series.values[rows].sum()) > 2 * region.population:
        raise option("population").error(
            f"There are {total:,.0f} cases among {region.population:,} people.",
            "Give the population in people, not thousands. If the cases are running totals, "
            "add --set cumulative=true after their file.",
        )
