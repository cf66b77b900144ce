"""Values by label that do not change with time."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from seawall.config import Place, Problem, listed, suggest
from seawall.data.ages import is_turned_to_date, not_an_age, read_bands
from seawall.data.limits import KEEP_LESS, MAX_LABELS, raise_first
from seawall.data.readings import Item
from seawall.data.series import Origin
from seawall.data.source import Source


@dataclass(frozen=True, eq=False)
class _Labelled:
    values: NDArray[np.float64]
    labels: tuple[str, ...]
    place: Place
    """Where the study asks for these data."""
    by: str = "age"
    origin: Origin | None = None
    about: str = ""
    source: str = ""
    notes: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Table(_Labelled):
    """One value for each label; NaN is blank. Ages are read youngest first."""


@dataclass(frozen=True, eq=False)
class Matrix(_Labelled):
    """`values[i, j]` is the contacts of one person of group i with all of group j.

    So the row is who gets infected. Rows and columns have the same labels, in the same order.
    """


def build_table(
    source: Source, items: Sequence[Item], origin: Origin | None, notes: Sequence[str]
) -> Table:
    values = _by_labels(items, source)
    labels, by = arranged((label for (label,) in values), source)
    column = np.array([values[label,] for label in labels])
    if np.isnan(column).all():
        raise source.place.error("These data have no values.", "Check the column.")
    notes = [*notes, *_treatment(source)]
    if blank := [label for label in labels if math.isnan(values[label,])]:
        notes.append(f"A value is blank, not zero, for {listed(blank)}.")
    return Table(column, labels, source.place, by, origin, source.about, source.source, (*notes,))


def build_matrix(
    source: Source, items: Sequence[Item], origin: Origin | None, notes: Sequence[str]
) -> Matrix:
    labels, by = arranged((item.labels[1] for item in items), source)
    values = _by_labels(_rows_named_as_columns(items, labels), source)
    wrong = {item.place: item for item in items if not item.value >= 0}
    raise_first(
        [
            Problem(
                place,
                f"The entry for {listed(item.labels)} is blank or negative.",
                "Give every entry of a matrix a value of 0 or more.",
            )
            for place, item in wrong.items()
        ]
    )
    for row in labels:
        if lacking := [column for column in labels if (row, column) not in values]:
            what = "row" if len(lacking) == len(labels) else f"entry under {listed(lacking)} in row"
            raise source.place.error(
                f"The matrix has no {what} '{row}'.", "Give each label a whole row and column."
            )
    square = np.array([[values[row, column] for column in labels] for row in labels])
    if source.transpose:
        square = square.T.copy()
    notes = (*notes, *_treatment(source))
    return Matrix(square, labels, source.place, by, origin, source.about, source.source, notes)


def _by_labels(items: Sequence[Item], source: Source) -> dict[tuple[str, ...], float]:
    seen: dict[tuple[str, ...], Item] = {}
    problems: dict[Place, Problem] = {}
    for item in items:
        if (first := seen.setdefault(item.labels, item)) is not item:
            cause = f"{listed(item.labels)} is given twice; the first is at {first.place}."
            cure = "Keep one row for each label. In a file, 'where' picks those of one block."
            problems.setdefault(item.place, Problem(item.place, cause, cure))
        elif math.isinf(item.value * source.scale):
            raise item.place.error("The value is too large.", "Check it and 'scale'.")
    raise_first(list(problems.values()))
    return {labels: item.value * source.scale for labels, item in seen.items()}


def arranged(written: Iterable[str], source: Source) -> tuple[tuple[str, ...], str]:
    """The labels in their final order, and the name of their dimension."""
    labels = list(dict.fromkeys(written))
    if not labels:
        raise source.place.error("These data have no values.", "Give each label a value.")
    if len(labels) > MAX_LABELS:
        raise source.place.error(
            f"There are {len(labels):,} labels, over the limit of {MAX_LABELS:,}.", KEEP_LESS
        )
    bands = dict(zip(labels, read_bands(labels), strict=True))
    ages = {label: band for label, band in bands.items() if band}
    if len(ages) == len(labels):
        return tuple(sorted(labels, key=ages.__getitem__)), source.by or "age"
    others = [label for label in labels if label not in ages]
    if ages:
        raise_first(
            [not_an_age(label, source.place) for label in filter(is_turned_to_date, others)]
        )
    if source.by is None:
        raise source.place.error(
            f"The labels {listed(others)} are not ages, and no dimension is named.",
            "Name it, like 'by: region'; or leave such rows out with 'unless'.",
        )
    return tuple(labels), source.by


def _rows_named_as_columns(items: Sequence[Item], columns: Sequence[str]) -> list[Item]:
    """A row "0 to 4" goes with a column "0-4"."""
    places = {item.labels[0]: item.place for item in items}
    by_band = dict(zip(read_bands(columns), columns, strict=True))
    names = {
        row: by_band.get(band, row) if band and row not in columns else row
        for row, band in zip(places, read_bands(list(places)), strict=True)
    }
    raise_first(
        [
            not_an_age(row, places[row])
            if is_turned_to_date(row)
            else Problem(places[row], f"The row '{row}' has no column.", suggest(row, columns))
            for row, name in names.items()
            if name not in columns
        ]
    )
    return [Item((names[item.labels[0]], item.labels[1]), item.value, item.place) for item in items]


def _treatment(source: Source) -> list[str]:
    notes = ["The matrix is transposed."] if source.transpose else []
    if source.scale != 1:
        notes.append(f"The values are multiplied by {source.scale:g}.")
    return notes
