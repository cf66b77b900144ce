"""A model with its calendar stopped and its state as an input, for the search for equilibria."""

from __future__ import annotations

from dataclasses import replace
from typing import TypeVar

from seawall.engine.continuous import build_rhs, flow_rates
from seawall.engine.count_flows import half_day
from seawall.engine.pulses import fractions
from seawall.engine.rewriting import replaced
from seawall.model import Model, Node, graph
from seawall.model.graph import substituted

HELD_DAY = "held(today)"
"""The input that stands for `today`."""

_MOMENT = 1 / 128
"""In days. Counts are given for this long to find their rate. Any shorter, and the people whom
they move would be lost in the rounding of the stocks."""

_Part = TypeVar("_Part")


def state_input(compartment: str) -> str:
    return f"state({compartment})"


def on_held_day(part: _Part) -> _Part:
    """A node, or a flow, that reads `HELD_DAY` in place of `today`."""
    return replaced(part, {graph.TODAY: graph.source("parameter", HELD_DAY)})


def freeze_time(model: Model) -> Model:
    """It starts from each `state_input`, and each flow that has a ceiling has reached it."""
    flows = {name: on_held_day(flow) for name, flow in model.flows.items()}
    for name, flow in flows.items():
        if flow.ceiling:
            none = graph.spread(graph.ZERO, flow.ceiling.node.dims)
            flows[name] = replace(flow, ceiling=replace(flow.ceiling, node=none))
    initial = {
        name: graph.source("parameter", state_input(name), compartment.stock.dims)
        for name, compartment in model.compartments.items()
    }
    changes, limits = (
        {n: on_held_day(x) for n, x in y.items()} for y in (model.changes, model.limits)
    )
    return replace(model, flows=flows, initial=initial, changes=changes, limits=limits)


def daily_changes(model: Model) -> list[Node]:
    """By how much each compartment grows in a day, with all flows spread evenly through it."""
    rates = flow_rates(model)
    rhs = build_rhs(model, rates)
    rhs |= {x: rhs[x] + (y - x) for x, y in fractions(model, rates).stocks.items() if x in rhs}
    after = half_day(_for_a_moment(model), rates).stocks
    changes = [
        graph.spread(change + (after[x] - x) / _MOMENT if x in after else change, x.dims)
        for x, change in rhs.items()
    ]
    return substituted(changes, dict.fromkeys(graph.find(changes, "register"), graph.ZERO))


def _for_a_moment(model: Model) -> Model:
    """A model whose counts give in half a day what this one's give in a moment."""
    shrinking = 2 * _MOMENT
    counts = [flow for flow in model.flows.values() if flow.is_rationed]
    restored = {part: part / shrinking for flow in counts for part in flow.parts.values()}
    flows = dict(model.flows)
    for flow in (replaced(flow, restored) for flow in counts):
        scaled = replace(flow.size, node=flow.size.node * shrinking)
        flows[flow.name] = replace(flow, size=scaled)
    return replace(model, flows=flows)
