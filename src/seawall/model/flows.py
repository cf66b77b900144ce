"""Flows: who moves from where to where, and how fast."""

from __future__ import annotations

import functools
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from seawall.config import Place
from seawall.model import graph
from seawall.model.compartments import Compartment, End
from seawall.model.dimensions import Dimension
from seawall.model.expressions import Expression
from seawall.model.functions import UNUSED
from seawall.model.graph import Node
from seawall.model.moves import Move

SHARE_TOLERANCE = 1e-9

Kind = Literal["rate", "count", "fraction"]
"""For each person and day; so many people a day; or a part of the source at once."""
Change = tuple[Compartment, int, Node]
"""A compartment, a sign, and by how much its stock changes."""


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
    size: Expression
    """Its rate, count or fraction."""
    kind: Kind = "rate"
    infection: bool | None = None
    """As the model marks it."""
    along: Dimension | None = None
    """The dimension in which people change labels, while they keep their compartment."""
    stages: int = 1
    priority: Priority | None = None
    ceiling: Expression | None = None
    """The most people that it takes from each group in a whole run."""
    reserved: Expression | None = None
    """The share of a count that is offered to each group before the rest goes by priority."""
    about: str = ""

    @property
    def expressions(self) -> tuple[Expression, ...]:
        shares = (route.share for move in self.moves for route in move.routes)
        ranks = self.priority.ranks if self.priority else None
        return tuple(filter(None, (self.size, *shares, ranks, self.ceiling, self.reserved)))

    @property
    def is_infection(self) -> bool:
        return bool(self.infection)

    @property
    def is_rate(self) -> bool:
        return self.kind == "rate"

    @property
    def is_pulsed(self) -> bool:
        """Whether it acts at the ends of the day: a fraction, or a count that can run out of
        people. All other flows are continuous."""
        return not self.is_rate and self.moves[0].source is not None

    @property
    def is_rationed(self) -> bool:
        """Whether it is a count that can run out of people."""
        return self.is_pulsed and self.kind == "count"

    @property
    def is_by_matrix(self) -> bool:
        return self.along is not None and self.along.columns in self.size.node.dims

    @property
    def leaving(self) -> Node:
        """The size by the labels that people leave. Of a matrix, it is each column's total."""
        if not (self.along and self.is_by_matrix):
            return self.size.node
        totals = graph.sum_over(self._between_labels(self.along), [self.along])
        return graph.rename(totals, {self.along.columns: self.along})

    @property
    def granted(self) -> Node:
        """The share of a rate or fraction that its ceiling allows, which the engine works out."""
        if self.ceiling is None or self.is_rationed:
            return graph.ONE
        return graph.source("granted", self.name, graph.union([self.ceiling.node.dims]))

    @functools.cached_property
    def amounts(self) -> tuple[Node, ...]:
        """People a day in each move. Of a rationed flow, only the dimensions mean anything."""
        amounts = []
        for move in self.moves:
            people = move.source.people if move.source else graph.ONE
            for stage in self._own_stages(move):
                people = people * self.stages * graph.embed(graph.ONE, stage, stage.size - 1)
            amounts.append(people * move.placed(self.leaving * self.granted))
        return tuple(amounts)

    def changes(self, amounts: Sequence[Node]) -> Iterator[Change]:
        """What it does to the stocks, given the amount of each move."""
        for move, amount in zip(self.moves, amounts, strict=True):
            if move.source:
                compartment = move.source.compartment
                yield compartment, -1, graph.sum_to(amount, compartment.stock.dims)
                yield from self._progress(move, move.source)
            for end, people in self._arrivals(move, amount):
                yield end.compartment, 1, end.receiving(people)

    @functools.cached_property
    def parts(self) -> dict[str, Node]:
        """What expressions can name: the whole ("") and the parts by compartment."""
        values = self._values(self.amounts)
        if self.is_rationed:
            values[UNUSED] = self.leaving
        return {part: graph.source("flow", (self.name, part), x.dims) for part, x in values.items()}

    def values(self, amounts: Sequence[Node]) -> dict[Node, Node]:
        """The value of the whole and of each part, given the amount of each move."""
        return {self.parts[part]: value for part, value in self._values(amounts).items()}

    def _values(self, amounts: Sequence[Node]) -> dict[str, Node]:
        """A compartment's part is what it gives, if it is a source, or else what it receives.

        Those whom a full compartment sends back to where they were have not moved.
        """
        given: dict[str, list[Node]] = defaultdict(list)
        received: dict[str, list[Node]] = defaultdict(list)
        for move, amount in zip(self.moves, amounts, strict=True):
            source = move.source.compartment if move.source else None
            aims = [route.destination.compartment for route in move.routes if route.destination]
            moved = graph.sum_over(amount, source.hidden if source else ())
            for end, people in self._arrivals(move, amount):
                if end.compartment is source and source not in aims:
                    moved -= graph.sum_to(people, moved.dims)
                received[end.compartment.name].append(end.relabelled(people))
            for part in ("", source.name) if source else ("",):
                given[part].append(moved)
        return {part: _added(terms) for part, terms in (received | given).items()}

    def _arrivals(self, move: Move, amount: Node) -> Iterator[tuple[End, Node]]:
        """Only `along` keeps people in their stages."""
        if (along := self.along) is None:
            hidden = move.source.compartment.hidden if move.source else ()
            return move.arrivals(graph.sum_over(amount, hidden))
        if not self.is_by_matrix:
            return move.arrivals(graph.shift(amount, along), (along,))
        matrix = self._between_labels(along)
        shares = graph.apply("share", matrix, graph.sum_over(matrix, [along]))
        travelling = shares * graph.rename(amount, {along: along.columns})
        return move.arrivals(graph.sum_over(travelling, [along.columns]), (along,))

    def _between_labels(self, along: Dimension) -> Node:
        """The matrix with no diagonal, since those who stay do not move."""
        labels = range(along.size)
        is_move = graph.table((i != j for i in labels for j in labels), (along, along.columns))
        return self.size.node * is_move

    def _own_stages(self, move: Move) -> tuple[Dimension, ...]:
        return move.source.compartment.hidden if move.source and self.stages > 1 else ()

    def _progress(self, move: Move, source: End) -> Iterator[Change]:
        """From each stage but the last to the next."""
        for stage in self._own_stages(move):
            speed = graph.table((*[self.stages] * (stage.size - 1), 0), (stage,))
            passing = source.people * (move.placed(self.leaving) * speed)
            passing = graph.sum_to(passing, source.compartment.stock.dims)
            yield source.compartment, -1, passing
            yield source.compartment, 1, graph.shift(passing, stage)


def _added(terms: Sequence[Node]) -> Node:
    """The total, by the dimensions that all terms have."""
    common = set.intersection(*(set(term.dims) for term in terms))
    return graph.add_all(graph.sum_to(term, common) for term in terms)
