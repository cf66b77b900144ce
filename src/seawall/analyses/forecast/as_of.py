"""A study without hindsight: as it could have been written on a day in the past."""

from __future__ import annotations

import datetime as dt
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cached_property
from typing import cast

import numpy as np

from seawall.analyses.forecast.refit import refit
from seawall.config import InputError
from seawall.data import Dataset, LineList, Series
from seawall.data.corrections import LONGEST_GAP
from seawall.engine import Inputs, Timeline
from seawall.inference.fit import Fit
from seawall.inference.plan import FitPlan, FreeParameter, ObservationSpec
from seawall.model import Period, day_number
from seawall.model.calendar import WEEK, pieces_every, pieces_from
from seawall.scenarios.data_values import SeriesSummary
from seawall.scenarios.scaling import Scaled
from seawall.scenarios.scenario import BASELINE
from seawall.scenarios.series import daily_values
from seawall.scenarios.settings import Setting, Step
from seawall.study import RunContext
from seawall.study.runner import Runner

_NEVER = day_number(dt.date(9000, 1, 1))
_ENDED_AFTER = 28
"""A series that has had no value for this many days is over."""
_PLENTY = 20
"""A day with nothing, after one with this many, is a day with no report."""


class AsOfRunner(Runner):
    """The baseline and its fit as on `origin`, with days up to `end`.

    `lags` say, by the name of some data, how many days pass before a value is published.
    """

    def __init__(
        self, context: RunContext, origin: dt.date, end: dt.date, lags: Mapping[str, int]
    ) -> None:
        study, baseline = context.study, context.study.scenarios[BASELINE]
        super().__init__(study, context.files)
        self.origin, self._present, self._lags = origin, context, lags
        self.study = replace(
            study,
            period=Period(study.period.start, end),
            settings=_until(study.settings, origin),
            scenarios={BASELINE: replace(baseline, settings=_until(baseline.settings, origin))},
            fits={BASELINE: self._plan(study.fits[BASELINE])},
            analyses={},
        )
        used = {name for setting in self._settings for name in setting.data_used}
        providers = {key: study.analyses[key] for key in study.providers.values()}
        needed = {
            key: replace(plan, items={n: item for n, item in plan.items.items() if n in used})
            for key, plan in providers.items()
        }
        self.study = replace(self.study, analyses=needed)

    def fit_from(self, earlier: Fit | None) -> Fit:
        """The search starts from `earlier`, which must have seen no later data."""
        self.fits[BASELINE] = refit(self.objective(BASELINE), earlier, self.study.seed)
        return self.fits[BASELINE]

    @property
    def _settings(self) -> tuple[Setting, ...]:
        return (*self.study.settings, *self.study.scenarios[BASELINE].settings)

    def known_until(self, name: str) -> dt.date:
        """Data whose dates were moved earlier are published that much after their new dates."""
        lag = self._lags.get(name, 0) + max(-self.study.data[name].shift, 0)
        return self.origin - dt.timedelta(days=lag)

    @cached_property
    def raw_data(self) -> Mapping[str, Dataset]:
        known = {name: self._known(name, data) for name, data in self._present.raw_data.items()}
        for match in self._present.study.fits[BASELINE].matches:
            known[match.data] = _reported(cast(Series, known[match.data]))
        return known

    def _dataset(self, name: str) -> Dataset:
        """A series that is still running goes on at the mean of its last week."""
        is_daily = any(each.data == name and not each.repeats_last for each in self._settings)
        return self._continued(name) if is_daily else super()._dataset(name)

    def unfitted(self, name: str, draws: int = 0) -> Inputs:
        """A date that is still to come, such as that of a variant's arrival, is not known."""
        inputs, today = dict(super().unfitted(name, draws)), day_number(self.origin)
        for parameter in (each for each in self.study.model.parameters.values() if each.is_date):
            days, values = inputs[parameter.name].days, inputs[parameter.name].values
            inputs[parameter.name] = Timeline(days, np.where(values > today, _NEVER, values))
        return inputs

    def _known(self, name: str, data: Dataset) -> Dataset:
        source, until = self.study.data[name], self.known_until(name)
        if isinstance(data, LineList):
            keep = data.report <= np.datetime64(until)
            arrays = ("age", "onset", "report", "imported", "count")
            return replace(data, **{array: getattr(data, array)[keep] for array in arrays})
        if not isinstance(data, Series) or data.last[-1] <= np.datetime64(until):
            return data
        try:  # it is read anew, since how a value is treated can depend on those after it
            return self.files.read(replace(source, until=min(source.until, until)))
        except InputError:
            blank = data.only(data.last == data.last[0])
            day = np.array([until], "datetime64[D]")
            return replace(blank, first=day, last=day, values=blank.values * np.nan)

    def _continued(self, name: str) -> Series:
        series = self.series[name]
        known = np.flatnonzero(~np.isnan(series.values).all(axis=1))
        if not known.size:
            return series
        count, last = known[-1] + 1, series.last[known[-1]]
        if (self.known_until(name) - last.item()).days > _ENDED_AFTER:
            return series
        series.check_coverage(self.study.data[name].place)
        week = daily_values(series, Period(last.item(), last.item()), np.arange(1 - WEEK, 1))
        mean = np.ma.masked_invalid(week).mean(axis=0).filled(np.nan).clip(0)
        days = _NEVER - day_number(last.item())
        return replace(
            series,
            first=np.append(series.first[:count], last + 1),
            last=np.append(series.last[:count], last + days),
            values=np.vstack([series.values[:count], mean * days]),
            places=(*series.places[:count], series.places[count - 1]),
            coverage_stated=True,
            sizes=None,
            margins=None,
        )

    def _plan(self, plan: FitPlan) -> FitPlan:
        """What was fitted up to the fit's last day is now fitted up to the origin."""

        origin = self.origin

        def window(days: Period) -> Period:
            end = origin if days.end >= plan.period.end else min(days.end, origin)
            return Period(days.start, end)

        matches = [replace(match, period=window(match.period)) for match in plan.matches]
        begun = (x for x in plan.free_parameters if not x.pieces or x.pieces[0].start <= origin)
        free = (_not_later(_with_pieces(each, window), origin) for each in begun)
        plan = replace(
            plan,
            period=window(plan.period),
            matches=tuple(filter(self._has_values, matches)),
            free_parameters=tuple(filter(None, free)),
        )
        if not plan.matches or not plan.free_parameters:
            raise plan.place.error(
                f"There is nothing to fit by {origin}.", "Choose a later origin."
            )
        return plan

    def _has_values(self, match: ObservationSpec) -> bool:
        series = self.series[match.data]
        is_known = ~np.isnan(series.values).all(axis=1)
        if not is_known.any():
            return False
        last = min(series.last[is_known][-1] - match.left_out_days, np.datetime64(match.period.end))
        is_within = (series.first >= np.datetime64(match.period.start)) & (series.last <= last)
        return bool((is_known & is_within).any())


def _reported(series: Series) -> Series:
    """Without a last few days of zeros, such as a weekend's, whose counts are still to come."""
    totals = np.nansum(series.values, axis=1)
    if not (rows := np.flatnonzero(totals)).size or totals[rows[-1]] < _PLENTY:
        return series
    last = series.last[rows[-1]]
    is_gap = (series.last[-1] - last).astype(np.int64) <= LONGEST_GAP
    return series.only(series.last <= last) if is_gap else series


def _with_pieces(free: FreeParameter, window: Callable[[Period], Period]) -> FreeParameter:
    if not free.pieces:
        return free
    days = window(Period(free.pieces[0].start, free.pieces[-1].end))
    if free.every:
        return replace(free, pieces=pieces_every(free.every, days))
    starts = [days.index(piece.start) for piece in free.pieces if piece.start in days]
    return replace(free, pieces=pieces_from(starts, days))


def _not_later(free: FreeParameter, origin: dt.date) -> FreeParameter | None:
    """A date is looked for in the past only."""
    if not free.target.parameter.is_date:
        return free
    lowest, highest = free.between[0], min(free.between[1], day_number(origin))
    return replace(free, between=(lowest, highest)) if lowest < highest else None


def _until(settings: tuple[Setting, ...], origin: dt.date) -> tuple[Setting, ...]:
    """Without the steps that are dated after the origin."""

    def cut(setting: Setting) -> Setting:
        steps = ((day, _step(step, origin)) for day, step in setting.steps if day <= origin)
        return replace(setting, steps=tuple(steps))

    return tuple(each for each in map(cut, settings) if each.steps or each.data)


def _step(step: Step, origin: dt.date) -> Step:
    if isinstance(step, SeriesSummary):
        return replace(step, until=min(step.until, origin))
    if isinstance(step, Scaled):
        beside, conditions = _until(step.beside, origin), _until(step.conditions, origin)
        unscaled = step.unscaled
        if isinstance(unscaled, SeriesSummary):
            unscaled = replace(unscaled, until=min(unscaled.until, origin))
        return replace(step, unscaled=unscaled, beside=beside, conditions=conditions)
    return step
