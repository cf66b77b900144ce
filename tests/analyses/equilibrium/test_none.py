"""A model with no endemic equilibrium says why."""

import math

import pytest

import seawall

BEDS = {"manageable": {"cases": "cases", "patients": "severe", "beds": 100}}


@pytest.mark.parametrize(
    ("values", "status"),
    [
        ({"beta": 0.19}, "dies out"),
        ({"waning": 0}, "dies out"),
        ({"doses": 6_500}, "dies out"),
        ({"beta": 0.19, "fatality": 0.01}, "dies out"),
        ({"fatality": 0.01}, "drains"),
        ({"fatality": 1e-5}, "drains"),
        ({"fatality": 0.5}, "dies out"),
        ({"mortality": 1e-5}, "drains"),
        ({"arrivals": 0.1}, "grows"),
        ({"births": 1_000}, "grows"),
    ],
    ids=str,
)
def test_the_reason_is_given_and_no_manageable_level(settle, values, status):
    answer = settle(question=BEDS, **values)
    assert answer.found.status == status
    assert math.isnan(answer.manageable[""])


def test_an_epidemic_that_burns_out_ends_at_its_final_size(settle):
    answer = settle(beta=0.4, waning=0)
    escaped = answer.people["S"] / 1e6
    assert escaped == pytest.approx(0.999 * math.exp(-2 * (1 - escaped)), rel=1e-5)
    assert answer.values["cases"] == 0
    assert answer.values["Confirmed"] == pytest.approx(999_000 - answer.people["S"])


def test_the_loss_of_people_is_that_of_the_nearly_steady_state(settle):
    cases = 0.2 * 0.01 * 600_000 / 0.21
    assert settle(fatality=1e-5).found.loss == pytest.approx(1e-5 * cases, rel=0.01)


def test_immunity_that_lasts_a_fixed_time_keeps_the_waves_going(settle):
    stages = [f"R{stage}" for stage in range(12)]
    waning = dict(zip(stages, [*stages[1:], "S"], strict=True))
    model = seawall.define_model(
        compartments={"S": 990, "I": 10, **dict.fromkeys(stages, 0)},
        flows={
            "infection": {"from": "S", "to": "I", "rate": "I / 1000", "infection": True},
            "recovery": {"from": "I", "to": "R0", "rate": 0.5},
            "waning": {"moves": waning, "rate": 12 / 40},
        },
    )
    answer = settle(model)
    assert answer.found.status == "oscillates"
    assert answer.people["I"] == pytest.approx(500 / (1 + 0.5 * 40))
    assert answer.found.cycle_days == pytest.approx(54.05, abs=0.01)  # from the Jacobian by hand


def test_growth_that_compounds(settle):
    model = seawall.define_model(
        compartments={"N": 10}, flows={"birth": {"to": "N", "count": "0.05 * N"}}
    )
    assert settle(model).found.status == "grows"


def test_a_run_that_fails_is_named(settle):
    found = settle(gamma=-1).found
    assert found.status == "not found"
    assert "'recovery' is negative" in found.problem.cause
