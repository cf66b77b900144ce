"""Reading a flow, and checking that it says where every person goes."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

from seawall.config import Entry, InputError
from seawall.model import graph
from seawall.model.compartments import Compartment, End, read_end
from seawall.model.dimensions import names
from seawall.model.expressions import Expression, Scope
from seawall.model.flows import SHARE_TOLERANCE, Flow, Move, Priority, Route
from seawall.model.graph import Node
from seawall.model.per_person import check_per_person
from seawall.model.priority import ranked, read_priority

_OF_COUNTS = ("priority", "up_to", "reserved")
_KEYS = ("from", "to", "moves", "rate", "count", *_OF_COUNTS, "infection", "about")
_Part = TypeVar("_Part")


@dataclass(frozen=True)
class FlowReader:
    scope: Scope
    compartments: Mapping[str, Compartment]
    flows: Mapping[str, Flow]
    """Those read so far, which include all that the next one names."""

    def read(self, entry: Entry) -> Flow:
        fields = entry.fields(optional=_KEYS)
        moves = _attempt(entry, lambda: self._moves(entry, fields))
        rate_or_count = _attempt(entry, lambda: self._rate_or_count(entry, fields))
        sources = [move.source for move in moves or () if move.source]

        def of_count(key: str, read: Callable[[Entry, Sequence[End]], _Part]) -> _Part | None:
            if key not in fields or not moves:
                return None
            if "rate" in fields or not sources:
                fields[key].report(
                    f"Only a count taken from compartments has '{key}'.", "Remove it."
                )
                return None
            return _attempt(entry, lambda: read(fields[key], sources))

        priority = of_count("priority", self._priority)
        ceiling, reserved = (of_count(key, self._by_group) for key in ("up_to", "reserved"))
        if moves is None or rate_or_count is None:
            raise InputError([])
        flow = Flow(
            entry.name,
            entry.place,
            moves,
            rate_or_count,
            is_count="count" in fields,
            is_infection="infection" in fields and fields["infection"].flag(),
            priority=priority,
            ceiling=ceiling,
            reserved=reserved,
            about=fields["about"].text() if "about" in fields else "",
        )
        self._check_timing(flow)
        _check_sources(flow)
        check_per_person(flow)
        for move, amount in zip(moves, flow.amounts, strict=True):
            _check_routes(flow, move, amount)
        return flow

    def _rate_or_count(self, entry: Entry, fields: Mapping[str, Entry]) -> Expression:
        given = [fields[key] for key in ("rate", "count") if key in fields]
        if len(given) != 1:
            raise entry.error(
                f"'{entry.name}' needs a 'rate' or a 'count', and not both.",
                "A rate is per person and day; a count is people a day.",
            )
        return self._not_negative(given[0], f"The {given[0].name} of '{entry.name}'")

    def _not_negative(self, entry: Entry, subject: str) -> Expression:
        expression = self.scope.read(entry)
        if expression.node.op == "constant" and expression.node.detail < 0:
            raise entry.error(f"{subject} is negative.", "Give 0 or more.")
        return expression

    def _priority(self, entry: Entry, sources: Sequence[End]) -> Priority:
        if not isinstance(entry.value, str):
            return read_priority(entry, sources)
        labels = {label for s in sources for d in s.compartment.dims for label in d.labels}
        if entry.value in labels - self.scope.declared or entry.value in self.compartments:
            raise entry.error(
                "'priority' is a list of tiers, or an expression that ranks the groups.",
                f"For one tier, write [{entry.value}].",
            )
        return ranked(self._by_group(entry, sources), sources)

    def _by_group(self, entry: Entry, sources: Sequence[End]) -> Expression:
        expression = self._not_negative(entry, f"'{entry.name}'")
        for source in sources:
            if stray := graph.without(expression.node.dims, source.compartment.dims):
                raise entry.error(
                    f"'{entry.name}' is by {names(stray)}, but the source {source} is not.",
                    "Select a label of it, or divide every source that way.",
                )
        return expression

    def _moves(self, entry: Entry, fields: Mapping[str, Entry]) -> tuple[Move, ...]:
        has_ends = any(key in fields for key in ("from", "to"))
        if has_ends == ("moves" in fields) or not (has_ends or fields["moves"].mapping()):
            raise entry.error(
                f"'{entry.name}' needs either 'from' and 'to', or 'moves'.",
                "Write 'from: S, to: V' for one source, or 'moves: {S: V, R: RV}' for several.",
            )
        pairs = [(fields.get("from"), fields.get("to"))]
        if not has_ends:
            pairs = [(to.key(), to) for to in fields["moves"].mapping().values()]
        moves = [self._move(entry, *pair) for pair in pairs]
        return tuple(_whole(moves))

    def _move(self, entry: Entry, source: Entry | None, to: Entry | None) -> Move | None:
        start = _attempt(entry, lambda: self._end(source)) if source else None
        routes = _attempt(entry, lambda: self._routes(to))
        return Move(start, routes) if routes and (start or not source) else None

    def _routes(self, to: Entry | None) -> tuple[Route, ...]:
        if to is None:
            return (Route(None),)
        if not (to.is_mapping and to.mapping()):
            return (Route(self._end(to)),)
        return tuple(_whole([self._route(share) for share in to.mapping().values()]))

    def _route(self, entry: Entry) -> Route | None:
        destination = _attempt(entry, lambda: self._end(entry.key()))
        share = _attempt(entry, lambda: self._not_negative(entry, f"The share of {entry.name}"))
        return Route(destination, share) if destination and share else None

    def _end(self, entry: Entry) -> End:
        return read_end(entry, self.compartments, self.scope)

    def _check_timing(self, flow: Flow) -> None:
        """A flow acts within a day, so it cannot use what is known only at the day's end."""
        for expression in flow.expressions:
            if expression.node.sources & {"total_before", "reproduction_number"}:
                raise expression.place.error(
                    "cumulative() and reproduction_number() can be used in outputs only.",
                    "To act on a running total, collect it in a compartment.",
                )
            for leaf in graph.find([expression.node], "flow"):
                if self.flows[name := leaf.detail[0]].is_pulsed and not flow.is_pulsed:
                    raise expression.place.error(
                        f"'{name}' is a count, which only outputs and other counts can use.",
                        "Use the expression of its count, or the compartment that it fills.",
                    )


def _attempt(entry: Entry, read: Callable[[], _Part]) -> _Part | None:
    with entry.problems.gathering():
        return read()
    return None


def _whole(parts: list[_Part | None]) -> list[_Part]:
    if any(part is None for part in parts):
        raise InputError([])
    return [part for part in parts if part is not None]


def _check_sources(flow: Flow) -> None:
    sources = [move.source for move in flow.moves if move.source]
    if not sources and not flow.is_count:
        raise flow.place.error(
            f"'{flow.name}' has a rate, which is per person, but no 'from'.",
            "For people who enter, give a 'count' a day, like 'count: birth_rate * (S + I + R)'.",
        )
    for one, other in itertools.combinations(sources, 2):
        if one.overlaps(other):
            raise flow.place.error(
                f"The sources {one} and {other} hold the same people.", "Name each person once."
            )
    for dimension in flow.rate_or_count.node.dims:
        if dimension.copy:
            raise flow.rate_or_count.place.error(
                "This is a matrix, not a value for each group.",
                "Add over its columns with '@', like contacts @ (I / population).",
            )
        if flow.is_count and len({dimension in s.compartment.dims for s in sources}) > 1:
            raise flow.rate_or_count.place.error(
                f"The count is by '{dimension.name}', but only some of its sources are.",
                "Divide all the sources that way, or write two flows.",
            )
        if flow.is_count and len({move.placement.get(dimension) for move in flow.moves}) > 1:
            raise flow.rate_or_count.place.error(
                f"The count is by '{dimension.name}', but its moves end in different labels of it.",
                "Write one flow for each label.",
            )


def _check_routes(flow: Flow, move: Move, amount: Node) -> None:
    for route in move.routes:
        if (end := route.destination) is None:
            continue
        selected = dict(end.selection)
        free = graph.without(end.compartment.dims, selected)
        moved = route.taking(amount).dims
        if unfixed := graph.without(free, moved):
            raise flow.place.error(
                f"'{flow.name}' does not say which {names(unfixed)} of {end} people go to.",
                f'Select one, like {end}["{unfixed[0].labels[0]}"], '
                f"or give a {'count' if flow.is_count else 'rate'} by {names(unfixed)}.",
            )
        if route.share and (stray := graph.without(moved, (*amount.dims, *free))):
            raise route.share.place.error(
                f"The share of {end} is by {names(stray)}, but those who move are not.",
                "Select a label of it, or divide the source that way.",
            )
    total = move.total_share(amount.dims)
    if total.op == "constant" and abs(total.detail - 1) > SHARE_TOLERANCE:
        raise flow.place.error(
            f"The shares of '{flow.name}' add up to {total.detail:.10g}.",
            "Make them add up to 1, like {H: p, R: 1 - p}.",
        )
