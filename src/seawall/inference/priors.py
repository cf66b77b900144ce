"""What is expected of the estimates before the data are seen."""

from __future__ import annotations

import functools
import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from seawall.engine import Days
from seawall.inference.likelihoods import Dispersion
from seawall.inference.parameter_space import ParameterSpace, held_by_prior
from seawall.inference.plan import FreeParameter
from seawall.model import Array
from seawall.model.distributions import Distribution, Gaussian, Uniform

_ROOT_TWO_PI = math.sqrt(2 * math.pi)
_NEAREST = 1e-100
"""To an end of a distribution, where its density can be 0 or infinite."""


@dataclass(frozen=True)
class Walk:
    """A smoothed estimate whose step size is itself estimated."""

    free: FreeParameter
    prior: Distribution
    rows: slice
    """Of the priors' residuals: its steps."""


class Priors:
    """Each has a residual, whose square is -2 times its log-density, up to a constant.

    `smooth` and `give_or_take` are normal in the positions, and come first. The others are in the
    values. Vectors can have any leading axes, and `steps` are the step sizes of the `walks`.
    """

    def __init__(self, space: ParameterSpace) -> None:
        self._space, self._transform, identity = space, space.transform, np.eye(len(space))
        self.walks: list[Walk] = []
        self._named: list[tuple[Distribution, Days]] = []
        self._is_normal = np.zeros(len(space), bool)
        """By element. If not, it has a named prior, or else a uniform one."""
        rows = [identity[:0]]
        for free, indices in space.indices:
            held = held_by_prior(free, indices)
            if free.prior and not isinstance(free.prior, Uniform):
                self._named.append((free.prior, held))
            if free.prior_sd:
                rows.append(identity[held] / free.prior_sd)
                self._is_normal[held] = True
            if free.smooth:
                first, later = sum(map(len, rows)), indices[1:].ravel()
                rows.append((identity[later] - identity[indices[:-1].ravel()]) / free.smooth)
                self._is_normal[later] = True
                if free.smooth_prior:
                    own = slice(first, first + len(later))
                    self.walks.append(Walk(free, free.smooth_prior, own))
        self._normal = np.concatenate(rows)
        is_step = np.count_nonzero(self._normal, axis=1) > 1
        self._centre = np.where(is_step, 0, self._normal @ space.transform.forward(space.guess()))
        self.matrix = np.concatenate([self._normal, *(identity[held] for _, held in self._named)])
        """The derivatives of the residuals by the positions, but for a factor in each row."""
        is_flat = ~self.matrix[len(self._normal) :].any(axis=0) & ~self._is_normal
        self._constant = float(np.log(np.abs(self._normal).max(axis=1) / _ROOT_TWO_PI).sum())
        self._constant -= float(np.log(space.upper - space.lower)[is_flat].sum())

    def __len__(self) -> int:
        return len(self.matrix)

    def residuals(self, vectors: Array, steps: Sequence[Dispersion] = ()) -> tuple[Array, Array]:
        """Also the factors of the rows of `matrix`. With no `steps`, each is its prior's median."""
        normal, factors = self._normal_residuals(vectors, steps)
        found = [(normal, factors)]
        for prior, held in self._named:
            residuals, slopes = _residuals(prior, vectors[..., held])
            slopes = slopes * self._transform.jacobian(vectors)[..., held]
            shape = (*normal.shape[:-1], len(held))
            found.append((np.broadcast_to(residuals, shape), np.broadcast_to(slopes, shape)))
        residuals, factors = (np.concatenate(each, axis=-1) for each in zip(*found, strict=True))
        return residuals, factors

    def linearised(self, vector: Array, steps: Sequence[float] = ()) -> tuple[Array, Array]:
        """The residuals, and their derivatives by residual and value."""
        residuals, factors = self.residuals(vector, steps)
        return residuals, factors[:, None] * self.matrix / self._transform.jacobian(vector)

    def log_prob(self, vectors: Array, steps: Sequence[Dispersion]) -> Array:
        """The density of the values. Normal priors are not scaled up for what bounds cut off."""
        residuals, factors = self._normal_residuals(vectors, steps)
        stretch = self._transform.jacobian(vectors)[..., self._is_normal]
        total = (np.log(factors) - residuals**2 / 2).sum(-1) - np.log(stretch).sum(-1)
        for prior, held in self._named:
            total = total + prior.log_prob(_inside(prior, vectors[..., held])).sum(-1)
        return np.asarray(total + self._constant)

    def gradient(self, vectors: Array, steps: Sequence[Dispersion]) -> Array:
        """Of `log_prob`, by the values."""
        residuals, factors = self.residuals(vectors, steps)
        by_position = -(residuals * factors) @ self.matrix
        by_position -= self._transform.bend(vectors) * self._is_normal
        return by_position / self._transform.jacobian(vectors)

    def quantiles(self, index: int, shares: Array) -> Array | None:
        """Of one element's prior. None for a piece that is only held near the one before."""
        space, transform = self._space, self._transform
        free, piece = space.elements[index].free, space.elements[index].piece
        if free.smooth and piece != free.pieces[0]:
            return None
        if not free.prior_sd:
            return (free.prior or Uniform(space.lower[index], space.upper[index])).quantile(shares)
        positions = np.tile(transform.forward(space.guess()), (len(shares), 1))
        whole = Gaussian(positions[0, index], free.prior_sd)
        positions[:, index] = whole.cut(transform.lower[index], transform.upper[index]).quantile(
            shares
        )
        return transform.inverse(positions)[:, index]

    def _normal_residuals(self, vectors: Array, steps: Sequence[Dispersion]) -> tuple[Array, Array]:
        residuals = self._transform.forward(vectors) @ self._normal.T - self._centre
        factors = np.ones(np.broadcast_shapes(residuals.shape, *map(np.shape, steps)))
        for walk, size in zip(self.walks, steps, strict=False):
            factors[..., walk.rows] = np.divide(walk.free.smooth or 1, size)
        return residuals * factors, factors


def _inside(prior: Distribution, values: Array) -> Array:
    ends = np.nextafter([prior.lowest, prior.highest], [math.inf, -math.inf])
    return np.asarray(np.clip(values, ends[0] + _NEAREST, ends[1]))


def _residuals(prior: Distribution, values: Array) -> tuple[Array, Array]:
    """Signed roots of the deviance from the mode, and their derivatives by the values.

    With no mode they start at 1 at the likelier end, so that their derivatives stay finite there.
    """
    values = _inside(prior, values)
    if (mode := prior.mode) is None:
        best = prior.log_prob(_inside(prior, np.array([prior.lowest, prior.highest]))).max()
        roots = np.sqrt(1 + 2 * np.maximum(best - prior.log_prob(values), 0))
        return roots, -prior.gradient(values) / roots
    deviance = 2 * np.maximum(prior.log_prob(np.array(mode)) - prior.log_prob(values), 0)
    roots = np.sign(values - mode) * np.sqrt(deviance)
    # Near the mode the deviance is lost to rounding, and the root is a straight line.
    slope = _slope_at(prior, mode)
    is_near = np.abs(values - mode) * slope < 1e-3
    slopes = np.divide(-prior.gradient(values), roots, np.full_like(roots, slope), where=~is_near)
    return np.where(is_near, (values - mode) * slope, roots), slopes


@functools.lru_cache
def _slope_at(prior: Distribution, mode: float) -> float:
    near = np.array(mode + 1e-6 * np.diff(prior.quantile([0.25, 0.75]))[0])
    return math.sqrt(-prior.gradient(near) / (near - mode))
