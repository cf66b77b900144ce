"""The explorer against `seawall.run`, which is given the YAML that the explorer writes."""

import io
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from support.studies import tank

import seawall
from seawall.analyses.thresholds import report
from seawall.config import from_python
from seawall.data import Files
from seawall.explorer.answering import Explorer, UnwantedError, samples_of
from seawall.explorer.choices import presets
from seawall.explorer.downloads import as_csv, as_yaml
from seawall.study import runner
from seawall.study.runner import Runner

pytestmark = pytest.mark.xdist_group("explorer")

EVERY_LEVER = {
    "beta": 1.25,
    "npi": 0.55,
    'risk["65+"]': 0.15,
    "doses": 60,
    "order": "old_first",
    "opening": "2021-01-15",
}


def request(explorer, positions, question=None, charts=("cases", "severe", "rt"), on="baseline"):
    scenario = {"builds_on": on, "starting": "2021-01-18", "set": positions}
    keys = {"scenario": scenario, "charts": charts, "question": question}
    return explorer.read_request(from_python(keys, "request"))


def row(table, **keys):
    (found,) = table[(table[list(keys)] == pd.Series(keys)).all(axis=1)].to_dict("records")
    return found


@pytest.fixture(scope="module")
def asked(village):
    return request(village, EVERY_LEVER, "least_distancing", on="stepped")


@pytest.fixture(scope="module")
def results(village, asked, run_pasted):
    return run_pasted(as_yaml(village.study, [asked.choice], asked.question), "uncertainty")


def test_lines_and_bands_are_those_of_a_run(village, asked, results):
    lines, own = village.answer(asked)["lines"], results.trajectories.sel(scenario="explored")
    assert lines["cases"]["y"] == pytest.approx(own["cases"].sum("age").values, rel=1e-6)
    assert lines["rt"]["y"] == pytest.approx(own["rt"].values, rel=1e-6)
    band = results.tables["uncertainty/trajectories"]
    band = band[(band["scenario"] == "explored") & (band["output"] == "severe")]
    for end in ("lower", "upper"):
        assert lines["severe"][end] == pytest.approx(band[end].to_numpy(), rel=1e-6)


def test_measures_and_their_intervals_are_those_of_a_run(village, asked, results):
    measures, table = village.answer(asked)["measures"], results.tables["uncertainty/measures"]
    for name in ("total_cases", "peak_severe", "averted"):
        theirs = row(table, scenario="explored", measure=name)
        ends = [float(end.replace(",", "")) for end in measures[name]["interval"].split(" to ")]
        assert measures[name]["value"] == pytest.approx(theirs["value"], rel=1e-6)
        assert ends == pytest.approx([theirs["lower"], theirs["upper"]], rel=5e-3)
    day = row(table, scenario="explored", measure="peak_day")["value"]
    assert measures["peak_day"]["text"] == f"{day.day} {day:%B %Y}"


def test_the_threshold_and_its_interval_are_those_of_a_run(village, asked, results):
    told = village.refined(asked)["threshold"]
    assert "95% interval" in told["sentence"]
    theirs = row(results.thresholds, threshold="explored")
    said = report.point_in_words(results.study, results.study.thresholds["explored"], theirs)
    assert told["sentence"] == f"From 18 January 2021, {said}."


def test_the_threshold_s_position_just_meets_its_condition(village, asked):
    position = village.answer(asked)["threshold"]["position"]
    for npi, holds in ((position, True), (position - 0.001, False)):
        there = request(village, EVERY_LEVER | {"npi": npi}, "least_distancing", on="stepped")
        assert village.answer(there)["verdict"]["holds"] is holds


def test_a_threshold_on_the_day_of_the_change_is_that_of_a_run(village, run_pasted):
    asked = request(village, {"npi": 0.6, "doses": 10}, "last_day_to_act")
    results = run_pasted(as_yaml(village.study, [asked.choice], asked.question))
    theirs = row(results.thresholds, threshold="explored")
    assert theirs["status"] == "found"
    assert village.answer(asked)["threshold"]["position"] == theirs["value"].isoformat()


def test_no_day_is_sought_while_nothing_changes_on_it(village):
    told = village.answer(request(village, {"doses": 50}, "last_day_to_act"))["threshold"]
    assert told["sentence"].startswith("Move a lever")


def test_each_scenario_of_the_study_gives_what_a_run_gives(village, results):
    for name, choice in presets(village.runner, village.levers).items():
        asked = request(village, {})
        answer = village.answer(replace(asked, choice=choice))
        theirs = row(results.measures, scenario=name, measure="peak_severe")["value"]
        assert answer["measures"]["peak_severe"]["value"] == pytest.approx(theirs, rel=1e-6)


def test_the_csv_has_each_scenario_with_the_bands_of_reproduction_numbers(village, asked, results):
    choices = [asked.choice, request(village, {}).choice]
    table = pd.read_csv(io.BytesIO(as_csv(village, choices, asked.panels)))
    assert list(table) == ["scenario", "date", "output", "value", "lower", "upper"]
    assert len(table) == 2 * 3 * 90
    ours = row(table, scenario="pinned_1", output="rt", date="2021-02-01")
    day, bands = pd.Timestamp("2021-02-01"), results.tables["uncertainty/trajectories"]
    theirs = row(bands, scenario="baseline", output="rt", date=day)
    assert (ours["lower"], ours["upper"]) == pytest.approx((theirs["lower"], theirs["upper"]))


def test_slow_work_is_given_up_once_it_is_not_wanted(village, asked):
    wanted = iter([True, True, False])
    with pytest.raises(UnwantedError):
        village.refined(asked, wanted.__next__)


def test_a_tank_by_hand():
    study = tank(
        scenarios={"explored": {"starting": "2021-01-11", "set": {"arrivals.old": 8}}},
        thresholds={
            "most": {
                "starting": "2021-01-11",
                "highest": "arrivals.old",
                "between": [0, 50],
                "keep": "admissions <= 200",
            }
        },
    )
    explorer = Explorer(Runner(study, Files()))
    asked = request(explorer, {"arrivals.old": 13}, "most", ["inside"])
    answer = explorer.answer(asked)
    assert answer["measures"]["admissions"]["value"] == pytest.approx(17 * 5 + 3 * 15)
    assert answer["lines"]["inside"] == {"y": pytest.approx([*range(5, 86, 5), 100, 115, 130])}
    assert answer["threshold"]["position"] == 36.3  # 100 + 3 (x - 3) = 200
    assert not answer["has_more"]
    assert "\n  explored_2:\n" in as_yaml(study, [asked.choice], None)


@pytest.mark.parametrize(("seed", "refits"), [(0, [1]), (1, [1, 40])])
def test_a_run_s_draws_are_taken_only_if_they_are_the_right_ones(
    village, tmp_path, monkeypatch, seed, refits
):
    seawall.run(replace(village.study, seed=seed), tmp_path, only=["uncertainty"])
    counts, draw = [], runner.draw_samples

    def counted(fit, count, *others, **keys):
        counts.append(count)
        return draw(fit, count, *others, **keys)

    monkeypatch.setattr(runner, "draw_samples", counted)
    found = samples_of(Runner(village.study, Files(), saved=tmp_path), 40, tmp_path)
    assert counts == refits
    np.testing.assert_allclose(found["baseline"].vectors, village.samples["baseline"].vectors, 1e-6)
