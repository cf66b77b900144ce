"""Equilibria that can be worked out by hand, or by another solver."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq
from support.reports import findings_of
from threadpoolctl import threadpool_limits

import seawall

PEOPLE = 1_000_000


def infectious(beta=0.5, gamma=0.2, waning=0.01, doses=0):
    return (waning * PEOPLE * (1 - gamma / beta) - doses) / (waning + gamma)


@pytest.mark.parametrize(
    "values",
    [
        pytest.param({}, id="usual"),
        pytest.param({"waning": 1 / 36_500}, id="immune for a century"),
        pytest.param({"waning": 1e-6}, id="no second wave for a millennium"),
        pytest.param({"beta": 0.2002}, id="barely above the threshold"),
        pytest.param({"beta": 40, "gamma": 20, "waning": 0.5}, id="ill for an hour"),
    ],
)
def test_sirs(settle, values):
    answer = settle(**values)
    rates = {"beta": 0.5, "gamma": 0.2} | values
    assert answer.found.status == "found"
    assert answer.people["I"] == pytest.approx(infectious(**values), rel=1e-5)
    assert answer.people["S"] == pytest.approx(PEOPLE * rates["gamma"] / rates["beta"], rel=1e-6)
    assert answer.values["cases"] == pytest.approx(rates["gamma"] * infectious(**values), rel=1e-5)
    assert answer.values["rt"] == pytest.approx(1, rel=1e-4)


def test_a_count(settle):
    cases = settle(doses=3_000).values["cases"]
    assert cases == pytest.approx(0.2 * infectious(doses=3_000), rel=1e-3)


def test_it_is_where_a_long_run_ends_also_when_a_count_serves_everyone():
    model = {
        "compartments": {"S": 0, "V": 990, "I": 10},
        "flows": {
            "infection": {"from": "S", "to": "I", "rate": "I / 1000"},
            "breakthrough": {"from": "V", "to": "I", "rate": "0.22 * I / 1000"},
            "recovery": {"moves": {"I": "V", "V": "S"}, "rate": 0.2},
            "vaccination": {"from": "S", "to": "V", "count": 1000},
        },
    }
    study = seawall.define_study(
        start="2021-01-01", end="2025-01-01", model=model, equilibrium={"a": {}}
    )
    results = seawall.run(study)
    last = results.trajectories.isel(scenario=0, date=-1)
    values = results.tables["equilibrium/values"].set_index("output")["value"]
    assert dict(values) == pytest.approx({name: float(last[name]) for name in "SVI"}, rel=1e-5)


def test_random_rates(settle):
    for gamma, r0, waning in np.random.default_rng(5).uniform(
        [-1.5, 0.02, -4], [0, 1.2, -1], (6, 3)
    ):
        values = {"gamma": 10**gamma, "beta": 10 ** (gamma + r0), "waning": 10**waning}
        assert settle(**values).people["I"] == pytest.approx(infectious(**values), rel=1e-6)


def test_births_and_deaths_keep_measles_going(settle):
    mortality, beta, gamma = 1 / (70 * 365), 2.0, 1 / 8
    answer = settle(
        beta=beta, gamma=gamma, waning=0, mortality=mortality, births=PEOPLE * mortality
    )
    r0 = beta / (gamma + mortality)
    assert answer.people["I"] == pytest.approx(PEOPLE * mortality * (r0 - 1) / beta, rel=1e-6)
    assert answer.found.halving_days == pytest.approx(math.log(2) / mortality)


def test_an_equilibrium_that_is_millennia_away_is_called_so(sirs):
    def finding(births):
        values = {"mortality": 1e-6, "births": births}
        study = seawall.define_study(
            start="2021-01-01", end="2021-03-31", model=sirs, set=values, equilibrium={"a": {}}
        )
        [said] = findings_of("equilibrium", seawall.run(study, only="equilibrium"))
        return said

    assert "1,900 years to halve. In the decades before, infections are about 0.5 times" in finding(
        2
    )
    assert "long way off" not in finding(1)


def test_how_fast_it_settles(settle):
    force = 0.5 * infectious() / PEOPLE
    damping, stiffness = (force + 0.01) / 2, force * (0.2 + 0.01)
    found = settle().found
    assert found.halving_days == pytest.approx(math.log(2) / damping)
    assert found.cycle_days == pytest.approx(2 * math.pi / math.sqrt(stiffness - damping**2))


def test_the_dead_and_running_totals_never_settle_and_the_rest_does(settle):
    answer = settle(fatality=0.01, mortality=1e-4, births=100)
    assert answer.found.status == "found"
    living = sum(answer.people[name] for name in "SIR")
    assert answer.values["deaths"] + 1e-4 * living == pytest.approx(100)
    assert np.isnan(
        [answer.values[n] for n in ("D", "Confirmed", "so_far", "confirmed_share")]
    ).all()


def test_manageable_cases_are_the_beds_over_the_severe_share_and_the_stay(settle):
    beds = {"cases": "cases", "patients": "severe", "beds": {"few": 100, "many": 2_000}}
    answer = settle(question={"manageable": beds}, severe_share=0.004, stay=14)
    assert answer.manageable == pytest.approx({"few": 100 / 0.056, "many": 2_000 / 0.056})


def test_the_values_of_one_day_are_held(settle):
    beta = {"steps": {"2021-02-01": 0.8, "2021-02-02": 0.1}}
    answer = settle(question={"as_of": "2021-02-01"}, beta=beta)
    assert answer.people["I"] == pytest.approx(infectious(beta=0.8))


def test_changes_hold_from_that_day_so_what_arrived_before_stays(settle):
    answer = settle(question={"set": {"arrivals": 0}}, arrivals=1_000)
    assert answer.people["I"] == pytest.approx(1.089 * infectious())


def test_today_is_held_and_a_count_with_a_ceiling_has_ended(settle):
    model = seawall.define_model(
        compartments={"S": 900, "I": 100, "V": 0},
        flows={
            "infection": {"from": "S", "to": "I", "rate": "(1 + since(2021-06-01)) * I / 2000"},
            "recovery": {"moves": {"I": "S", "V": "S"}, "rate": 0.1},
            "campaign": {"from": "S", "to": "V", "count": 1, "up_to": 1e6},
            "leftovers": {"from": "S", "to": "V", "count": "5 * unused(campaign)"},
        },
        outputs={"opened": "since(2021-04-01)"},
    )
    answer = settle(model)
    assert answer.people == pytest.approx({"S": 200, "V": 50, "I": 750}, rel=2e-3)
    assert answer.values["opened"] == 0


def test_a_count_that_runs_out_of_people(settle):
    answer = settle(doses=50_000)
    assert answer.found.status == "dies out"
    assert answer.values["given"] == pytest.approx(0.01 * PEOPLE, rel=0.01)


GROUPS = {
    "dimensions": {"age": ["young", "old"], "variant": ["first", "second"]},
    "parameters": {
        "population": {"by": "age", "value": [8e6, 2e6]},
        "contacts": {"by": ["age", "age"], "value": [[0.3, 0.02], [0.08, 0.05]]},
        "advantage": {"by": "variant", "value": [1, 1.5]},
        "seeds": {"by": "variant", "value": [100, 0]},
    },
    "compartments": {
        "S": {"by": "age", "initial": "population - sum(I, variant)"},
        "I": {"by": ["age", "variant"], "initial": "seeds"},
    },
    "flows": {
        "infection": {
            "from": "S",
            "to": "I",
            "rate": "advantage * (contacts @ (I / population))",
            "infection": True,
        },
        "recovery": {"from": "I", "to": "S", "rate": 0.1},
    },
}


def test_a_variant_takes_over_only_if_it_was_ever_there(settle):
    model = seawall.define_model(**GROUPS)

    def by_age(advantage):
        (a, b), (c, d) = advantage * np.array(GROUPS["parameters"]["contacts"]["value"])

        def old(young):
            return brentq(lambda x: (c * young + d * x) * (1 - x) - 0.1 * x, 0, 1)

        young = brentq(lambda x: (a * x + b * old(x)) * (1 - x) - 0.1 * x, 0.01, 1)
        return [8e6 * young, 2e6 * old(young)]

    alone = settle(model).values["I"].T
    assert alone == pytest.approx(np.array([by_age(1), [0, 0]]))
    taken_over = settle(model, seeds=[100, 1e-6]).values["I"].T
    assert taken_over == pytest.approx(np.array([[0, 0], by_age(1.5)]))


def test_a_large_model_gives_the_same_digits_for_any_number_of_threads(settle):
    parameters = {"risk": {"by": "group", "value": np.linspace(1, 3, 80) / 1e4}}
    model = seawall.define_model(
        dimensions={"group": range(80)},
        parameters=parameters,
        compartments={"S": {"by": "group", "initial": 99}, "I": {"by": "group", "initial": 1}},
        flows={
            "infection": {"from": "S", "to": "I", "rate": "risk * sum(I)"},
            "recovery": {"from": "I", "to": "S", "rate": 0.5},
        },
    )

    def state(threads):
        with threadpool_limits(threads):
            return settle(model).found.state.tolist()

    assert state(1) == state(2)


def test_of_two_equilibria_the_one_that_the_run_heads_for(settle):
    model = seawall.define_model(
        parameters={"seeds": 1},
        compartments={"S": "1000 - I", "I": "seeds"},
        flows={
            "infection": {"from": "S", "to": "I", "rate": "0.01 * (I / 1000) ^ 2"},
            "recovery": {"from": "I", "to": "S", "rate": 0.0016},
        },
    )
    assert settle(model, seeds=190).found.status == "dies out"
    assert settle(model, seeds=210).people["I"] == pytest.approx(800)
