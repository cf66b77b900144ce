"""A model's course, day by day."""

from collections import defaultdict

import numpy as np
from scipy.integrate import solve_ivp

from seawall.model import day_number, graph
from seawall.model.dimensions import shape
from seawall.model.functions import UNUSED
from support.oracle.counts import ration
from support.oracle.delays import delayed
from support.oracle.limits import admit, evicted, grant, taken
from support.oracle.switches import Diary
from support.oracle.values import filled, shaped, value_of


def solve(model, start, days, values=None, pieces=1, rtol=1e-10):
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
    diaries = [Diary(switch) for switch in model.switches.values()]
    read = [*outputs.values(), *(x.node for x in model.expressions)]
    before = {x: np.zeros(shape(x.dims)) for x in graph.find(read, "total_before")}
    pasts = {x: [] for x in graph.find(read, "delayed")}
    rows = defaultdict(list)
    run = _Run(model, 1 / pieces, rtol)
    with np.errstate(all="ignore"):
        for day in range(days):
            run.fixed = _inputs(model, start, day, values or {})
            run.fixed |= {diary.switch.node: diary.on(day) for diary in diaries}
            if day == 0:
                run.begin()
            at_dawn = run.take_fractions()
            totals = _added([at_dawn, *(moved for _ in range(pieces) for moved in run.advance())])
            known = run.fixed | run.stocks | totals | before
            for node, past in pasts.items():
                known[node] = delayed(node, past, known)
            for name, node in wanted.items():
                rows[name].append(value_of(node, known))
            for diary in diaries:
                diary.judge(day, known)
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
    def __init__(self, model, step, rtol):
        self.model = model
        self.step = step
        self.rtol = rtol
        self.fixed = {}
        self.stocks = {}
        self.continuous = [flow for flow in model.flows.values() if not flow.is_pulsed]
        self.pulsed = [flow for flow in model.flows.values() if flow.is_in_halves]
        self.fractions = [flow for flow in model.flows.values() if flow.kind == "fraction"]
        self.so_far = {flow: defaultdict(float) for flow in self.pulsed}
        self.capped = {
            flow: graph.source("so far", flow.name, flow.granted.dims)
            for flow in model.flows.values()
            if flow.ceiling and not flow.is_in_halves
        }
        self.parts = {}
        self.changes = [(model.compartments[n].stock, 1, x.node) for n, x in model.changes.items()]
        for flow in self.continuous:
            self.parts |= flow.values(flow.amounts)
            self.changes += _changes(flow, flow.amounts)
            self.changes += [(self.capped[flow], 1, taken(flow))] if flow.ceiling else []

    def begin(self):
        self.stocks = {total: filled(0, total.dims) for total in self.capped.values()}
        for name, compartment in self.model.compartments.items():
            stock = compartment.stock
            self.stocks[stock] = shaped(self.model.initial[name], stock.dims, dict(self.fixed))

    def take_fractions(self):
        known, changes, parts = self._at(self.stocks, {}), [], {}
        for flow in self.fractions:
            changes += _changes(flow, flow.amounts)
            parts |= flow.values(flow.amounts)
            if total := self.capped.get(flow):
                known[flow.granted] = grant(flow, known, known[total], at_once=True)
                changes.append((total, 1, taken(flow)))
        self.stocks, moved = self._move(changes, parts, known)
        return moved

    def advance(self):
        """The people in each part of each flow, in the three stages of a step."""
        return self._give_half(), self._integrate(), self._give_half()

    def _at(self, stocks, given):
        """What is known at one moment. A flow stands for its people a day at that moment."""
        known = self.fixed | stocks | given
        for flow in (flow for flow in self.continuous if flow.ceiling):
            known[flow.granted] = grant(flow, known, known[self.capped[flow]], at_once=False)
        admit(self.model, self.changes, known, at_once=False)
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
        accuracy = {"rtol": self.rtol, "atol": self.rtol / 10, "first_step": self.step}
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
            first = value_of(flow.leaving, self._at(self.stocks, speeds))
            halfway, _ = self._give(flow, first * half / 2, speeds, self.so_far[flow].copy())
            count = value_of(flow.leaving, self._at(halfway, speeds))
            fall = 1 - count / first
            count = np.where(count < first, first / (1 + fall + fall**2 / 3), count)
            self.stocks, parts = self._give(flow, count * half, speeds, self.so_far[flow])
            moved |= parts
        self.stocks |= evicted(self.model, self.fixed | self.stocks)
        return moved

    def _give(self, flow, supply, speeds, so_far):
        known = self._at(self.stocks, speeds)
        people, unused = ration(flow, supply, known, so_far)
        amounts = [graph.source("taken", i, x.dims) for i, x in enumerate(flow.amounts)]
        known.update(zip(amounts, people, strict=True))
        stocks, parts = self._move(_changes(flow, amounts), flow.values(amounts), known)
        return stocks, parts | {flow.parts[UNUSED]: unused}

    def _move(self, changes, parts, known):
        """The stocks after changes that are made at once, and the people in each part."""
        known, stocks = {x: y for x, y in known.items() if x.op in x.sources}, dict(self.stocks)
        admit(self.model, changes, known, at_once=True)
        for stock, sign, size in changes:
            stocks[stock] = stocks[stock] + sign * shaped(size, stock.dims, known)
        return stocks, {part: shaped(x, part.dims, known) for part, x in parts.items()}


def _added(stages):
    return {part: sum(stage.get(part, 0) for stage in stages) for part in set().union(*stages)}


def _changes(flow, amounts):
    return [(compartment.stock, sign, size) for compartment, sign, size in flow.changes(amounts)]
