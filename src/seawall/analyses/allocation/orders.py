"""Searching among priority orders, in which groups may share a tier."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TypeVar

import numpy as np

from seawall.model import Array

Order = tuple[int, ...]
"""Each group's tier, counted from 1 with none left out; or 0 if it is not served."""
Score = Callable[[Sequence[Order]], Array]
"""Lower is better, and an order that cannot be run scores infinity."""

MOST_FOR_EVERY_ORDER = 5
"""Groups. Five can be put in 541 orders, and six in 4,683."""
ROUNDING = 1e-9
"""A gain of a smaller share is none."""

_Choice = TypeVar("_Choice")
_DESCENTS, _SHAKES = 3, 3
_SHAKEN = 3
"""Groups that are moved at random before another descent."""
_ROUGH = 1e-4
"""The least gain that is followed up while it is not yet known which descent leads."""


def as_order(ranks: Iterable[float]) -> Order:
    ranks = list(ranks)
    tiers = {rank: n for n, rank in enumerate(sorted({r for r in ranks if r > 0}), start=1)}
    return tuple(tiers.get(rank, 0) for rank in ranks)


def tiers_of(order: Order) -> list[list[int]]:
    """The groups in each tier."""
    return [[g for g, own in enumerate(order) if own == n + 1] for n in range(max(order))]


def completed(order: Order, eligible: Sequence[bool]) -> Order:
    """For the eligible alone, with those whom it leaves out in a last tier."""
    last = max(order) + 1
    return as_order((tier or last) * is_in for tier, is_in in zip(order, eligible, strict=True))


def is_better(value: float, than: float, margin: float = ROUNDING) -> bool:
    return bool(value < than and (np.isinf(than) or than - value > margin * abs(than)))


def best_of(
    score: Callable[[Sequence[_Choice]], Array],
    held: _Choice,
    others: Iterable[_Choice],
    margin: float = ROUNDING,
) -> _Choice:
    """What is `held`, unless another is better by more than the margin."""
    choices = [held, *others]
    values = score(choices)
    return choices[int(values.argmin())] if is_better(values.min(), values[0], margin) else held


def best_order(score: Score, eligible: Sequence[bool], known: Sequence[Order], seed: int) -> Order:
    """It is never worse than a `known` one, though that may leave an eligible group out."""
    together = as_order(eligible)
    if sum(eligible) <= MOST_FOR_EVERY_ORDER:
        best = best_of(score, together, _every_order(together))
    else:
        starts = [together, _by_merit(score, together), *(completed(x, eligible) for x in known)]
        best = _searched(score, list(dict.fromkeys(starts)), np.random.default_rng(seed))
    return best_of(score, _merged(score, best), known, margin=0)


def rough_order(
    score: Score, eligible: Sequence[bool], known: Sequence[Order], margin: float
) -> Order:
    """The first `known` order, unless a short search from the best of them gains the margin."""
    if sum(eligible) <= MOST_FOR_EVERY_ORDER:
        found = best_of(score, known[0], _every_order(as_order(eligible)))
    else:
        start = best_of(score, _by_merit(score, as_order(eligible)), known)
        found = descend(score, completed(start, eligible), margin)
    return best_of(score, known[0], [_merged(score, found), *known], margin)


def descend(score: Score, order: Order, margin: float = _ROUGH) -> Order:
    """Move each group to its best place, and then each tier, until no such move gains."""
    groups = [[group] for group, tier in enumerate(order) if tier]
    while True:
        order = _settled(score, order, groups, margin)
        wholes = [tier for tier in tiers_of(order) if len(tier) > 1]
        moves = (moved for tier in wholes for moved in _placings(order, tier))
        if (after := best_of(score, order, moves, margin)) == order:
            return order
        order = after


def in_tiers(score: Score, order: Order, count: int) -> Order:
    """The best way to join neighbouring tiers so that at most `count` are left."""
    cuts = (c for n in range(count) for c in itertools.combinations(range(1, max(order)), n))
    first, *others = (
        tuple(tier and 1 + sum(tier > cut for cut in chosen) for tier in order) for chosen in cuts
    )
    return order if max(order) <= count else best_of(score, first, others)


def nudged(order: Order) -> Iterator[Order]:
    """With one group moved, no further than past the next tier."""
    for group in np.flatnonzero(order).tolist():
        own = 2 * order[group] - 1
        yield from itertools.islice(_placings(order, [group]), max(0, own - 3), own + 4)


def _searched(score: Score, starts: list[Order], random: np.random.Generator) -> Order:
    """Protecting the frail and stopping the spread are often separate valleys: hence far starts."""
    ranked = [starts[i] for i in np.argsort(score(starts), kind="stable")]
    first, *others = (descend(score, start) for start in ranked[:_DESCENTS])
    best = best_of(score, first, others)
    backwards = as_order(tier and max(best) + 1 - tier for tier in best)
    best = best_of(score, best, [descend(score, backwards)])
    for _ in range(_SHAKES):
        best = best_of(score, best, [descend(score, _shaken(best, random))])
    while (after := best_of(score, best := descend(score, best, ROUNDING), _swaps(best))) != best:
        best = after
    return best


def _settled(score: Score, order: Order, groups: list[list[int]], margin: float) -> Order:
    turns, unmoved = itertools.cycle(groups), 0
    while unmoved < len(groups):
        after = best_of(score, order, _placings(order, next(turns)), margin)
        order, unmoved = after, unmoved + 1 if after == order else 1
    return order


def _placings(order: Order, groups: Sequence[int]) -> Iterator[Order]:
    """With these groups together in each tier, and in each gap."""
    for place in range(1, 2 * max(order) + 2):
        yield as_order(place if g in groups else 2 * tier for g, tier in enumerate(order))


def _swaps(order: Order) -> Iterator[Order]:
    for one, other in itertools.combinations(np.flatnonzero(order), 2):
        swapped = list(order)
        swapped[one], swapped[other] = order[other], order[one]
        yield tuple(swapped)


def _shaken(order: Order, random: np.random.Generator) -> Order:
    ranks = np.array(order, float)
    groups = random.choice(np.flatnonzero(order), _SHAKEN, replace=False)
    ranks[groups] = random.uniform(0.5, max(order) + 0.5, _SHAKEN)
    return as_order(ranks)


def _by_merit(score: Score, together: Order) -> Order:
    """The groups by how much it gains to put each alone before all others."""
    groups, ranks = np.flatnonzero(together).tolist(), np.zeros(len(together))
    values = score([next(_placings(together, [group])) for group in groups])
    ranks[groups] = 1 + np.argsort(np.argsort(values, kind="stable"))
    return as_order(ranks)


def _every_order(together: Order) -> Iterator[Order]:
    options = (range(1, sum(together) + 1) if is_in else [0] for is_in in together)
    return (ranks for ranks in itertools.product(*options) if len({0, *ranks}) == max(ranks) + 1)


def _merged(score: Score, order: Order) -> Order:
    """Without distinctions that gain nothing, as among groups that no dose reaches."""
    for cut in range(max(order) - 1, 0, -1):
        order = best_of(score, tuple(tier - (tier > cut) for tier in order), [order])
    return order
