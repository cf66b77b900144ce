"""Tables from rows, and day numbers as the dates that tables hold."""

from __future__ import annotations

import datetime as dt
import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, TypeVar

import numpy as np
from numpy.typing import NDArray

from seawall.model import Array, Period, date_of

if TYPE_CHECKING:
    import pandas as pd

Row = Mapping[str, object]
_Value = TypeVar("_Value")


def shown(value: float, is_date: bool) -> float | dt.date:
    """A day number that no date has is NaN."""
    if not is_date:
        return float(value)
    return date_of(value) if 1 <= value + dt.date(1970, 1, 1).toordinal() < 3e6 else math.nan


def table(
    rows: Iterable[Row] | Iterable[Sequence[object]], columns: list[str], dates: Sequence[str] = ()
) -> pd.DataFrame:
    import pandas as pd

    made = pd.DataFrame(list(rows), columns=columns)
    return made.astype(dict.fromkeys(dates, "datetime64[s]")) if dates else made


def dates(period: Period) -> NDArray[np.datetime64]:
    return np.datetime64(period.start, "s") + np.arange(period.days) * np.timedelta64(1, "D")


def as_dates(day_numbers: Array) -> NDArray[np.datetime64]:
    """NaN becomes NaT."""
    numbers = np.where(np.abs(day_numbers) < 2e6, np.rint(day_numbers), np.nan)
    return np.asarray(numbers, float).astype("datetime64[D]").astype("datetime64[s]")


class LazyMapping(Mapping[str, _Value]):
    """Each value is got when it is asked for, since it can be large or take long."""

    def __init__(self, getters: Mapping[str, Callable[[], _Value]]) -> None:
        self._getters = getters

    def __getitem__(self, name: str) -> _Value:
        return self._getters[name]()

    def __contains__(self, name: object) -> bool:
        return name in self._getters

    def __iter__(self) -> Iterator[str]:
        return iter(self._getters)

    def __len__(self) -> int:
        return len(self._getters)

    def __repr__(self) -> str:
        return f"<Tables {', '.join(self)}>"
