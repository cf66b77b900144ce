"""Reproduction numbers against closed forms."""

import numpy as np
import pytest
from support.problems import only_problem
from support.simulating import generation, named, run_batch, simulate

from seawall.engine.dense_radii import spectral_radii
from seawall.model import define_model


def infection(rate, to="I", source="S"):
    return {"from": source, "to": to, "rate": rate, "infection": True}


def model_of(compartments, flows, number="reproduction_number()", **rest):
    flows = {"recovery": {"from": "I", "rate": 0.25}} | flows
    return define_model(compartments=compartments, flows=flows, outputs={"rt": number}, **rest)


def first_number(*arguments, **keywords):
    return simulate(model_of(*arguments, **keywords), 1)["rt"][0]


def test_sir_follows_the_susceptible_share_and_each_days_parameters(sir):
    beta = np.where(np.arange(30) < 8, 2, 1.4)
    run = simulate(sir, 30, people=1000, beta=lambda day: beta[day], gamma=0.8)
    np.testing.assert_allclose(run["rt"], beta / 0.8 * run["S"] / 1000, rtol=1e-10)


def test_the_boarding_school(sir):
    run = simulate(sir, 5, people=763, seeds=1, beta=1.669226, gamma=0.443450)
    assert run["rt"][-1] == pytest.approx(2.181088, rel=1e-5)


def test_two_risk_groups():
    number = first_number(
        {"S": {"by": "risk", "initial": [0.2, 0.8]}, "I": {"by": "risk"}},
        {"infection": infection("beta @ I"), "recovery": {"from": "I", "rate": 1}},
        dimensions={"risk": ["high", "low"]},
        parameters={"beta": {"by": ["risk", "risk"], "value": [[10, 0.1], [0.1, 1]]}},
    )
    assert number == pytest.approx(2.0013319, rel=1e-7)


def test_each_variant_of_the_town_on_every_day(town, baseline):
    run, value = simulate(town, 200, **baseline), lambda name: town.parameters[name].value
    exposed = (run["S"] + 0.15 * run["V"])[:, :, None] * value("contacts") / value("population")
    radii = np.abs(np.linalg.eigvals(exposed)).max(axis=1)
    open_share = np.array([1 - baseline["npi"](day) for day in range(200)])
    expected = np.outer(5 * open_share * radii, value("infectivity"))
    np.testing.assert_allclose(run["rt"], expected, rtol=1e-9)


def test_the_number_of_all_variants_is_the_highest():
    model = model_of(
        {"S": 1, "I": {"by": "variant"}},
        {"infection": infection("beta * I")},
        "reproduction_number(variant) / reproduction_number()",
        dimensions={"variant": ["a", "b", "c"]},
        parameters={"beta": {"by": "variant", "value": [0.5, 2, 0]}},
    )
    assert simulate(model, 1)["rt"][0] == pytest.approx([0.25, 1, 0])


def test_deaths_while_latent_and_a_branch_without_symptoms():
    flows = {
        "infection": infection("0.6 * (I + 0.5 * A)", "E"),
        "onset": {"from": "E", "to": {"I": 0.7, "A": 0.3}, "rate": 0.4},
        "death": {"from": "E", "rate": 0.1},
        "clearance": {"from": "A", "rate": 0.5},
    }
    expected = 0.6 * 0.4 / 0.5 * (0.7 / 0.25 + 0.3 * 0.5 / 0.5)
    assert first_number({"S": 1, "E": 0, "I": 0, "A": 0}, flows) == pytest.approx(expected)


def test_relapse_lengthens_the_infectious_time():
    flows = {
        "infection": infection("0.5 * I"),
        "recovery": {"from": "I", "to": "R", "rate": 0.25},
        "relapse": {"from": "R", "to": {"I": 0.2, "S": 0.8}, "rate": 0.1},
    }
    assert first_number({"S": 1, "I": 0, "R": 0}, flows) == pytest.approx(2 / 0.8)


def test_a_vector_gives_the_geometric_mean_of_two_generations():
    flows = {
        "bite": infection("0.3 * M"),
        "meal": infection("0.2 * I", "M", "U"),
        "death": {"from": "M", "rate": 0.1},
    }
    expected = np.sqrt(0.3 / 0.1 * 5 * 0.2 / 0.25)
    assert first_number({"S": 1, "I": 0, "U": 5, "M": 0}, flows) == pytest.approx(expected)


def test_caution_scales_the_number_and_counts_are_left_out():
    flows = {
        "infection": infection("0.5 * I * exp(-H)"),
        "recovery": {"from": "I", "to": "H", "rate": 0.25},
        "isolation": {"from": "I", "count": "I"},
    }
    assert first_number({"S": 1, "I": 0, "H": 1}, flows) == pytest.approx(2 / np.e)


def test_with_no_recovery_the_number_is_infinite(sir):
    assert simulate(sir, 1, gamma=0)["rt"][0] == np.inf


def test_each_run_has_its_own_number(sir):
    betas = np.linspace(0, 3, 11)
    runs = run_batch(sir, 1, [{"beta": beta, "seeds": 0} for beta in betas])
    assert [named(sir, runs, i)["rt"][0] for i in range(11)] == pytest.approx(betas)


def test_a_number_by_a_dimension_that_the_infected_lack_is_refused():
    _, words = only_problem(
        first_number,
        {"S": {"by": "age", "initial": 1}, "I": 0},
        {"infection": infection("I")},
        "reproduction_number(age)",
        dimensions={"age": ["young", "old"]},
    )
    assert "no reproduction number by age" in words


def test_a_number_with_no_infection_is_refused():
    assert "infection: true" in only_problem(first_number, {"I": 1}, {})[1]


@pytest.mark.parametrize("filled", [0, 0.1, 0.3, 1])
def test_spectral_radii_are_those_of_the_eigenvalues(filled):
    """Sparse matrices are often periodic, reducible or nilpotent, so that powers do not settle."""
    numbers = np.random.default_rng(0)
    matrices = numbers.lognormal(0, 2, (300, 6, 6)) * (numbers.random((300, 6, 6)) < filled)
    matrices[::10, 0] *= -1
    expected = np.abs(np.linalg.eigvals(matrices)).max(axis=1)
    assert spectral_radii(matrices) == pytest.approx(expected, rel=1e-9)


def test_a_negative_power_is_a_divisor():
    flows = {
        "infection": infection("0.5 * I * (S + I)^-1"),
        "recovery": {"from": "I", "to": "S", "rate": 0.25},
    }
    run = simulate(model_of({"S": 600, "I": 400}, flows), 1)
    assert run["rt"][0] == pytest.approx(2 * run["S"][0] / 1000)


def start_of(model, **values):
    return generation(model, **values)


@pytest.mark.parametrize("stages", [1, 4])
def test_the_start_has_the_basic_number_and_the_generation_time(stages):
    flows = {
        "infection": infection("0.5 * I / 1000", "E"),
        "onset": {"from": "E", "to": "I", "rate": 1 / 3, "stages": 2},
        "recovery": {"from": "I", "rate": 1 / 6, "stages": stages},
    }
    found = start_of(model_of({"S": 900, "E": 0, "I": 100}, flows))
    assert found.number == pytest.approx(2.7)
    assert found.days == pytest.approx(3 + 6 * (stages + 1) / (2 * stages))
    assert found.of_people is None


def test_the_start_of_a_vector_model_also_goes_from_people_round_to_people():
    flows = {
        "bite": infection("0.3 * M"),
        "meal": infection("0.2 * I", "M", "U"),
        "death": {"from": "M", "rate": 0.1},
    }
    insects = {"U": {"initial": 5, "of": "midges"}, "M": {"of": "midges"}}
    found = start_of(model_of({"S": 1, "I": 0, **insects}, flows))
    assert (found.number, found.days) == pytest.approx((12**0.5, 7))
    assert (found.of_people.number, found.of_people.days) == pytest.approx((12, 14))


def test_a_start_with_no_infection_or_no_value_has_no_number(sir):
    assert start_of(model_of({"I": 1}, {}, "I")) is None
    assert start_of(sir, beta=np.nan) is None
    assert start_of(sir, people=5, seeds=10) is None
