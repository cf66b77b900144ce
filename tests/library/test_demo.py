"""The synthetic study: its data can be made again, and its fit finds what made them."""

import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest
from numpy.testing import assert_allclose

from seawall import library

pytestmark = pytest.mark.xdist_group("demo")

SCRIPT = Path(__file__).resolve().parents[2] / "scripts" / "make_demo_data.py"
COMMITTED = library.studies()["demo"].with_name("synthetic.csv")


@pytest.fixture(scope="module")
def results(built_in):
    return built_in("demo")


@pytest.fixture(scope="module")
def truth(results):
    """The true distancing on the first day of each estimated piece."""
    npi = results.trajectories["npi"].sel(scenario="truth")
    return npi.sel(date=pd.to_datetime(results.estimates["start"]).to_numpy()).to_numpy()


def test_the_script_makes_the_committed_file(tmp_path):
    subprocess.run([sys.executable, SCRIPT, tmp_path / "made.csv"], check=True)
    made, committed = (pd.read_csv(p, index_col="date") for p in (tmp_path / "made.csv", COMMITTED))
    pd.testing.assert_frame_equal(made, committed, check_exact=False, rtol=0, atol=1)
    assert (made != committed).to_numpy().mean() < 0.01


def test_the_data_stand_beside_the_study_and_are_called_synthetic(results):
    assert all(series.about.startswith("Synthetic") for series in results.data.values())
    assert "url:" not in library.studies()["demo"].read_text(encoding="utf-8")


def test_cases_dip_on_mondays():
    cases = pd.read_csv(COMMITTED, index_col="date", parse_dates=True)["synthetic_cases"]
    against_week = cases / cases.rolling(7, center=True).mean()
    by_weekday = against_week.groupby(cases.index.day_of_week).mean()
    assert by_weekday.idxmin() == 0
    assert by_weekday.max() - by_weekday.min() > 0.25


def test_the_fit_recovers_the_truth(results, truth):
    estimates = results.estimates
    assert results.fits["baseline"].verdict == "converged"
    assert len(estimates) == 11
    assert_allclose(estimates["value"], truth, atol=0.02)
    # Of eleven 95% intervals, fewer than nine hold the truth once in 65 times.
    assert ((estimates["lower"] <= truth) & (truth <= estimates["upper"])).sum() >= 9


def test_the_table_shows_the_truth_that_made_the_data(results, truth):
    assert results.published["published"].tolist() == truth.tolist()
    assert results.published["agrees"].all()


def test_the_threshold_is_near_the_true_one(results):
    thresholds = results.thresholds.set_index("threshold")
    assert set(thresholds["status"]) == {"found"}
    estimated, true = thresholds.loc[["least_distancing", "true_least_distancing"], "value"]
    assert estimated == pytest.approx(true, abs=0.02)


def test_every_measure_against_omicron_frees_beds(results):
    peaks = results.measures.query("measure == 'peak_severe'").set_index("scenario")["value"]
    assert peaks["baseline"] > 800
    assert (peaks[["tightened", "more_boosters", "pill"]] < peaks["baseline"]).all()


def test_the_intervals_hold_what_truly_follows(results):
    thresholds = results.thresholds.set_index("threshold")
    lower, upper = thresholds.loc["least_distancing", ["lower", "upper"]]
    assert lower < thresholds.loc["true_least_distancing", "value"] < upper
    assert upper - lower > 0.1  # the fit alone would give 0.001
    measures = results.tables["uncertainty/measures"].set_index(["scenario", "measure"])
    estimated, true = measures.loc["baseline"], measures.loc["truth", "value"]
    assert ((estimated["lower"] < true) & (true < estimated["upper"])).all()
    assert not results.warnings


def test_the_thresholds_uncertainty_is_that_of_omicron(results):
    sources = results.tables["uncertainty/sources"].set_index(["answer", "input"])["share"]
    assert sources["least_distancing"][["r0.omicron", "severe_share.omicron"]].sum() > 0.9
    assert sources["true_least_distancing"].isna().all()


def test_tighter_distancing_makes_an_overflow_less_likely(results):
    chances = results.tables["uncertainty/chances"].set_index("scenario")["chance"]
    assert chances["tightened"] < 0.5 < 0.75 < chances["baseline"]
    assert chances["tightened"] <= chances["pill"] <= chances["baseline"]


def test_the_report_opens_in_a_browser(open_report, results):
    sections = open_report(results).locator("h2").all_text_contents()
    assert {"How sure we are"} <= set(sections)
