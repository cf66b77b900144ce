import numpy as np
import pandas as pd
import pytest
from support.problems import only_problem
from support.studies import tank

import seawall

pytestmark = pytest.mark.xdist_group("tank")

WEEKLY = {"values": {"2021-01-07": 7, "2021-01-14": 14}, "covers": 7}


def admissions(**keys):
    return seawall.run(tank(**keys)).measures.set_index("scenario")["value"].to_dict()


@pytest.mark.parametrize(
    ("setting", "expected"),
    [
        (1, 40),
        ([1, 4], 100),
        ({"old": 4, "young": 1}, 100),
        ({"old": 0}, 40),
        ({"times": 2}, 200),
        ({"value": 1, "source": "Census"}, 40),
        ({"steps": {"2021-01-11": 1, "2021-01-16": 0}}, 10 * 5 + 5 * 2),
        ({"data": "weekly", "otherwise": 0}, 2 * 21),
        ({"data": "weekly", "otherwise": "last"}, 2 * (21 + 6 * 2)),
        ({"data": "weekly", "otherwise": 0, "delay": 10}, 2 * (7 + 3 * 2)),
    ],
)
def test_each_way_to_set_a_parameter(setting, expected):
    found = admissions(data={"weekly": WEEKLY}, set={"arrivals": setting})
    assert found["baseline"] == pytest.approx(expected)


def test_a_day_with_no_value_is_not_taken_for_zero():
    study = tank(data={"weekly": WEEKLY}, set={"arrivals": {"data": "weekly"}})
    assert (
        "6 of the study's days, the first of them 2021-01-15" in only_problem(seawall.run, study)[1]
    )


def test_a_pandas_series_drives_a_parameter():
    series = pd.Series(np.arange(20.0), pd.date_range("2021-01-01", periods=20))
    found = admissions(data={"daily": series}, set={"arrivals.old": {"data": "daily"}})
    assert found["baseline"] == pytest.approx(40 + 190)


def test_scenarios_build_on_each_other_in_any_order():
    scenarios = {
        "later": {
            "builds_on": "first",
            "starting": "2021-01-16",
            "set": {"arrivals": {"times": 3}},
        },
        "first": {"starting": "2021-01-11", "set": {"arrivals": 1}},
    }
    expected = {"baseline": 100, "later": 50 + 5 * 2 + 5 * 6, "first": 50 + 10 * 2}
    found = admissions(scenarios=scenarios)
    assert (list(found), found) == (list(expected), pytest.approx(expected))


def test_a_cross_makes_every_combination():
    cross = {
        "young": {"none": {"arrivals.young": 0}, "usual": {}},
        "old": {"few": {"arrivals.old": 1}, "many": {"arrivals.old": 10}},
    }
    found = admissions(scenarios={"plan": {"starting": "2021-01-11", "cross": cross}})
    names = ["baseline", "plan_none_few", "plan_none_many", "plan_usual_few", "plan_usual_many"]
    assert found == pytest.approx(dict(zip(names, [100, 60, 150, 80, 170], strict=True)))


def test_scenarios_agree_exactly_until_they_differ():
    scenarios = {"quick": {"starting": "2021-01-11", "set": {"leaving": 50}}}
    inside = seawall.run(tank(set={"leaving": 0.1}, scenarios=scenarios)).trajectories["inside"]
    is_same = (inside.sel(scenario="quick") == inside.sel(scenario="baseline")).all("age")
    assert is_same.to_numpy().tolist() == [True] * 10 + [False] * 10


def test_a_scenario_that_fails_is_named_and_the_others_finish():
    results = seawall.run(tank(scenarios={"absurd": {"set": {"leaving": -1}}}))
    assert results.measures["value"].tolist() == pytest.approx([100, np.nan], nan_ok=True)
    (warning,) = results.warnings
    assert "'absurd' has no results" in warning
    assert "discharge" in warning


def test_a_baseline_that_fails_is_a_mistake():
    assert "discharge" in only_problem(seawall.run, tank(set={"leaving": -1}))[1]


def test_an_undefined_measure_is_named():
    results = seawall.run(tank(measures={"odd": "total(admitted) / total(discharge)"}))
    assert results.warnings == ("'odd' has no defined value in 'baseline'.",)


def test_the_first_fit_is_the_baseline_and_still_answers_to_its_own_name():
    match = {"inside": {"data": "counted", "error": "poisson"}}
    fit = {"estimate": {"arrivals": {"by": [], "between": [0, 50]}}, "match": match}
    study = tank(
        data={"counted": {"values": {"2021-01-01": 8, "2021-01-02": 16, "2021-01-03": 24}}},
        fit={"first": fit, "leaky": fit | {"set": {"leaving": 0.5}}},
        scenarios={"late": {"builds_on": "first", "set": {"opening": "2021-01-11"}}},
        measures={"all": "total(admitted)", "saved": "reduction(all, first)"},
    )
    found = seawall.run(study).measures.set_index(["scenario", "measure"])["value"]
    assert found["late"].to_dict() == pytest.approx({"all": 80, "saved": 0.5}, rel=1e-4)


def test_a_choice_that_is_a_number_is_read_with_its_groups_name():
    choices = {"2021": {"leaving": 0}, "10000": {"leaving": 1}}
    scenarios = tank(scenarios={"plan": {"cross": {"doses": choices}}}).scenarios
    assert [scenarios[f"plan_{name}"].about for name in choices] == ["2021 doses", "10,000 doses"]
