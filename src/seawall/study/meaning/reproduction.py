"""Whether a model's reproduction number can be trusted."""

from __future__ import annotations

from collections.abc import Iterator

from seawall.config import Diagnostic
from seawall.engine import Inputs
from seawall.engine.next_generation import unmarked_warnings
from seawall.model.graph import find
from seawall.study.study import Study


def reproduction_warnings(study: Study, inputs: Inputs) -> Iterator[Diagnostic]:
    """`inputs` are those of the baseline."""
    model = study.model
    results = [x.node for x in model.outputs.values()] + [x.node for x in study.measures.values()]
    if find(results, "reproduction_number"):
        yield from unmarked_warnings(model)
