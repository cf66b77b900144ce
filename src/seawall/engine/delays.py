"""Delays: registers with a cell for each day's lag, and their weights as inputs of the kernel."""

from __future__ import annotations

import functools
import hashlib
import math
from collections.abc import Sequence
from dataclasses import replace

from seawall.engine.rewriting import replaced, rewritten
from seawall.model import Dimension, Model, Node, graph
from seawall.model.units import is_flow_total

_HIDDEN = 9
"""As a dimension's `copy`, it sorts after all of a model's own."""


def find_delays(model: Model, results: Sequence[Node]) -> list[Node]:
    """Those that a kernel for `results` holds: their own, and those of the model's switches."""
    return graph.find([*(each.node for each in model.expressions), *results], "delayed")


def with_lags(model: Model, results: Sequence[Node], lags: int) -> tuple[Model, tuple[Node, ...]]:
    """The model and the results, with delays that hold so many days."""

    def resized(node: Node) -> Node:
        if node.op != "delayed":
            return node
        return graph.source(node.op, replace(node.detail, lags=lags), node.dims, *node.args)

    delays = find_delays(model, results)
    done = rewritten(delays, resized)
    new = {node: done[node] for node in delays}
    switches = {
        name: replace(switch, start=replaced(switch.start, new), stop=replaced(switch.stop, new))
        for name, switch in model.switches.items()
    }
    return replace(model, switches=switches), tuple(graph.substituted(results, new))


def delay_register(node: Node, x: Node) -> tuple[Node, Node, Node]:
    """The value of a `delayed` node whose subject is now `x`; its register; and that one tomorrow.

    A flow's register holds what is still to come, so that nobody is lost when the delay changes.
    For anything else it holds the past, which is read by the day's own delay.
    """
    weights, lag = weights_of(node), _hidden("lag", node.detail.lags)
    register = graph.source("register", node, graph.union([node.dims, (lag,)]))
    if looks_ahead(node):
        due = register + _weighted(weights, x)
        return graph.select(due, lag, lag.size - 1), register, graph.shift(due, lag)
    past = graph.shift(register, lag) + graph.embed(x, lag, 0)
    return graph.sum_over(_weighted(weights, past), [lag]), register, past


def looks_ahead(node: Node) -> bool:
    """If so, its lags are stored from the longest to 0, since a shift moves cells to the end."""
    return is_flow_total(node.args[0])


def weights_of(node: Node) -> Node:
    """The input with a delay's weights. Its name stands for all that they are made from."""
    parts = {part: position for position, part in enumerate(graph.walk(node.args[1:]))}
    recipe = [(x.op, x.detail, x.dims, [parts[arg] for arg in x.args]) for x in parts]
    roots = [parts[argument] for argument in node.args[1:]]
    described = repr((node.detail.family, node.detail.names, looks_ahead(node), recipe, roots))
    name = f"delay({hashlib.sha256(described.encode()).hexdigest()[:16]})"
    dims = graph.union(argument.dims for argument in node.args[1:])
    return graph.source("parameter", name, (*dims, _hidden("lag", node.detail.lags)))


def arguments_of(node: Node) -> Node:
    """The values that make a delay, along a last dimension."""
    which = _hidden("argument", len(node.args) - 1)
    return graph.add_all(graph.embed(x, which, i) for i, x in enumerate(node.args[1:]))


def _weighted(weights: Node, x: Node) -> Node:
    """A day on which `x` is undefined spoils only the days that it has a weight on."""
    is_finite = graph.apply("below", graph.apply("abs", x), math.inf)
    return weights * graph.where(weights, x, graph.where(is_finite, x, 0))


@functools.cache
def _hidden(name: str, size: int) -> Dimension:
    return Dimension(0, name, tuple(map(str, range(size))), copy=_HIDDEN)
