"""Running policies, each once."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from seawall.analyses.allocation.orders import Order
from seawall.analyses.allocation.plan import Campaign
from seawall.analyses.allocation.shares import WHOLE, Shares
from seawall.config import Problem
from seawall.engine import Days, Inputs, Simulator, Timeline
from seawall.model import Array, Period
from seawall.scenarios.measures import defined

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
    threads: int | None = None
    tried: dict[Policy, Array] = field(default_factory=dict, init=False)
    problem: Problem | None = field(default=None, init=False)
    """That of the first run that failed."""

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
        for first in range(0, len(new), _AT_ONCE):
            part = new[first : first + _AT_ONCE]
            runs = self.simulator.run(self.period, self.inputs(part), self.threads, len(part))
            values = defined(runs.final)
            self.tried.update(zip(part, values, strict=True))
            if self.problem is None and runs.failed.size:
                self.problem = runs.problem(runs.failed[0])
        return np.array([self.tried[policy] for policy in policies])

    def score(self, policies: Sequence[Policy]) -> Array:
        return as_score(self.measures(policies)[:, 0])

    def score_orders(self, orders: Sequence[Order]) -> Array:
        return self.score([Policy(order) for order in orders])


def as_score(values: Array) -> Array:
    return np.where(np.isnan(values), np.inf, values)
