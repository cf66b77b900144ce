"""Reading `equilibrium`."""

from __future__ import annotations

from dataclasses import replace

from seawall.analyses.equilibrium.run import Capacity, EquilibriumPlan, EquilibriumQuestion
from seawall.analyses.equilibrium.search import MAX_STATES
from seawall.config import Entry, InputError
from seawall.config.fields import Section, all_of, optional
from seawall.model import Model, graph
from seawall.model.compartments import PEOPLE
from seawall.model.units import is_flow_total, units_in
from seawall.scenarios.config.scenarios import read_change
from seawall.study import ReadContext

_KEYS = ("about", "builds_on", "set", "as_of", "manageable")


def read(entry: Entry, reading: ReadContext) -> EquilibriumPlan:
    if (model := reading.context.model).states > MAX_STATES:
        raise entry.error(
            f"The model has {model.states:,} states, and an equilibrium can be found for at most "
            f"{MAX_STATES:,}.",
            "Use fewer labels.",
        )
    for start in (each for each in reading.scenarios.values() if each.is_start):
        if "projection" in reading.written:
            raise start.place.error(
                f"Nothing can start from '{start.name}' in a study with a 'projection', whose "
                "scenarios go on from the last observations.",
                "Ask this in a study of its own, with no 'projection'.",
            )
    questions = Section[EquilibriumQuestion]("equilibrium")
    questions.read(entry, lambda item: _read_question(item, reading), keys=_KEYS)
    return EquilibriumPlan(questions, model=model)


def _read_question(entry: Entry, reading: ReadContext) -> EquilibriumQuestion:
    """`set` holds from `as_of` on: to end arrivals is not to undo those that brought a variant."""
    fields = entry.fields(optional=_KEYS)
    context = reading.context
    change = read_change(entry, fields, context, reading.scenarios)
    capacity = optional(fields, "manageable", lambda x: _read_capacity(x, context.model), None)
    as_of = context.day(fields["as_of"]) if "as_of" in fields else context.period.end
    change = replace(change, starting=as_of)
    return EquilibriumQuestion(**vars(change), as_of=as_of, capacity=capacity)


def _read_capacity(entry: Entry, model: Model) -> Capacity:
    fields, nodes = entry.fields("cases", "patients", "beds"), []
    kinds = {"cases": "so many people a day", "patients": "the people in beds at one time"}
    for key, kind in kinds.items():
        with entry.problems.gathering():
            node = graph.sum_to(model.scope.read(fields[key]).node)
            is_other = (
                is_flow_total(node)
                if key == "patients"
                else units_in(model).of(node).words == PEOPLE
            )
            if is_other or node.is_fixed or "total_before" in node.sources:
                raise fields[key].error(
                    f"'{key}' should be {kind}.",
                    f"Name a {'flow' if key == 'cases' else 'compartment'}, or an output of one.",
                )
            nodes.append(node)
    if (beds := fields["beds"]).is_mapping:
        numbers = dict(all_of(beds, lambda item: (item.name, item.number(0))))
    else:
        numbers = {"": beds.number(0)}
    if len(nodes) < len(kinds):
        raise InputError([])
    return Capacity(nodes[0], nodes[1], numbers)
