"""The value of a node of the graph."""

import functools

import numpy as np

from seawall.model.dimensions import shape

CELL_BY_CELL = {
    "add": np.add,
    "subtract": np.subtract,
    "multiply": np.multiply,
    "divide": np.divide,
    "power": np.power,
    "negate": np.negative,
    "min": np.minimum,
    "max": np.maximum,
    "exp": np.exp,
    "log": np.log,
    "sqrt": np.sqrt,
    "abs": np.abs,
    "sin": np.sin,
    "cos": np.cos,
    "floor": np.floor,
    "below": lambda a, b: 1.0 * (a < b),
    "at_most": lambda a, b: 1.0 * (a <= b),
    "where": lambda condition, then, otherwise: np.where(condition != 0, then, otherwise),
    "share": lambda part, whole: np.where(whole != 0, part / whole, 0.0),
}


def evaluate(node, leaves):
    """The value of `node`, with axes in the order of `node.dims`. `leaves` gives its sources."""
    known = {leaf: filled(value, leaf.dims) for leaf, value in leaves.items()}
    with np.errstate(all="ignore"):
        return np.array(value_of(node, known))


def aligned(array, dims, target):
    """`array`, whose axes are `dims`, with the axes of `target`: of length 1 where it lacks one."""
    if dims == target:
        return array
    order, sizes = _alignment(dims, target)
    return array.transpose(order).reshape(sizes)


def filled(value, dims):
    return np.broadcast_to(np.asarray(value, dtype=float), shape(dims))


def shaped(node, dims, known):
    value = value_of(node, known)
    return value if node.dims == dims else filled(aligned(value, node.dims, dims), dims)


@functools.cache
def _alignment(dims, target):
    order = [dims.index(d) for d in target if d in dims]
    return order, [d.size if d in dims else 1 for d in target]


def value_of(node, known):
    """Adds all that it computes to `known`."""
    if node not in known:
        known[node] = np.asarray(_computed(node, known))
    return known[node]


def _computed(node, known):
    if node.op in node.sources:
        raise KeyError(f"no value was given for {node}")
    if node.op in ("constant", "table"):
        return np.reshape(node.detail, shape(node.dims))
    if node.op in CELL_BY_CELL:
        operands = [aligned(value_of(arg, known), arg.dims, node.dims) for arg in node.args]
        return CELL_BY_CELL[node.op](*operands)
    (arg,) = node.args
    x = value_of(arg, known)
    match node.op:
        case "sum":
            return aligned(x, arg.dims, (node.detail, *node.dims)).sum(axis=0)
        case "select":
            dimension, index = node.detail
            return aligned(x, arg.dims, (dimension, *node.dims))[index]
        case "embed":
            dimension, index = node.detail
            is_here = aligned(np.arange(dimension.size) == index, (dimension,), node.dims)
            return np.where(is_here, aligned(x, arg.dims, node.dims), 0.0)
        case "rename":
            return aligned(x, tuple(dict(node.detail).get(d, d) for d in arg.dims), node.dims)
        case "shift":
            axis = node.dims.index(node.detail)
            moved = np.roll(shaped(arg, node.dims, known), 1, axis)
            np.moveaxis(moved, axis, 0)[0] = 0
            return moved
        case "spread":
            return shaped(arg, node.dims, known)
    raise NotImplementedError(node.op)
