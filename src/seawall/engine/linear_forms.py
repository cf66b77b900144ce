"""The derivatives of a quantity by every cell of the stocks, without the zeros."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace

from seawall.engine.autodiff import chain_rule
from seawall.model import Dimension, Node, graph
from seawall.model.graph import VIEWS


@dataclass(frozen=True)
class StockReading:
    """Cells of a stock: for each of its dimensions, one label or the dimension that supplies it.

    A dimension that the quantity lacks has been added over.
    """

    stock: str
    labels: tuple[Dimension | int, ...]

    def moved(self, changes: Mapping[Dimension, Dimension | int]) -> StockReading:
        labels = (x if isinstance(x, int) else changes.get(x, x) for x in self.labels)
        return StockReading(self.stock, tuple(labels))


Form = dict[StockReading, Node]
"""The derivative by each reading."""


def linear_form(root: Node, kind: str) -> Form:
    """The derivatives by the sources whose op is `kind`, as the next-generation matrix needs them.

    Divisors are held constant. So is a factor that only scales another, as the second does in
    `I * exp(-caution * H)`: people in H do not infect anyone there.
    """
    forms: dict[Node, Form] = {}
    vanishing: set[Node] = set()
    for node in graph.walk([root], stop=lambda node: kind not in node.sources):
        if node.op == kind:
            forms[node] = {StockReading(node.detail, node.dims): graph.ONE}
            vanishing.add(node)
        elif kind in node.sources:
            forms[node] = _merged(_terms(node, forms, vanishing))
            if _vanishes(node, [arg in vanishing for arg in node.args]):
                vanishing.add(node)
    return forms.get(root, {})


def _vanishes(node: Node, args: list[bool]) -> bool:
    """Whether a node is made of people, and not merely affected by them."""
    if node.op == "power" and node.args[1].op == "constant" and node.args[1].detail < 0:
        return False
    if node.op in ("divide", "share", "power", "subtract"):
        return args[0]
    if node.op == "add":
        return any(args) and not any(arg.op == "constant" for arg in node.args)
    if node.op in ("exp", "log", "cos", "below", "at_most"):
        return False
    return any(args[node.op == "where" :])


def _terms(
    node: Node, forms: Mapping[Node, Form], vanishing: set[Node]
) -> Iterator[tuple[StockReading, Node]]:
    for position, arg in enumerate(node.args):
        is_divisor = position == 1 and node.op in ("divide", "share")
        only_scales = node.op == "multiply" and node.args[1 - position] in vanishing
        if is_divisor or (only_scales and arg not in vanishing):
            continue
        for reading, slope in forms.get(arg, {}).items():
            if node.op in VIEWS or node.op == "sum":
                yield _reindexed(node, reading, slope)
            else:
                yield reading, chain_rule(node, position, slope)


def _reindexed(node: Node, reading: StockReading, slope: Node) -> tuple[StockReading, Node]:
    match node.op:
        case "sum" if node.detail in reading.labels:
            copies = (x.copy for x in (*reading.labels, *slope.dims) if isinstance(x, Dimension))
            changes = {node.detail: replace(node.detail, copy=max(1, *copies) + 1)}
            return reading.moved(changes), graph.rename(slope, changes)
        case "select":
            reading = reading.moved(dict([node.detail]))
        case "rename":
            reading = reading.moved(dict(node.detail))
        case "spread":
            return reading, slope
    return reading, graph.rebuilt(node, [slope])


def _merged(terms: Iterable[tuple[StockReading, Node]]) -> Form:
    form: Form = {}
    for reading, slope in terms:
        if slope is not graph.ZERO:
            form[reading] = form.get(reading, graph.ZERO) + slope
    return form
