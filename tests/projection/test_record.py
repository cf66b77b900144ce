"""Corrections from a series' record, where the model is a constant and explains nothing."""

import numpy as np
import pandas as pd
import pytest

import seawall

MODEL = seawall.define_model(
    parameters={"level": 1},
    compartments={"A": 0},
    flows={"arrival": {"to": "A", "count": "level"}},
    outputs={"cases": "arrival"},
)


def forecast(daily, **match):
    days = pd.date_range("2030-01-07", periods=len(daily))
    match = {"data": "seen", "likelihood": "negative_binomial", **match}
    top = float(np.nanmax(daily))
    study = seawall.define_study(
        start=days[0].date(),
        end=days[-1].date(),
        model=MODEL,
        data={"seen": pd.Series(daily, days, dtype=float)},
        fit={"estimate": {"level": {"between": [top / 1e3, top]}}, "match": {"cases": match}},
        forecast={},
    )
    return seawall.run(study, only="forecast").tables["forecast"]


def test_half_the_growth_that_the_model_lacks_goes_on_from_the_last_week_and_fades():
    weekly = 7e4 * np.exp(0.3 * np.arange(-9, 1))
    found = forecast((weekly / 7).repeat(7).round())
    fading = np.cumsum(0.6 ** np.arange(1, 5))
    assert found["median"].tolist() == pytest.approx(7e4 * np.exp(0.15 * fading), rel=0.04)


def test_a_blank_weekend_does_not_raise_the_forecast():
    daily = np.resize([200.0] * 5 + [20] * 2, 40)
    daily[33:35] = np.nan
    assert forecast(daily, weekdays=True)["median"].tolist() == pytest.approx([1040] * 4, rel=0.01)


def test_intervals_cover_a_random_walk_of_which_the_model_knows_nothing():
    random, covered = np.random.default_rng(1), []
    for _ in range(12):
        walk = 1e4 * np.exp(random.normal(0, 0.2, 24).cumsum())
        found = forecast((walk[:20] / 7).repeat(7).round(), every=7)
        covered.append((found["lower_95"] <= walk[20:]) & (walk[20:] <= found["upper_95"]))
    assert np.mean(covered) > 0.85
    assert (found["upper_95"] / found["lower_95"]).iloc[-1] < 30


def test_values_that_are_not_counts_do_not_depend_on_their_unit():
    daily = np.linspace(1.01, 2.02, 28)
    small, large = (forecast(x * daily, likelihood="normal")["upper_95"] for x in (1e-4, 1e3))
    assert (1e7 * small).tolist() == pytest.approx(large.tolist(), rel=1e-4)


def test_a_missed_report_is_not_taken_for_an_explosion():
    found = forecast(np.repeat([140] * 10 + [0, 280], 7))
    assert found["median"].tolist() == pytest.approx([980] * 4, rel=0.1)
    assert found["upper_95"].max() < 20_000
