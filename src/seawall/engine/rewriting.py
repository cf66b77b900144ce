"""Changing many graph nodes in one pass, so that what they share is changed once."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import fields, replace
from typing import TypeVar, cast

from seawall.model import Flow, Node, graph
from seawall.model.expressions import Expression
from seawall.model.flows import Priority
from seawall.model.moves import Move, Route

_Part = TypeVar("_Part")


def rewritten(roots: Iterable[Node], rule: Callable[[Node], Node]) -> dict[Node, Node]:
    """What each node becomes when `rule` is applied to it, after its arguments."""
    done: dict[Node, Node] = {}
    for node in graph.walk(roots):
        done[node] = rule(graph.rebuilt(node, [done[arg] for arg in node.args]))
    return done


def replaced(part: _Part, values: Mapping[Node, Node]) -> _Part:
    """A node, or any part of a flow, with some nodes replaced throughout."""
    if isinstance(part, Node):
        return cast(_Part, graph.substitute(part, values))
    if isinstance(part, tuple):
        return cast(_Part, tuple(replaced(item, values) for item in part))
    if isinstance(part, Flow | Move | Route | Priority | Expression):
        own = {field.name: replaced(getattr(part, field.name), values) for field in fields(part)}
        return cast(_Part, replace(part, **own))
    return part


def leaves(roots: Iterable[Node]) -> list[Node]:
    """The sources that `roots` read."""
    return [node for node in graph.walk(roots) if node.sources and not node.args]
