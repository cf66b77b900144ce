"""Reproduction numbers of water, vectors, births, stages, travel, limits and strains."""

import pickle

import numpy as np
import pytest
from support.cases import case
from support.problems import only_problem
from support.simulating import generation, inputs_of, period, simulate

from seawall.engine import compile_model
from seawall.model import define_model

WATER = {
    "B: 0}": "B: {change: shed * I - decay * B}}",
    "    shedding: {to: B, count: shed * I}\n    dying: {from: B, rate: decay}\n": "",
}
TRAVEL = {
    "    S_out: {from: S, rate: leaving}\n": "",
    "    R_out: {from: R, rate: leaving}\n": "",
    "{from: I, rate: leaving}": "{from: [S, I, R], along: region, rate: transpose(travel)}",
    **{f"    {x}_in: {{to: {x}, count: transpose(travel) @ {x}}}\n": "" for x in "SIR"},
}
STAGES = {
    "{by: stage, initial: 10 * stage.s1}": "10",
    "I.s1": "I",
    "{from: I, rate: 4 / infectious}": "{from: I, to: R, rate: 1 / infectious, stages: 4}",
    "    arrive: {to: I, count: next @ leave}\n    recovery: {to: R, count: leave.s4}\n": "",
}
VECTOR = {"I / hosts}": "I / hosts, infection: true}", "_number()": "_number(S)"}


@pytest.mark.parametrize(
    ("name", "changes", "expected"),
    [
        ("w01", WATER, 1.51515),
        ("w02", WATER, 2.01515),
        ("w03", {}, 1.25),
        ("w04", TRAVEL, 1.876),
        ("w05", STAGES, 2.5),
        ("w06", VECTOR, 3.6),
        ("right/stock", {"count: 0.1 * I": "rate: 0.1"}, 1.657),
        ("right/travel", TRAVEL, 1.96858),
    ],
)
def test_the_cases_in_their_fitting_words(name, changes, expected):
    model = case(name, changes).model
    assert simulate(model, 1)["rt"][0] == pytest.approx(expected, rel=3e-4)


def infection(rate, to="I", source="S"):
    return {"from": source, "to": to, "rate": rate, "infection": True}


def model_of(compartments, flows, number="reproduction_number()", **rest):
    flows = {"recovery": {"from": "I", "to": "R", "rate": 0.25}} | flows
    compartments = {"S": 1000, "I": 0, "R": 0} | compartments
    return define_model(compartments=compartments, flows=flows, outputs={"rt": number}, **rest)


def first_number(*arguments, **keywords):
    return simulate(model_of(*arguments, **keywords), 1)["rt"][0]


WANING = {"waning": {"from": "R", "to": "S", "rate": 0.01}}


@pytest.mark.parametrize(
    ("rate", "change", "start"),
    [
        ("B * I / 1000", "0.1 * (0.5 - B)", 0.5),
        ("B * I / 1000", "0.1 * (0.5 - B) - 0.01 * I * B", 0.5),
        ("B * I / 1000", "0.5 * exp(-I) - B", 0.5),
        ("B * I / 1000", "0.01 * I", 0.5),
        ("0.5 * I / 1000 * (1 - B)", "0.01 * I - B / 30", 0),
        ("0.5 * I / 1000 / (1 + B)", "0.01 * infection - B / 30", 0),
        ("B * (1 - exp(-I / 1000))", "0.1 * (0.5 - B)", 0.5),
    ],
)
def test_an_equation_that_only_scales_infection_is_not_infected(rate, change, start):
    flows = {"infection": infection(rate)} | WANING
    assert first_number({"B": {"initial": start, "change": change}}, flows) == pytest.approx(2)


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ("I - B / 2", 8),
        ("4 * recovery - B / 2", 8),
        ("I - B * (S + I + R) / 2000", 8),
        ("I + 0.25 * B * (1 - B / 1e6) - B / 2", 16),
        ("I * (1 - B) - B / 2", 8),
        ("I + 0.75 * B - B / 2", np.inf),
        ("I", np.inf),
    ],
)
def test_shedding_is_a_move(change, expected):
    flows = {"infection": infection("B / 1000")} | WANING
    assert first_number({"B": {"change": change}}, flows) == pytest.approx(expected)


def test_mosquitoes_as_equations():
    insects = {
        "U": {"initial": 5000, "change": "500 - 0.2 * U * I / 1000 - 0.1 * U"},
        "M": {"change": "0.2 * U * I / 1000 - 0.1 * M"},
    }
    assert first_number(insects, {"bite": infection("0.3 * M / 1000")}) == pytest.approx(12)


@pytest.mark.parametrize("count", ["0.5 * S * I / 1000", "S * (1 - exp(-0.5 * I / 1000))"])
def test_a_marked_count_holds_its_source_constant(count):
    flows = {"infection": {"from": "S", "to": "I", "count": count, "infection": True}}
    assert first_number({}, flows | WANING) == pytest.approx(2)


def test_marked_imports_in_proportion_to_the_population_add_nothing():
    imports = {"to": "I", "count": "1e-12 * (S + I + R)", "infection": True}
    flows = {"infection": infection("0.5 * I / 1000"), "imports": imports}
    assert first_number({}, flows) == pytest.approx(2)


def test_a_rate_counts_until_its_supply_runs_out():
    treatment = {"from": "I", "to": "R", "rate": 0.25, "up_to": 5}
    flows = {"infection": infection("0.5 * I / 1000"), "treatment": treatment}
    run = simulate(model_of({"I": 10}, flows), 10)
    assert (run["rt"] / run["S"] * 1000)[[0, -1]] == pytest.approx([1, 2])


def test_those_who_find_isolation_full_go_on_infecting():
    flows = {
        "infection": infection("0.5 * I / 1000"),
        "isolation": {"from": "I", "to": "Q", "rate": 0.25},
    }
    run = simulate(model_of({"I": 10, "Q": {"at_most": 5, "otherwise": "I"}}, flows), 10)
    assert (run["rt"] / run["S"] * 1000)[[0, -1]] == pytest.approx([1, 2])


def test_a_switch_counts_from_the_day_on_which_it_holds():
    flows = {"infection": infection("0.5 * (1 - 0.8 * closed) * I / 1000")}
    model = model_of({"I": 10}, flows, switches={"closed": {"start": "I > 15"}})
    run = simulate(model, 4)
    assert run["rt"] / run["S"] * 1000 == pytest.approx([2, 2, 0.4, 0.4])
    assert generation(model).number == pytest.approx(2)


def vectors(direct, number):
    flows = {
        "bite": infection(f"(0.3 * M + {direct} * I) / 1000"),
        "meal": infection("0.2 * I / 1000", "M", "U"),
        "death": {"from": "M", "rate": 0.1},
    }
    return first_number({"U": 5000, "M": 0}, flows, number)


def test_the_type_number_goes_round_to_its_own_type():
    assert vectors(0.1, "reproduction_number(S)") == pytest.approx(12 + 0.4)
    assert vectors(0.1, "reproduction_number(U)") == pytest.approx(12 / (1 - 0.4))
    assert vectors(0.1, "reproduction_number(S, U)") == pytest.approx(0.2 + np.sqrt(12.04))


def test_the_type_number_is_infinite_if_the_others_keep_the_infection_going():
    assert vectors(0.3, "reproduction_number(U)") == np.inf


def test_a_type_that_nobody_is_infected_out_of_is_refused():
    _, words = only_problem(vectors, 0, "reproduction_number(R)")
    assert "no flow that is marked 'infection: true' leaves 'R'" in words


STRAINS = {
    "dimensions": {"strain": ["a", "b"]},
    "parameters": {"beta": {"by": "strain", "value": [0.5, 0.75]}},
}
BY_STRAIN = {"by": "strain"}


def test_a_type_number_by_strain():
    flows = {
        "bite": infection("beta * M / 1000"),
        "meal": infection("0.2 * I / 1000", "M", "U"),
        "death": {"from": "M", "rate": 0.1},
    }
    compartments = {"I": BY_STRAIN, "M": BY_STRAIN, "U": 5000}
    found = first_number(compartments, flows, "reproduction_number(strain, S)", **STRAINS)
    assert found == pytest.approx([20, 30])


def test_mutation_takes_cases_from_the_number_of_their_strain():
    flows = {
        "infection": infection("beta * I / 1000"),
        "mutation": {"from": "I.a", "to": "I.b", "rate": 0.05},
    }
    found = first_number({"I": BY_STRAIN}, flows, "reproduction_number(strain)", **STRAINS)
    assert found == pytest.approx([0.5 / 0.3, 3])


def test_each_strain_can_infect_those_who_had_the_other():
    run = simulate(case("w12").model, 130)
    open_to = run["S"][:, None] + 0.4 * run["R"][:, ::-1]
    np.testing.assert_allclose(run["rt"], open_to / 1e6 * [2, 2.4], rtol=1e-9)


def test_both_numbers_are_1_where_superinfection_lets_strains_coexist():
    flows = {
        "infection": infection("beta * I / 1000"),
        "takeover": infection("2 * beta.a * I.a / 1000", "I.a", "I.b"),
        "recovery": {"from": "I", "to": "S", "rate": 0.25},
    }
    compartments = {"S": 800, "I": BY_STRAIN | {"initial": 100}}
    parameters = {"beta": {"by": "strain", "value": [0.3, 0.75]}}
    keys = STRAINS | {"parameters": parameters}
    run = simulate(model_of(compartments, flows, "reproduction_number(strain)", **keys), 1500)
    assert run["I"][-1].min() > 10
    assert run["rt"][-1] == pytest.approx([1, 1], abs=1e-4)


def test_a_compiled_number_can_be_sent_to_another_process():
    chain = {"f0": "I / 2000"} | {f"f{i + 1}": f"f{i} * {(2, 0.5)[i % 2]}" for i in range(400)}
    model = model_of({"I": 1}, {"infection": infection("f400")}, formulas=chain)
    simulator = compile_model(model, [model.outputs["rt"].node])
    runs = pickle.loads(pickle.dumps(simulator)).run(period(1), inputs_of(model, 1, {}))
    assert runs.daily[0][0, 0] == pytest.approx(2, rel=1e-3)
