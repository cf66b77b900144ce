"""Which boxes and arrows a model has."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator
from dataclasses import dataclass

from seawall.model import Flow, Model, Node, graph
from seawall.model.compartments import End
from seawall.report import wording

KINDS = ("infection", "rate", "count", "fraction", "overflow", "change")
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
        facts = (
            f"by {wording.joined([d.name for d in compartment.dims])}" * bool(compartment.dims),
            f"in {compartment.stages} stages" * (compartment.stages > 1),
            f"at most {model.limits[name].text}" if name in model.limits else "",
            "" if compartment.is_people else compartment.of or "not people",
        )
        lines = (line for fact in facts for line in textwrap.wrap(fact, 22, max_lines=3))
        boxes.append(Box(name, (*about * described, *lines)))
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
    for name, compartment in model.compartments.items():
        if compartment.otherwise:
            names[positions[name], box_of(compartment.otherwise, ""), "overflow"] = {}
    for name, change in model.changes.items():
        for read in (x for x in _compartments_read(model, change.node) if x != name):
            names[positions[read], positions[name], "change"] = {}
    arrows = [Arrow(*key, tuple(flows)) for key, flows in names.items()]
    return boxes, sorted(arrows, key=lambda a: (a.kind != "infection", a.tail > a.head))


def _compartments_read(model: Model, node: Node) -> Iterator[str]:
    """A flow stands for its sources."""
    yield from (stock.detail for stock in graph.find([node], "stock"))
    for flow in (model.flows[leaf.detail[0]] for leaf in graph.find([node], "flow")):
        yield from (move.source.compartment.name for move in flow.moves if move.source)


def _kind(flow: Flow) -> str:
    return "infection" if flow.is_infection else flow.kind
