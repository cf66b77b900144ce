"""A forecast: samples of the coming weeks."""

from __future__ import annotations

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from seawall.analyses.forecast.damped_trend import TrendInputs, sample_trends
from seawall.analyses.forecast.projections import project
from seawall.analyses.forecast.scores import quantiles
from seawall.analyses.forecast.weeks import History, by_day, by_week
from seawall.inference.samples import Samples
from seawall.model import Array, Period, graph
from seawall.model.calendar import WEEK

SAMPLES = 2_000
RUNS = 250
"""Of the model. Each gives several samples, which differ in what the model leaves out."""


@dataclass(frozen=True, eq=False)
class Forecast:
    output: str
    origin: dt.date
    history: History
    samples: Array
    """By sample and week. A row is one possible course."""

    @property
    def ends(self) -> list[dt.date]:
        """The last day of each week."""
        return [self.origin + dt.timedelta(weeks=n + 1) for n in range(self.samples.shape[1])]

    @cached_property
    def quantiles(self) -> Array:
        """By week and level."""
        return quantiles(self.samples)

    def by_day(self) -> Array:
        return by_day(self.history, self.origin, self.samples)


def forecast(
    samples: Samples, histories: Mapping[str, History], origin: dt.date, period: Period, seed: int
) -> list[Forecast]:
    """Of the outputs in `histories`, for the weeks from `origin` to the end of `period`."""
    nodes = [graph.sum_to(samples.fit.objective.model.outputs[name].node) for name in histories]
    runs = project(samples, nodes, origin, period, seed)
    weeks = (period.end - origin).days // WEEK
    outputs = []
    for history, daily in zip(histories.values(), runs, strict=True):
        past = by_week(daily, period.index(history.end), 2, is_flow=history.is_flow)
        coming = by_week(daily, period.days - 1, weeks, is_flow=history.is_flow)
        ahead = history.weeks_until(origin, weeks)
        outputs.append(TrendInputs(history, ahead, np.hstack([past, coming])))
    made = sample_trends(outputs, SAMPLES, np.random.default_rng(seed))
    return [Forecast(n, origin, histories[n], x) for n, x in zip(histories, made, strict=True)]
