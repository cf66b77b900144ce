"""The rows that do not fit a table: too long, too short, or no part of it."""

from __future__ import annotations

from collections.abc import Sequence

from seawall.config import Problem
from seawall.data.cells.grid import Grid, text_of
from seawall.data.cells.numbers import DASHES, is_blank
from seawall.data.limits import raise_first
from seawall.data.wording import counted, shortened, some


def check_lengths(grid: Grid, rows: Sequence[int], width: int) -> list[str]:
    """A separator inside a cell, as in 1,234 without quotes, moves every cell after it."""
    lengths = [len(grid.rows[row]) for row in rows]
    shortest = max(width, min(lengths, default=0))  # some programs end every row with a separator
    raise_first(
        [
            Problem(
                grid.place(row),
                f"This row has {length} cells, but the headings have {width}.",
                f"Put quotes round any cell that holds '{grid.separator}', or add the heading.",
            )
            for row, length in zip(rows, lengths, strict=True)
            if length > shortest or any(cell != "" for cell in grid.rows[row][width:])
        ]
    )
    short = [grid.lines[row] for row, length in zip(rows, lengths, strict=True) if length < width]
    if not short:
        return []
    return [f"Cells missing from the end of a row are blank, on line {some(short)}."]


def is_filler(grid: Grid, row: int) -> bool:
    """Whether a row has nothing but dashes and signs for no value."""
    return all(is_blank(cell) or cell in DASHES for cell in grid.rows[row])


def skipped_lines(grid: Grid, used: set[int]) -> list[str]:
    skipped = [
        f"{grid.lines[row]} ('{shortened(text_of(grid.cell(row, filled[0])))}')"
        for row in range(len(grid.rows))
        if row not in used and (filled := grid.filled(row))
    ]
    if not skipped:
        return []
    return [f"Skipped {counted(len(skipped), 'line')} of titles, totals or notes: {some(skipped)}."]
