"""The spectral radius of a matrix that is known only by its products, with its cells in groups.

Powers settle the dominant vector within each group, and the small matrix between the groups settles
their weights. Nothing is subtracted, so the vector may span many orders of magnitude, as it does
where regions are linked one way. Rounding then misleads methods that work with its length.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from seawall.engine.dense_radii import dominant_vectors
from seawall.engine.next_generation import Indices
from seawall.model import Array

_TOLERANCE = 1e-6
_POWER = 10
_ROUNDS_PER_MATRIX = 8
_MOST_ROUNDS = 200
_WEAK = 0.15
"""The share of the infections from one half of the groups that are in the other."""


def aggregate(
    product: Callable[[Array], Array], radii: Array, groupings: Sequence[Indices], is_last: bool
) -> None:
    """Fill in what it can of the `radii`. Vectors are by cell and moment.

    For a positive x, the radius lies between the lowest and the highest of (G x) / x (Collatz and
    Wielandt). Those meet if every cell leads to every other. All moments take the same rounds, so
    that nearly equal ones have nearly equal errors. Unless it `is_last`, it gives up as soon as the
    bounds close too slowly to meet with one matrix between the groups.
    """
    groups = max(groupings, key=lambda x: (_is_weak(product, x, len(radii)), x.max()))
    members = (groups == np.arange(groups.max() + 1)[:, None]).astype(float)
    x, gaps = np.ones((len(groups), len(radii))), [np.full(len(radii), np.inf)] * 3
    with np.errstate(all="ignore"):
        for round_ in range(_MOST_ROUNDS):
            for _ in range(_POWER // 2):
                x = product(product(x))
                x = x / (x.max(axis=0) + 1e-300)
            if round_ == 0:
                is_infected = x != 0  # the others add only eigenvalues of zero
            caused = product(x).copy()
            high = (caused / x).max(axis=0, where=is_infected, initial=0)
            low = np.minimum(high, (caused / x).min(axis=0, where=is_infected, initial=np.inf))
            is_settled = (high - low <= 2 * _TOLERANCE * low) & (x >= 0).all(axis=0)
            radii[is_settled] = (low + high)[is_settled] / 2
            gaps.append(high - low)
            foreseen = gaps[-1] * (gaps[-1] / gaps[-4]) ** (max(0, _ROUNDS_PER_MATRIX - round_) / 3)
            has_hope = np.isfinite(high) if is_last else foreseen <= 2 * _TOLERANCE * high
            if not (np.isnan(radii) & has_hope).any():
                break
            if round_ % _ROUNDS_PER_MATRIX == 0:
                between = np.stack([(members @ product(x * own[:, None])).T for own in members], 2)
            # The last matrix serves, with its rows scaled to the growth that each group has now.
            growth = ((members @ caused) / (members @ x)).T / between.sum(axis=2)
            between *= np.where(growth > 0, growth, 0)[..., None]
            weights = dominant_vectors(between)
            between *= weights[:, None]
            x *= weights.T[groups]


def _is_weak(product: Callable[[Array], Array], groups: Indices, moments: int) -> bool:
    """Whether the links between groups are too weak for powers to settle their weights."""
    is_source = groups <= groups.max() // 2
    caused = product(np.outer(is_source, np.ones(moments)))
    return bool(groups.any() and caused[~is_source].sum() < _WEAK * caused.sum())
