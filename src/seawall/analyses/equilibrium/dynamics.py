"""A model under one day's conditions, as functions of its state: the cells of all compartments."""

from __future__ import annotations

import datetime as dt
import functools
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from seawall.config import Problem
from seawall.engine import Inputs, Runs, Timeline, compile_model, direction_input
from seawall.engine.autonomous import HELD_DAY, at_rest, daily_changes, freeze_time, state_input
from seawall.engine.continuous import flow_rates, follows_state
from seawall.model import Array, Compartment, Flow, Model, Node, Period, day_number, graph
from seawall.model.compartments import PEOPLE
from seawall.model.dimensions import cells, shape
from seawall.model.functions import running_total
from seawall.scenarios.measures import peak

_YEAR = 365

Mask = NDArray[np.bool_]


class RunError(Exception):
    def __init__(self, problem: Problem) -> None:
        self.problem = problem


class Dynamics:
    """`period` ends on the day that is held. A run that fails raises `RunError`."""

    def __init__(self, model: Model, period: Period, inputs: Inputs) -> None:
        self.model, self.period, self.inputs = model, period, inputs
        self._held, self._still, self._changes = _prepared(model)
        self._held_inputs = {
            **held(inputs, period.days - 1),
            HELD_DAY: Timeline.constant(day_number(period.end)),
        }
        self._stocks = [compartment.stock for compartment in model.compartments.values()]
        edges = pairwise(np.cumsum([0, *(cells(stock.dims) for stock in self._stocks)]))
        self.cells = dict(zip(model.compartments, (slice(*edge) for edge in edges), strict=True))
        """Where each compartment is in a state."""
        self.can_leave = self._sources(model.flows.values())
        self.is_counted_out = self._sources(f for f in model.flows.values() if f.is_pulsed)
        self.is_people = self._of(x for x in model.compartments.values() if x.is_people)
        self.is_signed = self._of(x for x in model.compartments.values() if x.has_change)
        self._infections = _infections(self._held)

    @property
    def has_infection(self) -> bool:
        return self._infections is not graph.ZERO

    def start(self) -> tuple[Array, Array]:
        """The state at the end of the held day, and the furthest that each cell has been from 0."""
        kept = self.model.compartments.values()
        sizes = (graph.apply("abs", x.stock) if x.has_change else x.stock for x in kept)
        peaks = [peak(size, graph.ONE) for size in sizes]
        simulator = compile_model(self.model, final=[*self._stocks, *peaks])
        state, furthest = np.split(_sound(simulator.run(self.period, self.inputs))[0], 2)
        return state, furthest

    def initial(self) -> Array:
        """The state from which the run up to the held day began."""
        simulator = compile_model(self.model, final=self.model.initial.values())
        first_day = Period(self.period.start, self.period.start)
        return np.asarray(_sound(simulator.run(first_day, self.inputs))[0])

    def scales(self, sizes: Array, counted: Mask) -> Array:
        """For each cell, the total of its kind: the people, the mosquitoes, or one quantity."""
        kinds = defaultdict(list)
        for each in self.model.compartments.values():
            kinds[each if each.has_change else each.of or PEOPLE].append(each)
        scales = np.empty_like(sizes)
        for own in map(self._of, kinds.values()):
            total = sizes[own & counted].sum()
            scales[own] = (total or 1) if self.is_signed[own].any() else max(1, total)
        return scales

    def ever(self, conditions: Sequence[Node], days: Period, state: Array) -> Mask:
        """Whether each holds on any of some days, while nobody moves. A flow counts as 1."""
        ones = dict.fromkeys(graph.find(conditions, "flow"), graph.ONE)
        peaks = [peak(graph.sum_to(x), graph.ONE) for x in graph.substituted(conditions, ones)]
        if not peaks:
            return np.zeros(0, bool)
        runs = compile_model(self._still, final=peaks).run(days, self._from(state))
        return np.asarray(runs.final[0] > 0)

    def after_a_year(self, state: Array) -> tuple[Array, Array]:
        """The state, and its mean over the year."""
        totals = map(running_total, self._stocks)
        simulator = compile_model(self._held, final=[*self._stocks, *totals])
        after, total = _sound(simulator.run(self._days(_YEAR), self._from(state))).reshape(2, -1)
        return after, total / _YEAR

    def infections(self, state: Array) -> float:
        """People a day."""
        simulator = compile_model(self._still, final=[self._infections])
        return float(_sound(simulator.run(self._days(1), self._from(state)))[0, 0])

    def change(self, state: Array, *, by_day: bool) -> tuple[Array, Array]:
        """People a day by which each cell grows, and the exact Jacobian matrix of that.

        It is the change over a whole day of a run, or else at this moment, with even counts.
        """
        inputs, alone = dict(self._from(state)), np.eye(len(state))
        for name, own in self.cells.items():
            moving = Timeline(np.zeros(1, np.int64), alone[None, :, own])
            inputs[direction_input(state_input(name))] = moving
        model, results = (self._held, self._stocks) if by_day else (self._still, self._changes)
        simulator = compile_model(model, final=results, derivatives=map(state_input, self.cells))
        runs = simulator.run(self._days(1), inputs, runs=len(state))
        values, derivatives = np.split(_sound(runs), 2, 1)
        return (values[0] - state, derivatives.T - alone) if by_day else (values[0], derivatives.T)

    def values(self, nodes: Sequence[Node], state: Array) -> Array:
        """The cells of daily results. On its first day, a count may not yet have its rhythm.

        They are NaN if no run can start from `state`, as when a rate divides by nobody.
        """
        simulator = compile_model(self._held, final=at_rest(nodes))
        return np.asarray(simulator.run(self._days(2), self._from(state)).final[0])

    def _days(self, days: int) -> Period:
        return Period(self.period.end, self.period.end + dt.timedelta(days=days - 1))

    def _from(self, state: Array) -> Inputs:
        states = {state_input(n): Timeline.constant(state[own]) for n, own in self.cells.items()}
        return {**self._held_inputs, **states}

    def _of(self, compartments: Iterable[Compartment]) -> Mask:
        is_theirs = np.zeros(self.model.states, bool)
        for compartment in compartments:
            is_theirs[self.cells[compartment.name]] = True
        return is_theirs

    def _sources(self, flows: Iterable[Flow]) -> Mask:
        is_source = np.zeros(self.model.states, bool)
        for end in (move.source for flow in flows for move in flow.moves if move.source):
            dims, chosen = end.compartment.stock.dims, dict(end.selection)
            own = is_source[self.cells[end.compartment.name]].reshape(shape(dims))
            own[tuple(chosen.get(dimension, slice(None)) for dimension in dims)] = True
        return is_source


def held(inputs: Inputs, day: int) -> Inputs:
    """Each run's values of one day, on every day."""
    return {name: Timeline(x.days[:1], x.at([day])) for name, x in inputs.items()}


@functools.lru_cache(maxsize=4)
def _prepared(model: Model) -> tuple[Model, Model, list[Node]]:
    """The held model, one in which nothing moves, and the changes. Kept, to be compiled once."""
    stopped = freeze_time(model)
    return stopped, replace(stopped, flows={}, changes={}, limits={}), daily_changes(stopped)


@functools.lru_cache(maxsize=4)
def _infections(model: Model) -> Node:
    """The flows that are marked, or if none is, those whose rate follows the state."""
    flows, rates = model.flows.values(), flow_rates(model)
    marked = [flow for flow in flows if flow.is_infection]
    chosen = marked or [flow for flow in flows if follows_state(flow) and flow.is_rate]
    written = (flow.parts[""] if flow.is_rate else flow.size.node for flow in chosen)
    sizes = graph.substituted(written, rates)
    return graph.add_all(graph.sum_to(size) for size in sizes if "flow" not in size.sources)


def _sound(runs: Runs) -> Array:
    if runs.failed.size:
        raise RunError(runs.problem(runs.failed[0]))
    return runs.final
