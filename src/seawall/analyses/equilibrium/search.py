"""What a model comes to. It is run for years, to see where it is heading, and then solved."""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from enum import StrEnum

import numpy as np

from seawall.analyses.equilibrium.dynamics import Dynamics, Mask, RunError
from seawall.analyses.equilibrium.newton import TRACE, NewtonPoint, continued, floored
from seawall.config import Problem
from seawall.engine.pulses import fraction_flows
from seawall.model import Array, Node
from seawall.model.dimensions import cells

MAX_STATES = 2_000
"""The Jacobian matrix is dense."""

_MOST_YEARS = 100
_NEARLY_SETTLED = 1e-3
"""The relative change in a year from which Newton's method takes over."""
_MOST_PEOPLE = 1e18
_NOBODY = 1e-13
"""As a share of the population, or of another cell's scale; also of that a day."""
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
    was_infected: bool = False
    """Whether there had been any infection, where it dies out."""
    problem: Problem | None = None
    """Why a run failed."""

    def people(self, dynamics: Dynamics) -> dict[str, float]:
        """In each compartment of people. NaN for those that never settle."""
        if self.state is None or self.growing is None:
            return {}
        settled = np.where(self.growing, np.nan, self.state)
        own = {name: x for name, x in dynamics.cells.items() if dynamics.is_people[x].all()}
        return {name: float(settled[x].sum()) for name, x in own.items()}

    def values(self, dynamics: Dynamics, nodes: Sequence[Node]) -> Array:
        """The cells of daily results, in order. NaN for those that never settle."""
        sizes = [cells(node.dims) for node in nodes]
        if self.state is None or self.growing is None:
            return np.full(sum(sizes), np.nan)
        values = dynamics.values(nodes, self.state)
        is_settled = np.repeat(["total_before" not in node.sources for node in nodes], sizes)
        if self.growing.any():
            later = dynamics.values(nodes, self.state + self.growing * (abs(self.state).sum() + 1))
            is_settled &= np.isclose(values, later, rtol=1e-4, atol=0)
        return np.where(is_settled, values, np.nan)


def find_equilibrium(dynamics: Dynamics) -> Equilibrium:
    try:
        return _search(dynamics)
    except RunError as error:
        return Equilibrium(Status.NOT_FOUND, problem=error.problem)


def _search(dynamics: Dynamics) -> Equilibrium:
    """With counts, fractions or limits, it is a whole day that must change nothing.

    The derivative of a day is unsound if a stay of a few hours is at rest, for the solver then
    takes longer steps than are stable. So the change at a moment is used where it is the same
    thing, and where nothing else works.
    """
    start, furthest = dynamics.start()
    has_pulses = bool(dynamics.is_counted_out.any() or dynamics.model.limits)
    matters = dynamics.can_leave | NewtonPoint.at(dynamics, start, by_day=has_pulses).is_active
    sizes = np.where(dynamics.is_signed, furthest, start)
    scales = dynamics.scales(sizes, matters | dynamics.is_signed)
    course = _run_on(dynamics, start, furthest > 0, matters, scales)
    if _is_boundless(course.last[matters]):
        return Equilibrium(Status.GROWS)
    if has_pulses:
        with suppress(RunError):
            if (found := _solved(dynamics, course, by_day=True)).status != Status.NOT_FOUND:
                return found
    found = _solved(dynamics, course, by_day=False)
    return found if _bears_fractions(dynamics, found) else Equilibrium(Status.NOT_FOUND)


def _bears_fractions(dynamics: Dynamics, found: Equilibrium) -> bool:
    """The change at a moment takes a fraction for a rate, which is true only of a small one."""
    if found.state is None or found.growing is None or not fraction_flows(dynamics.model):
        return True
    change, _ = dynamics.change(found.state, by_day=True)
    return bool((np.abs(change) <= _DRIFT * np.abs(found.state))[~found.growing].all())


@dataclass(frozen=True, eq=False)
class _Course:
    """Where years of running have led."""

    last: Array
    usual: Array
    """The mean over the later years, if the state still swings."""
    matters: Mask
    """The cells that some flow leaves, or that affect one."""
    scales: Array


def _is_boundless(state: Array) -> bool:
    return bool(np.abs(state).sum() > _MOST_PEOPLE)


def _run_on(
    dynamics: Dynamics, state: Array, is_occupied: Mask, matters: Mask, scales: Array
) -> _Course:
    state, means = floored(dynamics, state, TRACE * scales * is_occupied), []
    for _ in range(_MOST_YEARS):
        year = np.array([state, *dynamics.after_a_year(state)])
        is_occupied = is_occupied | year.any(axis=0)
        _, state, mean = year = floored(dynamics, year, TRACE * scales * is_occupied)
        means.append(mean)
        is_settled = np.isclose(year[0], state, _NEARLY_SETTLED, 0)
        is_settled &= np.isclose(means[-2], mean, _NEARLY_SETTLED, 0) if means[1:] else False
        if is_settled[matters].all() or _is_boundless(state[matters]):
            return _Course(state, state, matters, scales)
    return _Course(state, np.mean(means[_MOST_YEARS // 2 :], axis=0), matters, scales)


def _solved(dynamics: Dynamics, course: _Course, *, by_day: bool) -> Equilibrium:
    usual, matters, scales = course.usual, course.matters, course.scales
    point = continued(dynamics, usual, scales, by_day=by_day)
    if point.is_still and _is_left_at_once(point):  # the mean may lie between two equilibria
        point = continued(dynamics, course.last, scales, by_day=by_day)

    def is_infected(state: Array) -> bool:
        population = scales[dynamics.can_leave].max(initial=1)
        return not dynamics.has_infection or dynamics.infections(state) > _NOBODY * population

    def size(state: Array, chosen: Mask) -> float:
        return float(np.abs(state / scales)[chosen].sum())

    is_endemic, living = is_infected(point.state), dynamics.can_leave
    living = living & dynamics.is_people if dynamics.is_people.any() else living
    is_shrunk = point.state[living].sum() < (1 - _DRIFT) * usual[living].sum()
    if is_shrunk and is_infected(course.last) and not (is_endemic and point.is_still):
        change, _ = dynamics.change(usual, by_day=by_day)
        return Equilibrium(Status.DRAINS, loss=-change[living].sum())
    if not point.is_still:
        is_grown = size(point.state, matters) > (1 + _DRIFT) * size(usual, matters)
        return Equilibrium(Status.GROWS if is_grown else Status.NOT_FOUND)
    if not is_endemic and size(point.state, point.is_active) < _NOBODY:
        return Equilibrium(Status.DIES_OUT)
    if _is_left_at_once(point):
        return Equilibrium(Status.NOT_FOUND)
    found = _described(point, scales, Status.FOUND if is_endemic else Status.DIES_OUT)
    if is_endemic and dynamics.has_infection:
        meanwhile = dynamics.infections(usual) / dynamics.infections(point.state)
        return replace(found, meanwhile=meanwhile)
    return replace(found, was_infected=not is_endemic and dynamics.infections(course.last) > 0)


def _is_left_at_once(point: NewtonPoint) -> bool:
    """Whether a small departure grows other than in waves, as an infection does that can invade."""
    turning = np.abs(point.rates.imag[point.rates.real > _SLOWEST_RATE])
    return bool(((turning <= _SLOWEST_RATE) | (turning > _FASTEST_TURNING)).any())


def _described(point: NewtonPoint, scales: Array, status: Status) -> Equilibrium:
    state = np.where(np.abs(point.state) > _NOBODY * scales, point.state, 0)
    growing = ~point.is_active & (np.abs(point.change) > _NOBODY * scales)
    if not (rates := point.rates[np.abs(point.rates) > _CONSERVED]).size:
        return Equilibrium(status, state, growing)
    slowest = rates[rates.real.argmax()]
    cycle = 2 * math.pi / abs(slowest.imag) if abs(slowest.imag) > _SLOWEST_RATE else math.nan
    if cycle > 0 and slowest.real > -_CONSERVED:
        return Equilibrium(Status.OSCILLATES, state, growing, cycle_days=cycle)
    halving = math.log(2) / max(-slowest.real, _CONSERVED)
    return Equilibrium(status, state, growing, halving, cycle)
