"""Which boxes and arrows a model has."""

from __future__ import annotations

import textwrap
from dataclasses import dataclass

from seawall.model import Flow, Model
from seawall.model.compartments import End
from seawall.report import wording

KINDS = ("infection", "rate", "count")
LETTER_WIDTH = 6.3


@dataclass(frozen=True)
class Box:
    """A compartment, or where people enter or leave."""

    name: str
    lines: tuple[str, ...] = ()
    is_outside: bool = False

    @property
    def width(self) -> float:
        small = max(map(len, self.lines), default=0) * LETTER_WIDTH
        return max(len(self.name) * (LETTER_WIDTH if self.is_outside else 10), small, 40) + 16

    @property
    def height(self) -> float:
        return 18 if self.is_outside else 32 + 13 * len(self.lines)


@dataclass(frozen=True)
class Arrow:
    tail: int
    head: int
    kind: str
    flows: tuple[str, ...]


def boxes_and_arrows(model: Model, *, described: bool) -> tuple[list[Box], list[Arrow]]:
    """Flows of one kind between the same two boxes share an arrow.

    Infections come first, then arrows that follow the order in which compartments were declared:
    this is what makes the course of the disease run down the page.
    """
    boxes = []
    for name, compartment in model.compartments.items():
        about = textwrap.wrap(compartment.about, 18, max_lines=3, placeholder=" …")
        by = textwrap.wrap("by " + wording.joined([d.name for d in compartment.dims]), 22)
        boxes.append(Box(name, (*about * described, *by * bool(compartment.dims))))
    positions = {name: position for position, name in enumerate(model.compartments)}

    def box_of(end: End | None, outside: str) -> int:
        if end:
            return positions[end.compartment.name]
        boxes.append(Box(outside, is_outside=True))
        return len(boxes) - 1

    names: dict[tuple[int, int, str], dict[str, None]] = {}
    for flow in model.flows.values():
        for move in flow.moves:
            tail = box_of(move.source, "enter")
            for route in move.routes:
                head = box_of(route.destination, "leave")
                names.setdefault((tail, head, _kind(flow)), {})[flow.name] = None
    arrows = [Arrow(*key, tuple(flows)) for key, flows in names.items()]
    return boxes, sorted(arrows, key=lambda a: (a.kind != "infection", a.tail > a.head))


def _kind(flow: Flow) -> str:
    return "infection" if flow.is_infection else flow.kind
