"""`delayed` in measures, fits, sweeps, thresholds, sensitivity and forecasts."""

import datetime as dt

import numpy as np
import pytest
from scipy import stats
from support.cases import case, codes, measures
from support.fits import START, day

import seawall

MODEL = {
    "parameters": {"mean": 5, "sd": 5, "size": 1e5},
    "compartments": {"X": "size"},
    "flows": {"onset": {"from": "X", "rate": 0.2}},
    "outputs": {"reported": "0.4 * delayed(onset, gamma(mean=mean, sd=sd))"},
}


def reported(mean, sd, days=70):
    """From events at 50 times of each day."""
    delay = stats.gamma((mean / sd) ** 2, scale=sd**2 / mean)
    ended = delay.cdf(np.arange(days)[:, None] + np.arange(0.01, 1, 0.02)).mean(axis=1)
    onsets = -np.diff(1e5 * np.exp(-0.2 * np.arange(days + 1)))
    return 0.4 * np.convolve(onsets, np.diff(ended, prepend=0))[:days]


def study(**keys):
    return seawall.define_study(start=START, end=day(69), model=MODEL, **keys)


def fitting(every, **keys):
    totals = reported(12, 4).reshape(-1, every).sum(axis=1)
    values = {day(every * (i + 1) - 1): x for i, x in enumerate(totals.round().tolist())}
    return study(
        data={"seen": {"values": values, "covers": every}},
        fit={
            "estimate": {"mean": {"between": [0, 40]}, "sd": {"between": [0, 20]}},
            "match": {"reported": {"data": "seen", "likelihood": "poisson"}},
        },
        **keys,
    )


@pytest.mark.parametrize(("family", "peak"), [("gamma", 325.933), ("lognormal", 331.535)])
def test_deaths_agree_with_a_convolution_in_continuous_time(family, peak):
    deaths = f"deaths: '0.01 * delayed(infection, {family}(mean=18, sd=6))'"
    results = seawall.run(case("m11", {"deaths: died": deaths}))
    assert measures(results)["top"] == pytest.approx(peak, rel=0.0012)
    assert measures(results)["when"] == dt.date(2030, 3, 1)
    assert codes(results) == []


@pytest.mark.parametrize("every", [1, 7])
def test_a_fit_to_daily_or_weekly_totals_recovers_the_delay(every):
    results = seawall.run(fitting(every), only="fit")
    np.testing.assert_allclose(results.estimates.value, [12, 4], rtol=2e-3)
    assert results.verdicts == {"baseline": "converged"}
    assert results.matches.fitted.sum() == pytest.approx(0.4 * 1e5, rel=1e-3)


def test_the_simulator_and_the_density_take_a_delay():
    simulate = seawall.simulator(study(), vary=["mean", "sd"])
    found = simulate([[12, 4], [12, -4], [40, 9]])["reported"]
    np.testing.assert_allclose(found[::2], [reported(12, 4), reported(40, 9)], atol=0.01)
    assert np.isnan(found[1]).all()
    density, x = seawall.log_density(fitting(7)), np.array([11.0, 5.0])
    slopes = [(density(x + h) - density(x - h)) / 2e-4 for h in 1e-4 * np.eye(2)]
    np.testing.assert_allclose(density.gradient(x), slopes, rtol=1e-5)


def test_sweeps_thresholds_and_local_indices_vary_a_delay():
    results = seawall.run(
        study(
            measures={"early": "total(reported, 2021-01-01, 2021-01-10)"},
            sweeps={"means": {"vary": {"mean": [3, 12, 60]}}},
            thresholds={"slow": {"lowest": "mean", "between": [5, 30], "keep": "early <= 5000"}},
            sensitivity={"nudges": {"method": "local", "vary": ["mean"]}},
        )
    )

    def early(mean):
        return reported(mean, 5)[:10].sum()

    swept = results.sweeps["means"].early
    np.testing.assert_allclose(swept, [early(3), early(12), early(60)], rtol=1e-3, atol=1e-6)
    assert early(results.thresholds.value.item()) == pytest.approx(5000, rel=0.01)
    index = np.log(early(5.001) / early(4.999)) / np.log(5.001 / 4.999)
    assert results.tables["sensitivity/nudges"].exact_index.item() == pytest.approx(index, rel=1e-3)
