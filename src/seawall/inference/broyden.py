"""Many systems of equations at once, by Broyden's method."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from seawall.engine import Days
from seawall.model import Array

_TOLERANCE = 0.02
_ROUNDS = 5
_WORSE = 2
"""A step is kept unless its error is this many times the least so far, so it can cut corners."""

_Function = Callable[[Days, Array], Array]
"""From the numbers of some of the systems, and a point for each."""


def solve(
    values_at: _Function, slopes_at: _Function, start: Array, wanted: Array
) -> tuple[Array, Array]:
    """The points with nearly the `wanted` values, and their values: NaN where none was found.

    Each system has the values `start` at 0, where its Jacobian is the identity. One that is not
    solved in a round of steps gets its true Jacobian for the next.
    """
    errors, (count, size) = start - wanted, wanted.shape
    points, least = np.zeros_like(errors), np.linalg.norm(errors, axis=1)
    inverses, rows = np.tile(np.eye(size), (count, 1, 1)), np.arange(count)
    for turn in range(_ROUNDS):
        if turn and rows.size:
            slopes = np.nan_to_num(slopes_at(rows, points[rows]))
            inverses[rows] = np.linalg.inv(slopes + 1e-9 * np.eye(size))
        reach = np.full(count, np.inf)
        for _ in range(12 + size // 2):
            if not rows.size:
                break
            inverse = inverses[rows]
            steps = -(inverse @ errors[rows, :, None])[:, :, 0]
            lengths = np.linalg.norm(steps, axis=1)
            steps *= np.minimum(reach[rows] / lengths, 1)[:, None]
            found = values_at(rows, points[rows] + steps) - wanted[rows]
            sizes = np.linalg.norm(found, axis=1)
            is_kept = sizes < _WORSE * least[rows]
            reach[rows] = np.minimum(reach[rows], lengths) * np.where(is_kept, 2, 0.3)
            foreseen = (inverse @ (found - errors[rows])[:, :, None])[:, :, 0]
            along = (steps[:, None] @ inverse)[:, 0] / (steps * foreseen).sum(axis=1)[:, None]
            is_usable = (is_kept & np.isfinite(along).all(axis=1))[:, None]
            along, missed = np.where(is_usable, [along, steps - foreseen], 0)
            inverses[rows] = inverse + missed[:, :, None] * along[:, None]
            kept = rows[is_kept]
            points[kept], errors[kept] = points[kept] + steps[is_kept], found[is_kept]
            least[kept] = np.minimum(least[kept], sizes[is_kept])
            rows = rows[~(sizes < _TOLERANCE)]
    errors[rows] = np.nan
    return points, wanted + errors
