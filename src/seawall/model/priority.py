"""Reading `priority`: the tiers in which a count is given out."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from dataclasses import replace

from seawall.config import Entry
from seawall.model import graph
from seawall.model.compartments import End
from seawall.model.dimensions import Dimension, cells
from seawall.model.expressions import MAX_CELLS, Expression
from seawall.model.flows import Priority
from seawall.model.graph import Node
from seawall.model.tiers import Tier, ranks, read_tiers


def read_priority(entry: Entry, sources: Sequence[End]) -> Priority:
    dims = graph.union(source.compartment.dims for source in sources)
    tiers = read_tiers(entry, dims, [source.compartment.name for source in sources])
    tier = _tier_dimension(len(tiers))
    return Priority(tier, tuple(_members(tier, tiers, source) for source in sources))


def ranked(order: Expression, sources: Sequence[End]) -> Priority:
    """Tiers that follow from numbers: a group's tier is how many groups have a lower rank."""
    rank, groups = order.node, cells(order.node.dims)
    if groups**2 > MAX_CELLS:
        raise order.place.error(
            f"This ranks {groups:,} groups, more than the limit of {MAX_CELLS**0.5:,.0f}.",
            "Rank by fewer dimensions, or list the tiers.",
        )
    tier = _tier_dimension(groups)
    others = {dimension: replace(dimension, copy=2) for dimension in rank.dims}
    is_lower = graph.apply("below", graph.rename(rank, others), rank)
    gap = graph.sum_over(is_lower, others.values()) - graph.table(range(groups), (tier,))
    member = graph.where(gap, 0, graph.apply("below", 0, rank))
    return Priority(tier, (member,) * len(sources), order)


def _tier_dimension(size: int) -> Dimension:
    return Dimension(sys.maxsize, "(tier)", tuple(map(str, range(size))))


def _members(tier: Dimension, tiers: Sequence[Tier], source: End) -> Node:
    named = {dimension for groups in tiers for group in groups for dimension in group}
    dims = tuple(dimension for dimension in source.compartment.dims if dimension in named)
    found = ranks(tiers, dims, source.compartment.name)
    return graph.table((rank == i + 1 for rank in found for i in range(tier.size)), (*dims, tier))
