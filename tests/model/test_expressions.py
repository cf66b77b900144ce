import datetime as dt
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.oracle import evaluate, solve

from seawall.config import InputError
from seawall.model import define_model, graph

CONTACTS = np.array([[1, 2], [3, 4]])
PEOPLE = np.array([[1, 2, 3], [10, 20, 30]])


def model_of(expression):
    return define_model(
        dimensions={"age": ["young", "65+"], "variant": ["a", "b", "c"]},
        parameters={
            "zero": 0,
            "risk": {"by": "age", "value": [2, 5]},
            "contacts": {"by": ["age", "age"], "value": CONTACTS},
            "turned": {"by": ["variant", "age"], "value": PEOPLE.T},
            "arrival": "2021-01-02",
        },
        compartments={"I": {"by": ["age", "variant"], "initial": PEOPLE}},
        flows={},
        outputs={"x": expression},
    )


def days_of(expression, days, **values):
    return solve(model_of(expression), dt.date(2021, 1, 1), days, values)["x"]


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        ("1 + 2 * 3 - 8 / 4 / 2", 6),
        ("-2^2 + 2^3^2 + 2**-1", 508.5),
        ("+1_000 - .5e1", 995),
        ("1 < 2 and 2 <= 1 or 3 >= 3", 1),
        ("2 > 2 or 0.5 and 0", 0),
        ("exp(1) + log(2) + sqrt(9) + abs(-4)", math.e + math.log(2) + 7),
        ("sin(pi / 2) + cos(pi)", 0),
        ("min(risk, 4, 3) + max(risk, 4)", [6, 8]),
        ("if(risk > 3, 1, 1 / zero > 0) * 7", [7, 7]),
        ("if(zero, 1 / zero, 3)", 3),
        ("share(1, risk - 2)", [0, 1 / 3]),
        ("2021-03-01 - 2021-02-01", 28),
        ("risk * I", PEOPLE * [[2], [5]]),
        ("I + turned", 2 * PEOPLE),
        ("I.b", [2, 20]),
        ('I["65+"].c + I["a", age="young"]', 31),
        ('if(age["65+"], risk, 9) * variant.b', [[0, 9, 0], [0, 5, 0]]),
        ("sum(I)", 66),
        ("sum(turned, variant)", [6, 60]),
        ("contacts @ risk", CONTACTS @ [2, 5]),
        ("contacts @ I", CONTACTS @ PEOPLE),
        ("contacts @ I / risk", CONTACTS @ PEOPLE / [[2], [5]]),
        ("risk * contacts @ I", CONTACTS @ PEOPLE * [[2], [5]]),
        ("transpose(contacts) @ risk", CONTACTS.T @ [2, 5]),
        ('contacts.young["65+"]', 2),
        ("turned @ risk", PEOPLE.T @ [2, 5]),
    ],
)
def test_an_expression_has_the_value_worked_out_by_numpy(expression, value):
    assert days_of(expression, 1)[0] == pytest.approx(np.array(value))


@pytest.mark.parametrize(
    ("expression", "values"),
    [
        ("on(arrival)", [0, 1, 0, 0]),
        ("on(arrival + 0.25)", [0, 0.75, 0.25, 0]),
        ("since(2021-01-03)", [0, 0, 1, 1]),
        ("today - arrival", [-1, 0, 1, 2]),
        ("cumulative(cumulative(2))", [2, 6, 12, 20]),
    ],
)
def test_expressions_of_time(expression, values):
    assert days_of(expression, 4) == pytest.approx(values)


def test_equal_expressions_are_one_node():
    assert model_of("risk * I + 0").outputs["x"].node is model_of("(risk*I)").outputs["x"].node


def test_a_substitution_keeps_the_value_and_the_dimensions():
    model = model_of("transpose(contacts) @ (I.a * sum(I))")
    risk, contacts = model.parameters["risk"].node, model.parameters["contacts"].node
    node = graph.substitute(model.outputs["x"].node, {model.compartments["I"].node: risk})
    value = evaluate(node, {risk: [2, 5], contacts: CONTACTS})
    assert value == pytest.approx(CONTACTS.T @ [2, 5] * 21)


WORDS = "I risk contacts age a 0 2 + - * / ^ @ < and ( ) [ ] , . = 'a' sum( on( unused( transpose("


@given(st.lists(st.sampled_from(WORDS.split()), max_size=7).map(" ".join))
def test_any_expression_is_read_or_refused_with_a_reason(expression):
    try:
        answer = model_of(expression).outputs["x"].expression
    except InputError as error:
        answer = error.problems[0]
    assert str(answer.place) == "model.outputs.x"
