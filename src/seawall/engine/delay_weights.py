"""Working out the weights of delays, before the kernel that reads them runs."""

from __future__ import annotations

import functools
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from seawall.config import Problem, listed
from seawall.engine.autodiff import direction_input, with_derivatives
from seawall.engine.checks import first_broken
from seawall.engine.delays import arguments_of, find_delays, looks_ahead, weights_of
from seawall.engine.kernel import Kernel
from seawall.engine.limits import NEGLIGIBLE
from seawall.engine.program import build_kernel
from seawall.engine.system import LAST_DAY, STATUS, System
from seawall.engine.timeline import Days, Inputs, Timeline, count_runs
from seawall.model import Array, Model, Node, Period, graph
from seawall.model.delays import DelayForm
from seawall.model.syntax import ExpressionError

_MOST_NUMBERS = 8_000_000
"""To hold at once."""


@dataclass(frozen=True)
class _Delay:
    name: str
    form: DelayForm
    looks_ahead: bool


@dataclass(frozen=True, eq=False)
class DelayWeights:
    kernel: Kernel
    """It solves nothing, and gives each delay's arguments; then their derivatives, if wanted."""
    delays: tuple[_Delay, ...]
    reads_today: bool

    @staticmethod
    def of(nodes: Sequence[Node], derivatives: Collection[str]) -> DelayWeights:
        found = {weights_of(node).detail: node for node in nodes}
        arguments = tuple(map(arguments_of, found.values()))
        idle = graph.source("register", "idle")
        system = System(
            start={NEGLIGIBLE: graph.ONE, STATUS: graph.ZERO, LAST_DAY: graph.TODAY},
            check={},
            apply_fractions={},
            apply_counts={},
            rhs={idle: graph.ZERO},
            end_of_day={},
            daily=arguments,
            final=(),
            controlled=(idle,),
            signed=(),
            problems=(),
        )
        return DelayWeights(
            build_kernel(with_derivatives(system, derivatives) if derivatives else system),
            tuple(_Delay(name, node.detail, looks_ahead(node)) for name, node in found.items()),
            any("today" in node.sources for node in arguments),
        )

    def runs_at_once(self, period: Period, inputs: Inputs) -> int:
        """So many that the longest of delays would fit in memory."""
        own = {name: inputs[name] for name in self.kernel.slots}
        if count_runs(own) == 1:
            return count_runs(inputs)
        size = len(self._steps(period, own)) * self.kernel.daily_width * period.days
        return max(_MOST_NUMBERS // size, self.kernel.lanes)

    def inputs(self, period: Period, inputs: Inputs) -> tuple[int, Inputs]:
        """How many lags the kernel must hold for these runs, and the weights for so many.

        The weights of an impossible delay are NaN.
        """
        own = {name: inputs[name] for name in self.kernel.slots}
        steps = self._steps(period, own)
        by_step = {name: Timeline(np.arange(len(steps)), x.at(steps)) for name, x in own.items()}
        daily = self.kernel.run(Period(period.start, period.date(len(steps) - 1)), by_step).daily
        found = {}
        for position, delay in enumerate(self.delays):
            arguments = (x.swapaxes(0, 1) for x in daily[position :: len(self.delays)])
            names = delay.name, direction_input(delay.name)
            for name, x in zip(names, _tables(delay.form, period.days, *arguments), strict=False):
                found[name] = delay, x
        needed = max(x.shape[-1] for _, x in found.values())
        lags = max(DelayForm.lags, 1 << (needed - 1).bit_length())

        def timeline(delay: _Delay, x: Array) -> Timeline:
            whole = np.zeros((*x.shape[:-1], lags))
            (whole[..., ::-1] if delay.looks_ahead else whole)[..., : x.shape[-1]] = x
            return Timeline.of(steps, whole.reshape(*x.shape[:2], -1))

        return lags, {name: timeline(*each) for name, each in found.items()}

    def _steps(self, period: Period, own: Inputs) -> Days:
        """The days on which an argument can change."""
        if self.reads_today:
            return np.arange(period.days)
        days = np.unique(np.concatenate([[0], *(timeline.days for timeline in own.values())]))
        return days[days < period.days]


def _tables(
    form: DelayForm, days: int, values: Array, direction: Array | None = None
) -> Iterator[Array]:
    """The weights, with lags in place of the arguments' last axis; and then their derivatives."""
    rows, where = np.unique(values.reshape(-1, len(form.names)), axis=0, return_inverse=True)
    where = where.reshape(values.shape[:-1])
    found = [_weights(form, tuple(row), days) for row in rows.tolist()]
    weights = np.zeros((len(rows), max(map(len, found))))
    for row, own in zip(weights, found, strict=True):
        row[: len(own)] = own
    yield weights[where]
    if direction is not None:
        slopes = np.zeros((*rows.shape, weights.shape[1]))
        for row in np.unique(where[direction.any(axis=-1) & ~np.isnan(weights[where, 0])]):
            slopes[row, :, : len(found[row])] = form.slopes(rows[row].tolist(), len(found[row]))
        yield (slopes[where] * direction[..., None]).sum(axis=-2)


@functools.lru_cache(maxsize=256)
def _weights(form: DelayForm, values: tuple[float, ...], days: int) -> Array:
    try:
        return form.weights(values, days)
    except ExpressionError:
        return np.array([np.nan])


def with_delay_checks(system: System, model: Model, results: Sequence[Node]) -> System:
    """A run fails on the first day on which one of its delays is impossible."""
    if not (nodes := find_delays(model, results)):
        return system
    lacking = (graph.sum_to(1 - graph.apply("at_most", 0, weights_of(x))) for x in nodes)
    status = first_broken(list(enumerate(lacking, start=len(system.problems) + 1)))
    others = system.check[STATUS]
    return replace(
        system,
        check=system.check | {STATUS: graph.where(others, others, status)},
        problems=(*system.problems, *(_problem(model, node) for node in nodes)),
    )


def _problem(model: Model, node: Node) -> Problem:
    named = (*model.formulas.values(), *model.outputs.values())
    written = (*(each.expression for each in named), *model.expressions)
    places = (
        each.place
        for each in written
        if "delayed" in each.text
        and any(x.args[1:] == node.args[1:] for x in graph.find([each.node], "delayed"))
    )
    names = [x.detail for x in graph.find(node.args[1:], "parameter")]
    cause, form = "A delay is negative or undefined on {date}.", node.detail
    cure = f"Check the values of {listed(names) or 'its arguments'}."
    if form.family:
        given = " and ".join(f"'{name}'" for name in form.names)
        cause = f"No {form.family} delay has the {given} that it is given on {{date}}."
        cure += " A spread must be above 0, and a lower end below the upper."
    return Problem(next(places, model.place), cause, cure)
