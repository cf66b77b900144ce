"""Cells to the days that they stand for: a date, a week, a month, or a span between two dates."""

from __future__ import annotations

import calendar
import datetime as dt
import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from seawall.data.cells.dates import (
    full_year,
    has_date_form,
    read_date,
    read_month,
    read_serial,
    with_year,
)
from seawall.data.cells.grid import Cell, text_of
from seawall.data.cells.words import WEEK

WEEKS = {
    "iso": "ISO weeks, Monday to Sunday",
    "mmwr": "MMWR weeks, Sunday to Saturday",
}


def _patterns(*texts: str) -> tuple[re.Pattern[str], ...]:
    return tuple(re.compile(text, re.IGNORECASE) for text in texts)


_YEAR, _NUMBER = r"(?P<year>(?:19|20)\d\d)", r"(?P<number>\d\d?)"
_WEEK_WORD = rf"(?:(?:epi\w*|iso|mmwr|cal\w*)[-_. ]*)?(?:{WEEK}|c?w|s|v|tydzień|týden)"
_WEEK_WORD += r"(?: epi\w*| n[or°º])?[-_.]? ?"
_WEEK = _patterns(
    rf"(?:[^\W\d]{{2,5}} )?{_YEAR}(?:[-_/ ]|, | - )?{_WEEK_WORD}{_NUMBER}",
    rf"{_WEEK_WORD}{_NUMBER}(?:[-_/. ]|, | - | of | de ){_YEAR}",
    rf"{_NUMBER}\. ?{_WEEK_WORD}{_YEAR}",
    rf"{_YEAR}[年년] ?[第제]?{_NUMBER}(?:[週周]|주차?)",
)
_NUMBERED = _patterns(
    rf"{_YEAR}[-_/ ]{_NUMBER}", rf"{_YEAR}(?P<number>\d\d)", rf"{_NUMBER}[-/.]{_YEAR}"
)
_NAME = r"(?P<name>[^\W\d]{3,11})\.?"
_MONTH = _patterns(
    rf"{_YEAR}(?:-?M|[年년] ?){_NUMBER}[月월]?",
    rf"{_NAME}(?:[-_/ ]|, | de )?{_YEAR}",
    rf"{_YEAR}[-_/ ]{_NAME}",
)
_SHORT_MONTH = _patterns(rf"{_NAME}[-/ ]'?(?P<year>\d\d)", rf"(?P<year>\d\d)-{_NAME}")
_QUARTER = _patterns(rf"{_YEAR}[- ]?Q(?P<number>[1-4])", rf"Q(?P<number>[1-4])[-/ ]{_YEAR}")
_SEASON = re.compile(rf"(?:[^\W\d]+ )?{_YEAR} ?[-–/] ?(?:19|20)?(?P<number>\d\d)")
_PARTS = {
    "year": (r"(1[,.]?9\d\d|2[,.]?0\d\d)[年년]?", 9999),
    "quarter": (r"[QT]?(\d)(?:분기)?", 4),
    "month": (r"M?(\d\d?)[月월]?", 12),
    "week": (rf"(?:{_WEEK_WORD}|[第제])?(\d\d?)(?:[.ªº]? ?(?:{WEEK}))?", 53),
    "day": (r"(\d\d?)[日일]?", 31),
}
_WEEK_BY_DAY = re.compile(
    r"(?:(?P<ends>w/?e|week end(?:ing|ed))|w/?[cb]|week (?:of|commencing|beginning|starting))"
    r":? (?P<day>.+)",
    re.IGNORECASE,
)
_WEEK_AND_SPAN = re.compile(rf"{_WEEK_WORD}{_NUMBER} \(?(?P<span>.{{15,}}?)\)?", re.IGNORECASE)
_MARK = re.compile(r"\.0+$|[*†¹²³]+$| ?[(\[].*[)\]]$|(?<=\d{4}) ?[pre]$")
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


def looks_dated(text: str) -> bool:
    """Also of a month, and of a day with no year: as a heading, such a text is no name."""
    is_month = month_of(text) or short_month_of(text) or quarter_of(text)
    is_numbered = numbered(text) and not (part_of("season", text) or text[:6].isdigit())
    is_day = any(map(str.isalpha, text)) and with_year(text, 2000)
    return bool(has_period_form(text) or is_month or is_numbered or is_day)


def read_period(cell: Cell, order: str | None, weeks: str) -> CellPeriod | None:
    if len(ends(cell)) == 1 and (week := week_of(cell)):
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
    if isinstance(cell, str) and (week := _WEEK_AND_SPAN.fullmatch(cell)):
        cell = week["span"]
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


@lru_cache(maxsize=16_384)
def part_of(unit: str, cell: Cell) -> int | None:
    """The year, month or other unit that a cell holds alone; or the first year of a season."""
    text = _MARK.sub("", text_of(cell))
    text = f"{float(text):g}" if re.fullmatch(r"\d(\.\d+)?[eE]\+?0?\d", text) else text
    if unit == "season":
        found = _SEASON.fullmatch(text)
        is_next = found and int(found["number"]) == (int(found["year"]) + 1) % 100
        return int(found["year"]) if found and is_next else None
    pattern, highest = _PARTS[unit]
    if found := re.fullmatch(pattern, text, re.IGNORECASE):
        return number if (number := int(re.sub("[,.]", "", found[1]))) <= highest else None
    return read_month(text) if unit == "month" else None


def is_worded(cell: Cell) -> bool:
    """Whether a part of a date says what it is. S1 and V2 could be anything."""
    return any(map(str.isalpha, text := text_of(cell))) and not re.fullmatch(r"(?i)[msv]\d", text)


def numbered(cell: Cell) -> tuple[int, int] | None:
    """Year and number, from spellings like 2021-09 that could be a week or a month."""
    found = _year_and_number(cell, _NUMBERED)
    return found if found and found[1] <= 53 else None


def month_of(cell: Cell) -> tuple[int, int] | None:
    """Year and month, from spellings like March 2021 that can mean nothing else."""
    return _year_and_number(cell, _MONTH)


def short_month_of(cell: Cell) -> tuple[int, int] | None:
    """Year and month, from spellings like Mar-21 that could also be a day."""
    found = _year_and_number(cell, _SHORT_MONTH)
    return found and (full_year(found[0]), found[1])


def quarter_of(cell: Cell) -> CellPeriod | None:
    found = _year_and_number(cell, _QUARTER)
    return found and quarter_period(*found)


def is_steady(cells: Sequence[Cell]) -> bool:
    """Whether cells are serials at even steps, as no counts would be."""
    days = [day for day in map(read_serial, cells) if day]
    steps = {abs(b - a).days for a, b in pairwise(days)}
    return len(days) == len(cells) > 2 and len(steps) == 1 and 0 not in steps


def week_period(year: int, week: int, weeks: str) -> CellPeriod | None:
    """In both systems, a week belongs to the year that has at least four of its days."""
    fourth = dt.date(year, 1, 4)
    days_into_week = fourth.weekday() if weeks == "iso" else fourth.isoweekday() % 7
    first = fourth + dt.timedelta(weeks=week - 1, days=-days_into_week)
    is_in_year = (first + dt.timedelta(days=3)).year == year
    return CellPeriod(first, first + dt.timedelta(days=6)) if is_in_year else None


def spelt_week(year: int, week: int) -> str:
    return f"{year}-W{week:02}"


def quarter_period(year: int, quarter: int) -> CellPeriod | None:
    return month_period(year, 3 * quarter - 2, 3)


def month_period(year: int, month: int, months: int = 1) -> CellPeriod | None:
    if not 1 <= month <= 12:
        return None
    length = calendar.monthrange(year, last := month + months - 1)[1]
    return CellPeriod(dt.date(year, month, 1), dt.date(year, last, length))


@lru_cache(maxsize=16_384)
def _year_and_number(cell: Cell, patterns: tuple[re.Pattern[str], ...]) -> tuple[int, int] | None:
    text = _MARK.sub("", text_of(cell))
    for pattern in patterns:
        if found := pattern.fullmatch(text):
            parts = found.groupdict()
            number = read_month(parts["name"]) if "name" in parts else int(parts["number"])
            return None if number is None else (int(parts["year"]), number)
    return None
