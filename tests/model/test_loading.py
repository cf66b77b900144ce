"""Models from files, from other models and from Python."""

import datetime as dt

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st
from support.oracle import solve
from support.problems import only_problem, problems_of

from seawall import library, load_study
from seawall.config import from_python
from seawall.model import Period, date_of, day_number, define_model, find_model, load_model

AGES = ["0-19", "20-64", "65+"]
MATRIX = pd.DataFrame(np.arange(9.0).reshape(3, 3), AGES, AGES)
SIR = """\
parameters: {beta: 2, gamma: 1}
compartments: {S: 99, I: 1, R: 0}
flows:
  infection: {from: S, to: I, rate: beta * I / 100}
  recovery: {from: I, to: R, rate: gamma}
"""


def value_of(value, by="age"):
    parameters = {"p": {"by": by, "value": value}}
    model = define_model(
        dimensions={"age": AGES}, parameters=parameters, compartments={"S": 1}, flows={}
    )
    return model.parameters["p"].value.tolist()


@pytest.mark.parametrize(
    "value",
    [
        (1, 2, 3),
        np.array([1, 2, 3]),
        {"65+": 3, "0-19": 1, "20-64": 2},
        pd.Series([3, 2, 1], AGES[::-1]),
        xr.DataArray([3, 2, 1], {"age": AGES[::-1]}),
    ],
)
def test_labelled_values_are_matched_by_label_and_others_by_order(value):
    assert value_of(value) == [1, 2, 3]


@given(st.permutations(AGES), st.permutations(AGES))
def test_shuffling_a_labelled_matrix_changes_nothing(rows, columns):
    shuffled = MATRIX.loc[rows, columns]
    for value in (shuffled, shuffled.to_dict("index"), xr.DataArray(shuffled)):
        assert value_of(value, ["age", "age"]) == MATRIX.to_numpy().tolist()


@pytest.mark.parametrize(
    ("value", "words"),
    [
        (np.ones(4), "has 4 values"),
        (np.array([1, np.nan, 3]), "but is 'nan'"),
        (pd.Series([1, 2, 3, 4], [*AGES, "65+"]), "has a label twice"),
        (np.exp, "is a Python ufunc"),
    ],
)
def test_a_wrong_python_value_is_shown_by_its_path(value, words):
    (problem,) = problems_of(value_of, value)
    assert str(problem.place).startswith("model.parameters.p.value")
    assert words in problem.cause


def test_an_unreadable_object_is_not_an_empty_compartment():
    assert "should be a number" in only_problem(define_model, compartments={"S": {5}}, flows={})[1]


def test_initial_values_follow_the_order_under_by():
    model = define_model(
        dimensions={"age": AGES, "variant": ["a", "b"]},
        compartments={
            "E": {"by": ["age", "variant"], "initial": "sum(I, age)"},
            "I": {"by": ["variant", "age"], "initial": {"b": [1, 2, 3], "a": 0}},
        },
        flows={},
    )
    run = solve(model, dt.date(2021, 1, 1), 1)
    assert run["I"][0].tolist() == [[0, 1], [0, 2], [0, 3]]
    assert run["E"][0].tolist() == [[0, 6]] * 3


def test_a_model_extends_a_file_found_beside_it(tmp_path):
    (folder := tmp_path / "내 모형").mkdir()
    (folder / "sir.yaml").write_text(SIR)
    (folder / "sirs.yaml").write_text(
        "extends: sir.yaml\nparameters: {beta: 3}\nflows: {waning: {from: R, to: S, rate: gamma}}"
    )
    model = find_model(from_python({"extends": "내 모형/sirs.yaml"}, "model"), tmp_path)
    assert {name: p.value for name, p in model.parameters.items()} == {"beta": 3, "gamma": 1}
    assert list(model.flows) == ["infection", "recovery", "waning"]
    assert list(model.outputs) == ["S", "I", "R"]
    assert find_model(from_python(model, "model"), tmp_path) is model


def test_a_mistake_in_the_base_is_shown_in_its_own_file(tmp_path):
    (tmp_path / "sir.yaml").write_text(SIR.replace("rate: gamma", "rate: gama"))
    (tmp_path / "more.yaml").write_text("extends: sir.yaml")
    (problem,) = problems_of(load_model, tmp_path / "more.yaml")
    assert str(problem.place).endswith("sir.yaml:5")


@pytest.mark.parametrize(
    ("base", "words"), [("own.yaml", "extends itself"), ("absent", "neither a model file nor")]
)
def test_a_wrong_base_is_refused(tmp_path, base, words):
    (tmp_path / "own.yaml").write_text(f"title: Own\nextends: {base}")
    line, message = only_problem(load_model, tmp_path / "own.yaml")
    assert words in message
    assert line == 2


def test_a_study_is_told_which_names_the_model_has(tmp_path):
    (tmp_path / "sir.yaml").write_text(SIR)
    model, entry = load_model(tmp_path / "sir.yaml"), from_python(1, "set")
    assert "Did you mean 'beta'?" in only_problem(model.parameter, entry, "betta")[1]
    assert "not under 'outputs'" in only_problem(model.output, entry, "recovery")[1]
    assert model.output(entry, "I").node is model.compartments["I"].node


@pytest.mark.parametrize("name", library.models())
def test_a_built_in_model_loads_by_name(name):
    assert load_model(name).flows


@given(st.dates(max_value=dt.date(9000, 1, 1)), st.integers(0, 999))
def test_days_are_counted_as_numpy_counts_them(date, later):
    assert day_number(date) == np.datetime64(date).astype(int)
    period = Period(date, date_of(day_number(date) + later))
    assert (period.days, period.date(later)) == (later + 1, period.end)


def test_a_model_file_is_suggested_for_its_name_alone(tmp_path):
    (tmp_path / "sir.yaml").write_text(SIR, encoding="utf-8")
    _, message = only_problem(find_model, from_python("sir", "model"), tmp_path)
    assert "Did you mean 'sir.yaml'?" in message


def test_a_model_given_as_a_study_is_one_problem(tmp_path):
    (tmp_path / "sir.yaml").write_text(SIR, encoding="utf-8")
    assert "a model, not a study" in only_problem(load_study, tmp_path / "sir.yaml")[1]
