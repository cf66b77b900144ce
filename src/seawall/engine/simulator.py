"""The engine's one question: run these parameter sets, and give these results."""

from __future__ import annotations

import functools
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from seawall.config import Problem
from seawall.engine.autodiff import with_derivatives
from seawall.engine.checks import RATES_ONLY
from seawall.engine.kernel import Kernel, Runs, dated
from seawall.engine.machine import native_lanes
from seawall.engine.next_generation import Factors
from seawall.engine.program import write_kernel
from seawall.engine.reproduction import Reproduction
from seawall.engine.system import System, build_system, optimise_system
from seawall.engine.timeline import Inputs
from seawall.engine.totals import reproduction_input
from seawall.model import Model, Node, Period, graph
from seawall.model.dimensions import cells

_MOST_RECORDS_FOR_VECTORS = 2_000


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
    kernel = _kernel(system)
    numbers = graph.find([*daily, *final], "reproduction_number")
    return Simulator(kernel, _reproduction(model, numbers) if numbers else None)


def _kernel(system: System, lanes: int | None = None) -> Kernel:
    system = optimise_system(system)
    return write_kernel(system, lanes or native_lanes(sum(cells(x.dims) for x in system.rhs)))


def _reproduction(model: Model, numbers: Sequence[Node]) -> Reproduction:
    factors = Factors(model)
    wanted = {reproduction_input(x): (cells(x.dims), factors.groups(x.dims)) for x in numbers}
    # Even a single run fills whole vectors, which for a large matrix is too much memory.
    is_large = sum(cells(record.dims) for record in factors.records) > _MOST_RECORDS_FOR_VECTORS
    kernel = _kernel(build_system(model, factors.records, (), RATES_ONLY), 1 if is_large else None)
    return Reproduction(kernel, factors.size, factors.infections, factors.moves, wanted)
