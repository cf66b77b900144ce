"""Drawing from two posteriors on one core, beside Stan and NumPyro.

A sampler's speed is the least bulk effective sample size of any parameter, over the seconds that
the warm-up and the draws took. Compile time is left out. seawall's warm-up is its fit and its
search for other modes. Its draws can repeat, which that estimate cannot see, so its own effective
sample size counts where that is smaller.
"""

from __future__ import annotations

import sys
import time
from collections.abc import Iterator
from pathlib import Path

from arviz_stats.base import array_stats  # type: ignore[attr-defined]

import seawall
from benchmarks.harness import Figure, cores
from benchmarks.peers.posteriors import ROOT, Draws, Problem, reference
from seawall.engine.threads import serial_algebra
from seawall.inference.fit import fit_model
from seawall.inference.posterior import Posterior, draw_posterior

RUNS: tuple[tuple[Problem, int, float], ...] = (
    ("school", 4_000, 1),
    ("school", 100_000, 10),
    ("weekly_walk", 4_000, 10),
)
"""With the lead that is wanted. The first is over in a tenth of a second, mostly of warm-up."""
KOREAN_DRAWS = 1_500
ACCURACY = 0.1
"""The largest error in any mean or standard deviation, in the posterior's standard deviations."""


def measure(data: Path | None) -> Iterator[Figure]:
    with cores(1):
        from benchmarks.peers import with_numpyro, with_stan

        peers = {"Stan": with_stan.sample, "NumPyro": with_numpyro.sample}
        if not with_stan.is_installed():
            print("Skipped Stan: no CmdStan. See benchmarks/peers/with_stan.py.", file=sys.stderr)
            del peers["Stan"]
        for problem, count, lead in RUNS:
            draws, effective = with_seawall(problem, count)
            ours = min(speed(draws), effective / draws.seconds)
            yield Figure(f"{problem}, {count:,} draws: seawall", ours, "ESS/s")
            yield from errors(problem, draws)
            for name, sample in peers.items():
                draws = sample(problem, count)
                yield Figure(
                    f"{problem}, {count:,} draws: {name} ({draws.setting})", speed(draws), "ESS/s"
                )
                yield from errors(problem, draws)
                yield Figure("  seawall against it", ours / speed(draws), "times", at_least=lead)
    with cores(2):
        found, seconds = sampled("korea-forecast", KOREAN_DRAWS, data)
    yield Figure("korea-forecast: the fit and its posterior, two cores", seconds, "s", at_most=60)
    yield Figure("  effective draws", found.effective * (not found.has_failed), at_least=1_000)


def sampled(study: str | Path, count: int, data: Path | None = None) -> tuple[Posterior, float]:
    """A first run compiles the model."""
    objective = seawall.run(study, only="fit", data=data).fits["baseline"].objective
    with serial_algebra():
        started = time.perf_counter()
        found = draw_posterior(fit_model(objective), count, 0)
    return found, time.perf_counter() - started


def with_seawall(problem: Problem, count: int) -> tuple[Draws, float]:
    found, seconds = sampled(ROOT / f"tests/reference/{problem}.yaml", count)
    names = sorted(reference(problem).index, key=lambda name: name == "tau")  # step sizes are last
    values = dict(zip(names, found.points.T[:, None], strict=True))
    return Draws(values, seconds, found.sampler), found.effective


def speed(draws: Draws) -> float:
    sizes = (array_stats.ess(values, method="bulk") for values in draws.values.values())
    return float(min(sizes)) / draws.seconds


def errors(problem: Problem, draws: Draws) -> Iterator[Figure]:
    known = reference(problem)
    drawn = [draws.values[name] for name in known.index]
    found = {"mean": [x.mean() for x in drawn], "sd": [x.std(ddof=1) for x in drawn]}
    for column, values in found.items():
        error = ((known[column] - values).abs() / known["sd"]).max(skipna=False)
        yield Figure(f"  its worst error in a {column}", error, "sds", at_most=ACCURACY)
