"""What a rate is made of."""

from __future__ import annotations

from typing import NamedTuple

from seawall.model import graph
from seawall.model.graph import Node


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
        if node.op in graph.QUOTIENTS:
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
