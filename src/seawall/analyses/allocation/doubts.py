"""How often the answer wins, and what it changes to where it does not."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from seawall.analyses.allocation import sentences
from seawall.analyses.allocation.advice import Advice, RobustnessCase, setting_of
from seawall.analyses.allocation.orders import Order, is_better, tiers_of
from seawall.analyses.allocation.sentences import quoted
from seawall.model import Array
from seawall.report import wording
from seawall.scenarios.scenario import Axis

WORTH_A_CHANGE = 0.05
"""The share by which another order must be lower before the answer is said to flip."""

_FLIPS_TOLD = 2
_VALUES_TOLD = 3
_WINNERS_TOLD = 3


@dataclass(frozen=True)
class Flip:
    instead: str
    """What to do, as an instruction."""
    value: float
    advised: float
    """The value of what is advised otherwise."""

    @property
    def gain(self) -> float:
        return (self.advised - self.value) / abs(self.advised) if self.advised else math.inf


def sureness(advice: Advice) -> str:
    """With no rival but itself an order wins every draw, which says nothing."""
    why = "the draws do not move it" if len(advice.in_draws) else "there are no draws"
    unknown = f"no interval is known, since {why}" * (not advice.is_uncertain)
    if not sentences.unlike(advice):
        return wording.prose(unknown, "no strategy that it was compared with differs from it")
    if unknown or not (told := _wins(advice, advice.in_draws, "draws")):
        return wording.prose(unknown)
    winners = Counter(filter(None, _winners(advice, advice.in_draws))).most_common(1)
    return wording.prose(told + "".join(f", and loses most to {quoted(x)}" for x, _ in winners))


def in_combinations(advice: Advice) -> str:
    kind = "combinations of the values that were varied"
    return _wins(advice, advice.in_ranges, kind) if sentences.unlike(advice) else ""


def losses(advice: Advice) -> list[str]:
    """For the rivals that win most often: what the combinations in which they do have in common."""
    winners, told = _winners(advice, advice.in_ranges), []
    for rival, count in Counter(filter(None, winners)).most_common(_WINNERS_TOLD):
        won = advice.combinations[[winner == rival for winner in winners]]
        common = [
            condition(axis, values)
            for axis, column in zip(advice.question.axes, won.T, strict=True)
            if len(values := sorted(set(column))) < len(set(axis.values))
        ]
        where = f", and only where {wording.joined(common, len(common))}" if common else ""
        told.append(f"{quoted(rival)} wins in {wording.counted(count, 'combination')}{where}")
    return told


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


def flip(advice: Advice, each: RobustnessCase) -> Flip | None:
    """What to do under this value, unless the advice stands."""
    usual, here = (advice.beaten_by(values) for values in (advice.values[:, 0], each.values))
    advised, leading = (each.values[advice.strategies.index(x) if x else 0] for x in (usual, here))
    if is_better(each.least, advised, WORTH_A_CHANGE) and is_better(each.least, leading):
        return Flip(_where_they_part(advice, each.order), each.least, advised)
    if here == usual or math.isnan(leading):
        return None
    return Flip(f"follow {quoted(here) if here else 'the best order'}", leading, advised)


def flips(advice: Advice) -> str:
    """Those that gain most. Values of one parameter that lead to the same order are one."""
    found = [(each, told) for each in advice.robustness if (told := flip(advice, each))]
    if not found:
        return _holding(advice)
    alike = defaultdict(list)
    for each, told in sorted(found, key=lambda pair: -pair[1].gain):
        alike[each.axis, told.instead].append(each.position)
    said = [f"if {condition(axis, sorted(at))}, {then}" for (axis, then), at in alike.items()]
    left = sum(map(len, list(alike.values())[_FLIPS_TOLD:]))
    return wording.prose(
        f"the answer can change: {'; '.join(said[:_FLIPS_TOLD])}",
        f"it also changes under {wording.counted(left, 'other value')}" * bool(left),
    )


def _holding(advice: Advice) -> str:
    if not advice.robustness:
        return "No other conditions were tried."
    failed = sum(math.isnan(each.values[0]) for each in advice.robustness)
    if failed == len(advice.robustness):
        return "None of the other values that were tried gave a result."
    margin = sentences.percent(WORTH_A_CHANGE)
    told = f"no single value that was tried changes the answer by over {margin}"
    told += f", though {failed:,} gave no result" * bool(failed)
    is_advised = advice.beaten_by(advice.values[:, 0]) is None
    return wording.prose(told + "".join(f", but {x}" for x in losses(advice)[:is_advised]))


def _where_they_part(advice: Advice, order: Order) -> str:
    """The first tier that is not the advised one, and the next."""
    campaign, tiers = advice.question.campaign, tiers_of(order)
    pairs = enumerate(zip(tiers, tiers_of(advice.solution.order), strict=False))
    shared = min(len(tiers), max(advice.solution.order))
    first = next((n for n, (one, other) in pairs if one != other), shared)
    told = ", then ".join(sentences.who(campaign, tier) for tier in tiers[first : first + 2])
    if not first:
        return f"start with {told}"
    return f"after {sentences.who(campaign, tiers[first - 1])} serve {told or 'nobody'}"


def _winners(advice: Advice, cases: Array) -> list[str | None]:
    return [advice.beaten_by(values) for values in cases[:, :, 0]]


def _wins(advice: Advice, cases: Array, kind: str) -> str:
    """Of the cases that have a result. Rounding never makes it all or none."""
    if (count := len(advice.losses(cases))) < 2:
        return ""
    share = advice.wins(cases)
    part = {0.0: "none of", 1.0: "all"}.get(share) or f"{min(max(round(100 * share), 1), 99)}% of"
    return f"the best order wins or ties in {part} {count:,} {kind}"
