"""The fixed list of functions that a model's expressions can call."""

from __future__ import annotations

import datetime as dt
import functools
import math
import re
from collections.abc import Iterable
from contextlib import suppress

from seawall.model import delays, graph
from seawall.model.calendar import days_since_march
from seawall.model.dimensions import Dimensions, names
from seawall.model.expressions import Function, Scope
from seawall.model.graph import TODAY, Node
from seawall.model.syntax import ExpressionError, Tree

CONSTANTS = {"today": TODAY, "pi": graph.constant(math.pi)}
UNUSED = "(unused)"
"""The part of a count that could not be given. No compartment can have this name."""
AT_DAYS_END = frozenset({"total_before", "delayed", "reproduction_number"})
"""The sources that only results can read."""

_MANY = 100


def running_total(x: Node) -> Node:
    """`x` added up from the first day to this one."""
    return graph.source("total_before", None, x.dims, x) + x


def _cell_by_cell(op: str, usage: str) -> Function:
    count = usage.count(",") + 1
    return Function(usage, (count,), lambda scope, *xs: graph.apply(op, *map(scope.node, xs)))


def _extreme(op: str) -> Function:
    def build(scope: Scope, *trees: Tree) -> Node:
        return functools.reduce(functools.partial(graph.apply, op), map(scope.node, trees))

    return Function(f"{op}(a, b)", range(2, _MANY), build)


def _sum(scope: Scope, tree: Tree, *over: Tree) -> Node:
    x = scope.node(tree)
    dims = set(map(scope.dimension, over))
    if lacking := dims.difference(x.dims):
        raise ExpressionError(
            f"The quantity in sum() is not by {names(sorted(lacking))}.",
            f"It is by {names(x.dims)}." if x.dims else "It is one number: remove sum().",
        )
    return graph.sum_over(x, dims or x.dims)


def _transpose(scope: Scope, tree: Tree) -> Node:
    matrix = scope.node(tree)
    swaps = {d: d.rows for d in matrix.dims if d.copy and d.rows in matrix.dims}
    if not swaps:
        raise ExpressionError("transpose() needs a square matrix.", "Give one 'by: [age, age]'.")
    return graph.rename(matrix, swaps | {row: column for column, row in swaps.items()})


def _since(scope: Scope, date: Tree) -> Node:
    return _from_day(_days_after(scope, date))


def _on(scope: Scope, date: Tree) -> Node:
    days_after = _days_after(scope, date)
    return _from_day(days_after) - _from_day(days_after - 1)


def on_whole_days(x: Node) -> Node:
    """With each date between two days taken for the nearer, as what happens at once needs."""
    days_after = (n for n in graph.walk([x]) if n.op == "subtract" and n.args[0] is TODAY)
    uneven = (n for n in days_after if n.args[1].op != "constant" or n.args[1].detail % 1)
    return graph.substitute(x, {n: graph.apply("floor", n + 0.5) for n in uneven})


def _days_after(scope: Scope, date: Tree) -> Node:
    if date.kind == "number":
        raise ExpressionError(
            f"{date.text} is a number, where a date is needed.", "Write one like 2021-03-01."
        )
    return TODAY - scope.node(date)


def _from_day(days_after: Node) -> Node:
    """A date between two days counts in part for each, so that dates can be estimated."""
    ramp = graph.where(graph.apply("below", days_after, -1), 0, days_after + 1)
    return graph.where(graph.apply("below", days_after, 0), ramp, 1)


def _unused(scope: Scope, tree: Tree) -> Node:
    unused = scope.parts.get(scope.node(tree), {}).get(UNUSED)
    if unused is None:
        raise ExpressionError(
            "unused() needs a flow that takes a 'count' from a compartment.", "Name such a flow."
        )
    return unused


def _yearly(_: Scope, *days: Tree) -> Node:
    first, last = _days_since_march(days[0]), _days_since_march(days[-1])
    today = days_since_march(TODAY)
    sides = graph.apply("at_most", first, today), graph.apply("at_most", today, last)
    return graph.apply("min" if first <= last else "max", *sides)


def _days_since_march(day: Tree) -> int:
    if day.kind == "quoted" and re.fullmatch("[0-9]{2}-[0-9]{2}", day.text):
        with suppress(ValueError):
            return (dt.date.fromisoformat(f"2000-{day.text}") - dt.date(2000, 3, 1)).days % 366
    raise ExpressionError(
        "yearly() needs a day of the year.",
        'Write the month and then the day, in quotes: yearly("09-01") is 1 September.',
    )


def reproduction_number(by: Dimensions = (), types: Iterable[str] = ()) -> Node:
    """With `types`, from those infected out of these compartments round to them again."""
    return graph.source("reproduction_number", tuple(sorted(set(types))), by)


def _reproduction_number(scope: Scope, *trees: Tree) -> Node:
    types = [tree for tree in trees if tree.kind == "name" and tree.text in scope.compartments]
    if any(tree.kind != "name" for tree in trees):
        raise ExpressionError(
            "reproduction_number() takes only the names of compartments and of a dimension.",
            "Select a label afterwards, like reproduction_number(variant).new.",
        )
    by = tuple(scope.dimension(tree) for tree in trees if tree not in types)
    if len(by) > 1:
        raise ExpressionError("A reproduction number is by one dimension at most.", "Name one.")
    return reproduction_number(by, (tree.text for tree in types))


FUNCTIONS = {
    **{op: _cell_by_cell(op, f"{op}(x)") for op in ("exp", "log", "sqrt", "abs", "sin", "cos")},
    "min": _extreme("min"),
    "max": _extreme("max"),
    "share": _cell_by_cell("share", "share(part, whole)"),
    "if": _cell_by_cell("where", "if(condition, then, otherwise)"),
    "sum": Function("sum(x) or sum(x, dimension)", range(1, _MANY), _sum),
    "transpose": Function("transpose(matrix)", (1,), _transpose),
    "on": Function("on(date)", (1,), _on),
    "since": Function("since(date)", (1,), _since),
    "yearly": Function('yearly("09-01") or yearly("12-20", "01-07")', (1, 2), _yearly),
    "unused": Function("unused(flow)", (1,), _unused),
    "cumulative": Function("cumulative(x)", (1,), lambda scope, x: running_total(scope.node(x))),
    "delayed": Function(delays.USAGE, (2,), delays.delayed),
    "reproduction_number": Function(
        "reproduction_number(dimension, compartment)",
        range(_MANY),
        _reproduction_number,
    ),
}
