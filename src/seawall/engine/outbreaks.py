"""F and V split into outbreaks: infected cells that infect each other, apart from the rest."""

from __future__ import annotations

import functools
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from seawall.engine.evaluation import Evaluator
from seawall.engine.next_generation import Entries, Factors, Indices, strong_components
from seawall.engine.states import States
from seawall.model import Array, Node, graph
from seawall.model.dimensions import cells, shape

MOST_NUMBERS = 4_000_000
"""To hold at once."""
_MOST_FORMED = 4096
"""Cells of a slope. A larger one is left as a sum of products, where it is one."""


@dataclass(frozen=True, eq=False)
class Outbreak:
    cells: Indices
    entered: list[Indices]
    """Those that the newly infected go to, for each label that has some."""
    infections: Entries
    moves: Entries


def outbreaks(factors: Factors, labels: Indices, states: States) -> list[Outbreak]:
    """At any of the moments. Infections from one label to another do not count."""
    both = factors.infections, factors.moves
    are_used = [np.zeros(x.width, bool) for x in both]
    for part in states.parts(max(1, MOST_NUMBERS // formed(factors))):
        evaluator = part.evaluator()
        for entries, is_used in zip(both, are_used, strict=True):
            np.logical_or(is_used, _is_used(entries, evaluator), out=is_used)
    return _outbreaks(factors, *(x.tobytes() for x in (labels, *are_used)))


@functools.lru_cache(maxsize=16)
def _outbreaks(factors: Factors, labelling: bytes, *are_used: bytes) -> list[Outbreak]:
    from scipy.sparse import csr_array

    f, v = map(Entries.in_use, (factors.infections, factors.moves), are_used)
    labels = np.frombuffer(labelling, np.int64)
    if labels.max(initial=0) > 0:
        moving = csr_array((np.ones(len(v.rows), bool), (v.rows, v.columns)), shape=(v.size,) * 2)
        is_reached = labels[:, None] == np.unique(labels[labels >= 0])
        while (is_new := moving @ is_reached & ~is_reached).any():
            is_reached |= is_new
        f = f.only(is_reached[f.columns, labels[f.rows]])
    component = strong_components(f, v)
    f, v = (x.only(component[x.rows] == component[x.columns]) for x in (f, v))
    found, entered = [], np.flatnonzero(np.bincount(f.rows))
    for own in (component == x for x in np.unique(component[entered])):
        infections, moves = (x.only(own[x.rows]) for x in (f, v))
        parts = by_label(entered[own[entered]], labels)
        found.append(Outbreak(np.flatnonzero(own), parts, infections, moves))
    return found


def by_label(some: Indices, labels: Indices) -> list[Indices]:
    return [some[labels[some] == label] for label in np.unique(labels[some])]


@functools.lru_cache(maxsize=32)
def formed(factors: Factors) -> int:
    """How many numbers are worked out for each moment, to know any entries of F and V."""
    slopes = *factors.infections.slopes, *factors.moves.slopes
    nodes = graph.walk(x for slope in slopes for term in _terms(slope) for x in term)
    return max((cells(node.dims) for node in nodes), default=1)


def values_at(entries: Entries, records: Indices, evaluator: Evaluator) -> Array:
    """Of some records, in order, by moment. There is one moment if all are alike."""
    parts, start = [], 0
    for slope in entries.slopes:
        first, last = records.searchsorted([start, start + cells(slope.dims)])
        labels = np.unravel_index(records[first:last] - start, (1, *shape(slope.dims)))
        parts.append(_at(slope, labels, lambda x: evaluator.of([x])[0]))
        start += cells(slope.dims)
    moments = max(x.shape[1] for x in parts)
    return np.concatenate([np.broadcast_to(x, (len(x), moments)) for x in parts])


def _is_used(entries: Entries, evaluator: Evaluator) -> Array:
    """For each record, whether it has a term with no factor that is always zero."""
    parts: list[Array] = [np.zeros(0, bool)]
    for slope in entries.slopes:
        labels = np.indices(sizes := (1, *shape(slope.dims)), sparse=True)
        is_used = _at(slope, labels, lambda x: np.asarray(evaluator.of([x])[0].any(axis=-1)))
        parts.append(np.broadcast_to(is_used, sizes))
    return np.concatenate(parts, axis=None)


def _at(slope: Node, labels: Sequence[Indices], value: Callable[[Node], Array]) -> Array:
    """`labels` has zeros, for a slope with no dimension, and then the labels in each."""

    def factor(x: Node) -> Array:
        own = (labels[1 + slope.dims.index(d)] for d in x.dims)
        return np.asarray(value(x)[None][labels[0], *own])

    with np.errstate(all="ignore"):
        terms = (functools.reduce(np.multiply, map(factor, term)) for term in _terms(slope))
        return np.asarray(functools.reduce(np.add, terms))


@functools.lru_cache(maxsize=1024)
def _terms(node: Node) -> list[tuple[Node, ...]]:
    """The factors of each."""
    match node.op if cells(node.dims) > _MOST_FORMED else None:
        case "add":
            return _terms(node.args[0]) + _terms(node.args[1])
        case "multiply":
            return [x + y for x in _terms(node.args[0]) for y in _terms(node.args[1])]
        case "negate" | "divide" | "share":
            scale = graph.rebuilt(node, [graph.ONE, *node.args[1:]])
            return [(*x, scale) for x in _terms(node.args[0])]
        case "rename":
            changes = dict(node.detail)
            return [tuple(graph.rename(x, changes) for x in term) for term in _terms(node.args[0])]
    return [(node,)]
