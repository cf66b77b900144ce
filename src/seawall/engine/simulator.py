"""The engine's one question: run these parameter sets, and give these results."""

from __future__ import annotations

import functools
from collections.abc import Iterable
from dataclasses import dataclass

from seawall.config import Problem
from seawall.engine.autodiff import with_derivatives
from seawall.engine.kernel import Kernel, Runs, dated
from seawall.engine.program import build_kernel
from seawall.engine.reproduction import Reproduction
from seawall.engine.system import build_system, optimise_system
from seawall.engine.timeline import Inputs
from seawall.model import Model, Node, Period, graph


@dataclass(frozen=True, eq=False)
class Simulator:
    """A model compiled for some results. It can be sent to another machine."""

    kernel: Kernel
    reproduction: Reproduction | None = None

    def run(
        self, period: Period, inputs: Inputs, threads: int | None = None, runs: int = 1
    ) -> Runs:
        """A run's results do not depend on the other runs, or on the number of threads.

        `runs` matters only if no input differs by run.
        """
        if self.reproduction:
            inputs = {**inputs, **self.reproduction.inputs(period, inputs, threads)}
        return self.kernel.run(period, inputs, threads, runs)

    def problem(self, status: int, last_day: int) -> Problem:
        """As `Runs.problem`, for runs of which only these two numbers were kept."""
        return dated(self.kernel.problems, status, last_day)


def compile_model(
    model: Model,
    daily: Iterable[Node] = (),
    final: Iterable[Node] = (),
    derivatives: Iterable[str] = (),
) -> Simulator:
    """Compile to record `daily` results on every day, and `final` ones on the last.

    If `derivatives` names parameters, the results are followed by their derivatives, and each of
    those parameters needs a `direction_input`. Reproduction numbers count as constants there.
    """
    return _compiled(model, tuple(daily), tuple(final), frozenset(derivatives))


@functools.lru_cache(maxsize=32)
def _compiled(
    model: Model, daily: tuple[Node, ...], final: tuple[Node, ...], derivatives: frozenset[str]
) -> Simulator:
    system = build_system(model, daily, final)
    if derivatives:
        system = with_derivatives(optimise_system(system), derivatives)
    kernel = build_kernel(system)
    numbers = graph.find([*daily, *final], "reproduction_number")
    return Simulator(kernel, Reproduction.of(model, numbers) if numbers else None)
