"""Cells to numbers. The decimal mark is settled for all the cells read, never cell by cell."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache

from seawall.data.cells.grid import NARROWED, Cell
from seawall.data.readings import Value

DECIMAL_MARKS = ("point", "comma")
DASHES = frozenset("-–—−\uff0d")

_NO_VALUE = frozenset(
    [
        *("", ".", "..", "...", "…", ":", "--", "---", "/", "na", "n/a", "n.a.", "nan", "<na>"),
        *("null", "none", "nd", "n.d.", "n/d", "k.a.", "s/d", "missing", "not available"),
        *("nr", "not reported"),
        *("#n/a", "#nv", "#div/0!", "#value!", "#ref!", "#num!"),
        *("x", "*", "**", "***", "suppressed", "[c]", "[x]", "[z]", "[u]"),  # withheld
    ]
)
_BOUND = re.compile(r"(<=|≤|<|\uff1c|less than|fewer than) ?(\d+(?:[.,]\d+)?)", re.IGNORECASE)
# A footnote, a flag, a percent sign, an interval, or the word for people in East Asia.
_SUFFIX = re.compile(
    r"\s?(?:%|[*†‡]+|\([a-z]\)|\[(?:[a-z]|note \d+)\]|[명건人件例]| [pe]"
    r"| \[\d[\d\s.,]*[-–][\d\s.,]+\])$"
)
_FEWEST_GROUPED, _FEWEST_WHOLE = 3, 2
_SPACING_MARKS = " \u00a0\u2009\u202f'’"


def _pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    # The second form of grouping is that of South Asia: 12,34,567.
    grouped = rf"[1-9]\d{{0,2}}(?:[{thousands}{_SPACING_MARKS}]\d{{3}})+"
    grouped += rf"|[1-9]\d?(?:[{thousands}]\d\d)+[{thousands}]\d{{3}}" if thousands == "," else ""
    plain = rf"(?:\d+(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][-+]?\d+)?"
    return re.compile(rf"[-+−]?(?:{plain}|(?:{grouped})(?:[{decimal}]\d+)?)")


_PATTERNS = {"point": _pattern(".", ","), "comma": _pattern(",", ".")}
_TO_PYTHON = {
    "point": str.maketrans("−", "-", f",{_SPACING_MARKS}"),
    "comma": str.maketrans("−,", "-.", f".{_SPACING_MARKS}"),
}


def is_blank(cell: Cell) -> bool:
    """Whether a cell is empty, or holds one of the usual signs that there is no value."""
    return isinstance(cell, str) and cell.lower() in _NO_VALUE


@lru_cache(maxsize=16_384)
def is_numeric(cell: Cell) -> bool:
    """Whether a cell is a dash, a bound such as <5, or a number with either decimal mark."""
    is_number = any(read_number(cell, mark) is not None for mark in DECIMAL_MARKS)
    return is_number or cell in DASHES or read_bound(cell) is not None


@lru_cache(maxsize=16_384)
def read_number(cell: Cell, mark: str) -> float | None:
    if isinstance(cell, str):
        pattern = _PATTERNS[mark]
        if pattern.fullmatch(cell) or pattern.fullmatch(
            cell := _SUFFIX.sub("", cell.translate(NARROWED))
        ):
            cell = float(cell.translate(_TO_PYTHON[mark]))
    return cell if isinstance(cell, float) and math.isfinite(cell) else None


def suffix_of(cell: Cell) -> str:
    """What `read_number` leaves off the end of a cell."""
    found = _SUFFIX.search(cell) if isinstance(cell, str) and not is_blank(cell) else None
    return found[0].strip() if found else ""


def read_bound(cell: Cell) -> Value | None:
    """The middle of what a cell like <5 could hide. A count of 0 is seldom withheld, so 1 to 4."""
    if not isinstance(cell, str) or not (found := _BOUND.fullmatch(cell)):
        return None
    bound = float(found[2].replace(",", "."))
    beyond = bound + (found[1] in ("<=", "≤") and bound.is_integer())
    return Value.between(beyond / 2, max(math.ceil(beyond) - 1, 0), bound)


@dataclass(frozen=True)
class MarkEvidence:
    """What some columns show about their decimal mark."""

    shown: str | None
    """The mark that most of the telling cells, such as 0,5 or 1,234,567, have."""
    doubtful: tuple[str, ...]
    """Cells, such as 1.234, whose value depends on the mark."""
    is_beside_whole_numbers: bool
    """Whether a column with such a cell also has one like 987."""


def weigh_marks(columns: Iterable[Iterable[Cell]]) -> MarkEvidence:
    votes: Counter[str] = Counter()
    groupings: set[str] = set()
    all_doubtful: list[str] = []
    is_beside_whole_numbers = False
    for cells in columns:
        doubtful, whole, counts = [], [], Counter(cells)
        for cell, count in counts.items():
            if not isinstance(cell, str):
                continue
            point, comma = read_number(cell, "point"), read_number(cell, "comma")
            if point == comma:
                whole += [abs(point)] if point else []
            elif point is None or comma is None:
                votes["comma" if point is None else "point"] += count
            else:
                doubtful.append(cell)
        all_doubtful += doubtful
        is_beside_whole_numbers |= bool(doubtful and whole)
        # Where the mark is in every number from 1000 up and in none below, it marks thousands.
        is_grouped = len(doubtful) >= _FEWEST_GROUPED and len(whole) >= _FEWEST_WHOLE
        if (is_grouped and max(whole) < 1000) or _are_typed_among_counts(doubtful, counts):
            groupings |= {"comma" if "." in cell else "point" for cell in doubtful}
    shown = groupings.pop() if len(groupings) == 1 else None
    if votes:
        shown = max(DECIMAL_MARKS, key=lambda mark: votes[mark])
    return MarkEvidence(shown, tuple(all_doubtful), is_beside_whole_numbers)


def _are_typed_among_counts(doubtful: Sequence[str], cells: Iterable[Cell]) -> bool:
    """In a workbook, a few texts like 1,234 among whole numbers that reach the thousands."""
    numbers = [cell for cell in cells if isinstance(cell, float)]
    are_few = len(numbers) > _FEWEST_GROUPED * len(doubtful)
    return are_few and max(numbers) >= 1000 and all(number.is_integer() for number in numbers)
