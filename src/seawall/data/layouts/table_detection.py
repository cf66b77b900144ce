"""Finds the table in a grid: its headings and its dated rows, among titles, totals and notes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from seawall.config import InputError, Place, listed
from seawall.data.cells.dates import has_date_form, resembles_date
from seawall.data.cells.grid import Grid, sampled, text_of
from seawall.data.cells.numbers import is_blank, is_numeric
from seawall.data.cells.periods import has_period_form, week_of
from seawall.data.cells.words import means, mentions
from seawall.data.layouts.calendars import check_years, find_calendar, serials
from seawall.data.layouts.conditions import chosen_rows
from seawall.data.layouts.headings import (
    JOINER,
    MAX_HEADING_ROWS,
    ColumnHeading,
    read_headings,
    select_one,
    usual_columns,
)
from seawall.data.layouts.roles import filled_down, value_columns
from seawall.data.layouts.rows import check_lengths, skipped_lines
from seawall.data.layouts.wide_format import row_of_dates, turned
from seawall.data.source import Source


@dataclass(frozen=True, eq=False)
class TableLayout:
    """Where things are in a grid. No cell has been read as a value yet."""

    grid: Grid
    date_column: int
    date_heading: str
    start_column: int | None
    """The first day of each row's period, if the dates are the last."""
    headings: dict[int, ColumnHeading]
    """Of every column but those two."""
    unused: dict[int, ColumnHeading]
    """Those of the headings that no condition names."""
    rows: Sequence[int]
    """The rows that hold data and meet the conditions. Some may have no date, or a mistyped one."""
    notes: tuple[str, ...]

    @property
    def opens_periods(self) -> bool:
        """Whether the dates have a heading like "week starting"."""
        return mentions("start", self.date_heading) and mentions("week", self.date_heading)

    @property
    def has_a_row_for_each_case(self) -> bool:
        """Whether dates repeat, with no numbers beside them but ages and codes."""
        dates = {self.grid.cell(row, self.date_column) for row in self.rows}
        return len(dates) < len(self.rows) and not value_columns(self.grid, self.unused, self.rows)


def locate_table(grid: Grid, source: Source) -> TableLayout:
    if (layout := find_table(grid, source)) is None:
        raise _no_dates(Place(grid.name), "No column holds dates.")
    return layout


def find_table(grid: Grid, source: Source) -> TableLayout | None:
    """None if the table has no dates, either down or across."""
    across = None if source.date_column else row_of_dates(grid)
    names: dict[int, ColumnHeading] = {}
    if across:
        grid, names = turned(grid, *across, source)
    grid, candidates = _with_dates(grid, source)
    if not candidates:
        check_years(grid)
        return None
    if across:
        return TableLayout(grid, 0, "", None, names, names, range(1, len(grid.rows)), grid.notes)
    heading_rows = _heading_rows(grid, _dated_rows(grid, candidates[0]), candidates[0])
    headings = read_headings(grid, heading_rows)
    notes = list(grid.notes)
    start, column = _chosen_dates(grid, candidates, headings, source, notes)
    if len(heading_rows) > 1:
        first, last = grid.lines[heading_rows[0]], grid.lines[heading_rows[-1]]
        notes.append(f"The headings on lines {first} to {last} are joined with '{JOINER}'.")
    if source.date_column is None:
        grid = _with_weeks_for_blanks(grid, column, notes)
    rows = _data_rows(grid, heading_rows, column, bool(source.reported_column))
    notes += check_lengths(grid, rows, max(len(grid.rows[row]) for row in heading_rows))
    notes += skipped_lines(grid, {*rows, *heading_rows})
    grid, filled = filled_down(grid, headings, rows, column)
    notes += filled
    rows, unused, chosen = chosen_rows(grid, headings, rows, source)
    others = {i: heading for i, heading in headings.items() if i not in (start, column)}
    unused = {i: heading for i, heading in unused.items() if i in others}
    name = str(headings.get(column, ""))
    return TableLayout(grid, column, name, start, others, unused, rows, (*notes, *chosen))


def _with_dates(grid: Grid, source: Source) -> tuple[Grid, list[int]]:
    """The grid with its dates spelt out, and the columns that could date its rows."""
    candidates = _date_columns(grid)
    if numbered := serials(grid, source, is_dated=any(_varies(grid, i) for i in candidates)):
        for calendar in numbered:
            grid = calendar.spelt_out(grid)
        candidates = _date_columns(grid)
    name = source.date_column.text if source.date_column else ""
    wants_parts = any(means(part, name) for part in ("week", "month", "year"))
    if wants_parts or not any(_varies(grid, column) for column in candidates):
        found = find_calendar(grid, source)
        if found is not None:
            grid = found.spelt_out(grid)
            candidates = [found.column]
    return grid, candidates


def _date_columns(grid: Grid) -> list[int]:
    """The columns that hold dates, fullest first. A count that happens to be 20210301 is none."""
    filled = [row for row, cells in enumerate(grid.rows) if any(cell != "" for cell in cells)]
    rows = sampled(filled)
    counts = Counter(
        column
        for row in rows
        for column, cell in enumerate(grid.rows[row])
        if has_period_form(cell)
    ).most_common()
    with_numbers = sum(any(map(is_numeric, grid.rows[row])) for row in rows)
    # A date in a title, or a band of ages that a spreadsheet took for one, dates no table.
    if not counts or (counts[0][1] < 3 and 3 * counts[0][1] <= with_numbers):
        return []
    return [column for column, count in counts if count > counts[0][1] / 2]


def _varies(grid: Grid, column: int) -> bool:
    """The date of a download is the same in every row."""
    cells = {grid.cell(row, column) for row in range(len(grid.rows))}
    return sum(map(has_period_form, cells)) > 1


def _chosen_dates(
    grid: Grid,
    candidates: Sequence[int],
    headings: Mapping[int, ColumnHeading],
    source: Source,
    notes: list[str],
) -> tuple[int | None, int]:
    """The column in which periods start, if there is one, and the column of the dates."""
    if (name := source.date_column) is not None:
        column = select_one(name, headings, grid.name)
        if not _dated_rows(grid, column):
            raise _no_dates(name.place, f"Column '{name.text}' of {grid.name} holds no dates.")
        return None, column
    named = {i: headings.get(i, ColumnHeading((str(i + 1),))) for i in sorted(candidates)}
    left = {i: heading for i, heading in named.items() if _varies(grid, i)} or named
    left = {i: heading for i, heading in left.items() if not mentions("filing", heading)} or left
    starts, ends = ([i for i in left if mentions(end, left[i])] for end in ("start", "end"))
    if len(starts) == len(ends) == 1 and starts != ends and not usual_columns("date", left):
        notes.append(f"Each row covers the days from '{left[starts[0]]}' to '{left[ends[0]]}'.")
        return starts[0], ends[0]
    rows = sampled(_dated_rows(grid, candidates[0]))
    days = [i for i in left if has_date_form(grid.cell(rows[0], i))]
    if not (days == starts and len(days) < len(left)):  # a week says more than its first day
        left = {i: left[i] for i in days or left}
    else:
        left = {i: left[i] for i in left if i not in days}
    are_same = all(len({grid.cell(row, i) for i in left}) == 1 for row in rows)
    chosen = usual_columns("date", left) or usual_columns("report", left) or list(left)
    if len(chosen) > 1 and not are_same:
        is_shared = list(named.values()).count(named[chosen[0]]) > 1
        example = f"#{chosen[0] + 1}" if is_shared else named[chosen[0]]
        raise source.place.error(
            f"{grid.name} has dates in several columns: {listed(named.values())}.",
            f"Choose one by its heading or its number, like 'date_column: {example}'.",
        )
    others = listed(heading for i, heading in named.items() if i != chosen[0])
    doubt = f", and not in {others}; 'date_column' changes that" if others else ""
    notes.append(f"The dates are in column '{named[chosen[0]]}'{doubt}.")
    return None, chosen[0]


def _with_weeks_for_blanks(grid: Grid, column: int, notes: list[str]) -> Grid:
    """A file of daily and weekly values may leave the date of the weekly ones blank."""
    rows = list(grid.rows)
    for row, cells in enumerate(grid.rows):
        if column < len(cells) and is_blank(cells[column]):
            for week in filter(week_of, cells):
                rows[row] = [*cells[:column], week, *cells[column + 1 :]]
    if rows == list(grid.rows):
        return grid
    notes.append("A row with a week and no date stands for that week.")
    return replace(grid, rows=rows)


def _no_dates(place: Place, cause: str) -> InputError:
    return place.error(cause, "Give each row a date like 2021-03-01, or a week like 2021-W09.")


def _dated_rows(grid: Grid, column: int) -> list[int]:
    """Rows with a date, from the first that also has a number: a title can hold a date too."""
    dated = [row for row in range(len(grid.rows)) if has_period_form(grid.cell(row, column))]
    first = next((i for i, row in enumerate(dated) if _has_numbers(grid, row, column)), 0)
    # Rows just above it whose values are blank belong to the table as well.
    while first > 0 and not any(map(grid.filled, range(dated[first - 1] + 1, dated[first]))):
        first -= 1
    return dated[first:]


def _has_numbers(grid: Grid, row: int, date_column: int) -> bool:
    return any(is_numeric(cell) for i, cell in enumerate(grid.rows[row]) if i != date_column)


def _heading_rows(grid: Grid, dated: Sequence[int], date_column: int) -> range:
    lowest = _lowest_heading_row(grid, dated, date_column)
    top = lowest
    while top > 0 and lowest - top + 1 < MAX_HEADING_ROWS:
        above, below = grid.filled(top - 1), grid.filled(top)
        # A title stands alone at the left edge, where a heading over several columns does not.
        if not above or above[-1] <= min(below[0], date_column):
            break
        top -= 1
    return range(top, lowest + 1)


def _lowest_heading_row(grid: Grid, dated: Sequence[int], date_column: int) -> int:
    """The nearest row above the data with words where they have numbers. Totals may lie between."""
    sample = sampled(dated)
    columns = [i for i in range(max(len(grid.rows[row]) for row in sample)) if i != date_column]
    numeric = [i for i in columns if any(is_numeric(grid.cell(row, i)) for row in sample)]
    numbers_as_headings = None
    for row in reversed(range(dated[0])):
        cells = [cell for i in numeric or columns if not is_blank(cell := grid.cell(row, i))]
        words = sum(not is_numeric(cell) for cell in cells)
        if resembles_date(grid.cell(row, date_column)):
            continue
        if words and 2 * words >= len(cells):
            return row
        if cells:
            numbers_as_headings = row  # such as single years of age
    if numbers_as_headings is not None:
        return numbers_as_headings
    if not columns:
        raise grid.place(dated[0]).error(
            "There are dates but no values beside them.",
            "Add a column of values, separated by commas, semicolons or tabs.",
        )
    raise grid.place(dated[0]).error(
        "There are no headings above the first date.",
        "Put a line such as 'date,cases' above it, and the dates down one column.",
    )


def _data_rows(grid: Grid, heading_rows: range, date_column: int, is_list: bool) -> list[int]:
    """Rows that are data, or may have been meant as data: a bad date must not pass for a note.

    In a list by date of report, any row with a date is data, in whichever column it has one.
    """
    below = range(heading_rows.stop, len(grid.rows))
    dated = {row for row in below if has_period_form(grid.cell(row, date_column))}
    within = range(min(dated, default=0), max(dated, default=0))
    headings = [grid.rows[row] for row in heading_rows]

    def is_data(row: int) -> bool:
        if row in dated or resembles_date(grid.cell(row, date_column)):
            return True
        if is_list:
            return any(map(has_period_form, grid.rows[row]))
        cell = grid.cell(row, date_column)
        if row not in within or grid.rows[row] in headings or mentions("total", text_of(cell)):
            return False
        if cell != "" and any(cell == grid.cell(top, date_column) for top in heading_rows):
            raise grid.place(row).error(
                "A second table, with other headings, starts here.", "Give each a file or a sheet."
            )
        return _has_numbers(grid, row, date_column)

    return list(filter(is_data, below))
