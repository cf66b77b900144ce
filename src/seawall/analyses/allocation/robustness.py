"""Whether the best order still wins where things are not as the study takes them to be."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from seawall.analyses.allocation import orders
from seawall.analyses.allocation.orders import Order
from seawall.analyses.allocation.solution import Solution
from seawall.analyses.allocation.trials import Policy, Trials
from seawall.engine import Inputs, count_runs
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


@dataclass(frozen=True, eq=False)
class ReoptimiseJob:
    """Searches again under each of some inputs. It can be sent to another machine."""

    trials: Trials
    solution: Solution
    bases: Sequence[Inputs]

    def __call__(self, piece: int, threads: int) -> RobustnessPoint:
        solution = self.solution
        trials = replace(self.trials, base=self.bases[piece], threads=threads)
        values = trials.measures(list(solution.policies.values()))[:, 0]
        known = [policy.order for policy in solution.policies.values() if policy.order]
        known += solution.front[:: max(1, len(solution.front) // _SEEDS)]
        order = orders.rough_order(trials.score_orders, solution.eligible, known, CLOSE)
        return RobustnessPoint(values, order, float(trials.measures([Policy(order)])[0, 0]))


def under_each(trials: Trials, base: Inputs, policies: Sequence[Policy]) -> Array:
    """By run of `base`, policy and measure."""
    varied, count = replace(trials, base=base), count_runs(base)
    runs = (trials.simulator.run(trials.period, varied.inputs([x]), runs=count) for x in policies)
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
