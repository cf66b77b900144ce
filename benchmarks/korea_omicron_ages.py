"""The 1,000 refits and the 10,000 hypercube runs of `korea-omicron-ages`, on two cores."""

from __future__ import annotations

import time
from collections.abc import Iterator
from pathlib import Path

import seawall
from benchmarks.harness import Figure, cores
from seawall.inference.likelihoods import Poisson
from seawall.inference.samples import BOOTSTRAP, draw_samples

_REFITS, _SAMPLES = 1_000, 10_000


def measure(data: Path | None) -> Iterator[Figure]:
    with cores(2):
        results = seawall.run("korea-omicron-ages", only=["fit", "sensitivity"], data=data)
        started, used = time.perf_counter(), time.process_time()
        fit = results.fits["as_published"]
        draws = draw_samples(fit, _REFITS, BOOTSTRAP, {"cases": Poisson()})
        seconds, used = time.perf_counter() - started, time.process_time() - used
    yield Figure("Refits that converged", int(draws.has_converged.sum()), at_least=_REFITS)
    yield Figure(f"The refits, of {len(fit.estimates)} values each", seconds, "s", at_most=60)
    yield Figure("The same in processor time, over both cores", used, "s")
    runs = results.tables["sensitivity/drivers.runs"]
    solved = int(runs["total_cases"].notna().sum())
    yield Figure("Hypercube runs that were solved", solved, at_least=_SAMPLES)
    seconds = results.seconds["sensitivity"]
    yield Figure("The hypercube, with its compilation and weekly PRCC", seconds, "s", at_most=10)
