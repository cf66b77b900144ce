"""What a list by date of report leaves unsaid: the dates of some cases, and the days with none."""

from __future__ import annotations

import datetime as dt
import math
from collections import defaultdict
from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from seawall.config import Diagnostic
from seawall.data.layouts.vintages import Vintages
from seawall.data.readings import RowReading
from seawall.data.source import Source
from seawall.data.wording import Guess
from seawall.model.calendar import WEEK

_RECENT, _EARLIER = 14, 42
"""The days of report that are compared: the last two weeks, and the four before them."""
_DRIFT, _BEYOND_CHANCE = 1.2, 4
"""The factor, and the standard errors, by which the share with a date must change."""


class Undated:
    """The reports that have no date of their own, beside those that have, by day of report."""

    def __init__(
        self,
        amounts: Mapping[int, float],
        dated: Container[int],
        vintages: Vintages,
        source: Source,
    ) -> None:
        self._source, self._last = source, min(vintages.as_of, source.until)
        self._dated: dict[dt.date, float] = defaultdict(float)
        self._all: dict[dt.date, float] = defaultdict(float)
        for row, day in vintages.days.items():
            if not math.isnan(amounts[row]):
                self._all[day] += amounts[row]
                self._dated[day] += amounts[row] * (row in dated)

    def weights(self) -> dict[dt.date, float]:
        """How many cases each dated report stands for. A day with none passes its cases on."""
        found, waiting = defaultdict(lambda: 1.0), 0.0
        for day in sorted(self._all):
            waiting += self._all[day]
            if self._dated[day] > 0:
                found[day], waiting = waiting / self._dated[day], 0
        return found

    def notes(self) -> Iterator[str]:
        whole = sum(self._all.values())
        if lacking := whole - sum(self._dated.values()):
            rows = f"The rows with no date, {lacking:,.0f} of {whole:,.0f} in all, are"
            if self._source.spreads_undated:
                yield f"{rows} spread over the dates of the others that were reported with them."
            else:
                yield Guess(f"{rows} left out", "undated", "spread")

    def warnings(self) -> Iterator[Diagnostic]:
        """A steady share that is left out changes the level alone, and not the trend."""
        (dated, count), (dated_before, before) = (
            self._sums(0, _RECENT),
            self._sums(_RECENT, _EARLIER),
        )
        if self._source.spreads_undated or min(count, before) <= 0:
            return
        low, high = sorted([dated / count, dated_before / before])
        pooled = (dated + dated_before) / (count + before)
        variance = pooled * (1 - pooled) * (1 / count + 1 / before)
        if high > _DRIFT * low and (high - low) ** 2 > _BEYOND_CHANCE**2 * variance:
            text = (
                f"has a date for {dated / count:.0%} of the last two weeks' reports, against "
                f"{dated_before / before:.0%} in the four weeks before. The others are left out, "
                "so its trend is not that of all the cases."
            )
            cure = "Give it 'undated: spread' under 'data'."
            yield Diagnostic("undated_share_drifts", self._source.place, text, cure)

    def _sums(self, youngest: int, oldest: int) -> tuple[float, float]:
        days = [day for day in self._all if youngest <= (self._last - day).days < oldest]
        return sum(self._dated[day] for day in days), sum(self._all[day] for day in days)


def with_empty_dates(
    readings: Sequence[RowReading], source: Source, as_of: dt.date
) -> list[RowReading]:
    """A zero for each day or week on which nothing has been reported yet, up to the last whole."""
    gaps = [(later.date - each.date).days for each, later in pairwise(readings)]
    if not readings or min(gaps, default=1) > WEEK:
        return list(readings)
    is_weekly = math.gcd(*gaps) == WEEK or readings[0].first or source.covers == WEEK
    step = WEEK if is_weekly else 1
    if math.gcd(*gaps) % step:
        return list(readings)
    to_end = min(max(source.shift, 0), step - 1)
    found, zeros = {each.date: each for each in readings}, (0.0,) * len(readings[0].values)
    before = readings[0]
    for days in range(step, (as_of - readings[0].date).days - to_end + 1, step):
        date = readings[0].date + dt.timedelta(days)
        first = before.first and date - dt.timedelta(step - 1)
        before = found.setdefault(date, replace(before, date=date, values=zeros, first=first))
    return [found[date] for date in sorted(found)]
