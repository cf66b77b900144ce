"""Telling a rate for each person from people a day, like `gamma * I`, as textbooks write flows."""

from __future__ import annotations

from collections.abc import Iterator

from seawall.config import Diagnostic, called
from seawall.model import graph
from seawall.model.flows import Flow
from seawall.model.graph import Node


def check_per_person(flow: Flow) -> None:
    """A source that is multiplied by other people, as in `beta * S * I / N`, is a mistake."""
    factors, _ = quotient(flow.size.node)
    for stock in _own_factors(flow):
        if any("stock" in factor.sources and factor is not stock for factor in factors):
            raise flow.size.place.error(*_wording(f"'{flow.name}'", stock))


def rate_warnings(flow: Flow) -> Iterator[Diagnostic]:
    """The crowding `r * N / K` looks like the mistake `I / days`. A share like `I / N` does not."""
    _, divisors = quotient(flow.size.node)
    for stock in _own_factors(flow):
        if stock not in graph.walk(divisors):
            text, cure = _wording(called(flow.name, flow.about), stock)
            yield Diagnostic("rate_times_source", flow.size.place, text, cure)


def _own_factors(flow: Flow) -> list[Node]:
    factors, _ = quotient(flow.size.node)
    stocks = (move.source.compartment.node for move in flow.moves if move.source)
    return [stock for stock in stocks if stock in factors and flow.is_rate]


def quotient(node: Node) -> tuple[set[Node], list[Node]]:
    """What is multiplied together, and what that is divided by."""
    pending, seen = [node], set()
    divisors: list[Node] = []
    while pending:
        if (node := pending.pop()) not in seen:
            seen.add(node)
            pending += node.args[: {"multiply": 2, "divide": 1}.get(node.op, 0)]
            divisors += node.args[1:] if node.op == "divide" else ()
    return {node for node in seen if node.op not in ("multiply", "divide")}, divisors


def _wording(flow: str, stock: Node) -> tuple[str, str]:
    name = graph.find([stock], "stock")[0].detail
    return (
        f"The rate of {flow} is multiplied by its own source, {name}.",
        f"A rate is per person in the source: leave out the factor {name}. "
        f"If each person's rate does grow with it, write {name}^1.",
    )
