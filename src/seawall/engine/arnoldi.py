"""The spectral radius of a matrix that is known only by its products, at many moments at once.

Arnoldi's iteration tells apart the nearly equal eigenvalues of weakly linked regions, which powers
alone do not. It starts from ones, which hold a fair part of the dominant vector of any matrix with
no negative entry. The day before's vector need not, once the lead passes to another region.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from seawall.model import Array

_TOLERANCE = 1e-6


def iterate(
    product: Callable[[Array], Array], radii: Array, size: int, power: int, steps: int
) -> None:
    """Fill in what it can of the `radii` that are NaN. Vectors are by cell and moment.

    Each step takes a `power` of the matrix. A higher one makes for more products and fewer steps.
    """
    most, moments = min(size, steps), len(radii)
    basis = np.empty((most + 1, moments, size)).swapaxes(0, 1)  # unused steps take no memory
    small = np.zeros((moments, most + 1, most))
    basis[:, 0] = size**-0.5
    with np.errstate(all="ignore"):
        for step in range(1, most + 1):
            x = basis[:, step - 1].T
            for _ in range(power):
                x = product(x)
            small[:, : step + 1, step - 1] = _extend(basis[:, : step + 1], x.T)
            so_far, unsure = small[:, : step + 1, :step], np.flatnonzero(np.isnan(radii))
            if step == most or (step % 2 == 0 and _settled(so_far[unsure[:1]], power)[0] >= 0):
                radii[unsure] = _settled(so_far[unsure], power) ** (1 / power)
            if not np.isnan(radii).any():
                break


def _extend(basis: Array, vectors: Array) -> Array:
    """Make the last of each basis from what is new in each vector, and give its coordinates.

    Most of a vector lies along the latest two. With those out, one pass over all is enough unless
    it takes out much more, which leaves rounding errors behind.
    """
    new, coordinates = basis[:, -1:], np.zeros(basis.shape[:2])
    new[:, 0] = vectors
    for first in (-3, 0, 0):
        old = basis[:, first:-1]
        known = new @ old.transpose(0, 2, 1)
        new -= known @ old
        coordinates[:, first:-1] += known[:, 0]
        square = new @ new.transpose(0, 2, 1)
        if first == 0 and (known @ known.transpose(0, 2, 1) <= 100 * square).all():
            break
    coordinates[:, -1] = np.sqrt(square[:, 0, 0])
    new *= 1 / np.sqrt(np.where(square, square, 1))
    return coordinates


def _settled(small: Array, power: int) -> Array:
    """Each rightmost eigenvalue, if its residual times its condition number is small enough."""
    is_defined = np.asarray(np.isfinite(small).all(axis=(1, 2)))
    small = np.where(is_defined[:, None, None], small, 0)
    square, identity = small[:, :-1], np.eye(*small.shape[1:])
    value = np.linalg.eigvals(square).real.max(axis=1)[:, None, None]
    shifted = square - (value * (1 + 1e-12) + 1e-30) * identity[:-1]
    first = identity[None, :-1, :1]
    right, left = (np.linalg.solve(x, first) for x in (shifted, shifted.transpose(0, 2, 1)))
    residual = np.linalg.norm((small - value * identity) @ right, axis=(1, 2))
    error = residual * np.linalg.norm(left, axis=(1, 2)) / np.abs((left * right).sum(axis=(1, 2)))
    value = value[:, 0, 0]
    return np.where(is_defined & (error <= power * _TOLERANCE * value), value, np.nan)
