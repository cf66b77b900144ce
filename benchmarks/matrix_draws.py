"""How often the draws of an estimated matrix hold the truth, on synthetic cases in six bands.

The answer is what protecting the three youngest bands would leave of the reproduction number. The
bands rise and fall together, so a free matrix is not identified.
"""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

import seawall
from benchmarks.harness import Figure

SERIES, DAYS, DRAWS = 100, 70, 100
AGES = ["0-9", "10-19", "20-39", "40-59", "60-79", "80+"]
PEOPLE = 1e7 * np.array([1, 1.1, 2.6, 2.8, 2, 0.5])
SURVEY = PEOPLE / PEOPLE.sum() * (1 + 4 * np.exp(-np.abs(np.subtract.outer(*[np.arange(6)] * 2))))
PROTECTED = np.array([0.8, 0.8, 0.8, 0, 0, 0])
MODEL = {
    "dimensions": {"age": AGES},
    "parameters": {
        "matrix": {"by": ["age", "age"]},
        "protected": {"by": "age", "value": PROTECTED},
    },
    "compartments": {"S": {"by": "age", "initial": "1 - protected"}, "I": {"by": "age"}},
    "flows": {
        "infection": {"from": "S", "to": "I", "rate": "matrix @ I", "infection": True},
        "recovery": {"from": "I", "rate": "1 / 6"},
    },
}


def measure(_: Path | None) -> Iterator[Figure]:
    truth = np.array([0.5, 0.7, 1, 1, 1.3, 1.6])[:, None] * SURVEY
    truth *= 1.1 / 6 / _radius(truth)
    answer = _radius((1 - PROTECTED)[:, None] * truth) / _radius(truth)
    for days, scatter in (("steady", 0), ("unsteady", 0.2)):
        for method, keys in (("free", {}), ("structured", {"contacts": "survey"})):
            found = (_interval(_cases(seed, truth, scatter), keys) for seed in range(SERIES))
            lower, upper = np.array([*found]).T
            held = 100 * np.mean((lower <= answer) & (answer <= upper))
            yield Figure(
                f"A {method} matrix, {days} days: intervals that hold the truth", held, "%"
            )
            yield Figure(f"  their median width, around {answer:.2f}", np.median(upper - lower))


def _radius(matrix: np.ndarray) -> float:
    return float(np.abs(np.linalg.eigvals(matrix)).max())


def _cases(seed: int, truth: np.ndarray, scatter: float) -> pd.DataFrame:
    """Each week's transmission has a random factor, whose logarithm scatters by so much."""
    random, infected = np.random.default_rng(seed), np.full((DAYS, len(AGES)), 100)
    factors = random.lognormal(0, scatter, DAYS // 7).repeat(7)
    for day in range(8, DAYS):
        infectious = np.trapezoid(infected[day - 8 : day - 1], axis=0)
        infected[day] = random.poisson(factors[day] * PEOPLE * (truth @ (infectious / PEOPLE)))
    return pd.DataFrame(infected, pd.date_range("2021-01-01", periods=DAYS), AGES)


def _interval(cases: pd.DataFrame, keys: dict[str, str]) -> np.ndarray:
    study = seawall.define_study(
        start="2021-06-01",
        end="2021-06-01",
        model=MODEL,
        data={
            "cases": {"values": cases, "by": "age"},
            "people": {"kind": "table", "values": pd.Series(PEOPLE, AGES)},
            "survey": {"kind": "matrix", "values": pd.DataFrame(SURVEY, AGES, AGES)},
        },
        matrices={"found": {"cases": "cases", "population": "people", **keys}},
        set={"matrix": {"data": "found", "r0": 1, "with": {"protected": 0}}},
        measures={"left": "peak(reproduction_number())"},
        uncertainty={"draws": DRAWS},
    )
    table = seawall.run(study, only="uncertainty").tables["uncertainty/measures"]
    return np.asarray(table[["lower", "upper"]], float).ravel()
