"""The oracle, and through it the meaning of flows, against answers from elsewhere."""

import datetime as dt
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from support.oracle import solve
from support.random_models import closed_models

from seawall.config import Problems, load_yaml
from seawall.model import define_model, find_model

EXAMPLES = Path(__file__).parents[2] / "examples"
START = dt.date(2021, 1, 1)


def test_the_town_gives_the_answers_of_an_independent_solver():
    model = find_model(load_yaml(EXAMPLES / "town.yaml", Problems()).mapping()["model"], EXAMPLES)
    values = {"npi": lambda day: 0.3 if day < 45 else 0.55, "doses": lambda day: 4000 * (day >= 59)}
    run = solve(model, START, 365, values)
    assert run["cases"].sum() == pytest.approx(76_755, rel=2e-3)
    assert run["severe"].max() == pytest.approx(49.63, rel=2e-3)
    assert run["given"].sum(axis=0) == pytest.approx([0, 603_295, 200_677], rel=2e-3)
    assert run["given"].sum() + run["spare"].sum() == pytest.approx(4000 * 306)


def test_sir_reaches_its_final_size():
    model = define_model(
        compartments={"S": 1e9, "I": 10, "R": 0},
        flows={
            "infection": {"from": "S", "to": "I", "rate": "2 * I / (S + I + R)"},
            "recovery": {"from": "I", "to": "R", "rate": 1},
        },
    )
    assert solve(model, START, 60)["R"][-1] / 1e9 == pytest.approx(0.7968121, rel=1e-6)


@settings(max_examples=40)
@given(closed_models())
def test_random_models_conserve_people_and_doses(written):
    run = solve(define_model(**written), START, 2)
    people = sum(np.sum(c.get("initial", 0)) for c in written["compartments"].values())
    assert run["people"] == pytest.approx(people, rel=1e-10)
    assert min(values.min() for values in run.values()) > -1e-8
    for name in ("vaccination", "importation"):
        if f"{name}_supply" in run:
            accounted = run[f"{name}_given"].sum() + run[f"{name}_unused"].sum()
            assert accounted == pytest.approx(run[f"{name}_supply"].sum())
