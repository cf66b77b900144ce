"""What becomes of a model's runs, where the answer can be worked out."""

import datetime as dt

import numpy as np
import pytest

from seawall.analyses.forecast.damped_trend import TrendInputs, sample_trends
from seawall.analyses.forecast.weeks import History

AHEAD = np.arange(1.0, 5)
DAMPED = np.cumsum(0.6**AHEAD)


def evidence(observed, runs, is_count=True):
    history = History(np.array(observed, float), dt.date(2021, 1, 2), True, is_count)
    return TrendInputs(history, AHEAD, np.atleast_2d(np.array(runs, float)))


def samples(*outputs):
    return sample_trends(outputs, 20_000, np.random.default_rng(0))


def test_steady_growth_is_damped_from_the_level_observed():
    observed = 1e5 * np.exp(0.3 * np.arange(-9, 1))
    (found,) = samples(evidence(observed, 5e5 * np.exp(0.3 * np.arange(-1, 5))))
    assert np.median(found, axis=0) == pytest.approx(1e5 * np.exp(0.3 * DAMPED), rel=0.02)


def test_a_turn_that_the_model_foresees_is_kept():
    model = 1e5 * np.array([1, 1, 1.2, 2, 4, 9])
    (found,) = samples(evidence([1e5] * 10, model))
    assert np.median(found, axis=0) == pytest.approx(model[2:], rel=0.01)


def test_what_lags_behind_cases_is_damped_as_far_as_it_follows_them():
    weeks, follows = np.arange(-1, 5), np.array([0, 0, 0, 0.2, 0.4, 0.6])
    steady, others = np.exp(0.3 * weeks), np.linspace(-0.1, 0.1, 21)[:, None] * (weeks > 0)
    others = np.vstack([0 * weeks, others])
    cases = evidence(1e6 * steady[:2], 1e6 * steady * np.exp(others))
    deaths = evidence(1e4 * steady[:2], 1e4 * steady * np.exp(follows * others))
    found, _ = samples(deaths, cases)
    expected = 1e4 * steady[2:] * np.exp(follows[2:] * 0.3 * (DAMPED - AHEAD))
    assert np.median(found, axis=0) == pytest.approx(expected, rel=0.02)


def test_intervals_cover_a_random_walk_of_which_the_model_knows_nothing():
    random, covered = np.random.default_rng(1), []
    for _ in range(200):
        walk = 1e4 * np.exp(random.normal(0, 0.2, 44).cumsum())
        (found,) = sample_trends([evidence(walk[:40], [1e4] * 6)], 400, random)
        lower, upper = np.quantile(found, [0.025, 0.975], axis=0)
        covered.append((lower <= walk[40:]) & (walk[40:] <= upper))
    assert 0.85 < np.mean(covered) < 0.99


def test_a_week_with_no_cases_does_not_rule_out_more():
    (found,) = samples(evidence([3, 1, 4, 2, 0], [2.5] * 6))
    assert set(np.median(found, axis=0)) <= {2, 3}
    assert found.min() == 0
    assert (found % 1 == 0).all()


def test_values_that_are_not_counts_do_not_depend_on_their_unit():
    observed, model = np.array([1, 2, 3.0, 4]), np.arange(3.0, 9)
    small, large = (samples(evidence(x * observed, x * model, False))[0] for x in (1e-4, 1e4))
    assert 1e8 * small == pytest.approx(large)


def test_a_missed_report_is_not_taken_for_an_explosion():
    (found,) = samples(evidence([1000] * 10 + [0, 2000], [1000] * 6))
    assert np.median(found) < 3500
    assert np.quantile(found, 0.975) < 20_000
