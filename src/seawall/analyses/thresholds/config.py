"""Reading `thresholds`."""

from __future__ import annotations

import math

from seawall.analyses.thresholds.run import ThresholdsPlan
from seawall.config import Entry
from seawall.config.fields import Fields, Section, one_of, optional
from seawall.model import day_number
from seawall.scenarios.config.conditions import read_condition
from seawall.scenarios.config.context import Context
from seawall.scenarios.config.levers import (
    check_levers,
    read_axes,
    read_bounds,
    read_lever,
    read_position,
)
from seawall.scenarios.config.scenarios import CHANGE_KEYS, read_change
from seawall.scenarios.measures import peaks_today
from seawall.scenarios.scenario import Lever
from seawall.scenarios.thresholds import DIRECTIONS, Threshold
from seawall.study import ReadContext

MAX_POINTS = 10_000
MAX_DATED_RUNS = 4_000_000

_KEYS = (*CHANGE_KEYS, *DIRECTIONS, "between", "along", "chance")
_COLUMNS = ("threshold", "value", "status", "lower", "upper", "verdict")


def read(entry: Entry, reading: ReadContext) -> ThresholdsPlan:
    found = Section[Threshold]("threshold")
    found.read(entry, lambda item: _read_threshold(item, reading), keys=("keep", *_KEYS))
    return ThresholdsPlan(found, faulty=found.declared - found.keys(), is_complete=True)


def _read_threshold(entry: Entry, reading: ReadContext) -> Threshold:
    context, reader = reading.context, reading.measures
    fields = entry.fields("keep", optional=_KEYS)
    change = read_change(entry, fields, context, reading.scenarios)
    with entry.problems.gathering():  # so that a faulty lever does not hide a faulty condition
        read_condition(fields["keep"], reader)
    direction = one_of(entry, fields, *DIRECTIONS)
    lever = read_lever(fields[direction], context)
    if lever.is_date != (direction in ("earliest", "latest")):
        raise fields[direction].error(
            f"'{lever.name}' is {'a date' if lever.is_date else 'not a date'}.",
            "Use 'earliest' or 'latest' for a date, and 'lowest' or 'highest' for a number.",
        )
    along = read_axes(fields["along"], context, MAX_POINTS) if "along" in fields else ()
    for axis in (a for a in along if a.choices or a.name in (lever.name, *_COLUMNS)):
        raise axis.place.error(f"A threshold cannot run along '{axis.name}'.", "Choose another.")
    check_levers(fields, [*along, lever])
    between = _read_between(entry, fields, lever, context)
    points = math.prod(len(axis.values) for axis in along)
    if lever.is_date and (runs := points * int(between[1] - between[0] + 1)) > MAX_DATED_RUNS:
        raise entry.error(
            f"Trying every date takes {runs:,} runs, more than the limit of {MAX_DATED_RUNS:,}.",
            "Narrow 'between', or use fewer values under 'along'.",
        )
    condition = read_condition(fields["keep"], reader)
    return Threshold(
        **vars(change),
        direction=direction,
        lever=lever,
        between=between,
        condition=condition.text,
        results=(condition.holds, *condition.sides, peaks_today(condition.sides)),
        limits=condition.limits,
        along=along,
        chance=optional(fields, "chance", lambda x: _read_chance(x, reading), None),
    )


def _read_chance(entry: Entry, reading: ReadContext) -> float:
    if not 0 < (chance := entry.share()) < 1:
        raise entry.error(f"No draws can show a chance of {entry.value}.", "Give one like 90%.")
    if "uncertainty" not in reading.written:
        raise entry.error(
            "A chance is a share of the draws, and this study makes none.",
            "Add 'uncertainty', with a 'method' for a fit or with 'inputs'.",
        )
    return chance


def _read_between(
    entry: Entry, fields: Fields, lever: Lever, context: Context
) -> tuple[float, float]:
    if lever.target and not lever.is_date:
        return read_bounds(entry, fields, lever.target)
    ends: list[float] = [day_number(context.period.start), day_number(context.period.end)]
    if "between" in fields:
        ends = [read_position(item, lever, context) for item in fields["between"].items()]
    elif lever.target and math.isfinite(lever.target.parameter.lowest):
        ends = [lever.target.parameter.lowest, lever.target.parameter.highest]
    if len(ends) != 2 or not 0 <= ends[1] - ends[0] <= 10 * MAX_POINTS:
        raise fields.get("between", entry).error(
            "'between' should be an earlier and then a later date, near the study's days.",
            f"Write it like [{context.period.start}, {context.period.end}].",
        )
    return ends[0], ends[1]
