"""The study that a result folder keeps."""

import datetime as dt
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st
from support.manual import ROOT
from support.studies import EXAMPLES, tank

import seawall
from seawall import library
from seawall.api.studies import study_of
from seawall.config import Problems, parse_yaml, yaml_files
from seawall.config.written import as_written, as_yaml, checksum
from seawall.study.folder.study_copy import copy_of

STUDIES = [*library.studies(), ROOT / "tests/released/1/every_form.yaml"]
MARKS = st.sampled_from(" -:#,'\"\\\n\xa0[{*&!|>?%@~")
TEXT = st.text(st.characters(codec="utf-8") | MARKS, max_size=8).map(str.strip)
VALUES = st.recursive(
    st.none() | TEXT | st.sampled_from(["null", "~", "-", "- a", "a: b", "-1e-5", "x" * 120]),
    lambda inner: st.lists(inner).map(tuple) | st.dictionaries(TEXT, inner),
    max_leaves=5,
)


def save_study(study, folder):
    name, text = copy_of(study, folder)
    (folder / name).write_bytes(text.encode())


@pytest.fixture
def project(tmp_path, monkeypatch):
    """The working directory, with the school as its study."""
    (folder := tmp_path / "project").mkdir()
    shutil.copy(EXAMPLES / "school.yaml", folder / "study.yaml")
    shutil.copy(EXAMPLES / "school.csv", folder)
    monkeypatch.chdir(folder)
    return folder


def changed():
    return seawall.load_study(".", fit=None, set={"beta": 2})


def files_of(study):
    return [x.file.path.resolve() for x in study.data.values() if hasattr(x.file, "path")]


def beta(study):
    return seawall.run(study, only="scenarios").parameters["beta"].item()


@given(content=st.dictionaries(TEXT, VALUES, min_size=1, max_size=3))
def test_any_text_reads_back(content):
    assert as_written(parse_yaml(as_yaml(content), "text", Problems())) == content


@pytest.mark.parametrize("name", STUDIES, ids=lambda x: Path(x).name)
def test_it_says_all_that_the_study_and_its_files_do(tmp_path, name):
    save_study(study := seawall.load_study(name), tmp_path)
    again = seawall.load_study(tmp_path)
    assert (repr(again), checksum(again.written)) == (repr(study), checksum(study.written))
    assert len(again.checksums) == 1
    assert files_of(again) == files_of(study)


def test_it_holds_what_python_gave(tmp_path):
    days = pd.date_range("2021-01-01", periods=20)
    frame = pd.DataFrame({"young": np.arange(20) / 7, "old": 1}, days).rename_axis(columns="age")
    gappy = pd.Series([0.1, pd.NA] * 10, days, "Float64")
    study = tank(
        data={"doors": frame, "out": gappy},
        set={"arrivals": {"data": "doors"}, "leaving": {"data": "out", "otherwise": 0}},
        scenarios={
            "01": {"set": {"arrivals": np.array([1 / 3, 2])}},
            "null": {"set": {"opening": dt.date(2021, 1, 5)}, "about": "Two\nlines: # 'both'"},
        },
    )
    results = seawall.run(study, tmp_path, only="scenarios")
    xr.testing.assert_identical(seawall.run(tmp_path).trajectories, results.trajectories)


def test_it_can_be_larger_than_a_file_that_people_write(tmp_path, monkeypatch):
    monkeypatch.setattr(yaml_files, "MAX_BYTES", 100)
    save_study(tank(), tmp_path)
    assert seawall.load_study(tmp_path).measures


def test_it_runs_from_anywhere_and_moves_with_its_data(project, tmp_path, monkeypatch):
    study = seawall.load_study(".", **{"fit.estimate.beta.between": [0.1, 1.6]})
    results = seawall.run(study, "results/a", only="fit")
    monkeypatch.chdir(tmp_path)
    project.rename("moved")
    again = seawall.run("moved/results/a", only="fit")
    pd.testing.assert_frame_equal(again.estimates, results.estimates)
    assert again.estimates["value"][0] == 1.6


def test_a_folder_behind_a_link_finds_its_data(project, tmp_path):
    (tmp_path / "far/away").mkdir(parents=True)
    Path("link").symlink_to(tmp_path / "far/away")
    seawall.run(".", "link", only="data")
    assert seawall.run("link", only="data").data


def test_it_never_takes_the_place_of_the_users(project):
    own = Path("study.yaml").read_bytes()
    for _ in range(2):
        seawall.run(changed(), ".", only="data")
    assert Path("study.yaml").read_bytes() == own
    assert sorted(map(str, Path().glob("*.yaml"))) == ["study.run.yaml", "study.yaml"]
    assert beta("study.run.yaml") == 2
    assert study_of(Path()).fits


def test_it_is_replaced_until_it_is_edited(project):
    seawall.run(".", "out", only="data")
    seawall.run(changed(), "out", only="data")
    assert beta("out") == 2
    path = Path("out/study.yaml")
    path.write_text(path.read_text("utf-8").replace("beta: 2", "beta: 3"), "utf-8")
    seawall.run(changed(), "out", only="data")
    assert (beta("out"), beta("out/study.run.yaml")) == (3, 2)


def test_running_it_into_its_own_folder_changes_nothing(project):
    seawall.run(".", "out", only=["fit", "scenarios"])
    before = Path("out/study.yaml").read_bytes()
    again = seawall.run("out", "out", only="fit")
    assert (again.warnings, again.reused) == ((), ("baseline",))
    assert Path("out/study.yaml").read_bytes() == before


def test_a_folder_knows_its_study_as_it_is_now_or_else_as_it_was_run(project):
    seawall.run(".", "plain", only="data")
    seawall.run(changed(), "changed", only="data")
    assert study_of(Path("plain")).origin == project / "study.yaml"
    Path("study.yaml").unlink()
    assert study_of(Path("plain")).fits
    assert beta(study_of(Path("changed"))) == 2
    Path("plain/study.yaml").unlink()
    with pytest.raises(seawall.InputError, match="has moved"):
        study_of(Path("plain"))


def test_results_named_after_a_built_in_study_do_not_hide_it(project):
    seawall.run(changed(), "demo", only="data")
    assert seawall.load_study("demo").origin == "demo"
    assert beta("./demo") == 2
