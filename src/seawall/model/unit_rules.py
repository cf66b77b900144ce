"""How the unit of each operation follows from those of its arguments.

A unit is a product of powers, as in people / day. A factor whose meaning is not known has a power
of its own, so it can cancel, and else leaves the unit unknown.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from seawall.model import graph
from seawall.model.compartments import PEOPLE
from seawall.model.graph import ONE, VIEWS, Node

PEOPLE_A_DAY, SHARE = "people a day", "share"
DAYS, DATE, PER_100K = "days", "date", "per 100,000"
REPRODUCTION_NUMBER = "new infections caused by each one"

_LINEAR = VIEWS | {"sum", "add", "subtract", "negate", "total_before", "delayed"}
ALIKE = _LINEAR | {"min", "max", "abs", "where", "peak_before"}
"""The operations whose terms all have one unit."""
_PLAIN = frozenset({"below", "at_most", "switch", "exp", "log", "sin", "cos"})
_NOT_THINGS = (DAYS, DATE, PER_100K, REPRODUCTION_NUMBER)

Powers = Mapping[Hashable, int]
"""By what is counted, in words; or by the node, if that is not known."""


@dataclass(frozen=True)
class Unit:
    powers: Powers = field(default_factory=dict)
    flows: float = 0
    """How many times over it is proportional to the length of the day."""
    totals: int = 0
    """How many times over it has been added up from the first day."""
    is_share: bool = False
    """Whether people, or whatever is counted, have been divided by their like."""
    can_be_added: bool = False
    """Whether a total over labels means anything."""

    @property
    def is_known(self) -> bool:
        return all(isinstance(base, str) for base in self.powers)

    @property
    def things(self) -> Powers:
        """Its powers of people, mosquitoes and the like."""
        return {x: n for x, n in self.powers.items() if isinstance(x, str) and x not in _NOT_THINGS}

    @property
    def words(self) -> str:
        """Empty if it is not known, or has no name."""
        days = self.powers.get(DAYS, 0)
        rest = {base: power for base, power in self.powers.items() if base != DAYS}
        if not rest:
            return {0: SHARE * self.is_share, 1: DAYS, -1: "share a day"}.get(days, "")
        if not self.is_known or list(rest.values()) != [1]:
            return ""
        base = str(*rest)
        if days == 1 and self.things:
            return "person-days" if base == PEOPLE else f"{base} times days"
        return {0: base, -1: f"{base} a day"}.get(days, "") * (base != PER_100K or self.is_share)


@dataclass
class Units:
    """The units of nodes, given those of some."""

    given: dict[Node, Unit] = field(default_factory=dict)
    small: frozenset[Node] = frozenset()
    """The parameters whose values are from 0 to 1. They could be shares, or rates."""

    def of(self, node: Node) -> Unit:
        return self.of_all([node])[node]

    def of_all(self, roots: Iterable[Node]) -> dict[Node, Unit]:
        """Of every node under `roots`, each after its arguments."""
        found: dict[Node, Unit] = {}
        for node in graph.walk(roots):
            args = [found[term] for term in terms(node)]
            unit = self.given.get(node) or self._derived(node, args)
            is_additive = _is_additive(node, [arg.can_be_added for arg in args])
            found[node] = replace(unit, flows=_flows(node, args), can_be_added=is_additive)
        return found

    def is_small(self, node: Node) -> bool:
        while node.op in VIEWS:
            node = node.args[0]
        return node in self.small or (node.op == "constant" and 0 <= node.detail <= 1)

    def _derived(self, node: Node, args: Sequence[Unit]) -> Unit:
        if node.op in _PLAIN or node is ONE:
            return Unit()
        if node.op == "reproduction_number":
            return Unit({REPRODUCTION_NUMBER: 1})
        if node.op == "total_before":
            return product(args[0], Unit({DAYS: 1}, totals=1))
        if node.op == "add" and node.args[0].op == "total_before":
            return args[0]
        if node.op == "multiply":
            for factor, own, other in zip(node.args, args, args[::-1], strict=True):
                if other.flows == 1 and not own.is_known and self.is_small(factor):
                    return other  # a flow is scaled by a share, and not by a rate
            return product(args[0], args[1])
        if node.op in graph.QUOTIENTS:
            return _quotient(node, *args)
        return _common(node, args) if node.op in ALIKE else Unit({node: 1})


def terms(node: Node) -> tuple[Node, ...]:
    """The arguments that its unit follows from."""
    return node.args[:1] if node.op == "delayed" else node.args[node.op == "where" :]


def product(a: Unit, b: Unit, power: int = 1) -> Unit:
    powers = {x: a.powers.get(x, 0) + power * b.powers.get(x, 0) for x in {**a.powers, **b.powers}}
    unit = Unit({x: n for x, n in powers.items() if n}, totals=a.totals + power * b.totals)
    return replace(unit, is_share=not unit.things and bool(a.is_share or b.is_share or a.things))


def _quotient(node: Node, part: Unit, whole: Unit) -> Unit:
    """`share()` and a factor of 100,000 both say that a whole of unknown meaning is people."""
    if PER_100K in part.powers and not (whole.is_known or whole.things):
        whole = Unit(part.things)
    unit = product(part, whole, -1)
    return Unit(is_share=True) if node.op == "share" and not unit.is_known else unit


def _common(node: Node, args: Sequence[Unit]) -> Unit:
    """A term whose unit is not known takes that of the others."""
    parts = terms(node)
    if (node.op in ("add", "subtract") and parts[0] is ONE) or (
        node.op == "where" and ONE in parts and all(part.is_fixed for part in parts)
    ):
        return Unit(is_share=args[-1].is_share)
    if node.op == "subtract" and args[0].powers == {DATE: 1}:
        if args[1].powers == {DATE: 1}:
            return Unit({DAYS: 1})
        return args[0] if args[1].is_known else Unit({node: 1})  # a number can be a date, or days
    units = [unit for part, unit in zip(parts, args, strict=True) if part.op != "constant"] or args
    units = [unit for unit in units if unit.is_known] or units
    units = [unit for unit in units if DATE in unit.powers] or units
    powers = {x: n for x, n in units[0].powers.items() if all(u.powers.get(x) == n for u in units)}
    if any(unit.powers != powers for unit in units):
        powers[node] = 1
    is_net = node.op == "subtract" and args[1].totals > 0 and args[0].totals < 2
    totals = 0 if is_net else max(unit.totals for unit in units)
    return Unit(powers, totals=totals, is_share=any(unit.is_share for unit in units))


def _flows(node: Node, args: Sequence[Unit]) -> float:
    if node.op == "flow":
        return 1
    if not args or node.op in node.sources - {"delayed"} or node.op in ("below", "at_most"):
        return 0
    if node.op == "multiply":
        return args[0].flows + args[1].flows
    return (
        args[0].flows - args[1].flows if node.op in graph.QUOTIENTS else max(x.flows for x in args)
    )


def _is_additive(node: Node, args: Sequence[bool]) -> bool:
    if node.op == "multiply":
        return any(args)
    if node.op == "divide":
        return args[0] and not node.args[1].dims
    return node.op in ("stock", "flow") or (node.op in _LINEAR and all(args))
