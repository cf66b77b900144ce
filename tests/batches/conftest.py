"""One small study with every kind of long work, cut into many pieces."""

import functools
from pathlib import Path

import pytest
from ruamel.yaml import YAML
from support import ward
from support.command import command

import seawall
from seawall.batches import runs

TOWN = YAML(typ="base").load(Path(__file__).parents[1] / "analyses/allocation/study.yaml")
EVERYTHING = TOWN | {
    "end": "2021-01-30",
    "data": {
        "seen": {"covers": 1, "values": {"2021-01-03": 120, "2021-01-06": 135, "2021-01-09": 215}}
    },
    "fit": {"estimate": {"beta": {}}, "match": {"cases": {"data": "seen", "error": "poisson"}}},
    "thresholds": {"least": {"lowest": "doses", "between": [0, 1e5], "keep": "total_deaths < 99"}},
    "uncertainty": {"method": "bootstrap", "draws": 256},
    "sweeps": {"grid": {"vary": {"beta": {"range": [0.02, 0.05], "count": 400}}}},
    "sensitivity": {
        "a": {"method": "prcc", "vary": {"beta": {"between": [0.02, 0.05]}}, "samples": 400}
    },
    "allocation": {"a": {"minimise": "total_deaths", "vary": {"beta": [0.03, 0.05, 0.06, 0.07]}}},
}
STEPS = "fit,thresholds,uncertainty,sweeps,sensitivity,allocation"
ORIGINS = "2030-01-26:2030-03-02"


class Work:
    """A command, and the files that it writes if nothing disturbs it."""

    def __init__(self, folder, *arguments):
        self.arguments = arguments
        assert command(*arguments, "--out", folder).status == 0
        self._files = self.files(folder)

    @staticmethod
    def files(folder):
        paths = (x for x in folder.rglob("*") if x.is_file() and x.name != "run.json")
        return {path.relative_to(folder): path.read_bytes() for path in paths}

    def is_finished(self, folder):
        """With nothing left over."""
        return self.files(folder) == self._files


@pytest.fixture(scope="session")
def work_named(tmp_path_factory):
    @functools.cache
    def work(name):
        folder = tmp_path_factory.mktemp(name)
        if name == "run":
            YAML().dump(EVERYTHING, folder / "study.yaml")
            return Work(folder / "out", "run", folder, "--only", STEPS)
        study = ward.study(ward.table(days=70))
        seawall.run(study, folder, only="data")
        (folder / "run.json").unlink()
        return Work(folder / "out", "backtest", folder, "--origins", ORIGINS, "--weeks", 1)

    return work


@pytest.fixture(autouse=True)
def small_pieces(monkeypatch):
    monkeypatch.setattr(runs, "MOST_RUNS", 16)
