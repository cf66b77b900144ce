"""A forecast: a projection's draws of one output, as they would be reported by the week."""

from __future__ import annotations

import datetime as dt
import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from seawall.analyses.forecast.scores import quantiles
from seawall.analyses.forecast.weeks import History
from seawall.model import Array
from seawall.model.calendar import WEEK

SAMPLES = 2_000
"""At the least. Each draw gives as many, which differ in the chance of their counts."""
_LARGEST = 1e15
"""Counts stay whole numbers up to here."""


@dataclass(frozen=True, eq=False)
class Forecast:
    output: str
    origin: dt.date
    history: History
    daily: Array
    """By draw and day after the origin."""
    room: float = math.inf
    """The most that a flow can still count."""
    seed: tuple[int, ...] = (0,)

    @property
    def ends(self) -> list[dt.date]:
        """The last day of each week."""
        return [self.origin + dt.timedelta(weeks=n + 1) for n in range(self.daily.shape[1] // WEEK)]

    @cached_property
    def samples(self) -> Array:
        """By sample and week. A row is one possible course."""
        days = self.daily.reshape(len(self.daily), -1, WEEK)
        weeks = days.sum(axis=2) if self.history.is_flow else days.mean(axis=2)
        weeks = np.tile(weeks, (-(-SAMPLES // len(weeks)), 1))
        if not self.history.is_count:
            return weeks
        if not self.history.is_flow:
            return np.asarray(np.rint(weeks))
        counts = np.random.default_rng(self.seed).poisson(weeks.clip(0, _LARGEST)).astype(float)
        return np.diff(counts.cumsum(axis=1).clip(0, np.floor(self.room)), prepend=0)

    @cached_property
    def quantiles(self) -> Array:
        """By week and level."""
        return quantiles(self.samples)
