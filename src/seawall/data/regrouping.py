"""Data by age, moved to other age bands."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from seawall.config import Place, listed
from seawall.data.ages import Band, parse_bands
from seawall.data.line_list import LineList, merged
from seawall.data.series import Series
from seawall.data.tables import Matrix, Table
from seawall.data.weights import shares, uncovered

_Data = TypeVar("_Data", bound=Series | Table | Matrix | LineList)

_NO_NEW_BAND = ("The ages {} are in none of the new bands.", "Add a band, or leave those data out.")
_NO_DATA = ("The data lack the ages {}.", "Add them, or choose bands within the ages of the data.")


def regroup(
    data: _Data,
    bands: Sequence[str],
    population: Table | None = None,
    *,
    mean: bool = False,
    place: Place | None = None,
) -> _Data:
    """The same data under the labels `bands`, in their order. No count is lost or made.

    A band that is cut is shared out by `population`; to regroup a population, give it twice.
    With `mean`, the values of a series or a table are rates or shares, and are averaged by
    population. A matrix is averaged over its rows and added up over its columns, which keeps
    the contacts between any two groups, and so its reciprocity. Errors point at `place`.
    """
    place = place or (data.places[0] if isinstance(data, Series) else data.place)
    if not data.labels or not bands:
        raise place.error("There are no age bands to regroup.", "Give labels like 0-9 and 80+.")
    labels = tuple(bands)
    new: tuple[Band, ...] = parse_bands(labels, place)
    old: tuple[Band, ...]
    changes: dict[str, Any]
    if isinstance(data, LineList):
        # A list may mix single years with bands, and need not have a case in every band.
        old = tuple(parse_bands([label], place)[0] for label in data.labels)
        _require_cover(old, new, place, _NO_NEW_BAND)
        changes = vars(_shared_out(data, shares(old, new, population, place)))
    elif isinstance(data, Matrix):
        old = parse_bands(data.labels, place)
        _require_cover(old, new, place, _NO_NEW_BAND)
        _require_cover(new, old, place, _NO_DATA)
        rows, columns = shares(new, old, population, place), shares(old, new, population, place)
        changes = {"values": rows @ data.values @ columns}
    else:
        old = parse_bands(data.labels, place)
        weights = _weights(old, new, population, place, mean)
        changes = {"values": _weighed(data.values, weights)}
        if isinstance(data, Series):
            changes["margins"] = None if data.margins is None else _weighed(data.margins, weights)
            changes["sizes"] = None if data.sizes is None else _sizes(data.sizes, weights, mean)
    notes: tuple[str, ...] = (*data.notes, *_notes(old, new))
    if not isinstance(data, LineList):
        notes += _gaps(old, new)
    return replace(data, **{**changes, "labels": labels, "notes": notes})


def _weights(
    old: Sequence[Band], new: Sequence[Band], population: Table | None, place: Place, mean: bool
) -> NDArray[np.float64]:
    """One row for each old band, and one column for each new."""
    if mean:
        _require_cover(new, old, place, _NO_DATA)
        return shares(new, old, population, place).T
    if len(old) > 3 and len(set(np.diff(sorted(band.start for band in old))[1:])) == 1:
        # Single years at even steps name wider bands, by their middles or their last ages.
        years = [band for band in old if band.stop == band.start + 1]
        span = [Band(min(old).start, max(old).start)] if len(years) >= len(old) - 1 else []
        _require_cover(span, old, place, (_NO_DATA[0], "Write each band like 0-9, or 80+."))
    _require_cover(old, new, place, _NO_NEW_BAND)
    _require_cover([band for band in new if not any(map(band.overlap, old))], old, place, _NO_DATA)
    return shares(old, new, population, place)


def _weighed(values: NDArray[np.float64], weights: NDArray[np.float64]) -> NDArray[np.float64]:
    """A blank makes blank only the bands that draw on it."""
    return np.where(np.isnan(values) @ (weights > 0), np.nan, np.nan_to_num(values) @ weights)


def _sizes(
    sizes: NDArray[np.float64], weights: NDArray[np.float64], mean: bool
) -> NDArray[np.float64] | None:
    """A mean of shares has the size that gives its variance; a sum, that of the parts' one whole.

    A band that is cut has none, since its people would count twice.
    """
    if ((weights > 0).sum(axis=1) > 1).any():
        return None
    if mean:
        return 1 / _weighed(1 / sizes, weights**2)
    wholes = np.fmax.reduce(sizes, axis=1, keepdims=True)
    return None if (sizes < wholes).any() else wholes.repeat(weights.shape[1], axis=1)


def _gaps(old: Sequence[Band], new: Sequence[Band]) -> tuple[str, ...]:
    gaps = [gap for band in new if (gap := uncovered(band, old))]
    return (f"The data lack the ages {listed(gaps)}, which add nothing.",) if gaps else ()


def _require_cover(
    bands: Sequence[Band], others: Sequence[Band], place: Place, message: tuple[str, str]
) -> None:
    if gaps := [gap for band in bands if (gap := uncovered(band, others))]:
        cause, cure = message
        raise place.error(cause.format(listed(gaps)), cure)


def _notes(old: Sequence[Band], new: Sequence[Band]) -> list[str]:
    if set(old) == set(new):
        return []
    notes = [f"The ages are regrouped to {listed(new)}."]
    if cut := [band for band in old if sum(1 for _ in filter(band.overlap, new)) > 1]:
        notes.append(f"Everyone within each of {listed(cut)} is taken to be alike, to split them.")
    return notes


def _shared_out(cases: LineList, weights: NDArray[np.float64]) -> LineList:
    entry, age = np.nonzero((weights > 0)[cases.age])
    return merged(
        replace(
            cases,
            age=age,
            onset=cases.onset[entry],
            report=cases.report[entry],
            imported=cases.imported[entry],
            count=cases.count[entry] * weights[cases.age[entry], age],
        )
    )
