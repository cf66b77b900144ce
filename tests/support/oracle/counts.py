"""Who is taken by a count, cell by cell."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from seawall.model.dimensions import shape
from support.oracle.values import value_of


def ration(flow, supply, known, so_far):
    """The people that a supply takes in each move, and what is left of it.

    `so_far` is what the flow has taken from each group that has a ceiling; it is added to.
    """
    count = flow.leaving
    unused = np.array(supply)
    separate = [d for d in count.dims if d in flow.moves[0].source_dims]
    placements = [_placement(move) for move in flow.moves]

    orders = defaultdict(list)
    for cell in _cells(count.dims):
        if all(cell.get(d, index) == index for d, index in placements[0].items()):
            orders[_index(cell, separate)].append((cell, max(unused[_index(cell, count.dims)], 0)))
    wanted = {group: sum(size for _, size in order) for group, order in orders.items()}

    crowds = [
        _Crowd(number, cell, _tier(flow.priority, number, cell, known), max(stock[index], 0))
        for number, move in enumerate(flow.moves)
        for node in [move.source.compartment.stock]
        for stock in [known[node]]
        for index, cell in zip(np.ndindex(stock.shape), _cells(node.dims), strict=True)
        if all(cell[d] == index for d, index in move.source.selection)
    ]
    if flow.reserved:
        by, shares = flow.reserved.node.dims, value_of(flow.reserved.node, known)
        offers = {
            _index(c.cell, [*separate, *by]): wanted[_index(c.cell, separate)]
            * shares[_index(c.cell, by)]
            for c in crowds
        }
        _take(flow, crowds, [*separate, *by], offers, known, so_far, in_order=False)
    left = {
        group: wanted[group] - sum(c.taken for c in members)
        for group, members in _grouped(crowds, separate).items()
    }
    _take(flow, crowds, separate, left, known, so_far, in_order=True)

    taken = [np.zeros(shape(amount.dims)) for amount in flow.amounts]
    for crowd in crowds:
        group = _index(crowd.cell, separate)
        for ordered, size in orders[group]:
            if size > 0:
                cell = placements[crowd.move] | ordered | crowd.cell
                people = crowd.taken * size / wanted[group]
                taken[crowd.move][_index(cell, flow.amounts[crowd.move].dims)] += people
                unused[_index(ordered, count.dims)] -= people
    return taken, np.maximum(unused, 0)


@dataclass(eq=False)
class _Crowd:
    """The people in one cell of one source."""

    move: int
    cell: dict
    tier: float | None
    people: float
    taken: float = 0


def _take(flow, crowds, by, offers, known, so_far, *, in_order):
    """Give out the offer of each group, whose labels are those of the dimensions `by`."""
    if in_order:
        crowds = [crowd for crowd in crowds if crowd.tier is not None]
    free = {crowd: crowd.people - crowd.taken for crowd in crowds}
    if flow.ceiling:
        limited, most = flow.ceiling.node.dims, value_of(flow.ceiling.node, known)
        room = {group: most[group] - so_far[group] for group in np.ndindex(most.shape)}
        for members in _grouped(crowds, [*limited, *by]).values():
            free |= _shared(room[_index(members[0].cell, limited)], members, free, in_order)
    for group, members in _grouped(crowds, by).items():
        free |= _shared(offers[group], members, free, in_order)
    if flow.ceiling:
        for group, members in _grouped(crowds, limited).items():
            free |= _shared(room[group], members, free, in_order=False)
            so_far[group] += sum(free[crowd] for crowd in members)
    for crowd in crowds:
        crowd.taken += free[crowd]


def _shared(supply, crowds, free, in_order):
    """How many of each crowd's `free` people a supply reaches."""
    tiers, reached = defaultdict(list), {}
    for crowd in crowds:
        tiers[crowd.tier if in_order else 0].append(crowd)
    for _, members in sorted(tiers.items()):
        eligible = sum(free[crowd] for crowd in members)
        given = max(min(supply, eligible), 0)
        supply -= given
        reached |= {crowd: free[crowd] * (given / eligible) if given else 0 for crowd in members}
    return reached


def _grouped(crowds, dims):
    groups = defaultdict(list)
    for crowd in crowds:
        groups[_index(crowd.cell, dims)].append(crowd)
    return groups


def _placement(move):
    """The labels that every destination selects, in dimensions that the source lacks."""
    ends = [set(route.destination.selection if route.destination else ()) for route in move.routes]
    return {d: index for d, index in set.intersection(*ends) if d not in move.source_dims}


def _tier(priority, move_number, cell, known):
    """The tier that these people are in, or None."""
    if priority is None:
        return 0
    if priority.ranks:
        rank = value_of(priority.ranks.node, known)[_index(cell, priority.ranks.node.dims)]
        return rank if rank > 0 else None
    members = priority.members[move_number]
    for tier in range(priority.tier.size):
        if value_of(members, known)[_index(cell | {priority.tier: tier}, members.dims)]:
            return tier
    return None


def _cells(dims):
    return [dict(zip(dims, index, strict=True)) for index in np.ndindex(shape(dims))]


def _index(cell, dims):
    return tuple(cell[dimension] for dimension in dims)
