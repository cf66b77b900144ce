"""Intervals and draws at a bound and with few events."""

import numpy as np
import pytest
from scipy import optimize, stats
from support.fits import codes, level_study

import seawall

WIDE = {"a": {"between": [0, 1000]}}
CRITICAL = stats.chi2.ppf(0.95, 1)


def interval(results, row=0):
    return results.estimates.loc[row, ["lower", "upper"]].tolist()


def poisson_profile(events):
    def excess(mean):
        return (
            2 * (stats.poisson.logpmf(events, events) - stats.poisson.logpmf(events, mean))
            - CRITICAL
        )

    return [
        optimize.brentq(excess, 1e-9, events) if events else 0,
        optimize.brentq(excess, events, 999),
    ]


@pytest.mark.parametrize("events", [0, 1, 3, 20])
def test_few_events_have_the_profiles_interval(events):
    results = seawall.run(level_study("a / 4", WIDE, [events, 0, 0, 0], "poisson"), only="fit")
    assert interval(results) == pytest.approx(poisson_profile(events), rel=5e-3)


def test_many_events_keep_the_curvatures():
    results = seawall.run(level_study("a", WIDE, [100], "poisson", uncertainty={"draws": 40}))
    assert interval(results) == pytest.approx([80.4, 119.6], abs=1e-3)
    assert not results.warnings
    assert not results.posteriors


def test_an_upper_bound_is_like_a_lower_one():
    results = seawall.run(
        level_study("100 * (1 - a)", {"a": {"between": [0, 1]}}, [0, 0], "poisson")
    )
    assert interval(results) == pytest.approx([1 - CRITICAL / 400, 1], abs=1e-4)


def test_each_piece_has_its_own():
    counts, estimate = [0, 200, 2, 0, 1], {"a": {"between": [0, 1000], "every": 1}}
    results = seawall.run(level_study("a", estimate, counts, "poisson"), only="fit")
    for row in (0, 2, 3, 4):
        assert interval(results, row) == pytest.approx(poisson_profile(counts[row]), 5e-3, 1e-6)


def test_the_other_estimates_are_fitted_again_along_a_profile():
    """A ratio of two counts: its profile is that of a binomial share."""
    estimate = {"a": {"between": [0, 99]}, "b": {"between": [0, 99]}}
    study = level_study("b * (1 + (a - 1) * since(2021-01-02))", estimate, [6, 3], "poisson")

    def excess(ratio):
        return 2 * np.diff(stats.binom.logpmf(3, 9, [ratio / (1 + ratio), 1 / 3]))[0] - CRITICAL

    known = [optimize.brentq(excess, 1e-3, 0.5), optimize.brentq(excess, 0.5, 50)]
    assert interval(seawall.run(study, only="fit")) == pytest.approx(known, rel=5e-3)


@pytest.mark.parametrize(
    "asked", [{}, {"method": "bootstrap"}, {"method": "curvature"}, {"method": "posterior"}]
)
def test_no_death_among_100_patients(asked):
    weeks = {f"2030-01-{day:02}": 0 for day in (7, 14, 21, 28)}
    study = seawall.define_study(
        start="2030-01-01",
        end="2030-01-28",
        model={
            "parameters": {"fatality": {"value": 0.01, "between": [0, 1]}},
            "compartments": {"I": 100, "R": 0, "D": 0},
            "flows": {
                "outcome": {"from": "I", "to": {"D": "fatality", "R": "1 - fatality"}, "rate": 1}
            },
            "outputs": {"deaths": "outcome.D"},
        },
        data={"seen": {"values": weeks, "covers": 7}},
        fit={
            "estimate": {"fatality": {}},
            "match": {"deaths": {"data": "seen", "error": "poisson"}},
        },
        measures={"per_thousand": "1000 * fatality"},
        uncertainty={"draws": 2000, "chances": {"high": "per_thousand > 5"}, **asked},
    )
    results = seawall.run(study)
    assert interval(results) == pytest.approx([0, 0.0192], abs=1e-4)
    assert results.tables["uncertainty/measures"]["upper"][0] == pytest.approx(36.9, rel=0.08)
    assert results.tables["uncertainty/chances"]["chance"][0] == pytest.approx(0.607, abs=0.03)
    assert codes(results) == ["method_replaced"] * (asked.get("method") != "posterior")


@pytest.mark.parametrize(
    ("days", "seen", "asked", "r0", "peak"),
    [
        ({"give_or_take": "30%"}, {"give_or_take": "60%"}, {}, (1.418, 2.241), (4858, 19384)),
        (
            {"prior": "lognormal(median=4, sdlog=0.3)"},
            {"prior": f"beta(mean=0.3, sd={(0.21 / 11) ** 0.5})"},
            {"method": "posterior"},
            (1.416, 2.188),
            (4825, 18520),
        ),
    ],
)
def test_four_weeks_of_growth_and_two_priors(days, seen, asked, r0, peak):
    """The answers are from importance sampling with a solver of its own."""
    counts = {"2030-01-13": 31, "2030-01-20": 88, "2030-01-27": 270, "2030-02-03": 760}
    study = seawall.define_study(
        start="2030-01-07",
        end="2030-06-30",
        model={
            "parameters": {
                "r0": 2,
                "days": {"value": 4, "between": [0, 1000]},
                "seen": {"value": 0.3, "between": [0, 1]},
            },
            "compartments": {"S": 99_980, "I": 20},
            "flows": {
                "infection": {"from": "S", "to": "I", "rate": "r0 / days * I / 100000"},
                "recovery": {"from": "I", "rate": "1 / days"},
            },
            "outputs": {"cases": "seen * infection"},
        },
        data={"reported": {"values": counts, "covers": 7}},
        fit={
            "estimate": {
                "r0": {"between": [1, 8]},
                "days": {"between": [0.5, 20], **days},
                "seen": {"between": [0.01, 0.99], **seen},
            },
            "match": {"cases": {"data": "reported", "likelihood": "poisson"}},
        },
        measures={"top": "peak(I)"},
        uncertainty={"draws": 4000, **asked},
    )
    tables = seawall.run(study, only="uncertainty").tables
    found = (
        tables[f"uncertainty/{x}"].loc[0, ["lower", "upper"]] for x in ("estimates", "measures")
    )
    assert [x.tolist() for x in found] == [pytest.approx(r0, 0.02), pytest.approx(peak, 0.05)]
