"""An allocation in words: its groups, its orders and their differences."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from seawall.analyses.allocation.advice import Advice
from seawall.analyses.allocation.orders import Order, tiers_of
from seawall.analyses.allocation.plan import BEST_SHARES, CURRENT, FEW_TIERS, Campaign
from seawall.analyses.allocation.robustness import CLOSE
from seawall.report import wording

WORTH_A_SPLIT = 0.01
"""The share that reserving must gain before its plan is set out."""

TIERS_TOLD = 3


def who(campaign: Campaign, groups: Sequence[int]) -> str:
    """Like "age 60-69 and 70+ (frail)". Labels that make no difference are left out."""
    first, *others = campaign.order.dims
    by_first: dict[str, list[str]] = defaultdict(list)
    for label, *rest in map(campaign.groups.__getitem__, groups):
        by_first[label].append(" ".join(rest))
    alike: dict[tuple[str, ...], list[str]] = defaultdict(list)
    for label, own in by_first.items():
        alike[tuple(own)].append(label)
    phrases = []
    for rests, heads in alike.items():
        prefix = f"{first.name} " * heads[0][0].isdigit()
        is_all = len(rests) == math.prod(dimension.size for dimension in others)
        suffix = f" ({' or '.join(rests)})" * (not is_all)
        is_run = first.labels.index(heads[-1]) - first.labels.index(heads[0]) == len(heads) - 1
        is_long = prefix and is_run and len(heads) > 2
        listed = f"{heads[0]} to {heads[-1]}" if is_long else wording.joined(heads, len(heads))
        phrases.append(wording.plain(prefix + listed + suffix))
    return " with ".join(phrases)


def in_turn(campaign: Campaign, order: Order, most: int = TIERS_TOLD) -> str:
    return ", then ".join(who(campaign, tier) for tier in tiers_of(order)[:most])


def goal(advice: Advice, position: int = 0) -> str:
    measure = advice.question.measures[position]
    return wording.in_sentence(measure.about) or wording.plain(measure.name)


def rivals(advice: Advice) -> list[str]:
    """Without the current strategy, if it is one of the named ones."""
    *named, current = advice.values[len(advice.question.found) :]
    is_named = any(np.array_equal(current, values, equal_nan=True) for values in named)
    return [name for name in advice.question.rivals if not (name == CURRENT and is_named)]


def unlike(advice: Advice) -> list[str]:
    """The rivals that have a value, and differ from the best order in some run."""
    runs = np.concatenate([advice.values[None], advice.in_draws, advice.in_ranges])
    by_name = {name: runs[:, advice.strategies.index(name)] for name in rivals(advice)}
    return [
        name
        for name, own in by_name.items()
        if not (math.isnan(own[0, 0]) or np.array_equal(own, runs[:, 0], equal_nan=True))
    ]


def quoted(rival: str) -> str:
    return "the current plan" if rival == CURRENT else f"“{wording.plain(rival)}”"


def gap(value: float, other: float) -> str:
    """How `value` stands to `other`, like "280 (46%) lower"."""
    if not (size := difference(value, other)):
        return "about the same"
    return f"{size} {'lower' if value < other else 'higher'}"


def difference(value: float, other: float) -> str:
    """Empty if it is too small to matter."""
    if math.isclose(value, other, rel_tol=CLOSE):
        return ""
    share = f" ({percent(abs(value / other - 1))})" if other > 0 and value >= 0 else ""
    return wording.number(abs(other - value)) + share


def percent(share: float) -> str:
    return f"{wording.number(100 * share, 2)}%"


def simpler(advice: Advice) -> str:
    order = advice.solution.policies[FEW_TIERS].order
    if order == advice.solution.order:
        return ""
    value = advice.values[advice.strategies.index(FEW_TIERS), 0]
    return wording.prose(
        f"a simpler rule has {wording.counted(max(order), 'tier')}: "
        + in_turn(advice.question.campaign, order),
        f"it gives {wording.number(value)}, which is {than(value, advice.values[0, 0])} under "
        "the best order",
    )


def shares_gain(advice: Advice) -> bool:
    return bool(advice.saved(BEST_SHARES)[0] < -WORTH_A_SPLIT * abs(advice.values[0, 0]))


def splitting(advice: Advice) -> str:
    value = advice.values[advice.strategies.index(BEST_SHARES), 0]
    told = f"{wording.number(value)}, which is {than(value, advice.values[0, 0])} the best order"
    if shares_gain(advice):
        return f"Reserving shares of the supply as below gives {told} alone."
    return f"Splitting the supply between groups adds little: the best shares give {told} alone."


def openings(campaign: Campaign, orders: Sequence[Order]) -> list[str]:
    """How each starts, in as many tiers as it takes to tell them apart."""
    for most in range(TIERS_TOLD, TIERS_TOLD + len(campaign.groups)):
        if len(set(told := [in_turn(campaign, x, most) for x in orders])) == len(orders):
            break
    return told


def than(value: float, other: float) -> str:
    told = gap(value, other)
    return f"{told} {'as' if told.endswith('same') else 'than'}"
