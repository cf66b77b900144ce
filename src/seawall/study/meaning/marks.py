"""Rates that infect, but are not marked 'infection: true'."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from seawall.config import Diagnostic, called
from seawall.engine.linear_forms import PROBE, linearised
from seawall.engine.reproduction import transmission
from seawall.engine.states import States
from seawall.model import Flow, Model, Node, graph
from seawall.model.dimensions import shape


def infecting_rates(model: Model, states: States) -> list[Flow]:
    """Those with no mark that grow with people whom they lead to, and take from the uninfected."""
    own, evaluator = transmission(model), states.evaluator()
    ranks = dict.fromkeys((compartment.stock for compartment in model.compartments.values()), 1)

    def raising(node: Node) -> Iterator[str]:
        slope = linearised(own.now(node), ranks)
        probes = graph.find([slope], PROBE)
        for read in probes:
            people = {x: np.full((*shape(x.dims), 1), float(x is read)) for x in probes}
            if (evaluator.given(people).of([slope])[0] > 0).any():
                yield read.detail

    growing = {
        flow: {(x, b) for x in raising(flow.size.node) for a, b in _ways(flow) if x != a}
        for flow in model.flows.values()
        if flow.is_rate
    }
    changes = {(a, b) for b, x in model.changes.items() for a in raising(x.node)}
    links = own.moves.union(changes, *growing.values())
    rates = [flow for flow in growing if not flow.infection]
    cycles = {
        flow: reads
        for flow in rates
        if (reads := {a for a, b in growing[flow] if a in graph.reachable([b], links)})
    }
    infecting = {a for a, _ in own.infections}.union(*cycles.values())
    others = {way for flow in rates if flow not in cycles for way in _ways(flow)}
    infected = graph.reachable(infecting, {(b, a) for a, b in others})
    return [flow for flow in cycles if any(a not in infected for a, _ in _ways(flow))]


def mark_warnings(model: Model, infecting: Sequence[Flow]) -> Iterator[Diagnostic]:
    """An unmarked way from the susceptible to the infected makes a case's later lives count too.

    It cannot be refused, since a latent infection that can also be caught again has that shape.
    """
    own = transmission(model)
    marked = [flow for flow in model.flows.values() if flow.infection and flow.is_rate]
    susceptible = [a for flow in marked for a, _ in _ways(flow)]
    suspect = own.infected.intersection(susceptible).difference(*own.infections)
    for flow in (x for x in model.flows.values() if x.is_rate and x.infection is None):
        name = called(flow.name, flow.about)
        if ways := [(a, b) for a, b in _ways(flow) if a in suspect and b in own.infected - suspect]:
            here, there = (called(x, model.compartments[x].about) for x in ways[0])
            yield Diagnostic(
                "unmarked_infection",
                flow.size.place,
                f"The reproduction number counts those in {here} as still infected, since "
                f"{name} takes them to {there}. If they are not, it is far too high.",
                "Mark each flow that infects them with 'infection: true', or give it as a count.",
            )
        elif flow in infecting:
            yield Diagnostic(
                "unmarked_infection",
                flow.size.place,
                f"The reproduction number does not count {name} as infections, though its rate "
                "grows with those whom it leads to.",
                "Mark it 'infection: true', or 'infection: false' if it is something else. Where "
                f"a vector is infected too, reproduction_number({_hosts(model, flow)}) goes from "
                "people round to people.",
            )


def _hosts(model: Model, unmarked: Flow) -> str:
    """The likeliest name for the susceptible people."""
    flows = [*(flow for flow in model.flows.values() if flow.infection), unmarked]
    sources = {a for flow in flows for a, _ in _ways(flow)}
    people = (x for x, each in model.compartments.items() if x in sources and each.is_people)
    return next(people, "S")


def _ways(flow: Flow) -> list[tuple[str, str]]:
    """From each source to each of its destinations."""
    return [
        (move.source.compartment.name, route.destination.compartment.name)
        for move in flow.moves
        for route in move.routes
        if move.source and route.destination
    ]
