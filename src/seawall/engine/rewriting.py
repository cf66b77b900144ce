"""Changing many graph nodes in one pass, so that what they share is changed once."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from seawall.model import Node, graph


def rewritten(roots: Iterable[Node], rule: Callable[[Node], Node]) -> dict[Node, Node]:
    """What each node becomes when `rule` is applied to it, after its arguments."""
    done: dict[Node, Node] = {}
    for node in graph.walk(roots):
        done[node] = rule(graph.rebuilt(node, [done[arg] for arg in node.args]))
    return done


def leaves(roots: Iterable[Node]) -> list[Node]:
    """The sources that `roots` read."""
    return [node for node in graph.walk(roots) if node.sources and not node.args]
