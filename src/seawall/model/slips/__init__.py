"""What a model is allowed to say, but is more often a mistake than meant."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from seawall.config import Diagnostic
from seawall.model.expressions import Expression
from seawall.model.model import Model
from seawall.model.slips.arithmetic import arithmetic_warnings
from seawall.model.slips.flows import flow_warnings


def slip_warnings(model: Model, measures: Iterable[Expression] = ()) -> Iterator[Diagnostic]:
    quantities = [*model.formulas.values(), *model.outputs.values()]
    expressions = [*(each.expression for each in quantities), *model.expressions, *measures]
    yield from flow_warnings(model, expressions)
    yield from arithmetic_warnings(model, expressions)
