"""The built-in reconstruction on the published files, against Ko et al. and what was observed."""

import re

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from ruamel.yaml import YAML

from seawall import define_study, library, load_model, run

pytestmark = pytest.mark.xdist_group("korea-omicron-ages")

NAME = "korea-omicron-ages"
STUDY = library.studies()[NAME]
FITTED = slice("2021-08-01", "2022-02-02")


@pytest.fixture(scope="module")
def results(real_data):
    """With fewer draws and samples, and with counters in place of the slow reproduction number."""
    keys = YAML(typ="base").load(STUDY.read_text("utf-8"))
    keys |= {key: STUDY.parent / keys[key] for key in ("charts", "published")}
    unused = "sum(unused(first_dose) + unused(second_dose) + unused(boosting))"
    counters = {"rt": "0", "spare": unused, "first": "first_dose"}
    keys["model"] = {"extends": NAME, "outputs": counters}
    keys["uncertainty"]["draws"] = 40
    for name in ("by_boosters", "by_severity", "with_more_antivirals"):
        del keys["thresholds"][name]
    keys["sensitivity"]["drivers"]["samples"] = 500
    return run(define_study(**keys), data=real_data, offline=True)


@pytest.fixture(scope="module")
def fitted(results):
    return results.trajectories.sel(scenario="baseline", date=FITTED)


@pytest.fixture(scope="module")
def reported(real_data):
    """A later edition of the cases, in which the teenagers are split here."""
    table = pd.read_csv(real_data / "korea" / "cases_by_age_daily.csv", index_col="date")
    _, children, teenagers, twenties, *older = table.loc[FITTED].sum()
    return np.array([children + 0.8 * teenagers, 0.2 * teenagers + twenties, *older])


@pytest.fixture(scope="module")
def published(results):
    return results.published.set_index("figure")


@pytest.fixture(scope="module")
def measures(results):
    return results.measures.pivot(index="scenario", columns="measure", values="value")


def estimates(results, fit, parameter):
    rows = results.estimates.query("parameter == @parameter and fit == @fit")
    return rows["value"].to_numpy(float)


def test_it_is_called_a_reconstruction_and_marks_what_it_borrows(results):
    model = load_model(NAME)
    assert "reconstruction" in model.title
    assert "reconstruction" in results.study.title
    for parameter in model.parameters.values():
        is_a_siblings = re.search("Lee et al|Ko et al. 2021", parameter.source)
        assert parameter.source.startswith("Borrowed") or not is_a_siblings, parameter.name


def test_27_weeks_bring_cumulative_cases_within_3_percent(results, fitted, reported):
    assert set(results.estimates["verdict"]) == {"converged"}
    assert len(estimates(results, "baseline", "npi")) == 27
    assert fitted["cases"].sum() == pytest.approx(reported.sum(), rel=0.03)


def test_distancing_and_its_threshold_are_near_the_papers(results):
    assert_allclose(estimates(results, "baseline", "npi"), 0.5, atol=0.3)
    found = results.thresholds.set_index("threshold")["value"]
    assert found["least_distancing"] == pytest.approx(0.55, abs=0.1)
    assert found["nine_in_ten"] > found["least_distancing"]


def test_every_age_spreads_under_the_survey_and_only_the_free_matrix_is_doubted(results):
    ages = results.tables["matrices/ages/under_delta"]
    assert (ages["share_caused"] > ages["share_of_cases"] / 5).all()
    doubts = [each for each in results.warnings if each.code != "peak_on_last_day"]
    assert all("by the paper's method" in each for each in doubts)
    assert "matrix_implausible" in [each.code for each in doubts]


def test_the_papers_method_keeps_the_numbers_of_the_first_release(results):
    npi = estimates(results, "as_published", "npi")
    threshold = results.thresholds.set_index("threshold")["value"]["if_as_published"]
    assert_allclose([npi.min(), npi.max(), threshold], [0.007, 0.937, 0.671], atol=6e-4)


def test_the_observed_figures_are_those_of_the_data(published, reported, real_data):
    by_age = published.filter(like="Observed cases by age", axis=0)
    assert_allclose(by_age["published"].astype(float), reported, rtol=0.005)
    path = real_data / "korea" / "cumulative_and_severe_daily.csv"
    severe = pd.read_csv(path, index_col="date")["severe_current"]
    observed = [severe[FITTED].max(), severe[FITTED.stop], severe["2022-02-03":"2022-03-31"].max()]
    assert published.filter(regex="^Observed.*severe", axis=0)["published"].tolist() == observed


def test_the_doses_find_people_of_the_right_ages(results, fitted, real_data):
    assert fitted["spare"].sum() < 1
    path = real_data / "korea" / "vaccinations_by_age_weekly_2021-05_2022-01.csv"
    table = pd.read_csv(path).query("date == '2022-01-02'")["dose1_cum"].to_numpy()
    since = fitted["first"].sel(date=slice("2022-01-01")).sum("date").to_numpy()
    given = results.parameters["earlier_first_doses"].to_numpy() + since
    assert_allclose(given, [table[:2].sum(), *table[2:]], rtol=0.04)  # the daily doses are revised


def test_distancing_boosters_and_antivirals_each_spare_beds(measures):
    for order in (
        ["distancing_31", "distancing_45", "distancing_55", "distancing_73"],
        ["boosters_none", "distancing_55", "boosters_600k"],
        ["antivirals_none", "distancing_55", "antivirals_from_40"],
    ):
        assert (np.diff(measures.loc[order, "peak_severe"]) < 0).all(), order
    cases = measures.loc[["antivirals_none", "antivirals_from_40"], "total_cases"]
    assert_allclose(cases, cases.mean(), rtol=1e-3)


def test_screening_cuts_cases_nearly_as_it_cuts_imports(published):
    cut = published.loc["Share of the cases on 3 February that screening prevents", "ours"]
    assert 0.87 - 0.05 < cut < 1 - 0.1 / (40 / 38)


def test_later_screening_prevents_less(results):
    for _, runs in results.sweeps["screening"].groupby("imports"):
        assert (np.diff(runs["prevented_on_3_february"]) < 0).all()


def test_the_bootstrap_holds_the_estimates_and_what_then_happened(results, published):
    table = results.tables["uncertainty/estimates"].query("verdict != 'assumed'")
    assert len(table) == 29
    assert table["value"].between(table["lower"], table["upper"]).all()
    assert results.tables["uncertainty/draws"]["converged"].all()
    later = published.query("kind == 'observed_later'")
    assert ((later["lower"] < later["published"]) & (later["published"] < later["upper"])).all()
    chances = results.tables["uncertainty/chances"].set_index("scenario")["chance"]
    assert chances["distancing_55"] >= chances["distancing_73"]


def test_prcc_has_the_papers_signs_and_antivirals_move_severe_cases_only(results):
    table = results.tables["sensitivity/drivers"]
    last = table[table["date"] == table["date"].max()]
    prcc = last.pivot(index="input", columns="result", values="prcc")
    assert len(prcc.drop("(dummy)")) == 10
    assert (prcc.loc["npi"] < -0.8).all()
    assert (prcc.loc["infectious_days"] > 0.75).all()
    assert prcc.loc["antiviral_efficacy", "total_severe"] < -0.1
    assert abs(prcc.loc["antiviral_efficacy", "total_cases"]) < 0.1


def test_the_manageable_level_is_beds_over_bed_days_for_each_case(results):
    values = results.tables["equilibrium/values"].groupby(["equilibrium", "output"])["value"].sum()
    for row in results.tables["equilibrium/manageable"].itertuples():
        severe_share = values[row.equilibrium, "new_severe"] / values[row.equilibrium, "cases"]
        assert row.cases == pytest.approx(row.beds / (severe_share * 14), rel=2e-3)
    swept = results.sweeps["manageable"]
    bed_days = swept["severe_days"] * swept["relative_severity.omicron"]
    (severity,) = estimates(results, "baseline", "relative_severity")
    assert_allclose(swept["manageable_cases"] * bed_days, row.cases * 14 * severity, rtol=0.02)


def test_each_miss_has_a_note(published):
    assert (published[published["agrees"].eq(False)]["note"] != "").all()


def test_the_report_opens_in_a_browser(open_report, results):
    sections = open_report(results).locator("h2").all_text_contents()
    assert {"How sure we are", "What matters most", "The long run"} <= set(sections)
