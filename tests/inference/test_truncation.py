"""Fits to last days that are incomplete, and the warnings on a fit's data. Most are synthetic."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from support.command import command
from support.reporting import DAYS, DELAYS, LIST, day, listed_cases, reported_share

import seawall
from seawall.inference.likelihoods import Normal
from seawall.inference.truncation import Incomplete, days_falling_away
from seawall.report.blocks import Figure
from seawall.report.sections import data as data_section

WEEKDAYS = np.resize([1.3, 1.2, 1.1, 1.1, 1, 0.8, 0.5], DAYS)


def study(data, match=None, level=(0, 1e6), **keys):
    """Arrivals that grow at a steady rate."""
    model = {
        "parameters": {"level": 1, "growth": {"value": 0, "between": [-0.2, 0.2]}},
        "compartments": {"X": "level"},
        "flows": {"up": {"to": "X", "count": "growth * X + X"}, "out": {"from": "X", "rate": 1}},
        "outputs": {"cases": "out"},
    }
    if not isinstance(data, dict):
        data = {"values": {day(n): float(x) for n, x in enumerate(data)}}
    fit = {
        "estimate": {"level": {"between": list(level)}, "growth": {}},
        "match": {"cases": {"data": "onsets", "likelihood": "poisson", **(match or {})}},
    }
    return seawall.define_study(
        start=day(0), end=day(DAYS - 1), model=model, data={"onsets": data}, fit=fit, **keys
    )


def saved(tmp_path, counts):
    (tmp_path / "cases.csv").write_text(listed_cases(counts))
    return {"file": str(tmp_path / "cases.csv"), **LIST}


def codes(results):
    return [each.code for each in results.warnings]


def growth(results):
    return results.estimates.set_index("parameter").loc["growth"]


@pytest.mark.parametrize(
    "match", [{}, {"likelihood": "negative_binomial", "every": 7, "weekdays": True}]
)
def test_a_fit_expects_what_would_be_reported_so_far(tmp_path, match):
    results = seawall.run(study(saved(tmp_path, [1000] * DAYS), match))
    assert growth(results)["value"] == pytest.approx(0, abs=1e-5)
    assert results.matches["observed"].sum() == pytest.approx(1000 * reported_share().sum())
    assert results.matches["fitted"].to_numpy() == pytest.approx(
        results.matches["observed"], rel=1e-3
    )
    assert codes(results) == []


def test_shares_that_have_been_wrong_before_count_for_less(tmp_path):
    """Each week's reports come at their own pace, and the last week's are slow."""
    pace = np.repeat([1, 0.5, 1.5, 0.7, 1.4, 0.6, 1.5, 1, 1.4, 0.5], 7)[:, None]
    early = np.array(DELAYS[:3]) * pace
    counts = np.c_[early, np.zeros((DAYS, 4)), 1 - early.sum(axis=1)] * 1e4
    wanted = study(saved(tmp_path, counts), uncertainty={"method": "bootstrap", "draws": 40})
    results = seawall.run(wanted, only=["fit", "uncertainty"])
    found, last_week = growth(results), results.matches[-7:]
    assert last_week["observed"].sum() < 0.6 * last_week["fitted"].sum()
    assert found["lower"] < 0 < found["upper"]
    assert abs(found["value"]) < 1e-4


def test_a_shares_error_adds_to_a_normals_variance():
    expected, observed, errors = np.array([[10.0, 20], [13, 15], [0, 3]])
    likelihood = Incomplete(Normal(), expected, errors)
    deviations = np.sqrt(4 + errors**2)
    exact = stats.norm.logpdf(observed, expected, deviations)
    assert likelihood.log_prob(expected, observed, 4) == pytest.approx(exact)
    assert likelihood.residuals(expected, observed, 4)[1] == pytest.approx(1 / deviations)


def test_the_nowcast_is_saved_and_drawn(tmp_path):
    results = seawall.run(study(saved(tmp_path, [1000] * DAYS)), only="data", out=tmp_path / "out")
    table = seawall.load_results(tmp_path / "out").tables["nowcast"]
    pd.testing.assert_frame_equal(table, results.tables["nowcast"])
    chart = next(x for x in data_section.blocks(results) if isinstance(x, Figure))
    drawn = [each for layer in chart.spec["layer"] for each in layer["data"]["values"]]
    assert sorted({each["y"][-1] for each in drawn}) == [100, 1000]
    assert list(table) == ["data", "date", "reported", "value", "lower", "upper"]
    assert table.iloc[-1, :4].tolist() == [
        "onsets",
        pd.Timestamp(day(69)),
        100,
        pytest.approx(1000),
    ]


def test_the_nowcast_is_not_written_over_the_data(tmp_path):
    (tmp_path / "nowcast.csv").write_text(text := listed_cases([10] * 30))
    with pytest.raises(seawall.InputError, match="written over"):
        seawall.run(
            study({"file": str(tmp_path / "nowcast.csv"), **LIST}), only="data", out=tmp_path
        )
    assert (tmp_path / "nowcast.csv").read_text() == text


def test_last_days_that_fall_away_are_warned_of_and_the_cure_works():
    counts = np.rint(1000 * reported_share())
    (warning,) = seawall.run(study(counts), only="data").warnings
    assert (warning.code, "'leave_out_last: 7'" in warning.cure) == ("last_days_fall_away", True)
    cured = seawall.run(study(counts, {"leave_out_last": 7}))
    assert (codes(cured), growth(cured)["value"]) == ([], pytest.approx(0, abs=1e-3))


@pytest.mark.parametrize(
    ("keys", "match", "expected"),
    [
        ({}, {}, ["undated_share_drifts"]),
        ({"undated": "spread"}, {}, []),
        ({}, {"until": day(35)}, []),
    ],
)
def test_a_drift_in_undated_reports_concerns_a_fit_that_reaches_it(tmp_path, keys, match, expected):
    data = saved(tmp_path, [1000] * DAYS)
    with (tmp_path / "cases.csv").open("a") as file:
        file.writelines(f"\n,{day(n)},500" for n in range(56, DAYS))
    assert codes(seawall.run(study(data | keys, match), only="data")) == expected


def test_new_spreads_undated_reports_whose_share_drifts(tmp_path):
    undated = "".join(f"\n,{day(n)},500" for n in range(56, DAYS))
    (path := tmp_path / "cases.csv").write_text(listed_cases([1000] * DAYS) + undated)
    options = [x for key, value in LIST.items() for x in ("--set", f"{key}={value}")]
    options += ["--population", "9000000", "--start", str(day(7)), "--end", str(day(69))]
    assert command("new", tmp_path / "x", "--cases", path, *options).status == 0
    assert seawall.load_study(tmp_path / "x").data["cases"].spreads_undated


def test_a_last_week_that_is_half_in_is_warned_of():
    weeks = {"values": {day(7 * n + 6): 700 if n < 9 else 250 for n in range(10)}, "covers": 7}
    assert codes(seawall.run(study(weeks), only="data")) == ["last_days_fall_away"]


@pytest.mark.parametrize(
    "daily",
    [
        1000 * WEEKDAYS,
        1000 * np.resize([2, 1, 1, 1, 1, 0, 0], DAYS),
        1e9 * 0.8 ** np.arange(DAYS) * WEEKDAYS,
        1e4 * np.exp(-(((np.arange(DAYS) - 40) / 14) ** 2)),
        np.where(np.isin(np.arange(DAYS), [45, 58, 59, 60]), 0, 1000),
        np.random.default_rng(0).poisson(2, 500),
    ],
    ids=["weekends", "closed", "steep decline", "wave", "holidays", "small counts"],
)
def test_complete_series_do_not_fall_away(daily):
    assert [n for n in range(len(daily)) if days_falling_away(daily[: n + 1] * 1.0)] == []


@pytest.mark.parametrize(
    ("file", "column"),
    [
        ("germany/cases_deaths_daily.csv", "cases_cum"),
        ("italy/national_daily.csv", "cases"),
        ("korea/cases_deaths_daily.csv", "cases"),
    ],
)
def test_real_weekends_and_holidays_do_not_fall_away(real_data, file, column):
    daily = pd.read_csv(real_data / file, index_col="date")[column]
    daily = daily.diff() if column.endswith("_cum") else daily
    cuts = [n for n in range(len(daily)) if days_falling_away(daily.to_numpy(float)[: n + 1])]
    assert set(daily.index[cuts]) <= {"2022-04-19"}  # Easter, after days of falling reports


@pytest.mark.parametrize("likelihood", ["negative_binomial", "normal"])
def test_a_total_that_is_far_off_is_warned_of_with_both(likelihood):
    counts = [1, 0, 0, 0, 0, 0, 1] * 10
    results = seawall.run(study(counts, {"likelihood": likelihood}, level=(100, 200)))
    (warning,) = results.warnings
    assert warning.code == "total_far_off"
    assert (
        f"20 over the fitted days, but the fit has {results.matches['fitted'].sum():,.0f}."
        in warning.text
    )


def test_a_series_of_zeros_keeps_its_own_code():
    assert codes(seawall.run(study([0] * DAYS, level=(100, 200)))) == ["all_zero"]


@pytest.mark.parametrize("counts", [[1] + [0] * 69, [0] * 70, ["<5"] * 70])
def test_small_totals_may_differ_by_chance(tmp_path, counts):
    rows = (f"{day(n)},{count}" for n, count in enumerate(counts))
    (path := tmp_path / "few.csv").write_text("\n".join(["date,cases", *rows]))
    results = seawall.run(study({"file": str(path), "column": "cases"}, level=(0.9, 1)))
    assert not 2 / 3 < results.matches["observed"].sum() / results.matches["fitted"].sum() < 1.5
    assert codes(results) == []
