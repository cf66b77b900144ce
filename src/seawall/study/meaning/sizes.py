"""Rates, counts and populations whose size shows that they are not what was meant."""

from __future__ import annotations

from collections.abc import Collection, Iterator

import numpy as np

from seawall.config import Diagnostic, called
from seawall.engine.reproduction import Generation
from seawall.model import Array, Compartment, Flow, Model, Node, Parameter, graph
from seawall.model.functions import running_total
from seawall.model.hints import hints
from seawall.model.ingredients import ingredients, reads_people
from seawall.model.network import (
    compartments_in,
    crossings,
    destinations,
    infection_flows,
    sources,
)
from seawall.model.syntax import Tree
from seawall.study.meaning.account import amount
from seawall.study.meaning.probes import Probe, at_first, highest, initial_people
from seawall.study.meaning.stays import in_words

_FASTEST = 6
"""A day: a stay of four hours."""
_FASTEST_IF_STATED = 144
"""A stay of ten minutes, for a rate that is written as one over a time, that has `per`,
or that is not of people."""
_HIGHEST_FORCE = 10
"""A day. At the peak of measles among people who are all susceptible, it is about 2."""


def size_probes(model: Model, generation: Generation | None) -> Iterator[Probe]:
    infections = infection_flows(model)
    for flow in model.flows.values():
        leaving = [model.compartments[name] for name in sorted(sources([flow]))]
        is_of_people = all(each.is_people for each in leaving)
        if reads_people(flow.size.node):
            if flow in infections and flow.is_rate and is_of_people:
                yield from _force(flow)
        elif flow.is_rate and not destinations([flow]) & model.limits.keys():
            yield _fast_rate(model, flow, _FASTEST if is_of_people else _FASTEST_IF_STATED)
        elif is_of_people and flow.is_rationed and len(leaving) == 1 and not flow.is_infection:
            yield from _small_count(model, flow, leaving[0])
    number = generation.number if generation else np.nan
    for flow in infections:
        yield from _populations(model, flow, number)
    yield from _named_r0(model, infections, number)


def _fast_rate(model: Model, flow: Flow, limit: float) -> Probe:
    """One that is high on a day now and then is a way of moving everybody at once."""
    parts = ingredients(flow.size.node)
    factors, divisors = _parameters(model, parts.factors), graph.find(parts.divisors, "parameter")
    if divisors or any(each.per for each in factors) or _is_reciprocal(flow.size.tree):
        limit = _FASTEST_IF_STATED
    elif len(factors) == 1 and _is_duration(factors[0]):
        limit = 1
    is_fast = graph.where(graph.sum_to(graph.apply("below", limit, flow.leaving)), 1, 0)

    def judge(rate: Array, fast_days: Array, days: Array) -> Diagnostic | None:
        if fast_days <= np.clip(days - 1, 0, max(2, float(days) / 100)):
            return None
        return Diagnostic(
            "short_stay",
            flow.size.place,
            f"The rate of {called(flow.name, flow.about)} is {amount(rate.max())} a day for "
            f"each, so they leave after {in_words(1 / rate.max())}.",
            "For a wait of so many days, write 'rate: 1 / days'; for so many people a day, "
            "'count'; and for a yearly rate, give its parameter 'per: year'. A wait of hours that "
            "is meant can be written 'rate: 24 / hours'.",
        )

    return Probe((highest(flow.leaving), running_total(is_fast), running_total(graph.ONE)), judge)


def _force(flow: Flow) -> Iterator[Probe]:
    """One that jumps with a stock, or is shared out among its source, can be high on purpose."""
    rate = flow.size.node
    is_plain = all(x.op == "stock" or not reads_people(x) for x in ingredients(rate).factors)
    if not flow.is_infection and (not is_plain or compartments_in([rate]) & sources([flow])):
        return

    def judge(force: Array) -> Diagnostic | None:
        if not force.max() > _HIGHEST_FORCE:
            return None
        return Diagnostic(
            "instant_infection",
            flow.size.place,
            f"The rate of {called(flow.name, flow.about)} reaches {amount(force.max())} a day for "
            f"each person, so anyone still susceptible is infected in {in_words(1 / force.max())}.",
            "Divide the infectious by the population, as in 'beta * I / N', and give beta by the "
            "day, or with 'per: year'.",
        )

    yield Probe((highest(rate),), judge)


def _small_count(model: Model, flow: Flow, source: Compartment) -> Iterator[Probe]:
    """Seeds and imports are small too, but their source neither fills up nor depends on them."""
    others = [each for each in model.flows.values() if each is not flow]
    if source.name not in destinations(others) or source.name in sources(infection_flows(model)):
        return
    is_only_way = all(here != source.name for here, _ in crossings(others))
    is_one_over = flow.size.tree.text == "/" and flow.size.tree.children[0].text == "1"
    people = graph.sum_to(source.stock)

    def judge(count: Array, moved: Array, most: Array, first: Array) -> Diagnostic | None:
        piles_up = is_only_way and most - first > 10 * moved
        if not (0 < count.max() < 1 and most > 2 and (piles_up or is_one_over)):
            return None
        return Diagnostic(
            "count_for_rate",
            flow.size.place,
            f"The count of {called(flow.name, flow.about)} is {amount(count.max())} of a person a "
            f"day at most, while {called(source.name, source.about)} fills up to "
            f"{amount(float(most))}.",
            "A count is people a day in all. For a rate for each person, write 'rate'.",
        )

    moved = running_total(graph.sum_to(flow.parts[""]))
    first = at_first(graph.sum_to(model.initial[source.name]))
    yield Probe((highest(flow.leaving), moved, highest(people), first), judge)


def _populations(model: Model, flow: Flow, number: float) -> Iterator[Probe]:
    """A parameter that divides the infectious should be the people whom they are among."""
    for parameter in _parameters(model, ingredients(flow.size.node).divisors):
        if not _is_duration(parameter):
            yield _population(model, flow, parameter, number)


def _population(model: Model, flow: Flow, parameter: Parameter, number: float) -> Probe:
    sums = (x for x in graph.walk([flow.size.node]) if x.op == "sum" and not x.dims)
    rest = graph.substitute(flow.size.node, dict.fromkeys(sums, graph.ONE))
    initial = graph.find((model.initial[name] for name in sources([flow])), "parameter")
    is_everyone = parameter.node in initial and not parameter.dims and not reads_people(rest)

    def judge(people: Array, size: Array) -> Diagnostic | None:
        if size > 50 * people > 0 and number < 0.1 and 0.3 < number * size / people < 100:
            cure = f"Give the initial values in people, like '0.99 * {parameter.name}'."
        elif is_everyone and people > 1.9 * size > 0:
            cure = "An initial value is repeated for each label. Give the people of each."
        else:
            return None
        return Diagnostic(
            "population_differs",
            flow.size.place,
            f"The people in the model add up to {amount(float(people))}, but the rate of "
            f"{called(flow.name, flow.about)} divides by {called(parameter.name, parameter.about)}"
            f", which is {amount(float(size))}.",
            cure,
        )

    nodes = initial_people(model), graph.sum_to(parameter.node)
    return Probe(nodes, judge, is_of_start=True)


def _named_r0(model: Model, infections: list[Flow], number: float) -> Iterator[Probe]:
    """Immunity and measures only lower it. Whatever else could raise it is allowed for in full."""
    parts = [ingredients(flow.size.node) for flow in infections if flow.is_rate]
    factors = {x: None for each in parts for x in each.factors if x.op not in ("stock", "flow")}
    named = (x for x in _parameters(model, factors) if "r0" in hints(x.name))
    r0 = next((x for x in named if all(x.node in each.factors for each in parts)), None)
    if r0 is None:
        return
    raising = [x for x in factors if x is not r0.node and not any(d.copy for d in x.dims)]
    raising += (graph.ONE / x for each in parts for x in each.divisors if not reads_people(x))

    def judge(given: Array, *others: Array) -> Diagnostic | None:
        if not number > 1.5 * given.max() * np.prod([np.max(x, initial=1) for x in others]):
            return None
        return Diagnostic(
            "r0_differs",
            infections[0].size.place,
            f"The model's reproduction number at the start is {amount(number)}, though "
            f"{called(r0.name, r0.about)} is {amount(given.max())}.",
            f"Divide it by the days of being infectious, as in '{r0.name} / days * I / N'. With "
            "contacts or several stages, scale a parameter to it with 'r0' under 'set'.",
        )

    yield Probe((r0.node, *raising), judge, is_of_start=True)


def _is_duration(parameter: Parameter) -> bool:
    return hints(parameter.name) & {"duration", "per", "rate"} == {"duration"}


def _is_reciprocal(tree: Tree) -> bool:
    """Numbers are divided as they are read, so only the text shows `1 / 0.25`."""
    is_own = tree.kind == "operator" and tree.text == "/" and tree.children[0].kind == "number"
    return is_own or any(map(_is_reciprocal, tree.children))


def _parameters(model: Model, nodes: Collection[Node]) -> list[Parameter]:
    return [each for each in model.parameters.values() if each.node in nodes]
