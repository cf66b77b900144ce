"""A study without hindsight: as it could have been written on a day in the past."""

from __future__ import annotations

import datetime as dt
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from seawall.config import InputError
from seawall.data import Dataset, Files, LineList, Series
from seawall.data.series import DAY
from seawall.engine import Inputs, Timeline
from seawall.inference.plan import FitPlan, FreeParameter, ObservationSpec, matched_counts
from seawall.inference.samples import Samples
from seawall.model import Period, day_number
from seawall.model.calendar import pieces_every, pieces_from
from seawall.projection import known
from seawall.projection.config import Projection
from seawall.projection.levers import for_forecasts
from seawall.scenarios.data_values import SeriesSummary
from seawall.scenarios.scaling import Scaled
from seawall.scenarios.scenario import BASELINE
from seawall.scenarios.settings import Setting, Step
from seawall.study import RunContext, Study
from seawall.study.runner import Runner


@dataclass(frozen=True, eq=False)
class Present:
    """A study with all its data. It can be sent to another machine."""

    study: Study
    files: Files
    raw_data: Mapping[str, Dataset]

    @staticmethod
    def of(context: RunContext) -> Present:
        study, data = context.study, context.raw_data
        series = (study.data[name] for name in data if isinstance(data[name], Series))
        return Present(study, context.files.holding(series), data)


class AsOfRunner(Runner):
    """The baseline and its fit as on `origin`, with days up to `end`.

    `lags` say, by the name of some data, how many days pass before a value is published. With
    None, all that the data have up to the origin is known, however late it was reported.
    """

    def __init__(
        self, present: Present, origin: dt.date, end: dt.date, lags: Mapping[str, int] | None
    ) -> None:
        study, baseline = present.study, present.study.scenarios[BASELINE]
        super().__init__(study, present.files)
        self.today, self._present, self._lags = origin, present, lags
        plan = study.fits[BASELINE]
        if not study.projection:  # set first, since it decides where a matched series ends
            model = for_forecasts(study.model, matched_counts(plan))
            self.study = replace(study, model=model, projection=Projection())
        self.study = replace(
            self.study,
            period=Period(study.period.start, end),
            settings=_until(study.settings, origin),
            scenarios={BASELINE: replace(baseline, settings=_until(baseline.settings, origin))},
            fits={BASELINE: self._plan(plan)},
            analyses={},
        )
        used = {name for setting in self.settings for name in setting.data_used}
        providers = {key: study.analyses[key] for key in study.providers.values()}
        needed = {
            key: replace(plan, items={n: item for n, item in plan.items.items() if n in used})
            for key, plan in providers.items()
        }
        self.study = replace(self.study, analyses=needed)

    def samples(self, name: str, count: int, *, is_quick: bool = True) -> Samples:
        return super().samples(name, count, is_quick=is_quick)

    def known_until(self, name: str) -> dt.date:
        """Data whose dates were moved earlier are published that much after their new dates."""
        lag = (self._lags or {}).get(name, 0) + max(-self.study.data[name].shift, 0)
        return self.today - dt.timedelta(days=lag)

    @cached_property
    def raw_data(self) -> Mapping[str, Dataset]:
        projection = self._present.study.projection
        return {
            name: data if projection and name in projection.planned else self._known(name, data)
            for name, data in self._present.raw_data.items()
        }

    def unfitted(self, name: str, draws: int = 0) -> Inputs:
        """A date that is still to come, such as that of a variant's arrival, is not known."""
        inputs, today = dict(super().unfitted(name, draws)), day_number(self.today)
        for parameter in (each for each in self.study.model.parameters.values() if each.is_date):
            days, values = inputs[parameter.name].days, inputs[parameter.name].values
            inputs[parameter.name] = Timeline(days, np.where(values > today, known.NEVER, values))
        return inputs

    def _known(self, name: str, data: Dataset) -> Dataset:
        source, until = self.study.data[name], self.known_until(name)
        if isinstance(data, LineList):
            keep = data.report <= np.datetime64(until)
            arrays = ("age", "onset", "report", "imported", "count")
            return replace(data, **{array: getattr(data, array)[keep] for array in arrays})
        if not isinstance(data, Series):
            return data
        known_on = dt.date.max if self._lags is None else self.today
        try:  # it is read anew, since how a value is treated can depend on those after it
            return self.files.read(
                replace(source, until=min(source.until, until), known_on=known_on)
            )
        except InputError:
            return known.blank(data, until)

    def _plan(self, plan: FitPlan) -> FitPlan:
        """What was fitted up to the fit's last day is now fitted up to the origin."""
        origin = self.today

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
        is_known = series.has_value
        if not is_known.any():
            return False
        last = series.last[is_known][-1] - match.left_out_days * DAY
        last = min(last, np.datetime64(match.period.end))
        is_within = (series.first >= np.datetime64(match.period.start)) & (series.last <= last)
        return bool((is_known & is_within).any())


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
