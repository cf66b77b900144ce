"""Values given to parameters, and how they become the engine's inputs."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from seawall.config import Place
from seawall.data import Dataset, Series
from seawall.engine import Days, Inputs, Timeline
from seawall.model import Array, Dimension, Dimensions, Model, Parameter, Period
from seawall.model.dimensions import cells, shape
from seawall.scenarios.series import by_cell, daily_values, interpolated_values

FURTHER_CUT, REACTS = "further_cut", "reacts()"
"""A projection's own lever, and its input that is 1 unless a policy takes the reaction's place."""
_JOIN = "To join the values by straight lines, add 'interpolate: true' under 'set'."


@dataclass(frozen=True, eq=False)
class Target:
    """A parameter, or some labels of one."""

    name: str
    parameter: Parameter
    selection: tuple[tuple[Dimension, int], ...] = ()

    @property
    def dims(self) -> Dimensions:
        """Those that are left after the selection."""
        return tuple(d for d in self.parameter.dims if d not in dict(self.selection))

    @property
    def cells(self) -> NDArray[np.int64]:
        """The positions of its values among the parameter's, in an array by `dims`."""
        dims, chosen = self.parameter.dims, dict(self.selection)
        positions = np.arange(cells(dims)).reshape(shape(dims))
        return np.asarray(positions[tuple(chosen.get(d, slice(None)) for d in dims)])

    @property
    def labels(self) -> dict[str, str]:
        """Those that are selected, by dimension."""
        return {dimension.name: dimension.labels[index] for dimension, index in self.selection}

    def overlaps(self, other: Target) -> bool:
        return self.parameter is other.parameter and bool(np.isin(self.cells, other.cells).any())

    def timeline(self, days: Days, values: Array) -> Timeline:
        """From values by step, run and own cell. The parameter's other cells do not change."""
        whole = np.full((*values.shape[:2], cells(self.parameter.dims)), np.nan)
        whole[:, :, self.cells.ravel()] = values
        return Timeline.of(days, whole)


@dataclass(frozen=True, eq=False)
class Edit:
    """A setting whose values are known for every day."""

    parameter: Parameter
    place: Place
    timeline: Timeline
    is_factor: bool = False


class Derived(Protocol):
    """Values that are known only once the data are read."""

    @property
    def data_used(self) -> tuple[str, ...]: ...

    def values(self, period: Period, data: Mapping[str, Dataset]) -> Array:
        """By cell; or where they rest on data that are drawn, by draw and cell."""


Step = Array | Derived


def step_values(step: Step, period: Period, data: Mapping[str, Dataset]) -> Array:
    return step.ravel() if isinstance(step, np.ndarray) else step.values(period, data)


@dataclass(frozen=True, eq=False)
class Setting:
    """Either `steps`, or the name of a series in `data`."""

    target: Target
    place: Place
    steps: tuple[tuple[dt.date, Step], ...] = ()
    is_factor: bool = False
    data: str | None = None
    delay: int = 0
    otherwise: Array | None = None
    """The values on days for which the series has none."""
    repeats_last: bool = False
    interpolates: bool = False
    source: str = ""

    @property
    def data_used(self) -> tuple[str, ...]:
        derived = (step for _, step in self.steps if not isinstance(step, np.ndarray))
        names = [self.data, *(name for step in derived for name in step.data_used)]
        return tuple(dict.fromkeys(filter(None, names)))

    def starts_after(self, date: dt.date) -> bool:
        return bool(self.steps) and all(day > date for day, _ in self.steps)

    def edit(self, period: Period, data: Mapping[str, Dataset], first_day: int = 0) -> Edit:
        """A series need not cover the days before `first_day`."""
        if self.data is None:
            days = np.array([period.index(date) for date, _ in self.steps])
            each = (np.atleast_2d(step_values(step, period, data)) for _, step in self.steps)
            values = np.array(np.broadcast_arrays(*each))
        else:
            days = np.arange(min(max(first_day, 0), period.days - 1), period.days)
            values = self._daily(period, data[self.data], days)[:, None]
        timeline = self.target.timeline(days, values)
        return Edit(self.target.parameter, self.place, timeline, self.is_factor)

    def _daily(self, period: Period, series: Dataset, days: Days) -> Array:
        assert isinstance(series, Series)
        if not (self.repeats_last or self.interpolates):
            series.check_coverage(self.place, _JOIN)
        by_day = interpolated_values if self.interpolates else daily_values
        values = by_day(series, period, days - self.delay, repeats_last=self.repeats_last)
        if series.is_level is False:  # a total is now by the day, and the parameter may not be
            values = values * self.target.parameter.days
        values = by_cell(values, series, self.target.dims, self.target.name, self.place)
        if self.otherwise is not None:
            values = np.where(np.isnan(values), self.otherwise.ravel(), values)
        if (missing := np.isnan(values).any(axis=1)).any():
            raise self.place.error(
                f"'{self.data}' gives '{self.target.name}' no value on {missing.sum():,} of the "
                f"study's days, the first of them {period.date(int(days[missing][0]))}.",
                self._cure(series, period.date(int(days[missing][0]) - self.delay)),
            )
        return values

    def _cure(self, series: Series, lacking: dt.date) -> str:
        is_after = series.has_value & (series.last < np.datetime64(lacking))
        if not is_after.any():
            return "Give an earlier value, or say what holds on such days, like 'otherwise: 0'."
        is_between = not self.interpolates and is_after.sum() < series.has_value.sum()
        cure = "Say what holds on such days, with 'otherwise: 0' or 'otherwise: last'."
        return f"{cure} {_JOIN}" if is_between else cure


def default_inputs(model: Model) -> Inputs:
    """The model's own values, and NaN where it has none."""
    return dict.fromkeys(model.adjustments, Timeline.constant(0)) | {
        name: Timeline.constant(np.full(cells(p.dims), np.nan) if p.value is None else p.value)
        for name, p in model.parameters.items()
    }


@dataclass(frozen=True, eq=False)
class Excess:
    """An edit that takes its parameter out of its range."""

    edit: Edit
    value: float
    """The first that is outside."""
    runs: int
    """How many have such a value."""


def edited(inputs: Inputs, edits: Iterable[Edit], start: int | Days = 0) -> Inputs:
    """The inputs with each edit in force from `start` on. To leave a range is a mistake."""
    result, found = _edited(inputs, edits, start)
    for excess in found:
        parameter = excess.edit.parameter
        raise excess.edit.place.error(
            f"This makes '{parameter.name}' {parameter.show(excess.value)}.",
            f"Keep it between {parameter.show(parameter.lowest)} "
            f"and {parameter.show(parameter.highest)}.",
        )
    return result


def edited_within_range(inputs: Inputs, edits: Iterable[Edit], start: int | Days) -> Inputs:
    """For values that were drawn at random: one that leaves its range is held at the end."""
    return _edited(inputs, edits, start)[0]


def excesses(inputs: Inputs, edits: Iterable[Edit], start: int | Days) -> list[Excess]:
    """What `edited_within_range` holds."""
    return _edited(inputs, edits, start)[1]


def _edited(
    inputs: Inputs, edits: Iterable[Edit], start: int | Days
) -> tuple[Inputs, list[Excess]]:
    result, found = dict(inputs), []
    for edit in edits:
        parameter = edit.parameter
        timeline = result[parameter.name].changed(edit.timeline, start, is_factor=edit.is_factor)
        values, ends = timeline.values, (parameter.lowest, parameter.highest)
        if (outside := (values < ends[0]) | (values > ends[1])).any():
            found.append(Excess(edit, values[outside][0], int(outside.any(axis=(0, 2)).sum())))
            timeline = replace(timeline, values=np.clip(values, *ends))
        result[parameter.name] = timeline
        is_dated = np.any(start) or np.isnan(edit.timeline.values[0]).all()
        if parameter.is_policy and (is_dated or parameter.name == FURTHER_CUT):
            result[REACTS] = Timeline.constant(0)
    return result, found


def check_complete(model: Model, period: Period, inputs: Inputs) -> None:
    for name, parameter in model.parameters.items():
        if (missing := np.isnan(inputs[name].values).any(axis=(1, 2))).any():
            date = period.date(int(inputs[name].days[missing][0]))
            raise parameter.place.error(
                f"'{name}' has no value{' for some labels' if parameter.dims else ''} on {date}.",
                "Give it one in the model, or under the study's 'set'.",
            )
