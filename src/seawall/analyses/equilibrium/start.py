"""A run that starts at an equilibrium: its inputs, and the uses of it that cannot be right."""

from __future__ import annotations

from itertools import compress

import numpy as np

from seawall.analyses.equilibrium.dynamics import Dynamics, held
from seawall.analyses.equilibrium.holding import RUN_IN, moved_by
from seawall.analyses.equilibrium.search import Equilibrium, Status, find_equilibrium
from seawall.engine import Inputs, take_runs
from seawall.engine.autonomous import starting_from
from seawall.model import Array, Model, Period, graph
from seawall.scenarios.scenario import Scenario

_OR_RUN_IN = f"Or {RUN_IN}."
_SET_BACK = "Turn it off under the equilibrium's 'set', and on again in what builds on that."
_NO_START = {
    Status.DIES_OUT: (
        "there is no infection, and nobody else is left to move",
        "Give it infections that last, as with births or waning.",
    ),
    Status.OSCILLATES: ("the model circles it in waves that do not fade", ""),
    Status.DRAINS: ("the population shrinks", "Add births, or under its 'set', put deaths to 0."),
    Status.GROWS: ("the model grows without limit", "Under its 'set', put the arrivals to 0."),
    Status.NOT_FOUND: ("none was found", ""),
}


def state_of(dynamics: Dynamics, found: Equilibrium) -> Array:
    """Cells that never settle, since they only collect, begin anew. With no state, all are NaN."""
    if found.state is None or found.growing is None or found.status == Status.OSCILLATES:
        return np.full(dynamics.model.states, np.nan)
    return np.where(found.growing, dynamics.initial(), found.state)


def states_by_draw(model: Model, period: Period, drawn: Inputs, some: range) -> Array:
    each = (Dynamics(model, period, take_runs(drawn, slice(draw, draw + 1))) for draw in some)
    return np.array([state_of(own, find_equilibrium(own)) for own in each])


def inputs(changed: Inputs, dynamics: Dynamics, states: Array) -> Inputs:
    """Each run of `changed` keeps its parameters of the held day, and starts from its state."""
    given = {name: states[:, own] for name, own in dynamics.cells.items()}
    return {**held(changed, dynamics.period.days - 1), **starting_from(given)}


def check_start(question: Scenario, dynamics: Dynamics, found: Equilibrium, days: Period) -> None:
    """A run must have a state to start from, and be at rest there."""
    model, name = dynamics.model, question.name
    if found.state is None or found.status == Status.OSCILLATES:
        why, cure = _NO_START[found.status]
        if found.problem:
            why, cure = f"a run failed. {found.problem.cause.rstrip('.')}", found.problem.cure
        raise question.place.error(
            f"Nothing can start from the equilibrium '{name}': {why}.",
            f"{cure} {_OR_RUN_IN}" if cure else f"Instead, {RUN_IN}.",
        )
    parts = graph.walk(expression.node for expression in model.expressions)
    seasons = [x for x in parts if x.op in ("sin", "cos") and "today" in x.sources]
    for expression in moved_by(seasons, dynamics, days, found.state):
        raise expression.place.error(
            f"This follows a season, so a run from the equilibrium '{name}' would not be at rest.",
            f"{_SET_BACK} {_OR_RUN_IN}",
        )
    first_day = Period(days.start, days.start)
    for expression in moved_by([graph.TODAY], dynamics, first_day, found.state):
        raise expression.place.error(
            f"This is not on {days.start} what it is on {dynamics.period.end}, the day that the "
            f"equilibrium '{name}' holds, so a run from there would not be at rest.",
            f"Give the equilibrium 'as_of: {days.start}', or under its 'set', an earlier date.",
        )
    takes = {
        flow: graph.apply("below", 0, graph.apply("min", flow.leaving, flow.ceiling.node))
        for flow in model.flows.values()
        if flow.ceiling
    }
    for flow in compress(takes, dynamics.ever([*takes.values()], first_day, found.state)):
        raise flow.place.error(
            f"The equilibrium '{name}' takes the 'up_to' of '{flow.name}' as used up, but "
            "a run has all of it to give, and so would not be at rest.",
            _SET_BACK,
        )
