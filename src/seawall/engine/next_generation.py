"""The next-generation matrix of a model, derived from its rate flows.

Its two factors are the new infections in each infected cell for a person in each (F), and the
moves between and out of those cells (V), as in Diekmann, Heesterbeek and Roberts (2010,
doi 10.1098/rsif.2009.0386). The kernel records their entries each day.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from seawall.config import Diagnostic, called
from seawall.engine.continuous import flow_rates
from seawall.engine.linear_forms import StockReading, linear_form
from seawall.engine.rewriting import replaced
from seawall.model import Compartment, Dimension, Model, Node, graph
from seawall.model.dimensions import cells, shape
from seawall.model.graph import substituted

Indices = NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class Entries:
    """A sparse matrix over the cells: each entry's row, column, and place among the records."""

    rows: Indices
    columns: Indices
    records: Indices


@dataclass(frozen=True)
class _Term:
    is_infection: bool
    compartment: Compartment
    reading: StockReading
    slope: Node


class Factors:
    """The entries of F and V, over the compartments that can be infected."""

    def __init__(self, model: Model) -> None:
        self._model = model
        terms = list(_terms(model))
        infections = [term for term in terms if term.is_infection]
        if not infections:
            raise model.place.error(
                "reproduction_number() needs a flow of infections whose rate depends on a stock.",
                "Mark such a flow with 'infection: true'.",
            )
        infected = _infected(terms)
        self._compartments = [c for name, c in model.compartments.items() if name in infected]
        self._entered = {t.compartment for t in infections if t.compartment.name in infected}
        sizes = [cells(compartment.stock.dims) for compartment in self._compartments]
        self._starts = {c.name: sum(sizes[:i]) for i, c in enumerate(self._compartments)}
        self.size = sum(sizes)
        terms = [term for term in terms if {term.compartment.name, term.reading.stock} <= infected]
        self.records = list(dict.fromkeys(term.slope for term in terms))
        """What the kernel must record."""
        self.infections = self._entries(term for term in terms if term.is_infection)
        self.moves = self._entries(term for term in terms if not term.is_infection)

    def groups(self, dims: Sequence[Dimension]) -> Indices:
        """Each cell's label in a dimension, if one is given."""
        if not dims:
            return np.zeros(self.size, np.int64)
        (dimension,) = dims
        labels = [np.zeros(0, np.int64)]
        for compartment in self._compartments:
            if dimension in compartment.stock.dims:
                grid = np.indices(shape(compartment.stock.dims))
                labels.append(grid[compartment.stock.dims.index(dimension)].ravel())
            elif compartment in self._entered:
                raise compartment.place.error(
                    f"There is no reproduction number by {dimension.name}, since those infected "
                    f"go to '{compartment.name}', which is not divided that way.",
                    "Use reproduction_number() with no dimension.",
                )
            else:
                labels.append(np.zeros(cells(compartment.stock.dims), np.int64))
        return np.concatenate(labels)

    def _entries(self, terms: Iterable[_Term]) -> Entries:
        sizes = [cells(record.dims) for record in self.records]
        starts = dict(zip(self.records, np.cumsum([0, *sizes]), strict=False))
        parts = [np.zeros((3, 0), np.int64)]
        for term in terms:
            read = self._model.compartments[term.reading.stock]
            supplying = tuple(x for x in term.reading.labels if isinstance(x, Dimension))
            dims = graph.union([term.compartment.stock.dims, supplying, term.slope.dims])
            grid = dict(zip(dims, np.indices(shape(dims), sparse=True), strict=True))
            found = np.broadcast_arrays(
                self._starts[term.compartment.name] + _flat(term.compartment.stock.dims, grid),
                self._starts[read.name] + _flat(term.reading.labels, grid, shape(read.stock.dims)),
                starts[term.slope] + _flat(term.slope.dims, grid),
            )
            parts.append(np.reshape(found, (3, -1)))
        return Entries(*np.concatenate(parts, axis=1))


def unmarked_warnings(model: Model) -> Iterator[Diagnostic]:
    """An unmarked way from the susceptible to the infected makes a case's later lives count too.

    It cannot be refused, since a latent infection that can also be caught again has that shape.
    """
    terms = list(_terms(model))
    infected = _infected(terms)
    plain = {n for t in terms if t.is_infection for n in (t.compartment.name, t.reading.stock)}
    moves = [
        (flow, move.source.compartment.name, route.destination.compartment.name)
        for flow in model.flows.values()
        for move in flow.moves
        for route in move.routes
        if move.source and route.destination and flow.is_rate
    ]
    suspect = {source for flow, source, _ in moves if flow.is_infection} & (infected - plain)
    for flow, source, destination in moves:
        if not flow.is_infection and source in suspect and destination in infected - suspect:
            here, there = (called(x, model.compartments[x].about) for x in (source, destination))
            yield Diagnostic(
                "unmarked_infection",
                flow.size.place,
                f"The reproduction number counts those in {here} as still infected, since "
                f"{called(flow.name, flow.about)} takes them to {there}. If they are not, it is "
                "far too high.",
                "Mark each flow that infects them with 'infection: true', or give it as a count.",
            )


def _infected(terms: Sequence[_Term]) -> set[str]:
    """The compartments on a way from an infection's destination to one that infects."""
    infections = [term for term in terms if term.is_infection]
    moves = {(t.reading.stock, t.compartment.name) for t in terms if not t.is_infection}
    entered = graph.reachable({term.compartment.name for term in infections}, moves)
    infecting = {term.reading.stock for term in infections}
    return entered & graph.reachable(infecting, {(b, a) for a, b in moves})


def _flat(
    labels: Sequence[Dimension | int], grid: dict[Dimension, Indices], sizes: Sequence[int] = ()
) -> Indices:
    """Row-major positions. `sizes` are needed only if some labels are numbers."""
    position = np.zeros((), np.int64)
    for axis, label in enumerate(labels):
        if isinstance(label, Dimension):
            position = position * label.size + grid[label]
        else:
            position = position * sizes[axis] + label
    return position


def _terms(model: Model) -> Iterator[_Term]:
    """Infections are differentiated through their rate, and other flows through their source."""
    rates = flow_rates(model)
    stocks = [compartment.stock for compartment in model.compartments.values()]
    held = {stock: graph.source("held", stock.detail, stock.dims) for stock in stocks}
    back = {x: stock for stock, x in held.items()}
    rates = dict(zip(rates, substituted(rates.values(), held), strict=True))
    for flow in (replaced(flow, held) for flow in model.flows.values() if flow.is_rate):
        for compartment, sign, change in flow.changes(flow.amounts):
            if flow.is_infection and sign < 0:
                continue
            change = graph.substitute(change, rates)
            form = linear_form(change, "held" if flow.is_infection else "stock")
            for reading, slope in zip(form, substituted(form.values(), back), strict=True):
                signed = slope if flow.is_infection or sign < 0 else -slope
                yield _Term(flow.is_infection, compartment, reading, signed)
