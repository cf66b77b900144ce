"""The bytes of a workbook (xlsx, xlsb, xls or ods) to a grid for each sheet."""

from __future__ import annotations

import io
from collections.abc import Iterator
from contextlib import contextmanager

from seawall.config import InputError, Place, listed, suggest
from seawall.data.cells.grid import Grid, Merge, cell_of
from seawall.data.cells.numbers import is_numeric
from seawall.data.formats.archives import ZIP
from seawall.data.formats.spans import cut_down
from seawall.data.formats.styles import CellStyles
from seawall.data.limits import check_cells
from seawall.data.source import Name

_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"


def is_workbook(raw: bytes) -> bool:
    """By content, since agencies also publish text under the name .xls."""
    return raw.startswith((ZIP, _COMPOUND_FILE))


class Workbook:
    """An open workbook. A sheet is parsed when it is first asked for."""

    def __init__(self, raw: bytes, name: str) -> None:
        from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

        self._name = name
        self._grids: dict[str, Grid] = {}
        with self._reading():
            raw = cut_down(raw, Place(name))
            self._styles = CellStyles(raw)
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(raw))
        sheets = [one for one in self._book.sheets_metadata if one.typ == SheetTypeEnum.WorkSheet]
        self._sheets = [one.name for one in sheets]
        self._visible = [one.name for one in sheets if one.visible == SheetVisibleEnum.Visible]

    def grid(self, sheet: Name | None, asked_at: Place) -> Grid:
        return self._grid(self._only_sheet(asked_at) if sheet is None else self._named(sheet))

    def _only_sheet(self, asked_at: Place) -> str:
        filled = [sheet for sheet in self._visible if self._grid(sheet).rows]
        if not filled:
            raise Place(self._name).error("The workbook is empty.", "Check that it was saved.")
        filled = [sheet for sheet in filled if _has_numbers(self._grid(sheet))] or filled
        if len(filled) > 1:
            raise asked_at.error(
                f"{self._name} has several sheets: {listed(filled)}.",
                "Choose one with 'sheet', by its name or its number from 1.",
            )
        return filled[0]

    def _named(self, sheet: Name) -> str:
        # Numbers count the tabs that the user can see. A sheet that is called "2" wins.
        known = {str(number): name for number, name in enumerate(self._visible, 1)}
        known |= {" ".join(name.split()): name for name in self._sheets}
        known = {name.casefold(): name for name in self._sheets} | known
        if (name := known.get(sheet.text, known.get(sheet.text.casefold()))) is None:
            raise sheet.place.error(
                f"{self._name} has no sheet '{sheet.text}'.", suggest(sheet.text, self._sheets)
            )
        return name

    def _grid(self, name: str) -> Grid:
        if name not in self._grids:
            with self._reading():
                self._grids[name] = self._parse(name)
        return self._grids[name]

    def _parse(self, name: str) -> Grid:
        shown = f"{self._name}[{name}]" if len(self._sheets) > 1 else self._name
        sheet = self._book.get_sheet_by_name(name, load_merged_cells=self._styles.has_merges)
        if sheet.end is None:
            return Grid(shown, [], [])
        check_cells((sheet.end[0] + 1) * (sheet.end[1] + 1), Place(shown))
        rows = [list(map(cell_of, row)) for row in sheet.to_python(skip_empty_area=False)]
        self._styles.apply(name, rows)
        ranges = sheet.merged_cell_ranges if self._styles.has_merges else ()
        merges = tuple(
            Merge(range(top, bottom + 1), range(left, right + 1))
            for (top, left), (bottom, right) in ranges
        )
        for merge in merges:
            # A label or a date that is merged down the side holds for each of its rows.
            column, (top, *below) = merge.columns[0], merge.rows
            is_within = merge.rows[-1] < len(rows) and column < len(rows[top])
            if len(merge.columns) == 1 and is_within and not is_numeric(rows[top][column]):
                for row in below:
                    rows[row][column] = rows[top][column]
        notes = (f"The sheet is '{name}'.",) if len(self._sheets) > 1 else ()
        lines = range(1, len(rows) + 1)
        return Grid(shown, rows, lines, None, merges, notes, name, self._styles.day_zero)

    @contextmanager
    def _reading(self) -> Iterator[None]:
        """Damage shows as errors of many kinds, even as a Rust panic, which is no `Exception`."""
        try:
            yield
        except (InputError, KeyboardInterrupt, MemoryError, SystemExit):
            raise
        except BaseException as error:
            raise Place(self._name).error(
                f"The workbook cannot be read ({error}).",
                "It may be cut short or have a password. Open it and save it again as xlsx or CSV.",
            ) from None


def _has_numbers(grid: Grid) -> bool:
    """A sheet of notes has none."""
    return any(is_numeric(cell) for row in grid.rows for cell in row)
