"""Scores, weeks and the hubs' baseline, against answers worked out elsewhere."""

import datetime as dt

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from seawall.analyses.forecast.scores import LEVELS, at_level, hub_baseline, interval_score
from seawall.analyses.forecast.weeks import History, observed_weeks
from seawall.data import Series

SATURDAY = dt.date(2021, 1, 30)


def series(values, covers=1):
    """Its last value ends on `SATURDAY`."""
    last = np.datetime64(SATURDAY) - covers * np.arange(len(values))[::-1]
    return Series(last - (covers - 1), last, np.array(values, float)[:, None], ())


def history(values):
    return History(np.array(values, float), SATURDAY, is_flow=True, is_count=True)


@pytest.mark.parametrize(
    ("quantiles", "observed", "score"),
    [([-1, 0, 1, 2, 3], 1, 0.36), ([-2, 1, 2, 2, 4], -15, 15.34)],
)
def test_known_scores(quantiles, observed, score):
    levels = (0.1, 0.25, 0.5, 0.75, 0.9)
    assert interval_score(np.array(quantiles), np.array(observed), levels) == pytest.approx(score)


@given(st.lists(st.floats(0, 1e3), min_size=23, max_size=23), st.floats(0, 1e3))
def test_the_score_is_brachers_sum_over_intervals(values, observed):
    values = np.sort(values)
    total = abs(observed - values[11]) / 2
    for level, lower, upper in zip(LEVELS[:11], values, values[::-1], strict=False):
        total += level * (upper - lower) + max(lower - observed, 0) + max(observed - upper, 0)
    assert interval_score(values, np.array(observed)) == pytest.approx(total / 11.5, abs=1e-9)


def test_the_baseline_stays_at_the_last_week_and_spreads_as_a_random_walk():
    values = 1e6 + np.random.default_rng(0).normal(30, 100, 5000).cumsum()
    found = hub_baseline(history(values), SATURDAY, 4)
    assert at_level(found, 0.5) == pytest.approx([values[-1]] * 4, abs=1e-6)
    reach = 1.96 * np.hypot(30, 100) * np.sqrt([1, 2, 3, 4])
    assert at_level(found, 0.975) - values[-1] == pytest.approx(reach, rel=0.04)
    assert found + found[:, ::-1] == pytest.approx(2 * values[-1])


def test_the_baseline_is_cut_at_zero_and_widens_when_the_data_are_late():
    weeks = history([500, 100, 400, 10])
    on_time, late = (hub_baseline(weeks, SATURDAY + dt.timedelta(x), 2) for x in (0, 7))
    assert on_time.min() == 0
    assert late[0] == pytest.approx(on_time[1], rel=0.05)


@pytest.mark.parametrize(
    ("data", "is_flow", "weeks"),
    [
        (series(range(14)), True, [21, 70]),
        (series(range(14)), False, [3, 10]),
        (series([70, 140], covers=7), True, [70, 140]),
        (series([70, 140], covers=7), False, [70, 140]),
        (series([1, np.nan, *[1] * 12]), True, [7, 7]),
        (series([1] * 9), True, [np.nan, 7]),
        (series([1] * 13 + [np.nan]), True, [7, np.nan]),
        (series([1] * 13 + [-50]), True, [7, np.nan]),
        (series([100] * 13 + [-100]), True, [700, np.nan]),
        (series([100] * 13 + [-2]), True, [700, 598]),
        (series([-70, 140], covers=7), True, [np.nan, 140]),
        (series([0] * 14), True, [0, 0]),
        (series([np.nan] * 14), True, [np.nan, np.nan]),
    ],
)
def test_weeks(data, is_flow, weeks):
    found = observed_weeks(data, SATURDAY, 2, is_flow=is_flow)
    assert found == pytest.approx(weeks, nan_ok=True)
