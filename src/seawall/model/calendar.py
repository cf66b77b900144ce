"""Dates as numbers, so that a date can be a parameter like any other."""

from __future__ import annotations

import datetime as dt
from dataclasses import dataclass
from itertools import pairwise

from seawall.model import graph
from seawall.model.graph import Node

WEEK, YEAR = 7, 365.25
_EPOCH = dt.date(1970, 1, 1)


def day_number(date: dt.date) -> int:
    """Days since 1970-01-01, as NumPy counts them."""
    return (date - _EPOCH).days


def date_of(number: float) -> dt.date:
    return _EPOCH + dt.timedelta(days=round(number))


def days_since_march(day: Node) -> Node:
    """From 0 on 1 March to 365 on 29 February, so that a leap year moves no other day.

    Whole cycles of 400 years, centuries, four years and years are taken off in turn. The last
    century of a cycle has a day more than the others, and so has the last year of four.
    """
    left = day - day_number(dt.date(2000, 3, 1))
    for length, has_longer_last in ((146_097, False), (36_524, True), (1461, False), (365, True)):
        count = graph.apply("floor", left / length)
        left = left - (graph.apply("min", count, 3) if has_longer_last else count) * length
    return left


@dataclass(frozen=True)
class Period:
    """The days from `start` to `end`, both included."""

    start: dt.date
    end: dt.date

    @property
    def days(self) -> int:
        return self.index(self.end) + 1

    def index(self, date: dt.date) -> int:
        return (date - self.start).days

    def date(self, index: int) -> dt.date:
        return self.start + dt.timedelta(days=index)

    def __contains__(self, date: dt.date) -> bool:
        return self.start <= date <= self.end

    def __str__(self) -> str:
        return f"{self.start} to {self.end}"


def pieces_every(days: int, period: Period) -> tuple[Period, ...]:
    """A last piece shorter than half the others joins the one before."""
    starts = list(range(0, period.days, days))
    if len(starts) > 1 and period.days - starts[-1] < days / 2:
        starts.pop()
    return pieces_from(starts, period)


def pieces_from(starts: list[int], period: Period) -> tuple[Period, ...]:
    edges = pairwise([*starts, period.days])
    return tuple(Period(period.date(start), period.date(stop - 1)) for start, stop in edges)
