"""What is expected beforehand, and reports that come by weekday or are taken together."""

import numpy as np
import pytest
from support.fits import RATE_AND_SIZE, daily, day, fitted, gone, study_of, values

import seawall

LEVELS = seawall.define_model(
    dimensions={"age": ["young", "old"]},
    parameters={
        "level": {"value": 10, "between": [0, 1e12]},
        "unseen": {"value": 0.2, "between": [0, 1]},
        "risk": {"by": "age", "value": 1, "between": [0, 100]},
        "is_known": {"by": "age", "value": {"young": 0, "old": 1}},
        "came": {"by": "age", "value": day(0)},
    },
    compartments={"X": 1},
    flows={},
    outputs={"reading": "level", "risks": "sum(risk)", "since": "today - came"},
)
WEEK = np.array([0.4, 1.3, 1.3, 1.2, 1.1, 1.0, 0.7])


def test_an_expected_value_is_weighed_against_poisson_counts():
    """The mode of n log x - k x - (x - 10)² / (2 × 2²) is the root of a quadratic."""
    fit = fitted({"level": {"give_or_take": 2}}, 3, LEVELS, reading=([18, 20, 25], "poisson"))
    assert values(fit) == pytest.approx([np.roots([1, 3 * 4 - 10, -63 * 4]).max()], rel=1e-5)


def test_what_the_data_cannot_tell_keeps_its_expected_odds():
    estimate = {"level": {}, "unseen": {"give_or_take": "50%"}}
    fit = fitted(estimate, 3, LEVELS, reading=([18, 20, 25], "poisson"))
    odds = 0.25 * np.exp(1.959964 * 0.5 * np.array([-1, 0, 1]))
    unseen = fit.estimates[1]
    assert [unseen.lower, unseen.value, unseen.upper] == pytest.approx(odds / (1 + odds), rel=1e-5)
    assert fit.verdict == "converged"


def test_a_percentage_smooths_a_gap_geometrically():
    seen = {"values": {day(0): 1e4, day(1): None, day(2): 1e6}, "covers": 1}
    fit = fitted({"level": {"every": 1, "smooth": "100%"}}, 3, LEVELS, reading=(seen, "poisson"))
    assert values(fit) == pytest.approx([1e4, 1e5, 1e6], rel=1e-3)


def test_labels_that_fail_the_condition_stay_as_they_are():
    fit = fitted({"risk": {"where": "is_known"}}, 2, LEVELS, risks=([8, 8], "poisson"))
    assert [str(each.element) for each in fit.estimates] == ["risk for old"]
    assert values(fit) == pytest.approx([7])


def test_weekdays_are_taken_out():
    """A trend leaks a little into a mean over a week whose days weigh differently."""
    counts = gone(0.03, 1e5, 33) * np.resize(WEEK, 33)
    fit = fitted(RATE_AND_SIZE, 33, gone=(counts, "poisson", {"weekdays": True}))
    assert fit.objective.observations[0].weekdays == pytest.approx(WEEK, rel=0.02)
    assert values(fit) == pytest.approx([0.03, 1e5], rel=0.005)


def test_weeks_count_back_from_the_last_day_and_take_in_corrections():
    counts = np.full(23, 10.0)
    counts[[17, 18]] = 110, -90
    fit = fitted(RATE_AND_SIZE, 30, gone=(counts, "poisson", {"every": 7}))
    (weeks,) = fit.objective.observations
    assert (weeks.first.tolist(), weeks.values.tolist()) == ([0, 9, 16], [90, 70, 70])
    assert not weeks.remarks


def test_a_gap_ends_a_span_and_stocks_are_averaged():
    seen = [1, 2, 6, np.nan, 4, 5, 9]
    fit = fitted({"level": {}}, 7, LEVELS, reading=(seen, "least_squares", {"every": 7}))
    assert fit.objective.observations[0].values.tolist() == [3, 6]


def test_the_scatter_is_held_at_its_least():
    match = ([1000] * 5, "negative_binomial", {"least_scatter": "10%"})
    assert fitted({"level": {}}, 5, LEVELS, reading=match).optimum.dispersions == pytest.approx(
        [0.01]
    )


def test_a_rise_is_dated_from_the_spell_with_the_peak():
    old = [0.2, 0, 0.05, 0.3, 0.6, 0.9]  # the last comes after the study's end
    shares = {day(i): {"young": 0.5 * (i == 5), "old": x} for i, x in enumerate(old)}
    study = seawall.define_study(
        start=day(0),
        end=day(4),
        model=LEVELS,
        data={"shares": {"by": "age", "values": shares}},
        set={"came": {"data": "shares", "rose_above": 0.01, "otherwise": day(100)}},
    )
    assert seawall.run(study).trajectories["since"].values[0, 0].tolist() == [-100, -2]


@pytest.mark.parametrize(
    ("estimate", "settings", "match", "words"),
    [
        ({"level": {"every": 1, "smooth": 1, "give_or_take": "5%"}}, {}, {}, "the same way"),
        ({"is_known": {"give_or_take": "5%"}}, {}, {}, "no lowest value"),
        ({"level": {"give_or_take": "5%"}}, {"level": 0}, {}, "no percentage leads"),
        ({"level": {"where": "X > 0"}}, {}, {}, "depends on the run"),
        ({"level": {"where": "is_known"}}, {}, {}, "but the estimate is not"),
        ({"level": {"where": "unseen > 1"}}, {}, {}, "Nothing is left"),
        ({"level": {}}, {}, {"least_scatter": "5%"}, "negative_binomial"),
        ({"level": {}}, {"level": {"data": "reading", "rose_above": 1}}, {}, "not a date"),
        ({"level": {}}, {"came": {"data": "reading", "rose_above": 9}}, {}, "does not rise"),
    ],
)
def test_mistakes(estimate, settings, match, words):
    reading = (daily([1, 2]), "poisson", match)
    with pytest.raises(seawall.InputError, match=words):
        seawall.run(study_of(estimate, 2, LEVELS, settings, reading=reading), only="fit")
