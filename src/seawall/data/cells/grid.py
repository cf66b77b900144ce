"""Rows of cells, the same whatever kind of file they came from."""

from __future__ import annotations

import datetime as dt
import math
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from numbers import Real
from typing import TypeVar

from seawall.config import Place

Cell = str | float | dt.date
"""Text has no padding, and is empty in an empty cell. A CSV file has nothing else."""

ROWS_SEARCHED = 50
"""How far down the headings may be."""

NARROWED = {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)}
"""Letters, digits and signs of full width, to the plain ones."""

SERIAL_ZERO = dt.date(1899, 12, 30)

_CELLS_QUOTED = 24
_ROWS_SAMPLED = 40
_Row = TypeVar("_Row")


class Percentage(float):
    """A workbook's 0.12 that is shown as 12%."""


@dataclass(frozen=True)
class Merge:
    """Cells that a workbook shows as one. Its content is in the first."""

    rows: range
    columns: range


@dataclass(frozen=True, eq=False)
class Grid:
    """Rows may differ in length. They and the columns are counted from 0."""

    name: str
    rows: Sequence[Sequence[Cell]]
    lines: Sequence[int]
    """For each row, the number that an editor or a spreadsheet shows beside it."""
    separator: str | None = None
    """None unless the file is text."""
    merges: tuple[Merge, ...] = ()
    notes: tuple[str, ...] = ()
    sheet: str = ""
    day_zero: dt.date = SERIAL_ZERO
    """The day from which its serials count."""

    def cell(self, row: int, column: int) -> Cell:
        cells = self.rows[row]
        return cells[column] if column < len(cells) else ""

    def filled(self, row: int) -> list[int]:
        """The columns in which a row is not empty."""
        return [column for column, cell in enumerate(self.rows[row]) if cell != ""]

    def place(self, row: int) -> Place:
        cells = map(text_of, self.rows[row][:_CELLS_QUOTED])
        return Place(self.name, self.lines[row], (self.separator or " | ").join(cells))


def cell_of(value: object) -> Cell:
    """The cell for a value of a workbook, a Parquet file or a DataFrame."""
    if isinstance(value, dt.datetime):
        return value.date()
    if isinstance(value, dt.date):
        return value
    if isinstance(value, Real | Decimal) and not isinstance(value, bool):
        return "" if math.isnan(value) else float(value)
    return "" if value is None else trimmed(str(value))


@lru_cache(maxsize=16_384)
def trimmed(text: str) -> str:
    """With no padding, seen or unseen, and without the ="..." that keeps a spreadsheet off it."""
    text = text.strip()
    if not text.isascii():
        text = text.strip("\u200b\u200e\u200f\u2060\ufeff").strip()
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text


def sampled(rows: Sequence[_Row]) -> Sequence[_Row]:
    """Enough rows, from all through a table, to tell what its columns hold."""
    return rows[:: max(1, len(rows) // _ROWS_SAMPLED)]


@lru_cache(maxsize=16_384)
def text_of(cell: Cell) -> str:
    """A cell as one line, spelt as someone would type what they see."""
    if isinstance(cell, str):
        text = " ".join(unicodedata.normalize("NFC", cell).split())
        text = text if text.isascii() else text.translate(NARROWED)
        return text if text.isprintable() else "".join(filter(str.isprintable, text))
    return f"{cell:.15g}" if isinstance(cell, float) else cell.isoformat()
