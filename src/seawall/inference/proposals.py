"""Weighted draws around optima: from the Laplace approximation, or by refits.

With r the residuals and Q from the QR factors of their Jacobian at the optimum, a refit solves
Qᵀr = noise, and so follows a curved ridge. Its density is that of the noise times a determinant:
randomise-then-optimise, by Bardsley, Solonen, Haario and Laine (2014, doi 10.1137/140964023). To
take r for straight lines gives the Laplace approximation. Either way the dispersions and step sizes
are drawn first, and the weights make up for all that is approximate.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.random import Generator

from seawall.engine import Days, Inputs, take_runs
from seawall.inference.broyden import solve
from seawall.inference.coordinates import Coordinates
from seawall.inference.density import LogDensity
from seawall.inference.importance import normalised
from seawall.inference.search import Optimum
from seawall.model import Array

_GRID = 0.02 * np.sinh(np.linspace(-8.4, 8.4, 81))
"""Edges of the cells in which a scale is proposed, as logarithms of its ratio to the middle."""
_FAR = 1
"""Likewise: a median that is further from the middle gets cells of its own."""
_FLATTENING = 0.8
"""The power to which their chances are raised, to be sure of covering the tails."""
_ROUNDING = 0.06
"""Of the scales' logarithms, so that many draws can share the factors of one Jacobian."""
_TRUSTED = 1 - 1e-9
"""Of what a step gains. At a tiny scale it cancels a huge loss, and rounding must not tip that."""
_MOST_VALUES = 4_000_000
"""Of the draws' square matrices at once."""
_CACHED_VALUES = 250_000
"""Of their Jacobians at once."""


@dataclass(frozen=True, eq=False)
class Weighted:
    """By optimum and draw. A draw that was lost has a weight of 0."""

    points: Array
    """The estimates, and then the scales."""
    log_weights: Array

    def __add__(self, other: Weighted) -> Weighted:
        pairs = (self.points, other.points), (self.log_weights, other.log_weights)
        return Weighted(*(np.concatenate(pair, axis=1) for pair in pairs))


class Proposal:
    """Throughout, `owners` gives for each draw, in ascending order, the number of its optimum."""

    def __init__(
        self, density: LogDensity, optima: Sequence[Optimum], base: Inputs | None = None
    ) -> None:
        """`base` has a run for each optimum, if they are for different inputs."""
        self.density, self.base, self.size = density, base, len(density.objective.space)
        self.coordinates = Coordinates(density.objective.space.transform)
        self.vectors = np.array([each.vector for each in optima])
        self.centres = self.coordinates.of(self.vectors)
        self.scales = np.array([density.scales_in(each.dispersions) for each in optima])
        by_series = list(zip(*(each.point.predictions for each in optima), strict=True))
        self.expected = [np.array([x.expected for x in each]) for each in by_series]
        jacobians = [np.array([x.jacobian for x in each]) for each in by_series]
        self.rows = self.rows_at(self.centres, jacobians)
        self.runs = 0
        """How many have been made, with two for one that carries a derivative."""

    def draw(self, count: int, random: Generator, *, refits: bool) -> Weighted:
        """So many for each optimum."""
        owners = np.arange(len(self.centres)).repeat(count)
        at_once = max(_MOST_VALUES // (self.size**2 + self.rows.shape[2]), 8)
        with np.errstate(all="ignore"):
            parts = np.array_split(owners, -(-len(owners) // at_once))
            found = zip(*(self._draw(part, random, refits) for part in parts), strict=True)
        points, log_weights = (np.concatenate(each) for each in found)
        return Weighted(points.reshape(-1, count, points.shape[1]), log_weights.reshape(-1, count))

    @property
    def log_masses(self) -> Array:
        """Roughly, the posterior's mass around each optimum, up to a constant."""
        by_scale = [np.logaddexp.reduce(masses, axis=1) for _, masses in self._cells]
        at_optima = self._marginal(np.arange(len(self.centres)), self.scales)
        found: Array = np.max([at_optima, *by_scale], axis=0)
        return found + self.coordinates.log_jacobian(self.centres)

    def distances(self, vectors: Array) -> Array:
        """By optimum and vector, in the optimum's standard deviations."""
        linear = _Linear(self, np.arange(len(self.centres)), self.scales)
        gaps = self.coordinates.of(vectors) - self.centres[:, None]
        return np.asarray(np.linalg.norm(gaps @ linear.roots, axis=2))

    def residuals(self, at: Array, scales: Array, expected: Sequence[Array]) -> tuple[Array, Array]:
        """At some coordinates; and the factors by which their derivatives differ from `rows_at`."""
        objective, dispersions = self.density.objective, self.density.dispersions(scales)
        steps = dispersions[len(expected) :]
        found = [
            self.coordinates.residuals(at),
            objective.priors.residuals(self.coordinates.vectors(at), steps),
        ]
        series = zip(objective.observations, expected, dispersions, strict=False)
        for each, means, dispersion in series:
            residuals, slopes = each.likelihood.residuals(means, each.values, dispersion)
            found.append((residuals * each.match.weight**0.5, slopes * each.match.weight**0.5))
        residuals, factors = (np.concatenate(each, axis=1) for each in zip(*found, strict=True))
        return residuals, factors

    def rows_at(self, at: Array, jacobians: Sequence[Array]) -> Array:
        """By draw, coordinate and residual."""
        objective = self.density.objective
        by_position = objective.space.transform.jacobian(self.coordinates.vectors(at))[:, :, None]
        fixed = np.hstack([np.eye(self.size), objective.priors.matrix.T])
        rows = [np.broadcast_to(fixed, (len(at), *fixed.shape))]
        rows += (each * by_position for each in jacobians)
        return np.asarray(np.concatenate(rows, axis=2) * self.coordinates.stretch(at)[:, :, None])

    def _draw(self, owners: Days, random: Generator, refits: bool) -> tuple[Array, Array]:
        scales, log_q = self._draw_scales(owners, random)
        rounded = np.exp(_ROUNDING * np.rint(np.log(scales) / _ROUNDING))
        linear, degrees = _Linear(self, owners, rounded), 2 * self.size + 4
        noise = random.normal(size=linear.start.shape)
        noise /= np.sqrt(random.chisquare(degrees, (len(owners), 1)) / degrees)
        steps, everyone = noise - linear.start, np.arange(len(owners))
        log_q += linear.log_determinant
        if refits:
            steps, noise = solve(linear.projected, linear.slopes, linear.start, noise)
            solved = np.flatnonzero(~np.isnan(noise[:, 0]))
            for rows in (solved[part] for part in linear.in_parts(len(solved))):
                log_q[rows] += np.linalg.slogdet(linear.slopes(rows, steps[rows]))[1]
        log_q -= (degrees + self.size) / 2 * np.log1p((noise**2).sum(axis=1) / degrees)
        at = linear.coordinates(everyone, steps)
        vectors = self.coordinates.vectors(at)
        log_p = self.density.log_prob(vectors, scales, linear.expected(everyone, vectors))
        log_weights = log_p + self.coordinates.log_jacobian(at) + np.log(scales).sum(axis=1) - log_q
        log_weights[~np.isfinite(log_weights)] = -np.inf
        return np.hstack([vectors, scales]), log_weights

    def _draw_scales(self, owners: Days, random: Generator) -> tuple[Array, Array]:
        """With the density of their logarithms."""
        scales, log_q = self.scales[owners], np.zeros(len(owners))
        for i, (edges, log_masses) in enumerate(self._cells):
            widths = np.diff(edges)
            chances = normalised(_FLATTENING * log_masses + (1 - _FLATTENING) * np.log(widths))
            below, within = random.random((2, len(owners)))
            cells = owners, (chances.cumsum(axis=1)[owners, :-1] < below[:, None]).sum(axis=1)
            scales[:, i] = np.exp(edges[cells] + within * widths[cells])
            log_q += np.log(chances[cells] / widths[cells])
        return scales, log_q

    @cached_property
    def _cells(self) -> list[tuple[Array, Array]]:
        """For each scale, by optimum: the cells' edges, and the logarithms of their masses.

        The cells are finest at the middle. That is the optimum's scale, unless most of the mass is
        far from it, as when counts happen to scatter no more than Poisson's.
        """
        found, middles = self._cells_around(self.scales), self.scales.copy()
        for i, (edges, log_masses) in enumerate(found):
            half = (normalised(log_masses).cumsum(axis=1) < 0.5).sum(axis=1, keepdims=True)
            middles[:, i] = np.exp(np.take_along_axis(edges, half + np.arange(2), 1).mean(axis=1))
        is_near = np.allclose(np.log(middles), np.log(self.scales), rtol=0, atol=_FAR)
        return found if is_near else self._cells_around(middles)

    def _cells_around(self, middles: Array) -> list[tuple[Array, Array]]:
        found, owners = [], np.arange(len(middles)).repeat(len(_GRID) - 1)
        for i, scale in enumerate(self.density.scales):
            ends = math.log(scale.prior.lowest), math.log(scale.prior.highest)
            edges, scales = np.clip(np.log(middles[:, i, None]) + _GRID, *ends), middles[owners]
            scales[:, i] = np.exp((edges[:, 1:] + edges[:, :-1]).ravel() / 2)
            heights = self._marginal(owners, scales).reshape(len(middles), -1)
            with np.errstate(divide="ignore"):
                found.append((edges, np.fmax(heights + np.log(np.diff(edges)), -np.inf)))
        return found

    def _marginal(self, owners: Days, scales: Array) -> Array:
        """The density of the scales' logarithms, if the residuals were straight lines."""
        found, at_once = [], max(_MOST_VALUES // self.size**2, 1)
        for first in range(0, len(owners), at_once):
            own, values = owners[first : first + at_once], scales[first : first + at_once]
            linear, expected = _Linear(self, own, values), [x[own] for x in self.expected]
            log_p = self.density.log_prob(self.vectors[own], values, expected)
            gain = _TRUSTED * (linear.start**2).sum(axis=1) / 2
            found.append(log_p + gain - linear.log_determinant)
        return np.asarray(np.concatenate(found) + np.log(scales).sum(axis=1))


class _Linear:
    """The residuals around each draw's optimum, at some scales. Draws that share both are a group.

    A step is from the optimum, in its standard deviations. `rows` are some of the draws.
    """

    def __init__(self, proposal: Proposal, owners: Days, scales: Array) -> None:
        self._proposal, self._owners, self._scales = proposal, owners, scales
        self._groups = owners
        for values in scales.T:
            ranks = np.unique(values, return_inverse=True)[1]
            self._groups = np.unique(self._groups * len(owners) + ranks, return_inverse=True)[1]
        _, firsts, self._groups = np.unique(self._groups, return_index=True, return_inverse=True)
        own, diagonal = owners[firsts], np.arange(proposal.size)
        centres, expected = proposal.centres[own], [x[own] for x in proposal.expected]
        residuals, self._factors = proposal.residuals(centres, scales[firsts], expected)
        information = np.empty((len(own), proposal.size, proposal.size))
        for x in self.in_parts(len(own)):
            information[x] = self._product(firsts[x], self._factors[x], proposal.rows[own[x]])
        information[:, diagonal, diagonal] *= 1 + 1e-13  # so that rounding leaves it positive
        self.roots = np.linalg.cholesky(information)
        self._inverses = np.linalg.inv(self.roots)
        self.log_determinant = np.log(self.roots[:, diagonal, diagonal]).sum(axis=1)[self._groups]
        self.start = self._project(firsts, residuals)[self._groups]
        """Qᵀr with no step."""

    def in_parts(self, count: int) -> list[slice]:
        at_once = max(_CACHED_VALUES // self._proposal.rows[0].size, 8)
        return [slice(first, first + at_once) for first in range(0, count, at_once)]

    def coordinates(self, rows: Days, steps: Array) -> Array:
        gaps: Array = (steps[:, None] @ self._inverses[self._groups[rows]])[:, 0]
        return self._proposal.centres[self._owners[rows]] + gaps

    def expected(self, rows: Days, vectors: Array) -> list[Array]:
        self._proposal.runs += len(rows)
        return self._proposal.density.objective.expected(vectors, self._base(rows))

    def projected(self, rows: Days, steps: Array) -> Array:
        """Qᵀr."""
        return self._project(rows, self._residuals(rows, self.coordinates(rows, steps))[0])

    def slopes(self, rows: Days, steps: Array) -> Array:
        """The derivatives of `projected` by the steps."""
        proposal, found = self._proposal, []
        proposal.runs += 2 * steps.size
        at = self.coordinates(rows, steps)
        _, factors = self._residuals(rows, at)
        for part in self.in_parts(len(rows)):
            vectors, own = proposal.coordinates.vectors(at[part]), rows[part]
            jacobians = proposal.density.objective.jacobians(vectors, self._base(own))
            product = self._product(own, factors[part], proposal.rows_at(at[part], jacobians))
            inverses = self._inverses[self._groups[own]]
            found.append(inverses @ product @ inverses.mT)
        return np.concatenate(found)

    def _residuals(self, rows: Days, at: Array) -> tuple[Array, Array]:
        expected = self.expected(rows, self._proposal.coordinates.vectors(at))
        return self._proposal.residuals(at, self._scales[rows], expected)

    def _base(self, rows: Days) -> Inputs | None:
        return self._proposal.base and take_runs(self._proposal.base, self._owners[rows])

    def _project(self, rows: Days, residuals: Array) -> Array:
        owners, firsts = np.unique(self._owners[rows], return_index=True)
        by_owner = np.split(residuals * self._factors[self._groups[rows]], firsts[1:])
        pairs = zip(owners, by_owner, strict=True)
        sums = np.concatenate([own @ self._proposal.rows[owner].T for owner, own in pairs])
        return np.asarray(self._inverses[self._groups[rows]] @ sums[:, :, None])[:, :, 0]

    def _product(self, rows: Days, factors: Array, others: Array) -> Array:
        """The transposed Jacobian at the optimum, times another."""
        both = (self._factors[self._groups[rows]] * factors)[:, None]
        return np.asarray(self._proposal.rows[self._owners[rows]] * both @ others.mT)
