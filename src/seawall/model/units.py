"""What each result of a model counts. A model states no units, so they come from its graph."""

from __future__ import annotations

from collections.abc import Mapping
from weakref import WeakKeyDictionary

import numpy as np

from seawall.model import graph
from seawall.model.compartments import PEOPLE
from seawall.model.graph import ONE, TODAY, Node
from seawall.model.model import Model
from seawall.model.network import (
    compartments_in,
    sources,
)
from seawall.model.unit_rules import (
    ALIKE,
    DATE,
    DAYS,
    PER_100K,
    Powers,
    Unit,
    Units,
    product,
    terms,
)
from seawall.model.unit_rules import PEOPLE_A_DAY as PEOPLE_A_DAY
from seawall.model.unit_rules import REPRODUCTION_NUMBER as REPRODUCTION_NUMBER
from seawall.model.unit_rules import SHARE as SHARE

_CROWD = 500
"""In a rate, what divides people and is this large is people too, and not days."""
_of_models: WeakKeyDictionary[Model, Units] = WeakKeyDictionary()


def unit_of(model: Model, node: Node) -> str:
    """That of an output, in words for a reader; empty if it is not known."""
    if node.op == "switch":
        return "1 while it is on"
    unit = units_in(model).of(node)
    return unit.words + " so far" * bool(unit.totals > 0 and unit.words and unit.things)


def is_flow_total(node: Node) -> bool:
    """Whether a fit adds up a result's days, as it does for what happened during each."""
    return Units().of(node).flows == 1


def is_daily_amount(node: Node) -> bool:
    """Whether it is so many a day, so that a total over several days can be spread over them."""
    unit = Units().of(node)
    return unit.flows == 1 and not unit.totals


def is_running_total(model: Model, node: Node) -> bool:
    """Whether it counts all so far: by `cumulative()`, or as compartments that nobody leaves."""
    unit = units_in(model).of(node)
    read = compartments_in([node])
    only_fills = read and read.isdisjoint({*sources(model.flows.values()), *model.changes})
    is_net = any(x.op == "subtract" and "stock" in x.sources for x in graph.walk([node]))
    return unit.totals > 0 or bool(only_fills and not is_net and "flow" not in node.sources)


def can_be_added(node: Node) -> bool:
    """Whether a total over labels means anything. For shares and rates it does not."""
    return Units().of(node).can_be_added


def units_in(model: Model) -> Units:
    """Parameters take their units from their uses, as in `rate: 1 / days` and `S: N - 1`."""
    if model not in _of_models:
        _of_models[model] = _worked_out(model)
    return _of_models[model]


def _worked_out(model: Model) -> Units:
    """The surest uses come first, and the first to give a node a unit decides it."""
    values = {p.node: p.value for p in model.parameters.values() if p.value is not None}
    small = frozenset(node for node, x in values.items() if x.min() >= 0 and x.max() <= 1)
    units = Units(_stated(model), small)
    held = {name: units.given[each.stock].powers for name, each in model.compartments.items()}
    amounts = {node: held[name] for name, node in model.initial.items()}
    amounts |= {limit.node: held[name] for name, limit in model.limits.items()}
    _learn(units, amounts)
    rates = (flow.size.node for flow in model.flows.values() if flow.is_rate)
    for node, unit in units.of_all(rates).items():
        if (
            node.op in graph.QUOTIENTS
            and unit.things
            and np.min(values.get(node.args[1], 0)) >= _CROWD
        ):
            units.given.setdefault(node.args[1], Unit(unit.things))
    sizes: dict[Node, Powers] = {}
    for flow in model.flows.values():
        moved = units.given[flow.parts[""]].powers
        sizes[flow.size.node] = (
            moved if flow.kind == "count" else {DAYS: -1} if flow.is_rate else {}
        )
        sizes |= {x.share.node: {} for move in flow.moves for x in move.routes if x.share}
    _learn(units, sizes)
    _learn(units, sizes)  # `r0 / days` tells of r0 once another flow has told of `days`
    _learn(units, amounts, takes_small=True)
    for each in model.parameters.values():
        if (each.lowest, each.highest) == (0, 1):
            units.given.setdefault(each.node, Unit())
    return units


def _stated(model: Model) -> dict[Node, Unit]:
    """An output named `rt` is a reproduction number, even if the model gives its own formula."""
    dates = [TODAY, *(each.node for each in model.parameters.values() if each.is_date)]
    given = dict.fromkeys(dates, Unit({DATE: 1})) | {graph.constant(1e5): Unit({PER_100K: 1})}
    for each in model.compartments.values():
        base = each.of or (PEOPLE if each.is_people else each.stock)
        given[each.stock] = Unit({base: 1})
    for flow in model.flows.values():
        ends = (flow.moves[0].source, *(route.destination for route in flow.moves[0].routes))
        moved = next((end.compartment.of for end in ends if end), "") or PEOPLE
        given |= dict.fromkeys(flow.parts.values(), Unit({moved: 1, DAYS: -1}))
    rt = [model.outputs["rt"].node] if "rt" in model.outputs else []
    return given | dict.fromkeys(rt, Unit({REPRODUCTION_NUMBER: 1}))


def _learn(units: Units, uses: Mapping[Node, Powers], *, takes_small: bool = False) -> None:
    """Pass each use's unit down to the terms of a sum, and to the one unknown factor of a product.

    With `takes_small`, a factor below 1 is taken for a share, as in `I: N / 10000`.
    """
    found, wanted = units.of_all(uses), dict(uses)

    def factor(node: Node, i: int) -> Unit | None:
        """A number can hide a unit, as in `r0 / 5`, but not a whole one that is divided."""
        x, is_quotient = node.args[i], node.op in graph.QUOTIENTS
        if x.op != "constant" and found[x].is_known:
            return found[x]
        if is_quotient:
            is_plain = x.op == "constant" and (takes_small if i else x.detail % 1 == 0)
            return Unit() if is_plain else None
        return Unit() if takes_small and units.is_small(x) else None

    for node in reversed(found):
        if (powers := wanted.get(node)) is None or "parameter" not in node.sources:
            continue
        if not (found[node].is_known or (takes_small and DAYS in powers)):
            units.given.setdefault(node, Unit(powers))
        if node.op in ALIKE:
            is_complement = node.op == "subtract" and node.args[0] is ONE
            wanted |= {x: wanted.get(x, {} if is_complement else powers) for x in terms(node)}
        elif node.op == "multiply" or node.op in graph.QUOTIENTS:
            power = 1 if node.op == "multiply" else -1
            if second := factor(node, 1):
                wanted.setdefault(node.args[0], product(Unit(powers), second, -power).powers)
            if first := factor(node, 0):
                rest = product(Unit(powers), first, -1)
                wanted.setdefault(node.args[1], product(Unit(), rest, power).powers)
