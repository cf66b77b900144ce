"""Changes to the baseline, and the levers by which analyses vary them."""

from __future__ import annotations

import datetime as dt
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from seawall.config import Place, called
from seawall.data import Dataset
from seawall.engine import Days, Inputs, Runs, Simulator
from seawall.model import Array, Node, Period, day_number
from seawall.scenarios.settings import Edit, Setting, Target, edited, edited_within_range

BASELINE = "baseline"

_MOST_VALUES = 2_000_000
"""Of inputs, to hold at once."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Scenario:
    """Also the part that sweeps, thresholds and the other analyses have in common."""

    name: str
    place: Place
    about: str = ""
    settings: tuple[Setting, ...] = ()
    starting: dt.date | None = None
    builds_on: str | None = None
    """None for the baseline, the other fits, and one that `is_start`."""
    fit: str | None = None
    """The fit that it rests on, however indirectly."""
    starts_from: str | None = None
    """The equilibrium whose state takes the place of its initial values, however indirectly."""

    @property
    def is_start(self) -> bool:
        """Whether it is that equilibrium itself, whose inputs an analysis gives."""
        return self.starts_from is not None and self.builds_on is None

    @property
    def called(self) -> str:
        return called(self.name, self.about)

    @property
    def levers(self) -> tuple[Lever, ...]:
        """What differs between its runs."""
        return ()

    @property
    def expressions(self) -> Sequence[Node]:
        """What it reads from a run, besides the study's measures and outputs."""
        return ()

    def first_day(self, period: Period) -> int:
        return period.index(self.starting) if self.starting else 0

    def edits(self, period: Period, data: Mapping[str, Dataset]) -> tuple[Edit, ...]:
        return tuple(each.edit(period, data, self.first_day(period)) for each in self.settings)

    def applied(self, inputs: Inputs, period: Period, data: Mapping[str, Dataset]) -> Inputs:
        return edited(inputs, self.edits(period, data), self.first_day(period))


@dataclass(frozen=True, kw_only=True, eq=False)
class Lever:
    """Something that can differ by run. With no `target`, the day on which changes start."""

    name: str
    place: Place
    target: Target | None = None
    is_factor: bool = False
    choices: Mapping[str, Array] = field(default_factory=dict)
    """Named values for all the target's cells. If there are any, a position is an index of one."""

    @property
    def about(self) -> str:
        return self.target.parameter.about if self.target else "the day of the change"

    @property
    def called(self) -> str:
        """With its key too, if its description is that of a larger whole."""
        name = called(self.name, self.about)
        is_part = self.about and self.target and self.target.selection
        return f"{name} ({self.name})" if is_part else name

    @property
    def is_date(self) -> bool:
        return self.target is None or (self.target.parameter.is_date and not self.choices)

    def cells(self, positions: Array) -> Array:
        """The values by run and cell; or by run alone, in one column, if the cells are alike."""
        if not self.choices:
            return positions[:, None]
        return np.array([x.ravel() for x in self.choices.values()])[positions.astype(np.int64)]


@dataclass(frozen=True, kw_only=True, eq=False)
class Axis(Lever):
    values: Array


@dataclass(frozen=True, kw_only=True, eq=False)
class VariedScenario(Scenario):
    """One that is run with several values of each of its axes."""

    axes: tuple[Axis, ...]

    @property
    def levers(self) -> tuple[Axis, ...]:
        return self.axes


def combinations(axes: Sequence[Axis], runs: range | None = None) -> Array:
    """Every combination of the axes' values, or some of them; the last axis changes fastest."""
    sizes = [len(axis.values) for axis in axes]
    if not axes:
        return np.empty((1, 0))
    numbers = np.arange(np.prod(sizes)) if runs is None else np.arange(runs.start, runs.stop)
    indices = np.unravel_index(numbers, sizes)
    return np.column_stack([axis.values[i] for axis, i in zip(axes, indices, strict=True)])


def extremes(axes: Sequence[Axis]) -> Array:
    """Two positions: all at their lowest, and all at their highest. Both start on the first day."""
    ends = np.array([[axis.values.min(), axis.values.max()] for axis in axes]).reshape(-1, 2).T
    return np.where([axis.target is None for axis in axes], ends[0], ends)


@dataclass(frozen=True, eq=False)
class Changes:
    """A scenario with levers."""

    period: Period
    base: Inputs
    edits: tuple[Edit, ...]
    first_day: int
    levers: tuple[Lever, ...]
    is_sampled: bool = field(default=False, kw_only=True)
    """Whether positions are drawn at random, so that to leave a range is no mistake."""

    def inputs(self, positions: Array | None = None) -> Inputs:
        """`positions` are by run and lever. With no levers there is one run, and none are given."""
        edits, start = self.edits_at(combinations(()) if positions is None else positions)
        return (edited_within_range if self.is_sampled else edited)(self.base, edits, start)

    def edits_at(self, positions: Array) -> tuple[list[Edit], int | Days]:
        """Also the day from which they hold."""
        start: int | Days = self.first_day
        edits = list(self.edits)
        for lever, values in zip(self.levers, positions.T, strict=True):
            if lever.target is None:
                start = np.rint(values).astype(np.int64) - day_number(self.period.start)
            else:
                timeline = lever.target.timeline(np.zeros(1, np.int64), lever.cells(values)[None])
                edits.append(Edit(lever.target.parameter, lever.place, timeline, lever.is_factor))
        return edits, start

    def check_range(self, axes: Sequence[Axis]) -> None:
        """Raise now, and not hours into a sweep, if a factor takes a parameter out of its range."""
        self.inputs(extremes(axes))


@dataclass(frozen=True, eq=False)
class Experiment(Changes):
    """Changes that are ready to run. It can be sent to another machine."""

    simulator: Simulator

    def run(self, positions: Array) -> Runs:
        changed = {edit.parameter.name for edit in self.edits}
        changed |= {lever.target.parameter.name for lever in self.levers if lever.target}
        largest = max((self.base[name].values.shape[2] for name in changed), default=1)
        at_once = max(64, _MOST_VALUES // (self.period.days * largest))
        parts = np.split(positions, range(at_once, len(positions), at_once))
        runs = [self.simulator.run(self.period, self.inputs(x), runs=len(x)) for x in parts]
        return Runs.joined(runs)
