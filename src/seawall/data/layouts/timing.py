"""The days that each row of a table stands for, settled on all its rows."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import permutations

from seawall.config import listed
from seawall.data.cells.dates import ORDERS, infer_order, read_date, resembles_date
from seawall.data.cells.grid import sampled, text_of
from seawall.data.cells.numbers import is_blank
from seawall.data.cells.periods import (
    CellPeriod,
    ends,
    has_period_form,
    part_of,
    read_period,
    week_of,
)
from seawall.data.cells.words import names_a_quantity
from seawall.data.layouts.calendars import Calendar, from_parts, in_one_column, part_columns
from seawall.data.layouts.frame import Column, Frame, likeliest
from seawall.data.layouts.roles import UNITS, holds, is_time
from seawall.data.layouts.weeks import lacking_week, week_system, widened
from seawall.data.source import Source
from seawall.data.wording import Guess, as_key, shortened

_LATE_IN_UTC = re.compile(r"(?:15|16|22|23):00(?::00(?:\.0+)?)? ?(?:Z|UTC|\+00:?0*)$")


@dataclass(frozen=True)
class RowTiming:
    calendars: Sequence[Calendar]
    """One, or those of the first and the last days."""
    periods: dict[int, CellPeriod]
    """By row, for the rows whose date can be read."""
    faults: dict[int, tuple[str, str]]
    """The cause and the cure, for those with a date that cannot."""
    notes: list[str]
    keys: set[str]
    """Of `weeks` and `year`, those that these dates have a use for."""

    @property
    def column(self) -> Column:
        return self.calendars[-1].column

    @property
    def columns(self) -> list[Column]:
        return [column for each in self.calendars for column in (*each.others, each.column)]


def read_timing(
    frame: Frame, source: Source, asked: Column | None, is_filing: bool = False
) -> RowTiming | None:
    """None if no column holds dates, or the one that is `asked` for does not."""
    found = (in_one_column(column, frame, source, column is asked) for column in frame.columns)
    whole, parts = list(filter(None, found)), part_columns(frame, source, asked)
    if asked is None:
        calendars, notes = _chosen(_finest(whole, parts, frame, source), whole, frame, source)
    else:
        calendars, notes = _asked(asked, whole, parts, frame, source), []
    if not calendars:
        return None
    notes = [*(note for each in calendars for note in each.notes), *notes]
    last = calendars[-1]
    weeks = next((each.cells for each in whole if each.unit == "week" and not asked), last.cells)
    cells = [
        week if is_blank(x) and week_of(week) else x
        for x, week in zip(last.cells, weeks, strict=True)
    ]
    if cells != list(last.cells):  # a file of daily and weekly values may leave the latter undated
        calendars[-1] = replace(last, cells=cells)
        notes.append("A row with a week and no date stands for that week.")
    timing = _read(calendars, frame, source, notes)
    if last.is_rolled:
        timing.keys.add("year")
    if len(calendars) == 1 and last.unit == "day" and not is_filing:
        beside = [(x.unit, x.column) for x in whole] + list(parts.items())
        periods, said = widened(timing.periods, last.column, beside, source)
        timing.keys.update(["weeks"] * any(unit == "week" for unit, _ in beside))
        return replace(timing, periods=periods, notes=[*timing.notes, *said])
    return timing


def _asked(
    asked: Column, whole: list[Calendar], parts: dict[str, Column], frame: Frame, source: Source
) -> list[Calendar]:
    """A part of the date stands for itself with the coarser ones, and the year for all of them."""
    if (own := [each for each in whole if each.column is asked]) or asked not in parts.values():
        return own
    unit = next(unit for unit, column in parts.items() if column is asked)
    kept = parts if unit == "year" else ("year", unit, "month" if unit == "day" else unit)
    joined = from_parts({each: parts[each] for each in kept if each in parts}, frame, source)
    return [joined] if joined else []


def _finest(
    whole: list[Calendar], parts: dict[str, Column], frame: Frame, source: Source
) -> list[Calendar]:
    """Of those that change from row to row, and that the rows are not merely filed by."""
    filled = {x: sum(map(has_period_form, sampled(x.cells))) for x in whole}
    whole = [x for x in whole if 2 * filled[x] > max(filled.values())]
    sizes = {x: sum(map(has_period_form, set(x.cells))) for x in whole}
    left = [x for x in whole if sizes[x] > 1 or len(frame.rows) == 1]
    has_parts = bool(parts.keys() - {"year", "day"})
    left = [x for x in left if not x.column.mentions("filing")] or ([] if has_parts else left)
    left = [x for x in left if not x.is_doubtful] or left[:1]
    # A date of report can be shared by many weeks.
    counts = [sizes[x] for x in left if x.unit == "week"]
    if has_parts and "year" in parts:
        sure = (
            column.cells for unit, column in parts.items() if unit in UNITS and holds(column, unit)
        )
        counts.append(len(set(zip(*sure, strict=True))))
    left = [x for x in left if 1.4 * sizes[x] >= max(counts, default=0)]
    if not left and (joined := from_parts(parts, frame, source)):
        left = (
            [joined] if joined.unit != "year" or len(set(joined.cells)) > 1 else whole or [joined]
        )
    unit = max((x.unit for x in left or whole), key=UNITS.index, default="")
    _check_none_finer(unit, left or whole, frame)
    return [x for x in left or whole if x.unit == unit]


def _chosen(
    equals: list[Calendar], whole: list[Calendar], frame: Frame, source: Source
) -> tuple[list[Calendar], list[str]]:
    """By their headings: one, or the first and the last days of periods."""
    if not (by_column := {each.column: each for each in equals}):
        return [], []
    usual = likeliest("date", by_column)
    starts, stops = ([x for x in by_column if x.mentions(end)] for end in ("start", "end"))
    if not (starts or stops) and len(by_column) == 2:  # whatever they are called
        pairs = permutations(by_column.values())
        week = [(a.column, b.column) for a, b in pairs if _are_six_days_apart(a, b)]
        starts, stops = [x for x, _ in week], [x for _, x in week]
    if len(starts) == len(stops) == 1 and starts != stops and not usual:
        note = f"Each row covers the days from '{starts[0]}' to '{stops[0]}'."
        return [by_column[starts[0]], by_column[stops[0]]], [note]
    chosen = usual or likeliest("report", by_column) or list(by_column)
    rows = sampled(range(len(frame.rows)))
    is_alike = all(len({by_column[x].cells[row] for x in chosen}) == 1 for row in rows)
    if starts == chosen and all(x.mentions("iso", "mmwr") for x in chosen):  # of the same weeks
        chosen.sort(key=lambda column: not column.mentions(source.weeks or "iso"))
    elif not is_alike:
        is_shared = [str(x) for x in frame.columns].count(str(chosen[0])) > 1
        example = f"#{chosen[0].number + 1}" if is_shared else str(chosen[0])
        raise source.place.error(
            f"{frame.grid.name} has dates in several columns: {listed(x.column for x in whole)}.",
            f"Choose one by its heading or its number, like {as_key('date_column', example)}.",
        )
    note = f"The dates are in column '{chosen[0]}'"
    others = [x.column for x in whole if x.column is not chosen[0]]
    note = Guess(f"{note}, and not in {listed(others)}", "date_column") if others else f"{note}."
    return [by_column[chosen[0]]], [note] * bool(frame.top and not by_column[chosen[0]].others)


def _are_six_days_apart(first: Calendar, last: Calendar) -> bool:
    pairs = sampled([*zip(first.cells, last.cells, strict=True)])
    days = [[(read_date(a, order), read_date(b, order)) for a, b in pairs] for order in ORDERS]
    return any({(b - a).days for a, b in each if a and b} == {6} for each in days)


def _check_none_finer(unit: str, left: Sequence[Calendar], frame: Frame) -> None:
    """Weeks that cannot be read must not pass for labels, of a year's rows or of undated ones."""
    finer = {"": ("date", *UNITS[1:4]), "year": ("date", *UNITS[1:4]), "month": ("week",)}
    times, digits, key = [""] * len(frame.rows), r"(19|20)\d\d", "'kind: table' and 'by: period'"
    if left:
        times, digits, key = (
            [*map(str, left[0].cells)],
            r"\d",
            as_key("date_column", str(left[0].column)),
        )
    for column in frame.columns:
        is_used = any(column in (x.column, *x.others) for x in left)
        is_other = column.mentions("filing", "age") or (
            names_a_quantity(column) and not is_time(column)
        )
        if is_used or is_other or not column.mentions(*finer.get(unit, ())):
            continue
        is_timed = column.mostly(lambda x: re.search(digits, str(x)) and not part_of("season", x))
        if is_timed and len(set(zip(times, column.cells, strict=True))) > len(set(times)):
            raise frame.place(0, column).error(
                f"The cells under '{column}', such as '{shortened(text_of(column.sample[0]))}', "
                "cannot be read as dates, weeks or months.",
                f"Write them like 2021-03-01 or 2021-W09; or if they are none, add {key}.",
            )


def _read(calendars: list[Calendar], frame: Frame, source: Source, notes: list[str]) -> RowTiming:
    first_rows = {x: row for each in calendars for row, x in reversed([*enumerate(each.cells)])}
    dates = [(row, end) for cell, row in first_rows.items() for end in ends(cell)]
    dates.sort(key=lambda pair: pair[0])
    order, place = source.date_order, partial(frame.place, column=calendars[0].column)
    if order is None and (
        order := infer_order([x for _, x in dates], lambda i: place(dates[i][0]))
    ):
        notes.append(f"The dates are read as {order}.")
    system, keys = "iso", set()
    if any(map(week_of, first_rows)):
        system, note = week_system(calendars[-1], frame, source)
        notes, keys = [*notes, note], {"weeks"}
    read = {cell: read_period(cell, order, system) for cell in first_rows}
    periods, faults = {}, {}
    cure = "Correct the date, or remove the row if it is not data."
    for row, cells in enumerate(zip(calendars[0].cells, calendars[-1].cells, strict=True)):
        first, last = read[cells[0]], read[cells[1]]
        if first and last and first.first <= last.last:
            periods[row] = first if first is last else CellPeriod(first.first, last.last)
        elif first and last:
            faults[row] = "This period ends before it starts.", cure
        elif week := week_of(cell := cells[1] if first else cells[0]):
            faults[row] = lacking_week(*week, system, calendars[-1].column)
        elif has_period_form(cell) or resembles_date(cell):
            how = f" as {order}" if order else ""
            faults[row] = f"'{shortened(text_of(cell))}' is not a date{how}.", cure
    if late := next((cell for cell in first_rows if _LATE_IN_UTC.search(text_of(cell))), None):
        notes.append(Guess(f"'{late}' may be local midnight, but keeps its date", "shift", 1))
    return RowTiming(calendars, periods, faults, notes, keys)
