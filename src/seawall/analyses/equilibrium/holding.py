"""What loses its meaning if one day's conditions hold for ever, and is refused."""

from __future__ import annotations

import datetime as dt
from collections.abc import Collection, Iterator
from itertools import compress

import numpy as np

from seawall.analyses.equilibrium.dynamics import Dynamics
from seawall.engine.autonomous import on_held_day
from seawall.engine.pulses import fraction_flows
from seawall.model import Array, Model, Node, Period, graph
from seawall.model.calendar import days_since_march
from seawall.model.expressions import Expression
from seawall.scenarios.scenario import Scenario

RUN_IN = "run the model in: put 'start' many years earlier, and give scenarios a 'starting' day"

_LEAP_YEAR = Period(dt.date(2000, 1, 1), dt.date(2000, 12, 31))
_ROUNDING = 1e-9


def check_no_switch(model: Model) -> None:
    for name, switch in model.switches.items():
        raise switch.place.error(
            f"No equilibrium can be found with the switch '{name}': whether it is on depends on "
            "the past, and it can go on and off for ever.",
            f"Put a parameter in its place, and 'set' that to 0 or 1. Or {RUN_IN}.",
        )


def check_calendar(question: Scenario, dynamics: Dynamics) -> None:
    """What happens once a year, or once only, would happen every day or never."""
    model, day, anybody = dynamics.model, dynamics.period.end, np.ones(dynamics.model.states)
    for expression in moved_by([days_since_march(graph.TODAY)], dynamics, _LEAP_YEAR, anybody):
        raise expression.place.error(
            f"The equilibrium '{question.name}' holds one day for ever, so what yearly() does "
            "here would happen every day or never.",
            f"Spread it over the year, as with 'rate: 1 / 365.25'. Or {RUN_IN}.",
        )
    sizes = [flow.size for flow in fraction_flows(model) if "today" in flow.size.node.sources]
    tomorrows = graph.substituted((x.node for x in sizes), {graph.TODAY: graph.TODAY + 1})
    endings = [
        graph.apply("below", 0, size.node) * graph.apply("at_most", tomorrow, 0)
        for size, tomorrow in zip(sizes, tomorrows, strict=True)
    ]
    for size in compress(sizes, dynamics.ever(endings, Period(day, day), anybody)):
        raise size.place.error(
            f"This fraction ends on {day}, but the equilibrium '{question.name}' holds that very "
            "day, and would move it every day for ever.",
            "Give the equilibrium another 'as_of'.",
        )


def moved_by(
    clocks: Collection[Node], dynamics: Dynamics, days: Period, state: Array
) -> Iterator[Expression]:
    """The model's expressions that leave their held values on some of `days`, if `clocks` run."""
    held = {graph.TODAY: on_held_day(graph.TODAY)}
    expressions, gaps = [], []
    for expression in dynamics.model.expressions:
        running = graph.substitute(expression.node, held | {clock: clock for clock in clocks})
        if "today" in running.sources:
            still = on_held_day(running)
            gap, size = graph.apply("abs", running - still), graph.apply("abs", still)
            expressions.append(expression)
            gaps.append(graph.apply("below", size * _ROUNDING, gap))
    return compress(expressions, dynamics.ever(gaps, days, state))
