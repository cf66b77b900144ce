"""Many searches on one engine.

A search is a generator that yields each evaluation that it needs. Those of all searches are made in
one batch of runs, which fills the engine's lanes and threads. Each search does its own arithmetic,
so its result does not depend on the others.
"""

from __future__ import annotations

import itertools
from collections.abc import Generator, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from seawall.engine import Inputs, take_runs
from seawall.inference.objective import Objective, Point, Prediction
from seawall.model import Array

_MOST_RUNS = 4_096
"""In one batch, which bounds the memory."""


@dataclass(frozen=True, eq=False)
class Evaluation:
    vector: Array
    jacobian_of: Point | None = None
    """A point nearby whose Jacobian will do. Then one run is enough, not one for each element."""


_Result = TypeVar("_Result")
Search = Generator[Evaluation, Point, _Result]


def run_batched(
    objective: Objective, searches: Iterable[Search[_Result]], base: Inputs | None = None
) -> Iterator[_Result]:
    """Their results, in order. They can differ from `objective` in the observed values.

    With `base`, each has its own run of that for the parameters that are not estimated.
    """
    waiting, most = enumerate(searches), min(_MOST_RUNS, objective.most_runs)
    size = max(1, most // len(objective.space))
    while group := dict(itertools.islice(waiting, size)):
        yield from _finished(objective, group, base)


def points(
    objective: Objective, evaluations: Sequence[Evaluation], base: Inputs | None = None
) -> Iterator[Point]:
    """Their predictions are NaN where a run fails."""
    identity = np.eye(len(objective.space))
    directions = [0 * identity[:1] if each.jacobian_of else identity for each in evaluations]
    counts = [len(rows) for rows in directions]
    vectors = np.repeat([each.vector for each in evaluations], counts, axis=0)
    base = base and take_runs(base, np.repeat(np.arange(len(counts)), counts))
    daily = objective.run(vectors, np.concatenate(directions), base).daily
    series = objective.observations
    firsts = np.cumsum(counts) - counts
    values = [each.expected(daily[i][firsts]) for i, each in enumerate(series)]
    jacobians = [each.expected(daily[len(series) + i]) for i, each in enumerate(series)]
    for row, (asked, first) in enumerate(zip(evaluations, firsts, strict=True)):
        if asked.jacobian_of:
            own = [prediction.jacobian for prediction in asked.jacobian_of.predictions]
        else:  # copies have the same layout in any batch, and so are summed in the same order
            own = [x[first : first + len(identity)].copy() for x in jacobians]
        predictions = tuple(map(Prediction, (x[row].copy() for x in values), own))
        yield Point(asked.vector, predictions, is_exact=not asked.jacobian_of)


def _finished(
    objective: Objective, searches: Mapping[int, Search[_Result]], base: Inputs | None
) -> list[_Result]:
    results: dict[int, _Result] = {}
    pending: dict[int, Evaluation] = {}

    def advance(index: int, point: Point | None) -> None:
        try:
            pending[index] = searches[index].send(point) if point else next(searches[index])
        except StopIteration as stop:
            results[index] = stop.value

    # Far from the answer the numbers overflow, and the searches step back from that.
    with np.errstate(all="ignore"):
        for index in searches:
            advance(index, None)
        while pending:
            asked, pending = pending, {}
            own = base and take_runs(base, np.array([*asked]))
            for index, point in zip(asked, points(objective, [*asked.values()], own), strict=True):
                advance(index, point)
    return [results[index] for index in searches]
