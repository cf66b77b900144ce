"""A model written out: how each compartment changes, each flow, and each formula."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping

from markupsafe import Markup

from seawall.model import (
    Compartment,
    Dimension,
    Dimensions,
    Flow,
    Model,
    Node,
    Parameter,
    Quantity,
    graph,
)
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
        if name in model.changes:
            pieces = notation.pieces(model.changes[name].tree)
        remark = wording.prose(compartment.about, _by(compartment.node), _not_people(compartment))
        rows.append((_equation(change, pieces), remark))
        if name in model.limits:
            limit = model.limits[name]
            whole = _summed(element("mi", name), graph.without(compartment.dims, limit.node.dims))
            remark = (
                f"{name} lets in the share a of those who come to it: all while it has room, and "
                "then as many as leave"
            )
            rows.append(
                (_equation(whole, notation.pieces(limit.tree), "<="), wording.prose(remark))
            )
    return Equations(rows)


def _not_people(compartment: Compartment) -> str:
    return "" if compartment.is_people else f"it holds {compartment.of or 'no people'}"


def flows(model: Model) -> Equations:
    notation = notation_of(model)
    rows = []
    for flow in model.flows.values():
        if flow.is_rationed:
            sources = wording.joined([str(move.source) for move in flow.moves])
            order = ", in order of priority" if flow.priority else ""
            remark = f"taken from {sources}{order}, as long as anyone is left"
            count = _equation(element("mi", flow.name), _size(notation, flow, flow.size.tree, 0))
            rows.append((count, wording.prose(flow.about, remark)))
        else:
            remark = wording.prose(flow.about, _manner(flow))
            rows += (
                (_amount(notation, flow, x), remark * (x is flow.moves[0])) for x in flow.moves
            )
        rows += _rules(notation, flow)
    return Equations(rows)


def switches(model: Model) -> Equations:
    notation, rows = notation_of(model), []
    for name, switch in model.switches.items():
        for left, expression, remark in (
            ("start", switch.start, f"if this holds at a day's end, {name} is 1 from the next day"),
            ("delay", switch.delay, "or this many days after that"),
            ("least", switch.at_least, "it stays 1 for at least this many days"),
            ("stop", switch.stop, "if this holds at a day's end, it is 0 again from the next day"),
        ):
            if expression:
                about = (switch.about, _by(switch.node)) if left == "start" else ()
                named = mathml.subscript(element("mi", left), [name])
                equation = _equation(named, notation.pieces(expression.tree), ":")
                rows.append((equation, wording.prose(*about, remark)))
    return Equations(rows)


def _amount(notation: Notation, flow: Flow, move: Move) -> Markup:
    tree = flow.size.tree
    for dimension, index in _fixed(move).items():
        if dimension in flow.size.node.dims and not flow.is_by_matrix:
            tree = Tree("label", dimension.labels[index], (tree,))
    pieces = _size(notation, flow, tree, AS_FACTOR if move.source else 0)
    if move.source:
        labels = [*move.source.labels, *[f"stage {flow.stages}"] * (flow.stages > 1)]
        source = mathml.subscript(element("mi", move.source.compartment.name), labels)
        pieces.append(operator("*") + source)
    if flow.stages > 1:
        pieces[0] = element("mn", str(flow.stages)) + operator("*") + pieces[0]
    return _equation(_moved(flow, move), pieces)


def _size(notation: Notation, flow: Flow, tree: Tree, above: float) -> list[Markup]:
    if not (flow.along and flow.is_by_matrix):
        return notation.pieces(tree, above)
    total = mathml.summed(notation.whole(tree, AS_FACTOR), [f"other {flow.along.name}"])
    return [mathml.bracketed(total)]


def _manner(flow: Flow) -> str:
    if flow.stages > 1:
        return (
            f"people wait in {flow.stages} stages, and go from each to the next at the rate at "
            "which they leave the last"
        )
    return "this many move at once, at the start of the day" * (flow.kind == "fraction")


def _rules(notation: Notation, flow: Flow) -> Iterator[tuple[Markup, str]]:
    """What decides who is taken."""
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
            amount = graph.sum_over(amount, move.source.compartment.hidden)
            yield move.source, "-", _term(move.source, amount, moved, fixed)
        for route in move.routes:
            if end := route.destination:
                fixed = {d: index for d, index in fixed.items() if d != flow.along}
                term = _carried(notation, flow, move)
                if route.share:
                    term = notation.whole(route.share.tree, AS_FACTOR) + operator("*") + term
                while otherwise := end.compartment.otherwise:
                    share = mathml.subscript(element("mi", "a"), [end.compartment.name])
                    admitted = share + operator("*") + term
                    yield end, "+", _term(end, route.taking(amount), admitted, fixed)
                    others = mathml.bracketed(element("mn", "1") + operator("-") + share)
                    end, term = otherwise, others + operator("*") + term
                yield end, "+", _term(end, route.taking(amount), term, fixed)


def _carried(notation: Notation, flow: Flow, move: Move) -> Markup:
    """What arrives at a label, of a flow along a dimension."""
    if flow.along is None:
        return _moved(flow, move)
    if not flow.is_by_matrix:
        return _moved(flow, move, f"previous {flow.along.name}")
    shares = element("mi", "shares") + mathml.bracketed(notation.whole(flow.size.tree))
    return shares + operator("@") + _moved(flow, move)


def _term(end: End, amount: Node, term: Markup, fixed: Mapping[Dimension, int]) -> Markup:
    """`term` added up over the dimensions that the end lacks, and kept to its labels."""
    kept = graph.without(end.compartment.dims, dict(end.selection))
    term = _summed(term, graph.without(amount.dims, [*kept, *fixed]))
    selection = {d: index for d, index in fixed.items() if d in kept} | dict(end.selection)
    if labels := [dimension.labels[index] for dimension, index in sorted(selection.items())]:
        enclosed = mathml.row(element("mtext", "["), term, element("mtext", "]"))
        return mathml.subscript(enclosed, labels)
    return term


def _summed(term: Markup, dims: Dimensions) -> Markup:
    return mathml.summed(term, (dimension.name for dimension in dims)) if dims else term


def _fixed(move: Move) -> dict[Dimension, int]:
    """The labels that a move is kept to, by its source or by all of its destinations."""
    return move.placement | dict(move.source.selection if move.source else ())


def _moved(flow: Flow, move: Move, *labels: str) -> Markup:
    if len(flow.moves) > 1 and move.source:
        labels = (move.source.compartment.name, *move.source.labels, *labels)
    return mathml.subscript(element("mi", flow.name), labels)


def _differential(name: str) -> Markup:
    return mathml.row(element("mtext", "d"), element("mi", name))


def _equation(left: Markup, right: Iterable[Markup], sign: str = "=") -> Markup:
    return mathml.inline([left + operator(sign), *right])


def _by(node: Node) -> str:
    return f"by {wording.joined([d.name for d in node.dims])}" if node.dims else ""
