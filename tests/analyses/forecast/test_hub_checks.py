"""Hub files against the `tasks.json` of a made-up hub."""

import datetime as dt
import hashlib
import json
import pickle
from pathlib import Path

import numpy as np
import pytest
from support.problems import only_problem

import seawall
from seawall.analyses.forecast.forecasts import Forecast
from seawall.analyses.forecast.hub import read_hub
from seawall.analyses.forecast.hub_checks import hub_warnings
from seawall.analyses.forecast.weeks import History
from seawall.config import from_python
from seawall.study.steps import check_study

ORIGIN = dt.date(2030, 2, 16)
SATURDAYS = [str(ORIGIN + dt.timedelta(weeks=n)) for n in range(-1, 7)]
COLUMNS = {x: x for x in ("reference_date", "target", "horizon", "target_end_date", "location")}
HUB = {
    "tasks": "tasks.json",
    "location": "01",
    "targets": {"cases": "wk cases"},
    "first_horizon": 0,
    "quantiles": [0.25, 0.5, 0.75],
}
VALUE = {"type": "integer", "minimum": 0}
QUANTILE = {"output_type_id": {"required": [0.25, 0.5, 0.75]}, "value": VALUE, "is_required": True}
PMF = {"output_type_id": {"required": ["up", "down"]}, "value": VALUE, "is_required": True}


def ids(*optional, required=None):
    return {"required": required, "optional": list(optional) or None}


def sample(is_required=False, **changes):
    counts = {"type": "integer", "min_samples_per_task": 50, "max_samples_per_task": 100}
    return {"output_type_id_params": counts | changes, "value": VALUE, "is_required": is_required}


def task(types=None, **changes):
    columns = {
        "reference_date": ids(*SATURDAYS[:3]),
        "target": ids("wk cases", "wk deaths"),
        "horizon": ids(-1, 0, 1, 2, 3),
        "target_end_date": ids(*SATURDAYS),
        "location": ids("01", "02"),
    }
    types = types or {"quantile": QUANTILE, "sample": sample()}
    return {"task_ids": columns | changes, "output_type": types}


def a_round(*tasks, **changes):
    peak = task({"quantile": QUANTILE}, target=ids("peak"), horizon=ids(), target_end_date=ids())
    usual = [task({"pmf": PMF}, target=ids("trend")), peak, task()]
    named = {"round_id_from_variable": True, "round_id": "reference_date"}
    return named | {"model_tasks": list(tasks) or usual} | changes


def one(types=None, **changes):
    """A round with one task."""
    return a_round(task(types, **changes))


def write_tasks(*rounds):
    Path("tasks.json").write_text(json.dumps({"rounds": rounds}, indent="\t"))


def read(**changes):
    entry = from_python({k: x for k, x in (HUB | changes).items() if x is not None}, "hub")
    hub = read_hub(entry, ["cases", "deaths"], lambda item: Path(item.text()))
    entry.problems.raise_any()
    return hub


def warnings(*rounds, origins=(ORIGIN,), weeks=4, is_count=True, **changes):
    write_tasks(*rounds or [a_round()])
    history = History(np.ones(3), ORIGIN, is_flow=True, is_count=is_count)
    made = {
        origin: [Forecast(x, origin, history, np.ones((1, 7 * weeks))) for x in ("cases", "deaths")]
        for origin in origins
    }
    return hub_warnings(read(**changes), made)


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


BOTH = {"targets": {"cases": "wk cases", "deaths": "wk deaths"}}
OLD_QUANTILE = {"output_type_id": ids(0.1, 0.25, 0.75, required=[0.5]), "value": VALUE}
OLD_MEAN = {"output_type_id": ids("NA"), "value": VALUE}
BLANKS = {"columns": COLUMNS | {"age": {"text": "NA"}}}
EVERY_END = one(target_end_date=ids(required=SATURDAYS))


@pytest.mark.parametrize(
    ("hub_round", "changes"),
    [
        (a_round(), {}),
        (a_round(), BOTH),
        (a_round(), {"weeks": 1, "samples": 0}),
        (a_round(), {"first_horizon": 1, "weeks": 3, "samples": 50}),
        (a_round(task({"quantile": QUANTILE}), task({"sample": sample(True)})), {}),
        (a_round(task(horizon=ids(required=[0, 1])), task(horizon=ids(2, 3))), {}),
        (one({"sample": sample(True)}), {"quantiles": []}),
        (one({"quantile": OLD_QUANTILE, "mean": OLD_MEAN}), {"samples": 0}),
        (one({"sample": sample(type="character", max_length=3)}), BOTH | {"quantiles": []}),
        (one({"sample": sample(compound_taskid_set=["target"])}), BOTH | {"quantiles": []}),
        (one({"sample": sample(compound_taskid_set=["location"])}), {"quantiles": []}),
        (
            one({"sample": sample() | {"value": {"type": "double"}}}),
            {"quantiles": [], "is_count": 0},
        ),
        (one(age=ids()), BLANKS),
        (one(reference_date=ids(required=SATURDAYS)), {}),
        (EVERY_END | {"derived_task_ids": ["target_end_date"]}, {}),
        (a_round(round_id_from_variable=False, round_id="2030-02-23"), {}),
        (a_round(), {"tasks": None, "origins": [dt.date(2030, 2, 13)], "weeks": 8}),
        (a_round(), {"model": f"{'a' * 16}-{'b' * 16}"}),
    ],
)
def test_a_file_that_the_hub_takes_gets_no_warning(hub_round, changes):
    assert warnings(hub_round, **changes) == []


@pytest.mark.parametrize(
    ("hub_round", "changes", "key", "words"),
    [
        (a_round(), {"location": "1"}, "location", "Under 'location', give one of '01', '02'."),
        (a_round(), {"targets": {"cases": "wk case"}}, "targets", "'wk cases', 'wk deaths'"),
        (a_round(), {"targets": {"cases": "trend"}}, "targets", "'trend' only as 'pmf'"),
        (a_round(), {"weeks": 8}, "first_horizon", "not take '4' in the column 'horizon'"),
        (a_round(), {"first_horizon": 1}, "first_horizon", "'weeks' so as to stay within '-1'"),
        (a_round(), {"quantiles": [0.5]}, "quantiles", "'quantiles: [0.25, 0.5, 0.75]'"),
        (a_round(), {"quantiles": None}, "", "'quantiles: [0.25, 0.5, 0.75]'"),
        (a_round(), {"samples": 49}, "samples", "50 to 100 samples, not 49. Give 'samples: 50'"),
        (a_round(), {"samples": 101}, "samples", "Give 'samples: 100'"),
        (a_round(), {"is_count": False}, "targets", "only whole numbers for 'wk cases'"),
        (a_round(), BLANKS, "columns", "should not have 'age'"),
        (a_round(file_format=["parquet"]), {}, "tasks", "no CSV"),
        (
            a_round(),
            {"columns": COLUMNS | {"reference_date": {"text": SATURDAYS[0]}}},
            "columns",
            "2030-02-09",
        ),
        (one(age=ids("all")), {}, "", "the file lacks 'age'. Under 'columns', list"),
        (one(age=ids("all")), BLANKS, "columns", "not take 'NA' in the column 'age'"),
        (one(location=ids()), {}, "", "give location: {text: NA}"),
        (one(target_end_date=ids(*SATURDAYS[:4])), {}, "", "'2030-03-09' in the column"),
        (one({"quantile": QUANTILE}), {}, "", "no samples of 'wk cases'. Give 'samples: 0'"),
        (one({"sample": sample()}), {}, "quantiles", "Give 'quantiles: []'"),
        (
            one({"quantile": QUANTILE, "sample": sample(type="character", max_length=2)}),
            {},
            "",
            "2 characters",
        ),
        (
            one({"quantile": QUANTILE, "sample": sample(compound_taskid_set=["location"])}),
            BOTH,
            "",
            "span its targets",
        ),
        (
            one({"quantile": QUANTILE | {"value": VALUE | {"maximum": 1}}}),
            {"samples": 0},
            "targets",
            "above the hub's limit of 1",
        ),
        (
            one({"quantile": QUANTILE | {"value": VALUE | {"minimum": 9}}}),
            {"samples": 0},
            "targets",
            "below the hub's limit of 9",
        ),
    ],
)
def test_each_refusal_is_told_once_at_its_key(hub_round, changes, key, words):
    (warning,) = warnings(hub_round, **changes)
    assert (warning.code, str(warning.place)) == ("hub_refuses", f"hub.{key}".strip("."))
    assert words in warning


DEMANDED = {"target": ids(required=["trend"]), "location": ids(required=["01"]), "horizon": ids()}


@pytest.mark.parametrize(
    ("hub_round", "changes", "words"),
    [
        (one(horizon=ids(required=[0, 1, 2, 3])), {"weeks": 2}, "'2', '3' in the column 'horizon'"),
        (one(location=ids(required=["01", "02"])), {}, "Forecast each 'location' apart"),
        (one(target=ids("wk cases", required=["wk deaths"])), {}, "for each under 'targets'"),
        (EVERY_END, {}, "'2030-02-09'"),
        (a_round(), {"quantiles": []}, "their levels under 'quantiles'"),
        (one({"quantile": QUANTILE, "sample": sample(True)}), {"samples": 0}, "as 'samples'"),
        (one({"quantile": OLD_QUANTILE, "sample": sample()}), {"quantiles": []}, "'quantile'"),
        (one({"quantile": QUANTILE, "pmf": PMF}), {"samples": 0}, "writes no 'pmf'"),
        (a_round(task(), task({"pmf": PMF}, **DEMANDED, target_end_date=ids())), {}, "'trend'"),
    ],
)
def test_what_is_required_and_missing(hub_round, changes, words):
    (warning,) = warnings(hub_round, **changes)
    assert warning.code == "hub_incomplete"
    assert words in warning


def test_a_wednesday_is_no_round_and_hides_no_other_fault():
    date, location = warnings(origins=[dt.date(2030, 2, 13)], location="03")
    assert (date.code, location.code) == ("hub_no_round", "hub_refuses")
    assert "no round on Wednesday 2030-02-20" in date.text
    assert "Saturday 2030-02-23, is forecast from 2030-02-16. Change 'origin'" in date.cure


def test_a_round_with_a_name():
    (warning,) = warnings(a_round(round_id_from_variable=False, round_id="winter"))
    assert "Its rounds are 'winter'" in warning.cure


def test_each_origin_meets_its_own_round():
    early = one(reference_date=ids(SATURDAYS[1]), location=ids("02"))
    rounds = early, one(reference_date=ids(SATURDAYS[2]))
    assert warnings(*rounds) == []
    assert len(warnings(*rounds, origins=[dt.date(2030, 2, 9), ORIGIN])) == 1


def test_a_long_name_needs_no_tasks():
    (warning,) = warnings(tasks=None, model=f"{'a' * 17}-sir")
    assert (warning.code, str(warning.place)) == ("hub_name_long", "hub.model")


def test_a_fixed_text_can_be_a_tasks_name():
    hub = read(tasks=None, columns={"horizon": "horizon", "level": {"text": "location"}})
    assert hub.cells(ORIGIN, "cases", 0) == {"horizon": 0, "level": "location"}


def test_a_file_with_nothing_in_it_is_refused():
    assert "would be empty" in only_problem(read, tasks=None, quantiles=[], samples=0)[1]


@pytest.mark.parametrize(
    ("old", "new", "at", "words"),
    [
        ('"round_id": ', '"round_id" ', '"round_id" ', "not valid JSON: expecting ':'"),
        ('"rounds"', '"round"', "{", "The file has no 'rounds'"),
        ('"round_id": "reference_date"', '"round_id": "date"', '"date"', "no task id 'date'"),
        ("min_samples_per_task", "min", "output_type_id_params", "no 'min_samples_per_task'"),
        ("0.75", "75", "\t75", "between 0 and 1"),
    ],
)
def test_a_broken_file_of_tasks_is_refused_at_its_line(old, new, at, words):
    write_tasks(one())
    (path := Path("tasks.json")).write_text(text := path.read_text().replace(old, new))
    line, said = only_problem(read)
    assert line == text[: text.index(at)].count("\n") + 1
    assert words in said


@pytest.mark.parametrize(
    "content", [b"", b"[]", b"<html>", b"\xff\x00\xfe", b"[" * 100_000], ids=len
)
def test_another_kind_of_file(content):
    Path("tasks.json").write_bytes(content)
    assert "hub-config/tasks.json" in only_problem(read)[1]


STUDY = """
start: 2030-01-06
end: 2030-02-16
model:
  parameters: {beta: {value: 0.3, between: [0, 2]}}
  compartments: {S: 1000000, I: 100, R: 0}
  flows:
    infection: {from: S, to: I, rate: beta * I / 1000000}
    report: {from: I, to: R, rate: 1 / 4}
  outputs: {cases: report}
data:
  reported:
    covers: 7
    values: {2030-01-12: 205, 2030-01-19: 280, 2030-01-26: 410, 2030-02-02: 540, 2030-02-09: 790,
             2030-02-16: 950}
fit:
  estimate: {beta: {}}
  match: {cases: {data: reported, likelihood: negative_binomial}}
forecast:
  hub:
    tasks: ../tasks.json
    targets: {cases: wk cases}
    quantiles: [0.25, 0.5, 0.75]
    first_horizon: 0
    location: "03"
"""


@pytest.fixture
def study():
    write_tasks(a_round())
    Path("north").mkdir()
    Path("north/study.yaml").write_text(STUDY)
    return seawall.load_study("north")


def test_a_check_and_a_run_warn_alike_and_the_copy_finds_the_tasks(study):
    (warning,) = check_study(pickle.loads(pickle.dumps(study))).diagnostics
    assert (warning.code, warning.place.line) == ("hub_refuses", 25)
    results = seawall.run(study, "results/north", only="forecast")
    assert results.warnings == (warning,)
    table = results.tables["forecast/2030-02-23-seawall-forecast"]
    medians = table.query("output_type_id == '0.5'")["value"]
    assert (len(table), list(medians)) == (4 * 103, list(results.tables["forecast"]["median"]))
    digest = hashlib.sha256(Path("tasks.json").read_bytes()).hexdigest()
    assert digest in json.loads(Path("results/north/run.json").read_text())["checksums"].values()
    assert "../../tasks.json" in Path("results/north/study.yaml").read_text()
    assert digest in seawall.load_study("results/north/study.yaml").checksums.values()
    Path("tasks.json").unlink()
    line, said = only_problem(seawall.load_study, "north")
    assert (line, said[:16]) == (21, "There is no file")


def test_a_backtest_warns_once_and_keeps_its_results(study):
    write_tasks(one(reference_date=ids(SATURDAYS[1])))
    tested = seawall.backtest("north", "2030-01-26", "2030-02-09", weeks=1)
    assert [each.code for each in tested.warnings] == ["hub_no_round", "hub_refuses"]
    assert "2 of 3 origins" in tested.warnings[0]
    assert len(tested.made) == 3
