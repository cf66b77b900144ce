"""Closed forms, and figures from independent solvers."""

import math

import numpy as np
import pytest
from scipy.linalg import expm
from scipy.stats import poisson
from support.simulating import inputs_of, period, simulate

from seawall.engine import compile_model, peak_before
from seawall.model import define_model, graph
from seawall.model.units import is_flow_total


@pytest.mark.parametrize(("r0", "size"), [(1.5, 0.5828116), (2, 0.7968121), (4, 0.9801726)])
def test_sir_reaches_its_final_size(sir, r0, size):
    assert simulate(sir, 150, beta=r0)["R"][-1] / 1e9 == pytest.approx(size, rel=1e-6)


@pytest.mark.parametrize(("people", "seeds"), [(1, 1e-6), (763, 1), (8e9, 1)])
def test_si_follows_the_logistic_curve_at_any_scale(sir, people, seeds):
    run = simulate(sir, 60, beta=0.6, gamma=0, people=people, seeds=seeds)
    expected = people / (1 + (people / seeds - 1) * np.exp(-0.6 * np.arange(1, 61)))
    np.testing.assert_allclose(run["I"], expected, rtol=1e-5)


def test_a_flow_is_its_total_over_the_day_and_a_stock_is_at_its_end(sir):
    run = simulate(sir, 30, people=1000)
    np.testing.assert_allclose(run["cases"], -np.diff(run["S"], prepend=990), atol=1e-9)
    np.testing.assert_allclose(run["total"], 990 - run["S"], rtol=1e-12)


def test_a_chain_of_stages_gives_poisson_probabilities():
    names = [f"X{i}" for i in range(6)]
    model = define_model(
        compartments=dict.fromkeys(names, 0) | {"X0": 1},
        flows={f"step{i}": {"from": f"X{i}", "to": f"X{i + 1}", "rate": 0.7} for i in range(5)},
    )
    run = simulate(model, 15)
    for stage in range(5):
        expected = poisson.pmf(stage, 0.7 * np.arange(1, 16))
        np.testing.assert_allclose(run[names[stage]], expected, rtol=1e-5)


def test_people_enter_and_leave():
    model = define_model(
        compartments={"N": 0},
        flows={"birth": {"to": "N", "count": 50}, "death": {"from": "N", "rate": 0.1}},
    )
    expected = 500 * (1 - np.exp(-0.1 * np.arange(1, 41)))
    np.testing.assert_allclose(simulate(model, 40)["N"], expected, rtol=1e-6)


@pytest.mark.parametrize("size", [3, 17, 40])
def test_a_matrix_gives_its_exponential(size):
    numbers = np.random.default_rng(size)
    mixing, initial = numbers.uniform(0, 1 / size, (size, size)), numbers.uniform(1, 9, size)
    model = define_model(
        dimensions={"place": [f"p{i}" for i in range(size)]},
        parameters={"mixing": {"by": ["place", "place"], "value": mixing}},
        compartments={"I": {"by": "place", "initial": initial}},
        flows={"growth": {"to": "I", "count": "mixing @ I"}, "loss": {"from": "I", "rate": 0.3}},
    )
    expected = expm(10 * (mixing - 0.3 * np.eye(size))) @ initial
    np.testing.assert_allclose(simulate(model, 10)["I"][-1], expected, rtol=1e-5)


def test_more_parameters_than_bits_in_a_word_each_change_on_their_own_day():
    names = [f"p{i}" for i in range(70)]
    model = define_model(
        parameters=dict.fromkeys(names, 0),
        compartments={"N": 0},
        flows={f"by_{name}": {"to": "N", "count": f"2 * {name}"} for name in names},
    )
    values = {name: lambda day, i=i: day == i for i, name in enumerate(names)}
    np.testing.assert_allclose(simulate(model, 70, **values)["N"], 2 * np.arange(1, 71))


def test_every_function_gives_what_python_does():
    x = 0.7
    expected = {f"{f}(X)": getattr(math, f)(x) for f in ("exp", "log", "sqrt", "sin", "cos")} | {
        "abs(-X)": x,
        "X^2 + X^1.5 + 2^X": x**2 + x**1.5 + 2**x,
        "min(X, 1, 2) + max(X, 3)": x + 3,
        "share(1, X) + share(X, Y)": 1 / x,
        "if(X > 1, 1 / Y, 5)": 5,
        "(X < X) + 2 * (X <= X) + 4 * (X and Y) + 8 * (X or Y)": 10,
        "today - 2020-12-25": 7,
    }
    model = define_model(
        compartments={"X": x, "Y": 0},
        flows={"nothing": {"from": "X", "to": "Y", "rate": 0}},
        outputs={f"out{i}": text for i, text in enumerate(expected)},
    )
    run = simulate(model, 1)
    assert {text: run[f"out{i}"][0] for i, text in enumerate(expected)} == pytest.approx(expected)


@pytest.mark.parametrize(
    ("npi", "doses", "cases", "severe"),
    [(0.55, 4000, 76_755, 49.63), (0.2, 4000, 331_431, 467.6), (0.3, 2000, 366_564, 497.3)],
)
def test_the_town_from_june(town, baseline, npi, doses, cases, severe):
    run = simulate(
        town,
        365,
        npi=lambda day: baseline["npi"](day) if day < 151 else npi,
        doses=lambda day: baseline["doses"](day) if day < 151 else doses,
    )
    assert (run["cases"].sum(), run["severe"].max()) == pytest.approx((cases, severe), rel=2e-3)


def test_the_towns_doses_and_reproduction_numbers(town, baseline):
    run = simulate(town, 365, **baseline)
    assert run["given"].sum(axis=0) == pytest.approx([0, 603_295, 200_677], rel=2e-3)
    assert run["rt"][30] == pytest.approx([1.70830, 2.56245], rel=1e-5)


def test_final_results_are_those_of_the_last_day(sir):
    infected, total = sir.compartments["I"].node, sir.outputs["total"].node
    peak = graph.apply("max", peak_before(infected), infected)
    runs = compile_model(sir, [infected, total], [peak, total]).run(
        period(40), inputs_of(sir, 40, {})
    )
    assert runs.final.tolist() == [[runs.daily[0].max(), runs.daily[1][0, -1]]]


def test_only_flows_can_be_added_up_over_days(town):
    totals = [name for name, output in town.outputs.items() if is_flow_total(output.node)]
    assert totals == ["cases", "given", "spare"]
