"""What an allocation asks."""

from __future__ import annotations

import itertools
from collections.abc import Mapping
from dataclasses import dataclass

from seawall.analyses.allocation.orders import Order
from seawall.engine import Days
from seawall.model import Flow, Node, Parameter
from seawall.scenarios.measures import Measure
from seawall.scenarios.scenario import VariedScenario

BEST_ORDER, FEW_TIERS, BEST_SHARES = FOUND = ("best_order", "three_tiers", "best_shares")
BEST_HERE = "best_here"
"""The order that is found anew for one value under `vary`."""
CURRENT = "current"
"""The strategy of the scenario that an allocation builds on."""


@dataclass(frozen=True, eq=False)
class Campaign:
    """A count, and the parameters that say who gets it. Their cells are the groups."""

    flow: Flow
    order: Parameter
    reserved: Parameter | None

    @property
    def groups(self) -> list[tuple[str, ...]]:
        return list(itertools.product(*(dimension.labels for dimension in self.order.dims)))

    @property
    def supplies(self) -> list[tuple[str, ...]]:
        """For each group, the labels of the count that it draws on."""
        is_separate = [each in self.flow.size.node.dims for each in self.order.dims]
        return [tuple(itertools.compress(labels, is_separate)) for labels in self.groups]


@dataclass(frozen=True, kw_only=True, eq=False)
class Allocation(VariedScenario):
    campaign: Campaign
    measures: tuple[Measure, ...]
    """The first is minimised."""
    eligible: tuple[bool, ...] | None
    """By group. With None, whoever some strategy serves."""
    strategies: Mapping[str, Order]
    periods: Days
    """The first day of each. The first is that from which the allocation holds."""
    front: tuple[int, int] | None
    """Positions among the measures."""
    draws: int

    @property
    def expressions(self) -> list[Node]:
        return [measure.node for measure in self.measures]

    @property
    def rivals(self) -> tuple[str, ...]:
        """The strategies that the best order is compared with."""
        return (*self.strategies, CURRENT)

    @property
    def found(self) -> tuple[str, ...]:
        """The strategies that the search gives."""
        return FOUND if self.campaign.reserved else (BEST_ORDER, FEW_TIERS)
