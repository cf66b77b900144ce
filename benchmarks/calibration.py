"""Simulation-based calibration: on synthetic data from the prior, the truth's ranks are uniform.

The method is that of Talts, Betancourt, Simpson, Vehtari and Gelman (2018, arXiv:1804.06788). The
data come from SciPy's solver.
"""

from __future__ import annotations

import datetime as dt
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.integrate import odeint
from scipy.stats import kstest

import seawall
from benchmarks.harness import Figure

Array = NDArray[np.float64]

_SETS, _DRAWS, _START = 300, 400, dt.date(2030, 1, 1)
_PROBLEMS = {"an outbreak": (1, 21, 1_000), "a weekly walk": (8, 7, 100_000)}
"""The pieces of the transmission rate, their days, and the people."""


def measure(_: Path | None) -> Iterator[Figure]:
    for name, (pieces, days, people) in _PROBLEMS.items():
        random, ranks, said = np.random.default_rng(pieces), [], Counter[str]()
        for seed in range(_SETS):
            truth, counts = _simulated(pieces, days, people, random)
            results = seawall.run(_study(pieces, days, people, counts, seed), only="uncertainty")
            posterior = results.posteriors["baseline"]
            ranks.append((posterior.points < truth[: posterior.points.shape[1]]).mean(axis=0))
            said.update([posterior.sampler, *(each.code for each in results.warnings)])
        by_parameter = np.transpose(ranks)
        least = float(np.min(kstest(ranks, "uniform").pvalue)) * len(by_parameter)
        subject = f"{name}, {_SETS} sets of data, {len(by_parameter)} parameters"
        yield Figure(f"{subject}: p, by Bonferroni", min(least, 1), at_least=0.01)
        covered = 100 * float(np.mean(np.abs(by_parameter - 0.5) < 0.475))
        yield Figure("  truths in their 95% intervals", covered, "%", at_least=93, at_most=97)
        yield from (Figure(f"  {words}", count, "sets") for words, count in said.most_common())


def _simulated(
    pieces: int, days: int, people: int, random: np.random.Generator
) -> tuple[Array, Array]:
    """The parameters, in the posterior's order, and the daily counts."""
    step, dispersion = abs(random.normal(0, 0.2)), random.exponential(0.2)
    betas = 0.5 * np.exp(np.cumsum(random.normal(0, [0.4, *[step] * (pieces - 1)])))
    gamma, seen = random.gamma(16, 0.25 / 16), random.beta(3, 7)

    def slopes(state: Array, _: float, beta: float) -> list[float]:
        caught = beta * state[0] * state[1] / people
        return [-caught, caught - gamma * state[1], caught]

    state, means = np.array([people - 10, 10, 0], float), list[float]()
    for beta in betas:
        course = odeint(slopes, state, np.arange(days + 1.0), (beta,), rtol=1e-10, atol=1e-10)
        state, means = course[-1] * [1, 1, 0], [*means, *np.maximum(np.diff(course[:, 2]), 0)]
    counts = random.poisson(random.gamma(1 / dispersion, dispersion * seen * np.array(means)))
    return np.r_[betas, gamma, seen, dispersion, step], counts.astype(float)


def _study(pieces: int, days: int, people: int, counts: Array, seed: int) -> seawall.Study:
    dates = [_START + dt.timedelta(day) for day in range(len(counts))]
    walk = {"every": days, "between": [0, 50], "smooth": "normal(mean=0, sd=20%)"}
    beta = {"prior": "lognormal(median=0.5, sdlog=0.4)", **(walk if pieces > 1 else {})}
    noise = {"likelihood": "negative_binomial", "dispersion": "exponential(mean=0.2)"}
    return seawall.define_study(
        start=dates[0],
        end=dates[-1],
        seed=seed,
        model={
            "parameters": {"beta": {"value": 0.5, "between": [0, 1e4]}, "gamma": 0.25, "seen": 0.3},
            "compartments": {"S": people - 10, "I": 10},
            "flows": {
                "infection": {"from": "S", "to": "I", "rate": f"beta * I / {people}"},
                "recovery": {"from": "I", "rate": "gamma"},
            },
            "outputs": {"cases": "seen * infection"},
        },
        data={"synthetic": {"values": dict(zip(dates, counts, strict=True))}},
        fit={
            "estimate": {
                "beta": beta,
                "gamma": {"prior": "gamma(mean=0.25, sd=0.0625)"},
                "seen": {"prior": f"beta(mean=0.3, sd={(0.21 / 11) ** 0.5})"},
            },
            "match": {"cases": {"data": "synthetic", **noise}},
        },
        uncertainty={"method": "posterior", "draws": _DRAWS},
    )
