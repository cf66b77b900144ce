"""The two posteriors that the samplers draw from. The Stan files here state them exactly."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Array = NDArray[np.float64]
Problem = Literal["school", "weekly_walk"]

ROOT = Path(__file__).parents[2]
DATA: dict[Problem, Path] = {
    "school": ROOT / "examples/school.csv",
    "weekly_walk": ROOT / "tests/reference/weekly_walk.csv",  # synthetic
}
STARTS: dict[Problem, dict[str, float | Array]] = {
    "school": {"beta": 2.0, "gamma": 0.4, "dispersion": 0.2},
    "weekly_walk": {
        "log_beta": np.full(40, np.log(0.3)),
        "log_seed": np.log(100),
        "tau": 0.15,
        "dispersion": 0.2,
    },
}
"""What a modeller would guess before any fit."""


@dataclass(frozen=True)
class Draws:
    values: Mapping[str, Array]
    """By chain and draw, under the names that `reference` has."""
    seconds: float
    """On one core, with the warm-up and without the compiling."""
    setting: str


def cases(problem: Problem) -> NDArray[np.int64]:
    return pd.read_csv(DATA[problem]).iloc[:, 1].to_numpy(np.int64)


def reference(problem: Problem) -> pd.DataFrame:
    """The `mean` and the `sd` of each parameter."""
    table = pd.read_csv(ROOT / "tests/reference/reference.csv", index_col="parameter")
    return table[table["problem"] == problem]


def as_in_reference(sampled: Mapping[str, Array]) -> dict[str, Array]:
    """From the Stan files' parameters, by chain and draw: out of logarithms, and one by one."""
    found = {}
    for name, values in sampled.items():
        plain = name.removeprefix("log_")
        values = values if plain == name else np.exp(values)
        if values.ndim == 2:
            found[plain] = values
        else:
            found |= {f"{plain}[{i + 1}]": values[..., i] for i in range(values.shape[-1])}
    return found
