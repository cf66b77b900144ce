"""The mean stay in a compartment, from the person-days and the departures of a run.

Where everybody can leave at any time, it is their ratio (Little's law), which holds under
competing exits, travel, counts and rates that vary. Stages and ages must be passed in order, so
each is given its own ratio, and the stay is that of a newcomer who passes through them.
"""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from seawall.engine import Inputs
from seawall.model import Array, Compartment, Dimension, Flow, Model, Node, graph
from seawall.model.calendar import YEAR
from seawall.model.dimensions import shape
from seawall.model.functions import running_total
from seawall.study.meaning.probes import Readings, at_first, onward, person_days

_UNITS = {"year": YEAR, "day": 1, "hour": 1 / 24, "minute": 1 / 1440, "second": 1 / 86_400}
_ROUNDING = 1e-6


def in_words(days: float) -> str:
    """Like "3 hours", "2.5 days" or "67 years"."""
    if days > 1000 * YEAR:
        return "over 1,000 years"
    unit = next((unit for unit, length in _UNITS.items() if days >= 0.995 * length), "second")
    size = days / _UNITS[unit]
    number = f"{size:.2g}" if size < 10 else f"{size:,.0f}"
    return f"{number} {unit}{'s' * (number != '1')}"


class Stay:
    def __init__(self, model: Model, compartment: Compartment) -> None:
        self._dims, self._stages = onward(model, compartment), compartment.hidden
        self._ages = graph.without(self._dims, self._stages)
        self._days = person_days(model, compartment)
        self._first = at_first(self._by_age(model.initial[compartment.name]))
        self._last = self._by_age(compartment.stock)
        self._exits: list[Flow] = []
        daily: dict[Dimension | None, Node] = {}
        for flow, along, people in _departures(model, compartment):
            self._exits.append(flow)
            daily[along] = daily.get(along, graph.ZERO) + self._by_age(people)
        self._moved = {along: running_total(people) for along, people in daily.items()}
        self.has_exit = bool(self._moved)
        self.nodes = (self._days, self._first, self._last, *self._moved.values())

    def varies(self, inputs: Inputs) -> bool:
        """Whether the rates of leaving can change in the course of a run."""
        parts = [flow.size.node for flow in self._exits]
        is_steady = all(x.sources <= {"parameter"} for x in parts)
        is_steady &= all(len(inputs[x.detail].days) == 1 for x in graph.find(parts, "parameter"))
        return not is_steady or not all(flow.is_rate and not flow.ceiling for flow in self._exits)

    def days(self, readings: Readings) -> float:
        """Infinite if some never leave in this run, and NaN if nobody is ever there."""
        days = readings[self._days]
        if not days.any():
            return math.nan
        rates = {along: self._rate(along, readings) for along in self._moved}
        stay = np.zeros(days.shape)
        with np.errstate(divide="ignore", invalid="ignore"):
            for _ in range(1 + sum(days.shape)):
                later = (
                    np.where(rate > 0, rate * _shifted(stay, self._dims.index(along), -1), 0)
                    for along, rate in rates.items()
                    if along
                )
                stay = (1 + sum(later, np.zeros(days.shape))) / sum(rates.values())
        weights = self._newcomers(readings)
        stay = stay[..., 0] if self._stages else stay
        return float(np.average(stay[weights > 0], weights=weights[weights > 0]))

    def _by_age(self, x: Node) -> Node:
        return graph.spread(graph.sum_to(x, self._ages), self._ages)

    def _rate(self, along: Dimension | None, readings: Readings) -> Array:
        """It is the same in every stage, though only the last is left by the flow that has them."""
        days, moved = readings[self._days], readings[self._moved[along]]
        if self._stages:
            days = days[..., -1:] if along in self._stages else days.sum(axis=-1, keepdims=True)
            moved = moved[..., None]
        return np.divide(moved, days, out=np.zeros(days.shape), where=days > 0)

    def _newcomers(self, readings: Readings) -> Array:
        """By age: those who arrived, or if none did, those who were there at the start."""
        if not self._ages:
            return np.ones(())
        everybody = readings[self._last] + sum(readings[x] for x in self._moved.values())
        for axis, age in enumerate(self._ages):
            everybody = everybody - _shifted(readings[self._moved[age]], axis, 1)
        choices = everybody - readings[self._first], readings[self._first]
        counted = (np.where(x > _ROUNDING * everybody.sum(), x, 0) for x in choices)
        return next((x for x in counted if x.any()), np.ones(shape(self._ages)))


def _departures(
    model: Model, compartment: Compartment
) -> Iterator[tuple[Flow, Dimension | None, Node]]:
    """People a day who go on along a dimension, or with None, who leave by another way."""
    for flow in (flow for flow in model.flows.values() if not flow.is_by_matrix):
        for move in flow.moves:
            if not (source := move.source) or source.compartment is not compartment:
                continue
            people = source.embedded(source.selected(flow.parts[compartment.name]))
            ends = ((route, route.destination) for route in move.routes)
            back = [route for route, end in ends if end and end.compartment is compartment]
            if flow.along or flow.stages > 1:
                yield flow, flow.along or compartment.hidden[0], people
            elif len(back) < len(move.routes):
                staying = (graph.sum_to(route.taking(graph.ONE), people.dims) for route in back)
                yield flow, None, people * (1 - graph.add_all(staying))


def _shifted(values: Array, axis: int, steps: int) -> Array:
    """By one label either way, with 0 at the label that is left empty."""
    moved = np.roll(values, steps, axis)
    np.moveaxis(moved, axis, 0)[0 if steps > 0 else -1] = 0
    return moved
