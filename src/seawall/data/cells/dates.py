"""Cells to dates. The order of day and month is settled for a whole column, never cell by cell."""

from __future__ import annotations

import datetime as dt
import re
import unicodedata
from collections.abc import Callable, Sequence
from functools import lru_cache

from seawall.config import Place
from seawall.data.cells.grid import SERIAL_ZERO, Cell, text_of
from seawall.data.cells.words import plain

ORDERS = DAY_FIRST, MONTH_FIRST, YEAR_FIRST = "day-month-year", "month-day-year", "year-month-day"
EARLIEST_YEAR = 1500
LATEST_YEAR = 2199

# English, German, French, Spanish, Italian, Portuguese, Dutch, the Scandinavian languages,
# Indonesian and Malay, Polish, Turkish and Russian.
_MONTH_NAMES = (
    "january januar janner janvier enero gennaio janeiro januari styczen ocak январь",
    "february februar fevrier febrero febbraio fevereiro februari luty subat февраль",
    "march marz maerz mrz mars marzo marco maart mrt marts maret mac marzec март",
    "april avril abril aprile kwiecien nisan апрель",
    "may mai mayo maggio maio mei maj may\u0131s маи",
    "june juni juin junio giugno junho czerwiec haziran июнь",
    "july juli juillet julio luglio julho julai lipiec temmuz июль",
    "august aout agosto augustus augusti agustus ogos sierpien agustos август",
    "september septembre septiembre setiembre settembre setembro wrzesien eylul сентябрь",
    "october oktober octobre octubre ottobre outubro pazdziernik ekim октябрь",
    "november novembre noviembre novembro listopad kas\u0131m ноябрь",
    "december dezember decembre diciembre dicembre dezembro desember disember grudzien aral\u0131k"
    " декабрь",
)
# The year before the first of each era: Japan's two latest, and the Republic of China.
_ERAS = {"令和": 2018, "R": 2018, "平成": 1988, "H": 1988, "民國": 1911, "": 1911}
_BUDDHIST_YEARS = range(2500, 2643)
_BUDDHIST_OFFSET = 543
_SERIALS = (18_264, 73_051)  # 1950 to 2100
_UNIX_SECONDS = (6e8, 4e9)
_UNIX_ZERO = dt.date(1970, 1, 1)
_FEWEST_IN_ORDER = 10
"""Fewer dates could fall into order by chance."""

_TIME = re.compile(
    r"(?:[T_:]|,? )(?:오[전후] )?\d\d?(?:[시時]|[:h]\d\d(?::\d\d(?:[.,]\d+)?)?)"
    r" ?(?:[ap]\.? ?m\.?|Uhr)?"
    r" ?(?:Z|UTC|GMT|[A-Z]{1,3}T)?(?:[-+]\d\d(?::?\d\d)?)?$",
    re.IGNORECASE,
)
_WEEKDAY = re.compile(
    r"^[^\W\d]{2,10}(?:-feira)?\.?,? (?:den )?| ?\([^\W\d]+\.?\)$| ?.[요曜][일日]$"
)
_COMPACT = re.compile(r"(19\d\d|20\d\d)([01]\d)([0-3]\d)(?:\.0)?")
_YEAR_FIRST = re.compile(r"(\d{4}) ?[-/._년年] ?(\d\d?) ?[-/._월月] ?(\d\d?) ?[.일日]?")
_IN_ERA = re.compile(
    r"(令和|平成|民國|[RH]|(?=1[0-4]\d\D))(\d{1,3}|元)[-/.年](\d\d?)[-/.月](\d\d?)日?"
)
_UNORDERED = re.compile(r"(\d\d?)[-/.] ?(\d\d?)[-/.] ?(\d{4}|\d\d)\.?")
_DAY, _MONTH = r"(?P<day>\d\d?)(?:st|nd|rd|th|er|o|\.)?", r"(?P<month>[^\W\d]{3,10})\.?"
_NAMED_MONTH = (
    re.compile(rf"{_DAY}(?: de | of |[-/ ])?{_MONTH}(?: del? |,? |[-/])?(?P<year>\d{{4}}|\d\d)"),
    re.compile(rf"{_MONTH}[-/ ]{_DAY}(?:, ?|[-/ ])(?P<year>\d{{4}}|\d\d)"),
    re.compile(rf"(?P<year>\d{{4}})[-/ ]{_MONTH}[-/ ]{_DAY}"),
)
_NO_YEAR = re.compile(r"(\d\d?[-/.])\d\d?\.?|\d\d?[월月] ?\d\d?[일日]|.*[^\W\d]{3}.*")

_Parts = tuple[int, int, int]


def has_date_form(cell: Cell) -> bool:
    """Whether a cell is spelt like a date. The date need not exist."""
    return isinstance(cell, dt.date) or _spelling(text_of(cell)) is not None


def resembles_date(cell: Cell) -> bool:
    """Whether a cell is more likely a mistyped date than a label such as "Total 2021"."""
    text = text_of(cell)
    digits, letters = sum(map(str.isdigit, text)), sum(map(str.isalpha, text))
    return digits >= 5 and (letters <= 1 or (text[0].isdigit() and letters <= 9))


def with_year(cell: Cell, year: int) -> str | None:
    """A day and a month, spelt with this year. None for any other cell."""
    if not (isinstance(cell, str) and (found := _NO_YEAR.fullmatch(text := text_of(cell)))):
        return None
    dated = f"{text.rstrip('.')}{found[1][-1] if found[1] else ' '}{year}"
    return next(filter(has_date_form, (dated, f"{year}年{text}")), None)


def full_year(two_digits: int) -> int:
    """By the POSIX rule."""
    return two_digits + (2000 if two_digits < 69 else 1900)


def read_date(cell: Cell, order: str | None) -> dt.date | None:
    """The date in a cell, or None. `order` is needed only where the spelling leaves it open."""
    if (spelling := _spelling(text_of(cell))) is None:
        return None
    parts, is_ordered = spelling
    if is_ordered:
        return _date(parts, YEAR_FIRST)
    return None if order is None else _date(parts, order)


def read_serial(cell: Cell, zero: dt.date = SERIAL_ZERO) -> dt.date | None:
    """A spreadsheet's count of days, or Unix time. Only where a date is known to be meant."""
    if not re.fullmatch(r"\d{5,13}(?:[.,]\d+)?", text := text_of(cell)):
        return None
    number = float(text.replace(",", "."))
    if _SERIALS[0] <= number <= _SERIALS[1]:
        return zero + dt.timedelta(days=int(number))
    for seconds in (number, number / 1000):
        if _UNIX_SECONDS[0] <= seconds <= _UNIX_SECONDS[1]:
            return _UNIX_ZERO + dt.timedelta(seconds=seconds)
    return None


@lru_cache(maxsize=4096)
def read_month(word: str) -> int | None:
    """The number of a month, from its name or the start of it."""
    start = plain(word)
    months = [n for n, names in enumerate(_MONTH_NAMES, 1) if f" {start}" in f" {names}"]
    return months[0] if len(start) >= 3 and len(months) == 1 else None


def infer_order(cells: Sequence[Cell], place_of: Callable[[int], Place]) -> str | None:
    """The order that a column shows, or None if it needs none. Raises if it could be either."""
    spellings = map(_spelling, map(text_of, cells))
    unordered = {index: s[0] for index, s in enumerate(spellings) if s and not s[1]}
    if not unordered:
        _check_not_swapped(cells, None, place_of)
        return None
    distinct = set(unordered.values())
    read = {order: {_date(parts, order) for parts in distinct} - {None} for order in ORDERS}
    most = max(map(len, read.values()))
    # Read with the day for the year, 13/03/21 to 16/03/21 would be four years in place of one.
    years = {o: len({day.year for day in read[o] if day}) for o in ORDERS if len(read[o]) == most}
    orders = [order for order in years if years[order] < 2 * min(years.values()) or not most]
    index = next(iter(unordered))
    if len(orders) == 1 or all(len({_date(p, o) for o in orders}) == 1 for p in distinct):
        _check_not_swapped(cells, orders[0], place_of)
        return orders[0]
    cause = f"The dates, such as '{text_of(cells[index])}', could have the day or the month first."
    if YEAR_FIRST in orders:
        cause = f"'{text_of(cells[index])}' does not show which part is the year."
    options = " or ".join(f"'date_order: {order}'" for order in orders)
    raise place_of(index).error(cause, f"Add {options}.")


def _check_not_swapped(
    cells: Sequence[Cell], order: str | None, place_of: Callable[[int], Place]
) -> None:
    """A program that expects the other order converts 01/03/2021 wrongly, and 13/03 rightly."""
    days = {i: day for i, cell in enumerate(cells) if (day := read_date(cell, order))}
    early = [i for i, day in days.items() if day.day <= 12]
    if not 0 < len(early) < len(days):
        return
    read = list(days.values())
    swapped = [day.replace(month=day.day, day=day.month) if day.day <= 12 else day for day in read]
    are_others_text = early == [i for i in days if read_date(cells[i], None)]
    is_closer = max(swapped) - min(swapped) < max(read) - min(read)
    is_sorted = len(days) >= _FEWEST_IN_ORDER and _is_in_order(swapped) and not _is_in_order(read)
    if (are_others_text and is_closer) or is_sorted:
        raise place_of(early[0]).error(
            "A spreadsheet seems to have swapped day and month in the dates up to each 12th.",
            "Use the file as it was published, or import its dates as text.",
        )


def _is_in_order(days: list[dt.date]) -> bool:
    return sorted(days) in (days, days[::-1])


def _date(parts: _Parts, order: str) -> dt.date | None:
    named = dict(zip(order.split("-"), parts, strict=True))
    year = named["year"]
    if year < 100:
        year = full_year(year)
    elif year in _BUDDHIST_YEARS:
        year -= _BUDDHIST_OFFSET
    try:
        day = dt.date(year, named["month"], named["day"])
    except ValueError:
        return None
    return day if EARLIEST_YEAR <= year <= LATEST_YEAR else None


@lru_cache(maxsize=16_384)
def _spelling(text: str) -> tuple[_Parts, bool] | None:
    """A date's three numbers, and whether they are known to be year, month and day."""
    if not len("1/1/21") <= len(text) <= 60:
        return None
    text = _TIME.sub("", unicodedata.normalize("NFKC", text).rstrip("*†"))
    return _numbers(text) or _numbers(_WEEKDAY.sub("", text))


def _numbers(text: str) -> tuple[_Parts, bool] | None:
    if found := _YEAR_FIRST.fullmatch(text) or _COMPACT.fullmatch(text):
        year = int(found[1]) if int(found[1]) >= 100 else LATEST_YEAR + 1  # 0021 is a slip
        return (year, int(found[2]), int(found[3])), True
    if found := _UNORDERED.fullmatch(text):
        return (int(found[1]), int(found[2]), int(found[3])), False
    if found := _IN_ERA.fullmatch(text):
        year = _ERAS[found[1]] + int(found[2].replace("元", "1"))
        return (year, int(found[3]), int(found[4])), True
    for pattern in _NAMED_MONTH:
        if (found := pattern.fullmatch(text)) and (month := read_month(found["month"])):
            return (int(found["year"]), month, int(found["day"])), True
    return None
