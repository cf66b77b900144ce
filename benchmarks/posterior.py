"""Drawing from two posteriors on one core, beside Stan and NumPyro.

A sampler's speed is the least bulk effective sample size of any parameter, over the seconds that
the warm-up and the draws took. Compile time is left out.
"""

from __future__ import annotations

import sys
from collections.abc import Iterator
from pathlib import Path

from arviz_stats.base import array_stats  # type: ignore[attr-defined]

from benchmarks.harness import Figure, cores
from benchmarks.peers.posteriors import Draws, Problem, reference

DRAWS: dict[Problem, int] = {"school": 4_000, "weekly_walk": 4_000}
ACCURACY = 0.15
"""The largest error in any mean or standard deviation, in the posterior's standard deviations."""


def measure(_: Path | None) -> Iterator[Figure]:
    with cores(1):
        from benchmarks.peers import with_numpyro, with_stan

        peers = {"Stan": with_stan.sample, "NumPyro": with_numpyro.sample}
        if not with_stan.is_installed():
            print("Skipped Stan: no CmdStan. See benchmarks/peers/with_stan.py.", file=sys.stderr)
            del peers["Stan"]
        for problem, count in DRAWS.items():
            for name, sample in peers.items():
                draws = sample(problem, count)
                yield Figure(f"{problem}: {name} ({draws.setting})", speed(draws), "ESS/s")
                yield from errors(problem, draws)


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
