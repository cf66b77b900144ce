"""The peak over a forecast's weeks, and the chance that it passes a limit, beside the outcome."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from seawall.analyses.forecast.forecasts import Forecast
from seawall.analyses.forecast.scores import at_level, quantiles
from seawall.data import Series
from seawall.model import Array, Period
from seawall.model.calendar import WEEK
from seawall.scenarios.series import day_indices

if TYPE_CHECKING:
    import pandas as pd

CHANCE_COLUMNS = ("limit", "chance", "naive_chance", "happened")
_LEVELS = {"median": 0.5, "lower_95": 0.025, "upper_95": 0.975}
_NEGLIGIBLE = 0.01
"""Of the mean week so far, where the values are not counts."""


@dataclass(frozen=True, eq=False)
class ForecastPeak:
    """A flow's highest week, or a stock's highest day."""

    made: Forecast
    samples: Array
    observed: float
    """NaN unless every week of the forecast has an outcome."""
    naive: float
    """The last value that was known at the origin."""

    @staticmethod
    def of(made: Forecast, series: Series, weeks: Array) -> ForecastPeak:
        """`weeks` are what happened in `series`.

        A stock that is not reported daily may peak unseen, so its forecast is read as its data
        were: on the days that have a value, and as a mean where a value covers several.
        """
        if made.history.is_flow:
            return ForecastPeak(
                made, made.samples.max(axis=1), weeks.max(), made.history.values[-1]
            )
        daily, values = made.daily, series.values.sum(axis=1)
        window, is_known = Period(made.origin, made.ends[-1]), ~np.isnan(values)
        naive = values[is_known & (series.first <= np.datetime64(made.history.end))][-1]
        first, last = (day_indices(ends, window) for ends in (series.first, series.last))
        rows = np.flatnonzero(is_known & (first > 0) & (last < window.days))
        if np.isnan(weeks).any() or not rows.size:
            return ForecastPeak(made, daily.max(axis=1), np.nan, naive)
        seen = [daily[:, first[row] - 1 : last[row]].mean(axis=1) for row in rows]
        return ForecastPeak(made, np.max(seen, axis=0), values[rows].max(), naive)

    def row(self) -> dict[str, float]:
        """In a ratio, a count under 1 is taken as 1, so that zeros give a finite one."""
        history, values = self.made.history, quantiles(self.samples)
        row = {name: float(at_level(values, level)) for name, level in _LEVELS.items()}
        row |= {"observed": self.observed, "naive": self.naive}
        least = 1 if history.is_count else min(_NEGLIGIBLE * np.nanmean(history.values), 1) or 1
        raised = {name: np.maximum(value, least) for name, value in row.items()}
        return row | {
            "ratio": raised["median"] / raised["observed"],
            "naive_ratio": raised["naive"] / raised["observed"],
            "width": raised["upper_95"] / raised["lower_95"],
        }

    def chance_row(self, limit: float) -> dict[str, float]:
        level = peak_limit(self.made, limit)
        happened = np.nan if np.isnan(self.observed) else self.observed > level
        values = limit, np.mean(self.samples > level), self.naive > level, happened
        return dict(zip(CHANCE_COLUMNS, map(float, values), strict=True))


def peak_limit(made: Forecast, limit: float) -> float:
    """A limit is daily. A flow's days differ by how they are reported, so its weeks are judged."""
    return limit * (WEEK if made.history.is_flow else 1)


def peak_scores(peaks: pd.DataFrame) -> pd.DataFrame:
    """By output, over the origins whose outcome is known."""
    known = peaks.dropna(subset="observed")
    groups = known.assign(
        error=np.abs(np.log(known["ratio"])),
        naive_error=np.abs(np.log(known["naive_ratio"])),
        too_high=known["ratio"].clip(lower=1),
        too_low=(1 / known["ratio"]).clip(lower=1),
        is_held=known["observed"].between(known["lower_95"], known["upper_95"]),
    ).groupby("output", sort=False)
    scores = groups.agg(
        origins=("origin", "size"),
        typical_factor=("error", "mean"),
        naive_factor=("naive_error", "mean"),
        most_too_high=("too_high", "max"),
        most_too_low=("too_low", "max"),
        coverage_95=("is_held", "mean"),
        median_width=("width", "median"),
    )
    factors = ["typical_factor", "naive_factor"]
    scores[factors] = np.exp(scores[factors])
    return scores.reset_index()


def chance_scores(chances: pd.DataFrame) -> pd.DataFrame:
    """By output. The Brier score is the mean square of the chance less the outcome, 1 or 0."""
    known = chances.dropna(subset="happened")
    groups = known.assign(
        passed=known["happened"] == 1,
        error=(known["chance"] - known["happened"]) ** 2,
        naive_error=(known["naive_chance"] - known["happened"]) ** 2,
    ).groupby(["output", "limit"], sort=False)
    return groups.agg(
        origins=("origin", "size"),
        passed=("passed", "sum"),
        brier=("error", "mean"),
        naive_brier=("naive_error", "mean"),
    ).reset_index()
