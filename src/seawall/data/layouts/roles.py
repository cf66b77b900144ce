"""Which of a table's columns hold values, and which hold the labels that tell its rows apart."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from functools import partial

from seawall.data.cells.dates import read_serial
from seawall.data.cells.grid import text_of
from seawall.data.cells.numbers import is_numeric
from seawall.data.cells.periods import has_period_form, is_worded, numbered, part_of
from seawall.data.cells.words import names_a_quantity, plain
from seawall.data.layouts.frame import Column

UNITS = ("year", "quarter", "month", "week", "day")


def value_columns(columns: Sequence[Column]) -> list[Column]:
    """Those of numbers under a heading, but for codes, ages, and dates or their parts."""
    words = label_columns(columns)
    return [
        column
        for column in columns
        if column.parts and _is_numeric(column)
        if not (
            _is_code(column)
            or column.means("place")
            or is_time(column)
            or _stands_for(column, words)
        )
    ]


def label_columns(columns: Sequence[Column]) -> list[Column]:
    """Those of words, such as the names of places, without their codes."""
    return [
        column
        for column in columns
        if column.means("age") or not (_is_numeric(column) or _is_code(column))
    ]


def holds(column: Column, unit: str) -> bool:
    """Whether it holds years, months, weeks or days alone, as its heading or its cells say."""
    is_told = unit in ("month", "week") and column.mostly(is_worded) and not column.means("age")
    is_named = column.means(unit) or is_told
    return is_named and column.mostly(partial(part_of, unit))


def may_hold(column: Column, unit: str) -> bool:
    """Whether its heading mentions the unit, and its cells run on as weeks, months or years do."""
    words = {"year": ("year", "date"), "day": ()}.get(unit, (unit,))
    if not column.mentions(*words) or names_a_quantity(column) or column.mentions("age"):
        return False
    found = sorted(set(filter(None, (part_of(unit, cell) for cell in set(column.cells)))))
    runs_on = found and (unit == "year" or len(found) > max(2, 0.8 * (found[-1] - found[0])))
    return bool(runs_on) and column.mostly(partial(part_of, unit))


def is_time(column: Column) -> bool:
    if column.means("date", "report", "onset", "start") and column.mostly(numbered, read_serial):
        return True
    is_dated = bool(column.sample) and all(map(has_period_form, column.sample))
    return is_dated or (column.means(*UNITS) and not any(map(names_a_quantity, column.parts[:-1])))


def telling_columns(columns: Sequence[Column], keys: Mapping[int, Hashable]) -> list[Column]:
    """Few columns that tell apart the rows that have one key, such as a date. Names come first."""
    values = value_columns(columns)
    # A number with no telling heading is a label too, if the same few come round for every key.
    numbers = [x for x in values if x is not columns[-1] and not names_a_quantity(x)]
    others = [*label_columns(columns), *(x for x in columns if x not in values), *numbers]
    known, chosen = list(keys.values()), list[Column]()
    key_count = count = len(set(known))
    for column in dict.fromkeys(others):
        if count == len(keys):
            break
        cells = [column.cells[row] for row in keys]
        if column in values and (len(set(cells)) * key_count > len(keys) or key_count < 3):
            continue
        finer = list(zip(known, cells, strict=True))
        if len(set(finer)) > count and not has_period_form(cells[0]):
            chosen, known, count = [*chosen, column], list(finer), len(set(finer))
    return sorted(chosen, key=lambda column: column.number)


def _is_numeric(column: Column) -> bool:
    return 0 < len(column.sample) <= 2 * sum(map(is_numeric, column.sample))


def _is_code(column: Column) -> bool:
    is_counted = column.mentions("cases") and not plain(str(column)).endswith(("id", "code"))
    return (column.mentions("code") and not is_counted) or column.means("age")


def _stands_for(column: Column, words: Sequence[Column]) -> bool:
    """Whether it goes one to one with some names, and has leading zeros as no count would."""
    texts = map(text_of, column.sample)
    if names_a_quantity(column) or not any(x[0] == "0" and x[1:].isdigit() for x in texts if x):
        return False
    size = len(set(column.cells))
    pairs = (set(zip(column.cells, other.cells, strict=True)) for other in words)
    return size < len(column.cells) and any(len(each) == size for each in pairs)
