"""Conditions on measures, such as `peak_severe <= 500`."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from seawall.config import Entry
from seawall.model import Node
from seawall.model.syntax import Tree
from seawall.scenarios.config.measures import MeasureReader


@dataclass(frozen=True, eq=False)
class Condition:
    text: str
    holds: Node
    sides: tuple[Node, ...]
    """The numbers that it compares."""
    limits: Mapping[str, float]
    """For each measure that it compares with a constant, that constant."""


def read_condition(entry: Entry, reader: MeasureReader) -> Condition:
    expression, scope = reader.read(entry), reader.scope()
    compared = list(_comparisons(entry, expression.tree))
    return Condition(
        text=expression.text,
        holds=expression.node,
        sides=tuple(scope.node(side) for pair in compared for side in pair),
        limits={
            name.text: limit.detail
            for pair in compared
            for name, other in (pair, pair[::-1])
            if name.text in reader.measures and name.kind == "name"
            if (limit := scope.node(other)).op == "constant"
        },
    )


def _comparisons(entry: Entry, tree: Tree) -> Iterator[tuple[Tree, ...]]:
    """The two sides of each. A condition is nothing but these, joined by `and` and `or`."""
    if tree.kind == "operator" and tree.text in ("and", "or"):
        for child in tree.children:
            yield from _comparisons(entry, child)
    elif tree.kind == "operator" and tree.text[0] in "<>":
        yield tree.children
    else:
        raise entry.error(
            f"'{entry.name}' should be a comparison.", "Write it like peak_severe <= 500."
        )
