"""The values of graph nodes by NumPy, at many moments at once. Nothing has to be compiled."""

from __future__ import annotations

import functools
import operator
from collections.abc import Callable, Iterable, Mapping

import numpy as np

from seawall.model import Array, Dimensions, Node, graph
from seawall.model.dimensions import shape

_OPERATIONS: dict[str, Callable[..., Array]] = {
    **{op: getattr(np, op) for op in ("add", "subtract", "multiply", "divide", "power")},
    **{op: getattr(np, op) for op in ("abs", "exp", "log", "sqrt", "sin", "cos", "floor")},
    "negate": np.negative,
    "min": np.minimum,
    "max": np.maximum,
    "share": lambda part, whole: part / np.where(whole == 0, np.inf, whole),
    "where": lambda condition, then, otherwise: np.asarray(np.where(condition, then, otherwise)),
    "below": lambda a, b: (a < b).astype(float),
    "at_most": lambda a, b: (a <= b).astype(float),
}


_Layout = Callable[[Array], Array]
_Step = tuple[Callable[..., Array], tuple[Node, ...]]
"""A function, and the nodes whose values it takes."""


class Evaluator:
    """An array has a node's dimensions and then the moments, or just one if all are alike."""

    def __init__(self, source: Callable[[Node], Array], known: Mapping[Node, Array]) -> None:
        self._source, self._values = source, dict(known)

    def given(self, known: Mapping[Node, Array]) -> Evaluator:
        """Another, with more sources. It shares what has been worked out so far."""
        return Evaluator(self._source, {**self._values, **known})

    def of(self, roots: Iterable[Node]) -> list[Array]:
        roots, values = list(roots), self._values
        pending = list(roots)
        with np.errstate(all="ignore"):
            while pending:
                if (node := pending.pop()) in values:
                    continue
                if node.op in node.sources:
                    values[node] = self._source(node)
                    continue
                function, args = _step(node)
                if missing := [arg for arg in args if arg not in values]:
                    pending += [node, *missing]
                else:
                    values[node] = function(*map(values.__getitem__, args))
        return [values[root] for root in roots]


@functools.lru_cache(maxsize=4096)
def _step(node: Node) -> _Step:
    if not node.args:
        numbers = np.reshape(node.detail, (*shape(node.dims), 1))
        return lambda: numbers, ()
    if operation := _OPERATIONS.get(node.op):
        layouts = [_layout(arg.dims, node.dims) for arg in node.args]
        return lambda *args: operation(*map(operator.call, layouts, args)), node.args
    (arg,) = node.args
    is_product = node.op == "sum" and arg.op == "multiply"
    if is_product and all(node.detail in x.dims and len(x.dims) < len(arg.dims) for x in arg.args):
        one, other = (_contraction(node, a, b) for a, b in (arg.args, arg.args[::-1]))
        return lambda x, y: one(x, y) if x.shape[-1] <= y.shape[-1] else other(y, x), arg.args
    return _view(node, arg.dims), node.args


def _contraction(total: Node, a: Node, b: Node) -> Callable[[Array, Array], Array]:
    """The sum of a product that is larger than its factors, without forming the product."""
    inner = b.dims[1 + max(b.dims.index(d) for d in a.dims if d in b.dims) :]
    rows, outer = graph.without(a.dims, b.dims), graph.without(b.dims, [total.detail, *inner])
    left = _layout(a.dims, (*outer, *rows, total.detail))
    right = _layout(b.dims, (*outer, total.detail, *inner))
    result, sizes = _layout((*outer, *rows, *inner), total.dims), shape((*outer, *rows, *inner))

    def contract(x: Array, y: Array) -> Array:
        x, y = left(x), right(y)
        x = x.reshape(*x.shape[: len(outer)], -1, *x.shape[-2:])
        y = y.reshape(*y.shape[: len(outer) + 1], -1, y.shape[-1])
        if x.shape[-1] == 1:
            product = x[..., 0] @ y.reshape(*y.shape[:-2], -1)
        else:
            product = np.einsum("...ijm,...jkm->...ikm", x, y)
        return result(product.reshape(*sizes, -1))

    return contract


def _view(node: Node, dims: Dimensions) -> _Layout:
    if node.op == "rename":
        return _layout(tuple(dict(node.detail).get(d, d) for d in dims), node.dims)
    if node.op in ("sum", "select"):
        axis = dims.index(node.detail if node.op == "sum" else node.detail[0])
        rest = _layout(dims[:axis] + dims[axis + 1 :], node.dims)
        return lambda x: rest(x.sum(axis) if node.op == "sum" else x.take(node.detail[1], axis))
    layout, sizes = _layout(dims, node.dims), shape(node.dims)
    if node.op == "spread":
        return lambda x: np.broadcast_to(layout(x), (*sizes, x.shape[-1]))
    dimension, to = node.detail if node.op == "embed" else (node.detail, slice(1, None))
    before = (slice(None),) * node.dims.index(dimension)

    def placed(x: Array) -> Array:
        result = np.zeros((*sizes, x.shape[-1]))
        result[*before, to] = layout(x)[*before, 0 if node.op == "embed" else slice(-1)]
        return result

    return placed


def _layout(dims: Dimensions, wanted: Dimensions) -> _Layout:
    """What puts the axes in the order of `wanted`, with a length of 1 for each that is lacking."""
    order = (*(dims.index(d) for d in wanted if d in dims), len(dims))
    index = tuple(slice(None) if d in dims else None for d in wanted)
    return lambda x: x.transpose(order)[index]
