"""A model written out: how each compartment changes, each flow, and each formula."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping

from markupsafe import Markup

from seawall.model import Dimension, Flow, Model, Node, Parameter, Quantity, graph
from seawall.model.compartments import End
from seawall.model.moves import Move
from seawall.model.syntax import Tree
from seawall.report import mathml, wording
from seawall.report.blocks import Equations
from seawall.report.mathml import AS_FACTOR, Notation, element, operator


def notation_of(model: Model) -> Notation:
    """A symbol that would stand for two things is not used."""
    named: dict[str, Parameter | Quantity] = {**model.parameters, **model.formulas}
    taken = [*(item.symbol for item in named.values()), *model.compartments, *model.flows]
    return Notation({n: item.symbol for n, item in named.items() if taken.count(item.symbol) == 1})


def changes(model: Model) -> Equations:
    notation = notation_of(model)
    terms: dict[str, list[tuple[str, Markup]]] = {name: [] for name in model.compartments}
    for flow in model.flows.values():
        for end, sign, term in _terms(notation, flow):
            terms[end.compartment.name].append((sign, term))
    rows = []
    for name, compartment in model.compartments.items():
        change = element("mfrac", _differential(name), _differential("t"))
        gains_first = sorted(terms[name], key=lambda term: term[0])
        pieces = [operator(sign) + term for sign, term in gains_first] or [element("mn", "0")]
        if gains_first and gains_first[0][0] == "+":
            pieces[0] = gains_first[0][1]
        remark = wording.prose(compartment.about, _by(compartment.node))
        rows.append((mathml.inline([change + operator("="), *pieces]), remark))
    return Equations(rows)


def flows(model: Model) -> Equations:
    notation = notation_of(model)
    rows = []
    for flow in model.flows.values():
        if flow.is_pulsed:
            sources = wording.joined([str(move.source) for move in flow.moves])
            order = ", in order of priority" if flow.priority else ""
            remark = f"taken from {sources}{order}, as long as anyone is left"
            count = _equation(element("mi", flow.name), notation.pieces(flow.size.tree))
            rows.append((count, wording.prose(flow.about, remark)))
            rows += _rules(notation, flow)
            continue
        for move in flow.moves:
            tree = flow.size.tree
            for dimension, index in _fixed(move).items():
                if dimension in flow.size.node.dims:
                    tree = Tree("label", dimension.labels[index], (tree,))
            pieces = notation.pieces(tree, AS_FACTOR if move.source else 0)
            if move.source:
                source = element("mi", move.source.compartment.name)
                pieces.append(operator("*") + mathml.subscript(source, move.source.labels))
            remark = wording.prose(flow.about) if move is flow.moves[0] else ""
            rows.append((_equation(_moved(flow, move), pieces), remark))
    return Equations(rows)


def _rules(notation: Notation, flow: Flow) -> Iterator[tuple[Markup, str]]:
    """What decides who is taken by a count."""
    ranks = flow.priority.ranks if flow.priority else None
    for name, expression, remark in (
        ("reserved", flow.reserved, "the share that is offered to each group first"),
        ("rank", ranks, "the lowest is served first, and 0 never"),
        ("ceiling", flow.ceiling, "the most that are taken in all"),
    ):
        if expression:
            left = mathml.subscript(element("mi", name), [flow.name])
            equation = _equation(left, notation.pieces(expression.tree))
            yield equation, wording.prose(remark, _by(expression.node))


def definitions(model: Model, quantities: Iterable[Quantity]) -> Equations:
    notation, rows = notation_of(model), []
    for each in quantities:
        is_formula = each is model.formulas.get(each.name)
        left = notation.name(each.name) if is_formula else element("mi", each.name)
        remark = wording.prose(each.about, _by(each.node), each.source and f"Source: {each.source}")
        rows.append((_equation(left, notation.pieces(each.expression.tree)), remark))
    return Equations(rows)


def _terms(notation: Notation, flow: Flow) -> Iterator[tuple[End, str, Markup]]:
    """Each end that a flow changes, the sign, and the size."""
    for move, amount in zip(flow.moves, flow.amounts, strict=True):
        moved, fixed = _moved(flow, move), _fixed(move)
        if move.source:
            yield move.source, "-", _term(move.source, amount, moved, fixed)
        for route in move.routes:
            if end := route.destination:
                term = moved
                if route.share:
                    term = notation.whole(route.share.tree, AS_FACTOR) + operator("*") + moved
                yield end, "+", _term(end, route.taking(amount), term, fixed)


def _term(end: End, amount: Node, term: Markup, fixed: Mapping[Dimension, int]) -> Markup:
    """`term` added up over the dimensions that the end lacks, and kept to its labels."""
    kept = graph.without(end.compartment.dims, dict(end.selection))
    if over := graph.without(amount.dims, [*kept, *fixed]):
        term = mathml.summed(term, (dimension.name for dimension in over))
    selection = {d: index for d, index in fixed.items() if d in kept} | dict(end.selection)
    if labels := [dimension.labels[index] for dimension, index in sorted(selection.items())]:
        enclosed = mathml.row(element("mtext", "["), term, element("mtext", "]"))
        return mathml.subscript(enclosed, labels)
    return term


def _fixed(move: Move) -> dict[Dimension, int]:
    """The labels that a move is kept to, by its source or by all of its destinations."""
    return move.placement | dict(move.source.selection if move.source else ())


def _moved(flow: Flow, move: Move) -> Markup:
    if len(flow.moves) == 1 or not move.source:
        return element("mi", flow.name)
    source = move.source.compartment.name, *move.source.labels
    return mathml.subscript(element("mi", flow.name), source)


def _differential(name: str) -> Markup:
    return mathml.row(element("mtext", "d"), element("mi", name))


def _equation(left: Markup, right: Iterable[Markup]) -> Markup:
    return mathml.inline([left + operator("="), *right])


def _by(node: Node) -> str:
    return f"by {wording.joined([d.name for d in node.dims])}" if node.dims else ""
