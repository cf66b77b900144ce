"""What `uncertainty` asks, and the names of the scalars that it gives."""

from __future__ import annotations

from dataclasses import dataclass

from seawall.inference.parameter_space import ParameterElement
from seawall.model import Node
from seawall.scenarios.measures import ScalarName

KEY = "uncertainty"

STATISTICS = {"mean": "average", "sd": "standard_deviation", "lower": "lower", "upper": "upper"}
"""Each one's column in the tables, and the function that quotes it."""
CHANCE = "chance"


@dataclass(frozen=True, eq=False)
class ProbabilityQuery:
    name: str
    about: str
    condition: str
    results: tuple[Node, ...]
    """Whether the condition holds, and then the numbers that it compares."""
    is_failure: bool = False
    """Whether the event is that the condition does not hold."""


def estimate_name(element: ParameterElement) -> ScalarName:
    """As in lower(risk["65+"]), or for a piece, lower(npi, 2021-08-01)."""
    labels = "".join(f"[{label}]" for label in element.labels.values())
    name = element.free.target.parameter.name + labels
    return (name, element.piece.start.isoformat()) if element.piece else (name,)
