"""The columns of a line list, each as its distinct cells and a code for every row.

Millions of rows hold a few thousand distinct ages and dates. Only those are read in Python.
"""

from __future__ import annotations

import struct
from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, count
from operator import itemgetter
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from seawall.config import Place, Problems, listed
from seawall.data.cells.grid import Cell, Grid, cell_of, text_of, trimmed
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
    roles: dict[str, CodedColumn]
    """Of age, age_unit, onset, report, count, imported and status, those that the file has."""
    conditions: dict[Name, CodedColumn]
    lines: NDArray[np.int32]
    is_too_long: NDArray[np.bool_]
    notes: tuple[str, ...]

    def place(self, column: CodedColumn, code: int) -> Place:
        """The first line with this cell."""
        return Place(self.name, int(self.lines[np.argmax(column.codes == code)]))


def read_case_columns(opened: Grid | Delimited | Parquet, source: Source) -> CaseColumns:
    if isinstance(opened, Parquet):
        as_saved = np.arange(2, opened.height + 2, dtype=np.int32)
        return _of_columns(opened.name, opened.headings, as_saved, opened.coded, source)
    start, later = _start(opened)
    above = heading_rows(start, source.names)
    top, headings = above[-1], [Column(*each) for each in enumerate(headings_of(start, above))]
    roles = _roles(source, headings, start.name)
    conditions = _conditions(source, headings, start.name)
    width = max(each.number for each in headings if each.parts) + 1
    known: dict[int, dict[Cell, int]] = {
        column: defaultdict(count().__next__) for column in {*roles.values(), *conditions.values()}
    }
    codes = {column: array("i") for column in known}
    lines, too_long = array("i"), []
    for rows, numbers in chain([(start.rows[top + 1 :], start.lines[top + 1 :])], later):
        if set(map(len, rows)) != {width} or [""] * width in rows:
            rows, numbers, overlong = _evened(rows, numbers, width)
            too_long += overlong
        _append(lines, numbers, len(rows))
        for column, code_of in known.items():
            found = map(code_of.__getitem__, map(itemgetter(column), rows))
            _append(codes[column], found, len(rows))
    if not lines:
        raise start.place(top).error("There are no rows below the headings.", "Add the cases.")
    columns = {
        column: CodedColumn(
            str(headings[column]),
            [trimmed(cell) if isinstance(cell, str) else cell for cell in cells],
            np.asarray(codes[column]),
        )
        for column, cells in known.items()
    }
    titles = skipped_lines(start, set(range(above[0], len(start.rows))))
    return CaseColumns(
        name=start.name,
        separator=start.separator,
        roles={role: columns[column] for role, column in roles.items()},
        conditions={name: columns[column] for name, column in conditions.items()},
        lines=np.asarray(lines),
        is_too_long=np.isin(lines, too_long),
        notes=(*start.notes, *titles, *_account(roles, headings)),
    )


def frame_columns(frame: pd.DataFrame, source: Source) -> CaseColumns:
    """A line is a row's position, from 1."""

    def coded(column: int) -> tuple[list[Cell], NDArray[np.int32]]:
        codes, distinct = frame.iloc[:, column].factorize()
        cells = list(map(cell_of, distinct))
        if (is_missing := codes < 0).any():
            codes, cells = np.where(is_missing, len(cells), codes), [*cells, ""]
        return cells, codes.astype(np.int32)

    lines = np.arange(1, len(frame) + 1, dtype=np.int32)
    return _of_columns(source.place.source, list(map(str, frame.columns)), lines, coded, source)


def _of_columns(
    name: str,
    texts: Sequence[str],
    lines: NDArray[np.int32],
    coded: Callable[[int], tuple[list[Cell], NDArray[np.int32]]],
    source: Source,
) -> CaseColumns:
    """For a table that is stored column by column."""
    if not (texts and lines.size):
        raise source.place.error("The table has no rows.", "Add the cases.")
    headings = [Column(i, (text_of(text),)) for i, text in enumerate(texts)]
    roles, conditions = _roles(source, headings, name), _conditions(source, headings, name)
    used = {*roles.values(), *conditions.values()}
    columns = {column: CodedColumn(str(headings[column]), *coded(column)) for column in used}
    return CaseColumns(
        name=name,
        separator=None,
        roles={role: columns[column] for role, column in roles.items()},
        conditions={name: columns[column] for name, column in conditions.items()},
        lines=lines,
        is_too_long=np.zeros(len(lines), dtype=np.bool_),
        notes=(*_account(roles, headings),),
    )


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


def _start(
    opened: Grid | Delimited,
) -> tuple[Grid, Iterator[tuple[Sequence[Sequence[Cell]], Sequence[int]]]]:
    """Enough rows to find the headings in, and the batches after them."""
    if isinstance(opened, Grid):
        return opened, iter(())
    batches = opened.batches()
    return grid_of(opened, *next(batches)), batches


def _named(source: Source) -> dict[str, Name | None]:
    return {
        "age": source.age_column,
        "onset": source.onset_column,
        "report": source.report_column,
        "count": source.count_column,
        "imported": source.imported.column if source.imported else None,
    }


def _conditions(source: Source, headings: Sequence[Column], file: str) -> dict[Name, int]:
    return {
        condition.column: select_one(condition.column, headings, file).number
        for condition in (*source.where, *source.unless)
    }


def _roles(source: Source, headings: Sequence[Column], file: str) -> dict[str, int]:
    problems = Problems()
    roles = {}
    for role, name in _named(source).items():
        usual = likeliest(role, headings)
        if name is not None:
            with problems.gathering():
                roles[role] = select_one(name, headings, file).number
        elif len(usual) == 1:
            roles[role] = usual[0].number
        elif usual or role in _REQUIRED:
            key = role if role == "imported" else f"{role}_column"
            problems.add(
                source.place,
                f"The headings of {file} do not show which column is for '{role}'.",
                f"Choose with '{key}', from {listed(usual or headings)}; "
                f"or in the file, give that column alone a heading like '{role}'.",
            )
    problems.raise_any()
    for role in ("status", "age_unit"):
        if len(usual := likeliest(role, headings)) == 1:
            roles[role] = usual[0].number
    return roles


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
