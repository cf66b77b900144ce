"""Other values that a fit's estimates might have had."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from seawall.engine import Inputs
from seawall.inference.fit import Fit
from seawall.inference.likelihoods import Likelihood
from seawall.inference.noise import Noise, noises, resampled
from seawall.inference.search import refits
from seawall.model import Array

BOOTSTRAP, LAPLACE = "bootstrap", "laplace"
METHODS = {BOOTSTRAP: BOOTSTRAP, LAPLACE: LAPLACE, "curvature": LAPLACE}
"""By each word that a study can give."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Sampling:
    """How a study's draws are made, and what they are carried through."""

    method: str = LAPLACE
    noise: Mapping[str, Likelihood] = field(default_factory=dict)
    """By output: what the bootstrap resamples it with, in place of its own likelihood."""
    count: int = 0
    scenarios: tuple[str, ...] = ()
    """With the fits that they rest on."""
    thresholds: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Samples:
    fit: Fit
    vectors: Array
    """By draw and estimate."""
    has_converged: NDArray[np.bool_]
    """A refit that has not is kept where it stopped, since dropping it would hide an extreme."""
    noises: tuple[Noise, ...]
    """What the draws assume of each series."""

    @property
    def inputs(self) -> Inputs:
        """A batch for the engine, with a run for each draw."""
        return self.fit.objective.space.inputs(self.vectors)


def draw_samples(
    fit: Fit,
    count: int,
    sampling: Sampling,
    seed: int = 0,
    earlier: Samples | None = None,
    progress: Callable[[int], None] = lambda _: None,
) -> Samples:
    """Each draw follows from the seed and its own number alone, and lies within the bounds.

    So those in `earlier` are not made again. The bootstrap tells `progress` how many are done.
    """
    assumed = earlier.noises if earlier else noises(fit, sampling.noise)
    vectors = list(earlier.vectors[:count]) if earlier else []
    has_converged = list(earlier.has_converged[:count]) if earlier else []
    randoms = (np.random.default_rng([seed, number]) for number in range(len(vectors), count))
    if sampling.method == LAPLACE:
        vectors += _laplace(fit, randoms)
        has_converged = [True] * count
    else:
        others = (resampled(fit.objective, assumed, random) for random in randoms)
        for refit in refits(fit.objective, fit.optimum, others):
            vectors.append(refit.point.vector)
            has_converged.append(refit.has_converged)
            progress(len(vectors))
    return Samples(fit, np.array(vectors), np.array(has_converged, bool), assumed)


def _laplace(fit: Fit, randoms: Iterable[np.random.Generator]) -> Iterator[Array]:
    """Student's t in many dimensions, whose margins give the fit's own intervals."""
    transform, degrees = fit.objective.space.transform, fit.fisher.degrees
    scale = np.sqrt(fit.fisher.covariance.diagonal())
    scale = np.where(scale > 0, scale, 1)
    correlation = fit.fisher.covariance / np.outer(scale, scale)
    variances, directions = np.linalg.eigh(correlation)
    root = directions * np.sqrt(np.maximum(variances, 0)) @ directions.T
    centre = transform.forward(fit.optimum.vector)
    scale = scale / transform.jacobian(fit.optimum.vector)
    least, most = ((end - centre) / scale for end in (transform.lower, transform.upper))
    for random in randoms:
        step = root @ random.normal(size=len(scale)) / np.sqrt(random.chisquare(degrees) / degrees)
        yield transform.inverse(centre + scale * _held_within(step, correlation, least, most))


def _held_within(step: Array, correlation: Array, least: Array, most: Array) -> Array:
    """Hold at its bound whatever passes one, and let the others make up for it, as in a refit."""
    moved, held, ends = step, list[int](), list[float]()
    for _ in step:
        inside = np.clip(moved, least, most)
        excess = np.abs(moved - inside)
        excess[held] = 0
        if not excess.any():
            break
        held.append(int(excess.argmax()))
        ends.append(inside[held[-1]])
        pull, *_ = np.linalg.lstsq(correlation[np.ix_(held, held)], ends - step[held])
        moved = step + correlation[:, held] @ pull
    return moved
