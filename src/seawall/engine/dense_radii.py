"""The spectral radius of F V⁻¹ for a small model, from the whole matrix."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from seawall.engine.evaluation import Evaluation
from seawall.engine.next_generation import LEAK, Entries, Factors, Indices
from seawall.model import Array

_SQUARINGS = 8
_GAP = 1e-13
_MOST_NUMBERS = 4_000_000
"""To hold at once."""


def dense_radii(factors: Factors, labels: Indices, evaluation: Evaluation, radii: Array) -> None:
    """Fill `radii`, which is by moment and label, and starts at zero."""
    f, v = (x.values(evaluation).T for x in (factors.infections, factors.moves))
    is_defined = np.isfinite(f).all(axis=1) & np.isfinite(v).all(axis=1)
    if not is_defined.all():
        f, v = (np.where(is_defined[:, None], x, 0) for x in (f, v))
    infections = factors.infections.only(f.any(axis=0)[factors.infections.records])
    moves = factors.moves.only(v.any(axis=0)[factors.moves.records])
    for own in _separate_outbreaks(infections, moves, factors.size):
        entered = np.flatnonzero(np.isin(own, infections.rows))
        at_once = max(1, _MOST_NUMBERS // len(own) ** 2)
        for first in range(0, len(radii), at_once):
            some = slice(first, first + at_once)
            caused = _dense(infections, own[entered], own, f[some] if len(f) > 1 else f)
            generation = caused @ _time_spent(moves, own, entered, v[some] if len(v) > 1 else v)
            _raise_to_radii(radii[some], generation, labels[own[entered]])
    radii[~is_defined.repeat(len(radii) // len(is_defined))] = np.nan


def _separate_outbreaks(infections: Entries, moves: Entries, size: int) -> Iterator[Indices]:
    """Sets of infected cells that infect each other. Such sets can be solved one by one."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    rows = np.concatenate([infections.rows, moves.rows])
    columns = np.concatenate([infections.columns, moves.columns])
    links = coo_array((np.ones(len(rows)), (rows, columns)), shape=(size, size))
    _, component = connected_components(links.tocsr(), connection="strong")
    is_closed = component[infections.rows] == component[infections.columns]
    for label in np.unique(component[infections.rows[is_closed]]):
        yield np.flatnonzero(component == label)


def _dense(entries: Entries, rows: Indices, columns: Indices, values: Array) -> Array:
    """By moment, and by the cells of `rows` and of `columns`."""
    size = 1 + max(x.max(initial=0) for x in (entries.rows, entries.columns, columns))
    row, column = np.full((2, size), -1)
    row[rows], column[columns] = np.arange(len(rows)), np.arange(len(columns))
    entries = entries.only((row[entries.rows] >= 0) & (column[entries.columns] >= 0))
    moments, area = len(values), len(rows) * len(columns)
    places = row[entries.rows] * len(columns) + column[entries.columns]
    places = places + area * np.arange(moments)[:, None]
    sums = np.bincount(places.ravel(), values[:, entries.records].ravel(), moments * area)
    return sums.astype(np.float64, copy=False).reshape(moments, len(rows), len(columns))


def _time_spent(moves: Entries, cells: Indices, entered: Indices, values: Array) -> Array:
    """Columns of V⁻¹: the days spent in each cell, after entering at each of `entered`."""
    is_new = np.append(True, (values[1:] != values[:-1]).any(axis=1))
    spent = stays(_dense(moves, cells, cells, values[is_new]))[:, :, entered]
    return spent if len(spent) == 1 else spent[np.cumsum(is_new) - 1]


def stays(v: Array) -> Array:
    """The inverse of each matrix of moves, which it changes.

    Where what is in the cells multiplies faster than it leaves, the inverse has a negative
    sum of days, and the stay is in truth endless.
    """
    diagonal = np.einsum("...ii->...i", v)
    diagonal += LEAK * np.maximum(1, diagonal)
    spent: Array = np.linalg.inv(v) if v.shape[-1] > 1 else 1 / v
    spent[(spent.sum(axis=-1) < 0).any(axis=-1)] = 1 / LEAK
    return spent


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
