"""What a model is allowed to say, but is more often a mistake than meant."""

from __future__ import annotations

from collections.abc import Iterator

from seawall.config import Diagnostic
from seawall.model.model import Model
from seawall.model.per_person import rate_warnings


def slip_warnings(model: Model) -> Iterator[Diagnostic]:
    for flow in model.flows.values():
        yield from rate_warnings(flow)
