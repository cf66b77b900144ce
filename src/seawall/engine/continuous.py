"""The flows that act through the day: the right-hand side of the differential equations."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from seawall.engine import limits
from seawall.model import Flow, Model, Node, graph
from seawall.model.flows import Change


def flow_rates(model: Model) -> dict[Node, Node]:
    """People a day in each continuous flow, and in each part of one, from stocks and parameters.

    Also the shares of them that limits and ceilings let through.
    """
    flows = list(continuous_flows(model))
    rates = {part: x for flow in flows for part, x in flow.values(flow.amounts).items()}
    rates |= limits.grants(flows, limits.through_the_day)
    rates |= limits.admissions(model, _changes(model), limits.through_the_day)
    return limits.resolved(model, rates)


def continuous_flows(model: Model) -> Iterator[Flow]:
    return (flow for flow in model.flows.values() if not flow.is_pulsed)


def follows_state(flow: Flow) -> bool:
    """Whether any expression of a flow can change during a day."""
    return not all(expression.node.is_fixed for expression in flow.expressions)


def unevenly_filled(model: Model) -> set[Node]:
    """The stocks whose inflow can turn sharply while the stocks that drive it change smoothly."""
    flows = (
        flow
        for flow in continuous_flows(model)
        if follows_state(flow) or flow.ceiling or flow.is_rationed
    )
    ends = [end for flow in flows for move in flow.moves for end in move.destinations]
    ends += (each.otherwise for each in model.compartments.values() if each.otherwise)
    return {end.compartment.stock for end in ends}


def build_rhs(model: Model, rates: dict[Node, Node]) -> dict[Node, Node]:
    """How fast each compartment changes."""
    stocks = {compartment.stock: graph.ZERO for compartment in model.compartments.values()}
    stocks |= {model.compartments[name].stock: x.node for name, x in model.changes.items()}
    stocks |= after_moving(stocks, _changes(model))
    return graph.substituted_in(stocks, rates)


def room_changes(model: Model) -> dict[Node, Node]:
    """The room under each limit, and under each ceiling of a rate; and how fast it changes."""
    changes = _changes(model) if model.limits else []
    found = {limits.room_in(model, x): -limits.gained(model, x, changes) for x in model.limits}
    for flow in (flow for flow in continuous_flows(model) if flow.ceiling):
        found[limits.room_under(flow)] = -limits.taken(flow, flow.amounts)
    return found


def after_moving(stocks: dict[Node, Node], changes: Iterable[Change]) -> dict[Node, Node]:
    """The new values of those `stocks` that change. One that is not given starts from itself."""
    after: dict[Node, Node] = {}
    for compartment, sign, size in changes:
        stock = compartment.stock
        before = after.get(stock, stocks.get(stock, stock))
        after[stock] = before + size if sign > 0 else before - size
    return after


def _changes(model: Model) -> list[Change]:
    return [change for flow in continuous_flows(model) for change in flow.changes(flow.amounts)]
