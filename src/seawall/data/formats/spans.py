"""How far a workbook's sheets reach, found before calamine opens it.

calamine lays out every cell between a sheet's first and its last, in ods and xls for all sheets at
once, and aborts if memory runs out. One stray cell can make that billions. So a sheet that is over
the limit is cut down to its last cell: that takes no memory, is refused by its name if it is asked
for, and leaves the other sheets to be read.
"""

from __future__ import annotations

import io
import re
import struct
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import suppress

import numpy as np
from numpy.typing import NDArray

from seawall.config import Place
from seawall.data.formats.archives import ZIP
from seawall.data.formats.styles import column_number
from seawall.data.limits import KEEP_LESS, MAX_CELLS, MAX_UNPACKED_BYTES, check_cells, check_room

_Position = tuple[int, int]
"""A row and a column, from 1."""

_CELL_BYTES = 112
"""The most that calamine holds for one."""
_LAST_ROW, _LAST_COLUMN = 1_048_576, 16_384

_XLSX_TAG = re.compile(rb"""<(?:\w+:)?(row|c)\b(?:[^<>]*?\sr=["']([A-Z]*)(\d+))?[^<>]*>""")
_ODS_SHEET = re.compile(rb"(<table:table\s[^<>]*(?<!/)>)(.*?)(?=</table:table>|\Z)", re.DOTALL)
_ODS_TAG = re.compile(rb"<table:(?:table-(row)|(?:covered-)?table-cell)(?=[\s/>])[^<]*")
_ODS_REPEATS = re.compile(rb"""-repeated=["'](\d+)""")
_ODS_VALUE = re.compile(rb"office:(?:(?:\w+-)?value=|value-type=.string)")
_ODS_LAST_CELL = (
    b'<table:table-row table:number-rows-repeated="%d"/><table:table-row>'
    b'<table:table-cell table:number-columns-repeated="%d"/><table:table-cell office:value="0"/>'
    b"</table:table-row>"
)

_XLSB_RECORD = re.compile(rb"([\x80-\xff]?[\0-\x7f])([\x80-\xff]{0,3}[\0-\x7f])")
_XLSB_ROW, _XLSB_CELLS = b"\0", [bytes([kind]) for kind in range(2, 11)]
_XLSB_START, _XLSB_END = b"\x94\x01\x10" + bytes(16) + b"\x91\x01\0", b"\x92\x01\0\x82\x01\0"

_XLS_START, _XLS_END, _XLS_SHEET, _XLS_DIMENSIONS = 0x809, 0x0A, 0x85, 0x200
_XLS_FLAG, _XLS_RUN_OF_NUMBERS = 0x205, 0xBD
_XLS_CELLS = (0x06, 0xD6, 0xFD, 0x203, 0x204, 0x27E, _XLS_FLAG, _XLS_RUN_OF_NUMBERS)
_BLOCK = 64


def cut_down(raw: bytes, place: Place) -> bytes:
    """The workbook, in a form that calamine has the memory for."""
    if not raw.startswith(ZIP):
        with suppress(LookupError, struct.error):  # calamine reads it, or says what is wrong
            raw, cells = _cut_xls(raw)
            check_room(_CELL_BYTES * cells + 2 * len(raw), place)
        return raw
    cut: dict[str, bytes] = {}
    with zipfile.ZipFile(io.BytesIO(raw)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise place.error(
                f"The workbook unpacks to more than the limit of {MAX_UNPACKED_BYTES:,} bytes.",
                KEEP_LESS,
            )
        for member in archive.infolist():
            # Read no more than the declared size: a member that holds more fails its checksum.
            with archive.open(member) as file:
                content = file.read(member.file_size + 1)
            kept, cells = _cut_member(member.filename, content, place)
            check_room(_CELL_BYTES * cells + len(kept), place)
            if kept != content:
                cut[member.filename] = kept
        if not cut:
            return raw
        with zipfile.ZipFile(packed := io.BytesIO(), "w") as copy:
            for name in archive.namelist():
                copy.writestr(name, cut.get(name) or archive.read(name))
    return packed.getvalue()


def _last(cells: Iterable[_Position]) -> _Position:
    height = width = 0
    for row, column in cells:
        height, width = row if row > height else height, column if column > width else width
    return height, width


def _cut_member(name: str, content: bytes, place: Place) -> tuple[bytes, int]:
    """What is left of it, and how many cells that spans. A sheet of xlsx is refused outright."""
    if name == "content.xml":
        return _cut_ods(content)
    if re.fullmatch(r"xl/worksheets/[^/]*\.bin", name) and "binaryIndex" not in name:
        return _cut_xlsb(content)
    height, width = _last(_xlsx_cells(content))
    check_cells(height * width, place)
    return content, height * width


def _xlsx_cells(xml: bytes) -> Iterator[_Position]:
    """A row or a cell that does not say where it is follows the one before."""
    row = column = 0
    for tag in _XLSX_TAG.finditer(xml):
        kind, letters, number = tag.groups()
        if kind == b"row":
            row, column = int(number or row + 1), 0
        else:
            column = column_number(letters) if letters else column + 1
            if not tag[0].endswith(b"/>"):
                yield int(number or row), column


def _cut_ods(xml: bytes) -> tuple[bytes, int]:
    spans = []

    def cut(sheet: re.Match[bytes]) -> bytes:
        height, width = map(min, _last(_ods_cells(sheet[2])), (_LAST_ROW, _LAST_COLUMN))
        if height * width > MAX_CELLS:
            return sheet[1] + _ODS_LAST_CELL % (height - 1, width - 1)
        spans.append(height * width)
        return sheet[0]

    return _ODS_SHEET.sub(cut, xml), sum(spans)


def _ods_cells(xml: bytes) -> Iterator[_Position]:
    row = column = 0
    for tag in _ODS_TAG.finditer(xml):
        repeats = int(found[1]) if (found := _ODS_REPEATS.search(tag[0])) else 1
        row, column = (row + repeats, 0) if tag[1] else (row, column + repeats)
        if _ODS_VALUE.search(tag[0]):
            yield row, column


def _cut_xlsb(sheet: bytes) -> tuple[bytes, int]:
    height, width = _last(_xlsb_cells(sheet))
    if height * width <= MAX_CELLS:
        return sheet, height * width
    row, flag = struct.pack("<BBI", 0, 4, height - 1), struct.pack("<BBI5x", 4, 9, width - 1)
    return _XLSB_START + row + flag + _XLSB_END, 0


def _xlsb_cells(sheet: bytes) -> Iterator[_Position]:
    """A record has its kind, its length in digits of 7 bits, and then its row or its column."""
    row = at = 0
    while record := _XLSB_RECORD.match(sheet, at):
        position = int.from_bytes(sheet[record.end() : record.end() + 4], "little") + 1
        if record[1] == _XLSB_ROW:
            row = position
        elif record[1] in _XLSB_CELLS:
            yield row, position
        at = record.end() + sum((digit & 127) << 7 * i for i, digit in enumerate(record[2]))


def _cut_xls(raw: bytes) -> tuple[bytes, int]:
    blocks = np.frombuffer(bytearray(raw + bytes(-len(raw) % 4096)), np.uint8).reshape(-1, _BLOCK)
    own = _workbook_blocks(blocks)
    stream, cells = bytearray(blocks[own]), 0
    for start in [at for kind, at, _ in _xls_records(stream, 0) if kind == _XLS_SHEET]:
        records = _xls_records(stream, *struct.unpack_from("<I", stream, start))
        _, _, first = next(records, (0, 0, 0))
        height, width = _last(_xls_cells(stream, records))
        if height * width > MAX_CELLS:
            flag = (_XLS_FLAG, 8, height - 1, width - 1)
            struct.pack_into("<4H4xH2x", stream, first, *flag, _XLS_END)
        else:
            cells += height * width
    blocks[own] = np.frombuffer(stream, np.uint8).reshape(-1, _BLOCK)
    return blocks.tobytes(), cells


def _xls_records(stream: bytearray, at: int) -> Iterator[tuple[int, int, int]]:
    """The kind of each in one part of the stream, and its content's ends. Charts are left out."""
    depth = 0
    while at + 4 <= len(stream):
        kind, length = struct.unpack_from("<HH", stream, at)
        depth += (kind == _XLS_START) - (kind == _XLS_END)
        if depth <= 0:
            return
        at += 4 + length
        if depth == 1:
            yield kind, at - length, at


def _xls_cells(stream: bytearray, records: Iterable[tuple[int, int, int]]) -> Iterator[_Position]:
    """On the way it voids the stated dimensions, for all of which calamine would reserve room."""
    for kind, start, end in records:
        if kind == _XLS_DIMENSIONS:
            struct.pack_into("<H", stream, start - 4, 0xFFFF)
        elif kind in _XLS_CELLS:
            last = end - 2 if kind == _XLS_RUN_OF_NUMBERS else start + 2
            row, column = (struct.unpack_from("<H", stream, at)[0] for at in (start, last))
            yield row + 1, column + 1


def _workbook_blocks(blocks: NDArray[np.uint8]) -> NDArray[np.int64]:
    """Which blocks of a compound file hold its workbook, in order. The layout is in [MS-CFB]."""
    header = blocks[:8].view("<i4").ravel()
    per_sector = (1 << int(blocks[0, 30])) // _BLOCK

    def of_sectors(sectors: Iterable[int]) -> NDArray[np.int64]:
        starts = (np.fromiter(sectors, np.int64) + 1) * per_sector
        return (starts[:, None] + np.arange(per_sector)).ravel()

    def numbers(sectors: Iterable[int]) -> list[int]:
        return list(blocks[of_sectors(sectors)].view("<i4").ravel().tolist())

    def chain(link: int, links: list[int]) -> list[int]:
        found: dict[int, None] = {}
        while 0 <= link < len(links) and link not in found:
            found[link], link = None, links[link]
        return list(found)

    listed, further = header[19:].tolist(), int(header[17])
    while further >= 0 and len(listed) < len(blocks):
        *more, further = numbers([further])
        listed += more
    links = numbers(sector for sector in listed[: header[11]] if sector >= 0)
    directory = blocks[of_sectors(chain(header[12], links))].tobytes()
    entries = list(struct.iter_unpack("<64sH50xiI4x", directory))
    streams = {  # the first of each name, since an embedded workbook comes later
        name[: n - 2].decode("utf-16-le", "replace").lower(): x for name, n, *x in entries[::-1]
    }
    first, size = streams.get("workbook") or streams["book"]
    if size >= header[14]:
        return of_sectors(chain(first, links))
    small = of_sectors(chain(entries[0][2], links))
    return small[chain(first, numbers(chain(header[15], links)))]
