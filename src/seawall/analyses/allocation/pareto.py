"""The orders that no other beats on both of two measures."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import islice, pairwise

import numpy as np

from seawall.analyses.allocation.orders import Order, best_of, completed, descend, is_better, nudged
from seawall.analyses.allocation.trials import Policy, Trials, as_score
from seawall.model import Array

_GAPS = 2
"""How many times the widest gap in the front is searched."""
_FILLING = 2_000
"""Runs that are spent on the neighbours of the orders that were found."""
_LEAST_GAIN = 1e-4


def find_front(trials: Trials, pair: tuple[int, int], eligible: Sequence[bool]) -> list[Order]:
    """By the first measure, rising. Every order that was ever tried has a claim to be on it."""
    front = _Front(trials, pair, eligible)
    if front.update():
        front.search(lambda points: points[:, 0])
        front.search(lambda points: points[:, 1])
        front.search_gaps()
        front.fill()
    return front.orders


@dataclass(eq=False)
class _Front:
    trials: Trials
    pair: tuple[int, int]
    eligible: Sequence[bool]
    orders: list[Order] = field(default_factory=list)
    _seen: int = 0

    def points(self, orders: Sequence[Order]) -> Array:
        return self.trials.measures([Policy(order) for order in orders])[:, self.pair]

    def update(self) -> list[Order]:
        new = islice(self.trials.tried, self._seen, None)
        orders = [*self.orders, *(x.order for x in new if x.order and not x.shares)]
        self.orders = [orders[row] for row in non_dominated(self.points(orders))]
        self._seen = len(self.trials.tried)
        return self.orders

    def widths(self) -> Array:
        """Of the gaps between neighbours, with each measure scaled to the front's extent."""
        points = self.points(self.orders)
        return np.asarray(np.hypot(*(np.diff(points, axis=0) / np.ptp(points, axis=0)).T))

    def search(self, distance: Callable[[Array], Array]) -> None:
        def score(orders: Sequence[Order]) -> Array:
            return as_score(distance(self.points(orders)))

        start = best_of(score, self.orders[0], self.orders)
        descend(score, completed(start, self.eligible), _LEAST_GAIN)
        self.update()

    def search_gaps(self) -> None:
        searched: set[tuple[Order, Order]] = set()
        for _ in range(_GAPS):
            gaps = dict(zip(pairwise(self.orders), self.widths(), strict=True))
            if not (left := [ends for ends in gaps if ends not in searched]):
                return
            searched.add(widest := max(left, key=gaps.__getitem__))
            extent = np.ptp(self.points(self.orders), axis=0)
            self.search(_towards(self.points(widest).mean(axis=0), extent))

    def fill(self) -> None:
        """Try the neighbours of each order, those of the loneliest first."""
        done: set[Order] = set()
        limit = len(self.trials.tried) + _FILLING
        while len(self.trials.tried) < limit and not done.issuperset(self.orders):
            widths = np.pad(self.widths(), 1)
            room = dict(zip(self.orders, widths[:-1] + widths[1:], strict=True))
            done.add(order := max((x for x in room if x not in done), key=room.__getitem__))
            self.points([order, *nudged(order)])
            self.update()


def non_dominated(points: Array) -> list[int]:
    """The rows that no other beats in both columns, by the first. Of near twins, only one."""
    rows = [int(row) for row in np.lexsort(points.T[::-1]) if not np.isnan(points[row]).any()]
    kept: list[int] = []
    for row in rows:
        if kept and not is_better(points[row, 1], points[kept[-1], 1], margin=0):
            continue
        if len(kept) > 1 and np.allclose(points[row], points[kept[-1]], _LEAST_GAIN, 0):
            kept.pop()
        kept.append(row)
    return kept


def _towards(middle: Array, extent: Array) -> Callable[[Array], Array]:
    """Chebyshev's distance, which unlike a weighted sum also reaches where the front caves in."""
    return lambda points: 1 + ((points - middle) / extent).max(axis=1)
