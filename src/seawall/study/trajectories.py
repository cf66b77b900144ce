"""Scenarios day by day, as labelled arrays."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from seawall.config import Diagnostic, InputError, called
from seawall.config.memory import Need
from seawall.engine import Runs, compile_model, joined
from seawall.model import Array, Dimensions
from seawall.model.dimensions import cells, shape
from seawall.model.model import Quantity
from seawall.scenarios.scenario import BASELINE
from seawall.study.frames import as_dates, dates
from seawall.study.study import RunContext, Study

if TYPE_CHECKING:
    import xarray as xr

MAX_VALUES = 100_000_000

_KEEP_FEWER = "List fewer outputs, add them over dimensions, or use a sweep in place of scenarios"


def _values_of_a_run(study: Study) -> int:
    return study.period.days * sum(cells(x.node.dims) for x in study.model.outputs.values())


def check_size(study: Study) -> None:
    if (count := len(study.scenarios) * _values_of_a_run(study)) > MAX_VALUES:
        raise study.model.place.error(
            f"The outputs come to {count:,} daily values, more than the limit of {MAX_VALUES:,}.",
            f"{_KEEP_FEWER}.",
        )


def trajectories(
    context: RunContext, scenarios: Sequence[str]
) -> tuple[xr.Dataset, list[Diagnostic]]:
    import xarray as xr

    study, outputs = context.study, context.study.model.outputs
    if not scenarios:
        return xr.Dataset(), []
    size = 8 * len(scenarios) * _values_of_a_run(study)
    Need(size, study.model.place, "The outputs' daily values", _KEEP_FEWER).check()
    simulator = compile_model(study.model, [output.node for output in outputs.values()])
    inputs = joined([context.inputs(name) for name in scenarios])
    runs = simulator.run(study.period, inputs, runs=len(scenarios))
    variables, found = {}, list(failure_warnings(study, scenarios, runs))
    for (name, output), values in zip(outputs.items(), runs.daily, strict=True):
        found += _undefined_warnings(study, output, values, runs.status == 0)
        coordinates = {"scenario": list(scenarios), "date": dates(study.period)}
        variables[name] = _labelled(values, coordinates, output.node.dims, output.about)
    return xr.Dataset(variables), found


def parameter_values(context: RunContext) -> xr.Dataset:
    """The baseline's, by date where they vary."""
    import xarray as xr

    variables, period = {}, context.study.period
    for name, parameter in context.study.model.parameters.items():
        timeline = context.inputs(BASELINE)[name]
        steps = timeline.values[timeline.days < period.days]
        coordinates: dict[str, object] = {}
        if (steps == steps[0]).all():
            values = steps[0].reshape(shape(parameter.dims))
        else:
            size, cure = period.days * steps[0].nbytes, "Use fewer days or labels"
            Need(size, context.study.model.place, f"The daily values of '{name}'", cure).check()
            values = timeline.at(np.arange(period.days)).reshape(-1, *shape(parameter.dims))
            coordinates["date"] = dates(period)
        shown = as_dates(values) if parameter.is_date else values
        variables[name] = _labelled(shown, coordinates, parameter.dims, parameter.about)
    return xr.Dataset(variables)


def failure_warnings(study: Study, scenarios: Sequence[str], runs: Runs) -> Iterator[Diagnostic]:
    """Without its baseline a study says nothing. Any other scenario can fail alone."""
    for run in runs.failed:
        problem, scenario = runs.problem(int(run)), study.scenarios[scenarios[run]]
        if scenario.name == BASELINE:
            raise InputError([problem])
        text = f"The scenario {scenario.called} has no results. {problem.cause}"
        yield Diagnostic("scenario_failed", problem.place, text, problem.cure)


def _labelled(
    values: NDArray[np.generic], leading: dict[str, object], dims: Dimensions, about: str
) -> xr.DataArray:
    import xarray as xr

    coordinates = leading | {dimension.name: list(dimension.labels) for dimension in dims}
    return xr.DataArray(values, coordinates, list(coordinates), attrs={"about": about})


def _undefined_warnings(
    study: Study, output: Quantity, values: Array, is_solved: NDArray[np.bool_]
) -> Iterator[Diagnostic]:
    is_undefined = ~np.isfinite(values)[is_solved].all(axis=(0, *range(2, values.ndim)))
    if is_undefined.any():
        yield Diagnostic(
            "undefined_output",
            study.model.place,
            f"The output {called(output.name, output.about)} is undefined or infinite on "
            f"{is_undefined.sum():,} days, the first of them "
            f"{study.period.date(int(is_undefined.argmax()))}.",
            "If it divides by something that can be 0, use share(part, whole).",
        )
