"""Numbers by date or by label, as they were written in a file or a study."""

from __future__ import annotations

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass

from seawall.config import Place, Problem


@dataclass(frozen=True)
class RowReading:
    """One row, with a value for each label. NaN is blank."""

    date: dt.date
    values: tuple[float, ...]
    place: Place
    first: dt.date | None = None
    """The first day of the period that ends on `date`, if the row names a period."""


@dataclass(frozen=True)
class Item:
    """One value of a table, under one label, or of a matrix, under a row's and a column's."""

    labels: tuple[str, ...]
    value: float
    place: Place


def repeated_dates(readings: Sequence[RowReading]) -> list[Problem]:
    seen: dict[dt.date, RowReading] = {}
    return [
        Problem(
            reading.place,
            f"{reading.date} is given twice; the first is at {first.place}.",
            "Keep one value for each date.",
        )
        for reading in readings
        if (first := seen.setdefault(reading.date, reading)) is not reading
    ]
