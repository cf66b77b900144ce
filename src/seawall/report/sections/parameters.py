"""Every parameter with its symbol, its value in the baseline, and its source."""

from __future__ import annotations

import itertools
from collections.abc import Iterator

import numpy as np

from seawall.model import Array, Parameter, date_of
from seawall.report import mathml, wording
from seawall.report.blocks import Block, Cell, TableBlock
from seawall.scenarios.scaling import scaled_steps
from seawall.scenarios.settings import Setting
from seawall.study import Results

TITLE = "Parameters"

_MAX_VALUES = 16


def blocks(results: Results) -> Iterator[Block]:
    rows = [
        (
            Cell(name, parameter.about),
            mathml.inline([mathml.symbol(parameter.symbol)]) if parameter.symbol else "",
            _value(results, parameter) + f" a {parameter.per}" * bool(parameter.per),
            _source(results, parameter),
        )
        for name, parameter in results.study.model.parameters.items()
    ]
    if rows:
        headings = "Parameter", "Symbol", "Value in the baseline", "Source"
        yield TableBlock(headings, rows, stacks=True)


def _value(results: Results, parameter: Parameter) -> str:
    if parameter.name not in results.parameters:
        return wording.MISSING
    array = results.parameters[parameter.name]
    values = array.transpose(..., *(d.name for d in parameter.dims)).to_numpy()
    if "date" in array.dims:
        if (values != values[0]).any():
            return f"varies over time, {_extent(parameter, values)}"
        values = values[0]
    if (values == values.flat[0]).all():
        return _shown(parameter, values.flat[0])
    if values.size > _MAX_VALUES:
        return f"{values.size:,} values, {_extent(parameter, values)}"
    first, *rest = parameter.dims
    lines = [
        f"{label}: {' | '.join(_shown(parameter, value) for value in part.flat)}"
        for label, part in zip(first.labels, values.reshape(first.size, -1), strict=True)
    ]
    if rest:
        order = (", ".join(labels) for labels in itertools.product(*(d.labels for d in rest)))
        lines.append(f"(for {' | '.join(order)})")
    return "\n".join(lines)


def _extent(parameter: Parameter, values: Array) -> str:
    low, high = (_shown(parameter, value, 3) for value in (values.min(), values.max()))
    return f"between {low} and {high}"


def _shown(parameter: Parameter, value: np.float64 | np.datetime64, digits: int = 5) -> str:
    if isinstance(value, np.datetime64):
        return wording.short_day(value.astype("datetime64[D]").item())
    return wording.short_day(date_of(value)) if parameter.is_date else wording.number(value, digits)


def _source(results: Results, parameter: Parameter) -> str:
    """The model's source holds only for the labels that the study leaves alone."""
    study = results.study
    plan = study.fits.get("baseline")
    targets = (free.target for free in (plan.free_parameters if plan else ()))
    estimated = [target for target in targets if target.parameter is parameter]
    if any(target.name == parameter.name for target in estimated):
        return "Estimated from the data"
    sources = [f"{target.name} is estimated from the data" for target in estimated]
    settings = [setting for setting in study.settings if setting.target.parameter is parameter]
    for setting in settings:
        sources.append(setting.source or _origin(results, setting))
    if not any(setting.target.name == parameter.name for setting in settings):
        sources.append(parameter.source)
    return "; ".join(dict.fromkeys(filter(None, sources)))


def _origin(results: Results, setting: Setting) -> str:
    names = [
        f"The {'data' if name in results.data else 'estimated matrix'} “{name}”"
        for name in setting.data_used
    ]
    goals = [step.goal.in_words for step in scaled_steps(setting)]
    scaled = f", scaled to {wording.joined(goals)}" if goals else ""
    return ("; ".join(names) or "Set in the study") + scaled
