"""`seawall backtest`, on a synthetic epidemic."""

import numpy as np
import pandas as pd
import pytest
from support.command import command
from support.epidemics import ORIGIN, study, study_keys, synthetic
from support.problems import only_problem
from support.studies import EXAMPLES

import seawall
from seawall.analyses.forecast.backtest import left_over

pytestmark = pytest.mark.xdist_group("backtests")

ORIGINS = "2021-03-06:2021-06-19"


@pytest.fixture(scope="module")
def beds():
    return synthetic()["severe"]["2021-03-07":].quantile(0.9)


@pytest.fixture(scope="module")
def folder(tmp_path_factory, beds):
    folder = tmp_path_factory.mktemp("backtest")
    seawall.backtest(study(forecast={"limits": {"severe": beds}}), *ORIGINS.split(":"), folder)
    return folder


def test_scores_follow_from_the_hub_files_and_the_data(folder):
    scores = pd.read_csv(folder / "scores.csv")
    header = "output,horizon,forecasts,wis,baseline_wis,relative_wis,relative_log_wis,coverage_50"
    assert ",".join(scores).startswith(f"{header},coverage_95")
    assert scores["forecasts"].tolist() == [16, 16, 15, 14] * 2
    sent = pd.concat(map(pd.read_csv, folder.glob("model-output/seawall-forecast/*.csv")))
    sent = sent.query("target == 'cases' and output_type == 'quantile'")
    weeks = synthetic()["cases"].resample("W-SAT").sum()
    sent = sent.assign(truth=weeks.reindex(pd.to_datetime(sent["target_end_date"])).to_numpy())
    sent = sent.dropna()
    for column, scale in (("wis", np.array), ("log_wis", np.log1p)):
        short, level = scale(sent["truth"]) - scale(sent["value"]), sent["output_type_id"]
        pinball = np.maximum(level * short, (level - 1) * short).groupby(sent["horizon"]).mean()
        assert scores[column][:4].tolist() == pytest.approx((2 * pinball).tolist())
    assert scores["relative_wis"].tolist() == pytest.approx(scores["wis"] / scores["baseline_wis"])


def test_the_peaks_and_chances_stand_beside_the_data(folder, beds):
    data, origins = synthetic(), pd.date_range(*ORIGINS.split(":"), freq="7D")
    days = data["severe"].rolling(28).max().shift(-28)[origins]
    weeks = data["cases"].resample("W-SAT").sum().rolling(4).max().shift(-4)[origins]
    peaks, chances = (pd.read_csv(folder / f"{name}.csv") for name in ("peaks", "chances"))
    assert peaks["observed"].tolist() == pytest.approx([*weeks, *days], nan_ok=True)
    assert peaks["naive"][16:].tolist() == data["severe"][origins].tolist()
    assert chances["happened"].dropna().tolist() == (days.dropna() > beds).tolist()
    assert set(chances["happened"].dropna()) == {0, 1}
    assert (chances["chance"] > 0.5).tolist() == (peaks["median"][16:] > beds).tolist()
    for name, origins in (("peak_scores", [14, 14]), ("chance_scores", [14])):
        assert pd.read_csv(folder / f"{name}.csv")["origins"].tolist() == origins


def test_a_true_model_beats_the_baseline_and_its_intervals_hold(folder):
    pooled = pd.read_csv(folder / "pooled.csv")
    assert (pooled["relative_log_wis"] < 0.8).all()
    assert (pooled["coverage_95"] >= 0.85).all()


def test_the_report_shows_the_fans_and_the_worst_misses(folder, open_page):
    page = open_page(folder / "report.html")
    page.wait_for_selector("figure[data-name=backtest-cases] .chart svg, figure .chart canvas")
    page.locator("figure[data-name=peaks-severe]").scroll_into_view_if_needed()
    assert "Limit: " in page.text_content("figure[data-name=peaks-severe] .chart svg")
    assert page.locator("figure[data-name^=chances]").count() == 1
    text = page.inner_text("body")
    assert "easier than forecasting in real time" in text
    table = pd.read_csv(folder / "forecasts.csv").query("output == 'cases'")
    worst = pd.Timestamp(table["origin"][table["log_wis"].idxmax()])
    assert f"The forecast from {worst.day} {worst:%B %Y}" in text


def test_origins_with_no_forecast_or_no_outcome_are_named():
    table = synthetic()
    table.loc[:"2021-06-10", ["cases", "severe"]] = None
    tested = seawall.backtest(study(table), "2021-06-12", "2021-08-01")
    assert list(map(str, tested.made)) == ["2021-06-19", "2021-06-26"]
    assert "origins after 2021-06-26 are left out" in tested.warnings[0]
    assert "no forecast from 2021-06-12" in tested.warnings[1]


@pytest.mark.parametrize(
    ("origins", "words"),
    [
        ("2021-06-05", "Write it like 2021-06-05:2022-02-26"),
        ("2021-06-05:2021-02-30", "There is no date 2021-02-30"),
        ("June:2021-07-01", "should be a date"),
        ("2021-06-05:2021-05-01", "Swap the two dates"),
        ("2021-03-02:2021-06-05", "under three weeks"),
        ("2031-01-01:2031-02-01", "no whole week after 2031-01-01"),
    ],
)
def test_wrong_origins_are_explained(tmp_path, origins, words):
    ended = command("backtest", "demo", "--origins", origins, "--out", tmp_path)
    assert ended.status == 2
    assert ended.err.startswith("--origins")
    assert words in ended.err


def test_weeks_replace_the_studys_and_corrected_ones_are_counted():
    table = synthetic()
    table.loc[["2021-04-20", "2021-05-18"], "cases"] = -5000
    table.loc["2021-05-04", "cases"] = -1
    tested = seawall.backtest(study(table, forecast={"weeks": 2}), ORIGIN, "2021-04-17", weeks=8)
    cases = tested.forecasts.query("output == 'cases'")
    assert cases["horizon"].tolist() == [*range(1, 9)] * 2
    assert {str(end) for end in cases["end"][cases["wis"].isna()]} == {"2021-04-24", "2021-05-22"}
    (warning,) = (each for each in tested.warnings if each.code == "corrected_weeks")
    assert "not scored in 2 weeks" in warning
    assert tested.peak_scores["output"].tolist() == ["severe"]


@pytest.mark.parametrize("weeks", ["0", "9"])
def test_weeks_out_of_range_are_refused(tmp_path, weeks):
    ended = command("backtest", "demo", "--origins", ORIGINS, "--weeks", weeks, "--out", tmp_path)
    assert ended.status == 2
    assert ended.err.startswith("--weeks")


def test_it_needs_a_fit_and_spares_the_report_of_a_run(tmp_path):
    dates = ORIGINS.split(":")
    unfitted = EXAMPLES / "town.yaml"
    assert "has no fit" in only_problem(seawall.backtest, unfitted, *dates)[1]
    (tmp_path / "run.json").touch()
    assert "holds a run" in only_problem(seawall.backtest, study(), *dates, tmp_path)[1]


def test_a_doubtful_fit_and_absurd_forecasts_are_named_wherever_scores_are(tmp_path, open_page):
    table = synthetic()
    table["severe"] = 0.0
    fit = study_keys()["fit"]
    fit["estimate"]["advantage.new"] = {"between": [0.9, 1.01]}
    seawall.backtest(study(table, fit=fit), ORIGIN, ORIGIN, tmp_path)
    for name in ("scores", "pooled"):
        assert set(pd.read_csv(tmp_path / f"{name}.csv")["verdict"]) == {"at a bound"}
    page = open_page(tmp_path / "report.html")
    for title in ("Findings", "Scores"):
        text = page.inner_text(f"section:has(h2:text-is('{title}'))")
        assert "at 1 of 1 origin the fit is at a bound" in text
        assert "Do not rely on these forecasts of synthetic severe patients" in text
    assert "a naive forecast is exact" in page.inner_text("body")


def test_an_output_that_is_left_out_and_files_that_are_left_over_are_named(folder):
    table = synthetic()
    table.loc["2021-02-01":, "severe"] = None
    tested = seawall.backtest(study(table), ORIGIN, ORIGIN)
    assert "“Synthetic severe patients” is not forecast from 1 of 1 origins" in tested.warnings[0]
    assert "from other origins" in next(left_over(tested, folder))
    assert not list(left_over(tested, folder / "empty"))


def test_a_study_too_short_for_any_origin_says_so():
    problem = only_problem(seawall.backtest, EXAMPLES / "school.yaml", "1978-01-28", "1978-02-04")
    assert "only 14 days" in problem[1]
