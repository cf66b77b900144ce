"""Telling a real result from rounding and the solver's noise.

The size of a result cannot tell: a risk of 1e-9 is real, and 1e-9 left over from two totals of a
million is not. So each term's noise is carried through the expression, as a result of its own.
"""

from __future__ import annotations

import functools
import math

import numpy as np

from seawall.model import Array, Node, graph
from seawall.scenarios.measures import is_from_a_run

_SOLVER, _ROUNDING = 1e-7, 1e-14
"""The share of its size by which a value moves with the solver's steps, and with arithmetic."""
_MARGIN = 2
_CANCELLING = frozenset({"add", "subtract", "exp", "log", "power", "sin", "cos"})
"""The operations after which noise is no longer the same share of the value."""


def noise_of(result: Node) -> Node:
    """How far the result may be off, on either side. Record it beside the result."""
    noise: dict[Node, Node] = {}
    composite: set[Node] = set()
    for node in graph.walk([result]):
        size = graph.apply("abs", node)
        if node.op in ("below", "at_most"):
            own = graph.ZERO
        elif node.op in _CANCELLING or not composite.isdisjoint(node.args):
            composite.add(node)
            moves = (_move(node, i, noise[x]) for i, x in enumerate(node.args))
            own = functools.reduce(functools.partial(graph.apply, "max"), moves, size * _ROUNDING)
        else:
            own = size * (_SOLVER if is_from_a_run(node) else _ROUNDING)
        is_finite = graph.apply("below", own, math.inf)
        noise[node] = own if own is graph.ZERO else graph.where(is_finite, own, 0)
    return noise[result] * _MARGIN


def varies(values: Array, noise: Array) -> Array:
    """Whether runs, on the last axis, differ by more than their noise. NaN leaves a run out."""
    highest = np.fmax.reduce(values - noise, axis=-1)
    return np.asarray(highest > np.fmin.reduce(values + noise, axis=-1))


def _move(node: Node, position: int, by: Node) -> Node:
    """How far a node moves if one of its arguments does."""
    args = [x + by if i == position else x for i, x in enumerate(node.args)]
    return graph.apply("abs", graph.rebuilt(node, args) - node)
