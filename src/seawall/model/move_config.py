"""Reading where a flow takes people from and to."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import TypeVar

from seawall.config import Entry, InputError
from seawall.config.fields import Fields
from seawall.model.compartments import PEOPLE, Compartment, End, read_end
from seawall.model.dimensions import Dimension
from seawall.model.expressions import Scope, read_tree
from seawall.model.moves import Move, Route

MAX_STAGES = 100

_Part = TypeVar("_Part")


def attempt(entry: Entry, read: Callable[[], _Part]) -> _Part | None:
    """None for what is faulty, which is then reported."""
    with entry.problems.gathering():
        return read()
    return None


def read_stages(entry: Entry) -> int:
    if not entry.is_number:
        raise entry.error(
            "'stages' is part of the model's shape, so it cannot be a parameter or an expression.",
            "Give a whole number. To compare two, write a model that 'extends' this one.",
        )
    return entry.integer(1, MAX_STAGES)


def stages_by_source(flows: Mapping[str, Entry]) -> dict[str, int]:
    """They divide a compartment, and so must be known before any flow can be read."""
    found: dict[str, tuple[str, int]] = {}
    for name, flow in flows.items():
        with suppress(InputError):  # reported when the flow is read
            stages = read_stages(flow.mapping()["stages"]) if flow.has("stages") else 1
            for source in _source_names(flow.mapping()) if stages > 1 else ():
                if (first := found.setdefault(source, (name, stages))[0]) != name:
                    flow.mapping()["stages"].report(
                        f"'{first}' and '{name}' both divide '{source}' into stages.",
                        "Make them one flow whose 'to' has shares, or send people to two "
                        "compartments as they arrive.",
                    )
    return {source: stages for source, (_, stages) in found.items()}


def _source_names(fields: Fields) -> Iterator[str]:
    return (read_tree(source).selections()[0].text for source, _ in _pairs(fields) if source)


def _pairs(fields: Fields) -> list[tuple[Entry | None, Entry | None]]:
    if "moves" in fields:
        return [
            (to.key(), None if to.is_empty else to) for to in fields["moves"].mapping().values()
        ]
    if "from" in fields:
        return [(source, fields.get("to")) for source in fields["from"].items()]
    return [(None, fields["to"])] if "to" in fields else []


@dataclass(frozen=True)
class MoveReader:
    scope: Scope
    compartments: Mapping[str, Compartment]

    def read(self, entry: Entry, fields: Fields) -> tuple[Move, ...]:
        if not _pairs(fields) or ("moves" in fields and fields.keys() & {"from", "to"}):
            raise entry.error(
                f"'{entry.name}' needs either 'from' and 'to', or 'moves'.",
                "Write 'from: S, to: V' for one source, or 'moves: {S: V, R: RV}' for several.",
            )
        return _whole([self._move(entry, *pair) for pair in _pairs(fields)])

    def along(self, entry: Entry, fields: Fields) -> tuple[Dimension, tuple[Move, ...]]:
        """Each source is its own destination, at whatever label."""
        if fields.keys() & {"to", "moves"} or not _pairs(fields):
            raise fields["along"].error(
                "With 'along', people keep their compartment, so a flow has only 'from'.",
                "Write it like {from: [S, I, R], along: age, rate: 1 / band_days}.",
            )
        dimension = self.scope.dimensions[
            fields["along"].choice(self.scope.dimensions, "dimension")
        ]
        sources = [move.source for move in self.read(entry, fields) if move.source]
        for source in (end for end in sources if dimension not in end.compartment.dims):
            raise fields["along"].error(
                f"'{source.compartment.name}' is not by {dimension.name}.",
                "Name the dimension under its 'by', or leave it out of this flow.",
            )
        return dimension, tuple(Move(end, (Route(End(end.compartment)),)) for end in sources)

    def _move(self, entry: Entry, source: Entry | None, to: Entry | None) -> Move | None:
        start = attempt(entry, lambda: self._end(source)) if source else None
        routes = attempt(entry, lambda: self._routes(to))
        for route in routes or ():
            if start and route.destination:
                check_alike(entry, start.compartment, route.destination.compartment)
        return Move(start, routes) if routes and (start or not source) else None

    def _routes(self, to: Entry | None) -> tuple[Route, ...]:
        if to is None:
            return (Route(None),)
        if not (to.is_mapping and to.mapping()):
            return (Route(self._end(to)),)
        return _whole([self._route(share) for share in to.mapping().values()])

    def _route(self, entry: Entry) -> Route | None:
        destination = attempt(entry, lambda: self._end(entry.key()))
        subject = f"The share of {entry.name}"
        share = attempt(entry, lambda: self.scope.read_size(entry, subject))
        return Route(destination, share) if destination and share else None

    def _end(self, entry: Entry) -> End:
        return read_end(entry, self.compartments, self.scope)


def check_alike(entry: Entry, source: Compartment, destination: Compartment) -> None:
    if (one := source.of or PEOPLE) != (other := destination.of or PEOPLE):
        entry.report(
            f"This turns {one} in '{source.name}' into {other} in '{destination.name}'.",
            "Give both compartments the same 'of'.",
        )


def _whole(parts: list[_Part | None]) -> tuple[_Part, ...]:
    if any(part is None for part in parts):
        raise InputError([])
    return tuple(part for part in parts if part is not None)
