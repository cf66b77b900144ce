"""Reading `sensitivity`."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from seawall.analyses.sensitivity.prcc import LEAST_SPARE_SAMPLES
from seawall.analyses.sensitivity.run import METHODS, Sensitivity, SensitivityPlan
from seawall.config import Entry, InputError
from seawall.config.fields import Fields, Section, all_of
from seawall.config.memory import Need
from seawall.engine import Days
from seawall.model import Node
from seawall.model.pooling import added_up
from seawall.scenarios.config.context import Context
from seawall.scenarios.config.levers import check_levers, read_ends, read_lever, read_varied
from seawall.scenarios.config.scenarios import CHANGE_KEYS, read_change
from seawall.scenarios.scenario import Axis
from seawall.study import ReadContext

MAX_VALUES = 20_000_000
"""Runs times the inputs and results that are kept of each. Ranks need all runs at once."""

_KEYS = (*CHANGE_KEYS, "measures", "outputs", "every", "from", "until", "samples", "step")
_SAMPLES = {"prcc": 1_000, "sobol": 1_024}
_STEP = 0.05
_KEEP_FEWER = "Use fewer samples or measures, or a longer 'every'"


def read(entry: Entry, reading: ReadContext) -> SensitivityPlan:
    analyses, keys = Section[Sensitivity]("analysis"), ("method", "vary", *_KEYS)
    analyses.read(entry, lambda item: _read_analysis(item, reading), keys=keys, names_files=True)
    return SensitivityPlan(analyses, needs=tuple(map(_need, analyses.values())))


def _values(analysis: Sensitivity) -> int:
    return analysis.runs * (len(analysis.axes) + len(analysis.results) * len(analysis.days))


def _need(analysis: Sensitivity) -> Need:
    """Each value is held with its noise, and once more to be ranked."""
    return Need(3 * 8 * _values(analysis), analysis.place, f"'{analysis.name}'", _KEEP_FEWER)


def _read_analysis(entry: Entry, reading: ReadContext) -> Sensitivity:
    fields, context = entry.fields("method", "vary", optional=_KEYS), reading.context
    change = read_change(entry, fields, context, reading.scenarios)
    method = fields["method"].choice(METHODS, "method")
    is_local, before = method == "local", len(entry.problems)
    if (unused := "samples" if is_local else "step") in fields:
        fields[unused].report(f"The method '{method}' takes no '{unused}'.", "Remove it.")
    axes = results = days = None
    with entry.problems.gathering():
        axes = (_read_factors if is_local else _read_ranges)(fields, context)
    with entry.problems.gathering():
        results = _read_results(entry, fields, reading, takes_dates=not is_local)
    with entry.problems.gathering():
        days = _read_days(fields, context)
    samples = 0 if is_local else _read_samples(fields, method, len(axes or ()))
    if axes is None or results is None or days is None or len(entry.problems) > before:
        raise InputError([])
    analysis = Sensitivity(
        **vars(change), method=method, axes=axes, results=results, days=days, samples=samples
    )
    if (values := _values(analysis)) > MAX_VALUES:
        raise entry.error(
            f"This keeps {values:,} values, more than the limit of {MAX_VALUES:,}.",
            f"{_KEEP_FEWER}.",
        )
    return analysis


def _read_ranges(fields: Fields, context: Context) -> tuple[Axis, ...]:
    axes = all_of(fields["vary"], lambda item: _read_range(item, context))
    check_levers(fields, axes)
    return axes


def _read_range(entry: Entry, context: Context) -> Axis:
    lever, entry, read_value = read_varied(entry, context)
    if not entry.is_mapping:
        raise entry.error(
            f"'{lever.name}' needs a range to draw from.",
            "Write {between: [2, 4]}, or for a factor, {times: {between: [0.9, 1.1]}}.",
        )
    ends = read_ends(entry.fields("between")["between"], read_value)
    return Axis(**vars(lever), values=np.array(ends, float))


def _read_factors(fields: Fields, context: Context) -> tuple[Axis, ...]:
    step = fields["step"].number(1e-6, 0.5) if "step" in fields else _STEP
    if (entry := fields["vary"]).is_mapping or not entry.items():
        raise entry.error(
            "For local indices, 'vary' lists parameters, with no ranges.",
            "Write it like [beta, gamma].",
        )
    for switch in context.model.switches_behind(
        each.node for each in context.model.outputs.values()
    ):
        raise entry.error(
            f"The switch '{switch.name}' makes results jump, which local indices cannot see.",
            "Use the method 'prcc' or 'sobol', with ranges.",
        )
    axes = []
    for item in entry.items():
        with item.problems.gathering():
            if (lever := read_lever(item, context)).is_date:
                raise item.error(
                    f"'{lever.name}' is a date, which cannot be made 1% larger.",
                    "Vary it with the method 'prcc', or in a sweep.",
                )
            factor = replace(lever, is_factor=True)
            axes.append(Axis(**vars(factor), values=np.array([1, 1 + step])))
    check_levers(fields, axes)
    return tuple(axes)


def _read_results(
    entry: Entry, fields: Fields, reading: ReadContext, *, takes_dates: bool
) -> dict[str, Node]:
    measures, results = reading.measures.measures, {}
    if "measures" not in fields and "outputs" not in fields:
        results = {n: each.node for n, each in measures.items() if takes_dates or not each.is_date}
        if not measures and measures.declared:
            raise InputError([])
    if "measures" in fields:
        named = reading.measures.named(fields["measures"])
        for each in (each for each in named if each.is_date and not takes_dates):
            raise fields["measures"].error(
                f"'{each.name}' is a date, which cannot move by a percentage.",
                "Leave it out, or use the method 'prcc'.",
            )
        results = {each.name: each.node for each in named}
    for item in fields["outputs"].items() if "outputs" in fields else ():
        if (name := item.text()) in measures:
            raise item.error(f"'{name}' is both an output and a measure.", "Rename the measure.")
        model = reading.context.model
        results[name] = added_up(model, model.output(item, name).node)
    if not results:
        raise entry.error(
            f"'{entry.name}' has no result whose sensitivity could be found.",
            "Add one under 'measures', like 'peak_severe: peak(severe)'.",
        )
    return results


def _read_days(fields: Fields, context: Context) -> Days:
    """They are counted back from the last, so that it is always among them."""
    window = context.window(fields)
    first, last = map(context.period.index, (window.start, window.end))
    if "every" in fields:
        return np.arange(last, first - 1, -fields["every"].integer(1, context.period.days))[::-1]
    if "from" in fields:
        raise fields["from"].error(
            "Without 'every', only the last day is analysed.", "Add 'every: 7', or remove 'from'."
        )
    return np.array([last])


def _read_samples(fields: Fields, method: str, inputs: int) -> int:
    if "samples" not in fields:
        return _SAMPLES[method]
    samples = fields["samples"].integer(inputs + 1 + LEAST_SPARE_SAMPLES, MAX_VALUES)
    if method == "sobol" and samples.bit_count() > 1:
        lower = 1 << samples.bit_length() - 1
        raise fields["samples"].error(
            "Sobol's points are evenly spread only if their number is a power of 2.",
            f"Use {lower} or {2 * lower}.",
        )
    return samples
