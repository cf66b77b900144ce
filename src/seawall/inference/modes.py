"""The optima around which a posterior is sampled."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from seawall.engine import Inputs
from seawall.inference.batching import Evaluation, Search, points, run_batched
from seawall.inference.coordinates import Coordinates, Interior
from seawall.inference.density import LogDensity
from seawall.inference.fisher import effective_df
from seawall.inference.fit import Fit
from seawall.inference.levenberg_marquardt import OptimiserOptions, gauss_newton_start, minimise
from seawall.inference.objective import Objective
from seawall.inference.proposals import Proposal
from seawall.inference.search import ROUGH, Optimum, starts
from seawall.model import Array

_INWARDS = OptimiserOptions(tolerance=1e-6, damping=1e-6, stride=0.9, steps=60)
_FURTHEST = 14
"""As a coordinate: a start is a millionth of the range from a bound, or more."""
_MOST_STARTS, _STARTS_TIMES_SIZE, _WIDER, _MOST_MODES = 10, 150, 8, 32
_APART = 4
"""In standard deviations."""
_NEGLIGIBLE = 1e-3
"""Of the greatest mode's mass."""


def find_modes(fit: Fit, density: LogDensity, seed: int) -> list[Optimum]:
    """The fit's own, and then those that matter among the optima to which other starts lead.

    Where there are two there may be many, so then the search is made again, and wider.
    """
    objective, random = fit.objective, np.random.default_rng([seed, 3])
    count = min(_MOST_STARTS, 1 + _STARTS_TIMES_SIZE // len(objective.space))
    found, promising = [fit.optimum], starts(objective, seed + 1)[1:]
    for size in (count, _WIDER * count):
        scattered = points(objective, [*map(Evaluation, objective.space.scattered(size, random))])
        usable = (each for each in (*promising, *scattered) if each.is_defined)
        rough = run_batched(objective, (minimise(objective, x, None, ROUGH) for x in usable))
        vectors = [each.vector for each in found] + [each.point.vector for each in rough]
        with np.errstate(all="ignore"):
            if len(found := _modes_near(density, vectors, fit.optimum)) == 1:
                break
    return found


def _modes_near(density: LogDensity, vectors: Sequence[Array], optimum: Optimum) -> list[Optimum]:
    """That near the first vector is kept, even if it has no weight or has not converged."""
    objective, coordinates = density.objective, Coordinates(density.objective.space.transform)
    distinct = {coordinates.of(x).round(2).tobytes(): x for x in vectors}
    searches = (_inside(objective, x, optimum) for x in distinct.values())
    first, *others = run_batched(objective, searches)
    found = [first, *(each for each in others if each.has_converged)]
    apart = Proposal(density, found).distances(np.array([x.vector for x in found])) > _APART
    found = [each for i, each in enumerate(found) if (apart[i, :i] | apart[:i, i]).all()]
    if len(found) == 1:
        return found
    masses = np.nan_to_num(Proposal(density, found).log_masses, nan=-np.inf)
    greatest, least = np.argsort(-masses)[:_MOST_MODES], masses.max() + np.log(_NEGLIGIBLE)
    return [first, *(found[i] for i in greatest if i and masses[i] >= least)]


def optima_given(
    objective: Objective, optimum: Optimum, base: Inputs, count: int, *, is_inside: bool
) -> Iterator[Optimum]:
    """The fit again, dispersions and all, for each run of `base`."""
    options = _INWARDS if is_inside else replace(_INWARDS, stride=1)
    own = Interior(**vars(objective)) if is_inside else objective

    def search() -> Search[Optimum]:
        point, dispersions = (yield Evaluation(optimum.vector)), optimum.dispersions
        if not point.is_defined:
            return Optimum(point, dispersions, has_converged=False)
        point = (yield from gauss_newton_start(own, point, dispersions, options)).point
        dispersions = objective.dispersions(point, effective_df(objective, point, dispersions))
        descent = yield from minimise(own, point, dispersions, options)
        return Optimum(descent.point, dispersions, descent.has_converged)

    return run_batched(objective, (search() for _ in range(count)), base)


def _inside(objective: Objective, vector: Array, optimum: Optimum) -> Search[Optimum]:
    coordinates = Coordinates(objective.space.transform)
    start = coordinates.vectors(np.clip(coordinates.of(vector), -_FURTHEST, _FURTHEST))
    point = yield Evaluation(start)
    descent = yield from minimise(Interior(**vars(objective)), point, optimum.dispersions, _INWARDS)
    return Optimum(descent.point, optimum.dispersions, descent.has_converged)
