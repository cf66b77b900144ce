"""Results and data whose units clash."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

from seawall.config import Diagnostic, called, listed
from seawall.inference.mismatches import level_for_new
from seawall.model import Model, Node, graph
from seawall.model.compartments import PEOPLE
from seawall.model.dimensions import names
from seawall.model.hints import hints
from seawall.model.network import (
    compartments_in,
    reached,
    sources,
)
from seawall.model.pooling import added_shares
from seawall.model.unit_rules import DATE, DAYS, PER_100K, REPRODUCTION_NUMBER, Unit, Units
from seawall.model.units import is_flow_total, is_running_total, units_in
from seawall.scenarios.measures import Measure
from seawall.study.meaning.parameters import parameter_warnings, values_at_start
from seawall.study.study import Study

_SIZEABLE = 0.05
"""A share of the population that moves a rate by enough to matter."""


def measure_unit(study: Study, measure: Measure) -> Unit:
    """It also sees what the measure takes from other scenarios."""
    own = units_in(study.model)
    units = Units(dict(own.given), own.small)
    for name, (_, x) in study.references.scenarios.items():
        units.given[graph.source("parameter", name, x.dims)] = units.of(x)
    return Unit({DATE: 1}) if measure.is_date else units.of(measure.node)


def unit_warnings(study: Study) -> Iterator[Diagnostic]:
    """Those that show without the data."""
    yield from parameter_warnings(study)
    yield from _added_shares(study.model, results := list(_results(study)))
    for each in results:
        yield from _person_days(study.model, each)
        yield from _strangers(study, each)
    for match in (match for plan in study.fits.values() for match in plan.matches):
        source, node = study.data[match.data], study.model.outputs[match.output].node
        unit = units_in(study.model).of(node)
        is_level = unit.things and unit.powers == unit.things and not is_flow_total(node)
        if source.cumulative and (is_level or is_running_total(study.model, node)):
            yield level_for_new(study.model, match, called(match.data, source.about))


def _results(study: Study) -> Iterator[Measure]:
    """The outputs, and then the measures. Of those with `by`, one label stands for all."""
    for x in study.model.outputs.values():
        yield Measure(x.name, x.node, x.expression.text, x.about, place=x.expression.place)
    written = {name.partition("[")[0]: each for name, each in study.measures.items()}
    yield from (replace(each, name=name) for name, each in written.items())


def _added_shares(model: Model, results: list[Measure]) -> Iterator[Diagnostic]:
    """Each sum is told of once, at the first result that has it."""
    told = set[Node]()
    for each in results:
        sums = [x for x in added_shares(model, each.node) if x not in told]
        told.update(sums)
        for total in sums[:1]:
            what, cure = "shares", "Divide one total by another, like sum(R) / sum(N)."
            if REPRODUCTION_NUMBER in units_in(model).of(total).powers:
                what = "reproduction numbers"
                cure = "Select a label, or use reproduction_number() with no dimension."
            yield Diagnostic(
                "shares_added",
                each.place,
                f"{called(each.name, each.about)} adds up the {what} of each "
                f"{names((total.detail,))}, and their sum is not that of all together.",
                cure,
            )


def _person_days(model: Model, measure: Measure) -> Iterator[Diagnostic]:
    """Bed-days are meant. The total of a running total seldom is, nor are days called cases."""
    unit, said = units_in(model).of(measure.node), hints(measure.name, measure.about)
    is_counted = list(unit.things.values()) == [1] or PER_100K in unit.powers
    if unit.powers.get(DAYS) != 1 or not (is_counted and unit.is_known) or "time" in said:
        return
    subject = called(measure.name, measure.about)
    totalled = [each.args[0] for each in graph.find([measure.node], "total_before")]
    if any(is_running_total(model, x) for x in totalled):
        yield Diagnostic(
            "total_of_running_total",
            measure.place,
            f"{subject} adds up a running total day after day, so it counts each person again on "
            "every later day.",
            "Take the total of the flow itself, or the last value with value_on(). If person-days "
            "are meant, put 'days' in its name.",
        )
    elif said & {"events", "people"}:
        yield Diagnostic(
            "person_days",
            measure.place,
            f"{subject} is in person-days, and not people: it counts each person once for every "
            "day that they stay.",
            "For people, take the total of the flow that brings them, like total(onset). If "
            "person-days are meant, put 'days' in its name.",
        )


def _strangers(study: Study, measure: Measure) -> Iterator[Diagnostic]:
    """Whether per_100k() counts a group that has nothing to do with what is measured."""
    if "per_100k" not in measure.text:
        return
    model = study.model
    own = graph.reachable(_read(model, study.references.with_others(measure.node)), _links(model))
    people = [name for name, each in model.compartments.items() if each.is_people]
    moving = sources(model.flows.values()) | reached(model.flows.values())
    apart = [n for n in people if n in moving - own and model.compartments[n].of != PEOPLE]
    if not (own and apart):
        return
    totals = (graph.add_all(graph.sum_to(model.initial[n]) for n in x) for x in (apart, people))
    part, whole = values_at_start(study, list(totals))
    if not part <= _SIZEABLE * whole:
        yield Diagnostic(
            "not_one_population",
            measure.place,
            f"{called(measure.name, measure.about)} is for every 100,000 in the whole model, "
            f"which includes {listed(apart)}. No flow joins those to the ones that it counts.",
            "Say what those compartments hold, like 'of: mosquitoes', which leaves them out; or "
            "'of: people'.",
        )


def _read(model: Model, nodes: list[Node]) -> set[str]:
    """The compartments that `nodes` read, and the ends of the flows that they read."""
    flows = [model.flows[flow.detail[0]] for flow in graph.find(nodes, "flow")]
    return compartments_in(nodes) | sources(flows) | reached(flows)


def _links(model: Model) -> set[tuple[str, str]]:
    """Flows join their ends. Those who enter by a count are of what it reads."""
    links = set[tuple[str, str]]()
    for flow in model.flows.values():
        for move in flow.moves:
            ends = move.reached | ({move.origin} if move.source else set())
            origins = set() if move.source else _read(model, [flow.size.node])
            links.update(product(ends, ends | origins))
    return links
