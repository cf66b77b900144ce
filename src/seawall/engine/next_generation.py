"""The next-generation matrix of a model, derived from its flows.

Its two factors are the new infections in each infected cell for a person in each (F), and the
moves between and out of those cells (V), as in Diekmann, Heesterbeek and Roberts (2010,
doi 10.1098/rsif.2009.0386).
"""

from __future__ import annotations

import functools
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from seawall.config import suggest
from seawall.engine.evaluation import Evaluator
from seawall.engine.linear_forms import StockReading, linear_form, probe
from seawall.engine.transmission import Term, Transmission
from seawall.model import Array, Compartment, Dimension, Node, graph
from seawall.model.dimensions import cells, shape
from seawall.model.network import (
    sources,
)

if TYPE_CHECKING:
    from scipy.sparse import csr_array

Indices = NDArray[np.int64]

_LEAK = 1e-13
"""Added to every cell's rate of leaving, so that V has an inverse even if some never leave."""
LOSS = graph.source("loss", None)
"""A further rate of leaving every cell. It is 0 but for a generation time or a growth rate."""


@dataclass(frozen=True, eq=False)
class Entries:
    """A sparse matrix over the cells: each entry's row, column, and cell among the `slopes`."""

    rows: Indices
    columns: Indices
    records: Indices
    slopes: tuple[Node, ...]
    size: int
    """How many cells there are."""

    @property
    def width(self) -> int:
        """How many records there are."""
        return sum(cells(slope.dims) for slope in self.slopes)

    def values(self, evaluator: Evaluator) -> Array:
        """By record and moment. There is one moment if all are alike."""
        parts = [x.reshape(-1, x.shape[-1]) for x in evaluator.of(self.slopes)]
        values = np.empty((sum(map(len, parts)), max((x.shape[1] for x in parts), default=1)))
        start = 0
        for part in parts:
            values[start : (start := start + len(part))] = part
        return values

    def only(self, kept: NDArray[np.bool_]) -> Entries:
        return replace(self, **{x: getattr(self, x)[kept] for x in ("rows", "columns", "records")})

    def in_use(self, is_used: bytes) -> Entries:
        """Without those whose records are zero."""
        return self.only(np.frombuffer(is_used, bool)[self.records])

    def assembling(self, rows: Indices, columns: Indices) -> csr_array:
        """The matrix that takes the records to some dense blocks, one after another.

        The cells of their `rows` and of their `columns` are by block, and by place in it.
        """
        from scipy.sparse import csr_array

        row, column = np.full((2, self.size), -1)
        row[rows.ravel()], column[columns.ravel()] = np.arange(rows.size), np.arange(columns.size)
        own, width = (
            self.only((row[self.rows] >= 0) & (column[self.columns] >= 0)),
            columns.shape[1],
        )
        places = row[own.rows] * width + column[own.columns] % width, own.records
        return csr_array((np.ones(len(own.rows)), places), shape=(rows.size * width, self.width))


def strong_components(*matrices: Entries) -> Indices:
    """For each cell, a number that it shares with those that it both leads to and comes from."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import connected_components

    ends = np.concatenate([(x.rows, x.columns) for x in matrices], axis=1)
    links = csr_array((np.ones(ends.shape[1]), tuple(ends)), shape=(matrices[0].size,) * 2)
    return np.asarray(connected_components(links, connection="strong")[1], np.int64)


def stays(v: Array) -> Array:
    """The inverse of each matrix of moves, which it changes.

    Where what is in the cells multiplies faster than it leaves, the inverse has a negative
    sum of days, and the stay is in truth endless.
    """
    diagonal = np.einsum("...ii->...i", v)
    diagonal += _LEAK * np.maximum(1, diagonal)
    spent = np.asarray(np.linalg.inv(v) if v.shape[-1] > 1 else 1 / v, np.float64)
    spent[(spent.sum(axis=-1) < 0).any(axis=-1)] = 1 / _LEAK
    return spent


class Factors:
    """F and V over the infected cells. With `types`, F has only infections out of those."""

    def __init__(self, transmission: Transmission, types: Collection[str] = ()) -> None:
        model = transmission.model
        _check_marks(transmission, types)
        infected = (c for name, c in model.compartments.items() if name in transmission.infected)
        self.spans: dict[Compartment, slice] = {}
        self.size = 0
        for compartment in infected:
            start, self.size = self.size, self.size + cells(compartment.stock.dims)
            self.spans[compartment] = slice(start, self.size)
        terms = transmission.terms
        self.new = [x for x in terms if x.is_infection and (not types or x.source in types)]
        """The terms of F."""
        self.gains: dict[Compartment, Node] = {}
        """Their total for each compartment."""
        for term in self.new:
            gain = self.gains.get(term.compartment, graph.ZERO) + term.gain
            self.gains[term.compartment] = graph.spread(gain, term.compartment.stock.dims)
        leaving = [Term(x.compartment, -x.gain) for x in terms if x not in self.new]
        self.moves = self._entries(
            [*leaving, *(Term(x, probe(x.stock) * LOSS) for x in self.spans)]
        )

    def __getstate__(self) -> dict[str, object]:
        """Nodes go first, each after its arguments, so that no chain of them is too long."""
        nodes = list(graph.walk([*self.gains.values(), *self.moves.slopes]))
        return {"_nodes": nodes} | {x: y for x, y in vars(self).items() if x != "infections"}

    @functools.cached_property
    def infections(self) -> Entries:
        return self._entries(self.new)

    def groups(self, dims: Sequence[Dimension]) -> Indices:
        """The label, in a dimension if one is given, of each cell of a compartment that the
        infected go to; and -1 for the other cells."""
        labels = np.full(self.size, -1)
        for compartment in self.gains:
            own = compartment.stock.dims
            if not set(dims) <= set(own):
                raise compartment.place.error(
                    f"There is no reproduction number by {dims[0].name}, since those infected "
                    f"go to '{compartment.name}', which is not divided that way.",
                    "Use reproduction_number() with no dimension.",
                )
            grid = np.indices(shape(own))
            labels[self.spans[compartment]] = grid[own.index(dims[0])].ravel() if dims else 0
        return labels

    def _entries(self, terms: Iterable[Term]) -> Entries:
        named = {compartment.name: compartment for compartment in self.spans}
        starts: dict[Node, int] = {}
        parts, records = [np.zeros((3, 0), np.int64)], 0
        for term in terms:
            own = term.compartment.stock.dims
            for reading, whole in linear_form(term.gain).items():
                if (read := named.get(reading.stock)) is None:
                    continue
                slope, grid = _without_zeros(whole)
                if slope not in starts:
                    starts[slope], records = records, records + cells(slope.dims)
                supplying = tuple(x for x in reading.labels if isinstance(x, Dimension))
                dims = graph.without((*own, *supplying, *slope.dims), grid)
                grid |= zip(dims, np.indices(shape(dims), sparse=True), strict=True)
                found = np.broadcast_arrays(
                    self.spans[term.compartment].start + _flat([grid[d] for d in own], own),
                    self.spans[read].start + _flat(_labels(reading, grid), read.stock.dims),
                    starts[slope] + _flat([grid[d] for d in slope.dims], slope.dims),
                )
                parts.append(np.reshape(found, (3, -1)))
        rows, columns, places = np.concatenate(parts, axis=1)
        return Entries(rows, columns, places, tuple(starts), self.size)


def _check_marks(transmission: Transmission, types: Collection[str]) -> None:
    model = transmission.model
    marked = [flow for flow in model.flows.values() if flow.infection]
    if not any(transmission.stocks_in(flow.size.node) for flow in marked):
        raise model.place.error(
            "reproduction_number() needs a flow of infections whose rate depends on a stock.",
            "Mark such a flow with 'infection: true'.",
        )
    for name in (name for name in types if name not in sources(marked)):
        raise model.compartments[name].place.error(
            f"There is no reproduction_number({name}), since no flow that is marked "
            f"'infection: true' leaves '{name}'.",
            "Name the compartment that people are infected out of. "
            + suggest(name, sources(marked)),
        )


def _without_zeros(slope: Node) -> tuple[Node, dict[Dimension, Indices]]:
    """Of a slope that is zero but at some labels: what it is there, and those labels."""
    labels = {}
    while slope.op == "embed":
        (dimension, label), (slope,) = slope.detail, slope.args
        labels[dimension] = np.array(label)
    return slope, labels


def _labels(reading: StockReading, grid: dict[Dimension, Indices]) -> list[Indices]:
    labels = (grid[x] if isinstance(x, Dimension) else x for x in reading.labels)
    return [np.maximum(x - lag, 0) for x, lag in zip(labels, reading.lags, strict=True)]


def _flat(labels: Sequence[Indices], dims: Sequence[Dimension]) -> Indices:
    """Row-major positions."""
    position = np.zeros((), np.int64)
    for label, dimension in zip(labels, dims, strict=True):
        position = position * dimension.size + label
    return position
