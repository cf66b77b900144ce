"""How compile time, run time and memory grow with the size of the work."""

from __future__ import annotations

import copy
import datetime as dt
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML

import seawall
from benchmarks.harness import Figure, command, seconds
from seawall import library
from seawall.engine import compile_model
from seawall.engine.machine import compiled_text, machine_code

START = dt.date(2021, 1, 1)
ABOUT_TEN = 13


def measure(_: Path | None) -> Iterator[Figure]:
    for name in library.models():
        yield Figure(f"Compiling {name}", _compiling(seawall.load_model(name)), "s", at_most=0.5)
    large = seawall.define_model(**_model(ages=16, regions=17))
    yield Figure("Compiling 16 ages × 17 regions × 3 variants", _compiling(large), "s", at_most=2)

    usual = {"runs": 2000, "days": 100, "regions": 7}
    once = _sweeping(**usual)
    for name, size in usual.items():
        ratio = _sweeping(**usual | {name: 10 * size}) / once
        yield Figure(f"Time for ten times the {name}", ratio, "times", at_most=ABOUT_TEN)

    with tempfile.TemporaryDirectory() as folder:
        YAML().dump(_study(runs=1_000_000, days=365, regions=1), path := Path(folder, "study.yaml"))
        spent, megabytes = command("run", path, "--out", folder)
    yield Figure("A million one-year runs of 72 states, with files and report", spent, "s")
    yield Figure("  peak memory", megabytes, "MB", at_most=500)


def _compiling(model: seawall.Model) -> float:
    """For all of the model's outputs, with the kernel for its reproduction numbers."""

    def compile_all() -> None:
        compiled_text.cache_clear()
        unseen = copy.copy(model)
        simulator = compile_model(unseen, [output.node for output in model.outputs.values()])
        machine_code(simulator.kernel.text)
        if simulator.reproduction:
            machine_code(simulator.reproduction.kernel.text)

    return seconds(compile_all)


def _sweeping(**sizes: int) -> float:
    study = seawall.define_study(**_study(**sizes))
    return min(seawall.run(study, only="sweeps").seconds["sweeps"] for _ in range(3))


def _study(runs: int, days: int, regions: int) -> dict[str, Any]:
    vary = {
        "npi": {"range": [0.4, 0.6], "count": runs // 100},
        "doses": {"range": [0, 100], "count": 100},
    }
    return {
        "start": START,
        "end": START + dt.timedelta(days - 1),
        "model": _model(ages=8, regions=regions),
        "measures": {"total_cases": "total(cases)", "peak_ill": "peak(I)"},
        "sweeps": {"grid": {"vary": vary}},
    }


def _model(ages: int, regions: int) -> dict[str, Any]:
    groups, infected = ["age", "region"], ["age", "region", "variant"]
    return {
        "dimensions": {
            "age": [f"{5 * i}-{5 * i + 4}" for i in range(ages)],
            "region": [f"region {i}" for i in range(regions)],
            "variant": ["first", "second", "third"],
        },
        "parameters": {
            "contacts": {"by": ["age", "age"], "value": 0.5 / ages},
            "advantage": {"by": "variant", "value": [1, 1.2, 1.4]},
            "npi": 0.5,
            "doses": 100,
        },
        "compartments": {
            "S": {"by": groups, "initial": 100_000},
            "V": {"by": groups},
            "E": {"by": infected, "initial": 10},
            "I": {"by": infected, "initial": 10},
            "R": {"by": groups},
        },
        "formulas": {"force": "(1 - npi) * advantage * (contacts @ I) / 100000"},
        "flows": {
            "infection": {"from": "S", "to": "E", "rate": "force", "infection": True},
            "onset": {"from": "E", "to": "I", "rate": 0.25},
            "recovery": {"from": "I", "to": "R", "rate": 0.2},
            "vaccination": {"from": "S", "to": "V", "count": "doses"},
        },
        "outputs": {"cases": "sum(onset)", "rt": "reproduction_number(variant)"},
    }
