"""Reading `set`."""

from __future__ import annotations

import datetime as dt
from dataclasses import replace

from seawall.config import Entry
from seawall.config.fields import Fields, each, flag, one_of, text
from seawall.model import Array
from seawall.model.parameters import read_values
from seawall.scenarios.config.context import Context
from seawall.scenarios.data_values import CrossingDate, Lookup, SeriesSummary
from seawall.scenarios.goals import GenerationTime, Goal, GrowthRate, ReproductionNumber
from seawall.scenarios.scaling import Scaled, scaled_beside
from seawall.scenarios.settings import Setting, Step, Target

_FORMS = ("value", "steps", "data", "times")
_OVER_DAYS = ("total", "mean", "rose_above")
_GOALS: dict[str, tuple[type[Goal], float, float]] = {
    "r0": (ReproductionNumber, 1e-6, 1e6),
    "growth_rate": (GrowthRate, -5, 5),
    "generation_time": (GenerationTime, 1e-3, 1e6),
}
"""With the range of each."""
_GOES_WITH = {
    **dict.fromkeys(("delay", "otherwise", "interpolate", *_OVER_DAYS), ("data",)),
    **dict.fromkeys(_GOALS, ("value", "data")),
    "with": tuple(_GOALS),
}
MAX_DELAY = 3_650


def read_settings(entry: Entry | None, context: Context) -> tuple[Setting, ...]:
    settings = each(entry, lambda item: _read_setting(item, context))
    return scaled_beside(settings, context.settings)


def read_factor(entry: Entry, target: Target) -> float:
    if target.parameter.is_date:
        raise entry.error(f"'{target.name}' is a date, which has no multiples.", "Give dates.")
    return entry.number()


def _read_setting(entry: Entry, context: Context) -> Setting:
    target = context.target(entry.key())
    form, fields = _form(entry, target, _FORMS, "source")
    setting = Setting(target, entry.place, source=text(fields, "source"))
    if form == "steps":
        return replace(setting, steps=_read_steps(fields[form], target, context))
    if form == "times":
        factors = read_target_values(fields[form], target, is_factor=True)
        return replace(setting, steps=((dt.date.min, factors),), is_factor=True)
    if form == "data" and _is_daily(fields, context):
        return _from_series(setting, fields, context)
    return replace(setting, steps=((dt.date.min, _read_step(entry, fields, target, context)),))


def _form(entry: Entry, target: Target, forms: tuple[str, ...], *more: str) -> tuple[str, Fields]:
    """Which of `forms` the entry has. Plain values count as `value`."""
    fields = {"value": entry}
    labels = target.dims[0].labels if target.dims else ()
    keys = (*forms, *_GOALS)
    if (entry.is_mapping and not labels) or any(entry.has(k) and k not in labels for k in keys):
        fields = entry.fields(optional=(*forms, *_GOES_WITH, *more))
    form = one_of(entry, fields, *forms)
    for key, partners in _GOES_WITH.items():
        if key in fields and not fields.keys() & set(partners):
            named = " or ".join(f"'{partner}'" for partner in partners)
            cure = "Give it in each step." if form == "steps" and key in _GOALS else "Remove it."
            fields.pop(key).report(f"'{key}' goes with {named} only.", cure)
    return form, fields


def _is_daily(fields: Fields, context: Context) -> bool:
    return context.kind(fields["data"]) == "series" and not fields.keys() & set(_OVER_DAYS)


def _from_series(setting: Setting, fields: Fields, context: Context) -> Setting:
    for key in filter(fields.__contains__, _GOALS):
        raise fields[key].error(f"A series cannot be scaled by '{key}'.", "Remove it.")
    if "delay" in fields:
        setting = replace(setting, delay=fields["delay"].integer(-MAX_DELAY, MAX_DELAY))
    if (otherwise := fields.get("otherwise")) and otherwise.value == "last":
        setting = replace(setting, repeats_last=True)
    elif otherwise:
        setting = replace(setting, otherwise=read_target_values(otherwise, setting.target))
    interpolates = flag(fields, "interpolate")
    return replace(setting, data=context.series(fields["data"]), interpolates=interpolates)


def _read_steps(entry: Entry, target: Target, context: Context) -> tuple[tuple[dt.date, Step], ...]:
    if not entry.mapping():
        raise entry.error("'steps' is empty.", "List them, like {2021-01-01: 0.3}.")
    steps: dict[dt.date, Step] = {}
    for item in entry.mapping().values():
        with entry.problems.gathering():
            if (date := item.key().date()) in steps:
                raise item.error(f"The date {date} is given twice.", "Remove one.")
            if steps and date < (earlier := next(reversed(steps))):
                item.report(
                    f"{date} is earlier than the step above it, {earlier}.",
                    "Check the years, and list the steps oldest first.",
                )
            _, fields = _form(item, target, ("value", "data"))
            steps[date] = _read_step(item, fields, target, context)
    return tuple(steps.items())


def _read_step(entry: Entry, fields: Fields, target: Target, context: Context) -> Step:
    values: Array | Lookup
    if "data" in fields:
        values = _read_lookup(entry, fields, target, context)
    else:
        values = read_target_values(fields["value"], target)
    if not fields.keys() & _GOALS:
        return values
    key = one_of(entry, fields, *_GOALS)
    return Scaled(
        unscaled=values,
        target=target,
        place=entry.place,
        goal=_read_goal(fields[key], key, context),
        conditions=read_settings(fields.get("with"), context),
    )


def _read_lookup(entry: Entry, fields: Fields, target: Target, context: Context) -> Lookup:
    named = fields["data"]
    if context.kind(named) == "line_list":
        raise named.error(
            f"'{named.value}' is a line list, which gives a parameter no value.",
            "Estimate a matrix from it under 'matrices', and name that.",
        )
    if _is_daily(fields, context):
        raise named.error(
            f"'{named.value}' changes by the day, so it cannot be one step.",
            "Take its 'total' or 'mean' over some days, or give it in place of 'steps'.",
        )
    if "delay" in fields:
        raise fields["delay"].error("Only values by the day can be delayed.", "Remove 'delay'.")
    if flag(fields, "interpolate"):
        raise fields["interpolate"].error(
            "Only values by the day can be interpolated.", "Remove 'interpolate'."
        )
    otherwise = read_target_values(fields["otherwise"], target) if "otherwise" in fields else None
    lookup = Lookup(
        data=named.text(),
        parameter=target.name,
        dims=target.dims,
        place=entry.place,
        otherwise=otherwise,
    )
    if not fields.keys() & set(_OVER_DAYS):
        return lookup
    context.series(named)
    key = one_of(entry, fields, *_OVER_DAYS)
    if key == "rose_above":
        if not target.parameter.is_date:
            raise fields[key].error(
                f"'{target.name}' is not a date.", "Take a 'total' or a 'mean'."
            )
        return CrossingDate(**vars(lookup), level=fields[key].number())
    days = fields[key].fields("until", optional=("from",))
    since, until = days["from"].date() if "from" in days else None, days["until"].date()
    if since and since > until:
        raise days["until"].error("'until' is before 'from'.", "Swap the two dates.")
    return SeriesSummary(**vars(lookup), since=since, until=until, is_mean=key == "mean")


def _read_goal(entry: Entry, key: str, context: Context) -> Goal:
    """That of the whole model, or of one label."""
    (kind, lowest, highest), model, label = _GOALS[key], context.model, None
    if not any(flow.is_infection for flow in model.flows.values()):
        raise entry.error(
            f"The model has no {kind.what}.", "Mark its infections with 'infection: true'."
        )
    if entry.is_mapping:
        if len(entry.mapping()) != 1:
            raise entry.error(
                f"One factor can settle only one {kind.what}.",
                "Give a number, or one label's, like {delta: 6}.",
            )
        (entry,) = entry.mapping().values()
        owners = {label: d for d in model.dimensions.values() for label in d.labels}
        dimension = owners[entry.key().choice(owners, "label")]
        label = dimension, dimension.labels.index(entry.name)
    if kind is not ReproductionNumber and context.provided and not entry.is_number:
        return kind(model, entry.choice(context.provided, "estimated matrix"), label)
    return kind(model, entry.number(lowest, highest), label)


def read_target_values(entry: Entry, target: Target, *, is_factor: bool = False) -> Array:
    def read(item: Entry) -> float:
        return read_factor(item, target) if is_factor else target.parameter.read_number(item)

    return read_values(entry, target.name, target.dims, read, partial=True)
