"""Searching among the shares of a count that are reserved for each group in each period."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from seawall.analyses.allocation.orders import best_of
from seawall.model import Array

Shares = tuple[tuple[int, ...], ...]
"""In hundredths, by period and group. What is left of a hundred goes by priority."""
Score = Callable[[Sequence[Shares]], Array]

WHOLE = 100

_STEPS = (100, 50, 25, 10, 5, 2, 1)
_LEAST_GAIN = 1e-5
"""As a share of the score. A smaller one is not worth a more complicated plan."""
_STRIDES = (1, 2, 4, 8)


def best_shares(score: Score, periods: int, groups: int, pools: Sequence[Sequence[int]]) -> Shares:
    """A pattern search from reserving nothing. The groups of a pool draw on the same count.

    It takes no derivatives: they are 0 for a group that is full, and jump at a peak.
    """
    shares: Shares = ((0,) * groups,) * periods
    while True:
        start = shares
        for step in _STEPS:
            shares = _settled(score, shares, pools, step)
        if shares == start:
            return _pruned(score, shares)


def _settled(score: Score, shares: Shares, pools: Sequence[Sequence[int]], step: int) -> Shares:
    while True:
        start = shares
        for period in range(len(shares)):
            for pool in pools:
                shares = best_of(score, shares, _transfers(shares, period, pool, step), _LEAST_GAIN)
        if shares == start:
            return shares
        shares = best_of(score, shares, _onwards(start, shares, pools), _LEAST_GAIN)


def _transfers(shares: Shares, period: int, pool: Sequence[int], step: int) -> Iterator[Shares]:
    """Up to `step` passes from one group to another, where None stands for what is not reserved."""
    held: dict[int | None, int] = {group: shares[period][group] for group in pool}
    held[None] = WHOLE - sum(held.values())
    for giver in (giver for giver in held if held[giver]):
        amount = min(step, held[giver])
        for taker in (taker for taker in held if taker != giver):
            change = {giver: -amount, taker: amount}
            row = tuple(share + change.get(g, 0) for g, share in enumerate(shares[period]))
            yield (*shares[:period], row, *shares[period + 1 :])


def _onwards(start: Shares, end: Shares, pools: Sequence[Sequence[int]]) -> Iterator[Shares]:
    """Further the same way in all periods at once, which follows a valley that runs across them."""
    for stride in _STRIDES:
        far = np.maximum(np.add(end, stride * np.subtract(end, start)), 0)
        if all(far[:, pool].sum(axis=1).max() <= WHOLE for pool in pools):
            yield tuple(map(tuple, far.tolist()))


def _pruned(score: Score, shares: Shares) -> Shares:
    """Without the shares that later moves have made idle."""
    for period, group in np.argwhere(shares):
        without = np.array(shares)
        without[period, group] = 0
        shares = best_of(score, tuple(map(tuple, without.tolist())), [shares])
    return shares
