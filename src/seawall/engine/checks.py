"""What must hold for a run to mean anything. The kernel tests these and stops a run that fails."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass

from seawall.config import Problem, listed
from seawall.engine.continuous import follows_state
from seawall.engine.pulses import fraction_flows
from seawall.model import Compartment, Flow, Model, Node, graph
from seawall.model.flows import SHARE_TOLERANCE
from seawall.model.functions import UNUSED

FASTEST_RATE = 20_000
"""Per person and day: a stay of about four seconds. The solver's cost grows with the rate."""

_ROUNDING = 1e-12
_LARGEST = 1e300
_CURE = "Check the parameters that it uses, and that it never divides by zero."


@dataclass(frozen=True)
class Check:
    """`problem.cause` has a field for the date."""

    broken: Node
    """How many cells break the rule."""
    problem: Problem


def unsolvable(model: Model) -> Problem:
    return Problem(
        model.place,
        "The equations cannot be solved on {date}: a flow grows without limit, or is undefined.",
        "Look for a rate that divides by a compartment as it empties, or that jumps with a stock. "
        "For beds that fill, give the compartment 'at_most'; for a trigger, use 'switches'.",
    )


def start_checks(model: Model) -> Iterator[Check]:
    for name, compartment in model.compartments.items():
        what, least = "a negative or undefined number of people", 0.0
        if compartment.has_change:
            what, least = "an undefined value", -_LARGEST
        cause = f"'{name}' starts with {what} on {{date}}."
        yield Check(_outside(model.initial[name], least), Problem(compartment.place, cause, _CURE))


def daily_checks(model: Model) -> Iterator[Check]:
    flows = (flow for flow in model.flows.values() if flow.kind != "fraction")
    yield from _flow_checks(flow for flow in flows if not _is_given_by_state(flow))
    sizes = [(f"The limit of '{name}'", limit) for name, limit in model.limits.items()]
    for name, switch in model.switches.items():
        days = filter(None, (switch.delay, switch.at_least))
        sizes += ((f"A number of days of '{name}'", each) for each in days)
    for subject, size in sizes:
        cause = f"{subject} is negative or undefined on {{date}}."
        yield Check(_outside(size.node, 0), Problem(size.place, cause, _CURE))


def fraction_checks(model: Model) -> Iterator[Check]:
    flows = fraction_flows(model)
    yield from _flow_checks(flows)
    taking: dict[Compartment, list[tuple[Flow, Node]]] = defaultdict(list)
    for flow in flows:
        for move in flow.moves:
            assert move.source, "a fraction has one"
            size = move.source.embedded(graph.ONE) * move.placed(flow.leaving)
            taking[move.source.compartment].append((flow, graph.sum_to(size, move.source_dims)))
    for compartment, sizes in taking.items():
        total = graph.add_all(size for _, size in sizes)
        names = listed(dict.fromkeys(flow.name for flow, _ in sizes))
        yield Check(
            _outside(total, -_LARGEST, 1 + SHARE_TOLERANCE),
            Problem(
                sizes[0][0].size.place,
                f"The fractions that leave '{compartment.name}' ({names}) add up to over 1 on "
                "{date}.",
                "A day's fractions are all taken from the same people. Give each as a share, "
                "or put them on different days.",
            ),
        )


def count_checks(model: Model) -> Iterator[Check]:
    """For the counts that can be sound in the morning and not in the evening."""
    return _flow_checks(filter(_is_given_by_state, model.flows.values()))


def rate_checks(model: Model) -> Iterator[Check]:
    for flow in (flow for flow in model.flows.values() if flow.is_rate):
        yield from _size_checks(flow)


Stages = Sequence[Callable[[Model], Iterable[Check]]]
"""What is checked at the start, on each day, as its fractions move, and on each half day."""
ALL: Stages = (start_checks, daily_checks, fraction_checks, count_checks)
RATES_ONLY: Stages = (lambda _: (), rate_checks, lambda _: (), lambda _: ())
"""Enough to keep the solver from labouring, in a pass whose runs are checked in full by another."""


def first_broken(checks: Sequence[tuple[int, Node]]) -> Node:
    """The code of a broken check, or 0. Those that no stock affects are joined, to be hoisted."""

    def chain(codes: Sequence[tuple[int, Node]], otherwise: Node) -> Node:
        for code, broken in reversed(codes):
            otherwise = graph.where(broken, code, otherwise)
        return otherwise

    fixed = chain([check for check in checks if check[1].is_fixed], graph.ZERO)
    others = chain([check for check in checks if not check[1].is_fixed], graph.ZERO)
    return graph.where(fixed, fixed, others)


def _is_given_by_state(flow: Flow) -> bool:
    return flow.is_in_halves and follows_state(flow)


def _flow_checks(flows: Iterable[Flow]) -> Iterator[Check]:
    for flow in flows:
        yield from _size_checks(flow)
        yield from _share_checks(flow)
        yield from _group_checks(flow)


def _size_checks(flow: Flow) -> Iterator[Check]:
    size, kind = flow.size, flow.kind
    cause = f"The {kind} of '{flow.name}' is negative or undefined on {{date}}."
    named = graph.add_all(map(graph.sum_to, graph.find([size.node], "flow")))
    broken = _outside(size.node, (named + 1) * -_ROUNDING)  # as in `supply - second_doses`
    if _is_given_by_state(flow):  # it can become undefined while it is being given
        broken += _outside(flow.parts[UNUSED], 0)
    yield Check(broken, Problem(size.place, cause, _CURE))
    if flow.is_rate:
        yield Check(
            graph.sum_to(graph.apply("below", FASTEST_RATE, size.node)),
            Problem(
                size.place,
                f"The rate of '{flow.name}' is over {FASTEST_RATE:,} a day on {{date}}: "
                "a stay of a few seconds, too fast to solve.",
                "Check its units, and that the infectious are divided by the population. "
                "Or remove the compartment that people pass through so fast.",
            ),
        )


def _share_checks(flow: Flow) -> Iterator[Check]:
    for move, amount in zip(flow.moves, flow.amounts, strict=True):
        shares = [route.share.node for route in move.routes if route.share]
        if not shares:
            continue
        total = _outside(move.total_share(amount.dims), 1 - SHARE_TOLERANCE, 1 + SHARE_TOLERANCE)
        yield Check(
            graph.add_all([total, *(_outside(share, -_ROUNDING) for share in shares)]),
            Problem(
                flow.place,
                f"The shares of '{flow.name}' do not add up to 1, or one is negative, on {{date}}.",
                "Keep each between 0 and 1, and write the last as what the others leave. "
                "Shares by a dimension that those who move lack are added up over it.",
            ),
        )


def _group_checks(flow: Flow) -> Iterator[Check]:
    ranks = flow.priority.ranks if flow.priority else None
    for key, expression in (("priority", ranks), ("up_to", flow.ceiling)):
        if expression:
            cause = f"The '{key}' of '{flow.name}' is undefined on {{date}}."
            broken = _outside(expression.node, -_LARGEST)
            yield Check(broken, Problem(expression.place, cause, _CURE))
    if shares := flow.reserved:
        total = graph.sum_to(shares.node, flow.leaving.dims)
        yield Check(
            _outside(shares.node, -_ROUNDING) + _outside(total, -_LARGEST, 1 + SHARE_TOLERANCE),
            Problem(
                shares.place,
                f"The reserved shares of '{flow.name}' add up to more than 1, or one is negative, "
                "on {date}.",
                "Give each group a share of the count, not a number of people.",
            ),
        )


def _outside(x: Node, lowest: Node | float, highest: float = _LARGEST) -> Node:
    """How many cells are not in a range. NaN is in none."""
    is_low_enough = graph.apply("at_most", x, highest)
    return graph.sum_to(graph.where(graph.apply("at_most", lowest, x), 1 - is_low_enough, 1))
