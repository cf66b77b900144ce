"""The flows that act through the day: the right-hand side of the differential equations."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from seawall.model import Flow, Model, Node, graph
from seawall.model.graph import substituted


def flow_rates(model: Model) -> dict[Node, Node]:
    """People a day in each continuous flow, and in each part of one, from stocks and parameters."""
    rates: dict[Node, Node] = {}
    for flow in continuous_flows(model):
        parts = flow.values(flow.amounts)
        rates |= zip(parts, substituted(parts.values(), rates), strict=True)
    return rates


def continuous_flows(model: Model) -> Iterator[Flow]:
    return (flow for flow in model.flows.values() if not flow.is_pulsed)


def follows_state(flow: Flow) -> bool:
    """Whether any expression of a flow can change during a day."""
    return not all(expression.node.is_fixed for expression in flow.expressions)


def unevenly_filled(model: Model) -> set[Node]:
    """The stocks whose inflow can turn sharply while the stocks that drive it change smoothly."""
    moves = (move for flow in continuous_flows(model) if follows_state(flow) for move in flow.moves)
    ends = (route.destination for move in moves for route in move.routes)
    return {end.compartment.node for end in ends if end}


def build_rhs(model: Model, rates: dict[Node, Node]) -> dict[Node, Node]:
    """How fast each compartment changes."""
    stocks = {compartment.node: graph.ZERO for compartment in model.compartments.values()}
    stocks |= after_moving(stocks, ((flow, flow.amounts) for flow in continuous_flows(model)))
    return dict(zip(stocks, substituted(stocks.values(), rates), strict=True))


def after_moving(
    stocks: dict[Node, Node], moved: Iterable[tuple[Flow, Sequence[Node]]]
) -> dict[Node, Node]:
    """The new values of those `stocks` that change when each flow moves its amounts."""
    after: dict[Node, Node] = {}
    for flow, amounts in moved:
        for move, amount in zip(flow.moves, amounts, strict=True):
            for compartment, sign, size in move.changes(amount):
                stock = after.get(compartment.node, stocks[compartment.node])
                after[compartment.node] = stock + size if sign > 0 else stock - size
    return after
