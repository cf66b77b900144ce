"""`delayed(x, ...)`: how it is written, and the share of `x` that each day's lag takes.

Events lie evenly over their day. So the share that has ended by a lag of j days is the mean of the
distribution function from j to j + 1, which is a difference of its integral. The same weights
read a stock off the straight lines between its daily values.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from seawall.model import graph
from seawall.model.distribution_config import argument_names, distribution_of
from seawall.model.distributions import Distribution
from seawall.model.expressions import Scope
from seawall.model.graph import Node
from seawall.model.parameters import Array
from seawall.model.syntax import ExpressionError, Tree

USAGE = "delayed(x, 7) or delayed(x, gamma(mean=9, sd=4))"
_TAIL = 1e-9
"""The share of the longest delays, which all end on one day."""
_RELATIVE_STEP, _LEAST_STEP = 1e-6, 1e-8


@dataclass(frozen=True)
class DelayForm:
    """The detail of a `delayed` node, whose arguments are `x` and then a value for each name."""

    family: str = ""
    """Empty for a fixed number of days."""
    names: tuple[str, ...] = ("days",)
    lags: int = 32
    """How many days the compiled code holds. The engine doubles it as a run needs."""

    def weights(self, values: Sequence[float], days: int) -> Array:
        """The shares that are 0, 1, 2... days late, until all have ended or `days` are over.

        Raises:
            ExpressionError: If no delay has these values.
        """
        delay = self._delay(values)
        longest = delay if isinstance(delay, float) else float(delay.quantile(1 - _TAIL))
        ended = _ended(delay, math.floor(min(days + 1, longest + 2)))
        ended[-1] = 1
        return np.diff(np.maximum.accumulate(ended.clip(0, 1)), prepend=0)[:days]

    def slopes(self, values: Sequence[float], count: int) -> Array:
        """The derivatives of the first `count` weights by each value, from central differences."""
        rows = []
        for step in np.diag(np.maximum(np.abs(values) * _RELATIVE_STEP, _LEAST_STEP)):
            sides = []
            for side in (-1, 0, 1):
                with suppress(ExpressionError):  # at the end of a value's range, one side serves
                    sides.append(_ended(self._delay((values + side * step).tolist()), count))
            rows.append((sides[-1] - sides[0]) / (max(len(sides) - 1, 1) * step.sum()))
        return np.diff(rows, prepend=0)

    def _delay(self, values: Sequence[float]) -> Distribution | float:
        if not all(map(math.isfinite, values)):
            raise ExpressionError("The delay is undefined.", "Check its numbers.")
        if not self.family:
            if values[0] < 0:
                raise ExpressionError("The delay is negative.", "Give 0 days or more.")
            return float(values[0])
        whole = distribution_of(self.family, dict(zip(self.names, values, strict=True)))
        if not (delay := whole.cut(0, math.inf)).holds_enough:
            raise ExpressionError("The delay is nearly always negative.", "Give 0 days or more.")
        return delay


def _ended(delay: Distribution | float, count: int) -> Array:
    """The share that is at most 0, 1, 2... days late."""
    edges = np.arange(count + 1.0)
    if isinstance(delay, float):
        return (edges[1:] - delay).clip(0, 1)
    return np.diff(delay.integrated_cdf(edges))


def delayed(scope: Scope, subject: Tree, delay: Tree) -> Node:
    x, form, trees = scope.node(subject), DelayForm(), [delay]
    if delay.kind == "call" and delay.text not in scope.functions:
        names = [tree.text if tree.kind == "keyword" else "" for tree in delay.children]
        form = DelayForm(delay.text, argument_names(delay.text, names))
        trees = [delay.children[names.index(name)].children[0] for name in form.names]
    if any(tree.kind == "date" for tree in trees):
        raise ExpressionError("A delay is a number of days, not a date.", f"Write {USAGE}.")
    arguments = [scope.node(tree) for tree in trees]
    if not all(argument.is_fixed for argument in arguments):
        raise ExpressionError(
            "A delay cannot depend on compartments, flows or switches.",
            f"Give it by numbers or parameters, after what is delayed: {USAGE}.",
        )
    if all(argument.op == "constant" for argument in arguments):
        form.weights([argument.detail for argument in arguments], 1)  # fails now, with its line
    dims = graph.union(node.dims for node in (x, *arguments))
    return graph.source("delayed", form, dims, x, *arguments)
