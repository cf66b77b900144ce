"""The interval of each output on each day, over the draws."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from seawall.engine import Inputs, compile_model, count_runs, take_runs
from seawall.inference.intervals import Tails
from seawall.model import Array
from seawall.model.dimensions import cells
from seawall.scenarios.measures import defined
from seawall.study import Study
from seawall.study.chart import Bands, View
from seawall.study.ensemble import ScenarioEnsemble
from seawall.study.frames import dates

if TYPE_CHECKING:
    import pandas as pd

_DRAWS_OF_REPRODUCTION_NUMBERS = 119
"""Such a run solves an eigenvalue problem for each day, and costs as much as forty others."""

_MOST_VALUES = 4_000_000
"""To hold at once."""


def bands(ensemble: ScenarioEnsemble, scenario: str) -> Bands:
    """Reproduction numbers have one only in a fit, or where the study's own chart shows them."""
    study = ensemble.context.study
    outputs = study.model.outputs
    costly = [name for name in outputs if "reproduction_number" in outputs[name].node.sources]
    cheap = [name for name in outputs if name not in costly]
    charts = [c for c in study.charts.values() if c.sweep is None and scenario in c.scenarios]
    inputs = ensemble.inputs(scenario)
    found = _bands(study, inputs, cheap, cheap)
    if scenario in study.fits or any(name in costly for chart in charts for name in chart.show):
        # The code for all the outputs together has been compiled already, for the trajectories.
        few = take_runs(inputs, slice(_DRAWS_OF_REPRODUCTION_NUMBERS))
        found |= _bands(study, few, list(outputs), costly)
    return {(scenario, view): ends for view, ends in found.items()}


def band_table(study: Study, found: Bands) -> pd.DataFrame:
    import pandas as pd

    parts: list[pd.DataFrame] = []
    dimensions = dict.fromkeys(study.model.dimensions)
    for name, output in study.model.outputs.items():
        if not (own := {key[0]: ends for key, ends in found.items() if key[1] == View(name)}):
            continue
        labels = {dimension.name: dimension.labels for dimension in output.node.dims}
        dimensions |= dict.fromkeys(labels)
        axes = [pd.Index([*own]), pd.Index(dates(study.period)), *map(pd.Index, labels.values())]
        keys = pd.MultiIndex.from_product(axes, names=["scenario", "date", *labels])
        lower, upper = np.stack([*own.values()], axis=1).reshape(2, -1)
        parts.append(keys.to_frame(index=False).assign(output=name, lower=lower, upper=upper))
    table = pd.concat(parts, ignore_index=True) if parts else pd.DataFrame()
    return table.reindex(columns=["scenario", "date", "output", *dimensions, "lower", "upper"])


def _bands(
    study: Study, inputs: Inputs, computed: Sequence[str], wanted: Sequence[str]
) -> dict[View, Array]:
    if not wanted:
        return {}
    nodes, count = [study.model.outputs[name].node for name in computed], count_runs(inputs)
    simulator = compile_model(study.model, nodes)
    tails = {view: Tails(count) for name in wanted for view in _views(study, name)}
    at_once = max(8, _MOST_VALUES // (study.period.days * sum(cells(x.dims) for x in nodes)))
    for first in range(0, count, at_once):
        runs = simulator.run(study.period, take_runs(inputs, slice(first, first + at_once)))
        for view, kept in tails.items():
            kept.add(_seen(study, view, runs.daily[computed.index(view.output)]))
    return {view: kept.interval() for view, kept in tails.items()}


def _views(study: Study, output: str) -> Iterator[View]:
    totals = (c.period.start for c in study.charts.values() if c.cumulative and output in c.show)
    for since in (None, *totals):
        yield View(output, False, since)
        if study.model.outputs[output].node.dims:
            yield View(output, True, since)


def _seen(study: Study, view: View, daily: Array) -> Array:
    values = defined(daily.reshape(*daily.shape[:2], -1))
    if view.is_summed:
        values = values.sum(axis=2, keepdims=True)
    if view.since:
        values[:, : study.period.index(view.since)] = 0
        values = values.cumsum(axis=1)
    return values
