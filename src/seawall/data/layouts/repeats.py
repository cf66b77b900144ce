"""Several rows for one date, made into one."""

from __future__ import annotations

import datetime as dt
import math
from collections.abc import Mapping, Sequence

from seawall.config import Problem, listed
from seawall.data.cells.grid import Grid
from seawall.data.cells.periods import CellPeriod
from seawall.data.cells.words import is_total
from seawall.data.layouts.headings import ColumnHeading
from seawall.data.layouts.roles import labels_of, telling_columns
from seawall.data.source import Source
from seawall.data.wording import counted, some

Values = tuple[float, ...]

_FEWEST_TO_SHOW_A_TOTAL = 3


class Repeats:
    """Rows that are the same in every cell count once. For others, `repeated` must say."""

    def __init__(self, grid: Grid, headings: Mapping[int, ColumnHeading], source: Source) -> None:
        self._grid = grid
        self._headings = headings
        self._source = source
        self.problems: list[Problem] = []
        self.notes: list[str] = []

    def join(
        self, periods: Mapping[int, CellPeriod], values: Mapping[int, Values]
    ) -> dict[CellPeriod, tuple[int, Values]]:
        """For each period, a row that stands for it, and its values."""
        by_date: dict[dt.date, list[int]] = {}
        for row in sorted(values):
            by_date.setdefault(periods[row].last, []).append(row)
        groups = {periods[rows[0]]: rows for rows in by_date.values()}
        several = {period: rows for period, rows in groups.items() if len(rows) > 1}
        dates, way = some(sorted(period.last for period in several)), self._source.repeated
        if way == "count":
            self.notes.append("Each value is the number of rows with its date.")
        elif several and way == "sum":
            self._check_sum(groups, values)
        if way in ("sum", "count"):
            return {
                period: (rows[0], tuple(map(sum, zip(*map(values.__getitem__, rows), strict=True))))
                for period, rows in groups.items()
            }
        if several and way:
            self.notes.append(f"Of several rows for one date the {way} is kept, on {dates}.")
        elif several:
            self._check_same(several)
            self.notes.append(f"A row that is repeated exactly counts once, on {dates}.")
        kept = {period: rows[-1 if way == "last" else 0] for period, rows in groups.items()}
        return {period: (row, values[row]) for period, row in kept.items()}

    def _check_same(self, several: Mapping[CellPeriod, Sequence[int]]) -> None:
        grid = self._grid
        clashes = [
            (period, rows[0], row)
            for period, rows in several.items()
            for row in rows
            if grid.rows[row] != grid.rows[rows[0]]
        ]
        cure = "Remove one, or add 'repeated: last', 'repeated: first' or 'repeated: sum'."
        if clashes and (columns := self._telling(several)):
            heading = self._headings[columns[0]]
            rows = [row for rows in several.values() for row in rows]
            labels = list(dict.fromkeys(labels_of(grid, row, columns)[0] for row in rows))
            cure = (
                f"The rows differ under '{heading}', which has {listed(labels)}. Pick one, like "
                f"'where: {{{heading}: {labels[0]}}}'; or add them up with 'repeated: sum'; "
                f"or keep each with 'label_column: {heading}'."
            )
            del clashes[1:]
        for period, first, row in clashes:
            cause = f"{period.last} is given twice; the first is at {grid.place(first)}."
            self.problems.append(Problem(grid.place(row), cause, cure))

    def _check_sum(
        self, groups: Mapping[CellPeriod, Sequence[int]], values: Mapping[int, Values]
    ) -> None:
        """A total among the parts would count everything twice."""
        grid, columns = self._grid, self._telling(groups)
        first_rows = {
            tuple(grid.cell(row, i) for i in columns): row for row in reversed(list(values))
        }
        totals = sorted(
            row for row in first_rows.values() if any(map(is_total, labels_of(grid, row, columns)))
        )
        if totals := totals or _rows_that_total(groups, values):
            labels = " / ".join(labels_of(grid, totals[0], columns))
            cause = f"This row ('{labels}') is a total, so the sum would count everything twice."
            cure = "Pick it alone with 'where', or leave it out with 'unless'."
            self.problems.append(Problem(grid.place(totals[0]), cause, cure))
        sizes = sorted({len(rows) for rows in groups.values()})
        fewest = f"{sizes[0]:,} to " if len(sizes) > 1 else ""
        self.notes.append(f"The {fewest}{counted(sizes[-1], 'row')} of each date are added up.")

    def _telling(self, groups: Mapping[CellPeriod, Sequence[int]]) -> list[int]:
        keys = {row: period for period, rows in groups.items() for row in rows}
        return telling_columns(self._grid, self._headings, keys)


def _rows_that_total(
    groups: Mapping[CellPeriod, Sequence[int]], values: Mapping[int, Values]
) -> list[int]:
    """On most dates, the row that is the sum of the others, if there is one."""
    found, tried = [], 0
    for rows in groups.values():
        sizes = {row: values[row][0] for row in rows if values[row][0] > 0}
        if len(sizes) >= _FEWEST_TO_SHOW_A_TOTAL:
            tried += 1
            largest = max(sizes, key=sizes.__getitem__)
            # Several levels, such as a country, its states and their towns, give a multiple.
            times = sum(sizes.values()) / sizes[largest]
            is_level = any(math.isclose(times, levels, rel_tol=0.01) for levels in (2, 3))
            found += [largest] if is_level and len(set(sizes.values())) > 2 else []
    return found if tried >= _FEWEST_TO_SHOW_A_TOTAL and len(found) > 0.8 * tried else []
