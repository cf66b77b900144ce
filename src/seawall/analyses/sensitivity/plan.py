"""What a sensitivity analysis asks."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from seawall.engine import Days
from seawall.model import Node
from seawall.scenarios.scenario import Axis, Scenario

METHODS = ("prcc", "sobol", "local")


@dataclass(frozen=True, kw_only=True, eq=False)
class Sensitivity(Scenario):
    method: str
    axes: tuple[Axis, ...]
    """The inputs. Each has two values: the ends of its range, or the factors 1 and 1 + step."""
    results: Mapping[str, Node]
    """The measures and outputs that respond."""
    days: Days
    """Those on which the results are read, in order."""
    samples: int = 0

    @property
    def levers(self) -> tuple[Axis, ...]:
        return self.axes

    @property
    def runs(self) -> int:
        """Of the methods that sample."""
        return self.samples * (len(self.axes) + 2 if self.method == "sobol" else 1)
