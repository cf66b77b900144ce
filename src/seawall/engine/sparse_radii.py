"""The spectral radius of F V⁻¹ for a large model, without forming the matrix.

F is applied as the model writes it, one small matrix after another. V is triangular but for
blocks of cells that people move round in, like the regions of one age and compartment.
"""

from __future__ import annotations

import functools
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from seawall.engine.arnoldi import iterated_radii
from seawall.engine.evaluation import Evaluation
from seawall.engine.linear_forms import PROBE, probe
from seawall.engine.next_generation import Entries, Factors, Indices, stays, strong_components
from seawall.model import Array, graph
from seawall.model.dimensions import shape

if TYPE_CHECKING:
    from scipy.sparse import csr_array


def sparse_radii(factors: Factors, labels: Indices, evaluation: Evaluation, radii: Array) -> None:
    """Fill `radii`, which is by moment and label. It is NaN where the iteration does not settle."""
    values = factors.moves.values(evaluation)
    levels = _levels(factors.moves, values.any(axis=1).tobytes())
    steps = [level.solver(values) for level in levels]
    infect = _infecting(factors, evaluation)

    def product(own: Indices, entering: Array) -> Array:
        x = np.zeros((factors.size, len(radii)))
        x[own] = entering
        for step in steps:
            step(x)
        return infect(x)[own]

    for label in np.unique(labels[labels >= 0]):
        own = np.flatnonzero(labels == label)
        radii[:, label] = iterated_radii(functools.partial(product, own), len(own), len(radii))


def _infecting(factors: Factors, evaluation: Evaluation) -> Callable[[Array], Array]:
    """The product with F."""
    gains = [graph.spread(term.gain, term.compartment.stock.dims) for term in factors.new]
    nodes = list(graph.walk(gains, stop=lambda node: PROBE not in node.sources))
    evaluation.of(node for node in nodes if PROBE not in node.sources)
    probes = {probe(compartment.stock): span for compartment, span in factors.spans.items()}

    def infect(x: Array) -> Array:
        people = {node: x[span].reshape(*shape(node.dims), -1) for node, span in probes.items()}
        found = evaluation.given(people).of(gains)
        infected = np.zeros_like(x)
        for term, gain, values in zip(factors.new, gains, found, strict=True):
            own = term.compartment.stock.dims
            target = infected[factors.spans[term.compartment]].reshape(*shape(own), -1)
            target += values.transpose(*map(gain.dims.index, own), -1)
        return infected

    return infect


@dataclass(frozen=True, eq=False)
class _Level:
    """Blocks of V of one size, into which people come only from earlier levels."""

    cells: Indices
    """By block, and by place in it."""
    within: csr_array
    """From the records to the entries of the blocks."""
    arriving: Entries
    """From earlier levels. Their rows are places in `cells`."""

    def solver(self, values: Array) -> Callable[[Array], None]:
        """What turns those who enter these cells, by moment, into the days spent there."""
        from scipy.sparse import csr_array

        (count, size), arriving = self.cells.shape, self.arriving
        used = values[np.unique(self.within.indices)]
        moments = values.shape[1] if (used != used[:, :1]).any() else 1
        blocks = (self.within @ values[:, :moments]).T.reshape(moments, count, size, size)
        spent, rates = stays(blocks), values[arriving.records]
        places = arriving.rows, np.arange(len(rates))
        adding = csr_array((np.ones(len(rates)), places), shape=(count * size, len(rates)))

        def solve(x: Array) -> None:
            own = x[self.cells]
            if len(rates):
                own -= (adding @ (rates * x[arriving.columns])).reshape(own.shape)
            if size == 1:
                own *= spent[:, :, 0].transpose(1, 2, 0)
            elif moments == 1:
                own = spent[0] @ own
            else:
                own = (spent @ own.transpose(2, 0, 1).copy()[..., None])[..., 0].transpose(1, 2, 0)
            x[self.cells] = own

        return solve


@functools.lru_cache(maxsize=4)
def _levels(moves: Entries, is_used: bytes) -> list[_Level]:
    """In the order in which they can be solved, given which records are not zero."""
    moves, size = moves.in_use(is_used), moves.size
    block = strong_components(moves)
    between = moves.only(block[moves.rows] != block[moves.columns])
    depth = np.zeros(size, np.int64)
    later, earlier = block[between.rows], block[between.columns]
    while (depth[later] <= depth[earlier]).any():
        np.maximum.at(depth, later, depth[earlier] + 1)
    kinds = np.stack([depth[block], np.bincount(block)[block]], axis=1)
    levels, place = [], np.zeros(size, np.int64)
    for kind in np.unique(kinds, axis=0):
        is_here = (kinds == kind).all(axis=1)
        cells = np.flatnonzero(is_here)[np.argsort(block[is_here], kind="stable")]
        place[cells] = np.arange(len(cells))
        blocks, arriving = cells.reshape(-1, kind[1]), between.only(is_here[between.rows])
        arriving = replace(arriving, rows=place[arriving.rows])
        levels.append(_Level(blocks, moves.assembling(blocks, blocks), arriving))
    return levels
