"""Values written in the study itself, or given as a pandas Series or DataFrame."""

from __future__ import annotations

import math
from collections.abc import Sized
from dataclasses import replace

from seawall.config import Entry, Problems, listed
from seawall.data.limits import raise_first
from seawall.data.readings import Item, RowReading, repeated_dates


def is_dated(entry: Entry) -> bool:
    """Whether an entry is a mapping from dates, rather than from the keys of a source."""
    if not entry.is_mapping:
        return False
    is_pandas = hasattr(entry.original, "index")
    return is_pandas or any(item.key().is_date for item in entry.mapping().values())


def dimension_of(entry: Entry) -> str | None:
    """The name that a DataFrame gives to its columns as a whole, as `pivot` leaves it."""
    name = getattr(getattr(entry.original, "columns", None), "name", None)
    return name if entry.is_mapping and isinstance(name, str) else None


def parse_values(entry: Entry, by: str | None) -> tuple[tuple[str, ...], tuple[RowReading, ...]]:
    """The labels, and the readings oldest first. A label that a date lacks is blank there."""
    rows = list(entry.mapping().values())
    if not rows:
        raise entry.error("There are no values.", "Write lines like '2021-03-01: 12'.")
    # Rows of one day became one key on the way here, so only the original still shows them.
    if isinstance(entry.original, Sized) and len(entry.original) > len(rows):
        raise entry.error("A date is given twice.", "Keep one row for each day, or add them up.")
    labels = tuple(dict.fromkeys(key for row in rows if row.is_mapping for key in row.mapping()))
    if by is None and len(labels) > 1:
        raise entry.error(
            f"The values have the labels {listed(labels)}, but no dimension.",
            "Put them under 'values', and name the dimension with 'by'.",
        )
    if by is not None and not labels:
        raise entry.error(
            f"With 'by', each date needs a value for each {by}.",
            "Write lines like '2021-03-01: {young: 12, old: 3}', or remove 'by'.",
        )
    problems = Problems()
    readings = []
    for row in rows:
        with problems.gathering():
            cells = [row.mapping().get(label) for label in labels] if labels else [row]
            readings.append(RowReading(row.key().date(), tuple(map(_number, cells)), row.place))
    with problems.gathering():
        raise_first(repeated_dates(readings))
    problems.raise_any()
    return labels if by else (), tuple(sorted(readings, key=lambda reading: reading.date))


def parse_items(entry: Entry, kind: str) -> tuple[Item, ...]:
    """The values of a table, or of a matrix row by row."""
    rows = list(entry.mapping().values())
    if not rows:
        raise entry.error("There are no values.", "Write a line for each label.")
    if isinstance(entry.original, Sized) and len(entry.original) > len(rows):
        raise entry.error("A label is given twice.", "Keep one row for each label.")
    problems = Problems()
    items = []
    for row in rows:
        with problems.gathering():
            if kind == "table":
                items.append(Item((row.name,), _number(row), row.place))
            else:
                cells = row.mapping().values()
                items += [Item((row.name, cell.name), _number(cell), cell.place) for cell in cells]
    problems.raise_any()
    return tuple(items)


def _number(entry: Entry | None) -> float:
    if entry is None:
        return math.nan
    if entry.value is None:  # also for a Python object of another type, such as a Decimal
        entry = replace(entry, value="" if entry.original is None else str(entry.original))
    is_blank = str(entry.value).lower() in ("", "nan", ".nan", "<na>")
    return math.nan if is_blank else entry.number()
