"""Scenarios and analyses that start from an equilibrium."""

import pickle

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.optimize import brentq
from support.cases import case, codes, measures

import seawall
from seawall.engine import compile_model

PEOPLE, DAYS = 1_000_000, 1826
LATER = "scenarios: {later: {builds_on: endemic, set: {beta: 0.3}}}"
WANING = "    waning: {from: R, to: S, rate: 1 / 365}\n"


def infectious(beta=0.4):
    return PEOPLE * (1 - 0.2 / beta) * 5 / 370


def cases_after(beta, days=DAYS):
    """By SciPy, from the closed form of the equilibrium."""

    def change(_, x):
        infection = beta * x[0] * x[1] / PEOPLE
        return [(PEOPLE - x[0] - x[1]) / 365 - infection, infection - 0.2 * x[1], infection]

    start = [PEOPLE / 2, infectious(), 0]
    return solve_ivp(change, (0, days), start, "DOP853", rtol=1e-11, atol=1e-9).y[2, -1]


def with_flow(flow, parameters=""):
    return {WANING: f"{WANING}    extra: {flow}\n", "mu: 0.00005": f"mu: 0{parameters}"}


def daily_cases(results, scenario):
    return results.trajectories["cases"].sel(scenario=scenario).values


def test_a_scenario_starts_there_and_the_baseline_does_not():
    results = seawall.run(case("m13"))
    assert measures(results, "later")["all"] == pytest.approx(cases_after(0.3), rel=1e-5)
    assert daily_cases(results, "endemic") == pytest.approx(0.2 * infectious(), rel=1e-8)
    assert measures(results) == measures(seawall.run(case("m13", {LATER: ""})))
    assert not results.warnings


def test_a_study_that_starts_nothing_there_has_its_model_as_written():
    study = case("m13", {"builds_on: endemic, ": ""})
    assert study.model.plain is None
    assert list(study.scenarios) == ["baseline", "later"]
    assert set(compile_model(study.model).kernel.slots) == {"N", "beta"}


def test_a_name_that_is_also_a_scenario_means_the_scenario():
    study = case("m13", {"scenarios: {": "scenarios: {endemic: {set: {mu: 0}}, "})
    assert daily_cases(seawall.run(study), "later")[0] < 100


def test_every_parameter_holds_its_value_of_the_held_day():
    study = case(
        "m13",
        {"endemic: {}": "endemic: {as_of: 2032-06-01, set: {beta: {times: 2}}}"},
        set={"beta": {"steps": {"2030-01-01": 0.5, "2032-01-01": 0.3, "2033-01-01": 0.9}}},
    )
    results = seawall.run(pickle.loads(pickle.dumps(study)))
    assert daily_cases(results, "endemic") == pytest.approx(0.2 * infectious(0.6), rel=1e-8)


def test_scenarios_sweeps_thresholds_and_measures_build_on_it():
    from_rest = {"builds_on": "endemic"}
    study = case(
        "m13",
        scenarios={"same": {"builds_on": "later"}, "later": from_rest | {"set": {"beta": 0.3}}},
        measures={"all": "total(cases)", "rate": "per_100k(all)", "cut": "reduction(all, endemic)"},
        sweeps={"grid": from_rest | {"vary": {"beta": [0.25, 0.5]}}},
        thresholds={
            "t": from_rest | {"highest": "beta", "between": [0.2, 1], "keep": "all <= 2e6"}
        },
        charts={"both": {"show": "cases", "scenarios": ["endemic", "same"]}},
    )
    results, after = seawall.run(study), cases_after(0.3)
    wanted = {"all": after, "rate": after / 10, "cut": 1 - after / cases_after(0.4)}
    assert measures(results, "same") == pytest.approx(wanted, rel=1e-5)
    swept = results.sweeps["grid"]["all"].tolist()
    assert swept == pytest.approx([cases_after(0.25), cases_after(0.5)], rel=1e-5)
    highest = brentq(lambda beta: cases_after(beta) - 2e6, 0.3, 0.4, xtol=1e-6)
    assert results.thresholds["value"][0] == pytest.approx(highest, rel=1e-3)


def test_an_equilibrium_builds_on_what_starts_from_another():
    study = case(
        "m13",
        {"endemic: {}": "second: {builds_on: later}, endemic: {}"}
        | {"scenarios: {": "scenarios: {last: {builds_on: second}, "},
    )
    cases = daily_cases(seawall.run(study), "last")
    assert cases == pytest.approx(0.2 * infectious(0.3), rel=1e-8)


def test_stages_labels_and_quantities_are_at_rest_and_what_collects_begins_anew():
    by_age = {"by": "age"}
    model = {
        "dimensions": {"age": ["young", "old"]},
        "compartments": {"S": by_age | {"initial": 500}, "I": by_age | {"initial": 1}, "R": by_age}
        | {"D": 7, "H": {"at_most": 0.5, "otherwise": "D"}, "mood": {"change": "-1 - mood"}},
        "flows": {
            "birth": {"to": "S.young", "count": 1},
            "infection": {"from": "S", "to": "I", "rate": "-mood * sum(I) / 1000"},
            "recovery": {"from": "I", "to": {"R": 0.8, "H": 0.2}, "rate": 0.2, "stages": 2},
            "death": {"from": "H", "to": "D", "rate": 0.1},
            "ageing": {"from": ["S", "I", "R"], "along": "age", "rate": 0.002},
        },
    }
    study = seawall.define_study(
        start="2030-01-01",
        end="2031-12-31",
        model=model,
        equilibrium={"endemic": {}},
        scenarios={"same": {"builds_on": "endemic"}},
    )
    daily = seawall.run(study).trajectories.sel(scenario="same")
    for name in ("S", "I", "R", "H", "mood"):
        assert np.allclose(daily[name], daily[name][-1], rtol=1e-6, atol=0), name
    assert daily["D"][0] - 7 == pytest.approx(float(daily["D"][1] - daily["D"][0]), rel=1e-5)


def test_the_calendar_goes_on():
    changes = with_flow("{from: S, to: R, fraction: 0.5 * on(2030-02-01)}")
    cases = daily_cases(seawall.run(case("m13", changes)), "endemic")
    assert cases[:31] == pytest.approx(0.2 * infectious())
    assert cases[31] == pytest.approx(0.1 * infectious(), rel=0.1)


def test_each_draw_has_its_own_equilibrium(travelling):
    uncertainty = {"draws": 40, "inputs": {"beta": "uniform(min=0.3, max=0.5)"}}
    results = seawall.run(case("m13", uncertainty=uncertainty))
    betas = results.outcomes["uncertainty"].inputs[:, 0]
    row = results.tables["uncertainty/measures"].set_index("scenario").loc["endemic"]
    assert row["mean"] == pytest.approx(0.2 * DAYS * infectious(betas).mean(), rel=1e-6)


def test_draws_with_no_equilibrium_are_left_out_with_a_warning():
    dying = with_flow("{from: I, rate: 'max(mu, 0)'}") | {"I / N": "I / (S + I + R)"}
    uncertainty = {"draws": 40, "inputs": {"mu": "uniform(min=-0.001, max=0.0002)"}}
    assert codes(seawall.run(case("m13", dying, uncertainty=uncertainty))) == ["draws_lost"] * 2


def test_it_rests_on_the_fit():
    asked = {"equilibrium": {"endemic": {}}, "scenarios": {"same": {"builds_on": "endemic"}}}
    study = case("right/run_in", **asked)
    assert study.scenarios["same"].fit == "baseline"
    assert daily_cases(seawall.run(study), "same") == pytest.approx(2276 / 7, rel=1e-3)


def test_a_start_at_which_the_infection_has_died_out_is_warned_of():
    results = seawall.run(case("m13", {"beta: 0.4": "beta: 0.1"}))
    assert codes(results) == ["start_not_endemic"]
    never = with_flow("{from: S, to: R, rate: 0.001}") | {"S: N - 100, I: 100": "S: N, I: 0"}
    assert not seawall.run(case("m13", never)).warnings


def test_a_delay_that_starts_empty_is_warned_of():
    late = {"cases: infection}": "cases: 'delayed(infection, 7)'}"}
    assert codes(seawall.run(case("m13", late))) == ["start_without_past"]
    assert not seawall.run(case("m13", late | {LATER: ""})).warnings


FIT = """data: {d: {values: {2030-01-07: 40}}}
fit: {estimate: {beta: {between: [0, 1]}}, match: {cases: {data: d}}"""
SEASON = "{from: R, to: S, rate: swing * (1 + cos(2 * pi * (today - 2030-01-01) / 365))}"


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        (with_flow("{from: I, rate: 0.001}") | {"I / N": "I / (S + I + R)"}, "population shrinks"),
        (with_flow("{to: I, count: 10}") | {"I / N": "I / (S + I + R)"}, "grows without limit"),
        ({"1 / 365}": "1 / 40, stages: 12}", "0.4": "1", "0.2}": "0.5}"}, "waves that do not fade"),
        (with_flow(SEASON, ", swing: 0.001"), "follows a season"),
        (with_flow("{from: S, to: R, count: 100 * since(2031-01-01)}"), "as_of: 2030-01-01"),
        (with_flow("{from: I, to: R, rate: 0.1, up_to: 100}"), "as used up"),
        ({"endemic: {}": "endemic: {builds_on: later}"}, "Break the circle"),
        (
            {"I: 100": "I: seeds", "mu:": "seeds:", "{beta: 0.3}": "{seeds: 5}"},
            "only gives initial",
        ),
        ({LATER: f"{FIT}, builds_on: endemic}}"}, "A fit cannot start from an equilibrium"),
        ({LATER: f"{LATER}\n{FIT}}}\nprojection: {{}}"}, "with a 'projection'"),
        ({"  outputs:": "  switches: {alarm: {start: I > 9}}\n  outputs:"}, "with the switch"),
    ],
    ids=lambda x: x if isinstance(x, str) else "",
)
def test_a_start_that_cannot_be_right_is_refused(changes, cause):
    with pytest.raises(seawall.InputError, match=cause):
        seawall.run(case("m13", changes))


def test_a_season_can_begin_with_the_scenario():
    changes = with_flow(SEASON, ", swing: 0.001") | {"beta: 0.3": "swing: 0.001"}
    results = seawall.run(case("m13", changes | {"endemic: {}": "endemic: {set: {swing: 0}}"}))
    assert np.ptp(daily_cases(results, "endemic")) < 1e-3 < np.ptp(daily_cases(results, "later"))
