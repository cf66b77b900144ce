"""Normalised local indices, against closed forms."""

import math

import pytest
from scipy.optimize import brentq
from support.studies import tank

import seawall


def indices(study):
    table = seawall.run(study, only="sensitivity").tables["sensitivity/a"]
    return table.set_index(["result", "input"])


def test_the_final_size_and_the_reproduction_number_of_sir():
    table = indices(
        seawall.define_study(
            start="2021-01-01",
            end="2021-12-31",
            model={
                "parameters": {"beta": 0.5, "gamma": 0.25},
                "compartments": {"S": 1e6, "I": 1e-3, "R": 0},
                "flows": {
                    "infection": {
                        "from": "S",
                        "to": "I",
                        "rate": "beta * I / 1e6",
                        "infection": True,
                    },
                    "recovery": {"from": "I", "to": "R", "rate": "gamma"},
                },
            },
            measures={"size": "total(infection)", "r0": "peak(reproduction_number())"},
            sensitivity={"a": {"method": "local", "vary": ["beta", "gamma"]}},
        )
    )

    def size(r0):
        return brentq(lambda z: 1 - math.exp(-r0 * z) - z, 0.1, 1)

    index = 2 * (1 - size(2)) / (1 - 2 * (1 - size(2)))
    assert table["exact_index"].tolist() == pytest.approx([index, -index, 1, -1], rel=1e-5)
    stepped = [size(2.1) / size(2) - 1, size(2 / 1.05) / size(2) - 1, 0.05, 1 / 1.05 - 1]
    assert (0.05 * table["step_index"]).tolist() == pytest.approx(stepped, rel=1e-5)


def test_labels_and_changing_values_are_scaled_from_the_starting_day():
    analysis = {
        "method": "local",
        "builds_on": "surge",
        "starting": "2021-01-06",
        "vary": ["arrivals", "arrivals.old", "leaving"],
    }
    surge = {"starting": "2021-01-11", "set": {"arrivals": [4, 11]}}
    table = indices(tank(scenarios={"surge": surge}, sensitivity={"a": analysis}))
    for column in ("exact_index", "step_index"):
        assert table[column].tolist() == pytest.approx([175 / 200, 125 / 200, 0])


def test_over_time():
    analysis = {"method": "local", "vary": "leaving", "outputs": "inside", "every": 10}
    table = indices(tank(set={"leaving": 0.1}, sensitivity={"a": analysis}))
    assert table["exact_index"].tolist() == pytest.approx([x / math.expm1(x) - 1 for x in (1, 2)])


def test_at_the_top_of_its_range_a_parameter_steps_down():
    analysis = {"method": "local", "vary": ["arrivals.young", "arrivals.old"], "step": 0.1}
    squared = {"squared": "total(admitted.old) ^ 2"}
    table = indices(tank(set={"arrivals": [1, 99]}, measures=squared, sensitivity={"a": analysis}))
    assert table["step"].tolist() == [0.1, -0.1]
    assert table["step_index"].tolist() == pytest.approx([0, 1.9])


def test_a_result_of_zero_has_no_index():
    table = indices(
        tank(set={"arrivals": 0}, sensitivity={"a": {"method": "local", "vary": "leaving"}})
    )
    assert table[["exact_index", "step_index", "rank"]].isna().all(axis=None)
