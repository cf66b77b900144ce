"""What kind each column of a result file is, so that the file reads back as it was written.

A CSV file cannot say by itself that the label "01" is no number, and "NA" no gap.
"""

from __future__ import annotations

import csv
import datetime as dt
import io
import math
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

from seawall.config import Place
from seawall.config.spreadsheets import unguarded
from seawall.study.disk.snapshot import Snapshot

if TYPE_CHECKING:
    import pandas as pd

NUMBER, DATE, TEXT, FLAG, NUMBER_OR_DATE = "number", "date", "text", "flag", "number or date"

Kinds = Mapping[str, str]
"""By column, in the file's order."""

_ROWS_AT_ONCE = 32_768
"""In one go, the parser would need several times the memory of the table itself."""


def kinds_of(table: pd.DataFrame) -> Kinds:
    def kind(column: pd.Series[Any]) -> str:
        by_dtype = {"f": NUMBER, "i": NUMBER, "u": NUMBER, "M": DATE, "b": FLAG}
        if column.dtype.kind in by_dtype:
            return by_dtype[column.dtype.kind]
        held = set(map(type, column.dropna()))
        if any(issubclass(each, str) for each in held):
            return TEXT
        return FLAG if held == {bool} else NUMBER_OR_DATE

    return {str(name): kind(column) for name, column in table.items()}


def read_table(file: Snapshot, kinds: Kinds) -> pd.DataFrame:
    import pandas as pd

    # Before 3.1, pandas loses a number's last digit unless it is told not to.
    is_exact = tuple(map(int, pd.__version__.split(".")[:2])) >= (3, 1)
    options: dict[str, Any] = {} if is_exact else {"float_precision": "round_trip"}
    options |= {"header": 0, "usecols": [*kinds], "keep_default_na": False}
    options["dtype"] = {name: str for name, kind in kinds.items() if kind != NUMBER}
    options["na_values"] = {name: [""] for name, kind in kinds.items() if kind in (NUMBER, DATE)}
    try:
        with io.TextIOWrapper(file.open(), "utf-8-sig", newline="") as text:
            options["names"] = [*map(unguarded, next(csv.reader(text), []))]
        with file.open() as raw, pd.read_csv(raw, chunksize=_ROWS_AT_ONCE, **options) as parts:
            tables = (_converted(part, kinds)[[*kinds]] for part in parts)
            return pd.concat(tables, ignore_index=True)
    except (OSError, ValueError, csv.Error) as error:
        cause = error.strerror if isinstance(error, OSError) else "it has been changed"
        raise Place(str(file.path)).error(
            f"This result cannot be read: {cause}.", "Run the study again."
        ) from None


def _converted(part: pd.DataFrame, kinds: Kinds) -> pd.DataFrame:
    readers: dict[str, Callable[[str], object]] = {
        TEXT: unguarded,
        FLAG: {"true": True, "false": False}.get,
        NUMBER_OR_DATE: _number_or_date,
    }
    for name, kind in kinds.items():
        if kind == DATE:
            part[name] = part[name].astype("datetime64[s]")
        elif kind in readers:
            part[name] = part[name].map({x: readers[kind](x) for x in part[name].unique()})
        elif len(part) and part[name].dtype.kind not in "fi":
            raise ValueError(name)
    return part


def _number_or_date(cell: str) -> float | dt.date:
    try:
        return float(cell or math.nan)
    except ValueError:
        return dt.date.fromisoformat(cell)
