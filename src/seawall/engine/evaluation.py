"""The values of graph nodes by NumPy, at many moments at once. Nothing has to be compiled."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping

import numpy as np

from seawall.model import Array, Dimension, Dimensions, Node, graph
from seawall.model.dimensions import shape

_OPERATIONS: dict[str, Callable[..., Array]] = {
    **{op: getattr(np, op) for op in ("add", "subtract", "multiply", "divide", "power")},
    **{op: getattr(np, op) for op in ("abs", "exp", "log", "sqrt", "sin", "cos", "floor")},
    "negate": np.negative,
    "min": np.minimum,
    "max": np.maximum,
    "share": lambda part, whole: part / np.where(whole == 0, np.inf, whole),
    "where": lambda condition, then, otherwise: np.where(condition != 0, then, otherwise),
    "below": lambda a, b: (a < b).astype(float),
    "at_most": lambda a, b: (a <= b).astype(float),
}


class Evaluation:
    """An array has a node's dimensions and then the moments, or just one if all are alike."""

    def __init__(self, source: Callable[[Node], Array], known: Mapping[Node, Array] = {}) -> None:
        self._source, self._values = source, dict(known)

    def given(self, known: Mapping[Node, Array]) -> Evaluation:
        """Another, with more sources. It shares what has been worked out so far."""
        return Evaluation(self._source, {**self._values, **known})

    def of(self, roots: Iterable[Node]) -> list[Array]:
        roots = list(roots)
        with np.errstate(all="ignore"):
            for node in graph.walk(roots, stop=self._values.__contains__):
                if not _is_outer_product(node):
                    self._value(node)
            return [self._value(root) for root in roots]

    def _value(self, node: Node) -> Array:
        if node not in self._values:
            self._values[node] = self._computed(node)
        return self._values[node]

    def _computed(self, node: Node) -> Array:
        if node.op in ("constant", "table"):
            return np.reshape(node.detail, (*shape(node.dims), 1))
        if not node.args:
            return self._source(node)
        if node.op in _OPERATIONS:
            args = (_laid_out(self._value(x), x.dims, node.dims) for x in node.args)
            return _OPERATIONS[node.op](*args)
        (arg,) = node.args
        is_shared = node.op == "sum" and all(node.detail in x.dims for x in arg.args)
        if is_shared and _is_outer_product(arg):
            return self._contracted(arg.args[0], arg.args[1], node.detail, node.dims)
        return _viewed(node, self._value(arg), arg.dims)

    def _contracted(self, a: Node, b: Node, over: Dimension, dims: Dimensions) -> Array:
        """The sum of a product, as products of matrices."""
        if self._value(a).shape[-1] > self._value(b).shape[-1]:
            a, b = b, a
        is_steady = self._value(a).shape[-1] == 1
        rows, columns = (tuple(d for d in x.dims if d not in y.dims) for x, y in ((a, b), (b, a)))
        outer = (*(d for d in dims if d in a.dims and d in b.dims), *columns)
        x = _laid_out(self._value(a), a.dims, (*outer, *rows, over))
        y = _laid_out(self._value(b), b.dims, (*outer, over))
        x = x.reshape(*x.shape[: len(outer)], -1, *x.shape[-2:])
        product = x[..., 0] @ y if is_steady else np.einsum("...ijm,...jm->...im", x, y)
        return _laid_out(product.reshape(*shape((*outer, *rows)), -1), (*outer, *rows), dims)


def _is_outer_product(node: Node) -> bool:
    """Such a node is larger than its factors, and need not be formed if it is only added up."""
    return node.op == "multiply" and all(len(x.dims) < len(node.dims) for x in node.args)


def _viewed(node: Node, x: Array, dims: Dimensions) -> Array:
    if node.op == "rename":
        return _laid_out(x, tuple(dict(node.detail).get(d, d) for d in dims), node.dims)
    if node.op == "sum":
        total: Array = x.sum(axis=dims.index(node.detail))
        return _laid_out(total, tuple(d for d in dims if d != node.detail), node.dims)
    if node.op == "select":
        dimension, label = node.detail
        chosen = x.take(label, axis=dims.index(dimension))
        return _laid_out(chosen, tuple(d for d in dims if d != dimension), node.dims)
    x, whole = _laid_out(x, dims, node.dims), (*shape(node.dims), x.shape[-1])
    if node.op == "spread":
        return np.broadcast_to(x, whole)
    result = np.zeros(whole)
    if node.op == "embed":
        before = (slice(None),) * node.dims.index(node.detail[0])
        result[*before, node.detail[1]] = x[*before, 0]
    else:
        before = (slice(None),) * node.dims.index(node.detail)
        result[*before, 1:] = x[*before, :-1]
    return result


def _laid_out(x: Array, dims: Dimensions, wanted: Dimensions) -> Array:
    """With its axes in the order of `wanted`, and of length 1 where it lacks one."""
    if dims == wanted:
        return x
    order = (*(dims.index(d) for d in wanted if d in dims), len(dims))
    return x.transpose(order)[tuple(slice(None) if d in dims else None for d in wanted)]
