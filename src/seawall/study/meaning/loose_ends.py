"""Parts of a study that lead nowhere: a compartment that is never reached, a change never read."""

from __future__ import annotations

from collections.abc import Iterator

from seawall.config import Diagnostic, called, listed
from seawall.inference.plan import FreeParameter
from seawall.model import Model, Node, graph
from seawall.model.ingredients import ingredients
from seawall.model.network import (
    compartments_in,
    crossings,
    destinations,
    infection_flows,
    sources,
)
from seawall.scenarios.scenario import Lever
from seawall.scenarios.settings import Setting
from seawall.study.findings import Blank
from seawall.study.study import Study


def unreached_warnings(study: Study) -> Iterator[Diagnostic]:
    """Only where some flow has no `to`, since those are the people who should have arrived."""
    model = study.model.plain or study.model
    flows = model.flows.values()
    leaks = [x for x in flows if len(x.moves) == 1 and sources([x]) and not x.along]
    leaks = [x for x in leaks if not x.moves[0].destinations]
    used = compartments_in(_read(study)) | {here for here, _ in crossings(flows)}
    empty = {name for name in used - {""} if _is_zero(model.initial[name])}
    unreached = empty - destinations(flows) | _cut_off(model)
    names = [name for name in model.compartments if name in unreached - model.changes.keys()]
    leaks = [x for x in leaks if not sources([x]) & unreached]
    if names and leaks:
        going_on = {here for here, _ in crossings(flows)}
        flow = min(leaks, key=lambda x: (not x.is_infection, bool(sources([x]) & going_on)))
        first = model.compartments[names[0]]
        yield Diagnostic(
            "never_reached",
            flow.place,
            f"Nobody ever moves to {called(first.name, first.about)}, while "
            f"{called(flow.name, flow.about)} takes people out of the model.",
            f"A flow with no 'to' makes people vanish. Give it one, so that {listed(names)} can "
            "be reached.",
        )


def unread_warnings(study: Study) -> Iterator[Diagnostic]:
    """A sensitivity analysis is left alone, since it may vary a dummy on purpose."""
    read = set(graph.find([*_read(study), *study.model.initial.values()], "parameter"))
    changes: list[Setting | Lever | FreeParameter] = [
        *(x for x in study.settings if x.data or len(x.steps) > 1),
        *(x for fit in study.fits.values() for x in fit.free_parameters),
    ]
    for each in (*study.scenarios.values(), *study.sweeps.values(), *study.thresholds.values()):
        changes += [*each.settings, *each.levers]
    places = {x.target.parameter: x.place for x in reversed(changes) if x.target}
    for parameter in study.model.parameters.values():
        if parameter in places and parameter.node not in read:
            yield Diagnostic(
                "unread_parameter",
                places[parameter],
                f"Changing {called(parameter.name, parameter.about)} has no effect, since no flow, "
                "initial value or result depends on it.",
                f"Use '{parameter.name}' in the flow that it should affect.",
            )


def _read(study: Study) -> list[Node]:
    model = study.model
    return [
        *(each.node for each in model.expressions),
        *(each.node for each in model.outputs.values()),
        *(each.node for each in study.measures.values()),
        *(node for _, node in study.references.scenarios.values()),
        *(node for each in study.changes for node in each.expressions),
        *(x.node for finding in study.findings for x in finding if isinstance(x, Blank)),
    ]


def _cut_off(model: Model) -> set[str]:
    """Those that infect and that no rate fills, if some who are infected never come to infect."""
    flows, infections = model.flows.values(), infection_flows(model)
    shedding = [*model.changes.values(), *(flow.size for flow in flows if not sources([flow]))]
    infecting = compartments_in(x for f in infections for x in ingredients(f.size.node).factors)
    infecting |= compartments_in(each.node for each in shedding) - sources(infections)
    moves = crossings(flow for flow in flows if flow not in infections)
    reached = (graph.reachable(destinations([flow]), moves) for flow in infections)
    if all(names & infecting for names in reached):
        return set()
    return infecting & {here for here, _ in moves} - destinations(x for x in flows if x.is_rate)


def _is_zero(node: Node) -> bool:
    leaves = (x for x in graph.walk([node]) if not x.args)
    return all(x is graph.ZERO or (x.op == "table" and not any(x.detail)) for x in leaves)
