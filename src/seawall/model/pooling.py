"""Adding a result up over labels. Shares are pooled, since their sum would mean nothing."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from seawall.model import graph
from seawall.model.dimensions import Dimension
from seawall.model.graph import Node
from seawall.model.model import Model
from seawall.model.unit_rules import DAYS, REPRODUCTION_NUMBER, terms
from seawall.model.units import units_in

_LINEAR = frozenset({"add", "subtract", "negate", "sum", "select", "total_before", "delayed"})
_BENDING = frozenset({"min", "max", "abs", "where", "peak_before", "multiply", "power"})
_ROUNDED = 0.02


def added_up(model: Model, x: Node, kept: Iterable[Dimension] = ()) -> Node:
    """`x` over every dimension but those `kept`. So `R / N` by age gives `sum(R) / sum(N)`."""
    for dimension in reversed(graph.without(x.dims, kept)):
        x = _shares(model, x, dimension).get(x) or graph.sum_over(x, [dimension])
    return x


def added_shares(model: Model, root: Node) -> Iterator[Node]:
    """The sums in `root` of shares or reproduction numbers.

    One that is in a rate, or has a factor of unknown meaning as in `sum(R / N) / 2`, is left out.
    """
    units = units_in(model)
    found, risks = units.of_all([root]), _risks(model)

    def is_meant(node: Node) -> bool:
        is_rate = node in units.given and found[node].powers == {DAYS: -1}
        unknown = [base for base in found[node].powers if isinstance(base, Node)]
        return is_rate or not risks.issuperset(unknown)

    for node in graph.walk([root], stop=is_meant):
        is_sum = node.op == "sum" and not is_meant(node)
        if is_sum and node.args[0] in _shares(model, node.args[0], node.detail):
            yield node


def _shares(model: Model, root: Node, dimension: Dimension) -> dict[Node, Node | None]:
    """The nodes that are a share in each label, each with the share of all labels if it is plain.

    A factor by label could be a weight, as in `standard * R / N`, whose sum is right.
    """
    units, risks = units_in(model).of_all([root]), _risks(model)
    found: dict[Node, Node | None] = {}
    for node, unit in ((x, unit) for x, unit in units.items() if dimension in x.dims):
        varying = [arg for arg in node.args if dimension in arg.dims]
        shares = [arg for arg in varying if arg in found]
        if shares and all(arg in found or arg in risks for arg in varying):
            if _is_linear(node, varying) and all(map(found.get, varying)):
                found[node] = _rebuilt(node, [found.get(arg) or arg for arg in node.args])
            elif node.op in _LINEAR | _BENDING | graph.QUOTIENTS:
                found[node] = None
        elif not shares and REPRODUCTION_NUMBER in unit.powers:
            found[node] = None
        elif (
            node.op in graph.QUOTIENTS and len(varying) == 2 and unit.is_share and not node.is_fixed
        ):
            products = (x for x in graph.walk(node.args[:1]) if x.op == "multiply")
            factors = {x for each in products for x in each.args if x.is_fixed}
            factors = {x for x in factors if dimension in x.dims}
            if units[node.args[0]].things and factors <= risks:
                totals = (graph.sum_over(arg, [dimension]) for arg in node.args)
                found[node] = None if factors else graph.apply(node.op, *totals)
    return found


def _risks(model: Model) -> set[Node]:
    """Shares, and what they leave, that do not add up to 1 as weights would."""
    values = {p.node: p.value for p in model.parameters.values() if p.value is not None}
    shares = (x for x in units_in(model).small if values[x].any())
    return {y for x in shares if abs(values[x].sum() - 1) > _ROUNDED for y in (x, 1 - x)}


def _is_linear(node: Node, varying: list[Node]) -> bool:
    if node.op in ("multiply", "where"):
        return len(varying) == 1 and varying[0] in terms(node)
    return node.op in _LINEAR or (node.op in graph.QUOTIENTS and varying == [node.args[0]])


def _rebuilt(node: Node, args: list[Node]) -> Node:
    """A source states its own dimensions, and has now lost one."""
    if node.op in node.sources:
        return graph.source(node.op, node.detail, graph.union(x.dims for x in args), *args)
    return graph.rebuilt(node, args)
