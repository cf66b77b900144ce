"""One call of `seawall.simulator`, beside SciPy's `odeint` on the same problem."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
from scipy.integrate import odeint

import seawall
from benchmarks.harness import Figure

SCHOOL = Path(__file__).parents[1] / "examples" / "school.yaml"
CALLS, RUNS = 2_000, 100_000
TOLERANCE = 1e-6
"""Of `odeint`. It is a hundred times looser than its default, and so is faster."""


def measure(_: Path | None) -> Iterator[Figure]:
    simulate = seawall.simulator(SCHOOL, vary=["beta", "gamma"], outputs=["in_bed"])
    days, many = np.arange(len(simulate.dates) + 1), np.tile([1.7, 0.45], (RUNS, 1))

    def ours() -> np.ndarray:
        return simulate([1.7, 0.45])["in_bed"]

    def theirs() -> np.ndarray:
        return odeint(_sir, [762, 1, 0], days, args=(1.7, 0.45), rtol=TOLERANCE)[1:, 1]

    own, other = _microseconds(ours, CALLS), _microseconds(theirs, CALLS)
    yield Figure("The boarding school: one call", own, "µs")
    yield Figure("The same by odeint", other, "µs")
    yield Figure("Times as fast", other / own, at_least=2)
    yield Figure("Largest relative difference", np.abs(ours() / theirs() - 1).max(), at_most=1e-4)
    yield Figure(f"A run among {RUNS:,}", _microseconds(lambda: simulate(many), 1) / RUNS, "µs")


def _sir(state: np.ndarray, _: float, beta: float, gamma: float) -> list[float]:
    s, i, r = state.tolist()
    infected = beta * s * i / (s + i + r)
    return [-infected, infected - gamma * i, gamma * i]


def _microseconds(call: Callable[[], object], count: int) -> float:
    """Of processor time for each call, in the best of five tries."""
    tries = []
    for _ in range(5):
        started = time.process_time()
        for _ in range(count):
            call()
        tries.append(time.process_time() - started)
    return min(tries) / count * 1e6
