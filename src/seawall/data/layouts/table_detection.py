"""A grid to a table: its headings, its rows, and the labels that stand only once for a block."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest

from seawall.config import listed
from seawall.data.ages import read_bands
from seawall.data.cells.dates import resembles_date
from seawall.data.cells.grid import Cell, Grid, text_of
from seawall.data.cells.numbers import DASHES, is_blank, is_numeric
from seawall.data.cells.periods import has_period_form
from seawall.data.layouts.frame import JOINER, Column, Frame
from seawall.data.layouts.headings import heading_rows, headings_of, is_comment
from seawall.data.layouts.roles import value_columns
from seawall.data.source import Source


def find_frame(grid: Grid, source: Source) -> Frame:
    top = heading_rows(grid, source.names if source.kind != "series" else ())
    if has_period_form(grid.cell(top[-1], 0)) and is_numeric(grid.cell(top[-1], 1)):
        raise grid.place(top[-1]).error(
            "There are no headings above the first date.",
            "Put a line such as 'date,cases' above it, and the dates down one column.",
        )
    titles = [text_of(cell) for cells in grid.rows[: top[0]] for cell in cells if cell != ""]
    headings = [grid.rows[row] for row in top]
    rows, sections = [], dict[int, str]()
    for row in range(top.stop, len(grid.rows)):
        cells = grid.rows[row]
        if cells in headings or all(is_blank(cell) or cell in DASHES for cell in cells):
            continue
        if len(cells) - cells.count("") == 1 and _is_words(text := "".join(map(text_of, cells))):
            sections[row] = text
        elif not (is_comment(cells) and not any(map(is_numeric, cells))):
            rows.append(row)
    if not rows:
        raise grid.place(top[-1]).error("There are no rows below the headings.", "Add the values.")
    notes = list(grid.notes)
    if len(top) > 1:
        first, last = grid.lines[top[0]], grid.lines[top[-1]]
        notes.append(f"The headings on lines {first} to {last} are joined with '{JOINER}'.")
    frame = Frame(grid, _columns(grid, top, rows), rows, top, (*titles, grid.sheet), (*notes,))
    labelled = None if source.repeated == "count" else _with_blocks(frame, sections)
    # A label alone between rows of values has a value that is blank.
    if labelled is None and (lone := sections.keys() & {row - 1 for row in rows}):
        rows = sorted([*rows, *lone])
        return replace(frame, columns=_columns(grid, top, rows), rows=rows)
    return labelled or frame


def _is_words(text: str) -> bool:
    is_time = has_period_form(text) or resembles_date(text)
    return not (is_time or is_numeric(text) or any(read_bands([text])))


def _columns(grid: Grid, top: Sequence[int], rows: Sequence[int]) -> list[Column]:
    headings = headings_of(grid, top)
    cells = zip_longest([""] * len(headings), *(grid.rows[row] for row in rows), fillvalue="")
    pairs = enumerate(zip(headings, cells, strict=False))
    found = (Column(number, parts, own[1:], rows) for number, (parts, own) in pairs)
    return [column for column in found if column.parts or column.sample]


def _with_blocks(frame: Frame, sections: dict[int, str]) -> Frame | None:
    """With labels from the first row of each block, as merged cells leave them, or from above it.

    An empty label can also mean "the whole country". So they are filled in only if that, and
    nothing less, tells all the rows apart.
    """
    values = value_columns(frame.columns)
    keys = [column for column in frame.columns if column not in values]
    # A column of remarks is sparse too, but does not stand at the left, ahead of the values.
    left = [x for x in keys if values and x.number < values[0].number]
    sparse = [column for column in left if column.cells[0] != "" and "" in column.cells]
    if not (sparse or sections) or _are_distinct(keys):
        return None
    cells = {column: list(column.cells) for column in sparse}
    for row in range(1, len(frame.rows)):
        for own in cells.values():
            if own[row] != "":
                break
            own[row] = own[row - 1]
    filled = {column: replace(column, cells=own) for column, own in cells.items()}
    above: list[Cell] = []
    for row in range(frame.rows[-1] + 1):
        above.append(sections.get(row, above[-1] if above else ("", *frame.titles)[-2]))
    section = Column(-1, ("section",), [above[row] for row in frame.rows], frame.rows)
    for added, changed in (([], filled), ([section], {}), ([section], filled)):
        if _are_distinct([*added, *(changed.get(column, column) for column in keys)]):
            notes = [f"An empty cell under {listed(changed)} is read as the one above it."]
            notes = notes * bool(changed) + ["Subheadings are the column 'section'."] * len(added)
            columns = [*added, *(changed.get(column, column) for column in frame.columns)]
            return replace(frame, columns=columns, notes=(*frame.notes, *notes))
    return None


def _are_distinct(columns: Sequence[Column]) -> bool:
    rows = list(zip(*(column.cells for column in columns), strict=True))
    return bool(rows) and len(set(rows)) == len(rows)
