"""How switches change at the end of a day."""

from __future__ import annotations

from seawall.model import Model, Node, graph
from seawall.model.expressions import Expression


def next_day(model: Model) -> dict[Node, Node]:
    """Each switch tomorrow, and its clock. The values are results of the day, as outputs are.

    The clock is 0 while the switch rests. Else it is the days from its coming on to this noon.
    """
    values = {}
    for name, switch in model.switches.items():
        clock = graph.source("register", ("clock", name), switch.node.dims)
        stop = switch.stop.node if switch.stop else graph.ZERO
        may_stop = switch.node * graph.apply("below", _days(switch.at_least) - 1, clock)
        running = graph.where(graph.where(may_stop, stop, 0), 0, clock + 1)
        starting = graph.where(switch.start.node, 0.5 - _days(switch.delay), 0)
        values[clock] = graph.where(clock, running, starting)
        values[switch.node] = graph.apply("below", 0, values[clock])
    return values


def _days(written: Expression | None) -> Node:
    return graph.apply("floor", written.node + 0.5) if written else graph.ZERO
