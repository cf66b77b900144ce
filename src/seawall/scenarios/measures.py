"""Measures: numbers that sum up a run. They are computed inside the kernel, as it goes."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from seawall.config import Place
from seawall.engine import Inputs, Runs, Timeline, compile_model, joined, peak_before
from seawall.model import Array, Model, Node, Period, graph
from seawall.model.dimensions import cells
from seawall.model.functions import running_total
from seawall.model.graph import TODAY
from seawall.model.unit_rules import terms

ScalarName = tuple[str, ...]
"""A function and its arguments, as in ("threshold", "no_pill") or ("prcc", "risk[65+]", "beds")."""
_UNDER = "under("
_NOWHERE = Place("")
_EARLINESS = -TODAY
"""Its peak over the days on which a condition holds is on the first of them."""
_LOGICAL = graph.VIEWS | {"min", "max", "multiply", "where", "sum"}


@dataclass(frozen=True)
class Measure:
    name: str
    node: Node
    text: str
    about: str = ""
    is_date: bool = False
    place: Place = _NOWHERE


def total(x: Node, window: Node) -> Node:
    """`window` is 1 on the days that count, and 0 on the others."""
    return running_total(_within(window, x, 0))


def mean(x: Node, window: Node) -> Node:
    return total(x, window) / running_total(window)


def value_on(x: Node, date: Node) -> Node:
    """Interpolated for a date between two days, and undefined for one outside the run."""
    weight = graph.apply("max", 0, 1 - graph.apply("abs", TODAY - date))
    return total(weight * x, weight) / running_total(weight)


def peak(x: Node, window: Node) -> Node:
    x = _within(window, x, -math.inf)
    return graph.apply("max", peak_before(x), x)


def lowest(x: Node, window: Node) -> Node:
    return -peak(-x, window)


def date_of_peak(x: Node, window: Node) -> Node:
    """A condition that never holds has no peak."""
    inside = _within(window, x, -math.inf)
    last_rise = peak(TODAY, graph.apply("below", peak_before(inside), inside))
    date = last_rise + _zero_if_defined(peak(inside, graph.ONE))
    return graph.apply("max", date, first_day(x, window)) if is_condition(x) else date


def first_day(condition: Node, window: Node) -> Node:
    """If it never holds, infinity, which is later than any date."""
    return -peak(_EARLINESS, condition * window)


def is_condition(x: Node) -> bool:
    """Whether it is 1 where something holds and else 0, or a count of the labels where it does."""
    truths = {graph.ZERO, graph.ONE}
    for node in graph.walk([x]):
        is_made_of_truths = node.op in _LOGICAL and truths.issuperset(terms(node))
        is_opposite = node.op == "subtract" and node.args[0] is graph.ONE and node.args[1] in truths
        if node.op in ("below", "at_most", "switch") or is_made_of_truths or is_opposite:
            truths.add(node)
    return x in truths and x.op != "constant"


def days_above(x: Node, limit: Node, window: Node) -> Node:
    return total(graph.apply("below", limit, x) + _zero_if_defined(x), window)


def peaks_today(nodes: Sequence[Node]) -> Node:
    """How many of the peaks that `nodes` read are passed on this very day."""
    highs = [
        high for high in graph.find(nodes, "peak_before") if _EARLINESS not in high.args[0].args
    ]
    return graph.add_all(graph.sum_to(graph.apply("below", high, high.args[0])) for high in highs)


def _within(window: Node, x: Node, otherwise: float) -> Node:
    return x if window is graph.ONE else graph.where(window, x, otherwise)


def _zero_if_defined(x: Node) -> Node:
    return graph.ZERO / graph.apply("at_most", x, math.inf)


@dataclass
class References:
    """What measures take from outside their own run. Each enters the kernel as an input."""

    scenarios: dict[str, tuple[str, Node]] = field(default_factory=dict)
    """For each input, a scenario and what is measured in it. Inner references come first."""
    scalars: dict[str, ScalarName] = field(default_factory=dict)

    def under(self, x: Node, scenario: str) -> Node:
        known = {reference: name for name, reference in self.scenarios.items()}
        name = known.get((scenario, x), f"{_UNDER}{len(known)})")
        self.scenarios[name] = (scenario, x)
        return graph.source("parameter", name, x.dims)

    def scalar(self, scalar: ScalarName) -> Node:
        self.scalars[name := repr(scalar)] = scalar
        return graph.source("parameter", name)

    def needed(self, nodes: Sequence[Node]) -> set[str]:
        """The inputs that `nodes` read, directly or through other scenarios."""
        names = {leaf.detail for leaf in graph.find(nodes, "parameter")}
        for name, (_, x) in reversed(self.scenarios.items()):
            if name in names:
                names |= {leaf.detail for leaf in graph.find([x], "parameter")}
        return names & {*self.scenarios, *self.scalars}

    def with_others(self, node: Node) -> list[Node]:
        """It, and what it measures in other scenarios."""
        needed = self.needed([node])
        return [node, *(x for name, (_, x) in self.scenarios.items() if name in needed)]

    def may_never_come(self, node: Node) -> bool:
        """Whether it reads the first day of a condition, so that infinity is an answer."""
        return _EARLINESS in graph.walk(self.with_others(node))

    def defined(self, nodes: Sequence[Node], values: Array) -> Array:
        """By run and node. A day that never comes stays infinite, so that intervals count it."""
        return np.where([*map(self.may_never_come, nodes)], values, defined(values))

    def resolved(
        self,
        nodes: Sequence[Node],
        model: Model,
        period: Period,
        inputs_of: Callable[[str], Inputs],
        value_of: Callable[[ScalarName], float],
    ) -> Inputs:
        """The values of the references that `nodes` need."""
        needed = self.needed(nodes)
        found = {
            name: Timeline.constant(value_of(scalar))
            for name, scalar in self.scalars.items()
            if name in needed
        }
        waiting = {name: pair for name, pair in self.scenarios.items() if name in needed}
        while waiting:
            ready = {n: pair for n, pair in waiting.items() if self.needed([pair[1]]) <= set(found)}
            # Reproduction numbers are slow, so the scenarios that need them are a batch apart.
            quick = {n: p for n, p in ready.items() if "reproduction_number" not in p[1].sources}
            ready = quick or ready
            scenarios = list(dict.fromkeys(scenario for scenario, _ in ready.values()))
            measured = list(dict.fromkeys(x for _, x in ready.values()))
            batch = {scenario: {**inputs_of(scenario), **found} for scenario in scenarios}
            final = measure(model, period, measured, batch).final
            edges = pairwise(np.cumsum([0, *(cells(x.dims) for x in measured)]))
            columns = {x: slice(*edge) for x, edge in zip(measured, edges, strict=True)}
            for name, (scenario, x) in ready.items():
                found[name] = Timeline.constant(final[scenarios.index(scenario), columns[x]])
                del waiting[name]
        return found


def is_from_a_run(node: Node) -> bool:
    """Whether a node reads what the solver gives, in its own run or in another scenario's."""
    names = (leaf.detail for leaf in graph.find([node], "parameter"))
    return not node.is_fixed or any(name.startswith(_UNDER) for name in names)


def measure(
    model: Model, period: Period, nodes: Sequence[Node], scenarios: Mapping[str, Inputs]
) -> Runs:
    """A run for each scenario."""
    simulator = compile_model(model, final=nodes)
    return simulator.run(period, joined(list(scenarios.values())), runs=len(scenarios))


def defined(values: Array) -> Array:
    """With NaN, which stands for no value, in place of infinities."""
    return np.where(np.isfinite(values), values, np.nan)
