"""The examples, through the command, against the answers of independent solvers."""

import hashlib
import json
import shutil

import pandas as pd
import pytest
from support.command import command
from support.studies import EXAMPLES

pytestmark = pytest.mark.xdist_group("examples")

RATES, COUNTS = 1e-5, 2e-3


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = shutil.copytree(EXAMPLES, tmp_path_factory.mktemp("examples") / "방역 연구 2021")
    steps = {"school": "fit,published", "town": "scenarios,sweeps,thresholds"}
    for name, only in steps.items():
        ended = command("run", folder / f"{name}.yaml", "--out", folder / name, "--only", only)
        assert ended.status == 0, ended.err
    return folder


@pytest.mark.parametrize(
    ("name", "columns"),
    [
        ("town/trajectories.csv", "scenario,date,output,age,variant,value"),
        ("town/measures.csv", "scenario,measure,value"),
        ("town/thresholds.csv", "threshold,value,status"),
        ("town/sweeps/easing.csv", "npi,doses,total_cases,peak_severe"),
        ("school/estimates.csv", "parameter,start,end,value,lower,upper"),
        ("school/published.csv", "figure,published,ours,tolerance,agrees,note,kind,source,main"),
    ],
)
def test_columns(folder, name, columns):
    assert (folder / name).read_text("utf-8").startswith(columns)


def test_school(folder):
    estimates = pd.read_csv(folder / "school/estimates.csv", index_col="parameter")["value"]
    assert estimates.to_dict() == pytest.approx({"beta": 1.669226, "gamma": 0.443450}, rel=RATES)
    daily = pd.read_csv(folder / "school/trajectories.csv", index_col=["output", "date"])["value"]
    assert daily["rt", "1978-01-26"] == pytest.approx(2.181088, rel=RATES)


def test_the_towns_scenarios(folder):
    table = pd.read_csv(folder / "town/measures.csv")
    assert table["scenario"][::2].tolist() == ["baseline", "eased", "no_vaccine"]
    expected = [76_755, 49.63, 331_431, 467.6, 495_746, 1_091.07]
    assert table["value"].tolist() == pytest.approx(expected, rel=COUNTS)


def test_the_towns_sweep_and_threshold(folder):
    sweep = pd.read_csv(folder / "town/sweeps/easing.csv", index_col=["npi", "doses"])
    assert len(sweep) == 10
    assert sweep.loc[0.3, 2000].tolist()[:2] == pytest.approx([366_564, 497.3], rel=COUNTS)
    (row,) = pd.read_csv(folder / "town/thresholds.csv").itertuples(index=False)
    assert row[:3] == ("least_distancing", pytest.approx(0.1850, rel=COUNTS), "found")


def test_the_towns_baseline(folder):
    daily = pd.read_csv(folder / "town/trajectories.csv").query("scenario == 'baseline'")
    rt = daily.query("output == 'rt' and date == '2021-01-31'")
    assert rt["age"].isna().all()
    expected = {"old": 1.70830, "new": 2.56245}
    assert rt.set_index("variant")["value"].to_dict() == pytest.approx(expected, rel=RATES)
    given = daily.query("output == 'given'").groupby("age")["value"].sum()
    assert given.tolist() == pytest.approx([0, 603_295, 200_677], rel=COUNTS)


def test_the_record_of_the_run(folder):
    record = json.loads((folder / "school/run.json").read_text("utf-8"))
    inputs = (folder / "school.yaml", folder / "school.csv")
    assert set(record["checksums"].values()) == {
        hashlib.sha256(path.read_bytes()).hexdigest() for path in inputs
    }
    assert (record["format"], record["seed"], record["verdict"]) == (2, 0, "converged")
    assert command("--version").out == f"seawall {record['seawall']}\n"
    assert record["seconds"]["fit"] > 0
    written = {path.name for path in (folder / "school").iterdir()}
    assert written == {*record["files"], record["study_as_run"], "run.json"}
