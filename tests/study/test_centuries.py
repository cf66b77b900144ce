"""Runs of centuries, also beyond the years that dates in nanoseconds can hold."""

import datetime as dt

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from support.cases import case, measures

import seawall


def tuberculosis(_, x):
    susceptible, latent, ill, recovered, _ = x
    force = 10 * ill / x[:4].sum()
    reinfected = 0.35 * 0.1 * force * latent
    cases = 0.1 * force * susceptible + reinfected + 0.001 * latent + 0.005 * recovered
    return [
        15_000 - (force + 0.015) * susceptible,
        0.9 * force * susceptible - reinfected - 0.016 * latent,
        cases - 0.965 * ill,
        0.8 * ill - 0.02 * recovered,
        cases,
    ]


def test_three_centuries_agree_with_scipy():
    study = case("m14", {"  r_first: value_on(rt, 2000-01-01)\n": ""})
    years = (study.period.days - np.array([365, 0])) / 365.25
    start = [699_000, 300_000, 1_000, 0, 0]
    x = solve_ivp(tuberculosis, (0, years[1]), start, "DOP853", years, rtol=1e-11, atol=1e-9).y
    found = measures(seawall.run(study, only="measures"))
    assert found["in_2049"] == pytest.approx(x[4, 1] - x[4, 0], rel=1e-6)
    assert found["prevalent"] == pytest.approx(x[2, 1], rel=1e-6)


def plague(start, end):
    model = {
        "compartments": {"D": 0},
        "flows": {"dying": {"to": "D", "count": "1 + 998 * on(1348-06-01)"}},
        "outputs": {"deaths": "dying"},
    }
    measured = {"worst": "date_of_peak(deaths)"}
    return seawall.define_study(start=start, end=end, model=model, measures=measured)


def test_a_thousand_years_are_saved_and_read_back_day_by_day(tmp_path):
    study = plague("1300-01-01", "2299-12-31")
    seawall.run(study, out=tmp_path, only=["scenarios", "measures"])
    saved = seawall.load_results(tmp_path)
    assert saved.trajectories.sizes["date"] == study.period.days
    assert saved.trajectories["date"].values[-1] == np.datetime64("2299-12-31")
    assert saved.trajectories["deaths"].sel(date="1348-06-01").item() == pytest.approx(999)
    assert measures(saved)["worst"] == dt.date(1348, 6, 1)


def test_a_slip_in_the_year_is_refused():
    with pytest.raises(seawall.InputError, match="more than the limit of 400,000"):
        plague("0202-01-01", "2021-01-01")
