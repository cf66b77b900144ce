"""An allocation in words: who comes first, what that saves, and when it no longer holds."""

from __future__ import annotations

import itertools
import math
from collections import Counter, defaultdict
from collections.abc import Sequence

import numpy as np

from seawall.analyses.allocation.advice import Advice, RobustnessCase, setting_of
from seawall.analyses.allocation.orders import Order, tiers_of
from seawall.analyses.allocation.plan import BEST_SHARES, CURRENT, FEW_TIERS, Campaign
from seawall.analyses.allocation.robustness import CLOSE
from seawall.report import wording
from seawall.scenarios.scenario import Axis

WORTH_A_CHANGE = 0.05
"""The share by which another order must be lower before the answer is said to flip."""
WORTH_A_SPLIT = 0.01
"""The share that reserving must gain before its plan is set out."""

_TIERS_TOLD = 3
_VALUES_TOLD = 3
_WINNERS_TOLD = 3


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


def in_turn(campaign: Campaign, order: Order, most: int = _TIERS_TOLD) -> str:
    return ", then ".join(who(campaign, tier) for tier in tiers_of(order)[:most])


def goal(advice: Advice, position: int = 0) -> str:
    measure = advice.question.measures[position]
    return wording.in_sentence(measure.about) or wording.plain(measure.name)


def rivals(advice: Advice) -> list[str]:
    """Without the current strategy, if it is one of the named ones."""
    *named, current = advice.values[len(advice.question.found) :]
    is_named = any(np.array_equal(current, values) for values in named)
    return [name for name in advice.question.rivals if not (name == CURRENT and is_named)]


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


def answer(advice: Advice) -> str:
    """A named strategy that is the best order itself is said to be so, and not compared with it."""
    best, order = advice.values[0], advice.solution.order
    first = f"for the lowest “{goal(advice)}”, serve {in_turn(advice.question.campaign, order)}"
    if max(order) == 1:
        first += ", all at once"
    elif max(order) > _TIERS_TOLD:
        first += ", before all others"
    values = {name: advice.values[advice.strategies.index(name)] for name in rivals(advice)}
    same = [name for name in values if np.array_equal(values[name], best)]
    others = [name for name in values if name not in same and not math.isnan(values[name][0])]
    gives = f"that {f'is {quoted(same[0])}, and ' if same else ''}gives {wording.number(best[0])}"
    if not others:
        return wording.prose(first, gives)
    rival = min(others, key=lambda name: values[name][0])
    which = quoted(rival) + ", the best of the other strategies" * (len(others) > 1)
    prices = [
        f"“{wording.capital(goal(advice, i))}” is {gap(best[i], values[rival][i])}"
        for i in advice.question.front or ()
        if i and not math.isnan(best[i] + values[rival][i])
    ]
    gives += f", which is {_than(best[0], values[rival][0])} under {which}"
    return wording.prose(first, gives, *prices)


def simpler(advice: Advice) -> str:
    order = advice.solution.policies[FEW_TIERS].order
    if order == advice.solution.order:
        return ""
    value = advice.values[advice.strategies.index(FEW_TIERS), 0]
    return wording.prose(
        f"a simpler rule has {wording.counted(max(order), 'tier')}: "
        + in_turn(advice.question.campaign, order),
        f"it gives {wording.number(value)}, which is {_than(value, advice.values[0, 0])} under "
        "the best order",
    )


def shares_gain(advice: Advice) -> bool:
    return bool(advice.saved(BEST_SHARES)[0] < -WORTH_A_SPLIT * abs(advice.values[0, 0]))


def splitting(advice: Advice) -> str:
    value = advice.values[advice.strategies.index(BEST_SHARES), 0]
    told = f"{wording.number(value)}, which is {_than(value, advice.values[0, 0])} the best order"
    if shares_gain(advice):
        return f"Reserving shares of the supply as below gives {told} alone."
    return f"Splitting the supply between groups adds little: the best shares give {told} alone."


def sureness(advice: Advice) -> str:
    kinds = (
        (advice.in_draws, "draws of what is uncertain"),
        (advice.in_ranges, "combinations of the values that were varied"),
    )
    told = [
        f"{_share_of(advice.wins(cases))} {len(cases):,} {kind}"
        for cases, kind in kinds
        if not math.isnan(advice.wins(cases))
    ]
    if not told:
        return ""
    others = "every other strategy" if len(rivals(advice)) > 1 else quoted(CURRENT)
    return f"The best order does at least as well as {others} in {', and in '.join(told)}."


def losses(advice: Advice) -> str:
    """For the rivals that win most often: what the combinations in which they do have in common."""
    winners, told = [advice.beaten_by(values) for values in advice.in_ranges[:, :, 0]], []
    for rival, count in Counter(filter(None, winners)).most_common(_WINNERS_TOLD):
        won = advice.combinations[[winner == rival for winner in winners]]
        common = [
            condition(axis, values)
            for axis, column in zip(advice.question.axes, won.T, strict=True)
            if len(values := sorted(set(column))) < len(set(axis.values))
        ]
        where = f", and only where {wording.joined(common, len(common))}" if common else ""
        told.append(f"{quoted(rival)} wins in {wording.counted(count, 'combination')}{where}")
    return wording.prose(*told)


def condition(axis: Axis, positions: Sequence[float]) -> str:
    """That a parameter has one of these values."""
    name = wording.in_sentence(axis.about) or wording.plain(axis.name)
    if axis.about and axis.target and axis.target.selection:
        name += "".join(f", {dimension.labels[i]}" for dimension, i in axis.target.selection)
    settings = (setting_of(axis, position) for position in positions)
    values = [wording.plain(x) if isinstance(x, str) else wording.shown(x, 6) for x in settings]
    if len(values) > _VALUES_TOLD:
        values = [f"any of {len(values)} values from {values[0]} to {values[-1]}"]
    return f"“{name}” is {' or '.join(values)}" + " times as high" * axis.is_factor


def regret(each: RobustnessCase) -> float:
    """The share by which the best order for this value is lower than the one that is advised."""
    return float((each.values[0] - each.least) / abs(each.values[0])) if each.values[0] else 0.0


def flip(advice: Advice, each: RobustnessCase) -> str:
    """What to do instead under this value; empty if the advice stands."""
    campaign, winner = advice.question.campaign, advice.beaten_by(each.values)
    said = []
    if winner:
        value = each.values[advice.strategies.index(winner)]
        said.append(f"{quoted(winner)} is {gap(value, each.values[0])}")
    if regret(each) > WORTH_A_CHANGE:
        opening = in_turn(campaign, each.order, _tiers_to_tell(each.order, advice.solution.order))
        said.append(f"an order that starts with {opening} is {gap(each.least, each.values[0])}")
    return ", and ".join(said)


def flips(advice: Advice) -> str:
    flipped = (each for each in advice.robustness if flip(advice, each))
    by_axis = itertools.groupby(flipped, lambda each: each.axis)
    told = [condition(axis, [each.position for each in alike]) for axis, alike in by_axis]
    if told:
        return f"With all else the same, the answer changes if {', or if '.join(told)}."
    is_known = advice.robustness and not np.isnan([x.values[0] for x in advice.robustness]).any()
    return "The answer holds under each value that was tried by itself." if is_known else ""


def openings(campaign: Campaign, orders: Sequence[Order]) -> list[str]:
    """How each starts, in as many tiers as it takes to tell them apart."""
    for most in range(_TIERS_TOLD, _TIERS_TOLD + len(campaign.groups)):
        if len(set(told := [in_turn(campaign, x, most) for x in orders])) == len(orders):
            break
    return told


def _tiers_to_tell(order: Order, advised: Order) -> int:
    """Enough to show where the two part."""
    pairs = zip(tiers_of(order), tiers_of(advised), strict=False)
    differing = (n for n, (one, other) in enumerate(pairs, start=1) if one != other)
    return next(differing, max(order)) + 1


def _than(value: float, other: float) -> str:
    told = gap(value, other)
    return f"{told} {'as' if told.endswith('same') else 'than'}"


def _share_of(share: float) -> str:
    """Rounding never makes it all or none."""
    if share in (0, 1):
        return "all" if share else "none of"
    return f"{min(max(round(100 * share), 1), 99)}% of"
