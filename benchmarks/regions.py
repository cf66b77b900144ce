"""A year of 16 ages in 50 linked regions, with its reproduction number and without."""

from __future__ import annotations

import datetime as dt
import functools
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

import seawall
from benchmarks.harness import Figure, seconds
from seawall.engine import compile_model
from seawall.engine.machine import compiled_text
from seawall.scenarios.settings import default_inputs

AGES, REGIONS, AT_MOST = 16, 50, 5
KINDS: dict[str, dict[str, Any]] = {
    "Linked by mixing": {},
    "Weakly linked by mixing": {"away": 0.001},
    "Mixing, ageing and daily rates": {"ageing": True, "daily": True},
    "Linked by travel": {"travel": True},
    "Travel, ageing and daily rates": {"travel": True, "ageing": True, "daily": True},
    "Equal regions, mixing one way in a ring": {"one_way": "ring"},
    "Equal regions, travel one way in a ring": {"one_way": "ring", "travel": True},
    "Equal regions, travel one way in a chain": {"one_way": "chain", "travel": True},
    "Linked by mixing, a number for each region": {"by": "region"},
}


def measure(_: Path | None) -> Iterator[Figure]:
    for name, kind in KINDS.items():
        studies = [study(has_number, **kind) for has_number in (False, True)]
        for what, timed, at_most in (
            ("whole run", _whole, AT_MOST),
            ("compiled model", _compiled, None),
        ):
            without, with_number = map(timed, studies)
            yield Figure(f"{name}, {what}", with_number, "s")
            ratio = with_number / without
            yield Figure("  against no reproduction number", ratio, "times", at_most=at_most)


def _whole(keys: dict[str, Any]) -> float:
    def run() -> None:
        compiled_text.cache_clear()
        seawall.run(seawall.define_study(**keys))

    return seconds(run, repeats=2)


def _compiled(keys: dict[str, Any]) -> float:
    defined = seawall.define_study(**keys)
    simulator = compile_model(defined.model, [x.node for x in defined.model.outputs.values()])
    run = functools.partial(simulator.run, defined.period, default_inputs(defined.model))
    return seconds(run, repeats=1)


def study(
    has_number: bool,
    away: float = 0.05,
    travel: bool = False,
    ageing: bool = False,
    daily: bool = False,
    one_way: str | None = None,
    by: str = "",
) -> dict[str, Any]:
    """Synthetic. The epidemic starts in one region, and spreads mostly to those nearby."""
    random, ages = np.random.default_rng(0), np.arange(AGES)
    contacts = np.exp(-np.abs(ages[:, None] - ages) / 2) + 0.1
    places = random.random((REGIONS, 2))
    links = np.exp(-8 * np.linalg.norm(places[:, None] - places, axis=2)) * (1 - np.eye(REGIONS))
    links *= away / links.sum(axis=1, keepdims=True)
    people = np.outer(random.uniform(0.7, 1.3, AGES), random.lognormal(10, 0.7, REGIONS))
    beta = random.uniform(0.07, 0.09, REGIONS)
    if one_way:
        people[:], beta[:], links = 20_000, 0.08, away * np.eye(REGIONS, k=-1)
        links[0, -1] = away * (one_way == "ring")
    if not travel:
        links += (1 - away) * np.eye(REGIONS)
    season = "(1 + 0.2 * cos((today - 2030-01-01) / 58))" if daily else "1"
    exposure = "contacts @ (I / N)" if travel else "links @ (contacts @ (I / N))"
    everyone, groups = ["S", "E", "I", "R"], ["age", "region"]
    flows: dict[str, Any] = {
        "infection": {"from": "S", "to": "E", "rate": "force", "infection": True},
        "onset": {"from": "E", "to": "I", "rate": 1 / 3},
        "recovery": {"from": "I", "to": "R", "rate": f"0.2 / {season}"},
    }
    if travel:
        flows["travel"] = {"from": everyone, "along": "region", "rate": f"{season} * links"}
    if ageing:
        flows["ageing"] = {"from": everyone, "along": "age", "rate": "1 / (365 * years)"}
    model = {
        "dimensions": {
            "age": [f"{5 * i}-{5 * i + 4}" for i in ages],
            "region": [f"r{i}" for i in range(REGIONS)],
        },
        "parameters": {
            "beta": {"by": "region", "value": beta.tolist()},
            "contacts": {"by": ["age", "age"], "value": contacts.tolist()},
            "links": {"by": ["region", "region"], "value": links.tolist()},
            "people": {"by": groups, "value": people.tolist()},
            **(
                {"years": {"by": "age", "value": np.linspace(4, 6, AGES).tolist()}}
                if ageing
                else {}
            ),
        },
        "compartments": {
            "S": {"by": groups, "initial": "people"},
            "E": {"by": groups},
            "I": {"by": groups, "initial": "region.r0"},
            "R": {"by": groups},
        },
        "formulas": {"N": "S + E + I + R", "force": f"{season} * beta * ({exposure})"},
        "flows": flows,
        "outputs": {
            "cases": "sum(onset)",
            **({"rt": f"reproduction_number({by})"} if has_number else {}),
        },
    }
    return {"start": dt.date(2030, 1, 1), "end": dt.date(2030, 12, 31), "model": model}
