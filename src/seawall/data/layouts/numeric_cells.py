"""Reads the numbers that a source asks for from a grid, and says how it read them."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Mapping, Sequence

from seawall.config import Place, Problem, Problems, listed
from seawall.data.cells.grid import Cell, Grid, text_of
from seawall.data.cells.numbers import (
    DASHES,
    is_blank,
    is_numeric,
    read_bound,
    read_number,
    suffix_of,
    weigh_marks,
)
from seawall.data.cells.words import means, mentions
from seawall.data.layouts.headings import ColumnHeading, select
from seawall.data.layouts.roles import value_columns
from seawall.data.source import Source
from seawall.data.wording import counted, shortened, some

# Where these scripts are written, the decimal mark is a point.
_EAST_ASIAN = re.compile("[\u3040-\u30ff\u4e00-\u9fff\uac00-\ud7a3]")


class NumericCells:
    """What other columns hold is no concern of this source. Mistakes gather in `problems`."""

    def __init__(self, grid: Grid, headings: Mapping[int, ColumnHeading], source: Source) -> None:
        self._grid = grid
        self._headings = headings
        self.source = source
        self.mark = "point"
        self.problems: list[Problem] = []
        self.notes: list[str] = []

    def choose(self, rows: Sequence[int], unused: Mapping[int, ColumnHeading]) -> list[list[int]]:
        """For each label, the columns to add up. If none is named, the only one with numbers."""
        if self.source.repeated == "count":
            return [[]]
        if not self.source.columns:
            return [[self._only_column(rows, unused)]]
        problems = Problems()
        groups = []
        for names in self.source.columns:
            chosen: set[int] = set()
            for name in names:
                with problems.gathering():
                    chosen.update(select(name, self._headings, self._grid.name))
            groups.append(sorted(chosen))
        problems.raise_any()
        for label, group in zip(self.source.labels or [""], groups, strict=True):
            if len(group) > 1:
                subject = f"'{label}'" if label else "Each value"
                added = some([f"'{self._headings[column]}'" for column in group])
                self.notes.append(f"{subject} is the sum of {len(group)} columns: {added}.")
        return groups

    def choose_all(
        self, rows: Sequence[int], unused: Mapping[int, ColumnHeading]
    ) -> tuple[list[str], list[list[int]]]:
        """Names, and the columns to add up for each. If none is named, each with numbers."""
        if self.source.repeated == "count":
            return ["rows"], [[]]
        if self.source.columns:
            (group,) = self.choose(rows, unused)
            asked = " + ".join(name.text for name in self.source.columns[0])
            return [asked if group[1:] else str(self._headings[group[0]])], [group]
        if not (columns := value_columns(self._grid, unused, rows)):
            raise self.source.place.error(
                f"No column of {self._grid.name} holds numbers.",
                f"Check the file, or choose with 'column', from {listed(self._headings.values())}.",
            )
        if len({str(unused[column]) for column in columns}) < len(columns):
            self.notes.append("Several columns have the same heading, and so the same name here.")
        if others := [heading for column, heading in unused.items() if column not in columns]:
            self.notes.append(f"Not taken for values: {listed(others)}.")
        return [str(unused[column]) for column in columns], [[column] for column in columns]

    def _only_column(self, rows: Sequence[int], headings: Mapping[int, ColumnHeading]) -> int:
        numeric = value_columns(self._grid, headings, rows) or list(headings)
        for meaning in ("population", "total") if self.source.kind == "table" else ():
            if len(named := [i for i in numeric if means(meaning, headings[i])]) == 1:
                numeric = named
        if len(numeric) != 1:
            names = listed(headings[column] for column in numeric)
            raise self.source.place.error(
                f"{self._grid.name} has {len(numeric)} columns of values with a heading.",
                f"Choose with 'column', from {names}." if numeric else "Add a heading.",
            )
        self.notes.append(f"The values are in column '{headings[numeric[0]]}'.")
        return numeric[0]

    def settle_mark(self, rows: Sequence[int], columns: Sequence[int]) -> None:
        cells = [[self._grid.cell(row, column) for row in rows] for column in columns]
        self.mark, notes = decimal_mark(
            cells,
            self.source,
            self._grid.separator,
            lambda column, row: self._grid.place(rows[row], columns[column]),
            lambda: self._mark_of_file(rows),
        )
        self.notes += notes

    def _mark_of_file(self, rows: Sequence[int]) -> str | None:
        if any(_EAST_ASIAN.search(str(heading)) for heading in self._headings.values()):
            return "point"
        columns = value_columns(self._grid, self._headings, rows)
        return weigh_marks([self._grid.cell(row, i) for row in rows] for i in columns).shown

    def number(self, row: int, column: int) -> float:
        cell = self._grid.cell(row, column)
        if is_blank(cell):
            return math.nan
        if cell in DASHES:
            return math.nan if self.source.dash == "blank" else 0.0
        if (number := read_number(cell, self.mark)) is not None:
            return number
        if (middle := read_bound(cell)) is not None:
            return {"middle": middle, "zero": 0.0, "blank": math.nan}[self.source.suppressed]
        found = f"'{shortened(text_of(cell))}' under '{self._headings[column]}'"
        cause = f"{found} is not a number."
        cure = "Write a number with no unit, or leave the cell empty."
        if is_numeric(cell):
            cause = f"{found} is not a number with a decimal {self.mark}."
            cure = "Write all the numbers in one way, and check 'decimal' if it is set."
        self.problems.append(Problem(self._grid.place(row, column), cause, cure))
        return math.nan

    def note_signs(self, rows: Sequence[int], columns: Sequence[int]) -> None:
        cells = self._cells(rows, columns)
        if dashes := sum(cell in DASHES for cell in cells):
            meaning = self.source.dash or "zero"
            self.notes.append(f"A dash is read as {meaning}, in {counted(dashes, 'cell')}.")
        for heading in (self._headings[column] for column in columns):
            if (
                self.source.scale == 1
                and mentions("thousands", heading)
                and not mentions("derived", heading)
            ):
                self.notes.append(
                    f"'{heading}' may be in thousands or more, but is read as it stands; "
                    "'scale' changes that."
                )
        if signs := sorted({text_of(cell) for cell in cells if cell != "" and is_blank(cell)}):
            self.notes.append(f"Cells with {listed(signs)} are blank.")
        if bounds := [cell for cell in cells if read_bound(cell) is not None]:
            meaning, example = self.source.suppressed, bounds[0]
            if meaning == "middle":
                meaning = f"the middle of what it could be ({read_bound(example):g})"
                meaning += ", or by a fit as that whole range" * (self.source.kind == "series")
            self.notes.append(
                f"A withheld value such as '{example}' is read as {meaning}, "
                f"in {counted(len(bounds), 'cell')}; 'suppressed' changes that."
            )
        if suffixes := sorted(set(map(suffix_of, set(cells))) - {""}):
            self.notes.append(f"{listed(suffixes)} after a number is left off.")
        if "%" in suffixes:
            self._check_percentages(rows, columns)

    def _check_percentages(self, rows: Sequence[int], columns: Sequence[int]) -> None:
        """Beside 12%, a plain 0.5 could be half of one per cent or fifty."""
        for column in columns:
            cells = {row: self._grid.cell(row, column) for row in rows}
            signed = [row for row, cell in cells.items() if suffix_of(cell) == "%"]
            if (
                0
                < len(signed)
                < sum(
                    bool(read_number(c, self.mark)) or suffix_of(c) == "%" for c in cells.values()
                )
            ):
                found = f"'{cells[signed[0]]}' under '{self._headings[column]}'"
                cause = f"{found} is a percentage, but other values there are not."
                cure = "Write all of them in one way."
                self.problems.append(Problem(self._grid.place(signed[0], column), cause, cure))

    def _cells(self, rows: Sequence[int], columns: Sequence[int]) -> list[Cell]:
        return [self._grid.cell(row, column) for row in rows for column in columns]


def decimal_mark(
    columns: Sequence[Sequence[Cell]],
    source: Source,
    separator: str | None,
    place_of: Callable[[int, int], Place],
    elsewhere: Callable[[], str | None] = lambda: None,
) -> tuple[str, list[str]]:
    """The mark, and a note. Raises if it could be either and that would change a value.

    `elsewhere` gives what the rest of the file shows, if these columns do not.
    """
    if source.decimal is not None:
        return source.decimal, []
    evidence = weigh_marks(columns)
    if not evidence.doubtful:
        mark = evidence.shown or "point"
        return mark, ["Numbers have a decimal comma."] if mark == "comma" else []
    shown, example = evidence.shown or elsewhere(), evidence.doubtful[0]
    # Commas between cells suggest a decimal point, but 987 beside 1.234 suggests not.
    is_odd = evidence.is_beside_whole_numbers and any("." in cell for cell in evidence.doubtful)
    if shown is None and (separator != "," or is_odd):
        column = next(i for i, cells in enumerate(columns) if example in cells)
        raise place_of(column, columns[column].index(example)).error(
            f"'{example}' could be {read_number(example, 'point'):g} or "
            f"{read_number(example, 'comma'):g}.",
            "Add 'decimal: point' for the first, or 'decimal: comma' for the second.",
        )
    mark = shown or "point"
    value = read_number(example, mark)
    return mark, [f"Numbers have a decimal {mark}, so '{example}' is {value:g}."]
