"""Stages, moves along a dimension, lists of sources and fractions, against closed forms."""

import datetime as dt

import numpy as np
import pytest
from scipy import linalg, stats
from support.cases import case, measures
from support.simulating import failure, simulate

import seawall
from seawall.engine import compile_model
from seawall.model import Period, define_model

DAYS = np.arange(1, 31)
AGEING = [25.913272, 270.125453, 703.961274]


@pytest.mark.parametrize("stages", [1, 2, 5, 40])
def test_the_wait_is_erlang_and_a_competing_flow_takes_from_every_stage(stages):
    model = define_model(
        compartments={"E": 1000, "I": 0},
        flows={
            "onset": {"from": "E", "to": "I", "rate": "1 / 8", "stages": stages},
            "death": {"from": "E", "rate": 0.05},
        },
        outputs={"onsets": "cumulative(onset)"},
    )
    run, speed = simulate(model, 30), stages / 8
    waiting = stats.gamma(stages, scale=1 / speed).sf(DAYS) * np.exp(-0.05 * DAYS)
    done = stats.gamma(stages, scale=1 / (speed + 0.05)).cdf(DAYS)
    assert run["E"] == pytest.approx(1000 * waiting, rel=1e-4, abs=1e-4)
    assert run["onsets"] == pytest.approx(
        1000 * done * (speed / (speed + 0.05)) ** stages, abs=1e-3
    )


@pytest.mark.parametrize("size", [3, 9, 20])
@pytest.mark.parametrize("is_matrix", [False, True])
def test_along_keeps_the_stage_as_the_matrix_exponential_does(size, is_matrix):
    numbers = np.random.default_rng(size)
    start, speed = numbers.uniform(0, 100, size), numbers.uniform(0.1, 0.5, size)
    rate = numbers.uniform(0, 0.3 / size, (size, size) if is_matrix else size)
    model = define_model(
        dimensions={"place": [f"p{i}" for i in range(size)]},
        parameters={
            "trips": {"by": ["place"] * rate.ndim, "value": rate},
            "speed": {"by": "place", "value": speed},
        },
        compartments={"E": {"by": "place", "initial": start}, "I": {"by": "place"}},
        flows={
            "onset": {"from": "E", "to": "I", "rate": "speed", "stages": 3},
            "travel": {"from": ["E", "I"], "along": "place", "rate": "trips"},
        },
    )
    moves = (
        rate - np.diag(rate.sum(axis=0)) if is_matrix else np.diag(rate[:-1], -1) - np.diag(rate)
    )
    course = np.eye(4, k=-1) - np.diag([1, 1, 1, 0])
    generator = np.kron(course, np.diag(3 * speed)) + np.kron(np.eye(4), moves)
    expected = (linalg.expm(10 * generator)[:, :size] @ start).reshape(4, size)
    run = simulate(model, 10)
    assert run["E"][-1] == pytest.approx(expected[:3].sum(axis=0), rel=2e-5)
    assert run["I"][-1] == pytest.approx(expected[3], rel=2e-5)


def test_the_name_of_a_flow_by_a_matrix_is_those_who_leave_each_label():
    model = define_model(
        dimensions={"place": ["a", "b"]},
        parameters={"trips": {"by": ["place", "place"], "value": [[0.9, 0.3], [0.1, 0.7]]}},
        compartments={"S": {"by": "place", "initial": [100, 200]}},
        flows={"travel": {"from": "S", "along": "place", "fraction": "trips"}},
        outputs={"left": "travel"},
    )
    run = simulate(model, 1)
    assert run["left"][0] == pytest.approx([10, 60])
    assert run["S"][0] == pytest.approx([150, 150])


def test_those_who_arrive_anew_start_the_wait_again():
    model = define_model(
        compartments={"R": 1},
        flows={
            "waning": {"from": "R", "rate": 0.1, "stages": 4},
            "boost": {"from": "R", "to": "R", "fraction": "on(2021-01-11)"},
        },
    )
    assert simulate(model, 20)["R"][-1] == pytest.approx(stats.gamma(4, scale=2.5).sf(10) ** 2)


def test_fractions_are_all_taken_from_the_state_before_them_and_before_counts():
    model = define_model(
        compartments={"S": 1000, "V": 100, "W": 0, "X": 0},
        flows={
            "dose": {"from": "V", "to": "X", "count": 1e6},
            "one": {"from": "S", "to": "V", "fraction": 0.3},
            "other": {"from": ["S", "V"], "to": "W", "fraction": 0.7},
        },
        outputs={"all": "one + other + dose"},
    )
    run = simulate(model, 1)
    assert [run[name][0] for name in ("S", "V", "W", "X", "all")] == pytest.approx(
        [0, 0, 770, 330, 1400]
    )


def test_fractions_of_one_source_that_add_up_to_over_one_fail_on_that_day():
    def model(source):
        return define_model(
            dimensions={"age": ["young", "old"]},
            compartments={"S": {"by": "age", "initial": 10}},
            flows={
                "one": {"from": "S.young", "fraction": 0.6},
                "other": {"from": source, "fraction": "0.6 * on(2021-01-03)"},
            },
        )

    assert failure(model("S"), 5) == (
        "The fractions that leave 'S' ('one', 'other') add up to over 1 on 2021-01-03."
    )
    assert simulate(model("S.old"), 5)["S"][-1] == pytest.approx([10 * 0.4**5, 4])


def test_yearly_follows_the_calendar_through_leap_years_and_centuries():
    days = {"a": '"09-01"', "b": '"12-20", "01-07"', "c": '"02-29"', "d": '"02-27", "03-02"'}
    model = define_model(
        compartments={"S": 1}, flows={}, outputs={n: f"yearly({x})" for n, x in days.items()}
    )
    period = Period(dt.date(1695, 1, 1), dt.date(2405, 1, 1))
    runs = compile_model(model, [x.node for x in model.outputs.values()]).run(period, {})
    dates = np.datetime64(period.start) + np.arange(period.days) * np.timedelta64(1, "D")
    months = dates.astype("datetime64[M]")
    day = (months.astype(int) % 12 + 1) * 100 + (dates - months).astype(int) + 1
    expected = day == 901, (day >= 1220) | (day <= 107), day == 229, (day >= 227) & (day <= 302)
    for (found,), wanted in zip(runs.daily, expected, strict=True):
        assert (found == wanted).all()


@pytest.mark.parametrize(("per", "days"), [("day", 1), ("week", 7), ("year", 365.25)])
def test_a_parameter_is_given_per_its_time_and_read_per_day(per, days):
    model = define_model(
        parameters={"mu": {"value": 0.1, "per": per}},
        compartments={"S": 1},
        flows={"death": {"from": "S", "rate": "mu"}},
    )
    assert simulate(model, 10, mu=0.2)["S"][-1] == pytest.approx(np.exp(-2 / days))


def test_a_change_can_pass_through_zero():
    model = define_model(
        compartments={"x": {"initial": -1, "change": "v"}, "v": {"change": "-0.25 * x"}}, flows={}
    )
    assert simulate(model, 30)["x"] == pytest.approx(-np.cos(DAYS / 2), abs=2e-5)


CLASSES = "moves: {S.g1: S.g2, S.g2: S.g3, S.g3: S.g4}, count: S * on(day)"
MEASLES = {
    "S.pre: S.school, S.school: S.adult, E.pre: E.school, E.school: E.adult, I.pre: I.school, "
    "I.school: I.adult, R.pre: R.school, R.school: R.adult}": "}",
    "moves: {}": "from: [S, E, I, R]\n      along: age",
    **{f"    death_{x}: {{from: {x}.adult, rate: 1 / (365 * years_in)}}\n": "" for x in "SEIR"},
    "    force: home @ (I / N) + term * ": '    holiday: yearly("12-21", "01-06") or '
    'yearly("04-10", "04-24") or yearly("07-19", "09-08")\n'
    "    force: home @ (I / N) + (1 - holiday) * ",
    "set:\n  term:": "# term:",
}
STAGES = {
    "E: {by: stage}, I: {by: stage, initial: 10 * stage.s1}": "E: 0, I: 10",
    "incubating:": "#",
    "ill: {moves": "#",
    "E.s4, to: I.s1, rate: 4 /": "E, to: I, stages: 4, rate: 1 /",
    "I.s4, to: R, rate: 4 /": "I, to: R, stages: 4, rate: 1 /",
    "E.s1, rate": "E, rate",
}


@pytest.mark.parametrize(
    ("name", "changes", "expected"),
    [
        ("w12", {}, {"all[a]": 796_805.55, "all[b]": 318_462.04}),
        (
            "w11",
            {f"J.{x}, rate: (1 - cross) * force": f"J.{x}, rate: 0.4 * force.{x}" for x in "ab"},
            {"all[b]": 318_462.04 + 10},  # it counts recoveries, and so the seeds too
        ),
        ("w13", {"rate: coverage *": "fraction: coverage *"}, {"rate": 80_000}),
        (
            "w14",
            {CLASSES: """from: S, along: grade, fraction: 'yearly("09-01")'"""},
            {"n[g1]": 0, "n[g2]": 1000, "n[g3]": 0, "n[g4]": 0},
        ),
        (
            "w16",
            {"to: S,": "along: age,"},
            dict(zip(["n[a]", "n[b]", "n[c]"], AGEING, strict=True)),
        ),
        ("m09", MEASLES, {"all_cases": 238_779.10}),
        ("m10", STAGES, {"top": 18_047.735, "all": 89_255.943}),
        (
            "m16",
            {"B: 1.5": "B: {initial: 1.5, change: speed * (floor - B)}", "drift:": "#"},
            {"all": 9_314.3202},
        ),
        ("m17", {}, {"n": 110 * np.exp(-0.366)}),
        ("m17", {"moves: {S: null, I: null, R: null}": "from: [S, I, R]"}, {"n": 76.28531}),
        ("m18", {}, dict(zip(["n[a]", "n[b]", "n[c]"], AGEING, strict=True))),
        ("m18", {"to: S,": "along: age,"}, {"n[c]": AGEING[2]}),
    ],
)
def test_a_case_gives_its_answer(name, changes, expected):
    found = measures(seawall.run(case(name, changes)))
    assert {name: found[name] for name in expected} == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(("late", "day"), [(0.4, 2), (0.6, 3)])
def test_a_fraction_whose_date_is_between_two_days_moves_whole_on_the_nearer(late, day):
    model = define_model(
        parameters={"late": late},
        compartments={"S": 1000},
        formulas={"is_today": "on(2021-01-03 + late)"},
        flows={"campaign": {"from": "S", "fraction": "0.8 * is_today"}},
    )
    assert simulate(model, 5)["S"] == pytest.approx(np.where(np.arange(5) < day, 1000, 200))
