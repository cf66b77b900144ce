"""The bytes of a CSV file to rows of cells: its separator and its quotes."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from seawall.config import Place
from seawall.data.formats.encodings import SAVE_AGAIN, find_encoding
from seawall.data.limits import check_cells

# On a tie the first wins: commas also turn up inside numbers and titles, and the others seldom do.
_SEPARATORS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", " ": "spaces"}
_SAMPLE_LENGTH = 30_000
_BATCH_ROWS = 500
_NUMERIC = re.compile(r"[-+]?\d[\d.,:/ T-]*")
_CONTROL = re.compile(r"[\x00-\x08]")
_STATED = re.compile(r"\"?sep=(.)")


@dataclass(frozen=True)
class Delimited:
    """A text file whose form is known. Its rows come in batches, so a long one can be summed."""

    raw: bytes
    name: str
    encoding: str
    separator: str
    notes: tuple[str, ...]

    @cached_property
    def cell_count(self) -> int:
        """At most."""
        return self.raw.count(self.separator.encode()) + self.raw.count(b"\n")

    def batches(self) -> Iterator[tuple[list[list[str]], Sequence[int]]]:
        """Rows, with padding still on their cells, and the line on which each starts."""
        breaks = self.raw.count(b"\n") or self.raw.count(b"\r")
        check_cells(self.cell_count // (breaks + 1), Place(self.name))  # a row is parsed whole
        text = _text(self.raw, self.encoding)
        reader = csv.reader(text, delimiter=self.separator, skipinitialspace=True)
        while True:
            first = reader.line_num + 1
            rows: list[list[str]] = []
            try:
                rows.extend(islice(reader, _BATCH_ROWS))
            except csv.Error:
                raise Place(self.name, self._lines(rows, first)[-1]).error(
                    "A cell that starts here is too long to read.",
                    "Look for a quote that is not closed.",
                ) from None
            if not rows:
                return
            lines = range(first, reader.line_num + 1)
            yield rows, lines if len(lines) == len(rows) else self._lines(rows, first)[:-1]

    def _lines(self, rows: list[list[str]], first: int) -> list[int]:
        """Where each row starts, and then the next, if cells may hold line breaks."""
        mark = self.separator
        # Unlike the second line of a note, a row has a number in its first two cells, or a date.
        swallowed_row = re.compile(
            rf"\n(?:[^\n({mark}]*{mark} *\d|\d[-\d./]+{mark}|.*{mark}\d+[-./]\d+[-./]\d)"
        )
        lines = [first]
        for row in rows:
            breaks = "".join(row).count("\n")
            if breaks and any(map(swallowed_row.search, row)):
                raise Place(self.name, lines[-1]).error(
                    "A quote opens here and takes in the rows below.", "Close it or remove it."
                )
            lines.append(lines[-1] + 1 + breaks)
        return lines


def open_delimited(raw: bytes, name: str, stated_encoding: str | None) -> Delimited:
    place = Place(name)
    encoding, notes = find_encoding(raw, stated_encoding, place)
    start = _text(raw, encoding).read(_SAMPLE_LENGTH)
    if not start.strip() and len(start) < _SAMPLE_LENGTH:
        raise place.error("The file is empty.", "Check that it was saved.")
    if _CONTROL.search(start) or start.startswith("%PDF"):
        raise place.error("The file is not CSV, a workbook or Parquet.", SAVE_AGAIN)
    if start.lstrip()[:9].lower().startswith(("<!doctype", "<html", "<?xml", "<table", "<meta")):
        raise place.error("The file is a web page or XML, not a table.", SAVE_AGAIN)
    fitness = {mark: _fitness(start, mark) for mark in _SEPARATORS}
    separator = max((mark for mark in _SEPARATORS if mark != " "), key=fitness.__getitem__)
    if not fitness[separator][-1] and fitness[" "][0]:  # spaces count only if nothing else does
        separator = " "
    if (stated := _STATED.match(start)) and stated[1] in _SEPARATORS:
        separator = stated[1]
    if separator != ",":
        notes.append(f"Cells are separated by {_SEPARATORS[separator]}.")
    return Delimited(raw, name, encoding, separator, tuple(notes))


def _text(raw: bytes, encoding: str) -> io.TextIOWrapper:
    """The text with no byte-order mark, and with one kind of line end."""
    text = io.TextIOWrapper(io.BytesIO(raw), encoding, errors="replace")
    if text.read(1) != "\ufeff":
        text.seek(0)
    return text


def _fitness(sample: str, separator: str) -> tuple[int, int, int]:
    """The right separator gives the most rows one length, and leaves cells that are numbers."""
    reader = csv.reader(io.StringIO(sample), delimiter=separator, skipinitialspace=True)
    rows = [row for row in reader if len(row) > 1]
    numeric = sum(bool(_NUMERIC.fullmatch(cell.strip())) for row in rows for cell in row)
    lengths = Counter(map(len, rows))
    return bool(numeric) * max(lengths.values(), default=0), numeric, len(rows)
