"""Running policies, each once."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from seawall.analyses.allocation.orders import Order
from seawall.analyses.allocation.plan import Campaign
from seawall.analyses.allocation.shares import WHOLE, Shares
from seawall.batches import OpenJob, Workers, runs_in_a_piece
from seawall.config import Problem
from seawall.engine import Days, Inputs, Simulator, Timeline, in_parts
from seawall.model import Array, Period
from seawall.scenarios.measures import defined

_Outcomes = tuple[Array, Days, Days]
"""By policy: the measures, the status and the last day."""

_AT_ONCE = 1_024
"""Runs, which bounds the memory."""


@dataclass(frozen=True)
class Policy:
    order: Order = ()
    """With none, the order and the shares stay as the scenario has them."""
    shares: Shares = ()
    """With none, nothing is reserved."""


@dataclass(eq=False, kw_only=True)
class Trials:
    """Policies under one set of inputs. It can be sent to another machine."""

    campaign: Campaign
    periods: Days
    period: Period
    simulator: Simulator
    """Its final results are the measures, and the first is minimised."""
    base: Inputs
    tried: dict[Policy, Array] = field(default_factory=dict, init=False)
    problem: Problem | None = field(default=None, init=False)
    """That of the first run that failed."""
    _job: OpenJob[Sequence[Policy], _Outcomes] | None = field(default=None, init=False)

    @contextmanager
    def on(self, workers: Workers, task: str) -> Iterator[None]:
        """Meanwhile they run the policies. A search that is begun again soon catches up."""
        with workers.open(task, partial(_outcomes, replace(self))) as self._job:
            yield
        self._job = None

    def inputs(self, policies: Sequence[Policy]) -> Inputs:
        """A run for each policy; or for a single policy, as many as the base has."""
        order, reserved = self.campaign.order, self.campaign.reserved
        shape = len(self.periods), len(policies), self.base[order.name].values.shape[2]
        ranks, shares = np.full(shape, np.nan), np.full(shape, np.nan)
        for run, policy in enumerate(policies):
            if policy.order:
                ranks[:, run], shares[:, run] = policy.order, np.divide(policy.shares or 0, WHOLE)
        changes = {order.name: ranks} | ({reserved.name: shares} if reserved else {})
        changed = {
            name: self.base[name].changed(Timeline.of(self.periods, values))
            for name, values in changes.items()
        }
        return {**self.base, **changed}

    def measures(self, policies: Sequence[Policy]) -> Array:
        """By policy and measure. NaN where a run failed, or a measure has no value."""
        new = [policy for policy in dict.fromkeys(policies) if policy not in self.tried]
        at_once = min(_AT_ONCE, runs_in_a_piece(self.simulator, self.period))
        parts = [new[x.start : x.stop] for x in in_parts(len(new), at_once)]
        if self._job and len(parts) > 1:
            found = self._job.map(parts)
        else:  # most rounds of a search are not worth the journey
            found = map(self._job.here if self._job else partial(_outcomes, self), parts)
        for part, (values, status, last_day) in zip(parts, found, strict=True):
            self.tried.update(zip(part, values, strict=True))
            self.problem = self.problem or self.simulator.first_problem(status, last_day)
        return np.array([self.tried[policy] for policy in policies])

    def score(self, policies: Sequence[Policy]) -> Array:
        return as_score(self.measures(policies)[:, 0])

    def score_orders(self, orders: Sequence[Order]) -> Array:
        return self.score([Policy(order) for order in orders])


def _outcomes(trials: Trials, policies: Sequence[Policy]) -> _Outcomes:
    runs = trials.simulator.run(trials.period, trials.inputs(policies), runs=len(policies))
    return defined(runs.final), runs.status, runs.last_day


def as_score(values: Array) -> Array:
    return np.where(np.isnan(values), np.inf, values)
