"""One allocation, from its question to the best order, the best shares and the front."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from seawall.analyses.allocation import orders
from seawall.analyses.allocation.orders import Order
from seawall.analyses.allocation.pareto import find_front
from seawall.analyses.allocation.plan import BEST_ORDER, BEST_SHARES, CURRENT, FEW_TIERS, Allocation
from seawall.analyses.allocation.shares import Shares, best_shares
from seawall.analyses.allocation.trials import Policy, Trials
from seawall.config import InputError
from seawall.engine import Inputs

MAX_GROUPS = 64
"""Of the eligible. Moving each to each place once takes twice their number squared in runs."""

_TIERS = 3


@dataclass(frozen=True, eq=False)
class Solution:
    eligible: tuple[bool, ...]
    policies: Mapping[str, Policy]
    """Of the strategies that were found, and then of their rivals."""
    front: Sequence[Order]

    @property
    def order(self) -> Order:
        return self.policies[BEST_ORDER].order

    @property
    def is_exhaustive(self) -> bool:
        return sum(self.eligible) <= orders.MOST_FOR_EVERY_ORDER


def eligible_groups(question: Allocation, base: Inputs) -> tuple[bool, ...]:
    served = np.any([*_current_orders(question, base), *question.strategies.values()], axis=0)
    eligible = question.eligible or tuple(served.tolist())
    if not 2 <= (count := sum(eligible)) <= MAX_GROUPS:
        raise question.place.error(
            f"An order needs from 2 to {MAX_GROUPS} eligible groups, and this has {count:,}.",
            "Say who can be served under 'eligible'.",
        )
    return eligible


def solve(question: Allocation, trials: Trials, seed: int) -> Solution:
    eligible = eligible_groups(question, trials.base)
    rivals = {name: Policy(order) for name, order in question.strategies.items()}
    rivals[CURRENT] = Policy()
    if np.isinf(trials.score(list(rivals.values()))).all():
        if trials.problem:
            raise InputError([trials.problem])
        raise question.place.error(
            f"'{question.measures[0].text}' has no value under any strategy.",
            "Look for a division by 0 in it.",
        )
    current = (np.multiply(order, eligible) for order in _current_orders(question, trials.base))
    known = [*question.strategies.values(), *(orders.as_order(x) for x in current if x.any())]
    order = orders.best_order(trials.score_orders, eligible, known, seed)
    front = find_front(trials, question.front, eligible) if question.front else []
    if (better := orders.best_of(trials.score_orders, order, front)) != order:
        order = orders.best_order(trials.score_orders, eligible, [better, *known], seed)
        front = find_front(trials, question.front, eligible) if question.front else []
    found = {
        BEST_ORDER: Policy(order),
        FEW_TIERS: Policy(orders.in_tiers(trials.score_orders, order, _TIERS)),
    }
    if question.campaign.reserved:
        found[BEST_SHARES] = Policy(order, _shares(trials, order, eligible))
    return Solution(eligible, found | rivals, front)


def _current_orders(question: Allocation, base: Inputs) -> list[Order]:
    """Those that the scenario has from the allocation's first day on."""
    timeline = base[question.campaign.order.name]
    ranks = timeline.at(np.maximum(timeline.days, question.periods[0]))[:, 0]
    return list(dict.fromkeys(map(orders.as_order, ranks)))


def _shares(trials: Trials, order: Order, eligible: Sequence[bool]) -> Shares:
    pools = defaultdict(list)
    for group in np.flatnonzero(eligible).tolist():
        pools[trials.campaign.supplies[group]].append(group)
    return best_shares(
        lambda plans: trials.score([Policy(order, shares) for shares in plans]),
        len(trials.periods),
        len(order),
        list(pools.values()),
    )
