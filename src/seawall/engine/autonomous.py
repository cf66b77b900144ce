"""A model with its calendar stopped and its state as an input, for the search for equilibria."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, TypeVar, cast

from seawall.engine.continuous import build_rhs, flow_rates
from seawall.engine.count_flows import half_day
from seawall.model import Flow, Model, Node, graph
from seawall.model.expressions import Expression
from seawall.model.flows import Move, Priority, Route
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
    return cast(_Part, _replaced(part, {graph.TODAY: graph.source("parameter", HELD_DAY)}))


def freeze_time(model: Model) -> Model:
    """It starts from each `state_input`, and each count that has a ceiling has reached it."""
    flows = {name: on_held_day(flow) for name, flow in model.flows.items()}
    for name, flow in flows.items():
        if flow.ceiling:
            flows[name] = replace(flow, ceiling=replace(flow.ceiling, node=graph.ZERO))
    initial = {
        name: graph.source("parameter", state_input(name), compartment.dims)
        for name, compartment in model.compartments.items()
    }
    return replace(model, flows=flows, initial=initial)


def daily_changes(model: Model) -> list[Node]:
    """People a day by which each compartment grows, with counts given evenly through the day."""
    rates = flow_rates(model)
    rhs = build_rhs(model, rates)
    after = half_day(_for_a_moment(model), rates).stocks
    changes = [
        graph.spread(change + (after[x] - x) / _MOMENT if x in after else change, x.dims)
        for x, change in rhs.items()
    ]
    return substituted(changes, dict.fromkeys(graph.find(changes, "register"), graph.ZERO))


def _for_a_moment(model: Model) -> Model:
    """A model whose counts give in half a day what this one's give in a moment."""
    shrinking = 2 * _MOMENT
    counts = [flow for flow in model.flows.values() if flow.is_pulsed]
    restored = {part: part / shrinking for flow in counts for part in flow.parts.values()}
    flows = dict(model.flows)
    for flow in (_replaced(flow, restored) for flow in counts):
        scaled = replace(flow.rate_or_count, node=flow.rate_or_count.node * shrinking)
        flows[flow.name] = replace(flow, rate_or_count=scaled)
    return replace(model, flows=flows)


def _replaced(part: Any, values: Mapping[Node, Node]) -> Any:
    """Any part of a flow, with some nodes replaced throughout."""
    if isinstance(part, Node):
        return graph.substitute(part, values)
    if isinstance(part, tuple):
        return tuple(_replaced(item, values) for item in part)
    if isinstance(part, Flow | Move | Route | Priority | Expression):
        names = part.__dataclass_fields__
        return replace(part, **{name: _replaced(getattr(part, name), values) for name in names})
    return part
