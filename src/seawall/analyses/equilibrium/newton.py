"""Newton's method for a state that does not change, by pseudo-transient continuation.

Each step is one of the implicit Euler method, and longer than the last, until it is so long that it
is a Newton step (Kelley and Keyes 1998, doi 10.1137/S0036142996304796). Unlike a plain Newton step,
it keeps every total that the model conserves, such as the people of each age, without being told
of them.
"""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from seawall.analyses.equilibrium.dynamics import Dynamics, Mask
from seawall.model import Array

TRACE = 1e-18
"""The share of the population that is kept in a cell that has had anybody. So an infection that is
merely rare between two waves can return, and one that was never there cannot."""

_NEGLIGIBLE = 1e-9
_GROWTH = 4
_STILL = 1e-13
"""The relative change a day below which a cell stands still. Rounding alone comes near it."""
_LONG_STEP, _LONGEST_STEP = 1e7, 2.0**33
"""In days. A long one shows even a slow drift; past the longest, rounding would move the totals."""
_MOST_STEPS = 400
_MOST_LONGEST_STEPS = 12
_MOST_HALVINGS = 60


@dataclass(frozen=True, eq=False)
class NewtonPoint:
    """A state, with how it changes."""

    state: Array
    change: Array
    jacobian: Array
    is_occupied: Mask
    is_active: Mask
    """The occupied cells that affect anything. The others, like the dead, only collect people."""
    is_by_day: bool
    """Whether the change is that of a whole day of a run, and not that of the moment."""
    is_still: bool = False
    """Whether no active cell changes."""

    @staticmethod
    def at(dynamics: Dynamics, state: Array, *, by_day: bool) -> NewtonPoint:
        change, jacobian = dynamics.change(state, by_day=by_day)
        # An infinite slope, as that of a square root at 0, tells Newton's method nothing.
        jacobian = np.where(np.isfinite(jacobian), jacobian, 0)
        is_occupied = (state > 0) | (change > 0) | dynamics.is_signed & ((state < 0) | (change < 0))
        affects = jacobian[is_occupied].any(axis=0) | dynamics.is_counted_out
        return NewtonPoint(state, change, jacobian, is_occupied, is_occupied & affects, by_day)

    @cached_property
    def rates(self) -> NDArray[np.complex128]:
        """The eigenvalues: how fast each kind of small departure grows and turns, per day."""
        return self.rates_among(self.is_active)

    def rates_among(self, chosen: Mask) -> NDArray[np.complex128]:
        rates = np.linalg.eigvals(self.jacobian[np.ix_(chosen, chosen)]).astype(complex)
        return np.log(rates + 1 + TRACE) if self.is_by_day else rates


def floored(dynamics: Dynamics, state: Array, traces: Array) -> Array:
    """A quantity that has an equation of its own can be negative, and has no floor."""
    return np.where(dynamics.is_signed, state, np.maximum(state, traces))


def continued(dynamics: Dynamics, state: Array, scales: Array, *, by_day: bool) -> NewtonPoint:
    """The point that stands still, or else the last that was reached."""
    point, days, longest_steps = NewtonPoint.at(dynamics, state, by_day=by_day), 1.0, 0
    negligible = _NEGLIGIBLE * scales
    leeway = np.where(dynamics.is_signed, np.inf, negligible)
    for _ in range(_MOST_STEPS):
        traces = TRACE * scales * point.is_occupied
        step, days = _step(point, np.maximum(np.abs(point.state), traces), days, leeway)
        after = NewtonPoint.at(
            dynamics, floored(dynamics, point.state + step, traces), by_day=by_day
        )
        is_rare = after.is_active & (np.abs(after.state) < negligible)
        spreading = after.rates_among(is_rare).real.max(initial=0)
        if days > 1 and spreading * days > 1:  # it went past the return of a rare infection
            days /= _GROWTH
            continue
        moved = np.abs(after.state - point.state) / (np.abs(after.state) + negligible)
        if days >= _LONG_STEP and (moved[after.is_active] < _STILL * days).all():
            return replace(after, is_still=True)
        if (longest_steps := longest_steps + (days == _LONGEST_STEP)) == _MOST_LONGEST_STEPS:
            break
        # With a longer step than this, the implicit method would turn growth into decline.
        point, days = after, min(days * _GROWTH, 1 / max(1.5 * spreading, 1 / _LONGEST_STEP))
    return point


def _step(point: NewtonPoint, sizes: Array, days: float, leeway: Array) -> tuple[Array, float]:
    """The longest step, of at most `days`, that leaves no cell clearly negative; and its length.

    Each cell is measured against its own size, or rounding in the largest would swamp the smallest.
    """
    is_occupied = point.is_occupied
    sizes = sizes[is_occupied]
    jacobian = point.jacobian[np.ix_(is_occupied, is_occupied)] * sizes / sizes[:, None]
    change, step = point.change[is_occupied] / sizes, np.zeros_like(point.state)
    for _ in range(_MOST_HALVINGS):
        with suppress(np.linalg.LinAlgError):
            people = sizes * np.linalg.solve(np.eye(len(sizes)) / days - jacobian, change)
            if (people > -1.01 * sizes - leeway[is_occupied]).all():
                step[is_occupied] = people
                break
        days /= 2
    return step, days
