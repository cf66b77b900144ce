import datetime as dt
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.problems import only_problem, problems_of

from seawall.config import Entry, Place, Problems, from_python, listed, parse_yaml, suggest


def entry(text):
    return parse_yaml(f"# note\nx: {text}", "study.yaml", Problems()).mapping()["x"]


@pytest.mark.parametrize(
    ("text", "read", "value"),
    [
        ("1_500.5", Entry.number, 1500.5),
        ("-.5e-1", Entry.number, -0.05),
        ("010", Entry.integer, 10),
        ("1e3", Entry.integer, 1000),
        ("2021-3-1", Entry.date, dt.date(2021, 3, 1)),
        ("True", Entry.flag, True),
        ("false", Entry.flag, False),
        ("", Entry.mapping, {}),
        ("", Entry.items, []),
    ],
)
def test_a_value_is_read_as_what_is_expected(text, read, value):
    assert read(entry(text)) == value


@pytest.mark.parametrize(
    ("text", "read", "words"),
    [
        ("5 days", Entry.number, "'x' should be a number, but is '5 days'"),
        ("3%", Entry.number, "as a share"),
        ("100,000", Entry.number, "no thousands marks"),
        ("1-5", Entry.number, "write [1, 5]"),
        ("1 / days", Entry.number, "under the model's 'formulas'"),
        ("long" * 99, Entry.number, "long...'"),
        (".nan", Entry.number, "should be a number"),
        ("1e999", Entry.number, "should be a number"),
        ("", Entry.number, "but is empty"),
        ("2", lambda e: e.number(0, 1), "'x' is 2. Give a value between 0 and 1"),
        ("-2", lambda e: e.number(0), "of 0 or more"),
        ("1.5", Entry.integer, "a whole number"),
        ("01/03/2021", Entry.date, "year-month-day"),
        ("2021-02-30", Entry.date, "There is no date 2021-02-30"),
        ("yes", Entry.flag, "true or false"),
        ("[a]", Entry.text, "but is a list"),
        ("{a: 1}", Entry.text, "but is a mapping"),
        ("3", Entry.mapping, "lines of 'name: value'"),
        ("[1, 5]", lambda e: e.fields(optional=["between"]), "Write {between: ...}"),
        ("{}", lambda e: e.fields("rate"), "'x' lacks 'rate'"),
        ("poison", lambda e: e.choice(["poisson"], "error"), "Did you mean 'poisson'?"),
    ],
)
def test_a_value_of_the_wrong_kind_is_shown_at_its_line(text, read, words):
    line, message = only_problem(read, entry(text))
    assert words in message
    assert line == 2


def test_a_misspelt_key_is_reported_once_and_read_as_what_it_meant():
    written = entry("{rat: 2}")
    assert written.fields("rate")["rate"].number() == 2
    line, message = only_problem(written.problems.raise_any)
    assert (line, message) == (2, "'x' has no key 'rat'. Did you mean 'rate'?")


def test_a_key_that_is_only_a_little_like_another_is_not_read_as_it():
    written = entry("{match: 2}")
    assert written.fields(optional=["fit", "matrices"]) == {}
    assert "The keys here are 'fit', 'matrices'." in only_problem(written.problems.raise_any)[1]


def test_problems_are_listed_once_each_in_the_order_of_the_file():
    problems = Problems()
    for line in (9, 2, 9):
        with problems.gathering():
            raise Place("a.yaml", line, "  x: 1").error("Cause.", "Cure.")
    with pytest.raises(ValueError, match="Cause") as caught:
        problems.raise_any()
    shown = "a.yaml:{}: Cause.\n    | x: 1\n    Cure."
    assert str(caught.value) == f"{shown.format(2)}\n\n{shown.format(9)}"
    assert pickle.loads(pickle.dumps(caught.value)).problems == caught.value.problems


def test_messages_stay_short():
    assert len(str(Place("a.yaml", 1, "x" * 9999).error("Cause.", "Cure."))) < 200
    assert listed(range(20)).endswith("'11' and 8 more")
    assert suggest("zzz", ["a", "b"]) == "Use one of 'a', 'b'."
    assert suggest("zzz", []) == "There are none: define one first."


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_a_python_number_loses_no_digit(number):
    assert from_python(np.array([number]), "x").items()[0].number() == number


@pytest.mark.parametrize("number", [np.float32(0.25), Decimal("0.25"), Fraction(1, 4)])
def test_every_kind_of_python_number_is_read(number):
    assert from_python(number, "x").number() == 0.25


@pytest.mark.parametrize(
    "date", [dt.date(2021, 3, 1), pd.Timestamp("2021-03-01"), np.datetime64("2021-03-01", "ns")]
)
def test_every_kind_of_python_date_is_read(date):
    assert from_python(date, "x").date() == dt.date(2021, 3, 1)


@pytest.mark.parametrize("read", [Entry.number, Entry.mapping, lambda e: e.items()[0].text()])
def test_an_object_with_no_yaml_form_is_not_taken_for_nothing(read):
    (problem,) = problems_of(read, from_python({"a": {1, 2}}, "x").mapping()["a"])
    assert str(problem.place) == "x.a"
    assert "is a Python set" in problem.cause


def test_a_list_that_holds_itself_is_refused():
    circle = []
    circle.append(circle)
    assert "nested over 32" in only_problem(from_python, circle, "x")[1]
