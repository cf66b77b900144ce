"""A study changed from Python, and a result folder read back."""

import datetime as dt
import hashlib
import json
import pickle
import shutil
from pathlib import Path

import pandas as pd
import pytest
import xarray as xr
from support.studies import tank

import seawall
from seawall.study.folder import record

EXAMPLES = Path(__file__).parents[3] / "examples"
SCHOOL = EXAMPLES / "school.yaml"
SWEPT = tank(sweeps={"it": {"vary": {"arrivals": [1, 2]}}})


@pytest.fixture(scope="module")
def awkward(tmp_path_factory):
    """Labels that look like numbers, gaps and formulas, and measures that are dates."""
    study = seawall.define_study(
        start="2021-01-01",
        end="2021-01-20",
        model={
            "dimensions": {
                "place": ["NA", "01", "=1+1", "a,b", "'=kept", "서울"],
                "age": ["9", "10"],
            },
            "parameters": {"speed": 0.1},
            "compartments": {"A": {"by": ["place", "age"], "initial": 100}},
            "flows": {"leaving": {"from": "A", "rate": "speed"}},
            "outputs": {"left": "A", "by_age": "sum(A, place)", "all": "sum(leaving)"},
        },
        measures={"most": "peak(all)", "when": "date_of_peak(all)"},
        scenarios={"slow": {"set": {"speed": 0.01}}, "1e5": {"set": {"speed": 0.3}}},
        sweeps={"grid": {"vary": {"speed": [0.1, 1 / 3], "starting": ["2021-01-05"]}}},
        published={"=A": {"published": 1, "ours": "most", "tolerance": 1}},
    )
    folder = tmp_path_factory.mktemp("results")
    return seawall.run(study, folder), seawall.load_results(folder)


@pytest.fixture(scope="module")
def school_folder(tmp_path_factory):
    seawall.run(SCHOOL, folder := tmp_path_factory.mktemp("school"), only="fit")
    return folder


def test_a_folder_reads_back_as_it_was_written(awkward):
    results, saved = awkward
    xr.testing.assert_equal(saved.trajectories, results.trajectories)
    for name in ("measures", "published"):
        tables = (getattr(each, name).dropna(axis=1, how="all") for each in (saved, results))
        pd.testing.assert_frame_equal(*tables, check_dtype=False, check_exact=True)
    assert dt.date(2021, 1, 1) in set(saved.measures["value"])
    assert list(saved.sweeps["grid"]["speed"]) == [0.1, 1 / 3]


def test_findings_and_charts_come_back_too(awkward, tmp_path):
    results, saved = awkward
    assert seawall.findings(saved) == seawall.findings(results)
    before, after = seawall.charts(results), seawall.charts(saved)
    assert list(after) == list(before) != []
    name = next(iter(before))
    assert after[name].to_dict(validate=False) == before[name].to_dict(validate=False)


def test_representations_say_what_there_is(awkward):
    results, saved = awkward
    assert repr(results).splitlines()[1:] == repr(saved).splitlines()[1:]
    assert "  trajectories  left, by_age, all" in repr(results)
    assert "  scenarios   baseline, slow, 1e5" in repr(results.study)
    assert "A[place, age]" in repr(results.study.model)
    assert "speed=0.1" in repr(results.study.model)


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda folder: (folder / "run.json").unlink(), "run.json: This file cannot be read"),
        (lambda folder: (folder / "run.json").write_text("[1]"), "not the record of a run"),
        (lambda folder: (folder / "run.json").write_text('{"format": 99}'), "a later seawall"),
        (lambda folder: (folder / "estimates.csv").unlink(), "estimates.csv: This result cannot"),
        (lambda folder: (folder / "matches.csv").write_text("a\n" + "x," * 8 + "x"), "changed"),
    ],
)
def test_a_damaged_folder_is_named(school_folder, tmp_path, damage, cause):
    damage(folder := shutil.copytree(school_folder, tmp_path / "copy"))
    with pytest.raises(seawall.InputError, match=cause):
        seawall.load_results(folder)


def changed(folder):
    with pytest.warns(UserWarning, match="changed or removed") as caught:
        saved = seawall.load_results(folder)
    assert saved.warnings[0].code == "files_changed"
    assert str(saved.warnings[0]) in str(caught[0].message)
    return saved


@pytest.fixture
def swept(tmp_path):
    """A result folder's sweep."""
    seawall.run(SWEPT, tmp_path, only="sweeps")
    return tmp_path / "sweeps/it.csv"


def test_each_file_has_its_checksum_in_the_record(awkward):
    folder = awkward[1].folder
    files = [x for x in folder.rglob("*") if x.is_file() and x.name != "run.json"]
    assert len(files) > 5
    record = (folder / "run.json").read_text("utf-8")
    assert all(hashlib.sha256(x.read_bytes()).hexdigest() in record for x in files)


def test_a_table_that_was_cut_short_is_pointed_out_until_it_is_made_again(swept, tmp_path):
    swept.write_bytes(swept.read_bytes()[:-8])
    seawall.run(SWEPT, tmp_path, only="measures")
    assert "sweeps/it.csv." in changed(tmp_path).warnings[0]
    seawall.run(SWEPT, tmp_path, only="sweeps")
    assert seawall.load_results(tmp_path).warnings == ()


def test_columns_that_were_moved_keep_their_names(swept, tmp_path):
    table = pd.read_csv(swept).assign(mine=0)
    table[table.columns[::-1]].to_csv(swept, index=False)
    first = changed(tmp_path).sweeps["it"].iloc[0].to_dict()
    assert first == {"arrivals": 1, "admissions": pytest.approx(40), "failure": ""}


def test_a_table_that_stays_keeps_its_warning_once_and_no_longer(tmp_path):
    def codes(leaving, only):
        seawall.run(tank(sweeps={"it": {"vary": {"leaving": [0, leaving]}}}), tmp_path, only=only)
        return [each.code for each in seawall.load_results(tmp_path).warnings]

    for only in ("sweeps", "measures", "sweeps"):
        assert codes(-1, only) == ["sweep_runs_failed"]
    assert codes(1, ["sweeps", "measures"]) == []


def test_line_endings_are_no_change(swept, tmp_path):
    for path in (x for x in tmp_path.rglob("*") if x.is_file()):
        path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
    saved = seawall.load_results(tmp_path)
    assert (saved.warnings, len(saved.sweeps["it"])) == ((), 2)


def test_a_run_that_ends_during_the_loading_is_no_change(swept, tmp_path, monkeypatch):
    def stored_after_a_run(*arguments):
        monkeypatch.undo()
        seawall.run(tank(sweeps={"it": {"vary": {"arrivals": [3]}}}), tmp_path, only="sweeps")
        return record.stored(*arguments)

    monkeypatch.setattr("seawall.study.folder.saved.stored", stored_after_a_run)
    saved = seawall.load_results(tmp_path)
    assert (saved.warnings, list(saved.sweeps["it"]["arrivals"])) == ((), [3])


def test_changes_add_replace_and_remove_by_name(tmp_path):
    town = EXAMPLES / "town.yaml"
    extra = {"closed": {"set": {"npi": 1}}, "eased": None}
    study = seawall.load_study(town, title="Mine", scenarios=extra, sweeps=None, thresholds=None)
    assert (study.title, list(study.scenarios)) == ("Mine", ["baseline", "no_vaccine", "closed"])
    assert not study.sweeps
    seawall.run(study, tmp_path, only="data")
    assert "changes in Python" in json.loads((tmp_path / "run.json").read_text())["checksums"]
    with pytest.raises(
        seawall.InputError, match=r"(?s)study\.scenarios\.easd.*Did you mean 'eased'"
    ):
        seawall.load_study(town, scenarios={"easd": None})


def test_saved_results_can_be_sent_to_another_process(tmp_path):
    study = tank(sweeps={"it": {"vary": {"arrivals": [1, 2]}}})
    results = seawall.run(study, tmp_path, only="sweeps")
    copy = pickle.loads(pickle.dumps(seawall.load_results(tmp_path)))
    assert list(copy.sweeps["it"]["admissions"]) == list(results.sweeps["it"]["admissions"])
