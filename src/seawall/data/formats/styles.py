"""What an xlsx file's cells show beyond their values, which calamine does not tell."""

from __future__ import annotations

import datetime as dt
import io
import re
import zipfile
from collections.abc import Iterator
from functools import lru_cache, reduce
from xml.etree.ElementTree import Element, fromstring

from seawall.data.cells.grid import SERIAL_ZERO, Cell, Percentage
from seawall.data.formats.archives import ZIP

_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s[^<>]*?\br=["']([A-Z]+)(\d+)["'][^<>]*(?<!/)>""")

_BUILT_IN = {"9": "0%", "10": "0.00%", "17": "mmm-yy"}
_LITERAL = re.compile(r'"[^"]*"|\[[^]]*\]|\\.')


@lru_cache(maxsize=16_384)
def column_number(letters: bytes) -> int:
    """A is 1."""
    return reduce(lambda number, letter: 26 * number + letter - ord("A") + 1, letters, 0)


class CellStyles:
    """Other kinds of workbook have none."""

    def __init__(self, raw: bytes) -> None:
        self._archive = zipfile.ZipFile(io.BytesIO(raw)) if raw.startswith(ZIP) else None
        self._names = self._archive.namelist() if self._archive else []
        self.has_merges = "content.xml" not in self._names  # calamine reads none in ods
        settings = self._elements("xl/workbook.xml", "workbookPr")
        is_1904 = any(each.get("date1904") in ("1", "true") for each in settings)
        self.day_zero = dt.date(1904, 1, 1) if is_1904 else SERIAL_ZERO
        own = self._elements("xl/styles.xml", "numFmts/{*}numFmt")
        codes = _BUILT_IN | {x.attrib["numFmtId"]: x.attrib["formatCode"] for x in own}
        self._formats = {
            b"%d" % number: code
            for number, style in enumerate(self._elements("xl/styles.xml", "cellXfs/{*}xf"))
            if "%" in (code := _LITERAL.sub("", codes.get(style.get("numFmtId", ""), "")).lower())
            or set(code) & set("dmyh") == set("my")
        }

    def apply(self, sheet: str, rows: list[list[Cell]]) -> None:
        """A date that is shown as a month becomes that month, and a percentage is marked."""
        for found in _FILLED_CELL.finditer(self._sheet(sheet) if self._formats else b""):
            style = re.search(rb"""\bs=["'](\d+)""", found[0])
            row, column = int(found[2]) - 1, column_number(found[1]) - 1
            if style and style[1] in self._formats and row < len(rows) and column < len(rows[row]):
                if isinstance(cell := rows[row][column], dt.date):
                    rows[row][column] = f"{cell.year}M{cell.month:02}"
                elif isinstance(cell, float):
                    rows[row][column] = Percentage(cell)

    def _sheet(self, name: str) -> bytes:
        sheets = self._elements("xl/workbook.xml", "sheet")
        keys = next(each.attrib for each in sheets if each.get("name") == name)
        link = next(value for key, value in keys.items() if key.endswith("}id"))
        links = self._elements("xl/_rels/workbook.xml.rels", "Relationship")
        target = next(each.attrib["Target"] for each in links if each.get("Id") == link)
        return self._read(target[1:] if target.startswith("/") else f"xl/{target}")

    def _elements(self, member: str, path: str) -> Iterator[Element]:
        return fromstring(self._read(member) or b"<none/>").iterfind(f".//{{*}}{path}")

    def _read(self, member: str) -> bytes:
        return self._archive.read(member) if self._archive and member in self._names else b""
