"""What a person needs to catch a misreading: the period of a row, the span, totals and shapes."""

from __future__ import annotations

import datetime as dt
import math
import sys
from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import median

from seawall.data import Series
from seawall.data.inspection.listing import Listing
from seawall.data.wording import counted

_SERIES_SHOWN = 5
_WIDTH = 60
_BARS, _PLAIN_BARS = "▁▂▃▄▅▆▇█", "_.:-=+*#"


def overview(listing: Listing) -> Iterator[str]:
    by_name: dict[str, list[tuple[dt.date, float]]] = {}
    for day, name, value in listing.rows:
        if day is not None and not math.isnan(value):
            by_name.setdefault(name, []).append((day, value))
    yield ""
    if not by_name:
        values = [value for *_, value in listing.rows if not math.isnan(value)]
        yield f"{counted(len(values), 'value')} with no dates, total {_shown(sum(values))}"
        return
    days = sorted({day for rows in by_name.values() for day, _ in rows})
    yield f"Each row is {_period(listing.first)}."
    yield f"The dates run from {days[0]} to {days[-1]}."
    for name, rows in list(by_name.items())[:_SERIES_SHOWN]:
        total, (day, highest) = sum(x for _, x in rows), max(rows, key=lambda row: row[1])
        count = counted(len(rows), "value")
        yield f"{name}: {count}, total {_shown(total)}, highest {_shown(highest)} on {day}"
        yield f"  {_plot(rows, days)}".rstrip()
    if len(by_name) > _SERIES_SHOWN:
        yield f"And {len(by_name) - _SERIES_SHOWN:,} more series; --column and --where pick one."


def _period(series: Series | None) -> str:
    if series is None or (series.spacing == 1 and series.lengths.max() == 1):
        return "one day"
    if not series.coverage_stated:
        return f"one date, mostly {series.spacing} days after the one before"
    lengths = sorted(series.lengths.tolist())
    shortest, longest = lengths[0], lengths[-1]
    weekdays = {f"{day:%A}" for day in series.last.tolist()}
    if shortest == longest == 7 and len(weekdays) == 1:
        return f"a week, {series.first[0].item():%A} to {weekdays.pop()}, dated by its last day"
    usual = {"a month": (28, 31), "a quarter": (90, 92), "a year": (365, 366)}
    names = [name for name, (least, most) in usual.items() if least <= shortest <= longest <= most]
    span = f"{shortest} to " * (shortest < longest) + f"{longest} day" + "s" * (longest > 1)
    return f"{names[0] if names else span}, dated by its last day"


def _plot(rows: Sequence[tuple[dt.date, float]], days: Sequence[dt.date]) -> str:
    """The highest value in each equal stretch of time, from 0 up. One with no value is empty."""
    span = (days[-1] - days[0]).days or 1
    step = median([(b - a).days for a, b in pairwise(days)] or [1])
    width, tops = min(_WIDTH - 1, round(span / step)), dict[int, float]()
    for day, value in rows:
        at = round(width * (day - days[0]).days / span)
        tops[at] = max(value, tops.get(at, 0))
    bars = _BARS if "utf" in (sys.stderr.encoding or "").lower() else _PLAIN_BARS
    scale = (len(bars) - 1) / (max(tops.values()) or 1)
    return "".join(bars[round(tops[at] * scale)] if at in tops else " " for at in range(width + 1))


def _shown(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.4g}"
