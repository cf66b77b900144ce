"""Finds a total among what is about to be added up."""

from __future__ import annotations

from collections.abc import Hashable, Iterable

import numpy as np
from numpy.typing import NDArray

from seawall.data.cells.words import is_total

_FEWEST = 3
_MOST_TRIED = 12
_MOST_PARTS_SOLVED = 300
_SURPRISE = 3
"""The logarithm of the odds against a coincidence that are needed, for each part that is tried."""


def find_total(
    amounts: Iterable[tuple[Hashable, str, float]], is_listed: bool = False
) -> str | None:
    """The label that is named as a total, or whose amounts are those of some others added up.

    Each amount comes with its occasion, such as a date, and its label. Parts that are listed one by
    one are no totals by their names, nor for having fixed shares such as 20, 30 and 50%.
    """
    occasions, labels, cells = dict[Hashable, int](), dict[str, int](), []
    for occasion, label, amount in amounts:
        row = occasions.setdefault(occasion, len(occasions))
        cells.append((row, labels.setdefault(label, len(labels)), amount))
    names = list(labels)
    if not is_listed and names[1:] and (named := next(filter(is_total, names), None)):
        return named
    if len(names) < _FEWEST or len(names) * len(occasions) > 100 * len(cells):
        return None
    rows, columns, values = map(np.array, zip(*cells, strict=True))
    table = np.zeros((len(occasions), len(names)))
    np.add.at(table, (rows, columns), np.nan_to_num(values))
    largest: list[int] = np.argsort(-table.sum(axis=0), kind="stable")[:_MOST_TRIED].tolist()
    # Where the shares never change, one coincidence comes round on every occasion.
    shared_out = np.outer(table.sum(axis=1), table.sum(axis=0)) / (table.sum() or 1)
    is_fixed = len(table) >= _FEWEST and np.abs(table - shared_out).max() <= 1
    if is_fixed and is_listed:
        return None
    if _is_level(table, largest[0]):
        return names[largest[0]]
    if is_fixed:
        largest = [x for x in largest if np.allclose(2 * table[:, x], table.sum(axis=1))]
    return next((names[column] for column in largest if _is_sum(table, column)), None)


def _is_level(table: NDArray[np.float64], column: int) -> bool:
    """Several levels, such as a country, its states and their towns, add up to a multiple of it."""
    telling = table[(table[:, column] > 0) & ((table > 0).sum(axis=1) >= _FEWEST)]
    times = telling.sum(axis=1) / telling[:, column]
    is_varied = np.array([len(set(row[row > 0])) > 2 for row in telling], dtype=np.bool_)
    levels = np.round(times).clip(2, max(2, (table.shape[1] + 1) // 2))
    is_level = (np.abs(times - levels) <= 0.02) & is_varied
    return len(np.unique(telling, axis=0)) >= _FEWEST and bool(is_level.mean() > 0.8)


def _is_sum(table: NDArray[np.float64], column: int) -> bool:
    """Whether it is exactly the sum of its neighbours, or of any others, too often for chance."""
    from scipy.optimize import nnls

    whole = table[:, column]
    unit = np.gcd.reduce(np.minimum(np.abs(table), 1e15).astype(np.int64), axis=None) or 1
    surprise = np.log1p(np.sqrt(np.unique(whole[whole > 0]) / unit)).sum()
    if surprise < _SURPRISE + np.log(table.shape[1]) or len(np.unique(whole)) < 2 < len(whole):
        return False
    others = np.delete(table, column, axis=1)
    levels = (others / count for count in (1, 2, 3) if len(set(others.sum(axis=0))) > 2 * count - 1)
    sides = [*levels, table[:, :column][:, ::-1], table[:, column + 1 :]]
    within = others[:, (others <= whole[:, None]).all(axis=0) & others.any(axis=0)]
    if 2 <= within.shape[1] < min(len(whole), _MOST_PARTS_SOLVED):
        sides.append(within[:, nnls(within, whole, maxiter=10**5)[0] > 0.5])
    return any(_runs_to(side, whole) for side in sides)


def _runs_to(parts: NDArray[np.float64], whole: NDArray[np.float64]) -> bool:
    """Whether its first columns, of which two or more are not all zero, add up to the whole."""
    is_equal = np.isclose(parts.cumsum(axis=1), whole[:, None], rtol=1e-9).all(axis=0)
    return bool((is_equal & (parts.any(axis=0).cumsum() > 1)).any())
