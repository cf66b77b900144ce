"""The inside of the bounds as a space with no ends, where a posterior is nearer to normal."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from seawall.inference.objective import Dispersions, Objective, Point
from seawall.inference.transforms import Transform
from seawall.model import Array

_EDGE = 1e-14
"""Of the range. Nearer to a bound than this, a value could be rounded onto it."""


class Coordinates:
    """Each is the log-odds of a position within its bounds."""

    def __init__(self, transform: Transform) -> None:
        self._transform, self._width = transform, transform.upper - transform.lower

    def of(self, vectors: Array) -> Array:
        shares = (self._transform.forward(vectors) - self._transform.lower) / self._width
        shares = np.clip(shares, _EDGE, 1 - _EDGE)
        return np.asarray(np.log(shares) - np.log1p(-shares))

    def vectors(self, coordinates: Array) -> Array:
        return self._transform.inverse(
            self._transform.lower + self._width / (1 + np.exp(-coordinates))
        )

    def stretch(self, coordinates: Array) -> Array:
        """The derivative of each position by its coordinate."""
        return np.asarray(self._width / (2 + 2 * np.cosh(coordinates)))

    def log_jacobian(self, coordinates: Array) -> Array:
        """What a density of the values gains as one of the coordinates."""
        by_position = self._transform.jacobian(self.vectors(coordinates))
        return np.asarray(np.log(by_position * self.stretch(coordinates)).sum(axis=-1))

    def residuals(self, coordinates: Array) -> tuple[Array, Array]:
        """Standard normal where positions are uniform; and their derivatives by the positions."""
        from scipy.special import ndtri

        scores = -np.sign(coordinates) * ndtri(1 / (1 + np.exp(np.abs(coordinates))))
        return scores, math.sqrt(2 * math.pi) * np.exp(scores**2 / 2) / self._width


@dataclass(frozen=True, eq=False)
class Interior(Objective):
    """An objective with the residuals of the coordinates too, so that its optimum is inside.

    There, even an estimate that is at a bound or not identified has a curvature that tells how far
    its posterior reaches.
    """

    def residuals(self, point: Point, dispersions: Dispersions | None) -> tuple[Array, Array]:
        transform = self.space.transform
        coordinates = Coordinates(transform)
        own, slopes = coordinates.residuals(coordinates.of(point.vector))
        residuals, jacobian = super().residuals(point, dispersions)
        rows = np.diag(slopes / transform.jacobian(point.vector))
        return np.concatenate([residuals, own]), np.concatenate([jacobian, rows])
