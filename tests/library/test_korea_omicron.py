"""The built-in study on the published files, against Lee et al. and what was observed."""

import pytest
from ruamel.yaml import YAML

from seawall import define_study, findings, library, load_study, run

pytestmark = pytest.mark.xdist_group("korea-omicron")

STUDY = library.studies()["korea-omicron"]

# The other readings of the paper, under the word with which a note blames each of them.
READINGS = YAML(typ="safe").load("""
Boosters:
  model:
    extends: korea-omicron
    flows:
      boosting: {from: W, to: Vb, count: boosters}
Leak:
  model:
    extends: korea-omicron
    compartments: {Lost: 0}
    flows:
      immunisation:
        from: V
        to:
          P2: protection.delta - protection.omicron
          P3: protection.omicron
          Lost: 1 - protection.delta
        rate: 1 / days_to_protection
      booster_immunisation:
        from: Vb
        to:
          P2: booster_protection.delta - booster_protection.omicron
          P3: booster_protection.omicron
          Lost: 1 - booster_protection.delta
        rate: 1 / booster_days
Dates:
  fit:
    until: 2022-01-16
    estimate:
      npi:
        changes:
          [2021-03-08, 2021-03-22, 2021-04-05, 2021-04-19, 2021-05-03, 2021-05-17, 2021-05-31,
           2021-06-14, 2021-06-28, 2021-07-12, 2021-07-26, 2021-08-09, 2021-08-23, 2021-09-06,
           2021-09-20, 2021-10-04, 2021-10-18, 2021-11-01, 2021-11-15, 2021-11-29, 2021-12-19,
           2022-01-02]
    match:
      cases: {data: reported, error: least_squares, cumulative: true}
""")


@pytest.fixture(scope="module")
def results(real_data):
    few = {"uncertainty": {"draws": 40, "thresholds": ["no_pill"]}}
    study = load_study("korea-omicron", **few, thresholds={"likely_with_pill": None})
    return run(study, data=real_data / "upstream", offline=True)


@pytest.fixture(scope="module")
def published(results):
    return results.published.set_index("figure")


@pytest.fixture(scope="module")
def baseline(results):
    return results.trajectories.sel(scenario="baseline")


def test_the_fit_converges_on_23_fortnights(results):
    assert results.fits["baseline"].verdict == "converged"
    assert len(results.estimates) == 23


@pytest.mark.parametrize(
    ("first", "last", "table_1"),
    [
        ("2021-02-26", "2021-07-11", 0.66),
        ("2021-07-12", "2021-10-31", 0.76),
        ("2021-11-01", "2021-12-18", 0.65),
        ("2021-12-19", "2022-01-16", 0.73),
    ],
)
def test_mean_distancing_in_each_phase(baseline, first, last, table_1):
    mean = baseline["npi"].sel(date=slice(first, last)).mean().item()
    assert mean == pytest.approx(table_1, abs=0.04)


@pytest.mark.parametrize(("date", "observed"), [("2021-12-18", 1016), ("2022-01-15", 626)])
def test_severe_patients_come_out_without_being_fitted(results, baseline, date, observed):
    assert set(results.matches["output"]) == {"cases"}
    assert baseline["severe"].sel(date=date).item() == pytest.approx(observed, rel=0.25)


@pytest.mark.parametrize(
    ("name", "paper"), [("no_pill", 0.67), ("with_pill", 0.54), ("better_booster", 0.66)]
)
def test_least_distancing_for_the_beds(results, name, paper):
    found = results.thresholds.set_index("threshold").loc[name]
    assert found["status"] == "found"
    assert found["value"] == pytest.approx(paper, abs=0.04)


def test_the_curve_by_pill_efficacy_falls_from_the_threshold_with_no_pill(results):
    thresholds = results.thresholds.set_index("threshold")["value"].astype(float)
    curve = thresholds["by_pill_efficacy"]
    assert curve.iloc[0] == pytest.approx(thresholds["no_pill"], abs=1e-3)
    assert curve.is_monotonic_decreasing


def test_the_calculated_parameters_come_out_of_their_inputs(published):
    arithmetic = published[published["source"].str.contains("Table 2")].query("tolerance < 'a'")
    assert len(arithmetic) == 11
    assert arithmetic["ours"].tolist() == pytest.approx(arithmetic["published"].tolist(), rel=0.01)
    assert arithmetic["agrees"].sum() == 10  # the paper rounds 0.75348 up


def test_every_figure_is_marked_and_judged_and_each_miss_has_a_note(published):
    assert (published[["kind", "source"]] != "").all(axis=None)
    judged = published[published["source"] != "Past the paper"]
    assert judged[["ours", "agrees"]].notna().all(axis=None)
    assert judged.index[judged["note"].eq("") & judged["agrees"].eq(False)].tolist() == []


@pytest.mark.parametrize("reading", READINGS)
def test_a_miss_goes_away_under_the_reading_that_its_note_blames(real_data, reading):
    written, groups = map(YAML(typ="safe").load, (STUDY, STUDY.with_name("published.yaml")))
    blamed = {
        name: {"tolerance": group.get("tolerance"), **value}
        for group in groups.values()
        for name, value in group["values"].items()
        if value.get("note", "").startswith(f"{reading}.")
    }
    keys = {k: written[k] for k in ("start", "end", "model", "set", "fit", "measures", "scenarios")}
    keys["data"] = {k: x for k, x in written["data"].items() if k == "reported" or "given" in k}
    keys["thresholds"] = {"no_pill": written["thresholds"]["no_pill"]}
    study = define_study(**keys | READINGS[reading], published=blamed)
    found = run(study, only="published", data=real_data / "upstream", offline=True).published
    assert len(found) > 0
    assert found.set_index("figure")["agrees"].to_dict() == dict.fromkeys(blamed, True)


def test_past_the_paper_the_range_holds_the_severe_patients_and_misses_the_cases(published):
    cases, severe = published[published["source"] == "Past the paper"].itertuples()
    assert cases.lower < 9_600 < cases.upper < cases.published == 139_463
    assert severe.lower < severe.published == 715 < severe.upper


def test_the_findings_own_up_to_the_forecast(results, published):
    observed = published.loc["Observed cases on 28 February", "published"]
    forecast = published.loc["Cases on 28 February, if the rules stay", "published"]
    assert f"fell {observed // forecast:.0f} times short" in findings(results)[1]
    assert "Figure 3, 0 of 4 (predicted)" in findings(results)[-1]


def test_each_figure_is_drawn_and_each_forecast_under_what_happened(results):
    charts = results.study.charts.values()
    assert {chart.title[:8] for chart in charts} >= {f"Figure {n}" for n in range(1, 7)}
    forecasts = [chart for chart in charts if len(chart.scenarios) > 1]
    assert len(forecasts) == 5
    assert all(chart.data and chart.limits for chart in forecasts)


@pytest.mark.parametrize(
    ("figure", "series", "date"),
    [
        ("Observed severe patients on 18 December", "severe_patients", "2021-12-18"),
        ("Observed severe patients on 15 January", "severe_patients", "2022-01-15"),
        ("Observed severe patients on 28 February", "severe_patients", "2022-02-28"),
        ("Observed cases on 28 February", "reported", "2022-02-28"),
    ],
)
def test_observed_figures_are_those_of_the_files(results, published, figure, series, date):
    data = results.data[series]
    quoted = published.loc[figure, "published"]
    assert data.values[data.last.astype(str) == date].item() == quoted


def test_the_report_opens_in_a_browser(open_report, results):
    sections = open_report(results).locator("h2").all_text_contents()
    assert {"Thresholds"} <= set(sections)
