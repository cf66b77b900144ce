"""How switches change at the end of a day."""

from __future__ import annotations

from seawall.model import Model, Node, graph
from seawall.model.expressions import Expression


def next_day(model: Model) -> dict[Node, Node]:
    """Each switch tomorrow, and its clock: the days since it was started, or 0 while it rests.

    The values are results of the day, as outputs are.
    """
    values = {}
    for name, switch in model.switches.items():
        clock = graph.source("register", ("clock", name), switch.node.dims)
        wait, at_least = _days(switch.delay), _days(switch.at_least)
        stop = switch.stop.node if switch.stop else graph.ZERO
        may_stop = switch.node * graph.apply("at_most", wait + at_least, clock)
        running = graph.where(graph.where(may_stop, stop, 0), 0, clock + 1)
        values[clock] = graph.where(clock, running, graph.where(switch.start.node, 1, 0))
        values[switch.node] = graph.apply("below", wait, values[clock])
    return values


def _days(written: Expression | None) -> Node:
    return graph.apply("floor", written.node + 0.5) if written else graph.ZERO
