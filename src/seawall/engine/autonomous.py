"""A model with its state as an input, and for the search for equilibria, its calendar stopped."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import TypeVar

import numpy as np

from seawall.engine.continuous import build_rhs, flow_rates
from seawall.engine.count_flows import half_day
from seawall.engine.pulses import fractions
from seawall.engine.rewriting import replaced, rewritten
from seawall.engine.timeline import Inputs, Timeline
from seawall.model import Array, Model, Node, graph
from seawall.model.dimensions import cells
from seawall.model.graph import substituted

HELD_DAY = "held(today)"
"""The input that stands for `today`."""

_HAS_STATE = "has_state()"
"""The input that is 1 where a run starts from each `state_input`, and not as the model says."""

_MOMENT = 1 / 128
"""In days. Counts are given for this long to find their rate. Any shorter, and the people whom
they move would be lost in the rounding of the stocks."""

_Part = TypeVar("_Part")


def state_input(compartment: str) -> str:
    return f"state({compartment})"


def with_state_inputs(model: Model) -> Model:
    """It runs just as before, unless its inputs are `starting_from` a state."""
    has_state, states = graph.source("parameter", _HAS_STATE), _states(model)
    return replace(
        model,
        initial={
            name: graph.where(has_state, states[name], x) for name, x in model.initial.items()
        },
        adjustments=(*model.adjustments, _HAS_STATE, *map(state_input, states)),
        plain=model.plain or model,
    )


def starting_from(states: Mapping[str, Array]) -> Inputs:
    """For a model `with_state_inputs`. Each compartment's state is by run and cell."""
    first = np.zeros(1, np.int64)
    given = {state_input(name): Timeline(first, state[None]) for name, state in states.items()}
    return given | {_HAS_STATE: Timeline.constant(1)}


def starting_as_written(model: Model) -> Inputs:
    """Blanks of the states' own sizes, so that such runs can share a batch with the others."""
    if graph.source("parameter", _HAS_STATE) not in graph.find(model.initial.values(), "parameter"):
        return {}
    blanks = {name: np.zeros((1, cells(x.dims))) for name, x in _states(model).items()}
    return {**starting_from(blanks), _HAS_STATE: Timeline.constant(0)}


def at_rest(results: Iterable[Node]) -> list[Node]:
    """As they are when every day has been the held one, so that a delay changes nothing."""

    def undelayed(node: Node) -> Node:
        return graph.spread(node.args[0], node.dims) if node.op == "delayed" else node

    new = rewritten(results := list(results), undelayed)
    return [on_held_day(new[node]) for node in results]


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
    changes, limits = (
        {n: on_held_day(x) for n, x in y.items()} for y in (model.changes, model.limits)
    )
    return replace(model, flows=flows, initial=_states(model), changes=changes, limits=limits)


def _states(model: Model) -> dict[str, Node]:
    return {
        name: graph.source("parameter", state_input(name), compartment.stock.dims)
        for name, compartment in model.compartments.items()
    }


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
    counts = [flow for flow in model.flows.values() if flow.is_in_halves]
    restored = {part: part / shrinking for flow in counts for part in flow.parts.values()}
    flows = dict(model.flows)
    for flow in (replaced(flow, restored) for flow in counts):
        scaled = replace(flow.size, node=flow.size.node * shrinking)
        flows[flow.name] = replace(flow, size=scaled)
    return replace(model, flows=flows)
