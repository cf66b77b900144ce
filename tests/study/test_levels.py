"""A level means the same in every step that reads a series."""

import numpy as np
import pytest
from support.cases import case, codes
from support.fits import START, day

import seawall
from seawall.analyses.forecast.weeks import observed_weeks
from seawall.analyses.matrices.banding import by_day
from seawall.projection.known import continued, until
from seawall.report.time_series import observations
from seawall.study.chart import Chart

CASES = np.array([2050, 2420, 2610, 2480, 2090, 2350, 3020, 3910]) * 7.0


def projected(*, level, interpolate=False):
    def weekly(totals):
        values = {day(7 * i + 6): x / 7**level for i, x in enumerate(totals.tolist())}
        return {"values": values, "covers": 7, "level": level}

    study = seawall.define_study(
        start=START,
        end=day(83),
        model={
            "parameters": {"beta": 0.3, "infected": 8000, "doses": 0},
            "compartments": {"S": 5e6, "I": "infected"},
            "flows": {
                "infection": {"from": "S", "to": "I", "rate": "beta * I / 5e6", "infection": True},
                "report": {"from": "I", "rate": 0.25},
                "vaccination": {"from": "S", "count": "doses"},
            },
            "outputs": {"cases": "report", "given": "vaccination"},
        },
        data={"seen": weekly(CASES), "doses": weekly(7000 * np.arange(8.0))},
        set={"doses": {"data": "doses", "interpolate": interpolate}},
        fit={
            "estimate": {"beta": {"between": [0, 2]}, "infected": {"between": [1, 1e5]}},
            "match": {"cases": {"data": "seen", "likelihood": "normal"}},
        },
        projection={},
    )
    return seawall.run(study, only="scenarios")


@pytest.mark.parametrize("name", ["w09", "w10"])
def test_a_run_warns_of_a_level_that_is_divided(name):
    assert codes(seawall.run(case(name))) == ["level_or_total"]


@pytest.mark.parametrize("interpolate", [False, True])
def test_weekly_means_project_as_weekly_totals_do(interpolate):
    means, totals = (projected(level=x, interpolate=interpolate) for x in (True, False))
    means, totals = (x.trajectories.sel(scenario="baseline") for x in (means, totals))
    np.testing.assert_allclose(means.cases, totals.cases, rtol=1e-3)
    np.testing.assert_allclose(means.given[56:], 7000)


def test_a_yearly_level_goes_on_through_the_year_that_is_under_way():
    study = case("w09", {"cover.csv": "cover.csv, level: true"})
    today, series = study.period.date(900), seawall.run(study).data["surveys"]
    assert continued(until(series, today), today).per_day[-1] == pytest.approx([0.85])


def test_weekly_means_are_drawn_scored_and_added_up_as_weekly_totals_are():
    results = projected(level=True)
    series, chart = results.data["seen"], Chart("cases", "", ("cases",), results.study.period)
    np.testing.assert_allclose(observations(series, chart, is_flow=True)[1][:, 0], CASES / 7)
    np.testing.assert_allclose(observed_weeks(series, day(55), 8, is_flow=True), CASES)
    np.testing.assert_allclose(observed_weeks(series, day(55), 8, is_flow=False), CASES / 7)
    assert by_day(series)[1].sum() == CASES.sum()


def test_a_total_is_not_divided_again_by_a_parameter_that_is_per_year():
    study = seawall.define_study(
        start="2030-01-01",
        end="2030-12-31",
        model={
            "parameters": {"births": {"per": "year"}},
            "compartments": {"S": 0},
            "flows": {"birth": {"to": "S", "count": "births"}},
        },
        data={"born": {"values": {"2030-12-31": 3650}, "covers": 365, "level": False}},
        set={"births": {"data": "born"}},
    )
    assert seawall.run(study).trajectories["S"].max() == pytest.approx(3650)
