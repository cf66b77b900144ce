"""`level` under `data`, `interpolate` under `set`, and the warning about levels."""

import numpy as np
import pytest
from support.cases import case, codes, measures
from support.fits import START, day, fitted, gone, study_of, values
from support.problems import only_problem

import seawall
from seawall.data import Files
from seawall.scenarios.levels import level_warnings
from seawall.study.runner import Runner

WEEKS = {"values": {day(6): 70, day(13): 140, day(20): 35}, "covers": 7}


def study(data, setting=(), parameter=0, flow=None, output="x", **model):
    return seawall.define_study(
        start=START,
        end=day(20),
        model={
            "parameters": {"x": parameter, "N": 763, "births": 30, "mu": 0.01},
            "compartments": {"S": "N", "I": 1, "R": 0} | model.pop("compartments", {}),
            "flows": {"move": {"from": "S", "to": "I", **(flow or {"rate": 0.1})}},
            "outputs": {"y": output},
            **model,
        },
        data={"given": data},
        set={"x": {"data": "given", **dict(setting)}},
    )


def by_day(*arguments, **keywords):
    inputs = Runner(study(*arguments, **keywords), Files()).inputs("baseline")
    return inputs["x"].at(range(21)).ravel()


@pytest.mark.parametrize(("name", "file", "right"), [("w09", "cover", 0.85), ("w10", "temp", 27)])
def test_a_level_holds_through_its_period(name, file, right):
    results = seawall.run(case(name, {f"{file}.csv": f"{file}.csv, level: true"}))
    assert (measures(results), codes(results)) == ({"april": right}, [])


def test_values_are_joined_by_straight_lines():
    assert "'interpolate: true'" in only_problem(seawall.run, case("m15"))[1]
    results = seawall.run(case("m15", {"{data: surveys}": "{data: surveys, interpolate: true}"}))
    assert measures(results)["april"] == pytest.approx(0.2 + 0.3 * 90 / 181)
    assert codes(results) == []


@pytest.mark.parametrize(("level", "days"), [(True, 1), (False, 7)])
def test_the_value_of_a_period_stands_at_its_middle(level, days):
    found = by_day(WEEKS | {"level": level}, {"interpolate": True}) * days
    np.testing.assert_allclose(found[[0, 3, 4, 10, 11, 17, 20]], [70, 70, 80, 140, 125, 35, 35])


def test_beyond_the_line_otherwise_holds_and_a_delay_moves_it():
    data = {"values": {day(0): 1, day(1): None, day(4): 5}}
    joined = {"interpolate": True}
    found = by_day(data, joined | {"otherwise": 0, "delay": 2})
    assert found.tolist() == [0, 0, 1, 2, 3, 4, 5] + [0] * 14
    assert by_day(data, joined | {"otherwise": "last"}).tolist() == [1, 2, 3, 4] + [5] * 17
    assert "'otherwise: last'" in only_problem(by_day, data, joined)[1]
    early = joined | {"otherwise": "last", "delay": 2}
    assert "Give an earlier value" in only_problem(by_day, data, early)[1]


@pytest.mark.parametrize(("key", "right"), [("total", 630), ("mean", 78.75)])
def test_the_total_and_the_mean_of_a_level(key, right):
    assert by_day(WEEKS | {"level": True}, {key: {"until": day(7)}})[0] == right


def test_a_level_is_matched_to_the_mean_of_a_flow():
    means = gone(0.1, 5000, 42).reshape(-1, 7).mean(axis=1)
    data = {"values": {day(7 * i + 6): x for i, x in enumerate(means.tolist())}, "covers": 7}
    estimate = {"rate": {"between": [0.001, 2]}, "size": {"between": [1, 1e6]}}
    for more in ({}, {"every": 14}):
        fit = fitted(estimate, 42, gone=(data | {"level": True}, "normal", more))
        np.testing.assert_allclose(values(fit), [0.1, 5000], rtol=1e-4)
    totals = study_of(estimate, 42, left=(data | {"level": False}, "normal"))
    assert "is not a flow" in only_problem(seawall.run, totals)[1]


def test_a_level_stays_one_when_it_is_shared_and_regrouped():
    found = seawall.define_study(
        start=START,
        end=day(6),
        model={
            "dimensions": {"age": ["0-19", "20+"]},
            "parameters": {"x": {"by": "age"}},
            "compartments": {"S": 1},
            "flows": {},
        },
        data={
            "ages": {
                "by": "age",
                "values": {day(6): {"0-9": 1, "10-19": 2, "20+": 4}},
                "covers": 7,
            },
            "given": WEEKS | {"level": True, "shared_by": "ages", "regroup": "counts"},
        },
        set={"x": {"data": "given"}},
    )
    np.testing.assert_allclose(Runner(found, Files()).inputs("baseline")["x"].values, [[[30, 40]]])


@pytest.mark.parametrize(
    ("data", "setting", "words"),
    [
        ({"values": {day(0): 1}, "level": True, "cumulative": True}, {}, "which are for totals"),
        ({"values": WEEKS["values"], "level": True}, {}, "'covers: 7' if each holds for the days"),
        (WEEKS, {"interpolate": True, "mean": {"until": day(7)}}, "Only values by the day"),
        ({"values": {day(i): 1 for i in (0, 1, 2, 20)}}, {}, "'interpolate: true'"),
    ],
)
def test_what_cannot_be_meant_is_refused(data, setting, words):
    assert words in only_problem(by_day, data, setting)[1]


SHARES = WEEKS | {"scale": 0.001}


def doubts(found):
    runner = Runner(found, Files())
    inputs = runner.unfitted("baseline")
    return list(level_warnings(found.model, found.settings, found.data, runner.series, inputs))


@pytest.mark.parametrize("name", ["w09", "w10"])
def test_the_warning_names_both_ways_to_settle_it(name):
    (warning,) = doubts(case(name))
    assert warning.code == "level_or_total"
    assert "'level: true'" in warning.cure
    assert doubts(case(name, {".csv": ".csv, level: false"})) == []


@pytest.mark.parametrize(
    ("data", "keys"),
    [
        (WEEKS, {"flow": {"rate": "mu * x * I / N"}}),
        (WEEKS, {"flow": {"rate": "mu * exp((x - 20) / 10)"}}),
        (WEEKS, {"flow": {"rate": "if(x > 20, 0.1, 0)"}}),
        (WEEKS, {"flow": {"rate": "1 / x"}}),
        (WEEKS, {"flow": {"rate": "I / x"}}),
        (WEEKS, {"flow": {"count": "x / 100 * mu * N"}}),
        (WEEKS, {"flow": {"count": "x"}, "parameter": {"value": 0, "per": "week"}}),
        (WEEKS, {"compartments": {"I": {"at_most": "x", "otherwise": "R"}}}),
        (WEEKS, {"compartments": {"S": "x"}}),
        (WEEKS, {"output": "x / 100 * move"}),
        (WEEKS, {"output": "I / x"}),
        (WEEKS, {"output": "delayed(move, x)"}),
        (WEEKS, {"flow": {"rate": "x * I / N"}, "setting": {"mean": {"until": day(9)}}}),
        (SHARES, {"flow": {"count": "x * births"}}),
        (SHARES, {}),
    ],
)
def test_a_level_that_is_divided_among_its_days_is_warned_of(data, keys):
    assert [each.code for each in doubts(study(data, **keys))] == ["level_or_total"]


@pytest.mark.parametrize(
    ("data", "keys"),
    [
        (WEEKS, {"flow": {"count": "x"}}),
        (SHARES, {"flow": {"count": "x"}}),
        (WEEKS, {"flow": {"count": "0.9 * max(x, 0) * share(S, S + R)"}, "output": "2000 * x"}),
        (WEEKS, {"flow": {"count": "if(x > 0, min(x, S), births)"}}),
        (WEEKS, {"flow": {"count": 'x * since(2021-01-05) * (1 - yearly("12-25"))'}}),
        (WEEKS, {"flow": {"rate": "x / max(S, 1)"}}),
        (WEEKS, {"flow": {"rate": "-log(1 - x / N)"}}),
        (WEEKS, {"flow": {"rate": "0.3 * (I + x) / 1e6"}}),
        (WEEKS, {"compartments": {"W": {"initial": 0, "change": "x - W / 5"}}}),
        (WEEKS, {"output": "cumulative(x) / N"}),
        (WEEKS, {"output": "move / x"}),
        (WEEKS, {"compartments": {"I": "4 * x"}, "setting": {"mean": {"until": day(9)}}}),
        (WEEKS, {"flow": {"rate": "x"}, "setting": {"total": {"until": day(9)}}}),
        ({"values": {day(i): 0.5 for i in range(21)}}, {"flow": {"rate": "x"}}),
        ({"values": {day(-1): 0, day(20): 0.5}, "cumulative": True}, {"flow": {"rate": "x"}}),
    ],
)
def test_doses_imports_and_daily_values_are_not(data, keys):
    assert doubts(study(data, **keys)) == []


def test_weekly_counts_suit_the_region_model():
    daily = {"data": "given", "otherwise": 0}
    settings = {"first_doses": daily, "boosters": daily, "population": 5e6}
    settings["starting_cases"] = {"data": "given", "mean": {"until": day(6)}}
    found = seawall.define_study(
        start=START, end=day(20), model="region", data={"given": WEEKS}, set=settings
    )
    assert doubts(found) == []
