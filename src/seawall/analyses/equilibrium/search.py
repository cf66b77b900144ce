"""What a model comes to. It is run for years, to see where it is heading, and then solved."""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from enum import StrEnum

import numpy as np

from seawall.analyses.equilibrium.dynamics import Dynamics, Mask, RunError
from seawall.analyses.equilibrium.newton import TRACE, NewtonPoint, continued
from seawall.config import Problem
from seawall.model import Array, Node
from seawall.model.dimensions import cells

MAX_STATES = 2_000
"""The Jacobian matrix is dense."""

_MOST_YEARS = 100
_NEARLY_SETTLED = 1e-3
"""The relative change in a year from which Newton's method takes over."""
_MOST_PEOPLE = 1e18
_NOBODY = 1e-13
"""As a share of the population; also of the population a day."""
_SLOWEST_RATE = 1e-8
"""Per day. A departure that grows or turns more slowly is taken not to."""
_CONSERVED = 1e-12
"""Per day. An eigenvalue nearer to zero belongs to a total that the model conserves."""
_FASTEST_TURNING = 2
"""Radians a day. Anything faster is a flip from one day to the next, and no wave."""
_DRIFT = 1e-3


class Status(StrEnum):
    FOUND = "found"
    DIES_OUT = "dies out"
    OSCILLATES = "oscillates"
    DRAINS = "drains"
    GROWS = "grows"
    NOT_FOUND = "not found"


@dataclass(frozen=True, eq=False)
class Equilibrium:
    status: Status
    state: Array | None = None
    """Where the model stands still, also if that is free of infection, or is circled for ever."""
    growing: Mask | None = None
    """The cells of the state that never settle, since they only collect people."""
    halving_days: float = math.nan
    """How long the slowest departure from the state takes to halve."""
    cycle_days: float = math.nan
    """Of the smallest waves around the state, where these last longest."""
    meanwhile: float = math.nan
    """The infections where the years of running ended, over those at the equilibrium."""
    loss: float = math.nan
    """People a day by which the population shrinks, where it drains."""
    problem: Problem | None = None
    """Why a run failed."""

    def people(self, dynamics: Dynamics) -> dict[str, float]:
        """In each compartment. NaN for those that never settle."""
        if self.state is None or self.growing is None:
            return {}
        settled = np.where(self.growing, np.nan, self.state)
        return {name: float(settled[own].sum()) for name, own in dynamics.cells.items()}

    def values(self, dynamics: Dynamics, nodes: Sequence[Node]) -> Array:
        """The cells of daily results, in order. NaN for those that never settle."""
        sizes = [cells(node.dims) for node in nodes]
        if self.state is None or self.growing is None:
            return np.full(sum(sizes), np.nan)
        values = dynamics.values(nodes, self.state)
        is_settled = np.repeat(["total_before" not in node.sources for node in nodes], sizes)
        if self.growing.any():
            later = dynamics.values(nodes, self.state + self.growing * (self.state.sum() + 1))
            is_settled &= np.isclose(values, later, rtol=1e-4, atol=0)
        return np.where(is_settled, values, np.nan)


def find_equilibrium(dynamics: Dynamics) -> Equilibrium:
    try:
        return _search(dynamics)
    except RunError as error:
        return Equilibrium(Status.NOT_FOUND, problem=error.problem)


def _search(dynamics: Dynamics) -> Equilibrium:
    """Where counts move people in two halves, it is a whole day that must change nothing.

    The derivative of a day is unsound if a stay of a few hours is at rest, for the solver then
    takes longer steps than are stable. So the change at a moment is used where it is the same
    thing, and where nothing else works.
    """
    start, is_occupied = dynamics.start()
    has_counts = bool(dynamics.is_counted_out.any())
    matters = dynamics.can_leave | NewtonPoint.at(dynamics, start, by_day=has_counts).is_active
    course = _run_on(dynamics, start, is_occupied, matters)
    if course.last[matters].sum() > _MOST_PEOPLE:
        return Equilibrium(Status.GROWS)
    if has_counts:
        with suppress(RunError):
            if (found := _solved(dynamics, course, by_day=True)).status != Status.NOT_FOUND:
                return found
    return _solved(dynamics, course, by_day=False)


@dataclass(frozen=True, eq=False)
class _Course:
    """Where years of running have led."""

    last: Array
    usual: Array
    """The mean over the later years, if the state still swings."""
    matters: Mask
    """The cells that some flow leaves, or that affect one."""
    population: float


def _run_on(dynamics: Dynamics, state: Array, is_occupied: Mask, matters: Mask) -> _Course:
    population = max(1.0, state[matters].sum())
    state, means = np.maximum(state, TRACE * population * is_occupied), []
    for _ in range(_MOST_YEARS):
        year = np.array([state, *dynamics.after_a_year(state)])
        is_occupied = is_occupied | year.any(axis=0)
        _, state, mean = year = np.maximum(year, TRACE * population * is_occupied)
        means.append(mean)
        is_settled = np.abs(state - year[0]) <= _NEARLY_SETTLED * state
        is_settled &= np.abs(mean - means[-2]) <= _NEARLY_SETTLED * mean if means[1:] else False
        if is_settled[matters].all() or state[matters].sum() > _MOST_PEOPLE:
            return _Course(state, state, matters, population)
    return _Course(state, np.mean(means[_MOST_YEARS // 2 :], axis=0), matters, population)


def _solved(dynamics: Dynamics, course: _Course, *, by_day: bool) -> Equilibrium:
    usual, matters, population = course.usual, course.matters, course.population
    point = continued(dynamics, usual, population, by_day=by_day)
    if point.is_still and _is_left_at_once(point):  # the mean may lie between two equilibria
        point = continued(dynamics, course.last, population, by_day=by_day)

    def is_infected(state: Array) -> bool:
        return not dynamics.has_infection or dynamics.infections(state) > _NOBODY * population

    is_endemic, living = is_infected(point.state), dynamics.can_leave
    is_shrunk = point.state[living].sum() < (1 - _DRIFT) * usual[living].sum()
    if is_shrunk and is_infected(course.last) and not (is_endemic and point.is_still):
        change, _ = dynamics.change(usual, by_day=by_day)
        return Equilibrium(Status.DRAINS, loss=-change[living].sum())
    if not point.is_still:
        is_grown = point.state[matters].sum() > (1 + _DRIFT) * usual[matters].sum()
        return Equilibrium(Status.GROWS if is_grown else Status.NOT_FOUND)
    if not is_endemic and point.state[point.is_active].sum() < _NOBODY * population:
        return Equilibrium(Status.DIES_OUT)
    if _is_left_at_once(point):
        return Equilibrium(Status.NOT_FOUND)
    found = _described(point, population, Status.FOUND if is_endemic else Status.DIES_OUT)
    if is_endemic and dynamics.has_infection:
        meanwhile = dynamics.infections(usual) / dynamics.infections(point.state)
        return replace(found, meanwhile=meanwhile)
    return found


def _is_left_at_once(point: NewtonPoint) -> bool:
    """Whether a small departure grows other than in waves, as an infection does that can invade."""
    turning = np.abs(point.rates.imag[point.rates.real > _SLOWEST_RATE])
    return bool(((turning <= _SLOWEST_RATE) | (turning > _FASTEST_TURNING)).any())


def _described(point: NewtonPoint, population: float, status: Status) -> Equilibrium:
    state = np.where(point.state > _NOBODY * population, point.state, 0)
    growing = ~point.is_active & (point.change > _NOBODY * population)
    if not (rates := point.rates[np.abs(point.rates) > _CONSERVED]).size:
        return Equilibrium(status, state, growing)
    slowest = rates[rates.real.argmax()]
    cycle = 2 * math.pi / abs(slowest.imag) if abs(slowest.imag) > _SLOWEST_RATE else math.nan
    if cycle > 0 and slowest.real > -_CONSERVED:
        return Equilibrium(Status.OSCILLATES, state, growing, cycle_days=cycle)
    halving = math.log(2) / max(-slowest.real, _CONSERVED)
    return Equilibrium(status, state, growing, halving, cycle)
