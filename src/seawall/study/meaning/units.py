"""Results and data whose units clash."""

from __future__ import annotations

from collections.abc import Iterator

from seawall.config import Diagnostic
from seawall.model import graph
from seawall.model.units import DATE, Unit, Units, units_in
from seawall.scenarios.measures import Measure
from seawall.study.study import Study


def measure_unit(study: Study, measure: Measure) -> Unit:
    """It also sees what the measure takes from other scenarios."""
    own = units_in(study.model)
    units = Units(dict(own.given), own.small)
    for name, (_, x) in study.references.scenarios.items():
        units.given[graph.source("parameter", name, x.dims)] = units.of(x)
    return Unit({DATE: 1}) if measure.is_date else units.of(measure.node)


def unit_warnings(study: Study) -> Iterator[Diagnostic]:
    yield from ()
