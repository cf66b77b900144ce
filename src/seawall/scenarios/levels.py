"""Whether values that `set` spreads over their days, as totals, are more likely levels.

A total belongs where the model takes a number of people a day. So the parameter is supposed to be
one, and the expressions that read it must then still be what they are for: people in a count, and
no power of people in a rate or a share.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence

import numpy as np

from seawall.config import Diagnostic, called
from seawall.data import Series, Source
from seawall.engine import Inputs
from seawall.model import Model, Node, Parameter, graph
from seawall.scenarios.data_values import SeriesSummary
from seawall.scenarios.settings import Setting

_MANY, _MANY_AT_START = 500, 50
"""A number from this size up is taken for people; and sooner, if an initial value reads it."""
_ALIKE = graph.VIEWS | {"add", "subtract", "negate", "sum", "min", "max", "abs", "total_before"}


def level_warnings(
    model: Model,
    settings: Iterable[Setting],
    sources: Mapping[str, Source],
    data: Mapping[str, Series],
    inputs: Inputs,
) -> Iterator[Diagnostic]:
    """One for each series. `inputs` are the baseline's, which show how large parameters are."""
    model, seen = model.plain or model, set[str]()
    for setting in settings:
        parameter = setting.target.parameter
        means = [x.data for _, x in setting.steps if isinstance(x, SeriesSummary) and x.is_mean]
        for name in filter(None, [setting.data, *means]):
            series = data[name]
            days = np.median(series.lengths) if series.places else 1
            if name in seen or series.is_level is not None or sources[name].is_total or days < 2:
                continue
            if not _suits_totals(model, parameter, series, inputs, is_daily=not means):
                seen.add(name)
                yield _warning(setting, name, series)


def _warning(setting: Setting, name: str, series: Series) -> Diagnostic:
    cell = np.unravel_index(np.nan_to_num(np.abs(series.values)).argmax(), series.values.shape)
    target = called(setting.target.name, setting.target.parameter.about)
    return Diagnostic(
        "level_or_total",
        setting.place,
        f"Each value of {called(name, series.about)} is taken for a total and divided among its "
        f"days, so that {series.values[cell]:,.6g} for the {series.lengths[cell[0]]} days to "
        f"{series.last[cell[0]]} makes {target} {series.per_day[cell]:,.3g}. "
        "But the model does not take that for so many people a day.",
        "Under 'data', give the series 'level: true' if each value holds through its period, "
        "or 'level: false' if it is a total.",
    )


def _suits_totals(
    model: Model, parameter: Parameter, series: Series, inputs: Inputs, *, is_daily: bool
) -> bool:
    own, values = parameter.node, series.values[~np.isnan(series.values)]
    counts = [flow.size.node for flow in model.flows.values() if flow.kind == "count"]
    if parameter.daily is not own:  # it is given by the week or the year, and divided already
        return False
    if own in counts:
        return True
    if parameter.highest <= 1 or ((values % 1).any() and np.abs(values).max() <= 1):
        return False
    at_start = graph.find(model.initial.values(), "parameter")
    people = {
        p.node
        for p in model.parameters.values()
        if (inputs[p.name].values >= (_MANY_AT_START if p.node in at_start else _MANY)).any()
    }

    def powers(nodes: Iterable[Node]) -> dict[Node, float]:
        return _powers_of_people(list(nodes), own, people)

    counts += (change.node for change in model.changes.values())
    ranks = {flow.priority.ranks for flow in model.flows.values() if flow.priority}
    if course := powers(x.node for x in model.expressions if x not in ranks):
        return all(power == (node in counts) for node, power in course.items())
    if own in at_start:
        return not is_daily
    return all(x in (0, 1) for x in powers(each.node for each in model.outputs.values()).values())


def _powers_of_people(roots: Sequence[Node], own: Node, people: set[Node]) -> dict[Node, float]:
    """Of the `roots` that read `own`, if that is people. NaN where it then makes no sense."""
    powers: dict[Node, float] = {}
    reading = {own}
    for node in graph.walk(roots):
        args = [powers[arg] for arg in node.args]
        if not reading.isdisjoint(node.args):
            reading.add(node)
        if node is own or node in people or node.op in ("stock", "flow"):
            powers[node] = 1
        elif node.op == "constant":
            powers[node] = node.detail >= _MANY
        elif node.op == "multiply":
            powers[node] = sum(args)
        elif node.op in graph.QUOTIENTS:
            part, whole = node.args
            is_alike = part in reading or "flow" in part.sources or whole not in reading
            powers[node] = args[0] - args[1] if is_alike else math.nan
        elif node.op == "where":
            powers[node] = np.max(args[1:]) + 0 * args[0]
        elif node.op in _ALIKE and graph.TODAY not in node.args:  # a date is large, but not people
            powers[node] = np.max(args)
        elif node.op == "delayed":
            powers[node] = args[0] if reading.isdisjoint(node.args[1:]) else math.nan
        elif node.op in ("below", "at_most") and (graph.ZERO in node.args or args[0] == args[1]):
            powers[node] = 0 * sum(args)
        else:
            powers[node] = math.nan if node in reading and any(args) else 0
    return {root: powers[root] for root in roots if root in reading}
