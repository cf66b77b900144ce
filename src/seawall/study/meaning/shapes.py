"""The shape of a model: who moves where, and what a rate is made of."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from seawall.model import Flow, Node, graph

_QUOTIENTS = ("divide", "share")


class Ingredients(NamedTuple):
    """What multiplies some term of an expression, and what divides one."""

    factors: list[Node]
    divisors: list[Node]


def ingredients(root: Node) -> Ingredients:
    """A sum of parameters, like `1 - npi`, is one factor. A sum of people is taken apart."""
    found, pending, seen = Ingredients([], []), [root], set()
    while pending:
        if (node := pending.pop()) in seen:
            continue
        seen.add(node)
        if node.op in _QUOTIENTS:
            pending.append(node.args[0])
            found.divisors.append(node.args[1])
        elif node.op in ("multiply", "sum", *graph.VIEWS) or (
            node.op == "add" and reads_people(node)
        ):
            pending += node.args
        else:
            found.factors.append(node)
    return found


def reads_people(node: Node) -> bool:
    return not node.sources.isdisjoint(("stock", "flow"))


def compartments_in(nodes: Iterable[Node]) -> set[str]:
    return {stock.detail for stock in graph.find(nodes, "stock")}


def sources(flows: Iterable[Flow]) -> set[str]:
    return {move.source.compartment.name for flow in flows for move in flow.moves if move.source}


def destinations(flows: Iterable[Flow]) -> set[str]:
    return {destination for _, destination in ways(flows)}


def ways(flows: Iterable[Flow]) -> set[tuple[str, str]]:
    """From one compartment, or from "" outside, to another."""
    pairs = {
        (move.source.compartment.name if move.source else "", route.destination.compartment.name)
        for flow in flows
        for move in flow.moves
        for route in move.routes
        if route.destination
    }
    return {(here, there) for here, there in pairs if here != there}
