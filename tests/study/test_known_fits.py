"""A fit is reused if, and only if, a search would find the very same."""

import json
import os
import shutil
import subprocess
import sys

import pandas as pd
import pytest
from support.command import command
from support.studies import EXAMPLES

import seawall
from seawall.data import Files
from seawall.inference import fit
from seawall.study import known_fits
from seawall.study.runner import Runner

SCHOOL = EXAMPLES / "school.yaml"
COUNTED = pd.read_csv(EXAMPLES / "school.csv", index_col=0, parse_dates=True)["in_bed"]
SCENARIOS = {"scenarios": {"slower": {"set": {"beta": 1}}}}


@pytest.fixture(scope="module")
def earlier(tmp_path_factory):
    seawall.run(SCHOOL, folder := tmp_path_factory.mktemp("school"), only="fit")
    return folder


@pytest.fixture
def searches(monkeypatch):
    made, search = [], fit.search
    monkeypatch.setattr(fit, "search", lambda *given: made.append(1) or search(*given))
    return made


def is_reused(folder, **changes):
    runner = Runner(seawall.load_study(SCHOOL, **changes), Files(), saved=folder)
    runner.fit("baseline")
    return runner.reused == ["baseline"]


@pytest.mark.parametrize(
    "changes",
    [
        SCENARIOS,
        {"title": "Another", "measures": {"most": "peak(in_bed)"}},
        {"uncertainty": {"draws": 50}},
        {"data": {"unused": COUNTED * 2}},
        {"data": {"counted": COUNTED}},
    ],
)
def test_what_the_fit_does_not_depend_on_can_change(earlier, searches, changes):
    assert is_reused(earlier, **changes)
    assert not searches


@pytest.mark.parametrize(
    "changes",
    [
        {"seed": 1},
        {"data": {"counted": COUNTED + 1e-9}},
        {"set": {"beta": 1.4}},
        {"model.compartments.S": 762.000001},
        {"fit.until": "1978-02-02"},
        {"fit.match.in_bed.likelihood": "poisson"},
        {"fit.match.in_bed.weight": 2},
        {"fit.estimate.gamma": None},
        {"fit.estimate.beta.between": [0.1, 5.000000001]},
        {"fit.estimate.beta.give_or_take": 1e9},
    ],
)
def test_any_other_change_is_fitted_anew(earlier, searches, changes):
    seawall.run(SCHOOL, only="fit")
    assert not is_reused(earlier, **changes)
    assert len(searches) == 2


def test_data_that_mirror_the_residuals_are_other_data(earlier):
    fitted = seawall.load_results(earlier).matches["fitted"].to_numpy()
    assert not is_reused(earlier, data={"counted": 2 * fitted - COUNTED})


def test_another_version_fits_anew(earlier, monkeypatch):
    monkeypatch.setattr("seawall.batches.fingerprint._VERSION", "9.9")
    assert not is_reused(earlier)


def test_an_edited_optimum_is_not_trusted(earlier, tmp_path):
    record = json.loads((earlier / "run.json").read_text("utf-8"))
    record["fits"]["baseline"]["optimum"]["values"][0] = 1.7
    (tmp_path / "run.json").write_text(json.dumps(record))
    assert not is_reused(tmp_path)


def test_with_no_folder_a_process_remembers(searches):
    first = seawall.run(SCHOOL)
    again = seawall.run(seawall.load_study(SCHOOL, **SCENARIOS))
    assert len(searches) == 1
    pd.testing.assert_frame_equal(again.estimates, first.estimates, check_exact=True)


def test_a_reused_fit_gives_the_same_files(tmp_path, searches, warm_cache):
    changes = {"fit.estimate.beta.every": 5, "fit.match.in_bed.likelihood": "negative_binomial"}
    study = seawall.load_study(SCHOOL, **changes, **SCENARIOS, uncertainty={"draws": 40})

    def files(folder):
        seawall.run(study, folder)
        record = json.loads((folder / "run.json").read_text("utf-8")) | {"seconds": None}
        return record, {x: x.read_bytes() for x in folder.rglob("*.*") if x.name != "run.json"}

    fresh = files(tmp_path)
    known_fits.remembered.cache_clear()
    assert files(tmp_path) == fresh
    assert len(searches) == 1


def test_the_command_says_so_in_another_process(earlier, tmp_path):
    arguments = ["run", SCHOOL, "--only", "fit", "--out"]
    assert "Took" not in command(*arguments, tmp_path / "new").err
    folder = shutil.copytree(earlier, tmp_path / "old")
    ended = subprocess.run(
        [sys.executable, "-m", "seawall", *arguments, folder],
        env=os.environ | {"PYTHONHASHSEED": "1"},
        capture_output=True,
        text=True,
        check=True,
    )
    assert "the fit: baseline." in ended.stderr
