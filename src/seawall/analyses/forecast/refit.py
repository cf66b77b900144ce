"""A fit that starts from the one of an earlier origin, which is many times faster."""

from __future__ import annotations

from typing import TypedDict

import numpy as np

from seawall.inference.batching import Evaluation, Search, points, run_batched
from seawall.inference.fisher import effective_df
from seawall.inference.fit import find_optimum
from seawall.inference.levenberg_marquardt import OptimiserOptions, minimise
from seawall.inference.objective import Objective, Point
from seawall.inference.parameter_space import ParameterElement
from seawall.inference.search import Optimum
from seawall.model import Array

_OPTIONS = OptimiserOptions(tolerance=1e-4, damping=1e-3, stride=1, steps=40)
"""It ends within a small part of a standard error, which no forecast would notice."""
_ROUNDS = 2


class Start(TypedDict):
    """What a search takes from an earlier fit, as plain data."""

    values: dict[str, list[list[float]]]
    """By name and labels, for each piece: the number of its first day, and its value."""
    dispersions: dict[str, float]
    """By output."""


def start_from(objective: Objective, optimum: Optimum) -> Start:
    outputs = (each.match.output for each in objective.observations)
    dispersions = dict(zip(outputs, map(float, optimum.dispersions), strict=False))
    start = Start(values={}, dispersions=dispersions)
    for element, value in zip(objective.space.elements, optimum.vector.tolist(), strict=True):
        name, day = _identity(element)
        start["values"].setdefault(name, []).append([day, value])
    return start


def refit(objective: Objective, earlier: Start | None, seed: int) -> Optimum:
    """A full search is made if there is no earlier fit, or if the model fails at its values."""
    if earlier:
        (start,) = points(objective, [Evaluation(_carried_over(objective, earlier))])
        if start.is_defined:
            optimum = next(run_batched(objective, [_settled(objective, start, earlier)]))
            if optimum.point.is_defined:
                return optimum
    return find_optimum(objective, seed)


def _settled(objective: Objective, point: Point, earlier: Start) -> Search[Optimum]:
    """It begins with the earlier dispersions, or the new week's surprise would pass for noise."""
    known, fresh = earlier["dispersions"], objective.dispersions(point)
    pairs = zip(objective.observations, fresh, strict=False)
    dispersions = [known.get(each.match.output, dispersion) for each, dispersion in pairs]
    dispersions += fresh[len(dispersions) :]
    for _ in range(_ROUNDS):
        descent = yield from minimise(objective, point, dispersions, _OPTIONS)
        if not (point := descent.point).is_defined:
            break
        dispersions = objective.dispersions(point, effective_df(objective, point, dispersions))
    return Optimum(point, dispersions, descent.has_converged)


def _carried_over(objective: Objective, earlier: Start) -> Array:
    """Each value as it was on its piece's first day. One that is new has the study's guess."""
    space, vector = objective.space, objective.space.guess()
    for index, (name, day) in enumerate(map(_identity, space.elements)):
        for first, value in earlier["values"].get(name, ()):
            if first <= day:
                vector[index] = value
    return np.clip(vector, space.lower, space.upper)


def _identity(element: ParameterElement) -> tuple[str, int]:
    day = element.piece.start.toordinal() if element.piece else 0
    return repr((element.free.target.name, element.labels)), day
