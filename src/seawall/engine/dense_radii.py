"""The spectral radius of F V⁻¹ for small outbreaks, from their whole matrices."""

from __future__ import annotations

import functools
import math
from collections.abc import Iterator, Sequence

import numpy as np

from seawall.engine.evaluation import Evaluator
from seawall.engine.next_generation import Entries, Factors, Indices, stays
from seawall.engine.outbreaks import MOST_NUMBERS, Outbreak, formed, values_at
from seawall.engine.states import States
from seawall.model import Array

_MOST_FOURTH_POWERS = 20
_GAP = 1e-10
_LEAST = 1e-3
"""Of the largest entry. Powers do not show a smaller radius well."""


def dense_radii(factors: Factors, outbreaks: Sequence[Outbreak], states: States) -> Array:
    """By moment, and by the `entered` cells of one outbreak after another."""
    solvers = list(map(_solver, outbreaks))
    width = max(formed(factors), *(x.width for x in solvers))
    parts = []
    for part in states.parts(max(1, MOST_NUMBERS // width)):
        evaluator = part.evaluator()
        found = (x for solver in solvers for x in solver.radii(evaluator))
        parts.append(np.stack([np.broadcast_to(x, len(part.days)) for x in found], axis=1))
    return np.concatenate(parts)


class _Block:
    """The entries of F or V in some rows, as a dense matrix."""

    def __init__(self, entries: Entries, rows: Indices, columns: Indices) -> None:
        from scipy.sparse import csr_array

        self._entries, self.shape = entries, (len(rows), len(columns))
        self.records, sources = np.unique(entries.records, return_inverse=True)
        places = rows.searchsorted(entries.rows) * len(columns) + columns.searchsorted(
            entries.columns
        )
        sizes = len(rows) * len(columns), len(self.records)
        self._assembling = csr_array((np.ones(len(places)), (places, sources)), shape=sizes)

    def values(self, evaluator: Evaluator) -> Array:
        return values_at(self._entries, self.records, evaluator)

    def matrices(self, values: Array) -> Array:
        """By moment."""
        return np.ascontiguousarray((self._assembling @ values).T).reshape(-1, *self.shape)


class _DenseSolver:
    def __init__(self, outbreak: Outbreak) -> None:
        cells, f = outbreak.cells, outbreak.infections
        self._moves = _Block(outbreak.moves, cells, cells)
        self._labels = []
        """For each, its rows of F, and the rows and columns of V⁻¹ that those meet."""
        for entered in outbreak.entered:
            own = f.only(np.isin(f.rows, entered))
            read = np.unique(own.columns)
            places = np.ix_(cells.searchsorted(read), cells.searchsorted(entered))
            self._labels.append((_Block(own, entered, read), places))
        self.width = max(len(self._moves.records), *(math.prod(x.shape) for x, _ in self._labels))
        """How many numbers it holds for each moment."""

    def radii(self, evaluator: Evaluator) -> Iterator[Array]:
        """For each label, by moment. There is one moment if all are alike."""
        v = self._moves.values(evaluator)
        is_new = np.append(True, (v[:, 1:] != v[:, :-1]).any(axis=0))
        v, at_once = v[:, is_new], max(1, MOST_NUMBERS // self._moves.shape[0] ** 2)
        parts = (self._stays(v[:, i : i + at_once]) for i in range(0, v.shape[1], at_once))
        for (f, _), found in zip(self._labels, zip(*parts, strict=True), strict=True):
            spent = np.concatenate(found)
            if len(spent) > 1:
                spent = spent[np.cumsum(is_new) - 1]
            with np.errstate(all="ignore"):
                generation = f.matrices(f.values(evaluator)) @ spent
            is_defined = np.asarray(np.isfinite(generation).all(axis=(1, 2)))
            generation[~is_defined] = 0
            yield np.where(is_defined, spectral_radii(generation), np.nan)

    def _stays(self, v: Array) -> list[Array]:
        is_defined = np.isfinite(v).all(axis=0)
        spent = stays(self._moves.matrices(np.where(is_defined, v, 0)))
        spent[~is_defined] = np.nan
        return [spent[:, rows, columns] for _, (rows, columns) in self._labels]


_solver = functools.lru_cache(maxsize=256)(_DenseSolver)


def spectral_radii(matrices: Array) -> Array:
    """From a high power, which is faster than finding every eigenvalue, and subtracts nothing.

    With no negative entry, the radius is at most the highest of (G x) / x. Where that is above
    the growth of x as a whole, eigenvalues decide.
    """
    with np.errstate(all="ignore"):
        x = dominant_vectors(matrices)
        caused = (matrices @ x[..., None])[..., 0]
        radii: Array = caused.sum(axis=1) / x.sum(axis=1)
        is_settled = (caused <= radii[:, None] * x * (1 + _GAP) + 1e-300).all(axis=1)
    is_settled &= radii > _LEAST * matrices.max(axis=(1, 2))
    unsure = ~is_settled | (matrices < 0).any(axis=(1, 2))
    radii[unsure] = np.abs(np.linalg.eigvals(matrices[unsure])).max(axis=1)
    return radii


def dominant_vectors(matrices: Array) -> Array:
    """From powers, until their rank is one. A larger diagonal keeps them from going round."""
    power = matrices / matrices.max(axis=(1, 2), keepdims=True) + np.eye(matrices.shape[1]) / 8
    power /= np.einsum("mii->m", power)[:, None, None]
    for _ in range(_MOST_FOURTH_POWERS):
        power = power @ power
        power = power @ power
        trace = np.einsum("mii->m", power)
        power *= 1 / trace[:, None, None]
        if not (np.abs(trace - 1) > 1e-4).any():
            break
    vectors = power.sum(axis=2)
    return np.asarray(vectors / vectors.max(axis=1, keepdims=True))
