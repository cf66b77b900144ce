"""The most that an output can count in a whole run, where nobody can pass through it twice."""

from __future__ import annotations

import math

from seawall.engine import Inputs, compile_model
from seawall.model import Flow, Model, Node, Period, graph
from seawall.model.network import (
    reached,
    ways,
)
from seawall.model.units import is_flow_total

_RISING = {"add", "multiply", "sum", *graph.VIEWS}
"""The operations whose result does not fall as a flow rises."""


def ceiling(model: Model, output: Node, period: Period, inputs: Inputs) -> float:
    """Infinite unless the output adds up flows, each of which draws on a fixed number of people."""
    parts = list(graph.walk([output], stop=lambda node: node.is_fixed))
    flows = {x: _upstream(model, model.flows[x.detail[0]]) for x in parts if x.op == "flow"}
    is_sum = all(x.op in _RISING or x.op == "flow" or x.is_fixed for x in parts)
    if not is_sum or not is_flow_total(output) or not all(flows.values()):
        return math.inf
    people = {
        flow: graph.add_all(graph.sum_to(model.initial[name], flow.dims) for name in sorted(names))
        for flow, names in flows.items()
    }
    first_day = Period(period.start, period.start)
    starts = compile_model(model, list(people.values())).run(first_day, inputs)
    totals = {
        x: graph.table(day.ravel(), people[x].dims)
        for x, day in zip(people, starts.daily, strict=True)
    }
    most = compile_model(model, [graph.sum_to(graph.substitute(output, totals))])
    return float(most.run(period, inputs).daily[0].max())


def _upstream(model: Model, flow: Flow) -> set[str]:
    """The compartments whose people can come to a flow. None if they can be born, or come again."""
    backwards = {(b, a) for a, b in ways(model.flows.values())}
    found = graph.reachable((move.origin for move in flow.moves), backwards)
    return set() if found & {"", *reached([flow])} else found
