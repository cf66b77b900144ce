"""A model and the results wanted of it, as registers and the rules that change them."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from seawall.config import Problem
from seawall.engine import checks, limits
from seawall.engine.continuous import (
    build_rhs,
    continuous_flows,
    flow_rates,
    rooms,
    unevenly_filled,
)
from seawall.engine.count_flows import half_day
from seawall.engine.limits import NEGLIGIBLE
from seawall.engine.pulses import Pulse, fractions
from seawall.engine.rewriting import leaves, rewritten
from seawall.engine.switches import next_day
from seawall.engine.totals import Totals
from seawall.model import Model, Node, graph
from seawall.model.dimensions import cells
from seawall.model.graph import substituted

Block = dict[Node, Node]
"""Registers and their new values, all computed from the old ones."""

STATUS = graph.source("register", "status")
"""0 while a run is sound; else 1 + the index of its problem."""
LAST_DAY = graph.source("register", "last day")
"""The last day on which the run began sound."""
UNSOLVABLE = 1

_BLOCKS = ("start", "check", "apply_fractions", "apply_counts", "rhs", "end_of_day")
_NEGLIGIBLE_SHARE = 1e-8
_MOST_NEGLIGIBLE = 0.5
"""One person can start an epidemic, however large the population."""


@dataclass(frozen=True)
class System:
    """Registers start at 0, and then take their values from `start`.

    A day is `check`, `apply_fractions`, `apply_counts`, a day's solution of the equations whose
    right-hand side is `rhs`, `apply_counts` again, and `end_of_day`. The `daily` results, and on
    the last day the `final` ones, are recorded just before `end_of_day`.
    """

    start: Block
    check: Block
    apply_fractions: Block
    apply_counts: Block
    rhs: Block
    end_of_day: Block
    daily: tuple[Node, ...]
    final: tuple[Node, ...]
    controlled: tuple[Node, ...]
    """The stocks whose error is controlled. The others collect fixed shares of these."""
    signed: tuple[Node, ...]
    """The first of those, which can be negative."""
    problems: tuple[Problem, ...]

    @property
    def blocks(self) -> tuple[Block, ...]:
        return tuple(getattr(self, name) for name in _BLOCKS)

    @property
    def nodes(self) -> Iterator[Node]:
        for block in self.blocks:
            yield from block.values()
        yield from (*self.daily, *self.final)

    def with_blocks(self, change: Callable[[Block], Block]) -> System:
        changed: dict[str, Any] = {name: change(getattr(self, name)) for name in _BLOCKS}
        return replace(self, **changed)


def build_system(
    model: Model, daily: Sequence[Node], final: Sequence[Node], stages: checks.Stages = checks.ALL
) -> System:
    rates, totals = flow_rates(model), Totals(model, noise=NEGLIGIBLE)
    switches = next_day(model)
    results = iter(totals.read([*switches.values(), *daily, *final]))
    switches = dict(zip(switches, results, strict=False))
    dawn, half = fractions(model, rates), half_day(model, rates)
    rhs = build_rhs(model, rates)
    extra, registers = _rooms(model, rates)
    rhs = _substituted(rhs | extra, registers)
    signed = tuple(model.compartments[name].stock for name in model.changes)
    controlled = {*leaves(rhs.values()), *unevenly_filled(model)}.difference(signed)
    initial = {model.compartments[name].stock: value for name, value in model.initial.items()}
    people = (x for name, x in model.initial.items() if model.compartments[name].is_people)
    population = graph.add_all(map(graph.sum_to, people))
    negligible = graph.where(population, population, 1) * _NEGLIGIBLE_SHARE

    def applying(pulse: Pulse, other: Pulse, status: Node) -> Block:
        moved = _substituted(totals.pulsed, dict.fromkeys(other.moved, graph.ZERO) | pulse.moved)
        own = (r for r, x in totals.pulsed.items() if pulse.moved.keys() & graph.find([x], "flow"))
        block = pulse.stocks | {register: register + moved[register] for register in own}
        return (
            block if status is graph.ZERO else block | {STATUS: graph.where(STATUS, STATUS, status)}
        )

    known = rates | {part: people * 2 for part, people in half.moved.items()}
    (at_start, each_day, at_dawn, each_half), problems = _statuses(model, known, stages)
    return System(
        start={
            **initial,
            **totals.initial,
            NEGLIGIBLE: graph.apply("min", negligible, _MOST_NEGLIGIBLE),
            STATUS: at_start,
            LAST_DAY: graph.TODAY,
        },
        check={
            STATUS: graph.where(STATUS, STATUS, each_day),
            LAST_DAY: graph.where(STATUS, LAST_DAY, graph.TODAY),
        },
        apply_fractions=applying(dawn, half, at_dawn),
        apply_counts=applying(half, dawn, each_half)
        | _substituted({register: room for room, register in registers.items()}, half.stocks),
        rhs={x: d for x, d in rhs.items() if d is not graph.ZERO or x in (*controlled, *signed)}
        | _substituted(_substituted(totals.continuous, rates), registers),
        end_of_day=totals.carried_over
        | switches
        | dict.fromkeys(totals.continuous | totals.pulsed, graph.ZERO),
        daily=tuple(itertools.islice(results, len(daily))),
        final=tuple(results),
        controlled=(*signed, *(stock for stock in rhs if stock in controlled)),
        signed=signed,
        problems=problems,
    )


def _rooms(model: Model, rates: Block) -> tuple[Block, Block]:
    """The further equations that limits need, and the register that stands for each room."""
    changes = _substituted(rooms(model), rates)
    registers = {room: graph.source("register", ("room", room), room.dims) for room in changes}
    rhs = {registers[room]: change for room, change in changes.items()}
    for flow in (flow for flow in continuous_flows(model) if flow.ceiling):
        rhs[limits.taken_so_far(flow)] = -changes[limits.room_under(flow)]
    return rhs, registers


def _substituted(block: Block, values: Block) -> Block:
    return dict(zip(block, substituted(block.values(), values), strict=True))


def _statuses(
    model: Model, known: Block, stages: checks.Stages
) -> tuple[list[Node], tuple[Problem, ...]]:
    """The status that the checks find at each of their stages, and their problems."""
    statuses, problems = [], [checks.unsolvable(model)]
    for stage in stages:
        found = list(stage(model))
        broken = substituted([check.broken for check in found], known)
        statuses.append(checks.first_broken(list(enumerate(broken, start=len(problems) + 1))))
        problems += (check.problem for check in found)
    return statuses, tuple(problems)


def optimise_system(system: System) -> System:
    """The same results with less work: no register that nothing reads, and fewer divisions."""
    live: set[Node] = set()
    found = {STATUS, LAST_DAY, NEGLIGIBLE, *system.controlled}
    found.update(leaves([*system.daily, *system.final]))
    while found:
        live |= found
        values = (block[leaf] for block in system.blocks for leaf in found if leaf in block)
        found = set(leaves(values)) - live
    system = system.with_blocks(lambda block: {r: x for r, x in block.items() if r in live})
    new = rewritten(system.nodes, _by_reciprocal)
    return replace(
        system.with_blocks(lambda block: {register: new[x] for register, x in block.items()}),
        daily=tuple(new[x] for x in system.daily),
        final=tuple(new[x] for x in system.final),
    )


def _by_reciprocal(node: Node) -> Node:
    """A product in place of a quotient, where one reciprocal serves many."""
    if node.op != "divide" or "stock" not in node.args[0].sources:
        return node
    dividend, divisor = node.args
    if divisor.is_fixed or cells(divisor.dims) < cells(node.dims):
        return dividend * (graph.ONE / divisor)
    return node
