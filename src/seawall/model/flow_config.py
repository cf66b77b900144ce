"""Reading a flow, and checking that it says where every person goes."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar, get_args

from seawall.config import Entry, InputError
from seawall.config.fields import Fields, text
from seawall.model import graph
from seawall.model.compartments import Compartment, End
from seawall.model.dimensions import Dimension, names
from seawall.model.expressions import Expression, Scope
from seawall.model.flows import SHARE_TOLERANCE, Flow, Kind, Priority
from seawall.model.functions import AT_DAYS_END, on_whole_days
from seawall.model.graph import Node
from seawall.model.move_config import MoveReader, attempt, read_stages
from seawall.model.moves import Move
from seawall.model.per_person import check_per_person
from seawall.model.priority import ranked, read_priority

_KINDS: tuple[Kind, ...] = get_args(Kind)
_GOES_WITH = {"priority": ("count",), "reserved": ("count",), "up_to": _KINDS, "stages": ("rate",)}
_KEYS = ("from", "to", "moves", "along", *_KINDS, *_GOES_WITH, "infection", "about")
_Part = TypeVar("_Part")


@dataclass(frozen=True)
class FlowReader:
    scope: Scope
    compartments: Mapping[str, Compartment]
    flows: Mapping[str, Flow]
    """Those read so far, which include all that the next one names."""

    def read(self, entry: Entry) -> Flow:
        fields = entry.fields(optional=_KEYS)
        along, moves = attempt(entry, lambda: self._moves(entry, fields)) or (None, ())
        kind, size = attempt(entry, lambda: self._size(entry, fields)) or (None, None)
        sources = [move.source for move in moves if move.source]

        def optional(key: str, read: Callable[[Entry, Sequence[End]], _Part]) -> _Part | None:
            if key not in fields or not moves:
                return None
            if not sources or (kind and kind not in _GOES_WITH[key]):
                what = "flow" if key == "up_to" else _GOES_WITH[key][0]
                fields[key].report(
                    f"Only a {what} taken from compartments has '{key}'.", "Remove it."
                )
                return None
            return attempt(entry, lambda: read(fields[key], sources))

        priority = optional("priority", self._priority)
        ceiling, reserved = (optional(key, self._by_group) for key in ("up_to", "reserved"))
        stages = optional("stages", lambda given, _: read_stages(given)) or 1
        if not (moves and kind and size):
            raise InputError([])
        flow = Flow(
            entry.name,
            entry.place,
            moves,
            size,
            kind,
            infection=fields["infection"].flag() if "infection" in fields else None,
            along=along or _implied_along(moves, size.node),
            stages=stages,
            priority=priority,
            ceiling=ceiling,
            reserved=reserved,
            about=text(fields, "about"),
        )
        for expression in flow.expressions:
            self.check_timing(expression, is_in_halves=flow.is_in_halves)
        _check_kind(flow)
        _check_sources(flow)
        check_per_person(flow)
        for move, amount in zip(moves, flow.amounts, strict=True):
            _check_routes(flow, move, amount)
        return flow

    def check_timing(self, expression: Expression, *, is_in_halves: bool = False) -> None:
        """What acts within a day cannot use what is known only at the day's end."""
        if expression.node.sources & AT_DAYS_END:
            raise expression.place.error(
                "cumulative(), delayed() and reproduction_number() can be used in outputs only.",
                "To act on a running total, collect it in a compartment, or use a switch. "
                "To hold people up, give a flow 'stages'.",
            )
        for leaf in graph.find([expression.node], "flow"):
            named = self.flows[leaf.detail[0]]
            if named.is_pulsed and not (is_in_halves and named.is_in_halves):
                users = "outputs and other counts" if named.is_rationed else "outputs"
                raise expression.place.error(
                    f"'{named.name}' is a {named.kind}, which only {users} can use.",
                    f"Use the expression of its {named.kind}, or the compartment that it fills.",
                )

    def _moves(self, entry: Entry, fields: Fields) -> tuple[Dimension | None, tuple[Move, ...]]:
        reader = MoveReader(self.scope, self.compartments)
        if "along" in fields:
            return reader.along(entry, fields)
        return None, reader.read(entry, fields)

    def _size(self, entry: Entry, fields: Fields) -> tuple[Kind, Expression]:
        if len(given := [kind for kind in _KINDS if kind in fields]) != 1:
            raise entry.error(
                f"'{entry.name}' needs a 'rate', a 'count' or a 'fraction', and only one.",
                "A rate is per person and day; a count is people a day; a fraction moves at once.",
            )
        size = self.scope.read_size(fields[kind := given[0]], f"The {kind} of '{entry.name}'")
        return kind, replace(size, node=on_whole_days(size.node)) if kind == "fraction" else size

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
        expression = self.scope.read_size(entry, f"'{entry.name}'")
        for source in sources:
            if stray := graph.without(expression.node.dims, source.compartment.dims):
                raise entry.error(
                    f"'{entry.name}' is by {names(stray)}, but the source {source} is not.",
                    "Select a label of it, or divide every source that way.",
                )
        return expression


def _implied_along(moves: Sequence[Move], size: Node) -> Dimension | None:
    """A square matrix from a compartment to itself can only mean a change of labels."""
    square = [d.rows for d in size.dims if d.copy]
    for move in moves:
        ends = [route.destination for route in move.routes]
        if not (move.source and ends == [End(move.source.compartment)]):
            return None
        square = [dimension for dimension in square if dimension in move.source_dims]
    return square[0] if square else None


def _check_kind(flow: Flow) -> None:
    if flow.stages > 1 and (flow.along or flow.is_infection):
        raise flow.place.error(
            f"'{flow.name}' has 'stages', which are for a wait within one compartment.",
            "For finer ageing, use more labels." if flow.along else "Give them to the next flow.",
        )
    if flow.is_infection and (flow.along or flow.kind == "fraction"):
        raise flow.place.error(
            f"'{flow.name}' cannot count as infections in a reproduction number.",
            "Remove 'infection'. Only a rate or a count into a compartment can have it.",
        )
    if (flow.priority or flow.reserved) and not flow.is_in_halves:
        raise flow.place.error(
            f"'{flow.name}' leads into or out of a compartment with 'at_most', whose places go to "
            "all alike as they come free.",
            "Remove its 'priority' and 'reserved'. To keep places, give a limit by group.",
        )
    if flow.kind == "fraction" and flow.size.node.op == "constant" and flow.size.node.detail > 1:
        raise flow.size.place.error(
            f"The fraction of '{flow.name}' is over 1.", "Give a share, like 0.8 for 80%."
        )
    for move in flow.moves if flow.along else ():
        if stray := graph.without(flow.leaving.dims, move.source_dims):
            raise flow.size.place.error(
                f"The {flow.kind} of '{flow.name}' is by {names(stray)}, but {move.source} is not.",
                "Select a label of it, or divide every source that way.",
            )


def _check_sources(flow: Flow) -> None:
    sources = [move.source for move in flow.moves if move.source]
    is_count = flow.kind == "count"
    if not sources and not is_count:
        raise flow.place.error(
            f"'{flow.name}' has a {flow.kind}, which is per person, but no 'from'.",
            "For people who enter, give a 'count' a day, like 'count: birth_rate * (S + I + R)'.",
        )
    for one, other in itertools.combinations(sources, 2):
        if one.overlaps(other):
            raise flow.place.error(
                f"The sources {one} and {other} hold the same people.", "Name each person once."
            )
    for dimension in flow.leaving.dims:
        if dimension.copy:
            raise flow.size.place.error(
                "This is a matrix, not a value for each group.",
                "Add over its columns with '@', like contacts @ (I / population). "
                "If it moves people between labels, name its dimension under 'along'.",
            )
        if is_count and len({dimension in s.compartment.dims for s in sources}) > 1:
            raise flow.size.place.error(
                f"The count is by '{dimension.name}', but only some of its sources are.",
                "Divide all the sources that way, or write two flows.",
            )
        if is_count and len({move.placement.get(dimension) for move in flow.moves}) > 1:
            raise flow.size.place.error(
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
                f"or give a {flow.kind} by {names(unfixed)}.",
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
