"""Reproduction numbers: the spectral radius of F V⁻¹ on each day of a run."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from seawall.engine.checks import RATES_ONLY
from seawall.engine.kernel import Kernel
from seawall.engine.next_generation import Entries, Factors, Indices
from seawall.engine.program import build_kernel
from seawall.engine.system import build_system
from seawall.engine.timeline import Inputs, Timeline, count_runs, take_runs
from seawall.engine.totals import reproduction_input
from seawall.model import Array, Model, Node, Period
from seawall.model.dimensions import cells

_MOST_RECORDS_FOR_VECTORS = 2_000
_LEAK = 1e-13
"""Added to every cell's rate of leaving, so that V has an inverse even if some never leave."""
_ENDLESS = 1e9
_SQUARINGS = 8
_GAP = 1e-13
_MOST_NUMBERS = 4_000_000
"""To hold at once."""


@dataclass(frozen=True, eq=False)
class Reproduction:
    """Finds reproduction numbers in a pass of its own, so that the main pass can read them."""

    kernel: Kernel
    size: int
    infections: Entries
    moves: Entries
    wanted: Mapping[str, tuple[int, Indices]]
    """For each input: how many labels it has, and each cell's label."""

    @staticmethod
    def of(model: Model, numbers: Sequence[Node]) -> Reproduction:
        factors = Factors(model)
        wanted = {reproduction_input(x): (cells(x.dims), factors.groups(x.dims)) for x in numbers}
        # Even a single run fills whole vectors, which for a large matrix is too much memory.
        is_large = sum(cells(x.dims) for x in factors.records) > _MOST_RECORDS_FOR_VECTORS
        system = build_system(model, factors.records, (), RATES_ONLY)
        kernel = build_kernel(system, 1 if is_large else None)
        return Reproduction(kernel, factors.size, factors.infections, factors.moves, wanted)

    def inputs(self, period: Period, inputs: Inputs, threads: int | None) -> Inputs:
        runs, days = count_runs(inputs), period.days
        found = {name: np.full((days, runs, n), np.nan) for name, (n, _) in self.wanted.items()}
        at_once = max(1, _MOST_NUMBERS // (days * max(1, self.kernel.daily_width)))
        for first in range(0, runs, at_once):
            some = take_runs(inputs, slice(first, first + at_once))
            batch = self.kernel.run(period, some, threads)
            for run in np.flatnonzero(batch.status == 0):
                parts = [record[run].reshape(days, -1) for record in batch.daily]
                records = np.concatenate([np.empty((days, 0)), *parts], axis=1)
                for name, values in self._of_run(records).items():
                    found[name][:, first + run] = values
        return {name: Timeline(np.arange(days), values) for name, values in found.items()}

    def _of_run(self, records: Array) -> dict[str, Array]:
        is_defined = np.asarray(np.isfinite(records).all(axis=1))
        records = np.where(is_defined[:, None], records, 0)
        is_used = np.abs(records).max(axis=0) > 0
        infections, moves = (_only(x, is_used[x.records]) for x in (self.infections, self.moves))
        radii = {name: np.zeros((len(records), n)) for name, (n, _) in self.wanted.items()}
        for own in self._separate_outbreaks(infections, moves):
            entered = np.flatnonzero(np.isin(own, infections.rows))
            at_once = max(1, _MOST_NUMBERS // len(own) ** 2)
            for first in range(0, len(records), at_once):
                days = slice(first, first + at_once)
                f = self._dense(infections, own[entered], own, records[days])
                generation = f @ self._time_spent(moves, own, entered, records[days])
                for name, (_, labels) in self.wanted.items():
                    _raise_to_radii(radii[name][days], generation, labels[own[entered]])
        for values in radii.values():
            values[values > _ENDLESS] = np.inf
            values[~is_defined] = np.nan
        return radii

    def _separate_outbreaks(self, infections: Entries, moves: Entries) -> Iterator[Indices]:
        """Sets of infected cells that infect each other. Such sets can be solved one by one."""
        from scipy.sparse import coo_array
        from scipy.sparse.csgraph import connected_components

        rows = np.concatenate([infections.rows, moves.rows])
        columns = np.concatenate([infections.columns, moves.columns])
        links = coo_array((np.ones(len(rows)), (rows, columns)), shape=(self.size, self.size))
        _, component = connected_components(links.tocsr(), connection="strong")
        is_closed = component[infections.rows] == component[infections.columns]
        for label in np.unique(component[infections.rows[is_closed]]):
            yield np.flatnonzero(component == label)

    def _dense(self, entries: Entries, rows: Indices, columns: Indices, records: Array) -> Array:
        """By day, and by the cells of `rows` and of `columns`."""
        row, column = np.full((2, self.size), -1)
        row[rows], column[columns] = np.arange(len(rows)), np.arange(len(columns))
        entries = _only(entries, (row[entries.rows] >= 0) & (column[entries.columns] >= 0))
        days, area = len(records), len(rows) * len(columns)
        places = row[entries.rows] * len(columns) + column[entries.columns]
        places = places + area * np.arange(days)[:, None]
        sums = np.bincount(places.ravel(), records[:, entries.records].ravel(), days * area)
        return sums.astype(np.float64, copy=False).reshape(days, len(rows), len(columns))

    def _time_spent(
        self, moves: Entries, cells: Indices, entered: Indices, records: Array
    ) -> Array:
        """Columns of V⁻¹: the days spent in each cell, after entering at each of `entered`."""
        rates = records[:, moves.records]
        is_new = np.append(True, (rates[1:] != rates[:-1]).any(axis=1))
        v, identity = self._dense(moves, cells, cells, records[is_new]), np.eye(len(cells))
        leaking = v + _LEAK * identity * np.maximum(1, v)
        spent = np.asarray(np.linalg.solve(leaking, identity[None, :, entered]), float)
        return spent if len(spent) == 1 else spent[np.cumsum(is_new) - 1]


def _only(entries: Entries, kept: NDArray[np.bool_]) -> Entries:
    return Entries(entries.rows[kept], entries.columns[kept], entries.records[kept])


def _raise_to_radii(radii: Array, generation: Array, labels: Indices) -> None:
    for label in np.unique(labels):
        own = np.flatnonzero(labels == label)
        radius = spectral_radii(generation[:, own][:, :, own])
        radii[:, label] = np.maximum(radii[:, label], radius)


def spectral_radii(matrices: Array) -> Array:
    """From a high power, which is several times faster than finding every eigenvalue.

    For a matrix with no negative entry and a positive x, the radius lies between the lowest and
    the highest of (G x) / x (Collatz and Wielandt). Where those differ, eigenvalues decide.
    """
    with np.errstate(all="ignore"):
        power = matrices / matrices.sum(axis=(1, 2), keepdims=True)
        for _ in range(_SQUARINGS):
            power = power @ power
            power /= power.sum(axis=(1, 2), keepdims=True)
        x = power.sum(axis=2, keepdims=True)
        ratios = (matrices @ x / x)[:, :, 0]
        is_infected = matrices.any(axis=2)  # a row of zeros adds only an eigenvalue of zero
        radii: Array = ratios.max(axis=1, where=is_infected, initial=0)
        is_settled = ratios.min(axis=1, where=is_infected, initial=np.inf) >= radii * (1 - _GAP)
    unsure = ~(is_settled & np.isfinite(radii)) | (matrices < 0).any(axis=(1, 2))
    radii[unsure] = np.abs(np.linalg.eigvals(matrices[unsure])).max(axis=1)
    return radii
