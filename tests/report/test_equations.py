"""Equations are read back from their MathML and compared with what the model means."""

import re
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

from seawall.model import define_model
from seawall.model.syntax import parse
from seawall.report import equations
from seawall.report.mathml import Notation, inline

FORMS = {
    "mfrac": "(({})/({}))",
    "msup": "({})**({})",
    "msub": "{}_{{{}}}",
    "msubsup": "{}_{{{}}}^{{{}}}",
}


def read(markup):
    def text(node):
        parts = [text(child) for child in node]
        return FORMS[node.tag].format(*parts) if node.tag in FORMS else node.text or "".join(parts)

    root = ElementTree.fromstring(f"<all>{markup}</all>".replace("<wbr>", ""))
    return text(root).replace("−", "-").replace("·", "*")


def written(expression, **symbols):
    return read(inline(Notation(symbols).pieces(parse(expression))))


arithmetic = st.recursive(
    st.sampled_from("abcd"),
    lambda inner: (
        st.builds("({} {} {})".format, inner, st.sampled_from("+-*/"), inner)
        | st.builds("(-{})".format, inner)
        | st.builds("({} ** 2)".format, inner)
    ),
    max_leaves=8,
)


@given(arithmetic)
def test_brackets_that_are_dropped_never_change_the_value(expression):
    values = {"a": 1.3, "b": 2.9, "c": 0.7, "d": 1 / 4.1, "k": 4.1}
    try:
        expected = eval(expression, values)
    except ZeroDivisionError:
        return
    assert eval(written(expression, d="1/k"), values) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("(a * b) + (c)", "a*b+c"),
        ("a - (b - c)", "a-(b-c)"),
        ("sum(a + b, age) * c", "(∑_{age}(a+b))*c"),
        ("m @ (a * b)", "m×(a*b)"),
        ('E["20-64"].new', "E_{20-64, new}"),
        ("a <= b", "a≤b"),
        ("1 / days", "k"),
        ("efficacy", "e_{w}^{pre}"),
    ],
)
def test_notation(expression, expected):
    assert written(expression, days="1/k", efficacy="e_w^pre") == expected


def test_a_model_is_written_as_in_a_textbook():
    model = define_model(
        dimensions={"variant": ["old", "new"]},
        parameters={"beta": {"by": "variant", "value": 1, "symbol": "β"}, "p": 0.1},
        compartments={"S": 9, "P": 0, "I": {"by": "variant", "initial": 1}, "R": 0},
        flows={
            "infection": {"from": "S", "to": "I", "rate": "beta * I", "infection": True},
            "escape": {"from": "P", "to": "I.new", "rate": "beta * I", "infection": True},
            "recovery": {"from": "I", "to": {"R": "1 - p", "P": "p"}, "rate": 0.2},
        },
    )
    changes = [read(row).split("=")[1] for row, _ in equations.changes(model).rows]
    assert changes == [
        "-∑_{variant}infection",
        "∑_{variant}p*recovery-escape",
        "infection+[escape]_{new}-recovery",
        "∑_{variant}(1-p)*recovery",
    ]
    assert [read(row) for row, _ in equations.flows(model).rows] == [
        "infection=β*I*S",
        "escape=(β*I)_{new}*P",
        "recovery=0.2*I",
    ]


def test_the_rules_of_a_count_follow_it():
    rules = {"up_to": "0.8 * people", "priority": "people", "reserved": 0.5}
    model = define_model(
        parameters={"people": 9},
        compartments={"S": "people"},
        flows={"dose": {"from": "S", "count": 2, **rules}},
    )
    assert [read(row) for row, _ in equations.flows(model).rows] == [
        "dose=2",
        "reserved_{dose}=0.5",
        "rank_{dose}=people",
        "ceiling_{dose}=0.8*people",
    ]


def test_a_symbol_for_two_things_is_not_used():
    model = define_model(
        parameters={"a": {"value": 1, "symbol": "k"}, "b": {"value": 1, "symbol": "k"}},
        compartments={"S": 1},
        flows={"loss": {"from": "S", "rate": "a * b"}},
    )
    assert re.fullmatch(r"loss=a\*b\*S", read(equations.flows(model).rows[0][0]))


def test_stages_moves_limits_changes_and_switches_are_written_out():
    model = define_model(
        dimensions={"age": ["young", "old"]},
        parameters={"beds": 5, "trips": {"by": ["age", "age"], "value": 1}},
        compartments={
            "E": {"by": "age"},
            "H": {"by": "age", "at_most": "beds", "otherwise": "U"},
            "U": 0,
            "B": {"change": "U - B"},
        },
        flows={
            "onset": {"from": "E", "to": "H", "rate": "0.2 * shut", "stages": 3},
            "ageing": {"from": "E", "along": "age", "fraction": 'yearly("09-01")'},
            "mixing": {"from": "E", "along": "age", "rate": "trips"},
        },
        switches={"shut": {"start": "U > 4", "at_least": 14}},
    )

    def rows(block):
        return [read(row).split("(dt))")[-1] for row, _ in block(model).rows]

    assert rows(equations.changes) == [
        "=ageing_{previous age}+shares(trips)×mixing-onset-ageing-mixing",
        "=a_{H}*onset",
        "∑_{age}H≤beds",
        "=∑_{age}(1-a_{H})*onset",
        "=U-B",
    ]
    assert rows(equations.flows) == [
        "onset=3*0.2*shut*E_{stage 3}",
        "ageing=yearly(09-01)*E",
        "mixing=(∑_{other age}trips)*E",
    ]
    assert rows(equations.switches) == ["start_{shut}:U>4", "least_{shut}:14"]
