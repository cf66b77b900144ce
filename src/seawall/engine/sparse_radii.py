"""The spectral radius of F V⁻¹ for a large model, without forming the matrix.

F is applied as the model writes it, one small matrix after another. V is triangular but for
blocks of cells that people move round in, like the regions of one age and compartment.
"""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from seawall.engine.aggregation import aggregate
from seawall.engine.arnoldi import iterate
from seawall.engine.linear_forms import PROBE, probe
from seawall.engine.next_generation import Entries, Factors, Indices, stays, strong_components
from seawall.engine.outbreaks import MOST_NUMBERS
from seawall.engine.states import States
from seawall.engine.threads import in_threads, serial_algebra, usable_threads
from seawall.model import Array, graph
from seawall.model.dimensions import shape

if TYPE_CHECKING:
    from scipy.sparse import csr_array


_MOST_CELLS = 150_000
"""Times the moments that are iterated together. Their vectors then stay in the cache."""
_MOST_INVERTED = 1_400_000
"""Likewise, of the entries of V, where they differ from one moment to the next."""
_FEW_GROUPS = 100
"""Aggregation takes a product for each. With more, Arnoldi's iteration goes first."""
_FEW_STEPS, _MOST_STEPS = 32, 120
_TRIALS = 6

_Method = Callable[[Callable[[Array], Array], Array, Sequence[Indices]], None]
"""From the product, the radii to fill in, and some ways to put the cells in groups."""


def sparse_radii(
    factors: Factors, entered: Sequence[Indices], states: States, threads: int | None
) -> Array:
    """By moment, for the matrix between each set of cells. NaN where nothing settles."""
    radii, groupings = np.full((len(states.days), len(entered)), np.nan), _groupings(factors)
    grouped = [[np.unique(x[own], return_inverse=True)[1] for x in groupings] for own in entered]

    def fill(method: _Method, moments: Indices) -> None:
        product, found = _product(factors, states.take(moments)), radii[moments]
        for own, its_radii, its_groupings in zip(entered, found.T, grouped, strict=True):
            if np.isnan(its_radii).any():
                method(functools.partial(product, _sliced(own)), its_radii, its_groupings)
        radii[moments] = found

    def settles(method: _Method) -> bool:
        some = np.unique(np.linspace(0, len(radii) - 1, _TRIALS).astype(np.int64))
        fill(method, some)
        return not np.isnan(radii[some]).any()

    groups = 1 + int(max(map(np.max, grouped)))
    with serial_algebra():
        for method, at_once in _methods(factors, states, groups, settles):
            missing = np.flatnonzero(np.isnan(radii).any(axis=1))
            parts = (missing[i : i + at_once] for i in range(0, len(missing), at_once))
            in_threads(functools.partial(fill, method), parts, threads or usable_threads())
    return radii


def _methods(
    factors: Factors, states: States, groups: int, settles: Callable[[_Method], bool]
) -> Iterator[tuple[_Method, int]]:
    """In the order to try them, each with the moments that it takes at once.

    Products are slow where V changes, and Arnoldi's iteration needs fewer if it `settles` soon.
    """
    at_once, power = max(1, _MOST_CELLS // factors.size), 4
    fitting = _MOST_INVERTED // len(factors.moves.rows)
    if is_slow := fitting < at_once and not is_steady(factors.moves, states):
        at_once, power = max(1, fitting), 2
    together = max(1, min(at_once, MOST_NUMBERS // groups**2))

    def arnoldi(steps: int) -> _Method:
        return lambda product, radii, ways: iterate(product, radii, len(ways[0]), power, steps)

    if groups <= _FEW_GROUPS and not (is_slow and settles(arnoldi(_FEW_STEPS))):
        yield functools.partial(aggregate, is_last=False), together
    yield arnoldi(_MOST_STEPS), at_once
    yield functools.partial(aggregate, is_last=True), together


def is_steady(moves: Entries, states: States) -> bool:
    """As far as a sample of the moments shows."""
    return bool(moves.values(states.sampled().evaluator()).shape[1] == 1)


def _product(factors: Factors, states: States) -> Callable[[Indices | slice, Array], Array]:
    """From those who enter some cells, by moment, to those whom they infect there."""
    evaluator = states.evaluator()
    values = factors.moves.values(evaluator)
    levels = _levels(factors.moves, values.any(axis=1).tobytes())
    steps = [level.solver(values) for level in levels]
    nodes = graph.walk(factors.gains.values(), stop=lambda node: PROBE not in node.sources)
    evaluator.of(node for node in nodes if PROBE not in node.sources)
    spent, infected = np.zeros((2, factors.size, len(states.days)))
    probes = {
        probe(x.stock): spent[span].reshape(*shape(x.stock.dims), -1)
        for x, span in factors.spans.items()
    }
    targets = [
        infected[factors.spans[x]]
        .reshape(*shape(x.stock.dims), -1)
        .transpose(*map(x.stock.dims.index, gain.dims), -1)
        for x, gain in factors.gains.items()
    ]

    def product(own: Indices | slice, entering: Array) -> Array:
        spent[:] = 0
        spent[own] = entering
        for step in steps:
            step(spent)
        gains = evaluator.given(probes).of(factors.gains.values())
        for target, gain in zip(targets, gains, strict=True):
            target[:] = gain
        return infected[own]

    return product


def _groupings(factors: Factors) -> list[Indices]:
    """For each dimension, a number for each cell: by its label there, then by its compartment."""
    dims = graph.union([x.stock.dims for x in factors.gains])
    groupings = np.zeros((max(1, len(dims)), factors.size), np.int64)
    for compartment in factors.gains:
        own, span = compartment.stock.dims, factors.spans[compartment]
        groupings[:, span] = span.start
        for dimension, labels in zip(own, np.indices(shape(own)), strict=True):
            groupings[dims.index(dimension), span] += factors.size * labels.ravel()
    return list(groupings)


def _sliced(cells: Indices) -> Indices | slice:
    """Cells in a row need not be copied."""
    return slice(cells[0], cells[-1] + 1) if (np.diff(cells) == 1).all() else cells


@dataclass(frozen=True, eq=False)
class _Level:
    """Blocks of V of one size, into which people come only from earlier levels."""

    cells: Indices
    """By block, and by place in it."""
    records: Indices
    within: csr_array
    """From those records to the entries of the blocks."""
    arriving: Entries
    """From earlier levels. Their rows are places in `cells`."""

    def solver(self, values: Array) -> Callable[[Array], None]:
        """What turns those who enter these cells, by moment, into the days spent there."""
        from scipy.sparse import csr_array

        (count, size), arriving = self.cells.shape, self.arriving
        blocks = self.within @ _steady(values[self.records])
        spent = stays(blocks.T.reshape(-1, count, size, size))
        rates, cells = _steady(-values[arriving.records]), _sliced(self.cells.ravel())
        days = spent[:, :, 0, 0].T.copy()
        has_one_moment = rates.shape[1] == 1
        if has_one_moment:
            weights, columns, width = rates[:, 0], arriving.columns, arriving.size
        else:
            weights, columns, width = np.ones(len(rates)), np.arange(len(rates)), len(rates)
        adding = csr_array((weights, (arriving.rows, columns)), shape=(count * size, width))

        def solve(x: Array) -> None:
            own = x[cells]
            if len(rates):
                own += np.asarray(adding @ (x if has_one_moment else rates * x[arriving.columns]))
            if size == 1:
                own *= days
            elif len(spent) == 1:
                own = (spent[0] @ own.reshape(count, size, -1)).reshape(own.shape)
            else:
                own = (spent @ own.T.copy().reshape(-1, count, size, 1)).reshape(len(spent), -1).T
            x[cells] = own

        return solve


def _steady(values: Array) -> Array:
    """With one moment, if all are alike."""
    return values if (values != values[:, :1]).any() else values[:, :1]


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
        within = moves.assembling(blocks, blocks)
        records = np.unique(within.indices).astype(np.int64)
        levels.append(_Level(blocks, records, within[:, records], arriving))
    return levels
