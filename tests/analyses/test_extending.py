"""The two examples of docs/code.md, added to a copy of the package just as the page says."""

import json
import math
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from scipy import optimize, stats
from support.manual import Page

import seawall

pytestmark = pytest.mark.xdist_group("extending")

DAYS = np.arange(1, 31)
SEEN = np.random.default_rng(1).gamma(25, 10 * np.exp(0.1 * DAYS) / 25)
STUDY = {
    "title": "Synthetic",
    "start": "2021-01-01",
    "end": "2021-01-30",
    "model": {
        "parameters": {"growth": 0.05, "first": 5},
        "compartments": {"S": 10_000, "X": "first", "Y": 7},
        "flows": {"birth": {"from": "S", "to": "X", "rate": "growth * X / S"}},
        "outputs": {"size": {"value": "X", "about": "Size"}, "still": "Y"},
    },
    "data": {"seen": {"values": {f"2021-01-{d:02}": x for d, x in zip(DAYS, SEEN, strict=True)}}},
    "fit": {
        "estimate": {"growth": {"between": [0, 1]}, "first": {"between": [1, 100]}},
        "match": {"size": {"data": "seen", "likelihood": "gamma"}},
    },
    "uncertainty": {"draws": 200},
    "doubling": ["size", "still"],
    "findings": ["Twice over takes {2 * doubling_days(size)} days."],
    "accept": {"no_growth": "It is meant to stand still."},
}
SCRIPT = """
import seawall
from seawall.api.studies import schema_json
seawall.run("study.yaml", "results")
seawall.run("study.yaml", "alone", only=["doubling"])
print(schema_json())
"""


@pytest.fixture(scope="module")
def extended(tmp_path_factory):
    """The folder in which the study was run, and the schema."""
    folder = tmp_path_factory.mktemp("extended")
    package = shutil.copytree(Path(seawall.__file__).parent, folder / "seawall")
    for block in (each for each in Page("code.md", None).blocks if each.name):
        path = package / block.name
        path.parent.mkdir(exist_ok=True)
        text = path.read_text("utf-8") if path.exists() else ""
        if block.name == "analyses/__init__.py":
            assert block.text.count("\n") == 1
            text = text.replace("\n)\n", f"\n    {block.text})\n")
        else:
            text += block.text
        path.write_text(text, encoding="utf-8")
    (folder / "study.yaml").write_text(json.dumps(STUDY), encoding="utf-8")
    cache = tmp_path_factory.getbasetemp() / "warm"
    ended = subprocess.run(
        [sys.executable, "-c", SCRIPT],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(folder), "SEAWALL_CACHE": str(cache)},
        capture_output=True,
        text=True,
    )
    assert ended.returncode == 0, ended.stderr
    return folder, json.loads(ended.stdout)


@pytest.fixture(scope="module")
def best():
    """The growth rate and the first size, by SciPy's gamma distribution."""

    def cost(x):
        return -stats.gamma.logpdf(SEEN, 25, scale=x[1] * np.exp(x[0] * DAYS) / 25).sum()

    return optimize.minimize(cost, [0.1, 10], method="Nelder-Mead", tol=1e-10).x


def test_a_likelihood_is_one_class(extended, best):
    folder, schema = extended
    results = seawall.load_results(folder / "results")
    assert results.estimates["value"].tolist() == pytest.approx(best, rel=1e-4)
    growth = results.tables["uncertainty/estimates"].iloc[0]
    assert growth["sd"] == pytest.approx(0.2 / np.linalg.norm(DAYS - DAYS.mean()), rel=0.3)
    assert "gamma" in schema["definitions"]["likelihood"]["enum"]


def test_an_analysis_is_one_folder_and_one_line(extended, best):
    folder, schema = extended
    results, days = seawall.load_results(folder / "results"), math.log(2) / best[0]
    assert results.tables["doubling"].to_numpy().tolist() == [["size", pytest.approx(days, 1e-4)]]
    assert seawall.findings(results)[:2] == [
        f"Twice over takes {2 * days:.1f} days.",
        f"“Size” doubles in {days:.1f} days.",
    ]
    assert [(x.code, x.level) for x in results.diagnostics] == [("no_growth", "accepted")]
    assert "Doubling time" in (folder / "results/report.html").read_text("utf-8")
    assert list(seawall.load_results(folder / "alone").tables) == ["doubling", "fits"]
    assert "doubling" in schema["definitions"]["study"]["properties"]
