"""The columns of a line list, each as its distinct cells and a code for every row.

Millions of rows hold a few thousand distinct ages and dates. Only those are read in Python.
"""

from __future__ import annotations

import datetime as dt
import struct
from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain, count
from operator import itemgetter
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from seawall.config import Place, Problems, listed
from seawall.data.cells.grid import SERIAL_ZERO, Cell, Grid, cell_of, text_of, trimmed
from seawall.data.formats.delimited import Delimited
from seawall.data.formats.parquet import Parquet
from seawall.data.layouts.frame import Column, likeliest, select_one, skipped_lines
from seawall.data.layouts.headings import heading_rows, headings_of
from seawall.data.layouts.row_filter import grid_of
from seawall.data.source import Name, Source

if TYPE_CHECKING:
    import pandas as pd

_REQUIRED = ("age", "report")
_WITHOUT = {
    "count": "Each row is one case; 'count_column' changes that.",
    "onset": "No column is taken for the onset; 'onset_column' names one.",
    "imported": "Every case is local; 'imported' changes that.",
}


@dataclass(frozen=True, eq=False)
class CodedColumn:
    heading: str
    cells: list[Cell]
    codes: NDArray[np.int32]
    """For each row, the position of its cell in `cells`."""

    @property
    def texts(self) -> list[str]:
        return list(map(text_of, self.cells))


@dataclass(frozen=True, eq=False)
class CaseColumns:
    """Every row below the headings, other than those that are empty."""

    name: str
    separator: str | None
    roles: dict[str | Name, CodedColumn]
    """By a role such as age or onset, if the file has it; and by the name in each condition."""
    lines: NDArray[np.int32]
    is_too_long: NDArray[np.bool_]
    notes: tuple[str, ...]
    day_zero: dt.date = SERIAL_ZERO

    def place(self, column: CodedColumn, code: int) -> Place:
        """The first line with this cell."""
        return Place(self.name, int(self.lines[np.argmax(column.codes == code)]))


_Coded = tuple[list[Cell], NDArray[np.int32]]


def read_case_columns(opened: Grid | Delimited | Parquet, source: Source) -> CaseColumns:
    if isinstance(opened, Parquet):
        as_saved = np.arange(2, opened.height + 2, dtype=np.int32)
        return _of_columns(opened.name, _headed(opened.headings), as_saved, opened.coded, source)
    later = iter(()) if isinstance(opened, Grid) else opened.batches()
    start = opened if isinstance(opened, Grid) else grid_of(opened, *next(later))
    top = heading_rows(start, source.names)
    headings = [Column(*each) for each in enumerate(headings_of(start, top))]
    width = max(each.number for each in headings if each.parts) + 1
    used = _roles(source, headings, start.name).values()
    known: dict[int, dict[Cell, int]] = {column: defaultdict(count().__next__) for column in used}
    codes = {column: array("i") for column in known}
    lines, too_long = array("i"), []
    for rows, numbers in chain([(start.rows[top.stop :], start.lines[top.stop :])], later):
        if set(map(len, rows)) != {width} or [""] * width in rows:
            rows, numbers, overlong = _evened(rows, numbers, width)
            too_long += overlong
        _append(lines, numbers, len(rows))
        for column, code_of in known.items():
            found = map(code_of.__getitem__, map(itemgetter(column), rows))
            _append(codes[column], found, len(rows))
    if not lines:
        raise start.place(top[-1]).error("There are no rows below the headings.", "Add the cases.")

    def coded(column: int) -> _Coded:
        cells = [trimmed(cell) if isinstance(cell, str) else cell for cell in known[column]]
        return cells, np.asarray(codes[column])

    cases = _of_columns(start.name, headings, np.asarray(lines), coded, source)
    notes = (*start.notes, *skipped_lines(start, set(range(top[0], len(start.rows)))), *cases.notes)
    overrun = np.isin(lines, too_long)
    return replace(
        cases, separator=start.separator, is_too_long=overrun, notes=notes, day_zero=start.day_zero
    )


def frame_columns(frame: pd.DataFrame, source: Source) -> CaseColumns:
    """A line is a row's position, from 1."""

    def coded(column: int) -> _Coded:
        codes, distinct = frame.iloc[:, column].factorize()
        cells = list(map(cell_of, distinct))
        if (is_missing := codes < 0).any():
            codes, cells = np.where(is_missing, len(cells), codes), [*cells, ""]
        return cells, codes.astype(np.int32)

    lines = np.arange(1, len(frame) + 1, dtype=np.int32)
    return _of_columns(source.place.source, _headed(frame.columns), lines, coded, source)


def _headed(texts: Iterable[object]) -> list[Column]:
    return [Column(number, (text_of(str(text)),)) for number, text in enumerate(texts)]


def _of_columns(
    name: str,
    headings: Sequence[Column],
    lines: NDArray[np.int32],
    coded: Callable[[int], _Coded],
    source: Source,
) -> CaseColumns:
    if not (headings and lines.size):
        raise source.place.error("The table has no rows.", "Add the cases.")
    roles = _roles(source, headings, name)
    columns = {i: CodedColumn(str(headings[i]), *coded(i)) for i in set(roles.values())}
    own = {role: column for role, column in roles.items() if isinstance(role, str)}
    notes = tuple(_account(own, headings))
    by_role = {role: columns[column] for role, column in roles.items()}
    return CaseColumns(name, None, by_role, lines, np.zeros(len(lines), dtype=np.bool_), notes)


def _append(numbers: array[int], more: Iterable[int], size: int) -> None:
    """Faster than `extend`, which converts the numbers one by one."""
    numbers.frombytes(struct.pack(f"{size}i", *more))


def _account(roles: Mapping[str, int], headings: Sequence[Column]) -> Iterator[str]:
    """A column that is optional could be passed over for its heading, so that is said too."""
    used = (f"'{headings[i]}' for {role.replace('_', ' ')}" for role, i in roles.items())
    yield f"The columns are {', '.join(used)}."
    if others := [x for x in headings if x.parts and x.number not in roles.values()]:
        lacks = [lack for role, lack in _WITHOUT.items() if role not in roles]
        yield " ".join([f"Not used: {listed(others)}.", *lacks])


def _roles(source: Source, headings: Sequence[Column], file: str) -> dict[str | Name, int]:
    named = {
        "age": source.age_column,
        "onset": source.onset_column,
        "report": source.report_column,
        "count": source.count_column,
        "imported": source.imported.column if source.imported else None,
    }
    problems, roles = Problems(), dict[str | Name, int]()
    for role in (*named, "status", "age_unit"):
        usual = likeliest(role, headings)
        if name := named.get(role):
            with problems.gathering():
                roles[role] = select_one(name, headings, file).number
        elif len(usual) == 1:
            roles[role] = usual[0].number
        elif (usual and role in named) or role in _REQUIRED:
            key = role if role == "imported" else f"{role}_column"
            problems.add(
                source.place,
                f"The headings of {file} do not show which column is for '{role}'.",
                f"Choose with '{key}', from {listed(usual or headings)}; "
                f"or in the file, give that column alone a heading like '{role}'.",
            )
    problems.raise_any()
    conditions = (each.column for each in (*source.where, *source.unless))
    return roles | {name: select_one(name, headings, file).number for name in conditions}


def _evened(
    rows: Sequence[Sequence[Cell]], lines: Sequence[int], width: int
) -> tuple[list[Sequence[Cell]], list[int], list[int]]:
    """Rows that are not empty, filled to the width; their lines; and the lines that run over it."""
    filled = [i for i, row in enumerate(rows) if row.count("") < len(row)]
    return (
        [[*rows[i], *[""] * (width - len(rows[i]))] for i in filled],
        [lines[i] for i in filled],
        [lines[i] for i in filled if any(map(text_of, rows[i][width:]))],
    )
