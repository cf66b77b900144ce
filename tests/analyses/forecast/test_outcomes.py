"""The weeks and peaks that forecasts are judged by, and the scores of peaks and chances."""

import datetime as dt
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

import seawall
from seawall.analyses.forecast.peaks import ForecastPeak, chance_scores, peak_scores
from seawall.analyses.forecast.scores import hub_baseline
from seawall.analyses.forecast.weeks import History, observed_weeks
from seawall.data import Series

ORIGIN = dt.date(2030, 2, 2)
END = ORIGIN + dt.timedelta(weeks=2)
NAN = np.nan
USUAL_WEEK = [200] * 5 + [20] * 2


def series(values, covers=1):
    """Its last value ends on `END`."""
    last = np.datetime64(END) - covers * np.arange(len(values))[::-1]
    return Series(last - (covers - 1), last, np.array(values, float)[:, None], ())


def peak(data, daily, *, is_flow=False):
    """Of a forecast whose draws for the two weeks up to `END` are the rows of `daily`."""
    daily = np.array(daily, float)
    made = SimpleNamespace(
        origin=ORIGIN,
        ends=[END - dt.timedelta(weeks=1), END],
        history=History.of(data, ORIGIN, is_flow=is_flow),
        samples=daily.reshape(-1, 2, 7).sum(axis=2) / (1 if is_flow else 7),
        daily=daily,
    )
    return ForecastPeak.of(made, data, observed_weeks(data, END, 2, is_flow=is_flow))


@pytest.mark.parametrize("extra_days", [0, 1, 3])
@pytest.mark.parametrize(
    ("blank", "total"), [([5, 6], 1040), ([0], 1040), ([1, 2, 6], 1040), ([0, 1, 2], NAN)]
)
def test_a_blank_day_stands_for_its_weekdays_share(extra_days, blank, total):
    values = np.array([200] * extra_days + USUAL_WEEK * 6, float)
    values[: extra_days + 1] = NAN
    values[np.array(blank) - 14] = NAN
    found = observed_weeks(series(values), END, 2, is_flow=True)
    assert found == pytest.approx([total, 1040], nan_ok=True)


def test_a_blank_weekend_raises_neither_the_last_week_known_nor_an_outcome():
    seen = pd.Series(USUAL_WEEK * 7, pd.date_range("2030-01-07", periods=49), float)
    seen[pd.to_datetime(["2030-02-09", "2030-02-10", "2030-02-16", "2030-02-17"])] = NAN
    study = seawall.define_study(
        start="2030-01-07",
        end="2030-02-24",
        model={
            "parameters": {"level": 50},
            "compartments": {"A": 0},
            "flows": {"arrival": {"to": "A", "count": "level"}},
            "outputs": {"cases": "arrival"},
        },
        data={"seen": seen},
        fit={
            "estimate": {"level": {"between": [1, 1000]}},
            "match": {"cases": {"data": "seen", "error": "negative_binomial", "weekdays": True}},
        },
    )
    tested = seawall.backtest(study, "2030-02-15", "2030-02-15", weeks=1)
    (made,) = tested.made[dt.date(2030, 2, 15)]
    assert made.history.values == pytest.approx([1040] * 5)
    assert tested.forecasts["observed"].tolist() == pytest.approx([1040])


def test_a_corrected_week_is_neither_the_last_known_nor_a_change_for_the_baseline():
    data = series([700, 700, -300, 700, 700, -50], covers=7)
    history = History.of(data, END, is_flow=True)
    assert history.end == END - dt.timedelta(weeks=1)
    assert hub_baseline(history, END, 2) == pytest.approx(700)


def test_a_stocks_peak_is_its_highest_day_and_a_flows_its_highest_week():
    data = series([99, *[10] * 5, 12, *[20] * 6, 50, *[30] * 7])
    draws = [[*[1] * 7, 9, *[0] * 6], [3] * 14]
    stock, flow = peak(data, draws), peak(data, draws, is_flow=True)
    assert (stock.samples.tolist(), stock.observed, stock.naive) == ([9, 3], 50, 12)
    assert (flow.samples.tolist(), flow.observed, flow.naive) == ([9, 21], 210, 161)


def test_a_stock_is_forecast_as_it_was_observed():
    draws = [[0, 0, 70, 0, 0, 0, 7, *[0] * 6, 14]]
    on_one_day = peak(series([*[NAN] * 6, 5] * 2 + [*[NAN] * 6, 8, *[NAN] * 6, 6]), draws)
    assert (on_one_day.samples, on_one_day.observed, on_one_day.naive) == (14, 8, 5)
    as_means = peak(series([5, 8, 6], covers=7), draws)
    assert (as_means.samples, as_means.observed, as_means.naive) == (11, 8, 5)


@pytest.mark.parametrize(
    ("after", "is_flow"),
    [([NAN] * 7 + [90] * 7, False), ([90] * 13 + [NAN], False), ([90] * 13 + [-900], True)],
)
def test_a_window_that_is_partly_unknown_is_not_scored(after, is_flow):
    found = peak(series([5] * 7 + after), [[1] * 14], is_flow=is_flow)
    assert np.isnan([found.row()["ratio"], found.chance_row(10)["happened"]]).all()


def test_a_peaks_interval_ratios_and_chance():
    found = peak(series([10] * 7 + [40] * 14), np.arange(1, 201)[:, None] * np.ones(14))
    interval = {"median": 100, "lower_95": 5, "upper_95": 195, "width": 39}
    ratios = {"observed": 40, "naive": 10, "ratio": 2.5, "naive_ratio": 0.25}
    assert found.row() == pytest.approx(interval | ratios)
    assert list(found.chance_row(40).values()) == [40, 0.8, 0, 0]
    assert list(found.chance_row(8).values()) == [8, 0.96, 1, 1]


def test_a_flows_limit_is_daily():
    found = peak(series([10] * 7 + [40] * 14), [[20] * 14, [35] * 14], is_flow=True)
    assert list(found.chance_row(30).values()) == [30, 0.5, 0, 1]


@pytest.mark.parametrize(("said", "seen", "ratio"), [(0, 0, 1), (3, 0, 3), (0, 4, 0.25)])
def test_a_count_of_zero_is_taken_as_one_in_a_ratio(said, seen, ratio):
    row = peak(series([0] * 7 + [seen] * 14), [[said] * 14]).row()
    assert (row["ratio"], row["width"]) == (ratio, 1)


def test_small_values_that_are_not_counts_keep_their_ratio():
    assert peak(series([0.02] * 21), [[0.06] * 14]).row()["ratio"] == pytest.approx(3)


def test_peaks_are_summed_up_over_the_known_outcomes():
    columns = {"observed": [10, 10, 10, NAN], "lower_95": [10, 1, 1, 1], "upper_95": [40, 9, 20, 2]}
    columns |= {"ratio": [2, 1 / 4, 1, NAN], "naive_ratio": [3, 1 / 3, 3, NAN]}
    table = pd.DataFrame({"origin": range(4), "output": "beds", "width": [4, 9, 20, 2], **columns})
    assert peak_scores(table).iloc[0, 1:].to_dict() == pytest.approx(
        {"origins": 3, "typical_factor": 2, "naive_factor": 3, "most_too_high": 2}
        | {"most_too_low": 4, "coverage_95": 2 / 3, "median_width": 9}
    )


def test_the_brier_score():
    columns = {"chance": [0.9, 0.3, 0.5], "naive_chance": [0, 0, 1], "happened": [1, 0, NAN]}
    table = pd.DataFrame({"origin": range(3), "output": "beds", "limit": 5, **columns})
    assert chance_scores(table).iloc[0, 2:].to_dict() == pytest.approx(
        {"origins": 2, "passed": 1, "brier": (0.01 + 0.09) / 2, "naive_brier": 0.5}
    )
