"""Switches: measures that start and stop by the state of the epidemic."""

from __future__ import annotations

from dataclasses import dataclass

from seawall.config import Entry, Place
from seawall.config.fields import Fields, text
from seawall.model import graph
from seawall.model.dimensions import Dimensions, names, read_by
from seawall.model.expressions import Expression, Scope
from seawall.model.graph import Node


@dataclass(frozen=True, eq=False)
class Switch:
    name: str
    place: Place
    node: Node
    """1 through the days on which it is on, and else 0."""
    start: Expression
    stop: Expression | None
    """With none, it stays on."""
    delay: Expression | None
    at_least: Expression | None
    about: str = ""

    @property
    def expressions(self) -> tuple[Expression, ...]:
        return tuple(filter(None, (self.start, self.stop, self.delay, self.at_least)))


def declare_switch(entry: Entry, scope: Scope) -> Node:
    """Flows can name a switch whose conditions name them, so its name comes first."""
    by = entry.mapping()["by"] if entry.has("by") else None
    dims = tuple(sorted(read_by(by, scope.dimensions, matrix=False)))
    return graph.source("switch", entry.name, dims)


def read_switch(entry: Entry, node: Node, scope: Scope) -> Switch:
    fields = entry.fields("start", optional=("stop", "delay", "at_least", "by", "about"))
    start, *others = (
        _read_part(fields, key, node.dims, scope) for key in ("start", "stop", "delay", "at_least")
    )
    assert start, "it is required"
    stop, delay, at_least = others
    return Switch(
        entry.name, entry.place, node, start, stop, delay, at_least, text(fields, "about")
    )


def _read_part(fields: Fields, key: str, dims: Dimensions, scope: Scope) -> Expression | None:
    if not (entry := fields.get(key)):
        return None
    expression = scope.read_size(entry, f"'{key}'")
    if stray := graph.without(expression.node.dims, dims):
        raise entry.error(
            f"'{key}' is by {names(stray)}, but the switch is not.",
            "Add over it, like sum(H) > 400. For a switch in each label, give it 'by'.",
        )
    if "reproduction_number" in expression.node.sources:
        raise entry.error(
            "A switch cannot read reproduction_number(), which is found after the run.",
            "Compare a flow with what it was, like onset > delayed(onset, 7).",
        )
    if key in ("delay", "at_least") and not expression.node.is_fixed:
        raise entry.error(f"'{key}' is a number of days.", "Give a number or a parameter.")
    if key in ("start", "stop") and _is_bare(expression.node):
        raise entry.error(f"'{key}' is not a condition.", "Compare with a level, like H > 400.")
    return expression


def _is_bare(node: Node) -> bool:
    """Whether it is made of people and compared with nothing, and so would nearly always hold."""
    is_compared = any(part.op in ("below", "at_most") for part in graph.walk([node]))
    return bool(node.sources & {"stock", "flow"}) and not is_compared
