"""A model's course, day by day."""

from collections import defaultdict

import numpy as np
from scipy.integrate import solve_ivp

from seawall.model import day_number, graph
from seawall.model.dimensions import shape
from seawall.model.functions import UNUSED
from support.oracle.counts import ration
from support.oracle.values import filled, shaped, value_of


def solve(model, start, days, values=None, pieces=1):
    """Each compartment and output, as an array of days by its dimensions.

    `values` replaces parameters, each by an array or by a function of the day's index from 0.
    An output hides a compartment of its name. Those that use `reproduction_number` are left out.
    Counts move at both ends of each of a day's `pieces`: with many, they are spread evenly.
    """
    outputs = {
        name: output.node
        for name, output in model.outputs.items()
        if "reproduction_number" not in output.node.sources
    }
    wanted = {name: c.node for name, c in model.compartments.items()} | outputs
    before = {x: np.zeros(shape(x.dims)) for x in graph.find(outputs.values(), "total_before")}
    rows = defaultdict(list)
    run = _Run(model, 1 / pieces)
    with np.errstate(all="ignore"):
        for day in range(days):
            run.fixed = _inputs(model, start, day, values or {})
            if day == 0:
                run.begin()
            totals = _added([moved for _ in range(pieces) for moved in run.advance()])
            known = run.fixed | run.stocks | totals | before
            for name, node in wanted.items():
                rows[name].append(value_of(node, known))
            before = {x: total + shaped(x.args[0], x.dims, known) for x, total in before.items()}
    return {name: np.array(row) for name, row in rows.items()}


def _inputs(model, start, day, values):
    if unknown := values.keys() - model.parameters.keys():
        raise KeyError(f"not parameters: {sorted(unknown)}")
    inputs = {graph.TODAY: filled(day_number(start) + day, ())}
    for name, parameter in model.parameters.items():
        value = values.get(name, parameter.value)
        if value is None:
            raise KeyError(f"{name} has no value")
        inputs[parameter.node] = filled(value(day) if callable(value) else value, parameter.dims)
    return inputs


class _Run:
    def __init__(self, model, step):
        self.model = model
        self.step = step
        self.fixed = {}
        self.stocks = {}
        self.continuous = [flow for flow in model.flows.values() if not flow.is_pulsed]
        self.pulsed = [flow for flow in model.flows.values() if flow.is_pulsed]
        self.so_far = {flow: defaultdict(float) for flow in self.pulsed}
        self.parts = {}
        self.changes = []
        for flow in self.continuous:
            self.parts |= flow.values(flow.amounts)
            self.changes += _changes(flow, flow.amounts)

    def begin(self):
        for name, compartment in self.model.compartments.items():
            initial = shaped(self.model.initial[name], compartment.dims, dict(self.fixed))
            self.stocks[compartment.node] = initial

    def advance(self):
        """The people in each part of each flow, in the three stages of a step."""
        return self._give_half(), self._integrate(), self._give_half()

    def _at(self, stocks, given):
        """What is known at one moment. A flow stands for its people a day at that moment."""
        known = self.fixed | stocks | given
        for part, amount in self.parts.items():
            known[part] = shaped(amount, part.dims, known)
        return known

    def _integrate(self):
        stocks, parts = list(self.stocks), list(self.parts)
        nodes = stocks + parts
        ends = np.cumsum([np.prod(shape(node.dims), dtype=int) for node in nodes])
        slices = dict(zip(nodes, map(slice, [0, *ends], ends), strict=False))

        def unpacked(y, chosen):
            return {node: y[slices[node]].reshape(shape(node.dims)) for node in chosen}

        def slope(_, y):
            known = self._at(unpacked(y, stocks), {})
            result = np.zeros_like(y)
            for stock, sign, size in self.changes:
                result[slices[stock]] += sign * shaped(size, stock.dims, known).ravel()
            for part in parts:
                result[slices[part]] = known[part].ravel()
            if not np.isfinite(result).all():
                raise ArithmeticError("a flow is not a finite number")
            return result

        y = np.zeros(ends[-1])
        for stock, people in self.stocks.items():
            y[slices[stock]] = people.ravel()
        accuracy = {"rtol": 1e-10, "atol": 1e-11, "first_step": self.step}
        solution = solve_ivp(slope, (0, self.step), y, "DOP853", **accuracy)
        if not solution.success:
            raise ArithmeticError(solution.message)
        self.stocks = unpacked(solution.y[:, -1], stocks)
        return unpacked(solution.y[:, -1], parts)

    def _give_half(self):
        """Move half of a step's counts, one after another, each at its mean over that time."""
        moved, half = {}, self.step / 2
        for flow in self.pulsed:
            speeds = {part: people / half for part, people in moved.items()}
            first = value_of(flow.size.node, self._at(self.stocks, speeds))
            halfway, _ = self._give(flow, first * half / 2, speeds, self.so_far[flow].copy())
            count = value_of(flow.size.node, self._at(halfway, speeds))
            fall = 1 - count / first
            count = np.where(count < first, first / (1 + fall + fall**2 / 3), count)
            self.stocks, parts = self._give(flow, count * half, speeds, self.so_far[flow])
            moved |= parts
        return moved

    def _give(self, flow, supply, speeds, so_far):
        known, stocks = self._at(self.stocks, speeds), dict(self.stocks)
        taken, unused = ration(flow, supply, known, so_far)
        amounts = [graph.source("taken", i, x.dims) for i, x in enumerate(flow.amounts)]
        known.update(zip(amounts, taken, strict=True))
        for stock, sign, size in _changes(flow, amounts):
            stocks[stock] = stocks[stock] + sign * shaped(size, stock.dims, known)
        parts = {part: shaped(x, part.dims, known) for part, x in flow.values(amounts).items()}
        return stocks, parts | {flow.parts[UNUSED]: unused}


def _added(stages):
    return {part: sum(stage.get(part, 0) for stage in stages) for part in set().union(*stages)}


def _changes(flow, amounts):
    return [(compartment.stock, sign, size) for compartment, sign, size in flow.changes(amounts)]
