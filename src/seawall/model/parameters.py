"""Parameters, and their values as people write them: one for all, in order, by label or tier."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sized
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from seawall.config import Entry, Place, listed, suggest
from seawall.model import graph
from seawall.model.calendar import WEEK, YEAR, date_of, day_number
from seawall.model.dimensions import Dimension, Dimensions, cells, names, read_by, shape
from seawall.model.expressions import MAX_CELLS
from seawall.model.graph import Node
from seawall.model.tiers import ranks, read_tiers

Array = NDArray[np.float64]

PROSE = ("about", "symbol", "source")
_DAYS_IN = {"day": 1, "week": WEEK, "year": YEAR}


@dataclass(frozen=True, eq=False)
class Parameter:
    """An input of the model. Dates are held as day numbers."""

    name: str
    place: Place
    dims: Dimensions = ()
    value: Array | None = None
    """None where the study must give one."""
    is_date: bool = False
    per: str = ""
    """The time that it is given for, if the model says so. It is set and shown as given."""
    lowest: float = -math.inf
    highest: float = math.inf
    about: str = ""
    symbol: str = ""
    source: str = ""
    is_policy: bool = False
    """Whether, in a projection, to change it takes the place of the reaction that is expected."""

    @property
    def node(self) -> Node:
        return graph.source("parameter", self.name, self.dims)

    @property
    def daily(self) -> Node:
        """What its name stands for in expressions."""
        return self.node / self.days

    @property
    def days(self) -> float:
        """How many it is given for."""
        return _DAYS_IN[self.per or "day"]

    def read_number(self, entry: Entry) -> float:
        """One value, which must be of this parameter's kind and within its range."""
        entry = replace(entry, name=self.name)
        if not self.is_date:
            return entry.number(self.lowest, self.highest)
        if not self.lowest <= (day := day_number(entry.date())) <= self.highest:
            raise entry.error(
                f"'{self.name}' is {entry.value}.",
                f"Give a date between {self.show(self.lowest)} and {self.show(self.highest)}.",
            )
        return day

    def read_range(self, entry: Entry) -> tuple[float, float]:
        ends = [self.read_number(item) for item in entry.items()]
        if len(ends) != 2 or ends[0] >= ends[1]:
            raise entry.error(
                f"'{entry.name}' should be a lower and then a higher value.",
                "Write it like [0, 1].",
            )
        return ends[0], ends[1]

    def show(self, value: float) -> str:
        return str(date_of(value)) if self.is_date else f"{value:,.6g}"


def read_parameter(entry: Entry, dimensions: Mapping[str, Dimension]) -> Parameter:
    for key in ("steps", "data"):
        if entry.has(key):
            raise entry.error(
                f"'{key}' belongs to a study, not to its model.",
                f"Give '{entry.name}' a plain value here, and put the '{key}' under 'set'.",
            )
    fields = {"value": entry}
    if entry.is_mapping or entry.is_empty:
        fields = entry.fields(optional=("by", "value", "between", "per", *PROSE))
    dims = read_by(fields.get("by"), dimensions, matrix=True)
    if cells(dims) > MAX_CELLS:
        raise entry.error(
            f"'{entry.name}' has more values than the limit of {MAX_CELLS:,}.", "Use fewer labels."
        )
    is_date = any(_holds_date(fields[key]) for key in ("value", "between") if key in fields)
    about, symbol, source = (fields[key].text() if key in fields else "" for key in PROSE)
    parameter = Parameter(
        entry.name, entry.place, dims, is_date=is_date, about=about, symbol=symbol, source=source
    )
    with entry.problems.gathering():
        if "between" in fields:
            lowest, highest = parameter.read_range(fields["between"])
            parameter = replace(parameter, lowest=lowest, highest=highest)
    if "per" in fields and is_date:
        fields["per"].report(f"'{entry.name}' is a date, and not so much in a time.", "Remove it.")
    elif "per" in fields:
        with entry.problems.gathering():
            parameter = replace(parameter, per=fields["per"].choice(_DAYS_IN, "unit of time"))
    if "value" not in fields:
        return parameter
    value = np.zeros(shape(dims))  # stands in for a faulty value, so that checking goes on
    with entry.problems.gathering():
        value = read_values(fields["value"], entry.name, dims, parameter.read_number)
    return replace(parameter, value=value)


def read_values(
    entry: Entry,
    name: str,
    dims: Dimensions,
    read_number: Callable[[Entry], float],
    *,
    partial: bool = False,
) -> Array:
    """Values over `dims`. Where `partial`, labels may be left out, and are NaN."""
    values = np.full(shape(dims), np.nan)

    def fill(item: Entry, index: tuple[int, ...]) -> None:
        if not (item.is_mapping or item.is_list):
            values[index] = read_number(item)
        elif len(index) == len(dims):
            raise item.error(
                f"'{name}' takes one value here, as it is "
                + (f"by {names(dims)} only." if dims else "not divided by label."),
                "Give one value, or name each of its dimensions under 'by'.",
            )
        elif not index and item.has("tiers") and "tiers" not in dims[0].labels:
            values.flat[:] = ranks(read_tiers(item.fields("tiers")["tiers"], dims), dims)
        else:
            for position, part in _by_position(item, name, dims[len(index)], partial=partial):
                with entry.problems.gathering():
                    fill(part, (*index, position))

    fill(entry, ())
    values.flags.writeable = False
    return values


def _by_position(
    entry: Entry, name: str, dimension: Dimension, *, partial: bool
) -> list[tuple[int, Entry]]:
    labels = dimension.labels
    if entry.is_list:
        if len(items := entry.items()) != len(labels):
            raise entry.error(
                f"'{name}' has {len(items)} values here, "
                f"but '{dimension.rows.name}' has {len(labels)} labels.",
                f"Give one for each of {listed(labels)}.",
            )
        return list(enumerate(items))
    given = entry.mapping()
    if isinstance(entry.original, Sized) and len(entry.original) > len(given):
        raise entry.error(f"'{name}' has a label twice.", "Give one value for each label.")
    unknown = [item for label, item in given.items() if label not in labels]
    for item in unknown:
        item.report(
            f"'{dimension.rows.name}' has no label '{item.name}'.", suggest(item.name, labels)
        )
    if (missing := [label for label in labels if label not in given]) and not (partial or unknown):
        entry.report(f"'{name}' has no value for {listed(missing)}.", "Give one for every label.")
    return [(labels.index(label), item) for label, item in given.items() if label in labels]


def _holds_date(entry: Entry) -> bool:
    if entry.is_mapping or entry.is_list:
        return any(map(_holds_date, entry.items() if entry.is_list else entry.mapping().values()))
    return entry.is_date
