"""The most that an output can count in a whole run, where nobody can pass through it twice."""

from __future__ import annotations

import math
from collections.abc import Iterator

from seawall.engine import Inputs, compile_model
from seawall.model import Flow, Model, Node, Period, graph
from seawall.model.units import is_flow_total

_RISING = {"add", "multiply", "sum", *graph.VIEWS}
"""The operations whose result does not fall as a flow rises."""
_BIRTH, _EXIT = "birth()", "exit()"
"""The ends of a flow that lie outside the model. No compartment can have these names."""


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
    backwards = {(b, a) for each in model.flows.values() for a, b in _edges(each)}
    overflowing = ((name, each.otherwise) for name, each in model.compartments.items())
    backwards |= {(end.compartment.name, name) for name, end in overflowing if end}
    found = graph.reachable((a for a, _ in _edges(flow)), backwards)
    return set() if found & {_BIRTH, *(b for _, b in _edges(flow))} else found


def _edges(flow: Flow) -> Iterator[tuple[str, str]]:
    for move in flow.moves:
        source = move.source.compartment.name if move.source else _BIRTH
        for route in move.routes:
            yield source, route.destination.compartment.name if route.destination else _EXIT
