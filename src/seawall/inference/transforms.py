"""The scale on which each estimate is searched, smoothed and given its interval."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from seawall.inference.plan import FreeParameter
from seawall.model import Array

_FURTHEST = 25.0
"""On a relative scale, this stands for the end of the range, which is infinitely far."""


class Transform:
    """A value's position is the value itself, unless its changes are relative.

    Then it is the logarithm of the distance from the end of the parameter's range, or with two
    ends, of the odds between them.
    """

    def __init__(
        self, free_parameters: Sequence[FreeParameter], lower: Array, upper: Array
    ) -> None:
        """A free parameter, and its bounds, for each element."""
        self._lower, self._upper = lower, upper
        self.is_relative = np.array([each.is_relative for each in free_parameters], bool)
        relative = [each.target.parameter for each in free_parameters if each.is_relative]
        self._floor = np.array([parameter.lowest for parameter in relative], float)
        self._width = np.array([parameter.highest for parameter in relative], float) - self._floor
        self.lower, self.upper = self.forward(lower), self.forward(upper)

    def forward(self, values: Array) -> Array:
        if not self._floor.size:
            return values.copy()
        above, positions = values[..., self.is_relative] - self._floor, values.copy()
        with np.errstate(divide="ignore"):
            logarithms = np.log(above) - np.log1p(-above / self._width)
        positions[..., self.is_relative] = np.clip(logarithms, -_FURTHEST, _FURTHEST)
        return positions

    def inverse(self, positions: Array) -> Array:
        """Within the bounds, and exactly at one for a position that reaches it."""
        values = np.clip(positions, self.lower, self.upper)
        reciprocal = np.exp(-values[..., self.is_relative]) + 1 / self._width
        values[..., self.is_relative] = self._floor + 1 / reciprocal
        values = np.clip(values, self._lower, self._upper)
        values = np.where(positions <= self.lower, self._lower, values)
        return np.where(positions >= self.upper, self._upper, values)

    def jacobian(self, values: Array) -> Array:
        """The derivative of each value by its position."""
        derivatives = np.ones_like(values)
        if self._floor.size:
            odds = self._odds(values)
            derivatives[..., self.is_relative] = odds / (1 + odds / self._width) ** 2
        return derivatives

    def bend(self, values: Array) -> Array:
        """The derivative of the logarithm of `jacobian`, by the position."""
        derivatives = np.zeros_like(values)
        derivatives[..., self.is_relative] = 2 / (1 + self._odds(values) / self._width) - 1
        return derivatives

    def _odds(self, values: Array) -> Array:
        return np.exp(self.forward(values)[..., self.is_relative])
