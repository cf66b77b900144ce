"""Which compartments flows join, by name, whatever their labels and sizes."""

from __future__ import annotations

from collections.abc import Iterable

from seawall.model import graph
from seawall.model.flows import Flow
from seawall.model.graph import Node
from seawall.model.model import Model


def sources(flows: Iterable[Flow]) -> set[str]:
    return {move.origin for flow in flows for move in flow.moves if move.source}


def reached(flows: Iterable[Flow]) -> set[str]:
    return {there for _, there in ways(flows)}


def destinations(flows: Iterable[Flow]) -> set[str]:
    """Those that are reached from somewhere else."""
    return {there for _, there in crossings(flows)}


def ways(flows: Iterable[Flow]) -> set[tuple[str, str]]:
    """From a compartment, or from "" outside, to another or to itself."""
    return {(move.origin, there) for flow in flows for move in flow.moves for there in move.reached}


def crossings(flows: Iterable[Flow]) -> set[tuple[str, str]]:
    return {(here, there) for here, there in ways(flows) if here != there}


def compartments_in(nodes: Iterable[Node]) -> set[str]:
    return {stock.detail for stock in graph.find(nodes, "stock")}


def infection_flows(model: Model) -> list[Flow]:
    """Those that are marked, or else those whose rate for one person depends on other people."""
    marked = [flow for flow in model.flows.values() if flow.is_infection]
    rates = (flow for flow in model.flows.values() if flow.is_rate)
    return marked or [flow for flow in rates if "stock" in flow.size.node.sources]
