"""Expressions that compute something other than what they seem to."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterator, Sequence

from seawall.config import Diagnostic, listed
from seawall.model import graph
from seawall.model.dimensions import Dimensions, names
from seawall.model.expressions import Expression
from seawall.model.graph import Node
from seawall.model.hints import hints
from seawall.model.model import Model
from seawall.model.per_person import quotient
from seawall.model.syntax import PRECEDENCE, Tree

_TODAY = Tree("name", "today")


def arithmetic_warnings(model: Model, expressions: Sequence[Expression]) -> Iterator[Diagnostic]:
    """A node is reported at the first expression that has it."""
    seen: set[Node] = set()
    sizes = (flow.size.node for flow in model.flows.values() if flow.is_rate)
    in_rates, count_dates = set(graph.walk(sizes)), _date_counter(model)
    for expression in expressions:
        nodes = [x for x in graph.walk([expression.node], seen.__contains__) if x not in seen]
        seen.update(nodes)
        place = expression.place
        if repeated := dict(found for node in nodes for found in _repeated(node)):
            text = (
                f"The people in {listed(repeated)} are counted once for each "
                f"{names(graph.union(repeated.values()))}, since they are added to a compartment "
                "that is divided that way."
            )
            cure = "Total each compartment first, like S + sum(I) + R."
            yield Diagnostic("people_repeated", place, text, cure)
        if any(node in in_rates and _divides_by_row(model, node) for node in nodes):
            text = (
                "A matrix multiplies numbers of people, and the result is divided by the size of "
                "the group that is infected, not of the groups that it meets."
            )
            cure = "Put the share in brackets, like contacts @ (I / population)."
            yield Diagnostic("divided_by_row", place, text, cure)
        if any(_has_day_number(tree, count_dates) for tree in _pieces(expression.tree)):
            text = "A date is compared with a number of days, which stands for a day in the 1970s."
            cure = "Write a date, like since(2021-03-01), or count days as today - 2021-03-01."
            yield Diagnostic("day_number", place, text, cure)


def _repeated(node: Node) -> Iterator[tuple[str, Dimensions]]:
    """The compartments that a total, or a divisor, has in labels that are not theirs."""
    if node.op not in ("sum", *graph.QUOTIENTS):
        return
    terms = graph.walk(node.args[-1:], stop=lambda part: part.op != "add")
    heads = [term for term in terms if _is_head_count(term)]
    over = (node.detail,) if node.op == "sum" else node.dims
    spanned = tuple(d for d in graph.union(head.dims for head in heads) if d in over)
    for head in heads:
        if lacking := graph.without(spanned, head.dims):
            yield graph.find([head], "stock")[0].detail, lacking


def _is_head_count(node: Node) -> bool:
    return all(part.op in ("stock", "sum", "select") for part in graph.walk([node]))


def _divides_by_row(model: Model, node: Node) -> bool:
    """As in `contacts @ I / population`. That can be right if the matrix is transposed or scaled,
    or is not of contacts, as one that couples places is not."""
    if node.op not in graph.QUOTIENTS:
        return False
    by_rows = [x for x in quotient(node.args[0])[0] if x.op == "sum" and x.detail.copy]
    if any(d.copy for part in graph.walk(node.args[1:]) for d in part.dims):
        return False
    for product in (x for x in by_rows if x.detail.rows in node.args[1].dims):
        parts = list(graph.walk([product]))
        is_scaled = any(x.op in graph.QUOTIENTS and x.args[1].dims for x in parts)
        is_turned = any(x.op == "rename" and product.detail in x.args[0].dims for x in parts)
        read = (model.parameters.get(x.detail) for x in graph.find([product], "parameter"))
        words = (f"{x.name} {x.about}" for x in read if x and product.detail in x.dims)
        is_of_contacts = hints(product.detail.rows.name, *words) & {"age", "contacts"}
        if "stock" in product.sources and is_of_contacts and not (is_scaled or is_turned):
            return True
    return False


def _pieces(tree: Tree) -> Iterator[Tree]:
    yield tree
    for child in tree.children:
        yield from _pieces(child)


def _date_counter(model: Model) -> Callable[[Tree], int]:
    """How many dates an expression has, with those of its formulas; at most 2."""

    @functools.cache
    def count(tree: Tree) -> int:
        if tree.kind != "name":
            return min(2, (tree.kind == "date") + sum(map(count, tree.children)))
        if tree.text in model.formulas:
            return count(model.formulas[tree.text].expression.tree)
        if tree.text in model.parameters:
            return model.parameters[tree.text].is_date
        return tree == _TODAY and model.scope.values["today"] is graph.TODAY

    for formula in model.formulas.values():  # in order of use, so that none goes deep
        count(formula.expression.tree)
    return count


def _has_day_number(tree: Tree, count_dates: Callable[[Tree], int]) -> bool:
    if tree.kind == "call" and tree.text in ("on", "since"):
        return not count_dates(tree)
    is_comparison = tree.kind == "operator" and PRECEDENCE[tree.text] == PRECEDENCE["<"]
    return is_comparison and count_dates(tree) == 1 and any(map(_is_today, tree.children))


def _is_today(tree: Tree) -> bool:
    """Give or take some days."""
    is_sum = tree.kind == "operator" and tree.text in "+-"
    return tree == _TODAY or (is_sum and _is_today(tree.children[0]))
