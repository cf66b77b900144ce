"""The tables of a study's results."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from seawall.config import Diagnostic, called
from seawall.data import Series
from seawall.engine import compile_model
from seawall.inference.aic import Criterion, criterion
from seawall.inference.fit import Fit
from seawall.inference.observations import build_observations
from seawall.model import Array, Node
from seawall.scenarios.measures import defined, measure
from seawall.scenarios.scenario import BASELINE
from seawall.study.findings import Blank, FilledFinding
from seawall.study.frames import Row, shown, table
from seawall.study.study import RunContext, Study
from seawall.study.trajectories import failure_warnings

if TYPE_CHECKING:
    import pandas as pd


def estimates(study: Study, fits: Mapping[str, Fit]) -> pd.DataFrame:
    def rows() -> Iterator[Row]:
        for name, fit in fits.items():
            for estimate in fit.estimates:
                piece = estimate.element.piece
                parameter = estimate.element.free.target.parameter
                ends = ("value", "lower", "upper")
                yield {
                    "fit": name,
                    "parameter": parameter.name,
                    **estimate.element.labels,
                    **(vars(piece) if piece else {}),
                    **{end: shown(getattr(estimate, end), parameter.is_date) for end in ends},
                    "verdict": estimate.verdict,
                }

    found = list(rows())
    matrix_columns = (key for row in found for key in row if key.startswith("from_"))
    dimensions = dict.fromkeys([*study.model.dimensions, *matrix_columns])
    columns = ["parameter", *dimensions, "start", "end"]
    columns += ["value", "lower", "upper", "verdict", "fit"]
    return table(found, columns, dates=("start", "end"))


def criteria(fits: Mapping[str, Fit]) -> pd.DataFrame:
    rows = ((name, *criterion(fit), fit.verdict) for name, fit in fits.items())
    return table(rows, ["fit", *Criterion._fields, "verdict"])


def matches(context: RunContext, fits: Mapping[str, Fit]) -> pd.DataFrame:
    """Each observation beside the fitted run, also those that the fit did not use."""
    study, rows = context.study, []
    for name in fits:
        series = [
            build_observations(match, study.model, study.period, context.series[match.data])
            for match in study.fits[name].matches
        ]
        simulator = compile_model(study.model, [each.node for each in series])
        runs = simulator.run(study.period, context.inputs(name))
        for each, daily in zip(series, runs.daily, strict=True):
            days = (map(study.period.date, ends.tolist()) for ends in (each.first, each.last))
            own = (each.labels, *days, each.values, each.expected(daily)[0], each.is_used)
            shared = name, each.match.output, each.match.data
            rows += [(*shared, *row) for row in zip(*own, strict=True)]
    columns = ["fit", "output", "data", "label", "start", "end", "observed", "fitted", "used"]
    return table(rows, columns, dates=("start", "end"))


def nowcasts(series: Mapping[str, Series]) -> pd.DataFrame:
    rows = (
        (name, *row)
        for name, each in series.items()
        for row in zip(each.last, *each.nowcast, strict=True)
    )
    return table(rows, ["data", "date", "reported", "value", "lower", "upper"], dates=["date"])


def measures(context: RunContext, names: Sequence[str]) -> tuple[pd.DataFrame, list[Diagnostic]]:
    """Of the scenarios with these names."""
    study, listed = context.study, context.study.measures.values()
    values, found = measured(context, [(called(x.name, x.about), x.node) for x in listed], names)
    rows = (
        (name, each.name, shown(value, each.is_date), context.verdict(study.scenarios[name]))
        for name, row in zip(names, values, strict=True)
        for each, value in zip(listed, row, strict=True)
    )
    return table(rows, ["scenario", "measure", "value", "verdict"]), found


def findings(context: RunContext) -> tuple[list[FilledFinding], list[Diagnostic]]:
    written = context.study.findings
    blanks = [part for finding in written for part in finding if isinstance(part, Blank)]
    (row,), found = measured(context, [(f"'{x.text}'", x.node) for x in blanks], [BASELINE])
    values = iter(row.tolist())

    def filled(part: str | Blank) -> str | float | dt.date:
        return part if isinstance(part, str) else shown(next(values), part.is_date)

    return [tuple(map(filled, parts)) for parts in written], found


def measured(
    context: RunContext, nodes: Sequence[tuple[str, Node]], scenarios: Sequence[str]
) -> tuple[Array, list[Diagnostic]]:
    """By scenario and node. Each node comes with what a warning is to call it.

    A day that never comes has no value, and is no reason for a warning.
    """
    if not nodes or not scenarios:
        return np.empty((len(scenarios), len(nodes))), []
    study, results = context.study, [node for _, node in nodes]
    references = context.references(results)
    batch = {scenario: {**context.inputs(scenario), **references} for scenario in scenarios}
    runs = measure(study.model, study.period, results, batch)
    found = list(failure_warnings(study, scenarios, runs))
    final = runs.final.copy()
    for (name, node), values in zip(nodes, final.T, strict=True):
        if study.references.may_never_come(node):
            values[:] = defined(values)
        elif (undefined := np.flatnonzero(~np.isfinite(values) & (runs.status == 0))).size:
            scenario = study.scenarios[scenarios[undefined[0]]]
            text = f"{name} has no defined value in {scenario.called}."
            found.append(Diagnostic("undefined_value", scenario.place, text))
    return final, found
