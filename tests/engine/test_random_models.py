"""The compiled engine against the plain solver, on models of many shapes."""

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from support.oracle import solve
from support.random_models import WORDS, closed_models
from support.simulating import START, simulate

from seawall.model import define_model

DAYS = 4
UNSHRUNK = [Phase.generate]
"""Shrinking would compile hundreds of models."""


def check(written, rtol=1e-5, atol=1e-6):
    model = define_model(**written)
    run = simulate(model, DAYS)
    for name, expected in solve(model, START, DAYS, rtol=rtol / 1000).items():
        np.testing.assert_allclose(run[name], expected, rtol=rtol, atol=atol, err_msg=name)
        assert run[name].min() >= 0 or name in model.changes, name
    people = sum(np.sum(written["compartments"][name].get("initial", 0)) for name in "SVEIHRW")
    assert run["people"] == pytest.approx(people, rel=1e-12)
    return run


@settings(max_examples=8, phases=UNSHRUNK)
@given(closed_models(counts=False))
def test_rates_agree_with_the_oracle_and_conserve_people(written):
    check(written)


@settings(max_examples=16, phases=UNSHRUNK)
@given(closed_models())
def test_counts_agree_with_the_oracle_and_conserve_people_and_doses(written):
    run = check(written)
    for name in ("vaccination", "importation"):
        if f"{name}_supply" in run:
            accounted = run[f"{name}_given"].sum() + run[f"{name}_unused"].sum()
            assert accounted == pytest.approx(run[f"{name}_supply"].sum(), rel=1e-12)


def check_words(written):
    """A limit closes within an hour, and the oracle's at once."""
    is_limited = "beds" in written["parameters"] or "courses" in written["parameters"]
    run = check(written, rtol=1e-4, atol=1e-2) if is_limited else check(written)
    if "beds" in run:
        assert (run["in_beds"] <= run["beds"] * (1 + 1e-12)).all()


@pytest.mark.parametrize("word", WORDS)
@settings(max_examples=2, phases=UNSHRUNK)
@given(data=st.data())
def test_each_word_agrees_with_the_oracle_and_conserves_people(word, data):
    check_words(data.draw(closed_models(words=[word])))


@settings(max_examples=4, phases=UNSHRUNK)
@given(closed_models(words=WORDS))
def test_all_words_together_agree_with_the_oracle_and_conserve_people(written):
    check_words(written)
