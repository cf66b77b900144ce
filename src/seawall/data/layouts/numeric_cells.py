"""Reads the numbers that a source asks for from a table, and says how it read them."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Callable, Sequence

from seawall.config import Diagnostic, Place, Problem, listed
from seawall.config.problems import gathered
from seawall.data.cells.grid import Cell, Percentage, text_of
from seawall.data.cells.numbers import (
    DASHES,
    is_blank,
    is_numeric,
    read_bound,
    read_number,
    suffix_of,
    weigh_marks,
)
from seawall.data.layouts.frame import JOINER, Column, Frame, likeliest, select
from seawall.data.layouts.roles import value_columns
from seawall.data.layouts.totals import find_total
from seawall.data.source import Source
from seawall.data.wording import Guess, as_key, counted, shortened, some

# Where these scripts are written, the decimal mark is a point.
_EAST_ASIAN = re.compile("[\u3040-\u30ff\u4e00-\u9fff\uac00-\ud7a3]")

Group = Sequence[Column]
"""Columns that are added up. With none, a row counts as 1."""


class NumericCells:
    """What other columns hold is no concern of this source. Mistakes gather in `problems`."""

    def __init__(self, frame: Frame, columns: Sequence[Column], source: Source) -> None:
        self._frame = frame
        self._columns = columns
        self.source = source
        self.mark = "point"
        self.problems: list[Problem] = []
        self.notes: list[str] = []

    def choose(self, unused: Sequence[Column]) -> list[Group]:
        """For each label, the columns to add up. If none is named, the only one with numbers."""
        source, file = self.source, self._frame.grid.name
        if source.repeated == "count":
            for column in likeliest("count", value_columns(unused))[:1]:
                text = f"The rows are counted, although '{column}' seems to hold counts."
                cure = f"To add those up, use 'repeated: sum' and {as_key('column', str(column))}."
                self.notes.append(Diagnostic("counts_unused", source.place, text, cure))
            return [[]]
        if not source.columns:
            return [[self._only_column(unused)]]
        names = source.column_names
        found = dict(
            zip(names, gathered(lambda x: select(x, self._columns, file), names), strict=True)
        )
        chosen = ({x for name in each for x in found[name]} for each in source.columns)
        groups: list[Group] = [sorted(each, key=lambda x: x.number) for each in chosen]
        for label, group in zip(source.labels or [""], groups, strict=True):
            if len(group) > 1:
                subject, added = f"'{label}'" if label else "Each value", [f"'{x}'" for x in group]
                self.notes.append(f"{subject} is the sum of {len(group)} columns: {some(added)}.")
        return groups

    def choose_all(self, unused: Sequence[Column]) -> tuple[list[str], list[Group]]:
        """Names, and the columns to add up for each. If none is named, each with numbers."""
        if self.source.repeated == "count" or self.source.columns:
            (group,) = self.choose(unused)
            asked = " + ".join(name.text for name in self.source.column_names)
            return [str(group[0]) if len(group) == 1 else asked or "rows"], [group]
        if not (columns := value_columns(unused)):
            raise self.source.place.error(
                f"No column of {self._frame.grid.name} holds numbers.",
                f"Check the file, or choose with 'column', from {listed(self._columns)}.",
            )
        if len(set(map(str, columns))) < len(columns):
            self.notes.append("Several columns have the same heading, and so the same name here.")
        if others := [column for column in unused if column not in columns]:
            self.notes.append(f"Not taken for values: {listed(others)}.")
        return list(map(str, columns)), [[column] for column in columns]

    def _only_column(self, unused: Sequence[Column]) -> Column:
        found = value_columns(unused) or [column for column in unused if column.parts]
        for meaning in ("population", "total") if self.source.kind == "table" else ():
            found = named if len(named := [x for x in found if x.means(meaning)]) == 1 else found
        if len(found) != 1:
            cure = f"Choose with 'column', from {listed(found)}." if found else "Add a heading."
            if self.source.kind == "series" and not value_columns(unused):
                cure = "If each row is a case, add 'repeated: count'."
            raise self.source.place.error(
                f"{self._frame.grid.name} has {len(found)} columns of values with a heading.", cure
            )
        self.notes.append(f"The values are in column '{found[0]}'.")
        return found[0]

    def read(
        self, rows: Sequence[int], groups: Sequence[Group], all_rows: Sequence[int] = ()
    ) -> dict[int, tuple[float, ...]]:
        """For each row, the sum of each group. The decimal mark is that of `all_rows`."""
        columns = sorted({column for group in groups for column in group}, key=lambda x: x.number)
        all_rows, frame = all_rows or rows, self._frame
        self.mark, notes = decimal_mark(
            [[column.cells[row] for row in all_rows] for column in columns],
            self.source,
            frame.grid.separator,
            lambda column, row: frame.place(all_rows[row], columns[column]),
            self._mark_of_file,
        )
        self.notes += notes
        numbers = {column: [self.number(row, column) for row in rows] for column in columns}
        self._note_signs(rows, columns)
        sums = []
        for group in groups:
            parts = list(zip(*(numbers[column] for column in group), strict=True))
            sums.append(list(map(sum, parts)) if group else [1.0] * len(rows))
            if len(group) > 1:
                self._check_sum(group, numbers)
                if partly := sum(len(set(map(math.isnan, part))) > 1 for part in parts):
                    self.notes.append(
                        f"A sum with a blank part is blank, in {counted(partly, 'row')}."
                    )
        return dict(zip(rows, zip(*sums, strict=True), strict=False))

    def _check_sum(self, group: Group, numbers: dict[Column, list[float]]) -> None:
        shared = set.intersection(*(set(column.parts) for column in group))
        own = {JOINER.join(part for part in x.parts if part not in shared): x for x in group}
        amounts = ((i, name, n) for name, x in own.items() for i, n in enumerate(numbers[x]))
        is_listed = all(any(name.text in x.parts for name in self.source.names) for x in group)
        if (total := find_total(amounts, is_listed)) is not None:
            cause = f"'{own[total]}' is a total of others, so a sum would count them twice."
            cure = f"Pick it with {as_key('column', str(own[total]))}, or list the others alone."
            self.problems.append(Problem(self.source.place, cause, cure))

    def _mark_of_file(self) -> str | None:
        if any(_EAST_ASIAN.search(str(column)) for column in self._columns):
            return "point"
        return weigh_marks(column.cells for column in value_columns(self._columns)).shown

    def number(self, row: int, column: Column) -> float:
        if (number := read_number(cell := column.cells[row], self.mark)) is not None:
            return number
        if is_blank(cell):
            return math.nan
        if cell in DASHES:
            return math.nan if self.source.dash == "blank" else 0.0
        if (middle := read_bound(cell)) is not None:
            return {"middle": middle, "zero": 0.0, "blank": math.nan}[self.source.suppressed]
        cause = f"'{shortened(text_of(cell))}' under '{column}' is not a number"
        cure = "Write a number with no unit, or leave the cell empty."
        if is_numeric(cell):
            cause += f" with a decimal {self.mark}"
            cure = "Write all the numbers in one way, and check 'decimal' if it is set."
        self.problems.append(Problem(self._frame.place(row, column), f"{cause}.", cure))
        return math.nan

    def _note_signs(self, rows: Sequence[int], columns: Sequence[Column]) -> None:
        source, notes = self.source, self.notes
        cells = Counter(x for each in columns for r in rows if isinstance(x := each.cells[r], str))
        if dashes := sum(cells[dash] for dash in DASHES):
            text = f"A dash is read as {source.dash or 'zero'}, in {counted(dashes, 'cell')}"
            notes.append(f"{text}." if source.dash else Guess(text, "dash", "blank"))
        if signs := sorted({text_of(cell) for cell in cells if cell and is_blank(cell)}):
            notes.append(f"Cells with {listed(signs)} are blank.")
        if bounds := [cell for cell in cells if read_bound(cell) is not None]:
            meaning, count = source.suppressed, counted(sum(map(cells.__getitem__, bounds)), "cell")
            if meaning == "middle":
                meaning = f"the middle of what it could be ({read_bound(bounds[0]):g})"
                meaning += ", or by a fit as that whole range" * (source.kind == "series")
            text = f"A withheld value such as '{bounds[0]}' is read as {meaning}, in {count}"
            notes.append(Guess(text, "suppressed"))
        if suffixes := sorted(set(map(suffix_of, cells)) - {""}):
            notes.append(f"{listed(suffixes)} after a number is left off.")
        for column in columns:
            if (
                source.scale == 1
                and column.mentions("thousands")
                and not column.mentions("derived")
            ):
                text = f"'{column}' may be in thousands or more, but is read as it stands"
                notes.append(Guess(text, "scale"))
            if any(isinstance(cell, Percentage) for cell in column.sample):
                text = f"'{column}' is shown in per cent, but holds fractions: 12% is read as 0.12."
                if source.scale == 0.01:
                    cure = "Remove 'scale', which divides them by 100 again."
                    text = Diagnostic("divided_twice", source.place, text, cure)
                notes.append(text)
            if "%" in suffixes:
                self._check_percentages(rows, column)

    def _check_percentages(self, rows: Sequence[int], column: Column) -> None:
        """Beside 12%, a plain 0.5 could be half of one per cent or fifty."""
        signed = [row for row in rows if suffix_of(column.cells[row]) == "%"]
        others = (column.cells[row] for row in {*rows} - {*signed})
        if signed and any(read_number(cell, self.mark) for cell in others):
            found = f"'{column.cells[signed[0]]}' under '{column}'"
            cause = f"{found} is a percentage, but other values there are not."
            place = self._frame.place(signed[0], column)
            self.problems.append(Problem(place, cause, "Write all of them in one way."))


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
