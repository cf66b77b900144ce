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


def find_total(amounts: Iterable[tuple[Hashable, str, float]], by_name: bool = True) -> str | None:
    """The label that is named as a total, or whose amounts are those of some others added up.

    Each amount comes with its occasion, such as a date, and its label.
    """
    occasions, labels, cells = dict[Hashable, int](), dict[str, int](), []
    for occasion, label, amount in amounts:
        row = occasions.setdefault(occasion, len(occasions))
        cells.append((row, labels.setdefault(label, len(labels)), amount))
    names = list(labels)
    if by_name and names[1:] and (named := next(filter(is_total, names), None)):
        return named
    if len(names) < _FEWEST or len(names) * len(occasions) > 100 * len(cells):
        return None
    rows, columns, values = map(np.array, zip(*cells, strict=True))
    table = np.zeros((len(occasions), len(names)))
    np.add.at(table, (rows, columns), np.nan_to_num(values))
    largest: list[int] = np.argsort(-table.sum(axis=0), kind="stable")[:_MOST_TRIED].tolist()
    if _is_level(table, largest[0]):
        return names[largest[0]]
    return next((names[column] for column in largest if _is_sum(table, column)), None)


def _is_level(table: NDArray[np.float64], column: int) -> bool:
    """Several levels, such as a country, its states and their towns, add up to a multiple of it."""
    telling = table[(table[:, column] > 0) & ((table > 0).sum(axis=1) >= _FEWEST)]
    times = telling.sum(axis=1) / telling[:, column]
    is_varied = np.array([len(set(row[row > 0])) > 2 for row in telling], dtype=np.bool_)
    is_level = (np.round(times) > 1) & (np.abs(times - np.round(times)) <= 0.02) & is_varied
    return len(np.unique(telling, axis=0)) >= _FEWEST and bool(is_level.mean() > 0.8)


def _is_sum(table: NDArray[np.float64], column: int) -> bool:
    """Whether it is exactly the sum of its neighbours, or of any others, too often for chance."""
    from scipy.optimize import nnls

    whole = table[:, column]
    surprise = np.log1p(np.sqrt(np.unique(whole[whole > 0]))).sum()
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
