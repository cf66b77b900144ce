"""The days that each row of a dated table stands for."""

from __future__ import annotations

import datetime as dt
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from seawall.config import Problem
from seawall.data.cells.dates import infer_order
from seawall.data.cells.grid import Cell, text_of
from seawall.data.cells.periods import WEEKS, CellPeriod, ends, read_period, week_of, week_period
from seawall.data.cells.words import mentions
from seawall.data.layouts.table_detection import TableLayout
from seawall.data.source import Source
from seawall.data.wording import shortened

_LATE_IN_UTC = re.compile(r"(?:15|16|22|23):00(?::00(?:\.0+)?)? ?(?:Z|UTC|\+00:?0*)$")
_STRAY_DAYS = 2 * 365


@dataclass(frozen=True)
class RowTiming:
    periods: dict[int, CellPeriod]
    """By row, for the rows whose date can be read."""
    names_periods: bool
    """Whether the rows name weeks, months or spans, and not merely dates."""
    shift: int
    """The source's; or if the dates open their periods, the days to the end of each."""
    problems: list[Problem]
    notes: list[str]


def read_timing(layout: TableLayout, source: Source) -> RowTiming:
    grid, rows = layout.grid, layout.rows
    columns = [column for column in (layout.start_column, layout.date_column) if column is not None]
    cells = {cell: row for row in reversed(rows) for i in columns for cell in [grid.cell(row, i)]}
    notes: list[str] = []
    order = source.date_order
    dates = sorted(
        ((row, end) for cell, row in cells.items() for end in ends(cell)), key=lambda x: x[0]
    )
    if order is None and (
        order := infer_order([d for _, d in dates], lambda i: grid.place(dates[i][0]))
    ):
        notes.append(f"The dates are read as {order}.")
    weeks = _numbering(layout, cells, source, notes)
    read = {cell: read_period(cell, order, weeks) for cell in cells}
    periods, problems = {}, []
    for row in rows:
        first, last = (read[grid.cell(row, columns[i])] for i in (0, -1))
        if first and last and first.first <= last.last:
            periods[row] = CellPeriod(first.first, last.last)
            continue
        cell = grid.cell(row, columns[-1] if first else columns[0])
        cause = f"'{shortened(text_of(cell))}' is not a date{f' as {order}' if order else ''}."
        if first and last:
            cause = "This period ends before it starts."
        elif cell == "":
            cause = "This row has values but no date."
        cure = "Correct the date, or remove the row if it is not data."
        problems.append(Problem(grid.place(row), cause, cure))
    days = [period.last for period in periods.values()]
    if days != sorted(days):
        notes.append("The rows were sorted, oldest first.")
    notes += _strays(days)
    if late := next((cell for cell in cells if _LATE_IN_UTC.search(text_of(cell))), None):
        notes.append(
            f"'{late}' may be local midnight, but keeps its date; 'shift: 1' moves them all."
        )
    names_periods = any(period.first < period.last for period in periods.values())
    shift = source.shift
    if (
        layout.opens_periods
        and not (shift or names_periods)
        and (source.covers or source.cumulative)
    ):
        shift = (source.covers or _spacing(days)) - 1
        notes += ["The heading of the dates says that they start their periods."] if shift else []
    return RowTiming(periods, names_periods, shift, problems, notes)


def _numbering(layout: TableLayout, cells: Iterable[Cell], source: Source, notes: list[str]) -> str:
    """ISO, unless the heading names the other system, or a week 53 is only in that."""
    if not (named := set(filter(None, map(week_of, cells)))):
        return "iso"
    fits = [system for system in WEEKS if all(week_period(*week, system) for week in named)]
    is_mmwr = mentions("mmwr", layout.date_heading) or fits == ["mmwr"]
    system = source.weeks or ("mmwr" if is_mmwr else "iso")
    (other,) = WEEKS.keys() - {system}
    doubt = "" if source.weeks else f"; 'weeks: {other}' changes that"
    notes.append(f"The weeks are {WEEKS[system]}, each dated by its last day{doubt}.")
    return system


def _spacing(days: Sequence[dt.date]) -> int:
    gaps = Counter((later - day).days for day, later in pairwise(sorted(set(days))))
    return min(gaps, key=lambda gap: (-gaps[gap], gap), default=1)


def _strays(days: Sequence[dt.date]) -> list[str]:
    """A mistyped year leaves one date far from the rest."""
    distinct = sorted(set(days))
    if len(distinct) < 4 or _spacing(days) > 31:
        return []
    return [
        f"{day} is years from the other dates, and may be mistyped; '{key}' leaves it out."
        for key, (day, neighbour) in (("from", distinct[:2]), ("until", distinct[:-3:-1]))
        if abs((day - neighbour).days) > _STRAY_DAYS
    ]
