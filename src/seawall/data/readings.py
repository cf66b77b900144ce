"""Numbers by date or by label, as they were written in a file or a study."""

from __future__ import annotations

import datetime as dt
import math
import operator
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from seawall.config import Place, Problem


class Value(float):
    """A number that keeps, through sums, what becomes a series' `margins` and `sizes`."""

    margins: tuple[float, ...] = (0, 0, 0)
    size = math.nan

    @staticmethod
    def of(number: float) -> Value:
        return number if isinstance(number, Value) else Value(number)

    @staticmethod
    def between(middle: float, most: float, bound: float) -> Value:
        """From 0 to `most` if it is a count, or else under `bound`."""
        value = Value(middle)
        value.margins = middle, most - middle, bound - middle
        return value

    def __add__(self, other: float) -> Value:
        total = Value(float(self) + float(other))
        total.margins = tuple(map(operator.add, self.margins, Value.of(other).margins))
        return total

    __radd__ = __add__

    def out_of(self, whole: float) -> Value:
        """A share, which has a size only if both numbers are counts."""
        if not whole > 0:
            return Value(math.nan)
        share = Value(self / whole)
        share.margins = tuple(margin / whole for margin in self.margins)
        if all((x - x.margins[0]).is_integer() for x in (self, Value.of(whole))):
            share.size = float(whole)
        return share


@dataclass(frozen=True)
class RowReading:
    """One row, with a value for each label. NaN is blank."""

    date: dt.date
    values: tuple[float, ...]
    place: Place
    first: dt.date | None = None
    """The first day of the period that ends on `date`, if the row names a period."""


class Filing(NamedTuple):
    """A row's part in the value of a date: from the day it was known, to the day it was revised."""

    date: dt.date
    since: dt.date
    until: dt.date
    amount: float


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
