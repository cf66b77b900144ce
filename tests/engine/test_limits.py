"""Limits on compartments, ceilings on rates, and switches."""

import numpy as np
import pytest
from scipy.integrate import odeint
from support.cases import case, measures
from support.problems import only_problem
from support.simulating import failure, named, run_batch, simulate

import seawall
from seawall.model import define_model

BEDS = {
    "H: 0,": "H: {at_most: beds, otherwise: U},",
    "H: 0.02 * room, U: 0.02 * (1 - room)": "H: 0.02",
}
TRIGGER = {
    ", Open: 1, Shut: 0}": "}\n  switches: {Shut: {start: H > on_at, stop: H < off_at}}",
    "close: {": "#",
    "reopen: {": "#",
    ", closings: close": "",
    " lockdowns: total(closings),": "",
}


def ward(**hospital):
    """Ten young and thirty old come each day, and nobody leaves."""
    return define_model(
        dimensions={"age": ["young", "old"]},
        parameters={"beds": 100, "own": {"by": "age", "value": [25, 1000]}}
        | {"coming": {"by": "age", "value": [10, 30]}},
        compartments={"H": {"by": "age", "otherwise": "U", **hospital}, "U": {"by": "age"}},
        flows={"admission": {"to": "H", "count": "coming"}},
        outputs={"refused": "admission.U"},
    )


def test_full_beds_agree_with_a_solver_that_finds_the_events():
    found = measures(seawall.run(case("m01", BEDS)))
    assert found == pytest.approx({"top": 500, "dead": 6795.67427, "turned_away": 13005.09081})
    assert found["top"] == 500


def test_a_rate_with_a_ceiling_agrees_with_a_solver_that_finds_the_event():
    found = measures(seawall.run(case("right/stock", {"count: 0.1 * I": "rate: 0.1"})))
    assert found["all"] == pytest.approx(746_802.77951, rel=1e-7)
    assert 100_000 - 1e-3 < found["given"] <= 100_000


def test_a_limit_is_shared_over_the_dimensions_that_it_lacks():
    shared, own = (simulate(ward(at_most=limit), 4) for limit in ("beds", "own"))
    assert shared["H"][-1] == pytest.approx([25, 75])
    assert shared["refused"][:, 1] == pytest.approx([0, 0, 15, 30], abs=1e-3)
    assert own["H"][-1] == pytest.approx([25, 120])


def test_those_above_a_limit_that_falls_go_on_at_once():
    run = simulate(ward(at_most="beds", initial=100), 2, beds=lambda day: [100, 0][day])
    assert run["H"].sum(axis=1) == pytest.approx([100, 0])
    assert run["U"].sum(axis=1) == pytest.approx([140, 280])


def test_a_negative_limit_fails():
    assert failure(ward(at_most="beds"), 1, beds=-1).startswith("The limit of 'H' is negative")


def test_an_overflow_can_overflow_and_those_sent_back_have_not_moved():
    model = define_model(
        compartments={
            "ICU": {"initial": 10, "at_most": 10, "otherwise": "H"},
            "H": {"initial": 50, "at_most": 50, "otherwise": "U"},
            "U": 0,
        },
        flows={
            "critical": {"to": "ICU", "count": 3},
            "worsening": {"from": "H", "to": "ICU", "rate": 0.5},
        },
        outputs={"moved": "worsening", "nowhere": "critical.U"},
    )
    run = simulate(model, 2)
    found = [run[name][-1] for name in ("ICU", "H", "U", "moved", "nowhere")]
    assert found == pytest.approx([10, 50, 6, 0, 3], abs=1e-9)


def test_a_flow_that_names_those_who_get_in_cannot_compete_with_them():
    model = define_model(
        compartments={"H": {"at_most": 5, "otherwise": "U"}, "U": 0},
        flows={"first": {"to": "H", "count": 3}, "again": {"to": "H", "count": "first.U"}},
    )
    assert "depends on itself" in only_problem(simulate, model, 1)[1]


def test_the_beds_and_the_courses_can_be_estimated():
    model = {
        "parameters": {"beds": 300, "courses": 20_000},
        "compartments": {"S": 1e6, "I": 20, "H": {"at_most": "beds", "otherwise": "U"}, "U": 0},
        "flows": {
            "infection": {"from": "S", "to": "I", "rate": "0.5 * I / 1e6"},
            "treatment": {"from": "I", "rate": 0.05, "up_to": "courses"},
            "outcome": {"from": "I", "to": "H", "rate": 0.005},
            "recovery": {"from": "I", "rate": 0.25},
            "discharge": {"from": "H", "rate": 0.1},
        },
        "outputs": {"refused": "outcome.U"},
    }
    days = {"start": "2030-01-01", "end": "2030-04-30", "model": model}
    truth = seawall.run(seawall.define_study(**days, set={"beds": 500, "courses": 60_000}))
    made = truth.trajectories["refused"].sel(scenario="baseline").to_pandas()
    study = seawall.define_study(
        **days,
        data={"refused": {"values": {str(day.date()): x for day, x in made.items()}}},
        fit={
            "estimate": {"beds": {"between": [10, 2000]}, "courses": {"between": [1000, 100_000]}},
            "match": {"refused": {"data": "refused", "likelihood": "normal", "dispersion": 1}},
        },
    )
    assert list(seawall.run(study).estimates.value) == pytest.approx([500, 60_000], rel=1e-4)
    density, at, steps = seawall.log_density(study), np.array([400, 40_000.0]), np.diag([0.5, 50])
    slopes = [(density(at + step) - density(at - step)) / (2 * step.max()) for step in steps]
    assert density.gradient(at) == pytest.approx(slopes, rel=1e-3)


def tank(**switches):
    """It gains 10 a day, but loses 20 a day while `out` is on."""
    return define_model(
        parameters={"level": 25, "wait": 0},
        compartments={"x": {"change": "10 - 30 * out"}},
        flows={},
        switches=switches,
        outputs={name: name for name in switches},
    )


@pytest.mark.parametrize(
    ("more", "expected"),
    [
        ({}, "000111111111"),
        ({"stop": "x < 15"}, "000100100100"),
        ({"stop": "x < 15", "delay": 2}, "000001100001"),
        ({"stop": "x < 15", "at_least": 3}, "000111000000"),
        ({"stop": 1, "delay": 1, "at_least": 2}, "000011000011"),
    ],
)
def test_a_switch_holds_from_the_day_after_it_is_judged(more, expected):
    run = simulate(tank(out={"start": "x > level", **more}), 12)
    assert "".join(f"{x:.0f}" for x in run["out"]) == expected


def test_a_switch_can_follow_another_and_each_run_has_its_own():
    model = tank(out={"start": "alarm", "delay": "wait"}, alarm={"start": "x > level"})
    runs = run_batch(model, 12, [{"level": 5 + 10 * i, "wait": i % 2} for i in range(7)])
    firsts = [named(model, runs, i)["out"].argmax() for i in range(7)]
    assert firsts == [i + 2 + i % 2 for i in range(7)]


def test_lockdowns_agree_with_a_plain_daily_loop_and_their_level_can_be_searched():
    def plain(level):
        state, is_shut, days_shut, top = [999_980, 20, 0], False, 0, 0

        def slopes(y, _):
            new = 0.5 * (1 - 0.7 * is_shut) * y[0] * y[1] / 1e6
            return -new, new - y[1] / 4, 0.005 * y[1] - y[2] / 10

        for _ in range(730):
            state = odeint(slopes, state, [0, 1], rtol=1e-10)[-1]
            days_shut, top = days_shut + is_shut, max(top, state[2])
            is_shut = state[2] >= 100 if is_shut else state[2] > level
        return {"top": top, "days_shut": days_shut, "all": 999_980 - state[0]}

    results = seawall.run(case("m02", TRIGGER))
    assert measures(results) == pytest.approx(plain(300), rel=1e-5)
    (best,) = results.thresholds.value
    assert plain(best - 1)["top"] <= 600 < plain(best + 1)["top"]


def lockdown_study(start, **keys):
    changes = TRIGGER | {"start: H > on_at": f"start: {start}"}
    return case("m02", changes, thresholds=None, scenarios=None, **keys)


FIT = {
    "data": {"seen": {"values": {"2030-01-20": 1300, "2030-02-10": 60_000}, "covers": 1}},
    "fit": {
        "estimate": {"beta": {"between": [0.1, 1]}},
        "match": {"cases": {"data": "seen", "likelihood": "poisson"}},
    },
}


def test_a_fit_is_refused_if_a_switch_comes_on_within_its_days_and_made_if_later():
    _, words = only_problem(seawall.run, lockdown_study("H > 30", **FIT))
    assert "add 'and today >= 2030-02-10' to its 'start'" in words
    results = seawall.run(lockdown_study("H > 30 and today >= 2030-02-10", **FIT))
    is_shut = results.trajectories["Shut"].sel(scenario="baseline").to_pandas()
    assert str(is_shut.idxmax().date()) == "2030-02-11"


def test_local_indices_are_refused_with_a_switch():
    local = {"slopes": {"method": "local", "vary": ["on_at"]}}
    assert "makes results jump" in only_problem(lockdown_study, "H > on_at", sensitivity=local)[1]


def queue(admission, *, otherwise="W", beds=100, **flows):
    return define_model(
        compartments={"W": 1000, "H": {"at_most": beds, "otherwise": otherwise}, "U": 0},
        flows={"admission": {"from": "W", "to": "H", **admission}}
        | ({"discharge": {"from": "H", "rate": "1 / 3"}} | flows),
        outputs={"admitted": "admission.H", "so_far": "cumulative(admission)"}
        | ({"spare": "unused(admission)"} if "count" in admission else {}),
    )


@pytest.mark.parametrize(("otherwise", "spare"), [("U", 0), ("W", 40 - 100 / 3)])
def test_a_count_takes_each_place_as_it_comes_free(otherwise, spare):
    run = simulate(queue({"count": 40}, otherwise=otherwise), 40)
    found = [run[name][19] for name in ("H", "admitted", "spare")]
    assert found == pytest.approx([100, 100 / 3, spare], abs=1e-6)
    assert (run["W"][-1], run["spare"][-1]) == pytest.approx((0, 40), abs=1e-6)


def test_places_that_a_count_frees_are_filled_at_once():
    run = simulate(queue({"rate": 0.1}, beds=30, discharge={"from": "H", "count": 10}), 3)
    assert run["H"] == pytest.approx(30)


@pytest.mark.parametrize("size", [{"rate": 50}, {"count": 60}, {"fraction": 0.5}])
def test_those_who_are_sent_back_use_none_of_a_ceiling(size):
    assert simulate(queue({**size, "up_to": 500}), 40)["so_far"][-1] == pytest.approx(500)


def test_those_who_are_sent_back_keep_their_stage():
    model = queue({"rate": 5}, beds=0, death={"from": "W", "rate": 0.1, "stages": 3})
    assert simulate(model, 10)["W"][-1] == pytest.approx(1000 * np.exp(-3) * (1 + 3 + 4.5), 1e-5)


def test_a_count_with_a_priority_cannot_cross_a_limit():
    assert "a limit by group" in only_problem(queue, {"count": 1, "priority": ["W"]})[1]


def test_a_switch_keeps_the_delay_of_the_day_that_started_it():
    model = tank(out={"start": 1, "stop": 1, "delay": "wait", "at_least": 4})
    run = simulate(model, 9, wait=lambda day: 3 * (day < 2))
    assert run["out"].tolist() == [0, 0, 0, 0, 1, 1, 1, 1, 0]


def test_a_full_compartment_is_exactly_at_its_limit_whatever_the_rounding():
    numbers = np.random.default_rng(0)
    model = define_model(
        dimensions={"age": list("abcdefg")},
        parameters={"coming": {"by": "age", "value": numbers.uniform(200, 900, 7)}, "beds": 1},
        compartments={"H": {"by": "age", "at_most": "beds", "otherwise": "U"}, "U": 0},
        flows={"admission": {"to": "H", "count": "coming"}, "discharge": {"from": "H", "rate": 2}},
        outputs={"is_full": "sum(H) >= beds and sum(H) <= beds"},
    )
    runs = run_batch(model, 100, [{"beds": beds} for beds in numbers.uniform(10, 500, 8)])
    assert runs.daily[-1].mean() == 1
