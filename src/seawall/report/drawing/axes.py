"""Axes, and values as a specification holds them."""

from __future__ import annotations

import datetime as dt
import math
import textwrap
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd

from seawall.model import Array, date_of
from seawall.report.blocks import Spec

MILLISECONDS_A_DAY = 86_400_000
_HALF_A_DATE = 25
_MOST_YEARS_WITH_MONTHS = 15
_TITLE_LETTERS = {"x": 52, "y": 42}


@dataclass(frozen=True)
class ChartAxis:
    title: str = ""
    is_date: bool = False
    is_percent: bool = False
    is_log: bool = False
    from_zero: bool = True

    @property
    def number_format(self) -> str:
        return ".4~%" if self.is_percent else ",.10~r"

    def title_lines(self, channel: Literal["x", "y"]) -> list[str]:
        title = f"{self.title} (log scale)".strip() if self.is_log else self.title
        return textwrap.wrap(title, _TITLE_LETTERS[channel], max_lines=3, placeholder=" …")

    def encoding(self, channel: Literal["x", "y"], values: Array) -> Spec:
        """Everything about a position but its field. `values` are all that will be drawn."""
        values = values[np.isfinite(values)]
        ticks = {"expr": "ceil(width / 100)" if channel == "x" else "ceil(height / 50)"}
        axis: Spec = {"title": self.title_lines(channel) or None, "tickCount": ticks}
        axis["grid"] = channel == "y"
        if self.is_date:
            axis |= self._calendar(values)
            if channel == "x":
                axis["labelFlush"] = _HALF_A_DATE  # or the last label is cut at the chart's edge
            return {"type": "temporal", "scale": {"type": "utc"}, "axis": axis}
        axis["format"] = self.number_format
        scale: Spec = {"zero": self.from_zero, "nice": channel == "y"}
        if self.is_log and values.size:
            low, high = math.floor(math.log10(values.min())), math.ceil(math.log10(values.max()))
            scale = {"type": "log", "domain": [10.0**low, 10.0 ** max(high, low + 1)]}
            axis["values"] = [10.0**power for power in range(low, high + 2)]
        return {"type": "quantitative", "scale": scale, "axis": axis}

    def _calendar(self, values: Array) -> Spec:
        if not values.size:
            return {}
        first, last = date_of(values.min()), date_of(values.max())
        if last.year - first.year > _MOST_YEARS_WITH_MONTHS:
            return {"format": "%Y"}
        if (last - first).days > 150:
            return {"format": "%b %Y"}
        years = str(first.year) if first.year == last.year else f"{first.year}–{last.year}"
        axis: Spec = {"format": "%-d %b", "title": [*self.title_lines("x"), years]}
        return axis | ({"tickCount": "day"} if (last - first).days < 8 else {})


def as_numbers(values: pd.Series[Any]) -> Array:
    """Dates become day numbers, and whatever is missing or infinite becomes NaN."""
    is_dated = values.dtype == object and any(isinstance(value, dt.date) for value in values)
    if is_dated or values.dtype.kind == "M":  # in nanoseconds, dates end at 1677 and 2262
        values = (values.astype("datetime64[s]") - np.datetime64(0, "s")).dt.days
    numbers = values.to_numpy(dtype=float, na_value=np.nan)
    return np.where(np.isfinite(numbers), numbers, np.nan)


def compact(values: Iterable[float], digits: int = 6) -> list[float | None]:
    """Numbers that are short in JSON."""
    rounded = (float(f"{value:.{digits}g}") for value in values)
    return [
        None if not math.isfinite(x) else int(x) if x.is_integer() and abs(x) < 1e15 else x
        for x in rounded
    ]
