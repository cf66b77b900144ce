"""A thousand refits of 27 weekly values, in a synthetic model of 248 states over 186 days."""

from __future__ import annotations

import datetime as dt
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import seawall
from benchmarks.harness import Figure, cores
from seawall.inference.likelihoods import Poisson
from seawall.inference.samples import BOOTSTRAP, draw_samples

_START, _DAYS, _REFITS = dt.date(2021, 8, 1), 186, 1_000
_AGES = 8
_CONTACTS = 0.03 + 0.25 * 0.5 ** np.abs(np.subtract.outer(np.arange(_AGES), np.arange(_AGES)))
_MATCHES: dict[str, dict[str, object]] = {
    "daily": {"likelihood": "poisson"},
    "cumulative": {"likelihood": "normal", "cumulative": True},
}

_MODEL = {
    "dimensions": {
        "age": [f"{10 * i}-{10 * i + 9}" for i in range(_AGES)],
        "dose": ["none", "first", "second", "booster"],
        "variant": ["old", "new"],
    },
    "parameters": {
        "npi": {"value": 0.5, "between": [0, 1]},
        "people": {"by": "dose", "value": [3.5e6, 1.5e6, 1e6, 0]},
        "seeds": {"by": "variant", "value": [150, 0]},
        "imported": {"by": "variant", "value": [0, 1]},
        "advantage": {"by": "variant", "value": [1, 1.6]},
        "risk": {"by": "dose", "value": [1, 0.7, 0.5, 0.3]},
        "contacts": {"by": ["age", "age"], "value": _CONTACTS},
    },
    "compartments": {
        "S": {"by": ["age", "dose"], "initial": "people"},
        "E": {"by": ["age", "dose", "variant"], "initial": "seeds"},
        "I": {"by": ["age", "dose", "variant"], "initial": "seeds"},
        "Q": {"by": ["age", "variant"], "initial": 0},
        "H": {"by": ["age", "dose"], "initial": 0},
        "R": {"by": ["age", "dose"], "initial": 0},
        "D": {"by": "age", "initial": 0},
    },
    "flows": {
        "infection": {
            "from": "S",
            "to": "E",
            "rate": "(1 - npi) * advantage * risk * (contacts @ sum(I, dose)) / 6e6",
        },
        "arrival": {"to": "E", "count": "imported * since(2021-11-24) * share(S, sum(S))"},
        "onset": {"from": "E", "to": "I", "rate": 0.4},
        "confirmation": {"from": "I", "to": {"Q": 0.1, "H": 0.02, "R": 0.88}, "rate": 0.2},
        "release": {"from": "Q", "rate": 0.1},
        "discharge": {"from": "H", "to": {"R": 0.7, "D": 0.3}, "rate": 0.08},
        "first_dose": {"from": "S.none", "to": "S.first", "count": 100_000},
        "second_dose": {"from": "S.first", "to": "S.second", "rate": 0.025},
        "booster": {"from": "S.second", "to": "S.booster", "count": 100_000},
    },
    "outputs": {"cases": "sum(confirmation)"},
}


def measure(data: Path | None) -> Iterator[Figure]:
    days = [_START + dt.timedelta(day) for day in range(_DAYS)]
    shared = {"start": days[0], "end": days[-1], "model": _MODEL}
    truth = {day: 0.45 + 0.12 * np.sin(week / 2) for week, day in enumerate(days[::7])}
    made = seawall.run(seawall.define_study(**shared, set={"npi": {"steps": truth}}))
    cases = np.random.default_rng(0).poisson(made.trajectories["cases"].to_numpy()[0])
    for name, match in _MATCHES.items():
        study = seawall.define_study(
            **shared,
            data={"synthetic": {"values": dict(zip(days, cases, strict=True))}},
            fit={
                "estimate": {"npi": {"every": 7}},
                "match": {"cases": {"data": "synthetic", **match}},
            },
        )
        fit = seawall.run(study, only=["fit"]).fits["baseline"]
        with cores(2):
            started, used = time.perf_counter(), time.process_time()
            draws = draw_samples(fit, _REFITS, BOOTSTRAP, {"cases": Poisson()})
            seconds, used = time.perf_counter() - started, time.process_time() - used
        subject = f"{_REFITS:,} refits of {len(fit.estimates)} values to {name} cases"
        yield Figure(f"{subject}, two cores", seconds, "s", at_most=60)
        yield Figure(f"{subject}, processor time", used, "s")
        yield Figure(f"{subject}, converged", float(draws.has_converged.sum()), at_least=_REFITS)
