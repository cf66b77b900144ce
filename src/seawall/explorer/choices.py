"""Where the levers stand. That makes a scenario, which a study file could hold as well."""

from __future__ import annotations

import datetime as dt
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np

from seawall.config import Entry, InputError
from seawall.config.fields import Section
from seawall.engine import Inputs
from seawall.explorer.levers import Control
from seawall.model import Period, date_of, day_number
from seawall.report import wording
from seawall.report.naming import scenario_name
from seawall.scenarios.config.context import Context
from seawall.scenarios.scenario import BASELINE, Scenario
from seawall.scenarios.settings import Edit, edited, edited_within_range
from seawall.study.runner import Runner
from seawall.study.study import Study


@dataclass(frozen=True)
class Choice:
    builds_on: str
    starting: dt.date
    """For the levers that are dated."""
    positions: Mapping[Control, float] = field(default_factory=dict)
    """Of the levers that were moved. The others leave the scenario as it is."""

    def moved(self, *, is_dated: bool) -> dict[Control, float]:
        """A whole parameter comes before some labels of it, which then take precedence."""
        levers = sorted(self.positions, key=lambda lever: len(lever.target.selection))
        return {lever: self.positions[lever] for lever in levers if lever.is_dated == is_dated}

    def edits(self, *, is_dated: bool) -> tuple[Edit, ...]:
        return tuple(lever.edit(x) for lever, x in self.moved(is_dated=is_dated).items())

    def applied(self, inputs: Inputs, period: Period, *, are_drawn: bool = False) -> Inputs:
        apply = edited_within_range if are_drawn else edited
        inputs = apply(inputs, self.edits(is_dated=False), 0)
        return apply(inputs, self.edits(is_dated=True), period.index(self.starting))

    def as_json(self) -> dict[str, object]:
        moved = {lever.name: as_json(lever, x) for lever, x in self.positions.items()}
        return {"builds_on": self.builds_on, "starting": self.starting.isoformat(), "set": moved}

    def in_words(self, study: Study) -> str:
        throughout, dated = (
            ", ".join(_in_words(*item) for item in self.moved(is_dated=is_dated).items())
            for is_dated in (False, True)
        )
        if dated and self.starting > study.period.start:
            dated += f" from {wording.short_day(self.starting)}"
        if any(lever.is_dated and lever.target.parameter.is_policy for lever in self.positions):
            dated += ", and no other reaction"
        base = scenario_name(study, self.builds_on)
        if not (changes := "; ".join(filter(None, [dated, throughout]))):
            return base
        return changes if self.builds_on == BASELINE else f"As “{base}”, but {changes}"


def as_json(lever: Control, position: float) -> str | float:
    if lever.choices:
        return list(lever.choices)[int(position)]
    return date_of(position).isoformat() if lever.is_date else float(position)


def _in_words(lever: Control, position: float) -> str:
    if lever.choices:
        value = f"“{wording.plain(str(as_json(lever, position)))}”"
    else:
        value = wording.setting(position, is_date=lever.is_date)
    return f"{lever.title} {'× ' * lever.is_factor}{value} {lever.unit}".rstrip()


def read_choice(entry: Entry, study: Study, levers: Mapping[str, Control]) -> Choice:
    """The inverse of `Choice.as_json`. It takes only the study's levers, within their scales."""
    fields = entry.fields("builds_on", "starting", "set")
    base = study.scenarios[fields["builds_on"].choice(study.scenarios, "scenario")]
    positions: dict[Control, float] = {}
    for item in fields["set"].mapping().values():
        lever = levers[item.key().choice(levers, "lever")]
        if any(other.target.name == lever.target.name for other in positions):
            raise item.error(f"'{lever.target.name}' is set twice.", "Move one of its levers.")
        if base.starts_from and lever.target.parameter.node in study.read_once:
            raise item.error(
                f"'{lever.target.name}' only gives initial values, and this scenario starts from "
                "an equilibrium instead.",
                "Put that lever back, or choose another scenario.",
            )
        positions[lever] = _read_position(item, lever)
    return Choice(
        base.name,
        Context(study.model, study.period, Section("data")).day(fields["starting"]),
        {lever: positions[lever] for lever in levers.values() if lever in positions},
    )


def _read_position(entry: Entry, lever: Control) -> float:
    low, high = lever.scale.low, lever.scale.high
    if lever.choices:
        return list(lever.choices).index(entry.choice(lever.choices, "choice"))
    if not lever.is_date:
        return entry.number(low, high)
    if not low <= (day := day_number(entry.date())) <= high:
        raise entry.error(
            f"'{lever.name}' is {entry.value}.",
            f"Give a date from {date_of(low)} to {date_of(high)}.",
        )
    return day


def usual_start(study: Study) -> dt.date:
    """The day on which most of the study's changes start."""
    changes = [*study.scenarios.values(), *study.sweeps.values(), *study.thresholds.values()]
    days = [change.starting for change in changes if change.starting]
    days += [date_of(t.between[0]) for t in study.thresholds.values() if t.lever.target is None]
    return Counter(days or [study.period.start]).most_common(1)[0][0]


def choice_for(change: Scenario, runner: Runner, levers: Mapping[str, Control]) -> Choice | None:
    """The levers that give a change's own inputs, with as much as can be said by levers."""
    period = runner.study.period
    wanted = change.applied(runner.inputs(str(change.builds_on)), period, runner.datasets)
    for choice in reversed(list(_candidates(change, runner, levers))):
        try:
            found = choice.applied(runner.inputs(choice.builds_on), period)
        except InputError:
            continue
        days = np.arange(period.days)
        changed = (name for name in wanted if found[name] is not wanted[name])
        if all(np.array_equal(found[name].at(days), wanted[name].at(days)) for name in changed):
            return choice
    return None


def _candidates(
    change: Scenario, runner: Runner, levers: Mapping[str, Control]
) -> Iterator[Choice]:
    """First the change alone as levers, then with what it builds on, and so on."""
    study = runner.study
    moved: dict[str, tuple[Control, float]] = {}
    starting = change.starting
    while change.builds_on:
        for edit in reversed(change.edits(study.period, runner.datasets)):
            found = ((lever, lever.position_of(edit)) for lever in levers.values())
            if not (pairs := [(lever, x) for lever, x in found if x is not None]):
                return
            lever, position = pairs[0]
            if not lever.scale.low <= position <= lever.scale.high:
                return
            moved.setdefault(lever.target.name, (lever, position))
            if lever.is_dated:
                starting = starting or change.starting or study.period.start
        yield Choice(change.builds_on, starting or usual_start(study), dict(moved.values()))
        change = study.scenarios[change.builds_on]


def presets(runner: Runner, levers: Mapping[str, Control]) -> dict[str, Choice]:
    """Each of the study's scenarios. One that levers cannot say is built on as it stands."""
    return {
        name: (choice_for(scenario, runner, levers) if scenario.builds_on else None)
        or Choice(name, usual_start(runner.study))
        for name, scenario in runner.study.scenarios.items()
    }
