"""Numbers that sum up a run, and the doubts that they raise. One kernel finds them all."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from seawall.config import Diagnostic
from seawall.engine import Inputs
from seawall.engine.states import States
from seawall.model import Array, Compartment, Dimensions, Flow, Model, Node, Period, graph
from seawall.model.dimensions import cells, shape
from seawall.model.expressions import Expression
from seawall.model.functions import running_total
from seawall.model.moves import Move, Route
from seawall.model.syntax import Tree
from seawall.scenarios.measures import measure, peak, total

Readings = Mapping[Node, Array]
"""Of one run, each by its own dimensions."""


@dataclass(frozen=True)
class Probe:
    """`judge` takes the value of each of `nodes` on the last day of each scenario."""

    nodes: tuple[Node, ...]
    judge: Callable[..., Diagnostic | None]
    is_of_start: bool = False
    """Whether it takes them at the start of the baseline instead."""


def read_start(start: States, nodes: Sequence[Node]) -> Readings:
    values = start.evaluator().of(nodes)
    return {node: value[..., 0] for node, value in zip(nodes, values, strict=True)}


def read_runs(
    model: Model, period: Period, nodes: Iterable[Node], scenarios: Mapping[str, Inputs]
) -> dict[str, Readings]:
    """By scenario, but for those that cannot be solved."""
    nodes = list(dict.fromkeys(nodes))
    runs = measure(_with_person_days(model), period, nodes, scenarios)
    edges = np.cumsum([cells(node.dims) for node in nodes])
    return {
        name: {
            x: v.reshape(shape(x.dims)) for x, v in zip(nodes, np.split(row, edges), strict=False)
        }
        for name, row, status in zip(scenarios, runs.final, runs.status, strict=True)
        if not status
    }


def at_first(x: Node) -> Node:
    """Its value on the first day."""
    return total(x, graph.apply("at_most", running_total(graph.ONE), 1))


def highest(x: Node) -> Node:
    return peak(x, graph.ONE)


def initial_people(model: Model, by: Dimensions = ()) -> Node:
    """In the compartments that are divided that way."""
    people = (x for x in model.compartments.values() if x.is_people and set(by) <= set(x.dims))
    sizes = (graph.sum_to(model.initial[x.name], by) for x in people)
    return graph.spread(graph.add_all(sizes), by)


def onward(model: Model, compartment: Compartment) -> Dimensions:
    """The dimensions in which its people only go on to the next label: ages, and last, stages."""
    ageing = (flow for flow in model.flows.values() if flow.along and not flow.is_by_matrix)
    moves = ((flow.along, move.source) for flow in ageing for move in flow.moves)
    own = (along for along, end in moves if along and end and end.compartment is compartment)
    return graph.union([tuple(own), compartment.hidden])


def person_days(model: Model, compartment: Compartment) -> Node:
    """Over the whole run, by the dimensions that are `onward`."""
    return running_total(_clock(model, compartment).parts[""])


def _clock(model: Model, compartment: Compartment) -> Flow:
    """A flow that moves nobody. The solver adds it up through each day, however short a stay is."""
    people = graph.sum_to(graph.apply("max", compartment.stock, 0), onward(model, compartment))
    name, place = compartment.name, compartment.place
    size = Expression(name, Tree("name", name), people, place)
    return Flow(f"(days in {name})", place, (Move(None, (Route(None),)),), size, "count")


@functools.lru_cache(maxsize=4)
def _with_person_days(model: Model) -> Model:
    clocks = (_clock(model, each) for each in model.compartments.values() if not each.has_change)
    return replace(model, flows={**model.flows, **{clock.name: clock for clock in clocks}})
