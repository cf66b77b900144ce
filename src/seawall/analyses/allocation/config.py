"""Reading `allocation`."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from seawall.analyses.allocation.orders import Order, as_order
from seawall.analyses.allocation.plan import BEST_HERE, CURRENT, FOUND, Allocation, Campaign
from seawall.analyses.allocation.run import AllocationPlan
from seawall.config import Entry, InputError, listed
from seawall.config.fields import Fields, Section, all_of, optional
from seawall.engine import Days
from seawall.inference.intervals import FEWEST_DRAWS
from seawall.model import Model, Parameter, Period
from seawall.model.expressions import Expression
from seawall.model.parameters import read_values
from seawall.model.tiers import ranks, read_tiers
from seawall.scenarios.config.context import Context
from seawall.scenarios.config.levers import read_axes, read_pieces
from seawall.scenarios.config.measures import MeasureReader
from seawall.scenarios.config.scenarios import CHANGE_KEYS, read_change
from seawall.scenarios.measures import Measure
from seawall.scenarios.scenario import Axis, Scenario
from seawall.study import ReadContext

OBJECTIVE = "objective"
"""The name of what is minimised, unless it is one of the study's measures."""
DRAWS, MAX_DRAWS = 200, 10_000
MAX_PERIODS = 24
MAX_CONDITIONS = 100
"""Values of one parameter under `vary`. Each takes a search of its own."""

_KEYS = ("flow", "eligible", "strategies", "measures", "front", "every", "changes", "vary", "draws")


def read(entry: Entry, reading: ReadContext) -> AllocationPlan:
    questions, keys = Section[Allocation]("allocation"), ("minimise", *CHANGE_KEYS, *_KEYS)
    questions.read(entry, lambda item: _read_question(item, reading), keys=keys, names_files=True)
    return AllocationPlan(questions)


def _read_question(entry: Entry, reading: ReadContext) -> Allocation:
    context, reader, before = reading.context, reading.measures, len(entry.problems)
    fields = entry.fields("minimise", optional=(*CHANGE_KEYS, *_KEYS))
    change = read_change(entry, fields, context, reading.scenarios)

    objective = optional(fields, "minimise", lambda x: _read_objective(x, reader), None)
    front: list[Measure] = optional(fields, "front", lambda x: _read_front(x, reader), [])
    undated = [measure for measure in reader.measures.values() if not measure.is_date]
    kept = optional(fields, "measures", lambda x: _read_measures(x, reader), undated)
    is_uncertain = bool(change.fit) or "uncertainty" in reading.written
    draws = optional(fields, "draws", lambda x: _read_draws(x, is_uncertain), DRAWS * is_uncertain)
    campaign = _read_campaign(entry, fields, context.model)
    eligible = optional(fields, "eligible", lambda x: _read_eligible(x, campaign), None)
    named: dict[str, Order] = optional(
        fields, "strategies", lambda x: _read_named(x, campaign, eligible), {}
    )
    axes: tuple[Axis, ...] = optional(
        fields, "vary", lambda x: _read_conditions(x, campaign, context), ()
    )
    periods = _read_periods(entry, fields, campaign, change, context)
    if not objective or len(entry.problems) > before:
        raise InputError([])
    measures = {measure.name: measure for measure in [objective, *front, *kept]}
    if measures[objective.name] is not objective:
        raise fields["minimise"].error(
            f"This would be called '{OBJECTIVE}', as a measure already is.", "Rename that measure."
        )
    across = [list(measures).index(measure.name) for measure in front]
    return Allocation(
        **vars(change),
        campaign=campaign,
        measures=tuple(measures.values()),
        eligible=eligible,
        strategies=named,
        periods=periods,
        front=(across[0], across[1]) if front else None,
        axes=axes,
        draws=draws,
    )


def _read_objective(entry: Entry, reader: MeasureReader) -> Measure:
    expression = reader.read(entry)
    if reader.is_date(expression.tree):
        raise entry.error(f"'{expression.text}' is a date.", "Minimise a number, such as deaths.")
    same = (measure for measure in reader.measures.values() if measure.node is expression.node)
    about = expression.text.replace("_", " ")
    unnamed = Measure(OBJECTIVE, expression.node, expression.text, about)
    return reader.measures.get(entry.text()) or next(same, unnamed)


def _read_measures(entry: Entry, reader: MeasureReader) -> list[Measure]:
    measures = reader.named(entry)
    for measure in (measure for measure in measures if measure.is_date):
        raise entry.error(f"'{measure.name}' is a date.", "Name numbers, such as deaths.")
    return measures


def _read_front(entry: Entry, reader: MeasureReader) -> list[Measure]:
    if len(pair := _read_measures(entry, reader)) != 2:
        raise entry.error(
            "A front is between two different measures.",
            "Write it like [total_cases, total_deaths].",
        )
    return pair


def _read_draws(entry: Entry, is_uncertain: bool) -> int:
    if not entry.integer(0, MAX_DRAWS):
        return 0
    if not is_uncertain:
        raise entry.error(
            "Draws come from a fit to data or from uncertain inputs, and this rests on neither.",
            "Remove 'draws', or give 'uncertainty' its 'inputs'.",
        )
    return entry.integer(FEWEST_DRAWS, MAX_DRAWS)


def _read_campaign(entry: Entry, fields: Fields, model: Model) -> Campaign:
    ranked = {
        name: order
        for name, flow in model.flows.items()
        if flow.priority and (order := _parameter(flow.priority.ranks, model)) and order.dims
    }
    name = fields["flow"].choice(model.flows, "flow") if "flow" in fields else None
    if name is None and len(ranked) > 1:
        raise entry.error(
            f"The flows {listed(ranked)} each have a priority order.", "Say which, with 'flow'."
        )
    if (name := name or next(iter(ranked), None)) not in ranked:
        raise fields.get("flow", entry).error(
            "The search needs a count whose 'priority' is a parameter by group, and "
            + (f"that of '{name}' is not." if name else "the model has none."),
            "Give the flow 'priority: order', and add a parameter like "
            "order: {by: age, value: {tiers: [old, young]}}.",
        )
    flow, order = model.flows[name], ranked[name]
    reserved = _parameter(flow.reserved, model)
    if reserved and (reserved.dims != order.dims or reserved.lowest > 0 or reserved.highest < 1):
        reserved = None
    return Campaign(flow, order, reserved)


def _parameter(expression: Expression | None, model: Model) -> Parameter | None:
    if expression is None or expression.node.op != "parameter":
        return None
    return model.parameters[expression.node.detail]


def _read_eligible(entry: Entry, campaign: Campaign) -> tuple[bool, ...]:
    dims = campaign.order.dims
    return tuple(map(bool, ranks(read_tiers(entry, dims), dims)))


def _read_named(
    entry: Entry, campaign: Campaign, eligible: Sequence[bool] | None
) -> dict[str, Order]:
    def read_item(item: Entry) -> tuple[str, Order]:
        if item.name in (*FOUND, BEST_HERE, CURRENT):
            raise item.error(f"The results have a '{item.name}' already.", "Choose another name.")
        parameter = campaign.order
        values = read_values(item, parameter.name, parameter.dims, parameter.read_number)
        order = as_order(values.flat)
        for labels, tier, is_in in zip(campaign.groups, order, eligible or (), strict=False):
            if tier and not is_in:
                raise item.error(
                    f"'{item.name}' serves '{', '.join(labels)}', who are not eligible.",
                    "Add them under 'eligible', or leave them out here.",
                )
        return item.name, order

    return dict(all_of(entry, read_item))


def _read_conditions(entry: Entry, campaign: Campaign, context: Context) -> tuple[Axis, ...]:
    def read_item(item: Entry) -> Axis:
        """By itself, since the values of different parameters are not multiplied out."""
        return read_axes(replace(entry, value={item.name: item}), context, MAX_CONDITIONS)[0]

    axes = all_of(entry, read_item)
    for axis in axes:
        if axis.target is None or axis.target.parameter in (campaign.order, campaign.reserved):
            raise axis.place.error(
                f"'{axis.name}' belongs to the plan that is sought, not to its conditions.",
                "Remove it. Other orders go under 'strategies', other days in another allocation.",
            )
    return axes


def _read_periods(
    entry: Entry, fields: Fields, campaign: Campaign, change: Scenario, context: Context
) -> Days:
    days = Period(change.starting or context.period.start, context.period.end)
    pieces = read_pieces(entry, fields, days) or (days,)
    if given := fields.get("every") or fields.get("changes"):
        if campaign.reserved is None:
            raise given.error(
                f"Periods are for shares, and those of '{campaign.flow.name}' cannot be chosen.",
                f"Give the flow 'reserved: plan', where 'plan' is a parameter by the same "
                f"dimensions as '{campaign.order.name}' that can be from 0 to 1.",
            )
        if len(pieces) > MAX_PERIODS:
            raise given.error(
                f"This makes {len(pieces):,} periods, more than the limit of {MAX_PERIODS}.",
                "Use longer ones.",
            )
    return np.array([context.period.index(piece.start) for piece in pieces], np.int64)
