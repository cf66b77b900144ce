"""How soon Ctrl-C ends the command, in each kind of long work."""

from __future__ import annotations

import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML

from benchmarks.harness import Figure

_GROUPS = 60
_AFTER = (4.0, 6.5, 9.0)
"""Seconds from the start, by when the long work is under way."""

_MODEL = {
    "dimensions": {"age": [f"g{i}" for i in range(_GROUPS)], "region": [*"abcdefghijkl"]},
    "parameters": {
        "beta": {"value": 0.3, "between": [0.05, 2]},
        "gamma": 0.2,
        "weight": {"by": "age", "value": [1.05**i for i in range(_GROUPS)]},
        "order": {"by": "age", "value": 1},
    },
    "compartments": {
        name: {"by": ["age", "region"], "initial": people}
        for name, people in {"S": 1000, "I": 0.1, "R": 0}.items()
    },
    "flows": {
        "infection": {"from": "S", "to": "I", "rate": "beta * sum(I) / 720000", "infection": True},
        "recovery": {"from": "I", "to": "R", "rate": "gamma"},
        "waning": {"from": "R", "to": "S", "rate": 0.01},
        "dose": {"from": "S", "to": "R", "count": 500, "priority": "order"},
    },
    "outputs": {"cases": "sum(recovery)"},
}
_STUDY = {
    "title": "Synthetic",
    "start": "2030-01-01",
    "end": "2031-12-31",
    "model": _MODEL,
    "measures": {"harm": "total(weight * recovery)"},
}
_SEEN = {f"2030-{m:02}-{d:02}": 40 * m + d for m in range(1, 13) for d in range(1, 29)}
_FIT = {
    "data": {"seen": {"covers": 1, "values": _SEEN}},
    "fit": {
        "estimate": {"beta": {}},
        "match": {"cases": {"data": "seen", "likelihood": "poisson"}},
    },
}
_WORK: dict[str, dict[str, Any]] = {
    "one run of a stiff model": {"set": {"gamma": 20_000}},
    "a sweep": {"sweeps": {"all": {"vary": {"beta": {"range": [0.2, 0.6], "count": 100_000}}}}},
    "a bootstrap": _FIT | {"uncertainty": {"method": "bootstrap", "draws": 50_000}},
    "draws": {"uncertainty": {"draws": 50_000, "inputs": {"beta": "uniform(min=0.2, max=0.4)"}}},
    "Sobol indices": {
        "sensitivity": {
            "all": {"method": "sobol", "samples": 16_384, "vary": {"beta": {"between": [0.2, 0.6]}}}
        }
    },
    "an allocation": {"allocation": {"best": {"minimise": "harm"}}},
    "a backtest": _FIT,
}


def measure(_: Path | None) -> Iterator[Figure]:
    for name, keys in _WORK.items():
        with tempfile.TemporaryDirectory() as folder:
            YAML().dump(_STUDY | keys, Path(folder, "study.yaml"))
            origins = ["--origins", "2030-03-02:2030-11-30"]
            command = ["backtest", *origins] if name == "a backtest" else ["run"]
            waits = (_wait([*command, folder, "--out", f"{folder}/{x}"], x) for x in _AFTER)
            yield Figure(f"From Ctrl-C to the end, at worst: {name}", max(waits), "s", at_most=2)


def _wait(arguments: list[str], after: float) -> float:
    program = [sys.executable, "-m", "seawall", *arguments]
    with subprocess.Popen(program, stderr=subprocess.PIPE, text=True) as process:
        time.sleep(after)
        process.send_signal(signal.SIGINT)
        pressed, (_, said) = time.perf_counter(), process.communicate()
    if "Stopped." not in said:
        raise RuntimeError(f"It was not Ctrl-C that ended it: {said}")
    return time.perf_counter() - pressed
