"""Stan's NUTS, through CmdStan. To install that, with the compilers that it needs:

micromamba create -n stan -c conda-forge cmdstan
micromamba activate stan    # sets CMDSTAN
"""

from __future__ import annotations

import functools
import shutil
import time
from pathlib import Path

import cmdstanpy

from benchmarks.peers.posteriors import ROOT, STARTS, Draws, Problem, as_in_reference, cases

_SETTINGS: dict[Problem, tuple[str, int]] = {
    "school": ("dense_e", 300),
    "weekly_walk": ("dense_e", 500),
}
"""The metric and the warm-up: the best of `diag_e` and `dense_e`, at several lengths."""
_MAKE = {
    "O": 3,
    "CXXFLAGS": "-march=native",
    "CPPFLAGS": "-DNDEBUG",  # in place of conda's, whose -O2 would have the last word
    "STAN_NO_RANGE_CHECKS": True,
    # CmdStan keeps its own object file under this name. One built with other flags cannot be linked
    # in safely, since Eigen aligns its arrays to the processor's vectors.
    "STAN_FLAGS": "_native_nochecks",
}


def is_installed() -> bool:
    try:
        cmdstanpy.cmdstan_path()
    except ValueError:
        return False
    return True


def sample(problem: Problem, draws: int, seed: int = 1) -> Draws:
    """In one chain, so that the warm-up is paid for once."""
    model, (metric, warm_up) = _compiled(problem), _SETTINGS[problem]
    with cmdstanpy.disable_logging():
        started = time.perf_counter()
        fit = model.sample(
            {"cases": cases(problem)},
            chains=1,
            seed=seed,
            inits=STARTS[problem],
            iter_warmup=warm_up,
            iter_sampling=draws,
            metric=metric,
            show_progress=False,
        )
        seconds = time.perf_counter() - started
    sampled = {name: values[None] for name, values in fit.stan_variables().items()}
    return Draws(as_in_reference(sampled), seconds, f"{metric}, warm-up {warm_up:,}")


@functools.cache
def _compiled(problem: Problem) -> cmdstanpy.CmdStanModel:
    """It is kept in `build`, since it takes minutes."""
    (folder := ROOT / "build" / "stan").mkdir(parents=True, exist_ok=True)
    source = shutil.copy2(Path(__file__).with_name(f"{problem}.stan"), folder)
    with cmdstanpy.disable_logging():
        return cmdstanpy.CmdStanModel(source, stanc_options={"O1": True}, cpp_options=_MAKE)
