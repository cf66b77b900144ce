"""Whether a model's reproduction number can be trusted."""

from __future__ import annotations

from collections.abc import Iterator

from seawall.config import Diagnostic, called
from seawall.engine import Inputs
from seawall.engine.reproduction import transmission
from seawall.model import Model
from seawall.model.graph import find
from seawall.study.study import Study


def reproduction_warnings(study: Study, inputs: Inputs) -> Iterator[Diagnostic]:
    """`inputs` are those of the baseline."""
    model = study.model
    results = [x.node for x in model.outputs.values()] + [x.node for x in study.measures.values()]
    if find(results, "reproduction_number"):
        yield from unmarked_warnings(model)


def unmarked_warnings(model: Model) -> Iterator[Diagnostic]:
    """An unmarked way from the susceptible to the infected makes a case's later lives count too.

    It cannot be refused, since a latent infection that can also be caught again has that shape.
    """
    infected = transmission(model).infected
    plain = {name for link in transmission(model).infections for name in link}
    moves = [
        (flow, move.source.compartment.name, route.destination.compartment.name)
        for flow in model.flows.values()
        for move in flow.moves
        for route in move.routes
        if move.source and route.destination and flow.is_rate
    ]
    suspect = {source for flow, source, _ in moves if flow.is_infection} & (infected - plain)
    for flow, source, destination in moves:
        if not flow.is_infection and source in suspect and destination in infected - suspect:
            here, there = (called(x, model.compartments[x].about) for x in (source, destination))
            yield Diagnostic(
                "unmarked_infection",
                flow.size.place,
                f"The reproduction number counts those in {here} as still infected, since "
                f"{called(flow.name, flow.about)} takes them to {there}. If they are not, it is "
                "far too high.",
                "Mark each flow that infects them with 'infection: true', or give it as a count.",
            )
