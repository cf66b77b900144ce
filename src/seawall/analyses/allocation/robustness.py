"""Whether the best order still wins where things are not as the study takes them to be."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from seawall.analyses.allocation import orders
from seawall.analyses.allocation.orders import Order
from seawall.analyses.allocation.solution import Solution
from seawall.analyses.allocation.trials import Policy, Trials
from seawall.batches import Workers, runs_in_a_piece
from seawall.engine import Inputs, count_runs, take_runs
from seawall.model import Array
from seawall.scenarios.measures import defined
from seawall.scenarios.scenario import Axis, combinations

CLOSE = 1e-3
"""A strategy beats another only if it is lower by more than this share."""
MOST_COMBINATIONS = 256

_SEEDS = 8
"""Orders from along the front, among which a new search looks for its start."""


@dataclass(frozen=True, eq=False)
class RobustnessPoint:
    """What comes of one other value of one parameter."""

    values: Array
    """Of the measure that is minimised, by strategy."""
    order: Order
    """The best that was found for this value."""
    least: float


def reoptimised(
    trials: Trials, solution: Solution, bases: Sequence[Inputs], workers: Workers, task: str
) -> list[RobustnessPoint]:
    """The search again, under each of some inputs."""
    job = partial(_reoptimised, replace(trials), solution, bases)
    found = workers.map(task, job, len(bases), 1)
    return [RobustnessPoint(values, tuple(order), least) for values, order, least in found]


def _reoptimised(
    trials: Trials, solution: Solution, bases: Sequence[Inputs], one: range
) -> tuple[Array, Order, float]:
    trials = replace(trials, base=bases[one.start])
    values = trials.measures(list(solution.policies.values()))[:, 0]
    known = [policy.order for policy in solution.policies.values() if policy.order]
    known += solution.front[:: max(1, len(solution.front) // _SEEDS)]
    order = orders.rough_order(trials.score_orders, solution.eligible, known, CLOSE)
    return values, order, float(trials.measures([Policy(order)])[0, 0])


def under_each(
    trials: Trials, base: Inputs, policies: Sequence[Policy], workers: Workers, task: str
) -> Array:
    """By run of `base`, policy and measure."""
    job = partial(_under_each, replace(trials, base=base), policies)
    at_once = max(8, runs_in_a_piece(trials.simulator, trials.period) // len(policies))
    return np.concatenate(workers.map(task, job, count_runs(base), at_once))


def _under_each(trials: Trials, policies: Sequence[Policy], some: range) -> Array:
    own = replace(trials, base=take_runs(trials.base, some))
    runs = (own.simulator.run(own.period, own.inputs([x]), runs=len(some)) for x in policies)
    return defined(np.stack([each.final for each in runs], axis=1))


def joint_positions(axes: Sequence[Axis], seed: int) -> Array:
    """Every combination of the values, or if those are many, a sample with each equally often."""
    if math.prod(len(axis.values) for axis in axes) <= MOST_COMBINATIONS:
        return combinations(axes)
    random = np.random.default_rng(seed)
    columns = (np.resize(random.permutation(axis.values), MOST_COMBINATIONS) for axis in axes)
    return np.column_stack([random.permutation(column) for column in columns])


def is_dominated(values: Array, by: Array) -> Array:
    """1 or 0, or NaN where either has no value."""
    return np.where(np.isnan(values + by), np.nan, values - by > CLOSE * np.abs(values))
