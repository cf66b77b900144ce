"""A fit that starts from the one of an earlier origin, which is many times faster."""

from __future__ import annotations

import numpy as np

from seawall.inference.batching import Evaluation, Search, points, run_batched
from seawall.inference.fisher import effective_df
from seawall.inference.fit import Fit, diagnose_fit, fit_model
from seawall.inference.levenberg_marquardt import OptimiserOptions, minimise
from seawall.inference.objective import Objective, Point
from seawall.inference.parameter_space import ParameterElement
from seawall.inference.search import Optimum
from seawall.model import Array

_OPTIONS = OptimiserOptions(tolerance=1e-4, damping=1e-3, stride=1, steps=40)
"""It ends within a small part of a standard error, which no forecast would notice."""
_ROUNDS = 2


def refit(objective: Objective, earlier: Fit | None, seed: int) -> Fit:
    """A full search is made if there is no earlier fit, or if the model fails at its values."""
    if earlier:
        (start,) = points(objective, [Evaluation(_carried_over(objective, earlier))])
        if start.is_defined:
            optimum = next(run_batched(objective, [_settled(objective, start, earlier)]))
            if optimum.point.is_defined:
                return diagnose_fit(objective, optimum)
    return fit_model(objective, seed)


def _settled(objective: Objective, point: Point, earlier: Fit) -> Search[Optimum]:
    """It begins with the earlier dispersions, or the new week's surprise would pass for noise."""
    outputs = (each.match.output for each in earlier.objective.observations)
    known = dict(zip(outputs, earlier.optimum.dispersions, strict=False))
    fresh = objective.dispersions(point)
    pairs = zip(objective.observations, fresh, strict=False)
    dispersions = [known.get(each.match.output, dispersion) for each, dispersion in pairs]
    dispersions += fresh[len(dispersions) :]
    for _ in range(_ROUNDS):
        descent = yield from minimise(objective, point, dispersions, _OPTIONS)
        if not (point := descent.point).is_defined:
            break
        dispersions = objective.dispersions(point, effective_df(objective, point, dispersions))
    return Optimum(point, dispersions, descent.has_converged)


def _carried_over(objective: Objective, earlier: Fit) -> Array:
    """Each value as it was on its piece's first day. One that is new has the study's guess."""
    space, vector = objective.space, objective.space.guess()
    for index, new in enumerate(space.elements):
        for estimate in earlier.estimates:
            if _holds_for(estimate.element, new):
                vector[index] = estimate.value
    return np.clip(vector, space.lower, space.upper)


def _holds_for(old: ParameterElement, new: ParameterElement) -> bool:
    if old.free.target is not new.free.target or old.labels != new.labels:
        return False
    return not (old.piece and new.piece) or old.piece.start <= new.piece.start
