"""Flows that do something other than what they seem to."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence

import numpy as np

from seawall.config import Diagnostic, called
from seawall.model import graph
from seawall.model.compartments import End
from seawall.model.dimensions import Dimension
from seawall.model.expressions import Expression
from seawall.model.flows import Flow
from seawall.model.graph import Node
from seawall.model.model import Model
from seawall.model.moves import Move
from seawall.model.per_person import quotient, rate_warnings
from seawall.model.syntax import PRECEDENCE, Tree

_NOTICEABLE = 0.02
"""A rate of this much for one day moves 1% fewer people than such a fraction."""


def flow_warnings(model: Model, expressions: Sequence[Expression]) -> Iterator[Diagnostic]:
    named = {leaf.detail[0] for leaf in graph.find((x.node for x in expressions), "flow")}
    for flow in model.flows.values():
        subject, place = called(flow.name, flow.about), flow.size.place
        yield from rate_warnings(flow)
        if flow.name not in named and not flow.along and all(map(_stays, flow.moves)):
            text = f"{subject} ends where it starts, so it moves nobody."
            cure = "For ageing, list every compartment that ages: 'from: [S, I, R], along: age'."
            yield Diagnostic("moves_nobody", flow.place, text, cure)
        if fault := _one_day_fault(model, flow):
            text = f"{subject} acts for one day, as if to move a share of people at once. {fault}"
            cure = "Write 'fraction: SHARE * on(DATE)', and to move to the next label, 'along'."
            yield Diagnostic("one_day_flow", place, text, cure)
        for end in _filled_by_room(model, flow):
            text = (
                f"{subject} takes the free places in {end} as so many people a day, so {end} stays "
                "short of its limit by about one day's departures."
            )
            cure = f"Give {end} 'at_most' and 'otherwise', and this flow a rate."
            yield Diagnostic("room_as_count", place, text, cure)
        for name, old, new in dict.fromkeys(_crossed_forces(flow)):
            text = (
                f"{subject} takes people from the {name} {old} to {new}, but at the rate for "
                f"{old}: those infected with {old} give them {new}."
            )
            cure = f'Select the label in the rate, like force["{new}"].'
            yield Diagnostic("source_label_rate", place, text, cure)


def _stays(move: Move) -> bool:
    """Those who arrive anew in a compartment with stages start its wait again."""
    is_plain = move.source is not None and not move.source.compartment.hidden
    return is_plain and all(route.destination == move.source for route in move.routes)


def _one_day_fault(model: Model, flow: Flow) -> str:
    if not any(_is_one_day(factor) for factor, _ in _factors(model, flow.size.tree)):
        return ""
    if flow.is_rate and _NOTICEABLE < _size_that_day(model, flow.size.tree) <= 1:
        return "But a rate of 0.8 through a day moves only 55% of them."
    if not flow.is_rationed:
        return ""
    sources = [move.source for move in flow.moves if move.source and not _stays(move)]
    factors = map(_whole, quotient(flow.size.node)[0])
    if {end.compartment.stock for end in sources}.intersection(factors):
        return "But a count falls as its source empties, so it moves fewer."
    onward = ((move.source, end) for move in flow.moves for end in move.destinations)
    if flow.along or any(x != start and end.overlaps(x) for start, end in onward for x in sources):
        return "But a count moves in two halves, so some people move twice."
    return ""


def _factors(model: Model, tree: Tree, power: int = 1) -> Iterator[tuple[Tree, int]]:
    """Each with its power, which is -1 for a divisor."""
    if tree.kind == "operator" and tree.text in "*/":
        yield from _factors(model, tree.children[0], power)
        yield from _factors(model, tree.children[1], power if tree.text == "*" else -power)
    elif tree.kind == "name" and tree.text in model.formulas:
        yield from _factors(model, model.formulas[tree.text].expression.tree, power)
    else:
        yield tree, power


def _is_one_day(tree: Tree) -> bool:
    return tree.kind == "call" and tree.text in ("on", "yearly") and len(set(tree.children)) == 1


def _size_that_day(model: Model, tree: Tree) -> float:
    """The most of a product of plain numbers; else NaN. What a study is to set counts as 1."""
    size = 1.0
    for factor, power in (x for x in _factors(model, tree) if not _is_one_day(x[0])):
        name = factor.selections()[0].text
        if factor.kind == "number":
            size *= float(name) ** power
        elif (parameter := model.parameters.get(name)) and not parameter.per:
            values = np.ones(1) if parameter.value is None else parameter.value
            size *= max(values[values != 0] ** power, default=1)
        elif name not in model.dimensions and PRECEDENCE.get(name) != PRECEDENCE["<"]:
            return float("nan")
    return size


def _whole(node: Node) -> Node:
    """What a selection or a total is taken of."""
    while node.op in ("select", "sum"):
        node = node.args[0]
    return node


def _filled_by_room(model: Model, flow: Flow) -> Iterator[End]:
    """The destinations that people also leave, of a count like `max(0, beds - H)`."""
    rates = (each for each in model.flows.values() if each.is_rate and not each.along)
    drained = {move.source.compartment for each in rates for move in each.moves if move.source}
    terms = graph.walk([flow.size.node], stop=lambda node: node.op not in ("min", "max"))
    taken_off = {_whole(term.args[1]) for term in terms if term.op == "subtract"}
    for end in (end for move in flow.moves for end in move.destinations if flow.is_rationed):
        if end.compartment in drained and end.compartment.stock in taken_off:
            yield end


def _crossed_forces(flow: Flow) -> Iterator[tuple[str, str, str]]:
    """Each dimension, and two labels of it, between which people go by the first one's force."""
    for move in flow.moves if flow.is_rate else ():
        assert move.source, "a rate has one"
        others = (x for x in move.destinations if x.compartment is not move.source.compartment)
        for (dimension, old), end in itertools.product(move.source.selection, others):
            new = dict(end.selection).get(dimension, old)
            if new != old and _follows_stocks_by(flow.size.node, dimension):
                yield dimension.name, dimension.labels[old], dimension.labels[new]


def _follows_stocks_by(node: Node, dimension: Dimension) -> bool:
    """Whether each label reads the people of that very label, and not a mixture."""
    parts = graph.walk([node], stop=lambda part: dimension not in part.dims)
    return any(part.op == "stock" and dimension in part.dims for part in parts)
