"""The spectral radius of F V⁻¹ for a small model, from the whole matrix."""

from __future__ import annotations

import functools
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from seawall.engine.next_generation import Entries, Factors, Indices, stays, strong_components
from seawall.engine.states import States
from seawall.model import Array

if TYPE_CHECKING:
    from scipy.sparse import csr_array

_SQUARINGS = 8
_GAP = 1e-13
_MOST_NUMBERS = 4_000_000
"""To hold at once."""


def dense_radii(factors: Factors, labels: Indices, states: States, width: int) -> Array:
    """By moment and label."""
    parts = states.parts(max(1, _MOST_NUMBERS // (factors.infections.width + factors.moves.width)))
    return np.concatenate([_radii(factors, labels, width, part) for part in parts])


def _radii(factors: Factors, labels: Indices, width: int, states: States) -> Array:
    evaluator, radii = states.evaluator(), np.zeros((len(states.days), width))
    f, v = (x.values(evaluator) for x in (factors.infections, factors.moves))
    is_defined = np.isfinite(f).all(axis=0) & np.isfinite(v).all(axis=0)
    if not is_defined.all():
        f, v = (np.where(is_defined, x, 0) for x in (f, v))
    radii[:] = np.where(is_defined, 0, np.nan)[:, None]
    for outbreak in _outbreaks(factors, f.any(axis=1).tobytes(), v.any(axis=1).tobytes()):
        at_once = max(1, _MOST_NUMBERS // len(outbreak.cells) ** 2)
        for first in range(0, len(radii), at_once):
            some = slice(first, first + at_once)
            generation = outbreak.matrices(*(x[:, some] if x.shape[1] > 1 else x for x in (f, v)))
            _raise_to_radii(radii[some], generation, labels[outbreak.cells[outbreak.entered]])
    return radii


@dataclass(frozen=True, eq=False)
class _Outbreak:
    """Infected cells that infect each other, and so can be solved apart from the rest."""

    cells: Indices
    entered: Indices
    """The places, among those, of the cells that the newly infected go to."""
    infections: csr_array
    """From the records to the entries of F in those rows."""
    moves: csr_array

    def matrices(self, f: Array, v: Array) -> Array:
        """From the values of the records, F V⁻¹ between the entered cells, by moment."""
        size = len(self.cells)
        is_new = np.append(True, (v[:, 1:] != v[:, :-1]).any(axis=0))
        spent = stays((self.moves @ v[:, is_new]).T.reshape(-1, size, size))[:, :, self.entered]
        caused = np.ascontiguousarray((self.infections @ f).T).reshape(f.shape[1], -1, size)
        return np.asarray(caused @ (spent if len(spent) == 1 else spent[np.cumsum(is_new) - 1]))


@functools.lru_cache(maxsize=32)
def _outbreaks(factors: Factors, *are_used: bytes) -> list[_Outbreak]:
    """Given which records of F and of V are not zero."""
    f, v = map(Entries.in_use, (factors.infections, factors.moves), are_used)
    component = strong_components(f, v)
    outbreaks = []
    for label in np.unique(component[f.rows[component[f.rows] == component[f.columns]]]):
        cells = np.flatnonzero(component == label)
        entered = np.flatnonzero(np.isin(cells, f.rows))
        blocks = (
            f.assembling(cells[entered][None], cells[None]),
            v.assembling(cells[None], cells[None]),
        )
        outbreaks.append(_Outbreak(cells, entered, *blocks))
    return outbreaks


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
