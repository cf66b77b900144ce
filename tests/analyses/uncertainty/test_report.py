"""What the report shows of a posterior and of uncertain inputs."""

import pytest
from arviz_stats.base import array_stats
from support.fits import level_study

import seawall

ESTIMATE = {"a": {"prior": "gamma(mean=6, sd=3)"}}
ASKED = {"method": "posterior", "draws": 200}


def section(page):
    return page.locator("section", has=page.locator("h2", has_text="How sure")).inner_text()


def test_priors_stand_beside_posteriors_and_data_beside_predictions(open_report):
    inputs = {"inputs": {"b": "lognormal(lower=0.5, upper=2)"}}
    keys = {"assumed": {"b": 1}, "measures": {"m": "a"}, "uncertainty": ASKED | inputs}
    results = seawall.run(level_study("a * b", ESTIMATE, [30, 28, 35], "poisson", **keys))
    text = section(open_report(results))
    for words in (
        "gamma(mean=6, sd=3)",
        "credible interval",
        "Pareto k",
        "3 of the 3 observations",
    ):
        assert words in text
    assert "lognormal(lower=0.5, upper=2)" in text
    assert {"draws-a", "fit-y-predictive"} <= seawall.charts(results).keys()


def test_one_day_has_its_predictive_interval_in_a_table(open_report):
    results = seawall.run(level_study("a", ESTIMATE, [7], "poisson", uncertainty=ASKED))
    assert "95% predictive interval" in section(open_report(results))


def test_a_folder_gives_the_same_posterior_to_arviz(tmp_path):
    estimate = {"a": {"between": [0, 99], "every": 2}}
    study = level_study("a", estimate, [30, 28, 9, 12], "negative_binomial", uncertainty=ASKED)
    results = seawall.run(study, tmp_path, only="uncertainty")
    drawn = seawall.load_results(tmp_path).posterior
    assert drawn.equals(results.posterior)
    assert drawn["a"].dims == ("chain", "draw", "a_start")
    assert array_stats.ess(drawn["a"].to_numpy(), chain_axis=0, draw_axis=1).min() > 100
    means = results.tables["uncertainty/estimates"]["mean"][:2].tolist()
    assert drawn["a"].mean(["chain", "draw"]).to_numpy().tolist() == pytest.approx(means)
