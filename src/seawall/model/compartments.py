"""Compartments, and the parts of them that flows start from and end in."""

from __future__ import annotations

import sys
from collections.abc import Mapping
from dataclasses import dataclass

from seawall.config import Entry, InputError, Place, suggest
from seawall.model import graph
from seawall.model.dimensions import Dimension, Dimensions
from seawall.model.expressions import Scope, read_tree, reported_at
from seawall.model.graph import Node

PEOPLE = "people"


@dataclass(frozen=True, eq=False)
class Compartment:
    name: str
    place: Place
    dims: Dimensions
    about: str = ""
    of: str = ""
    """What it holds, if the model says so."""
    has_change: bool = False
    """Whether it follows an equation of its own, in place of flows."""
    stages: int = 1
    otherwise: End | None = None
    """If it has a limit, where those go who find it full."""

    @property
    def is_people(self) -> bool:
        return self.of in ("", PEOPLE) and not self.has_change

    @property
    def hidden(self) -> Dimensions:
        """The dimension of its stages, if it has several. No expression can name it."""
        labels = tuple(map(str, range(self.stages)))
        return (Dimension(sys.maxsize - 1, f"(stage of {self.name})", labels),) * (self.stages > 1)

    @property
    def stock(self) -> Node:
        """Its part of the state, stage by stage."""
        return graph.source("stock", self.name, (*self.dims, *self.hidden))

    @property
    def node(self) -> Node:
        """What its name stands for."""
        return graph.sum_over(self.stock, self.hidden)

    def staged(self, people: Node) -> Node:
        """Those who are in no stage yet go to the first."""
        for stage in graph.without(self.hidden, people.dims):
            people = graph.embed(people, stage, 0)
        return people


@dataclass(frozen=True)
class End:
    """A compartment, or some labels of it, as one end of a flow."""

    compartment: Compartment
    selection: tuple[tuple[Dimension, int], ...] = ()

    @property
    def labels(self) -> list[str]:
        return [dimension.labels[index] for dimension, index in self.selection]

    @property
    def people(self) -> Node:
        """The stock, with zero at the labels that are not selected."""
        return self.embedded(self.selected(self.compartment.stock))

    def receiving(self, amount: Node) -> Node:
        """`amount` as a change of the stock."""
        kept = graph.without(self.compartment.stock.dims, dict(self.selection))
        return self.compartment.staged(self.embedded(graph.sum_to(amount, kept)))

    def relabelled(self, amount: Node) -> Node:
        """`amount` under the selected labels, in whichever of their dimensions it has."""
        for dimension, index in self.selection:
            if dimension in amount.dims:
                amount = graph.embed(graph.sum_over(amount, [dimension]), dimension, index)
        return amount

    def overlaps(self, other: End) -> bool:
        chosen = dict(other.selection)
        agree = all(chosen.get(dimension, index) == index for dimension, index in self.selection)
        return self.compartment is other.compartment and agree

    def selected(self, x: Node) -> Node:
        for dimension, index in self.selection:
            x = graph.select(x, dimension, index)
        return x

    def embedded(self, x: Node) -> Node:
        for dimension, index in self.selection:
            x = graph.embed(x, dimension, index)
        return x

    def __str__(self) -> str:
        return self.compartment.name + "".join(f'["{label}"]' for label in self.labels)


def read_end(entry: Entry, compartments: Mapping[str, Compartment], scope: Scope) -> End:
    if not isinstance(entry.value, str):
        raise entry.error(
            f"'{entry.name}' should be one compartment.",
            "For several destinations of a flow, give their shares: 'to: {H: 0.1, R: 0.9}'.",
        )
    tree, labels = read_tree(entry).selections()
    if tree.kind != "name" or tree.text not in compartments:
        is_faulty = tree.text in scope.declared - scope.values.keys() - scope.dimensions.keys()
        if is_faulty and entry.problems:
            raise InputError([])
        name = tree.text if tree.kind == "name" else entry.text()
        raise entry.error(f"There is no compartment '{name}'.", suggest(name, compartments))
    compartment = compartments[tree.text]
    if compartment.has_change:
        raise entry.error(
            f"'{tree.text}' follows its own 'change', so nobody can move to it or from it.",
            "Make this a term of its 'change'.",
        )
    with reported_at(entry):
        return End(compartment, scope.selection(labels, compartment.dims))
