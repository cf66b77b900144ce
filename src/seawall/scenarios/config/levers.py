"""Reading what is varied or searched for: the lever, its values or bounds, and its pieces."""

from __future__ import annotations

import functools
import itertools
import math
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from seawall.config import Entry
from seawall.config.fields import Fields, all_of, one_of
from seawall.model import Array, Period, day_number
from seawall.model.calendar import pieces_every, pieces_from
from seawall.scenarios.config.context import Context
from seawall.scenarios.config.settings import read_factor, read_target_values
from seawall.scenarios.scenario import Axis, Lever
from seawall.scenarios.settings import Target

STARTING = "starting"

MAX_RANGE_VALUES = 10_000_000
_EXACT_UP_TO = 2**53


def read_lever(entry: Entry, context: Context) -> Lever:
    target = None if entry.value == STARTING else context.target(entry)
    return Lever(name=entry.text(), place=entry.place, target=target)


def read_position(entry: Entry, lever: Lever, context: Context) -> float:
    if lever.target is None:
        return day_number(context.day(entry))
    return lever.target.parameter.read_number(entry)


def read_varied(entry: Entry, context: Context) -> tuple[Lever, Entry, Callable[[Entry], float]]:
    """The lever that the key names, the entry of its values or factors, and how to read one."""
    lever = read_lever(entry.key(), context)
    if entry.has("times") and lever.target:
        read = functools.partial(read_factor, target=lever.target)
        return replace(lever, is_factor=True), entry.fields("times")["times"], read
    return lever, entry, functools.partial(read_position, lever=lever, context=context)


def read_ends(entry: Entry, read: Callable[[Entry], float]) -> tuple[float, float]:
    ends = [read(item) for item in entry.items()]
    if len(ends) != 2 or ends[0] >= ends[1]:
        raise entry.error(
            f"'{entry.name}' should be a lower and then a higher value.",
            "Write it like [0.2, 0.6], or with an earlier and a later date.",
        )
    return ends[0], ends[1]


def read_bounds(entry: Entry, fields: Fields, target: Target) -> tuple[float, float]:
    """Those under `between`, or else the parameter's own."""
    parameter = target.parameter
    if "between" in fields:
        return parameter.read_range(fields["between"])
    if math.isinf(parameter.lowest) or math.isinf(parameter.highest):
        raise entry.error(
            f"'{target.name}' has no range to search in.", "Give one, like 'between: [0, 1]'."
        )
    return parameter.lowest, parameter.highest


def read_pieces(entry: Entry, fields: Fields, days: Period) -> tuple[Period, ...]:
    """The days, cut up by `every` or by `changes`. With neither key, there are no pieces."""
    if not fields.keys() & {"every", "changes"}:
        return ()
    if one_of(entry, fields, "every", "changes") == "every":
        return pieces_every(fields["every"].integer(1), days)
    starts: set[int] = set()
    for item in fields["changes"].items():
        if (date := item.date()) not in days:
            raise item.error(f"{date} is not a day that this covers.", f"Give one from {days}.")
        if days.index(date) in starts:
            raise item.error(f"{date} is given twice.", "Remove one, or correct it.")
        starts.add(days.index(date))
    return pieces_from(sorted({0, *starts}), days)


def read_axes(entry: Entry, context: Context, most_runs: int) -> tuple[Axis, ...]:
    """The values are counted before they are made, so that too many are refused at once."""
    axes = all_of(entry, lambda item: _read_axis(item, context))
    if (runs := math.prod(len(values) for _, values in axes)) > most_runs:
        raise entry.error(
            f"This makes {runs:,} combinations, more than the limit of {most_runs:,}.",
            "Use fewer values, or longer steps.",
        )
    return tuple(Axis(**vars(lever), values=np.asarray(values, float)) for lever, values in axes)


def check_levers(fields: Fields, levers: Sequence[Lever]) -> None:
    """Refuse one that could have no effect."""
    _check_start(fields, levers)
    for earlier, later in itertools.combinations(levers, 2):
        if _undoes(later, earlier):
            raise later.place.error(
                f"'{later.name}' varies what '{earlier.name}' already does.", "Keep one of them."
            )


def _undoes(later: Lever, earlier: Lever) -> bool:
    """A value replaces whatever its cells were. A factor does not, and a choice need not."""
    own, other = later.target, earlier.target
    if not own or not other or own.parameter is not other.parameter:
        return False
    if later.is_factor or later.choices:
        return np.array_equal(own.cells, other.cells)
    return bool(np.isin(other.cells, own.cells).all())


def _check_start(fields: Fields, levers: Sequence[Lever]) -> None:
    """A day of change can be varied only if it is not also fixed, and something changes on it."""
    for lever in (lever for lever in levers if lever.target is None):
        if STARTING in fields:
            raise fields[STARTING].error("'starting' is both fixed and varied.", "Remove this one.")
        if len(levers) == 1 and "set" not in fields:
            raise lever.place.error(
                "Nothing changes on the day that is varied.", "Say what does, under 'set'."
            )


@dataclass(frozen=True)
class _Range:
    low: Fraction
    high: Fraction
    steps: int
    is_date: bool

    def __len__(self) -> int:
        return self.steps + 1

    def __array__(self, *_: object, **__: object) -> Array:
        """One division of whole numbers each, so that 0.2 and a step of 0.1 give exactly 0.3."""
        step = (self.high - self.low) / self.steps
        scale = math.lcm(self.low.denominator, step.denominator)
        if max(Fraction(1), abs(self.low), abs(self.high)) * scale < _EXACT_UP_TO:
            values = (int(self.low * scale) + int(step * scale) * np.arange(len(self))) / scale
        else:
            values = np.linspace(float(self.low), float(self.high), len(self))
        return np.unique(np.rint(values)) if self.is_date else values


def _read_axis(entry: Entry, context: Context) -> tuple[Lever, _Range | list[float]]:
    lever, entry, read = read_varied(entry, context)
    if entry.has("choices") and not lever.is_factor and (target := lever.target):
        named = entry.fields("choices")["choices"]
        values = all_of(named, lambda item: read_target_values(item, target))
        choices = dict(zip(named.mapping(), values, strict=True))
        return replace(lever, choices=choices), list(map(float, range(len(choices))))
    if entry.is_mapping:
        return lever, _read_range(entry, read, is_date=lever.is_date)
    if not entry.items():
        raise entry.error(f"'{lever.name}' has no values.", "List them, like [0.2, 0.4].")
    return lever, [read(item) for item in entry.items()]


def _read_range(entry: Entry, read: Callable[[Entry], float], *, is_date: bool) -> _Range:
    fields = entry.fields("range", optional=("step", "count"))
    ends = [Fraction(repr(end)) for end in read_ends(fields["range"], read)]
    width = ends[1] - ends[0]
    if one_of(entry, fields, "step", "count") == "count":
        steps = fields["count"].integer(2, MAX_RANGE_VALUES) - 1
    else:
        least = max(float(width / MAX_RANGE_VALUES), sys.float_info.min)
        step = fields["step"].integer(1) if is_date else fields["step"].number(least)
        steps = round(exact := width / Fraction(repr(step)))
        if not steps or abs(exact - steps) > 1e-6:
            raise fields["step"].error(
                f"Steps of {step:g} do not land on the end of the range.",
                "Change the step or the range, or give a 'count' of values.",
            )
    return _Range(ends[0], ends[1], steps, is_date)
