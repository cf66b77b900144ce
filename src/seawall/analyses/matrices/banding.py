"""Cases, people and contacts in one set of age bands."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from seawall.config import Place, listed
from seawall.data import Band, LineList, Matrix, Series, Table, parse_bands, regroup
from seawall.data.weights import check_population, people_aged
from seawall.model import Array

MAX_BANDS = 24

_MOST_KEPT_AS_WRITTEN = 12
_DECADES = range(10, 90, 10)


def default_bands(labels: Sequence[str], population: Table, place: Place) -> tuple[str, ...]:
    """The cases' own bands if they are few, or else the decades up to 80 that cut none of them."""
    own = [parse_bands([label], place)[0] for label in labels]
    people = parse_bands(population.labels, population.place)
    is_banded = any(1 < band.stop - band.start < math.inf for band in own)
    is_kept = is_banded and len(own) <= _MOST_KEPT_AS_WRITTEN
    youngest, oldest = min(own).start, max(people)
    if not is_kept:
        youngest = max(youngest // 10 * 10, min(youngest, min(people).start))
    edges = {
        edge
        for edge in ([band.start for band in own] if is_kept else _DECADES)
        if youngest < edge <= min(max(own).start, oldest.start)
        if not any(band.start < edge < band.stop for band in own)
    }
    end = max(oldest.stop, *(band.stop for band in own))
    if is_kept:
        end = max(band.stop for band in own)
    return tuple(str(Band(*ends)) for ends in pairwise([youngest, *sorted(edges), end]))


def people_by_band(population: Table, labels: Sequence[str], place: Place) -> Array:
    if len(labels) > MAX_BANDS:
        raise place.error(
            f"There are {len(labels)} age bands, more than the limit of {MAX_BANDS}.",
            "Join some: cases can seldom tell more than a few apart.",
        )
    check_population(population)
    ages = parse_bands(population.labels, population.place)
    people = np.array([people_aged(band, ages, population) for band in parse_bands(labels, place)])
    if empty := [label for label, size in zip(labels, people, strict=True) if not size]:
        raise population.place.error(
            f"The population has nobody aged {listed(empty)}.", "Join these ages to another band."
        )
    return people


def contacts_by_band(parts: Sequence[Matrix], labels: Sequence[str], population: Table) -> Array:
    """Added up."""
    values = np.sum([regroup(each, labels, population).values for each in parts], axis=0)
    if not values.any():
        raise parts[0].place.error("Every contact is 0.", "Check the matrix.")
    return np.asarray(values)


def by_day(series: Series) -> tuple[NDArray[np.int64], Array]:
    """The days that a series covers, and its totals spread evenly over them."""
    if series.spacing > 1 and not series.coverage_stated:
        raise series.places[0].error(
            f"These data have a row every {series.spacing} days, but do not say what a row covers.",
            f"Add 'covers: {series.spacing}', or 'cumulative: true' if they are running totals.",
        )
    first, last = series.first.astype(np.int64), series.last.astype(np.int64)
    days = np.concatenate([np.arange(a, b + 1) for a, b in zip(first, last, strict=True)])
    return days, np.repeat(series.per_day, series.lengths, axis=0)


def as_line_list(series: Series) -> tuple[LineList, NDArray[np.int64]]:
    """Cases by day of report, and the days between the first and last that lack a count."""
    days, counts = by_day(series)
    is_known = (counts >= 0).all(axis=1)
    if not counts[is_known].any():
        raise series.places[0].error("These data have no cases.", "Check the columns.")
    days, counts = days[is_known], counts[is_known]
    report = np.repeat(days, len(series.labels)).astype("datetime64[D]")
    cases = LineList(
        age=np.tile(np.arange(len(series.labels)), len(days)),
        onset=np.full_like(report, "NaT"),
        report=report,
        imported=np.zeros(len(report), dtype=np.bool_),
        count=counts.ravel(),
        labels=series.labels,
        place=series.places[0],
    )
    return cases, np.setdiff1d(np.arange(days[0], days[-1]), days)
