"""Parameters that are named for one unit, and used in another."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np

from seawall.config import Diagnostic, called
from seawall.engine.states import States
from seawall.model import Array, Flow, Model, Node, Parameter, graph
from seawall.model.calendar import WEEK, YEAR
from seawall.model.hints import hints
from seawall.model.unit_rules import DAYS, Unit
from seawall.model.units import units_in
from seawall.scenarios.settings import default_inputs
from seawall.study.study import Study

_DAYS_IN = {"year": YEAR, "month": YEAR / 12, "week": WEEK}
_RARE, _LONG = 0.002, 120
"""A lower rate, or a longer time, is more likely in days already, whatever it is called."""
_FAR = 1.5
"""The factor between two shares that are far apart."""


def parameter_warnings(study: Study) -> Iterator[Diagnostic]:
    """Only the model's own values are judged: a fit or data give one in the unit that is needed."""
    model = study.model
    free = (each for plan in study.fits.values() for each in plan.free_parameters)
    replaced = {x.target.parameter for x in study.settings} | {x.target.parameter for x in free}
    for each in model.parameters.values():
        yield from _time_as_rate(model, each)
        if each.value is None or each.per or each in replaced:
            continue
        said = hints(each.name, each.about)
        yield from _other_times(model, each, each.value)
        if 1 < each.value.max() <= 100 and "share" in said and "ratio" not in said:
            yield from _percentages(study, each, each.value)
        elif _RARE <= each.value.max() < 1 and not said & {"day", "rate"}:
            is_named = bool(said & {"share", "risk"})
            yield from _shares_as_rates(study, each, each.value, is_named=is_named)


def values_at_start(study: Study, nodes: Sequence[Node]) -> Array:
    """Of nodes with no dimensions, by the model's own values. They are NaN if it lacks any."""
    start = States.at_start(study.model, study.period, default_inputs(study.model))
    return np.concatenate(start.evaluator().of(nodes))


def _time_as_rate(model: Model, parameter: Parameter) -> Iterator[Diagnostic]:
    """With `per: year` it is divided by the days of a year, where a time would be multiplied."""
    rates = (flow.size.node for flow in model.flows.values() if flow.is_rate)
    if parameter.days > 1 and any(
        x.op == "divide" and x.args[0].op == "constant" and x.args[1] is parameter.daily
        for x in rates
    ):
        yield Diagnostic(
            "not_in_days",
            parameter.place,
            f"{called(parameter.name, parameter.about)} is given as so much a {parameter.per}, but "
            f"is used as a time, which is then {parameter.days**2:,.0f} times too short.",
            f"Remove 'per', and write the rate as 1 / ({parameter.days:g} * {parameter.name}).",
        )


def _other_times(model: Model, parameter: Parameter, value: Array) -> Iterator[Diagnostic]:
    """Its unit is known only where nothing stands beside it that could turn it into days."""
    days = units_in(model).given.get(parameter.node, Unit()).powers.get(DAYS, 0)
    sizes = [x.size.node for x in model.flows.values() if "today" not in x.size.node.sources]
    has_figure = any(map(str.isdigit, parameter.about))  # it may tell how the value was found
    said = hints(parameter.name, "" if has_figure else parameter.about)
    if not days or "day" in said or parameter.node not in graph.find(sizes, "parameter"):
        return
    subject = called(parameter.name, parameter.about)
    for time, length in _DAYS_IN.items():
        if days < 0 and f"per {time}" in said and value.max() >= _RARE:
            text = f"{subject} is named as so much a {time}, but is used as so much a day"
            cure = f"Divide it by {length:.1f}." if time == "month" else f"Give it 'per: {time}'."
        elif days > 0 and f"in {time}s" in said and value.max() <= _LONG:
            text = f"{subject} is named as {time}s, but is used as days"
            cure = f"Where it is used, write ({length:.5g} * {parameter.name}), with the brackets."
        else:
            continue
        text += f", which is {math.floor(length)} times too fast."
        yield Diagnostic("not_in_days", parameter.place, text, cure)
        return


def _percentages(study: Study, parameter: Parameter, value: Array) -> Iterator[Diagnostic]:
    """A share over 1 that multiplies people, with no number beside it that could be 100."""
    results = [x.node for x in study.model.outputs.values()]
    for node in [*results, *(x.node for x in study.measures.values())]:
        unit = units_in(study.model).of(node)
        unknown = {base: power for base, power in unit.powers.items() if isinstance(base, Node)}
        numbers = (x.detail for x in graph.walk([node]) if x.op == "constant")
        is_factor = unknown.get(parameter.node) == 1 and min(unknown.values()) > 0
        if unit.things and is_factor and not any(0 < x <= 0.01 for x in numbers):
            yield Diagnostic(
                "percentage_as_share",
                parameter.place,
                f"{called(parameter.name, parameter.about)} is named as a share, but is "
                f"{value.max():g}, so it gives more people than there are to take a share of.",
                f"If it is a percentage, write '{parameter.name} / 100' wherever it stands alone.",
            )
            return


def _shares_as_rates(
    study: Study, parameter: Parameter, value: Array, *, is_named: bool
) -> Iterator[Diagnostic]:
    """Beside other ways out, the share who take a flow is its rate over the sum of the rates."""
    steady = [x for x in study.model.flows.values() if x.is_rate and x.size.node.is_fixed]
    for flow in (each for each in steady if each.size.node is parameter.node and not each.along):
        rivals = [x.size.node for x in steady if x is not flow and _share_a_source(x, flow)]
        if not rivals or not (is_named or 1 - parameter.node in graph.walk(rivals)):
            continue
        rate = graph.add_all([parameter.node, *rivals])
        own, others = (graph.sum_to(graph.spread(x, rate.dims)) for x in (parameter.node, rate))
        part, whole = values_at_start(study, [own, others])
        if not 1 / _FAR < part / whole / value.mean() < _FAR and np.isfinite(whole):
            yield Diagnostic(
                "share_as_rate",
                flow.size.place,
                f"{called(parameter.name, parameter.about)} looks like a share, "
                f"{100 * value.mean():.3g}%, but is the rate a day of "
                f"{called(flow.name, flow.about)}. So {100 * part / whole:.3g}% go that way.",
                f"Split one flow by shares, like 'to: {{H: {parameter.name}, "
                f"R: 1 - {parameter.name}}}'. If it is a rate, give it 'per: day'.",
            )


def _share_a_source(a: Flow, b: Flow) -> bool:
    sources = ([move.source for move in flow.moves if move.source] for flow in (a, b))
    return any(x.overlaps(y) for x, y in product(*sources))
