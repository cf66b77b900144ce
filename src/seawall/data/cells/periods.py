"""Cells to the days that they stand for: a date, a week, a month, or a span between two dates."""

from __future__ import annotations

import calendar
import datetime as dt
import re
from functools import lru_cache
from typing import NamedTuple

from seawall.data.cells.dates import has_date_form, read_date, read_month
from seawall.data.cells.grid import Cell, text_of

WEEKS = {
    "iso": "ISO weeks, Monday to Sunday",
    "mmwr": "MMWR weeks, Sunday to Saturday",
}

_YEAR, _NUMBER = r"(?P<year>(?:19|20)\d\d)", r"(?P<number>\d\d?)"
_WEEK_WORD = (
    r"(?:k?w|cw|wk|week|woche|se?|sem|semaine|semana|settimana|v|vecka|uge|uke|viikko)\.? ?"
)
_WEEK = tuple(
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        rf"(?:[^\W\d]{{2,5}} )?{_YEAR}(?:[-_/ ]|, | - )?{_WEEK_WORD}{_NUMBER}",
        rf"{_WEEK_WORD}{_NUMBER}(?:[-_/. ]|, | of ){_YEAR}",
        rf"{_NUMBER}\. ?{_WEEK_WORD}{_YEAR}",
        rf"{_YEAR}[年년] ?[第제]?{_NUMBER}(?:[週周]|주차?)",
    )
)
_WEEK_ALONE = re.compile(rf"(?:{_WEEK_WORD}|第)?{_NUMBER}(?:[週周]|주차?)?", re.IGNORECASE)
_NUMBERED = (
    re.compile(rf"{_YEAR}[-_/]{_NUMBER}"),
    re.compile(rf"{_YEAR}(?P<number>\d\d)"),
    re.compile(rf"{_NUMBER}[-/.]{_YEAR}"),
)
_MONTH = (
    re.compile(rf"{_YEAR}(?:-?M|[年년] ?){_NUMBER}[月월]?"),
    re.compile(rf"(?P<name>[^\W\d]{{3,10}})\.?[- ](?:de )?{_YEAR}"),
    re.compile(rf"{_YEAR}[- ](?P<name>[^\W\d]{{3,10}})"),
)
_WEEK_BY_DAY = re.compile(
    r"(?:(?P<ends>w/?e|week end(?:ing|ed))|w/?[cb]|week (?:of|commencing|beginning|starting))"
    r":? (?P<day>.+)",
    re.IGNORECASE,
)
_BETWEEN = re.compile(r" ?(?:[-–—/~〜]|to|bis|au|al?) ?")


class CellPeriod(NamedTuple):
    """Both days are included."""

    first: dt.date
    last: dt.date

    def __str__(self) -> str:
        return f"{self.first}/{self.last}"


@lru_cache(maxsize=16_384)
def has_period_form(cell: Cell) -> bool:
    """Whether a cell, by itself, shows that it is a date, a week or a span."""
    return has_date_form(ends(cell)[0]) or week_of(cell) is not None


def read_period(cell: Cell, order: str | None, weeks: str) -> CellPeriod | None:
    if week := week_of(cell):
        return week_period(*week, weeks)
    first, last = (read_date(ends(cell)[i], order) for i in (0, -1))
    if first and (found := _WEEK_BY_DAY.fullmatch(text_of(cell))):
        first -= dt.timedelta(days=6 if found["ends"] else 0)
        last = first + dt.timedelta(days=6)
    return CellPeriod(first, last) if first and last and first <= last else None


@lru_cache(maxsize=16_384)
def ends(cell: Cell) -> tuple[Cell, ...]:
    """The two dates of a span, the one that names a week, or else the cell itself."""
    if isinstance(cell, str) and (week := _WEEK_BY_DAY.fullmatch(cell)):
        return (week["day"],)
    if isinstance(cell, str) and 2 * len("1/1/21") < len(cell) < 60:
        for found in _BETWEEN.finditer(cell):
            halves = cell[: found.start()], cell[found.end() :]
            if all(map(has_date_form, halves)):
                return halves
    return (cell,)


@lru_cache(maxsize=16_384)
def week_of(cell: Cell) -> tuple[int, int] | None:
    """Year and week, from spellings like 2021-W09 that can mean nothing else."""
    return _year_and_number(cell, _WEEK)


def week_number(cell: Cell) -> int | None:
    found = _WEEK_ALONE.fullmatch(text_of(cell))
    return int(found["number"]) if found and int(found["number"]) <= 53 else None


def numbered(cell: Cell) -> tuple[int, int] | None:
    """Year and number, from spellings like 2021-09 that could be a week or a month."""
    found = _year_and_number(cell, _NUMBERED)
    return found if found and found[1] <= 53 else None


def month_of(cell: Cell) -> tuple[int, int] | None:
    """Year and month, from spellings like March 2021 that can mean nothing else."""
    return _year_and_number(cell, _MONTH)


def week_period(year: int, week: int, weeks: str) -> CellPeriod | None:
    """In both systems, a week belongs to the year that has at least four of its days."""
    fourth = dt.date(year, 1, 4)
    days_into_week = fourth.weekday() if weeks == "iso" else fourth.isoweekday() % 7
    first = fourth + dt.timedelta(weeks=week - 1, days=-days_into_week)
    is_in_year = (first + dt.timedelta(days=3)).year == year
    return CellPeriod(first, first + dt.timedelta(days=6)) if is_in_year else None


def month_period(year: int, month: int) -> CellPeriod | None:
    if not 1 <= month <= 12:
        return None
    length = calendar.monthrange(year, month)[1]
    return CellPeriod(dt.date(year, month, 1), dt.date(year, month, length))


def _year_and_number(cell: Cell, patterns: tuple[re.Pattern[str], ...]) -> tuple[int, int] | None:
    text = text_of(cell)
    for pattern in patterns:
        if found := pattern.fullmatch(text):
            parts = found.groupdict()
            number = read_month(parts["name"]) if "name" in parts else int(parts["number"])
            return None if number is None else (int(parts["year"]), number)
    return None
