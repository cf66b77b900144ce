"""What flows do at one instant, and the fractions that move at the start of a day."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from seawall.engine import limits
from seawall.engine.continuous import after_moving
from seawall.model import Flow, Model, Node, graph
from seawall.model.graph import substituted_in


@dataclass(frozen=True)
class Pulse:
    """From the stocks before it."""

    stocks: dict[Node, Node]
    """The new value of each stock that changes, and of each total that has a ceiling."""
    moved: dict[Node, Node]
    """The people in each flow, and in each part of one."""

    def given(self, values: Mapping[Node, Node]) -> Pulse:
        return Pulse(substituted_in(self.stocks, values), substituted_in(self.moved, values))


def moving(model: Model, amounts: Mapping[Flow, Sequence[Node]]) -> Pulse:
    """Each flow moves its amounts, as far as there is room for them."""
    changes = [change for flow, own in amounts.items() for change in flow.changes(own)]
    stocks = after_moving({}, changes)
    for source in {compartment.stock for compartment, sign, _ in changes if sign < 0}:
        stocks[source] = graph.apply("max", stocks[source], 0)
    moved: dict[Node, Node] = {}
    for flow, own in amounts.items():
        moved |= flow.values(own)
        if flow.ceiling:
            stocks[limits.taken_so_far(flow)] = limits.taken_so_far(flow) + limits.taken(flow, own)
    admitted = limits.resolved(model, limits.admissions(model, changes, limits.at_once))
    return Pulse(stocks, moved).given(admitted)


def fraction_flows(model: Model) -> list[Flow]:
    return [flow for flow in model.flows.values() if flow.kind == "fraction"]


def fractions(model: Model, rates: Mapping[Node, Node]) -> Pulse:
    """All are taken from the state before any of them."""
    flows = fraction_flows(model)
    pulse = moving(model, {flow: flow.amounts for flow in flows})
    return pulse.given(limits.grants(flows, limits.at_once)).given(rates)
