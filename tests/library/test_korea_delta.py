"""The built-in study on the published files, against Ko et al. and what was observed."""

import math

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from ruamel.yaml import YAML

from seawall import define_study, library, load_study, run

pytestmark = pytest.mark.xdist_group("korea-delta")

STUDY = library.studies()["korea-delta"]

TABLE_1 = [0.64, 0.65, 0.69, 0.70, 0.64, 0.76, 0.77, 0.78, 0.71, 0.70]
FITTED = slice("2021-02-26", "2021-10-08")
DATES, LEVELS = ("oct8", "oct18", "nov1"), ("s1", "s2", "s3")
EASING = [f"{date}_s3" for date in DATES]


@pytest.fixture(scope="module")
def results(real_data):
    """The study with a coarser sweep, and few draws through only what the paper has."""
    keys = YAML(typ="base").load(STUDY.read_text("utf-8"))
    keys |= {key: STUDY.parent / keys[key] for key in ("charts", "published")}
    varied = keys["sweeps"]["arrival"]["vary"]
    varied["arrival"]["step"], varied["npi"]["step"] = 26, 0.01
    varied["arrival"]["range"][1] = "2021-05-15"
    keys["uncertainty"] = {"draws": 40, "scenarios": EASING, "thresholds": ["safe_s3"]}
    keys["model"]["outputs"] = {"rt": "0", "weighted_rt": "0"}  # slow, and tested by themselves
    del keys["findings"][2:]
    keys["scenarios"]["teenagers"] = {
        "builds_on": "oct8_s3",
        "set": {"too_young": {"0-17": 4441020}},
    }
    return run(define_study(**keys), data=real_data / "upstream", offline=True)


@pytest.fixture(scope="module")
def fitted(results):
    return results.trajectories.sel(scenario="baseline", date=FITTED)


@pytest.fixture(scope="module")
def measures(results):
    return results.measures.pivot(index="scenario", columns="measure", values="value")


@pytest.fixture(scope="module")
def cases_over_reported(fitted, real_data):
    """Against a later edition of the cases, in which the teenagers are split here."""
    table = pd.read_csv(real_data / "korea" / "cases_by_age_daily.csv", index_col="date")
    _, children, teenagers, twenties, *older = table.loc[FITTED].sum()
    reported = [children + 0.8 * teenagers, 0.2 * teenagers + twenties, *older]
    return fitted["cases"].sum("date").to_numpy() / reported


def npi_of(results, fit):
    return results.estimates.query("parameter == 'npi' and fit == @fit")["value"].to_numpy(float)


def test_distancing_is_near_table_1(results):
    assert set(results.estimates["verdict"]) == {"converged"}
    gaps = npi_of(results, "baseline") - TABLE_1
    assert np.abs(gaps).mean() < 0.05
    assert abs(np.average(gaps[:2], weights=[28, 21])) < 0.005  # the table's rounding


def test_cumulative_cases_are_within_15_percent_at_every_age(cases_over_reported):
    assert_allclose(cases_over_reported, 1, atol=0.15)


def test_shared_doses_add_up_to_the_weekly_table(results, real_data):
    path = real_data / "korea" / "vaccinations_by_age_weekly_2021-05_2022-01.csv"
    table = pd.read_csv(path).query("date == '2021-10-04'")["dose1_cum"].to_numpy()
    doses = results.trajectories["doses"].sel(scenario="baseline")
    given = doses.sel(date=slice("2021-10-03")).sum("date")
    assert_allclose(given, [table[:2].sum(), *table[2:]], rtol=0.025)
    assert_allclose(doses.sum(), 0.85 * results.parameters["population"].sum())


def test_the_matrices_have_the_papers_basic_reproduction_numbers(results):
    generation = 6 * results.parameters["transmission"].to_numpy()
    assert_allclose(np.abs(np.linalg.eigvals(generation)).max(axis=1), [3.17, 1.97 * 3.17], 1e-6)


def test_easing_sooner_or_further_is_worse(measures):
    def grid(measure):
        return np.array([[measures.loc[f"{d}_{s}", measure] for s in LEVELS] for d in DATES])

    assert (np.diff(grid("deaths_in_2021"), axis=0) < 0).all()
    assert (np.diff(grid("deaths_in_2021"), axis=1) > 0).all()
    for peaks in map(grid, ("peak_cases", "peak_severe")):
        assert peaks[0, 2] > peaks[1, 2] > peaks[2, 2] > peaks[:, :2].max()
    assert grid("peak_severe")[0, 2] > 1067 > grid("peak_severe")[2, 2]


def test_only_the_furthest_easing_overflows_the_beds_as_in_the_paper(results):
    safe = results.thresholds.set_index("threshold")
    assert set(safe.loc[["safe_s1", "safe_s2"], "status"]) == {"always met"}


def test_forty_million_are_vaccinated_and_only_the_slower_rollout_has_a_second_wave(results):
    slow, fast = (results.trajectories.sel(scenario=f"rollout_{x}") for x in ("200k", "400k"))
    assert_allclose([slow["doses"].sum(), fast["doses"].sum()], 40e6)
    assert slow["doses"].sel(age="0-17").sum() == 0
    slow_cases, fast_cases = (x["cases"].sum("age").to_numpy() for x in (slow, fast))
    assert slow_cases[100:].max() > 2000
    assert fast_cases[100:].max() < fast_cases[0]


def test_the_sweep_has_the_papers_grid_and_its_order_of_speeds(results, measures):
    axes = load_study("korea-delta").sweeps["arrival"].axes
    assert math.prod(len(axis.values) for axis in axes) == 63_423
    runs = results.sweeps["arrival"]
    for name in ("year_cases", "year_deaths", "year_peak_severe"):
        grid = runs[name].to_numpy().reshape(3, 4, 27)
        assert (np.diff(grid, axis=0) < 0).all(), name
        assert grid[1, 2, 15] == pytest.approx(measures.loc["rollout_200k", name])


def test_the_papers_peaks_and_safe_day_lie_within_the_ranges_of_the_matrices(results):
    rows = results.published.query("source == 'Figure 5'").set_index("figure")
    rows = rows.filter(regex="^Most cases|^First safe", axis=0)
    assert rows["published"].tolist()[:3] == [8207, 4385, 1961]
    assert ((rows["lower"] < rows["published"]) & (rows["published"] < rows["upper"])).all()
    assert (rows["upper"][:3] > 10 * rows["lower"][:3]).all()


def test_children_get_no_doses_after_the_data_end(results, measures):
    """With those from 12 on, as in the first release, the peak is that release's."""
    later = results.trajectories["doses"].sel(scenario="baseline", date=slice("2021-10-09", None))
    assert later.sel(age="0-17").sum() == 0
    assert measures.loc["teenagers", "peak_severe"] == pytest.approx(3229, abs=1)


def test_the_free_matrices_are_called_implausible(results):
    said = [each for each in results.warnings if each.code == "matrix_implausible"]
    assert len(said) == 2
    assert "ages 18-29 are 25% of the cases and cause 0% of infections" in said[1]


def test_each_value_has_a_kind_and_each_miss_a_note(results):
    assert (
        results.published["kind"]
        .isin(["predicted", "observed_later", "calibrated", "arithmetic"])
        .all()
    )
    rows = results.published.query("note == '' and not figure.str.contains('reproduction number')")
    assert set(rows["agrees"]) == {True}


def test_the_report_opens_in_a_browser(open_report, results):
    tab = open_report(results)
    warning, *others = tab.locator("section").first.locator(".warning li").all_text_contents()
    assert "in doubt for “Before Delta”, “Under Delta” and" in warning
    assert {each.split()[-1] for each in others} <= {"peak_on_last_day", "refits_not_converged"}
    assert "Who infects whom" in tab.locator("h2").all_text_contents()
