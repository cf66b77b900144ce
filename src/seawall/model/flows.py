"""Flows: who moves from where to where, and how fast."""

from __future__ import annotations

import functools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from seawall.config import Place
from seawall.model import graph
from seawall.model.compartments import Compartment, End
from seawall.model.dimensions import Dimension, Dimensions
from seawall.model.expressions import Expression
from seawall.model.functions import UNUSED
from seawall.model.graph import Node

SHARE_TOLERANCE = 1e-9


@dataclass(frozen=True)
class Route:
    """Where a share of those who move end up. With no `destination`, they leave."""

    destination: End | None
    share: Expression | None = None

    def taking(self, amount: Node) -> Node:
        return amount * self.share.node if self.share else amount


@dataclass(frozen=True)
class Move:
    """One source of a flow and its destinations. With no `source`, people enter."""

    source: End | None
    routes: tuple[Route, ...]

    @property
    def source_dims(self) -> Dimensions:
        return self.source.compartment.dims if self.source else ()

    @property
    def placement(self) -> dict[Dimension, int]:
        """The labels that every destination selects, in dimensions that the source lacks."""
        ends = [set(r.destination.selection if r.destination else ()) for r in self.routes]
        common = sorted(set.intersection(*ends))
        return {d: index for d, index in common if d not in self.source_dims}

    def placed(self, size: Node) -> Node:
        """A rate or count, kept to the labels of the `placement`.

        So a flow into `E.new` takes the new variant's rate, and counts as that variant's.
        """
        for dimension, index in self.placement.items():
            size = graph.embed(graph.select(size, dimension, index), dimension, index)
        return size

    def changes(self, amount: Node) -> Iterator[tuple[Compartment, int, Node]]:
        """What moving `amount` does: a compartment, a sign, and a size."""
        if self.source:
            yield self.source.compartment, -1, graph.sum_to(amount, self.source_dims)
        for route in self.routes:
            if end := route.destination:
                yield end.compartment, 1, end.receiving(route.taking(amount))

    def total_share(self, amount_dims: Dimensions) -> Node:
        return graph.add_all(graph.sum_to(r.taking(graph.ONE), amount_dims) for r in self.routes)


@dataclass(frozen=True)
class Priority:
    """Who is served first by a count."""

    tier: Dimension
    members: tuple[Node, ...]
    """For each move: 1 where its people are in a tier, else 0. Nobody is in two tiers."""
    ranks: Expression | None = None
    """What the tiers follow from, unless they are listed."""


@dataclass(frozen=True, eq=False)
class Flow:
    name: str
    place: Place
    moves: tuple[Move, ...]
    rate_or_count: Expression
    """A rate is per person, and a count is so many people a day."""
    is_count: bool = False
    is_infection: bool = False
    priority: Priority | None = None
    ceiling: Expression | None = None
    """The most people that a count takes from each group in a whole run."""
    reserved: Expression | None = None
    """The share of a count that is offered to each group before the rest goes by priority."""
    about: str = ""

    @property
    def expressions(self) -> tuple[Expression, ...]:
        shares = (route.share for move in self.moves for route in move.routes)
        ranks = self.priority.ranks if self.priority else None
        written = self.rate_or_count, *shares, ranks, self.ceiling, self.reserved
        return tuple(filter(None, written))

    @property
    def is_pulsed(self) -> bool:
        """Whether this is a count that can run out of people, and so moves at the ends of the day.

        All other flows are continuous.
        """
        return self.is_count and self.moves[0].source is not None

    @functools.cached_property
    def amounts(self) -> tuple[Node, ...]:
        """People a day in each move. Of a pulsed flow, only the dimensions mean anything."""
        sizes = ((move.source, move.placed(self.rate_or_count.node)) for move in self.moves)
        return tuple(source.people * size if source else size for source, size in sizes)

    @functools.cached_property
    def parts(self) -> dict[str, Node]:
        """What expressions can name: the whole ("") and the parts by compartment."""
        values = self._values(self.amounts)
        if self.is_pulsed:
            values[UNUSED] = self.rate_or_count.node
        return {part: graph.source("flow", (self.name, part), x.dims) for part, x in values.items()}

    def values(self, amounts: Sequence[Node]) -> dict[Node, Node]:
        """The value of the whole and of each part, given the amount of each move."""
        return {self.parts[part]: value for part, value in self._values(amounts).items()}

    def _values(self, amounts: Sequence[Node]) -> dict[str, Node]:
        """A compartment's part is what it gives, if it is a source, or else what it receives."""
        given: dict[str, list[Node]] = {"": list(amounts)}
        received: dict[str, list[Node]] = {}
        for move, amount in zip(self.moves, amounts, strict=True):
            if move.source:
                given.setdefault(move.source.compartment.name, []).append(amount)
            for route in move.routes:
                if end := route.destination:
                    received.setdefault(end.compartment.name, []).append(route.taking(amount))
        return {part: _added(terms) for part, terms in (received | given).items()}


def _added(terms: Sequence[Node]) -> Node:
    """The total, by the dimensions that all terms have."""
    common = set.intersection(*(set(term.dims) for term in terms))
    return graph.add_all(graph.sum_to(term, common) for term in terms)
