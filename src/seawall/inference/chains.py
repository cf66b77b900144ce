"""Markov chains by differential evolution, for a posterior that weighted draws cannot follow.

Each chain steps by a multiple of the gap between two others (ter Braak 2006, doi
10.1007/s11222-006-8769-1), which needs no gradient and no tuning. A step of the whole gap leads
from one mode to another.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from seawall.model import Array

MIXED = 1.05
"""The greatest R-hat of chains that agree."""
_FIRST_STEPS, _MOST_STEPS = 100, 6_400
_KEPT = 200
"""Of each chain, in each round."""


@dataclass(frozen=True, eq=False)
class Chains:
    points: Array
    """By step, chain and coordinate."""

    @property
    def r_hat(self) -> float:
        """The greatest, from the ranks of the chains' halves."""
        return float(np.sqrt(1 / np.maximum(1 - self._between(2), 1e-12)))

    @property
    def effective_size(self) -> float:
        """The least, from how much the means of the chains differ."""
        return float(self.points.shape[1] / max(self._between(1), 1 / len(self.points)))

    def _between(self, parts: int) -> float:
        """The greatest share of a coordinate's variance that lies between parts of chains."""
        flat = self.points.reshape(-1, self.points.shape[2])
        ranks = flat.argsort(axis=0).argsort(axis=0).reshape(parts, -1, *self.points.shape[1:])
        return float((ranks.mean(axis=1).var(axis=(0, 1)) / ranks.var(axis=(0, 1, 2))).max())


def run_chains(
    log_density: Callable[[Array], Array],
    starts: Array,
    wanted: int,
    most_runs: float,
    random: np.random.Generator,
) -> Chains:
    """Rounds double until one mixes and is worth `wanted` draws. Those before it are warm-up."""
    points, steps = starts.copy(), _FIRST_STEPS
    heights = log_density(points)
    while True:
        kept = []
        for step in range(steps):
            _advance(log_density, points, heights, random)
            if step % max(steps // _KEPT, 1) == 0:
                kept.append(points.copy())
        chains = Chains(np.array(kept))
        is_done = steps > _FIRST_STEPS and chains.r_hat < MIXED and chains.effective_size >= wanted
        if is_done or (steps := 2 * steps) > min(_MOST_STEPS, most_runs / (2 * len(points))):
            return chains


def _advance(
    log_density: Callable[[Array], Array],
    points: Array,
    heights: Array,
    random: np.random.Generator,
) -> None:
    """Each half of the chains moves while the other stands still."""
    halves, size = np.split(random.permutation(len(points)), 2), points.shape[1]
    for moving, still in (halves, halves[::-1]):
        gaps = points[random.permutation(still)] - points[random.permutation(still)]
        factors = 2.38 / math.sqrt(2 * size) * 10 ** -random.exponential(0.4, len(moving))
        factors[random.random(len(moving)) < 0.1] = 1
        tried = points[moving] + factors[:, None] * gaps + random.normal(0, 1e-6, gaps.shape)
        found = log_density(tried)
        is_taken = found > heights[moving] - random.exponential(size=len(moving))
        points[moving[is_taken]], heights[moving[is_taken]] = tried[is_taken], found[is_taken]
