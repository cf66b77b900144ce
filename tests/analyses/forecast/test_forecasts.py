"""The key `forecast`, on a synthetic epidemic."""

import datetime as dt

import pytest
from support.epidemics import ORIGIN, forecast, study, study_keys, synthetic
from support.problems import only_problem, problems_of

import seawall


@pytest.fixture(scope="module")
def results():
    keys = {"origin": ORIGIN, "limits": {"severe": 1, "cases": 1e6}}
    quoted = ["forecast(cases, 2)", "forecast(cases, 2021-04-21)", "forecast_upper(severe, 4)"]
    quoted += ["chance_above(severe)", "chance_above(cases)"]
    published = {ours: {"published": 0, "ours": ours} for ours in quoted}
    return seawall.run(study(forecast=keys, published=published), only=["forecast", "published"])


def test_the_table_has_totals_of_flows_and_means_of_stocks(results):
    table, later = results.tables["forecast"], synthetic()["2021-04-11":"2021-05-08"]
    weeks = later.resample("W-SAT").agg({"cases": "sum", "severe": "mean"})
    assert table["output"].tolist() == ["cases"] * 4 + ["severe"] * 4
    assert table["end"].tolist() == [*weeks.index.date] * 2
    assert table["observed"].tolist() == pytest.approx([*weeks["cases"], *weeks["severe"]])
    assert table["observed"].between(table["lower_95"], table["upper_95"]).all()
    assert (table["upper_95"] / table["lower_95"])[:4].is_monotonic_increasing


def test_its_figures_can_be_quoted(results):
    week, day, upper, *chances = results.published["ours"]
    table = results.tables["forecast"]
    assert (week, upper) == (table["median"][1], table["upper_95"][7])
    assert day == pytest.approx(week / 7, rel=0.02)
    assert chances == [1, 0] == results.tables["forecast/chances"]["chance"].tolist()


def test_a_limit_at_the_median_is_passed_at_least_half_the_time(results):
    limit = results.tables["forecast"]["median"][4:].max()
    found = forecast(forecast={"origin": ORIGIN, "limits": {"severe": limit}})
    assert 0.5 <= found.tables["forecast/chances"]["chance"][0] < 0.9


def test_by_default_it_looks_past_the_last_day_fitted():
    found = forecast(synthetic()[:ORIGIN], forecast={"weeks": 2, "outputs": "severe"}, end=ORIGIN)
    table = found.tables["forecast"]
    assert table["end"].tolist() == [dt.date(2021, 4, 17), dt.date(2021, 4, 24)]
    assert table["observed"].isna().all()
    assert "forecast of severe in the week to 24 April 2021" in seawall.findings(found)[0]
    assert "forecast-severe" in seawall.charts(found)


def test_a_variant_seen_in_its_shares_raises_the_forecast():
    def fourth_week(table, **keys):
        return forecast(table, **keys).tables["forecast"]["median"][3]

    table = synthetic()
    assert fourth_week(table) > 1.2 * fourth_week(
        table.assign(shares=0.0), set={"doses": {"data": "doses"}, "arrival.new": "2100-01-01"}
    )


def test_a_series_that_has_stopped_is_not_forecast():
    table = synthetic()
    table.loc["2021-02-20":, "severe"] = None
    found = forecast(table)
    assert set(found.tables["forecast"]["output"]) == {"cases"}
    assert any(
        "“Synthetic severe patients” is not forecast" in warning for warning in found.warnings
    )


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"origin": "2021-01-10"}, "Forecast from 2021-01-23 or later"),
        ({"weeks": 52}, "between 1 and 8"),
        ({"outputs": ["shares"]}, "not matched to counts"),
        ({"outputs": []}, "is empty"),
        ({"limits": {"sever": 5}}, "Did you mean 'severe'"),
        ({"lags": {"share": 5}}, "Did you mean 'shares'"),
        ({"hub": {"model": "../mine"}}, "team-model"),
        ({"hub": {"columns": {"t": "target", "h": "horizons"}}}, "Did you mean 'horizon'"),
        ({"hub": {"columns": {"t": "target"}}}, "tells the weeks apart"),
        ({"hub": {"columns": {"h": "horizon"}}}, "tells the outputs apart"),
        ({"hub": {"columns": {"value": "horizon"}}}, "not a task column"),
    ],
)
def test_a_mistake_is_explained(keys, words):
    assert words in only_problem(study, forecast=keys)[1]


def test_mistakes_are_listed_together():
    assert len(problems_of(study, forecast={"weeks": 0, "origin": "soon", "hub": {"x": 1}})) == 3


def test_it_needs_a_fit_and_data_near_the_origin():
    unfitted = {key: value for key, value in study_keys().items() if key != "fit"}
    assert "Add a 'fit'" in only_problem(seawall.define_study, **unfitted, forecast={})[1]
    late = {"set": {}, "forecast": {"origin": "2021-12-01"}}
    assert "no whole week" in only_problem(forecast, **late)[1]
