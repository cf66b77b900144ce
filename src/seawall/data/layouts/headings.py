"""Finds a table's headings: the rows that are unlike what stands below them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import pairwise

from seawall.config import Place
from seawall.data.ages import read_bands
from seawall.data.cells.grid import ROWS_SEARCHED, Cell, Grid, sampled, text_of
from seawall.data.cells.numbers import is_blank, is_numeric
from seawall.data.cells.periods import has_period_form, is_steady, part_of
from seawall.data.cells.words import means
from seawall.data.source import Name

_MOST_ROWS = 4
_AXES = ("age", "date", "year", "month", "week")


def is_comment(cells: Sequence[Cell]) -> bool:
    """A line that starts with # and a word. Several such cells are tags, which head columns."""
    first = next((cell for cell in cells if cell != ""), "")
    return isinstance(first, str) and first.startswith("#") and not _is_cell(first)


def heading_rows(grid: Grid, wanted: Iterable[Name] = ()) -> range:
    """They are round the row that has all the `wanted` names, or else is the least like data."""
    filled = [row for row, cells in enumerate(grid.rows) if cells.count("") < len(cells)]
    rows = [row for row in filled[:ROWS_SEARCHED] if len(grid.filled(row)) > 1]
    if not rows and (day := next((r for r in filled if has_period_form(grid.cell(r, 0))), 0)):
        raise grid.place(day).error(
            "There are dates but no values beside them.",
            "Add a column of values, separated by commas, semicolons or tabs.",
        )
    if not rows:
        raise Place(grid.name).error(
            "No table of two columns or more is near the top.",
            "Start with a line of headings, separated by commas, semicolons or tabs.",
        )
    body = _Body(grid, sampled([row for row in filled if row > rows[0]]))
    names, plain = list(wanted), [row for row in rows if not is_comment(grid.rows[row])]
    named = [
        row
        for row in rows
        if names and all(any(map(x.matches, map(text_of, grid.rows[row]))) for x in names)
    ]
    best = next(iter(named), None)
    if best is None:
        best = body.least_like(plain or rows)
        if not body.is_words(best) and best > rows[0] and is_comment(grid.rows[best - 1]):
            best -= len(grid.filled(best - 1)) >= len(grid.filled(best))
    lowest = best
    for row in (row for row in filled[:ROWS_SEARCHED] if row > best and row not in named):
        tags = sum(text_of(cell).startswith("#") for cell in grid.rows[row])
        if is_comment(grid.rows[row]) and tags < 2:
            continue
        if row == lowest + 1 < best + _MOST_ROWS and body.goes_on(row):
            lowest = row
        elif body.count(row)[0]:
            break
        elif not named and body.count(row)[1] >= body.count(best)[1] > 0 and body.goes_on(row):
            best = lowest = row
    top = best
    while top > 0 and lowest - top + 1 < _MOST_ROWS and body.leads_to(top):
        top -= 1
    return range(top, lowest + 1)


def heading_texts(grid: Grid, rows: Sequence[int]) -> list[list[str]]:
    """For each of the rows, the text over each column."""
    width = max(len(grid.rows[row]) for row in rows)
    texts = [[text_of(grid.cell(row, column)) for column in range(width)] for row in rows]
    merges = [merge for merge in grid.merges if merge.rows[0] in rows]
    for merge in merges:
        own = texts[rows.index(merge.rows[0])]
        for column in range(merge.columns.start, min(merge.columns.stop, width)):
            own[column] = own[merge.columns.start]
    named = list(filter(None, lowest := texts[-1]))
    is_axis = sum(bool(part_of("week", text) or part_of("month", text)) for text in named) > 2
    if not merges and (is_axis or len(set(named)) < len(named)):
        # Saving as CSV leaves a merged heading in its first cell. Repeats below give that away.
        for own in texts[:-1]:
            for column in range(1, width):
                if lowest[column] and lowest[column - 1] and not own[column]:
                    own[column] = own[column - 1]
    return texts


def headings_of(grid: Grid, rows: Sequence[int]) -> list[tuple[str, ...]]:
    stacks = zip(*heading_texts(grid, rows), strict=True)
    return [tuple(dict.fromkeys(filter(None, stack))) for stack in stacks]


class _Body:
    """What the columns of numbers and of dates hold, to compare a row with."""

    def __init__(self, grid: Grid, rows: Sequence[int]) -> None:
        self._grid = grid
        wide = [row for row in rows if len(grid.filled(row)) > 1]
        self._left = min((grid.filled(row)[0] for row in wide), default=0)
        counts = Counter((i, _kind(cell)) for row in wide for i, cell in enumerate(grid.rows[row]))
        found = sorted((n, i, kind) for (i, kind), n in counts.items() if kind in _DATA)
        self._kinds = {i: kind for n, i, kind in found if 3 * n >= counts[i, "word"]}

    def count(self, row: int) -> tuple[int, int]:
        """The cells that are like those of their columns, and those that are unlike."""
        found = [(_kind(self._grid.cell(row, i)), kind) for i, kind in self._kinds.items()]
        unlike = sum(own == "word" or (own, kind) == ("date", "number") for own, kind in found)
        return sum(bool(own) for own, _ in found) - unlike, unlike

    def is_words(self, row: int) -> bool:
        like, unlike = self.count(row)
        return unlike >= max(like, 1)

    def least_like(self, rows: Sequence[int]) -> int:
        widths = {row: len(self._grid.filled(row)) for row in rows}
        scores = {row: self.count(row)[1] for row in rows if self.is_words(row)}
        best = max(scores, key=lambda row: (scores[row], widths[row]), default=None)
        # Headings can be numbers, such as years or ages. A corner may be empty.
        full = next(row for row in rows if widths[row] >= max(widths.values()) - 1)
        if best is None or (widths[full] > widths[best] and self._is_axis(full)):
            return full
        return full if full < best and scores[best] < sum(self.count(full)) else best

    def goes_on(self, row: int) -> bool:
        """Whether a row is one of headings like that above it."""
        left, above = (text_of(self._grid.cell(each, self._left)) for each in (row, row - 1))
        is_corner = left in ("", above) or any(means(axis, left) for axis in _AXES)
        if self._is_axis(row):
            years = [part_of("year", cell) or 0 for cell in self._grid.rows[row]]
            return is_corner or sum(abs(b - a) == 1 for a, b in pairwise(years)) > 1
        like, unlike = self.count(row)
        is_beside = self._grid.filled(row)[-1] > self._left
        is_label = any(read_bands([left])) or has_period_form(left)
        return is_beside and not is_label and unlike > (like if is_corner else 4 * like)

    def leads_to(self, row: int) -> bool:
        """Whether the row above is one of headings. A title stands alone at the left edge."""
        grid, above = self._grid, self._grid.filled(row - 1)
        if not above or is_comment(grid.rows[row - 1]):
            return False
        first = text_of(grid.cell(row - 1, above[0]))
        if above[-1] <= min(grid.filled(row)[0], self._left):
            return grid.cell(row, above[0]) == "" and any(means(axis, first) for axis in _AXES)
        is_setting = len(above) == 2 and above[0] <= self._left and first.endswith(":")
        has_numbers = above[0] <= self._left and self.count(row - 1)[0]
        return not is_setting and (not has_numbers or self._is_axis(row - 1, 1))

    def _is_axis(self, row: int, fewest: int = 2) -> bool:
        """Whether its numbers are years, or count on as ages, weeks and serials do."""
        cells = [cell for cell in self._grid.rows[row][self._left + 1 :] if _kind(cell) == "number"]
        if has_period_form(self._grid.cell(row, self._left)) or len(cells) < fewest:
            return False
        numbers = [int(text) for text in map(text_of, cells) if text.isdecimal()]
        steps = sum(b == a + 1 or (b == 1 and a in (12, 52, 53)) for a, b in pairwise(numbers))
        is_years = all(part_of("year", cell) for cell in cells)
        return is_years or is_steady(cells) or steps >= max(2, 0.75 * (len(cells) - 1))


_DATA = ("date", "number")


@lru_cache(maxsize=16_384)
def _kind(cell: Cell) -> str:
    if is_blank(cell):
        return ""
    return "number" if is_numeric(cell) else "date" if has_period_form(cell) else "word"


def _is_cell(text: str) -> bool:
    """Such as #12 and #N/A, or # by itself."""
    return not text[1:] or text[1].isdigit() or is_blank(text)
