"""The built-in study against the tables of Kim et al."""

import numpy as np
import pytest

import seawall

pytestmark = pytest.mark.xdist_group("chungbuk-boosters")

LEVELS = ("low", "moderate", "high")
STRATEGIES = ("ages_30_to_49", "over_60", "comorbid", "all_adults")


@pytest.fixture(scope="module")
def results():
    """Without the draws and most searches, which other tests hold on a smaller model."""
    left_out = ["uncertainty", "allocation.boosters.vary", "allocation.fewest_deaths"]
    changes = dict.fromkeys(left_out) | {"allocation.boosters.draws": 0}
    return seawall.run(seawall.load_study("chungbuk-boosters", **changes))


@pytest.fixture(scope="module")
def table(results):
    def figures(pattern, *shape):
        """Ours, and the paper's."""
        names = results.published["source"] + ". " + results.published["figure"]
        rows = results.published[names.str.contains(pattern)]
        assert len(rows)
        return rows[["ours", "published"]].to_numpy(float).T.reshape(2, *shape or [-1])

    return figures


def test_only_no_vaccine_figures_are_fitted_and_none_of_them_is_scored(results):
    assert {fit.verdict for fit in results.fits.values()} == {"converged"}
    assert not results.warnings
    assert all(source.source.endswith("no vaccine") for source in results.study.data.values())
    fitted = results.published.query("kind == 'calibrated' and agrees.isna()")
    assert fitted["ours"].tolist() == pytest.approx(fitted["published"].tolist(), rel=1e-4)
    assert set(results.matches["observed"]) == set(fitted["published"])


def test_the_boosters_are_shown_both_as_calibrated_and_as_predicted(results):
    rows = results.published.query("main and source.str.contains('S7')").groupby("kind")
    assert rows["agrees"].sum().to_dict() == {"calibrated": 44, "predicted": 0}
    assert "0 of 48 (predicted) and 44 of 48 (calibrated)" in " ".join(seawall.findings(results))


def test_the_start_that_all_levels_share_is_the_one_estimated(results):
    estimates = results.estimates.query("fit == 'high' and parameter != 'beta'")
    start = results.parameters
    copied = [float(start["initial_infections"]), *start["initial_deaths"].values[4:]]
    assert copied == pytest.approx(estimates["value"].tolist(), abs=5e-4)


@pytest.mark.parametrize("level", LEVELS)
def test_case_reductions_are_within_5_points_and_in_the_papers_order(table, level):
    ours, paper = table(f"S2.* Percent fewer cases .* {level} NPI", 4, 4)
    assert np.abs(ours - paper).mean() <= 5
    assert ours.argsort().tolist() == paper.argsort().tolist()


def test_at_low_npi_the_strategy_with_the_fewest_deaths_is_the_papers(table):
    ours, paper = table("S2.* Percent fewer deaths .* low NPI", 4, 4)
    assert {STRATEGIES[best] for best in ours.argmax(axis=1)} <= {"over_60", "comorbid"}
    assert ours[[0, 2, 3]].argmax(axis=1).tolist() == paper[[0, 2, 3]].argmax(axis=1).tolist()


def test_the_reproduction_number_with_no_vaccine_is_within_5_percent(table):
    ours, paper = table("S3. Mean", 3)
    assert ours == pytest.approx(paper, rel=0.05)


def test_the_indices_have_the_papers_signs(table):
    ours, paper = table("S10.*[(](?:susceptibility|first_eff|second_eff|doses|dose_int)", 6, 12)
    assert (np.sign(ours) == np.sign(paper)).all()


def test_with_the_first_state_fixed_the_indices_for_rho_are_near_the_papers(table):
    ours, paper = table("S10.*confirmed_share.unvaccinated", 12)
    assert ours == pytest.approx(paper, abs=0.25)


@pytest.mark.parametrize("way", [" [(]", ", as first assumed"])
def test_boosters_rank_as_in_the_paper(table, way):
    for what, ages in (("Cases", 8), ("Deaths", 4)):
        ours, paper = table(f"S7.* {what} with boosters{way}", ages, 4).sum(axis=1)
        assert ours.argsort().tolist() == paper.argsort().tolist()


def test_the_best_order_beats_every_named_strategy(results):
    scenarios = results.measures.query("measure == 'total_deaths'").set_index("scenario")["value"]
    advice = results.outcomes["allocation"].advice["boosters"]
    named = [scenarios[f"boosters_{strategy}"] for strategy in advice.question.strategies]
    assert advice.values[3:7, 0] == pytest.approx(named, rel=1e-6)
    assert advice.values[2, 0] <= advice.values[0, 0] < min(named)


@pytest.mark.parametrize(
    ("sweep", "order", "supply", "scenario"),
    [
        ("speed", "order", "doses", "low_10000"),
        ("booster_supply", "booster_order", "boosters", "boosters"),
    ],
)
def test_a_sweep_over_orders_gives_what_the_scenarios_give(results, sweep, order, supply, scenario):
    swept = results.sweeps[sweep].set_index([order, supply])["total_cases"]
    measures = results.measures.set_index(["scenario", "measure"])["value"]
    for strategy in STRATEGIES:
        assert swept[strategy, 10_000] == pytest.approx(
            measures[f"{scenario}_{strategy}", "total_cases"], rel=1e-9
        )
        assert swept[strategy].is_monotonic_decreasing


def test_a_ceiling_brings_low_npi_nearer_the_paper(results, table):
    runs = results.sweeps["ceiling"].query("uptake == 0.9")
    baseline = results.measures.set_index(["scenario", "measure"])["value"]["baseline"]
    for what in ("cases", "deaths"):
        left = runs[f"total_{what}"].to_numpy().reshape(4, 4).T / baseline[f"total_{what}"]
        ours, paper = table(f"S2.* Percent fewer {what} .* low NPI", 4, 4)
        assert np.abs(100 * (1 - left) - paper).mean() < np.abs(ours - paper).mean()


def test_a_better_booster_always_prevents_more_cases(results):
    cases = results.sweeps["efficacy"].pivot(
        index="second_efficacy", columns="third_efficacy", values="total_cases"
    )
    assert (np.diff(cases, axis=1) < 0).all()


def test_the_report_opens_in_a_browser(open_report, results):
    sections = open_report(results).locator("h2").all_text_contents()
    assert {"Who first", "What matters most"} <= set(sections)
