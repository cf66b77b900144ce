"""A quantity as a linear function of the infected, and the entries of that function's matrix."""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace

from seawall.engine.autodiff import chain_rule
from seawall.model import Dimension, Node, graph
from seawall.model.graph import VIEWS

PROBE = "probe"


def probe(stock: Node) -> Node:
    """Some further people in a stock."""
    return graph.source(PROBE, stock.detail, stock.dims)


def linearised(root: Node, ranks: Mapping[Node, int], held: Container[Node] = ()) -> Node:
    """What the `probe` of each stock in `ranks` adds to `root`.

    Divisors are constant, as the `held` nodes are. So is a factor of lower rank than the other,
    which it only scales, as the second does in `I * exp(-caution * H)`: nobody in H infects there.
    """
    rank = ranked(root, ranks, held)
    changes = {stock: probe(stock) for stock in ranks if stock not in held}
    for node in (node for node in rank if node not in held):
        terms = [
            graph.rebuilt(node, [changes[arg]])
            if node.op in VIEWS or node.op == "sum"
            else chain_rule(node, position, changes[arg])
            for position, arg in enumerate(node.args)
            if arg in changes
            and not (position == 1 and node.op in graph.QUOTIENTS)
            and not (node.op == "multiply" and rank[arg] < rank[node.args[1 - position]])
        ]
        if (change := graph.add_all(terms)) is not graph.ZERO:
            changes[node] = change
    return graph.spread(changes.get(root, graph.ZERO), root.dims)


def ranked(root: Node, ranks: Mapping[Node, int], held: Container[Node] = ()) -> dict[Node, int]:
    """For each node, the highest rank of a stock that it is made of, and not merely affected by."""
    rank: dict[Node, int] = {}
    for node in graph.walk([root]):
        highest = max((rank[x] for x in _substance(node)), default=ranks.get(node, 0))
        rank[node] = 0 if node in held else highest
    return rank


def _substance(node: Node) -> tuple[Node, ...]:
    if node.op == "power" and node.args[1].op == "constant" and node.args[1].detail < 0:
        return ()
    if node.op in (*graph.QUOTIENTS, "power", "subtract"):
        return node.args[:1]
    if node.op == "add" and any(arg.op == "constant" for arg in node.args):
        return ()
    if node.op in ("exp", "log", "cos", "below", "at_most"):
        return ()
    return node.args[node.op == "where" :]


@dataclass(frozen=True)
class StockReading:
    """Cells of a stock: for each of its dimensions, one label or the dimension that supplies it.

    A dimension that the quantity lacks has been added over.
    """

    stock: str
    labels: tuple[Dimension | int, ...]
    lags: tuple[int, ...]
    """How many labels before each of those the cell is. The slope is zero where there is none."""

    def moved(self, changes: Mapping[Dimension, Dimension | int]) -> StockReading:
        labels = (x if isinstance(x, int) else changes.get(x, x) for x in self.labels)
        return replace(self, labels=tuple(labels))

    def shifted(self, dimension: Dimension) -> StockReading:
        lags = (lag + (x == dimension) for x, lag in zip(self.labels, self.lags, strict=True))
        return replace(self, lags=tuple(lags))


Form = dict[StockReading, Node]
"""The slope of each reading."""


def linear_form(root: Node) -> Form:
    """Of a node that is linear in probes: its slope by every cell of them, without the zeros."""
    forms: dict[Node, Form] = {}
    for node in graph.walk([root], stop=lambda node: PROBE not in node.sources):
        if node.op == PROBE:
            forms[node] = {StockReading(node.detail, node.dims, (0,) * len(node.dims)): graph.ONE}
        elif PROBE in node.sources:
            forms[node] = _merged(_terms(node, forms))
    return forms.get(root, {})


def _terms(node: Node, forms: Mapping[Node, Form]) -> Iterator[tuple[StockReading, Node]]:
    for position, arg in enumerate(node.args):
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
        case "shift":
            reading = reading.shifted(node.detail)
        case "spread":
            return reading, slope
    return reading, graph.rebuilt(node, [slope])


def _merged(terms: Iterable[tuple[StockReading, Node]]) -> Form:
    form: Form = {}
    for reading, slope in terms:
        if slope is not graph.ZERO:
            form[reading] = form.get(reading, graph.ZERO) + slope
    return form
