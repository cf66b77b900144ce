"""Where to put the boxes of a directed graph so that arrows run downward and seldom cross.

The method is that of Gansner et al. 1993 (doi:10.1109/32.221135), with its two optimisations
solved as linear programs. Graphviz does the same, but cannot be installed from a wheel.
"""

from __future__ import annotations

import itertools
import random
import warnings
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from scipy.optimize import LinearConstraint, milp
from scipy.sparse import coo_array

from seawall.config.memory import process_caps

Pair = tuple[int, int]

_GAP = 14
_SWEEPS = 6
_EFFORT = 1_500
"""Links times fresh starts of the search for an order, which bounds its time."""


@dataclass(frozen=True)
class DiagramLayout:
    """Spots are numbered: first the boxes, then the places where arrows pass a row."""

    rows: list[int]
    centres: list[float]
    width: float
    paths: list[list[int]]
    """For each arrow, its spots from tail to head."""
    labels: list[int]
    """For each arrow, the spot that has room for its label."""


def lay_out(
    widths: Sequence[float], arrows: Sequence[Pair], labels: Sequence[float]
) -> DiagramLayout:
    """Boxes take even rows and labels odd ones. Of a cycle, the arrow listed last points up."""
    downward = _without_cycles(arrows)
    rows, widths = _rows(len(widths), downward), list(widths)
    chains, label_spots = [], []
    for (top, bottom), label in zip(downward, labels, strict=True):
        passed = range(rows[top] + 1, rows[bottom])
        spots = list(range(len(rows), len(rows) + len(passed)))
        label_spots.append(spots[len(spots) // 4 * 2])
        rows += passed
        widths += [label if spot == label_spots[-1] else 0 for spot in spots]
        chains.append([top, *spots, bottom])
    links = [link for chain in chains for link in itertools.pairwise(chain)]
    boxes = len(rows) - sum(len(chain) - 2 for chain in chains)
    centres = _centres(_ordered(rows, links), links, widths, boxes)
    left = min(x - width / 2 for x, width in zip(centres, widths, strict=True))
    right = max(x + width / 2 for x, width in zip(centres, widths, strict=True))
    paths = [c if c[0] == tail else c[::-1] for c, (tail, _) in zip(chains, arrows, strict=True)]
    return DiagramLayout(rows, [x - left for x in centres], right - left, paths, label_spots)


def _without_cycles(arrows: Sequence[Pair]) -> list[Pair]:
    below: defaultdict[int, set[int]] = defaultdict(set)
    downward = []
    for tail, head in arrows:
        top, bottom = (head, tail) if tail in below[head] else (tail, head)
        reached = below[bottom] | {bottom}
        for box in [top, *(box for box, others in below.items() if top in others)]:
            below[box] |= reached
        downward.append((top, bottom))
    return downward


def _rows(count: int, arrows: Sequence[Pair]) -> list[int]:
    """The rows that make the arrows shortest in total."""
    cost = np.full(count, 1e-3)
    for top, bottom in arrows:
        cost[top] -= 1
        cost[bottom] += 1
    steps = [({top: 1, bottom: -1}, -1.0) for top, bottom in arrows]
    return [2 * round(row) for row in _cheapest(cost.tolist(), steps)]


def _ordered(rows: Sequence[int], links: Sequence[Pair]) -> list[list[int]]:
    """Each row from left to right: the order with the fewest crossings that was found."""
    above: list[list[int]] = [[] for _ in rows]
    below: list[list[int]] = [[] for _ in rows]
    for top, bottom in links:
        above[bottom].append(top)
        below[top].append(bottom)
    order = [[s for s, row in enumerate(rows) if row == r] for r in range(max(rows) + 1)]
    best, fewest = [list(row) for row in order], len(links) ** 2
    shuffler = random.Random(0)
    for _ in range(max(1, min(12, _EFFORT // max(1, len(links))))):
        place = {spot: index for row in order for index, spot in enumerate(row)}
        for sweep in range(_SWEEPS):
            for row in order[::-1] if sweep % 2 else order:
                _sort(row, place, below if sweep % 2 else above)
            for row in order:
                _swap_neighbours(row, place, (above, below))
            crossings = sum(
                _crossings(below[a], below[b], place)
                for row in order
                for a, b in itertools.combinations(row, 2)
            )
            if crossings < fewest:
                best, fewest = [list(row) for row in order], crossings
            if not fewest:
                return best
        for row in order:
            shuffler.shuffle(row)
    return best


def _sort(row: list[int], place: dict[int, int], neighbours: Sequence[list[int]]) -> None:
    """By the mean place of each spot's neighbours. One with none stays where it is."""
    moving = [spot for spot in row if neighbours[spot]]
    moving.sort(key=lambda s: sum(place[n] for n in neighbours[s]) / len(neighbours[s]))
    queue = iter(moving)
    row[:] = [next(queue) if neighbours[spot] else spot for spot in row]
    place.update((spot, index) for index, spot in enumerate(row))


def _swap_neighbours(
    row: list[int], place: dict[int, int], sides: Sequence[Sequence[list[int]]]
) -> None:
    for index in range(len(row) - 1):
        a, b = row[index : index + 2]
        gain = sum(_crossings(s[a], s[b], place) - _crossings(s[b], s[a], place) for s in sides)
        if gain > 0:
            row[index : index + 2] = b, a
            place[a], place[b] = index + 1, index


def _crossings(of_left: Sequence[int], of_right: Sequence[int], place: dict[int, int]) -> int:
    return sum(place[a] > place[b] for a in of_left for b in of_right)


def _centres(
    order: Sequence[Sequence[int]], links: Sequence[Pair], widths: Sequence[float], boxes: int
) -> list[float]:
    """The positions that keep arrows, above all long ones, closest to upright."""
    count = len(widths)
    limits: list[tuple[dict[int, int], float]] = [
        ({a: 1, b: -1}, -(widths[a] + widths[b]) / 2 - _GAP)
        for row in order
        for a, b in itertools.pairwise(row)
    ]
    for slant, (a, b) in enumerate(links, start=count):
        limits += [({a: 1, b: -1, slant: -1}, 0), ({a: -1, b: 1, slant: -1}, 0)]
    edge = count + len(links)
    limits += [({row[-1]: 1, edge: -1}, -widths[row[-1]] / 2) for row in order if row]
    slants = [4.0 if min(link) >= boxes else 1.0 for link in links]
    return _cheapest([0.0] * count + slants + [6.0], limits)[:count]


def _cheapest(cost: Sequence[float], limits: Sequence[tuple[dict[int, int], float]]) -> list[float]:
    """Minimise cost · x for x ≥ 0, where a limit is factors on some of x, and an upper bound."""
    if not limits:
        return [0.0] * len(cost)
    cells = [(i, j, factor) for i, (terms, _) in enumerate(limits) for j, factor in terms.items()]
    rows, columns, factors = np.array(cells).T
    matrix = coo_array((factors.astype(float), (rows, columns)), shape=(len(limits), len(cost)))
    solve = partial(milp, cost, constraints=LinearConstraint(matrix, ub=[x for _, x in limits]))
    # HiGHS aborts if a cap denies it a thread for every other core. It refuses to use fewer if it
    # has them already, and SciPy warns of passing the option on.
    frugal: Any = {"threads": 1}
    with warnings.catch_warnings(action="ignore", category=RuntimeWarning):
        found = solve(options=frugal).x if process_caps() else None
    return [float(x) for x in np.asarray(solve().x if found is None else found)]
