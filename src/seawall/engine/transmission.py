"""Which compartments of a model are infected, and what each flow does for a few more in them."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, replace

from seawall.engine import limits
from seawall.engine.continuous import flow_rates
from seawall.engine.linear_forms import PROBE, linearised, probe, ranked
from seawall.engine.rewriting import replaced
from seawall.model import Compartment, Flow, Model, Node, graph
from seawall.model.functions import UNUSED
from seawall.model.moves import ADMITTED, Move

_SUSCEPTIBLE, _RELAXING, _SHED, _CARRIER, _ITSELF = range(1, 6)
"""In a product of stocks, that of the highest rank is what spreads, and the others scale it."""


@dataclass(frozen=True)
class Term:
    """What a compartment gains in a day, as a linear function of probes."""

    compartment: Compartment
    gain: Node
    is_infection: bool = False
    source: str = ""
    """The compartment that such infections are of, if there is one."""

    @property
    def links(self) -> set[tuple[str, str]]:
        return {(x.detail, self.compartment.name) for x in graph.find([self.gain], PROBE)}


class Transmission:
    """Of the rates, the marked counts, the plain equations, and any `further` flows by name."""

    def __init__(self, model: Model, further: Collection[str] = ()) -> None:
        self.model, self._rates = model, _all_rates(model)
        flows = [f for f in model.flows.values() if f.is_rate or f.infection or f.name in further]
        self._ranks = self._ranked(flows)
        terms = [term for flow in flows for term in self._of_flow(flow)]
        terms += (self._of_change(model.compartments[name]) for name in model.changes)
        self.moves = {link for term in terms if not term.is_infection for link in term.links}
        self.infections = {link for term in terms if term.is_infection for link in term.links}
        entered = graph.reachable(_destinations(f for f in flows if f.infection), self.moves)
        infecting = {read for read, _ in self.infections}
        self.infected = entered & graph.reachable(infecting, {(b, a) for a, b in self.moves})
        """The compartments on a way from an infection's destination to one that infects."""
        self.terms = [term for term in terms if term.compartment.name in self.infected]

    def now(self, node: Node) -> Node:
        """With each flow that it names as people a day, from the stocks."""
        return graph.substitute(node, self._rates)

    def stocks_in(self, node: Node) -> set[str]:
        return {stock.detail for stock in graph.find([self.now(node)], "stock")}

    def _ranked(self, flows: list[Flow]) -> dict[Node, int]:
        """The stocks that infections can lead to."""
        links = {(a, b) for b, x in self.model.changes.items() for a in self.stocks_in(x.node)}
        for flow in (flow for flow in flows if not flow.infection):
            for move in flow.moves:
                origins = [_source(move)] if move.source else self.stocks_in(flow.size.node)
                links |= {(a, b) for a in origins for b in _ends(move)}
        infections = [flow for flow in flows if flow.infection]
        reached = graph.reachable(_destinations(infections), links)
        stocks = {name: self.model.compartments[name].stock for name in reached}
        ranks = dict.fromkeys(stocks.values(), _CARRIER)
        sources = {_source(move) for flow in infections for move in flow.moves}
        ranks |= {stocks[x]: _SUSCEPTIBLE for x in sources & reached - _destinations(infections)}
        for name in reached.intersection(self.model.changes):
            change = self.now(self.model.changes[name].node)
            ranks[stocks[name]] = _SHED if ranked(change, ranks)[change] else _RELAXING
        return ranks

    def _of_change(self, compartment: Compartment) -> Term:
        change = self.now(self.model.changes[compartment.name].node)
        gain = linearised(change, self._ranks | {compartment.stock: _ITSELF})
        return Term(compartment, graph.spread(gain, compartment.stock.dims))

    def _of_flow(self, flow: Flow) -> Iterator[Term]:
        """People move in proportion to their source, and are infected by what the size reads."""
        flow = _as_rate(flow)
        if flow.is_rate and not flow.infection:
            yield from self._through_sources(flow)
            return
        for move in flow.moves:
            size = self._through_size(flow, move)
            one = replace(flow, moves=(move,), size=replace(flow.size, node=size))
            for compartment, sign, gain in one.changes(one.amounts):
                if sign > 0:
                    yield Term(compartment, self.now(gain), flow.is_infection, _source(move))

    def _through_sources(self, flow: Flow) -> Iterator[Term]:
        stocks = [move.source.compartment.stock for move in flow.moves if move.source]
        held = {stock: _held(stock) for stock in stocks}
        values = self._rates | {x: probe(x) for x in stocks} | {x: y for y, x in held.items()}
        flow = replaced(flow, held)
        for compartment, sign, size in flow.changes(flow.amounts):
            gain = graph.substitute(size, values)
            yield Term(compartment, gain if sign > 0 else -gain)

    def _through_size(self, flow: Flow, move: Move) -> Node:
        """A count that names its own source, like `beta * S * I / N`, holds it constant."""
        size = self.now(flow.size.node)
        if move.source is None or self.model.flows[flow.name].is_rate:
            return linearised(size, self._ranks)
        source = move.source.selected(move.source.compartment.stock)
        size = linearised(graph.substitute(size, {source: _held(source)}), self._ranks)
        return graph.substitute(size, {_held(source): source})


def _held(x: Node) -> Node:
    return graph.source("held", x, x.dims)


def _source(move: Move) -> str:
    return move.source.compartment.name if move.source else ""


def _ends(move: Move) -> set[str]:
    return {end.compartment.name for end, _ in move.arrivals(graph.ONE)}


def _destinations(flows: Iterable[Flow]) -> set[str]:
    return {name for flow in flows for move in flow.moves for name in _ends(move)}


def _as_rate(flow: Flow) -> Flow:
    """A count from compartments, or a fraction, as the rate that would move as many."""
    if not flow.is_pulsed:
        return flow
    size = flow.size.node
    if flow.is_rationed:
        sources = (move.source.people for move in flow.moves if move.source)
        people = graph.add_all(graph.sum_to(x, flow.leaving.dims) for x in sources)
        if flow.along and flow.is_by_matrix:
            people = graph.rename(people, {flow.along: flow.along.columns})
        size = graph.apply("share", size, people)
    return replace(flow, kind="rate", size=replace(flow.size, node=size))


def _all_rates(model: Model) -> dict[Node, Node]:
    """As `flow_rates`, with counts and fractions as if they were spread through the day."""
    rates = flow_rates(model)
    for written in (flow for flow in model.flows.values() if flow.is_pulsed):
        flow = _as_rate(written)
        if flow.ceiling:
            rates[flow.granted] = graph.apply("below", limits.NEGLIGIBLE, limits.room_under(flow))
        values = flow.values(flow.amounts)
        gains = [gain for _, _, gain in flow.changes(flow.amounts)]
        rates = dict.fromkeys(graph.find(gains, ADMITTED), graph.ONE) | rates
        rates |= zip(values, graph.substituted(values.values(), rates), strict=True)
        if written.is_rationed:
            rates[written.parts[UNUSED]] = graph.ZERO
    return rates
