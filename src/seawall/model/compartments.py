"""Compartments, and the parts of them that flows start from and end in."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from seawall.config import Entry, InputError, Place, suggest
from seawall.model import graph
from seawall.model.dimensions import Dimension, Dimensions
from seawall.model.expressions import Scope, read_tree, reported_at
from seawall.model.graph import Node


@dataclass(frozen=True, eq=False)
class Compartment:
    name: str
    place: Place
    dims: Dimensions
    about: str = ""

    @property
    def node(self) -> Node:
        return graph.source("stock", self.name, self.dims)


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
        x = self.compartment.node
        for dimension, index in self.selection:
            x = graph.select(x, dimension, index)
        return self._embedded(x)

    def receiving(self, amount: Node) -> Node:
        """`amount` as a change of the compartment."""
        kept = graph.without(self.compartment.dims, dict(self.selection))
        return self._embedded(graph.sum_to(amount, kept))

    def overlaps(self, other: End) -> bool:
        chosen = dict(other.selection)
        agree = all(chosen.get(dimension, index) == index for dimension, index in self.selection)
        return self.compartment is other.compartment and agree

    def _embedded(self, x: Node) -> Node:
        for dimension, index in self.selection:
            x = graph.embed(x, dimension, index)
        return x

    def __str__(self) -> str:
        return self.compartment.name + "".join(f'["{label}"]' for label in self.labels)


def read_end(entry: Entry, compartments: Mapping[str, Compartment], scope: Scope) -> End:
    if not isinstance(entry.value, str):
        raise entry.error(
            f"'{entry.name}' should be one compartment.",
            "For several sources write 'moves: {S: V, R: RV}', "
            "and for several destinations 'to: {H: 0.1, R: 0.9}'.",
        )
    tree, labels = read_tree(entry).selections()
    if tree.kind != "name" or tree.text not in compartments:
        is_faulty = tree.text in scope.declared - scope.values.keys() - scope.dimensions.keys()
        if is_faulty and entry.problems:
            raise InputError([])
        name = tree.text if tree.kind == "name" else entry.text()
        raise entry.error(f"There is no compartment '{name}'.", suggest(name, compartments))
    compartment = compartments[tree.text]
    with reported_at(entry):
        return End(compartment, scope.selection(labels, compartment.dims))
