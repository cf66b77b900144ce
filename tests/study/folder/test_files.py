import csv
import io
import json

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.command import command
from support.problems import only_problem
from support.studies import grid_text, tank

import seawall
from seawall.config.spreadsheets import guarded, unguarded
from seawall.study.folder import csv_files
from seawall.study.folder.csv_files import write_csv

pytestmark = pytest.mark.xdist_group("tank")

QUESTIONS = {
    "scenarios": {"closed": {"set": {"arrivals": 0}}},
    "sweeps": {"it": {"vary": {"arrivals": [1, 2]}}},
    "thresholds": {"most": {"highest": "arrivals", "between": [0, 9], "keep": "admissions < 50"}},
}


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


def files(folder):
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize(
    ("only", "expected"),
    [
        ("data", set()),
        ("measures", {"measures.csv"}),
        ("scenarios", {"measures.csv", "trajectories.csv"}),
        ("thresholds", {"thresholds.csv"}),
        (["sweeps", "published"], {"sweeps/it.csv", "published.csv"}),
    ],
)
def test_only_the_steps_asked_for_write_files(tmp_path, only, expected):
    seawall.run(tank(**QUESTIONS), tmp_path, only=only)
    assert files(tmp_path) == {"run.json", "study.yaml", *expected}


def test_without_a_folder_nothing_is_written(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert len(seawall.run(tank(**QUESTIONS)).sweeps["it"]) == 2
    assert files(tmp_path) == set()


def test_a_sweep_can_be_read_from_another_working_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    results = seawall.run(tank(**QUESTIONS), "out", only="sweeps")
    monkeypatch.chdir("out")
    assert len(results.sweeps["it"]) == 2


def test_a_file_that_cannot_be_replaced_is_named(tmp_path):
    (tmp_path / "measures.csv").mkdir()
    assert "cannot be written" in only_problem(seawall.run, tank(), tmp_path, only="measures")[1]
    assert files(tmp_path) == set()


def test_a_result_is_never_written_over_the_data(tmp_path):
    (path := tmp_path / "measures.csv").write_text(text := "date,npi\n2021-01-01,3\n")
    study = tank(data={"npi": {"file": path}})
    assert "written over" in only_problem(seawall.run, study, tmp_path, only="measures")[1]
    assert path.read_text() == text


def test_data_can_lie_beside_the_files_of_sweeps(tmp_path):
    def run(name):
        (path := tmp_path / name).write_text("date,npi\n2021-01-01,3\n")
        study = tank(data={"npi": {"file": path}}, sweeps=QUESTIONS["sweeps"])
        return seawall.run(study, tmp_path, only="sweeps")

    (tmp_path / "sweeps").mkdir()
    assert "written over" in only_problem(run, "sweeps/it.csv")[1]
    assert list(run("sweeps/npi.csv").sweeps) == list(run("sweeps.csv").sweeps) == ["it"]


def test_files_from_other_inputs_are_pointed_out(tmp_path):
    def run(runs, only):
        (tmp_path / "study.yaml").write_text(grid_text(runs))
        return command("run", tmp_path, "--out", tmp_path / "out", "--only", only).err

    run(200, "sweeps")
    assert "Warning" not in run(200, "data")
    assert "sweeps/grid.csv" in run(300, "data")
    assert "sweeps/grid.csv" in json.loads((tmp_path / "out/run.json").read_text())["files"]


@pytest.mark.parametrize("differs", ["data", "model"])
def test_files_from_another_study_in_python_are_pointed_out(tmp_path, differs):
    def warnings(number, only):
        own = {"data": 1, "model": 1, differs: number}
        values = pd.Series(1.0, pd.date_range("2021-01-01", periods=200))
        values.iloc[100] = own["data"]  # where a series' repr would not show it
        model = seawall.define_model(compartments={"I": own["model"]}, flows={})
        keys = {"start": "2021-01-01", "end": "2021-01-02", "data": {"x": values}}
        return seawall.run(seawall.define_study(model=model, **keys), tmp_path, only=only).warnings

    assert warnings(1, "scenarios") == warnings(1, "data") == ()
    assert "trajectories.csv" in warnings(2, "data")[0]


def test_part_of_a_table_does_not_replace_the_whole(tmp_path):
    threshold = {"highest": "arrivals", "keep": "admissions <= 500"}
    study = tank(
        scenarios={"leaky": {"set": {"leaving": 0.1}}},
        thresholds={"one": threshold, "other": threshold},
        findings="{threshold(one)}",
    )
    seawall.run(study, tmp_path, only=["scenarios", "thresholds"])
    seawall.run(study, tmp_path, only=["fit", "findings"])
    saved = seawall.load_results(tmp_path)
    assert list(saved.thresholds["threshold"]) == ["one", "other"]
    assert list(saved.trajectories["scenario"]) == ["baseline", "leaky"]


@given(values=st.lists(st.floats(), min_size=1))
def test_numbers_keep_every_digit(values):
    write_csv(file := io.BytesIO(), ["x", "absent"], [{"x": values}])
    _, *lines = csv.reader(io.StringIO(file.getvalue().decode()))
    assert np.array_equal([float(x or "nan") for x, _ in lines], values, equal_nan=True)


@pytest.mark.parametrize("last", ["Seoul", "서울"])
def test_only_a_table_that_needs_it_tells_excel_its_encoding(monkeypatch, last):
    monkeypatch.setattr(csv_files, "_BLOCK", 5)
    write_csv(file := io.BytesIO(), ["place"], [{"place": ["Busan", "Daegu"]}, {"place": [last]}])
    encoding = "ascii" if last == "Seoul" else "utf-8-sig"
    assert file.getvalue() == f"place\nBusan\nDaegu\n{last}\n".encode(encoding)


@given(st.text("'=+-@ \t1.a"))
def test_a_guarded_text_comes_back_as_it_was(text):
    assert unguarded(guarded(text)) == text


def test_a_users_text_stays_text_in_a_spreadsheet(tmp_path):
    formulas = ["=1+1", "+A1", "-A1", "@SUM(A1)", ' =T("a,b")']
    plain = ["65+", "-5", "서울", 'a "b", c']
    model = {
        "dimensions": {"group": [*formulas[:4], *plain]},
        "compartments": {"S": {"by": "group"}},
        "flows": {},
    }
    study = seawall.define_study(
        start="2021-01-01",
        end="2021-01-01",
        model=model,
        published={text: {"published": 1, "ours": "-1", "note": text} for text in formulas},
    )
    seawall.run(study, tmp_path, only=["scenarios", "published"])
    quoted = [f"'{text}" for text in formulas]
    assert [row[3] for row in rows(tmp_path / "trajectories.csv")[1:]] == [*quoted[:4], *plain]
    written = [row[:6] for row in rows(tmp_path / "published.csv")[1:]]
    assert written == [[x, "1.0", "-1.0", "", "", x] for x in quoted]
