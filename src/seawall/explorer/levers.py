"""What can be moved: the parameters that a study's scenarios, sweeps and thresholds change."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from seawall.explorer.scales import Scale, scale_for
from seawall.model import Array, Parameter
from seawall.model.dimensions import shape
from seawall.report.naming import lever_name
from seawall.scenarios.scenario import Axis, Lever, Scenario
from seawall.scenarios.settings import Edit, Target
from seawall.scenarios.thresholds import Threshold
from seawall.study.runner import Runner


@dataclass(frozen=True, kw_only=True, eq=False)
class Control(Lever):
    """A lever on the page. With `choices`, its scale counts them."""

    target: Target
    scale: Scale
    is_dated: bool
    """Whether it acts from the day of the change. If not, it holds throughout."""

    @property
    def title(self) -> str:
        return lever_name(replace(self, name=self.target.name))

    @property
    def unit(self) -> str:
        """Like "a year", for a number that is given so."""
        per = self.target.parameter.per
        return f"a {per}" if per and not (self.is_factor or self.choices) else ""

    def edit(self, position: float) -> Edit:
        values = self.cells(np.array([position]))[None]
        timeline = self.target.timeline(np.zeros(1, np.int64), values)
        return Edit(self.target.parameter, self.place, timeline, self.is_factor)

    def position_of(self, edit: Edit) -> float | None:
        """At which it makes that edit, if there is one."""
        wanted = edit.timeline.values
        if edit.parameter is not self.target.parameter or edit.is_factor != self.is_factor:
            return None
        first = wanted[0, 0, self.target.cells.flat[0]]
        for position in range(len(self.choices)) or [first]:
            if np.array_equal(self.edit(position).timeline.values, wanted, equal_nan=True):
                return float(position)
        return None


@dataclass(frozen=True, eq=False)
class _Mention:
    """A study's use of a lever, with the values that it gives it."""

    lever: Lever
    target: Target
    values: Sequence[float] = ()
    is_range: bool = False

    @property
    def kind(self) -> tuple[object, ...]:
        return (*_reach(self.target), self.lever.is_factor, bool(self.lever.choices))


def find_levers(runner: Runner) -> dict[str, Control]:
    """By name, in the order of the model's parameters."""
    study = runner.study
    changes = [*study.sweeps.values(), *study.scenarios.values(), *study.thresholds.values()]
    kinds: dict[tuple[object, ...], list[_Mention]] = {}
    dated = set()
    for change in (change for change in changes if change.builds_on):
        for mention in [*_varied(change), *_set(runner, change)]:
            kinds.setdefault(mention.kind, []).append(mention)
            if change.starting or any(lever.target is None for lever in change.levers):
                dated.add(mention.target.parameter.name)
    order = list(study.model.parameters)
    controls = sorted(
        (_control(runner, each, dated) for each in _with_plain_values_as_choices(kinds)),
        key=lambda c: (order.index(c.target.parameter.name), len(c.target.selection)),
    )
    counts = Counter(control.name for control in controls)
    named = (replace(c, name=c.name + _suffix(c)) if counts[c.name] > 1 else c for c in controls)
    return {control.name: control for control in named}


def _reach(target: Target) -> tuple[str, bytes]:
    return target.parameter.name, target.cells.tobytes()


def _suffix(control: Control) -> str:
    return " times" * control.is_factor + " as" * bool(control.choices)


def _varied(change: Scenario) -> Iterator[_Mention]:
    for lever in change.levers:
        if lever.target and isinstance(lever, Axis):
            ends = [] if lever.choices else [lever.values.min(), lever.values.max()]
            yield _Mention(lever, lever.target, ends, is_range=len(lever.values) > 2)
        elif lever.target and isinstance(change, Threshold):
            yield _Mention(lever, lever.target, change.between, is_range=True)


def _set(runner: Runner, change: Scenario) -> Iterator[_Mention]:
    """Values that are alike for their labels make a slider. Any others are a choice by name."""
    edits = change.edits(runner.study.period, runner.datasets)
    for setting, edit in zip(change.settings, edits, strict=True):
        lever = Lever(name="", place=setting.place, is_factor=edit.is_factor)
        steps = edit.timeline.values[:, 0]
        is_set = ~np.isnan(steps)
        if not (steps := steps[is_set.any(axis=1)]).size:
            continue
        is_alike = np.array_equal(np.nanmin(steps, axis=1), np.nanmax(steps, axis=1))
        if is_alike and (target := _target_of(edit.parameter, np.asarray(is_set.any(axis=0)))):
            yield _Mention(lever, target, [np.nanmin(steps), np.nanmax(steps)])
        elif len(is_set) == 1:
            choices = {change.name: steps[0][setting.target.cells]}
            yield _Mention(replace(lever, choices=choices), setting.target)


def _target_of(parameter: Parameter, is_set: NDArray[np.bool_]) -> Target | None:
    """The selection of labels that has just these cells, if there is one."""
    where = np.nonzero(is_set.reshape(shape(parameter.dims) or 1))
    labels = [label for dimension in parameter.dims for label in dimension.labels]
    name, selection = parameter.name, []
    for dimension, indices in zip(parameter.dims, where, strict=False):
        if len(set(indices)) == 1 < dimension.size:
            selection.append((dimension, int(indices[0])))
            if labels.count(label := dimension.labels[indices[0]]) > 1:
                return None
            quoted = json.dumps(label, ensure_ascii=False)
            name += f".{label}" if label.isidentifier() else f"[{quoted}]"
    target = Target(name, parameter, tuple(selection))
    return target if np.array_equal(target.cells.ravel(), np.flatnonzero(is_set)) else None


def _with_plain_values_as_choices(
    kinds: Mapping[tuple[object, ...], list[_Mention]],
) -> Iterator[list[_Mention]]:
    """Beside priority orders, `order: 1` is one more order, and not the start of a slider."""
    joined = {kind: list(mentions) for kind, mentions in kinds.items()}
    for kind, mentions in kinds.items():
        named = (*kind[:-1], True)
        if kind != named and named in kinds and not any(each.is_range for each in mentions):
            for each in joined.pop(kind):
                show, size = each.target.parameter.show, each.target.cells.shape
                choices = {f"{show(x)} for all": np.full(size, x) for x in each.values}
                joined[named].append(replace(each, lever=replace(each.lever, choices=choices)))
    yield from joined.values()


def _resting(runner: Runner, target: Target) -> list[float]:
    """Its last values in each fit or start; or if those are all 0, its values on every day."""
    roots = (name for name, each in runner.study.scenarios.items() if not each.builds_on)
    timelines = (runner.inputs(name)[target.parameter.name] for name in roots)
    own = [timeline.values[:, 0, target.cells.ravel()] for timeline in timelines]
    last = np.array([values[-1] for values in own])
    values = last if last.any() else np.concatenate(own)
    return [float(values.min()), float(values.max())]


def _control(runner: Runner, mentions: Sequence[_Mention], dated: set[str]) -> Control:
    lever, target = mentions[0].lever, mentions[0].target
    distinct: dict[bytes, tuple[str, Array]] = {}
    for name, values in (item for each in mentions for item in each.lever.choices.items()):
        while name in dict(distinct.values()):
            name += "_again"
        distinct.setdefault(values.tobytes(), (name, values))
    if distinct:
        scale = Scale(0, len(distinct) - 1, 1)
    else:
        ranges = [(each.values[0], each.values[1]) for each in mentions if each.is_range]
        named = (x for each in mentions if not each.is_range for x in each.values)
        parameter = None if lever.is_factor else target.parameter
        resting = [1] if lever.is_factor else _resting(runner, target)
        scale = scale_for(parameter, runner.study.period, ranges=ranges, values=[*resting, *named])
    return Control(
        name=target.name,
        place=lever.place,
        target=target,
        is_factor=lever.is_factor,
        choices=dict(distinct.values()),
        scale=scale,
        is_dated=target.parameter.name in dated,
    )
