"""Draws from the posterior, by the cheapest sampler that passes its own diagnostics.

Weighted draws from the Laplace approximation are tried first, then weighted refits, and last
Markov chains. How much is drawn depends on counts of work, and never on the clock.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from seawall.batches import Workers
from seawall.batches.fingerprint import fingerprint
from seawall.engine import Inputs, take_runs
from seawall.inference.chains import MIXED, run_chains
from seawall.inference.density import LogDensity
from seawall.inference.fit import Fit
from seawall.inference.importance import effective_size, normalised, resampled, smoothed
from seawall.inference.modes import find_modes, optima_given
from seawall.inference.proposals import Proposal, Weighted
from seawall.inference.search import Optimum
from seawall.model import Array

CHAINS = "Markov chains"


@dataclass(frozen=True)
class _Sampler:
    """One that gives weighted draws, with what it must reach."""

    name: str
    refits: bool
    pilot: int
    most_k: float
    """Pareto's."""
    least_efficiency: float
    """The effective share of its draws."""
    candidates: int
    """The effective draws from which one is kept, where each has its own inputs."""


_SAMPLERS = (
    _Sampler("importance sampling from the Laplace approximation", False, 1_000, 0.5, 0.4, 32),
    _Sampler("weighted refits", True, 300, 0.7, 0.1, 8),
)
_MOST_LOST = 0.05
_WORK = 2e9
"""In runs times days times states: about ten seconds. After that, `_ENOUGH` will do."""
_ENOUGH, _ENOUGH_SHARE = 1_000, 1 / 3
_TO_JUDGE_K = 4_000
"""In effective draws. From fewer, Pareto's k is too rough to give up a sampler for."""
_FEWEST_CHAINS = 128
_FEWEST_CANDIDATES = 3
_OPTIMA_AT_ONCE = 128

_Given = tuple[Array, NDArray[np.bool_], float]
"""By draw, its point and whether that is sound; and how many draws' proposals were lost."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Posterior:
    density: LogDensity
    points: Array
    """By draw: the estimates, and then the scales."""
    sampler: str
    effective: float
    """The number of independent draws that these are worth."""
    pareto_k: float = math.nan
    r_hat: float = math.nan
    lost: float = 0
    """The share of the proposals for which the model, or a refit, could not be solved."""
    modes: Sequence[tuple[float, Array]] = ()
    """Each one's share of the draws, and its estimates. The fit's own is first."""
    has_failed: bool = False
    is_sound: NDArray[np.bool_] = field(default_factory=lambda: np.ones(1, bool))
    """By draw, or for all: whether the estimates could be drawn given its inputs."""

    @property
    def checks(self) -> str:
        """Its diagnostics, in words."""
        size = f"an effective sample size of {self.effective:,.0f} in {len(self.points):,} draws"
        if self.sampler == CHAINS:
            return f"{CHAINS}, with {size} and R-hat {self.r_hat:.2f}"
        lost = f"{self.lost:.1%} of the proposals" if self.lost else "no proposal"
        return f"{self.sampler}, with {size}, Pareto k {self.pareto_k:.2f} and {lost} lost"

    @property
    def scales(self) -> Array:
        return self.points[:, len(self.density.objective.space) :]


def draw_posterior(
    fit: Fit,
    count: int,
    seed: int,
    base: Inputs | None = None,
    workers: Workers | None = None,
    task: str = "",
) -> Posterior:
    """With `base`, each draw is from the posterior given its own run of that.

    The posterior at the study's own values then serves to choose the sampler and the mode.
    """
    workers, density = workers or Workers(), LogDensity(fit)
    if base:
        workers.progress(task, 0, count)
        usual, mode, first = _usual(fit, density, _ENOUGH, seed, may_use_chains=False)
        for sampler in _SAMPLERS[_SAMPLERS.index(first) :]:
            job = partial(_given, density, mode, sampler, base, seed)
            found = _joined(usual, sampler, workers.map(task, job, count, _OPTIMA_AT_ONCE))
            if not found.has_failed:
                break
        return found
    # Each round follows from the one before, so it is made here and kept only when it is whole.
    journal, key = workers.journal(task), fingerprint(fit, count, seed)
    if not (kept := journal.get(key)):
        workers.progress(task, 0, count)
        found, *_ = _usual(fit, density, count, seed, lambda x: workers.progress(task, x, count))
        journal.put(key, kept := {x: y for x, y in vars(found).items() if x != "density"})
        workers.progress(task, count, count)
    return Posterior(density=density, **kept)


def _usual(
    fit: Fit,
    density: LogDensity,
    count: int,
    seed: int,
    progress: Callable[[int], None] = lambda _: None,
    *,
    may_use_chains: bool = True,
) -> tuple[Posterior, Optimum, _Sampler]:
    """At the study's own values; with its greatest mode, and the last weighted sampler tried."""
    random, modes = np.random.default_rng([seed, count]), find_modes(fit, density, seed)
    proposal = Proposal(density, modes)
    for sampler in _SAMPLERS:
        pool, found = _weighted(proposal, sampler, count, random, progress)
        if not found.has_failed:
            break
    if found.has_failed and may_use_chains:
        found = _by_chains(proposal, pool, count, random)
    nearest = proposal.distances(found.points[:, : proposal.size]).argmin(axis=0)
    shares = np.bincount(nearest, minlength=len(modes)) / len(nearest)
    found = replace(found, modes=[*zip(shares.tolist(), proposal.vectors, strict=True)])
    return found, modes[shares.argmax()], sampler


def _affordable(density: LogDensity) -> float:
    """In runs."""
    return _WORK / (density.objective.period.days * density.objective.model.states)


def _weighted(
    proposal: Proposal,
    sampler: _Sampler,
    count: int,
    random: Generator,
    progress: Callable[[int], None],
) -> tuple[Weighted, Posterior]:
    """Each mode answers for the points nearest to it, so the weights also share them out."""
    modes, affordable = len(proposal.centres), proposal.runs + _affordable(proposal.density)
    pool = proposal.draw(sampler.pilot, random, refits=sampler.refits)
    while True:
        points, log_weights = np.concatenate(pool.points), pool.log_weights.flatten()
        lost, size = float(np.isinf(log_weights).mean()), pool.log_weights.shape[1]
        if modes > 1:
            nearest = proposal.distances(points[:, : proposal.size]).argmin(axis=0)
            log_weights[nearest != np.arange(modes).repeat(size)] = -np.inf
        weights, pareto_k = smoothed(log_weights)
        effective, wanted = float(effective_size(weights)), float(max(count, _ENOUGH))
        if proposal.runs > affordable:
            wanted = max(min(count, _ENOUGH), _ENOUGH_SHARE * count)
        elif pareto_k >= sampler.most_k:
            wanted = max(wanted, _TO_JUDGE_K)
        progress(int(count * min(effective / wanted, 1)))
        useful = size * effective_size(weights.reshape(modes, size).sum(axis=1))
        is_poor = not effective > sampler.least_efficiency * useful or lost > _MOST_LOST
        if is_poor or effective >= wanted:
            break
        needed = 1.05 * size * (wanted / effective - 1)
        pool += proposal.draw(int(min(needed + 10, size)), random, refits=sampler.refits)
    order = points[:, 0].argsort()  # so that the draws are spread evenly over one estimate
    kept = order[resampled(weights[order], count, random)]
    return pool, Posterior(
        density=proposal.density,
        points=points[kept],
        sampler=sampler.name,
        effective=min(effective, float(effective_size(np.bincount(kept).astype(float)))),
        pareto_k=pareto_k,
        lost=lost,
        has_failed=is_poor or not pareto_k < sampler.most_k,
    )


def _by_chains(proposal: Proposal, pool: Weighted, count: int, random: Generator) -> Posterior:
    """They start at the weightiest draws. They move the coordinates and the scales' logarithms."""
    density, coordinates, size = proposal.density, proposal.coordinates, proposal.size

    def points_at(at: Array) -> Array:
        return np.hstack([coordinates.vectors(at[:, :size]), np.exp(at[:, size:])])

    def log_density(at: Array) -> Array:
        stretch = coordinates.log_jacobian(at[:, :size]) + at[:, size:].sum(axis=1)
        return np.asarray(np.fmax(density(points_at(at)) + stretch, -np.inf))

    chains = max(_FEWEST_CHAINS, 4 * len(density.lower))
    chances = pool.log_weights.ravel() + random.gumbel(size=pool.log_weights.size)
    best = np.argsort(-chances)[: min(chains, np.isfinite(chances).sum())]
    starts = np.r_[np.concatenate(pool.points)[best], np.c_[proposal.vectors, proposal.scales]]
    starts = starts[np.arange(chains) % len(starts)]
    starts = np.hstack([coordinates.of(starts[:, :size]), np.log(starts[:, size:])])
    with np.errstate(all="ignore"):
        found = run_chains(log_density, starts, count, 3 * _affordable(density), random)
    visited = np.concatenate(found.points)
    return Posterior(
        density=density,
        points=points_at(visited[resampled(np.ones(len(visited)), count, random)]),
        sampler=CHAINS,
        effective=1 / (1 / found.effective_size + 1 / count),
        r_hat=found.r_hat,
        has_failed=not found.r_hat < MIXED,
    )


def _given(
    density: LogDensity, mode: Optimum, sampler: _Sampler, base: Inputs, seed: int, some: range
) -> _Given:
    """Weights choose only among draws for the same inputs, or the data would update those too.

    If nothing can be drawn, the optimum stays.
    """
    base, objective = take_runs(base, some), density.objective
    optima = [*optima_given(objective, mode, base, len(some), is_inside=True)]
    points = np.array([np.r_[x.vector, density.scales_in(x.dispersions)] for x in optima])
    is_sound = np.zeros(len(some), bool)
    if not (rows := np.flatnonzero([x.point.is_defined for x in optima])).size:
        return points, is_sound, 0
    random = np.random.default_rng([seed, some.start, _OPTIMA_AT_ONCE])
    proposal = Proposal(density, [optima[i] for i in rows], take_runs(base, rows))
    pool = proposal.draw(2 * sampler.candidates, random, refits=sampler.refits)
    chosen = (pool.log_weights + random.gumbel(size=pool.log_weights.shape)).argmax(axis=1)
    sizes = effective_size(normalised(pool.log_weights))
    points[rows[sizes > 0]] = pool.points[np.arange(len(rows)), chosen][sizes > 0]
    is_sound[rows] = sizes >= max(sampler.candidates / 3, _FEWEST_CANDIDATES)
    return points, is_sound, float(np.isinf(pool.log_weights).mean(axis=1).sum())


def _joined(usual: Posterior, sampler: _Sampler, pieces: Sequence[_Given]) -> Posterior:
    """`usual` is the posterior at the study's own values."""
    points, sound, lost = zip(*pieces, strict=True)
    is_sound = np.concatenate(sound)
    share_lost = sum(lost) / len(is_sound)
    return replace(
        usual,
        points=np.concatenate(points),
        sampler=sampler.name,
        effective=float(is_sound.sum()),
        lost=share_lost,
        has_failed=usual.has_failed or max(share_lost, 1 - is_sound.mean()) > _MOST_LOST,
        is_sound=is_sound,
    )
