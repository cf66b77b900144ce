"""What a quantity counts, as far as its expression shows."""

from __future__ import annotations

from collections.abc import Sequence

from seawall.model import graph
from seawall.model.graph import Node


def is_flow_total(node: Node) -> bool:
    """Whether a result counts what happened during a day, so that days can be added up."""
    degrees: dict[Node, float] = {}
    for part in graph.walk([node]):
        degrees[part] = _degree(part, [degrees[arg] for arg in part.args])
    return degrees[node] == 1


def _degree(node: Node, args: Sequence[float]) -> float:
    """How many times over a node is proportional to the length of the day."""
    if node.op == "flow":
        return 1
    if not args or node.op in node.sources:
        return 0
    if node.op == "multiply":
        return sum(args)
    if node.op in ("divide", "share"):
        return args[0] - args[1]
    return 0 if node.op in ("below", "at_most") else max(args[node.op == "where" :])
