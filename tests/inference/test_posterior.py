"""Posteriors against closed forms, quadrature and Stan; and what the samplers say of themselves."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from arviz_stats.base import array_stats
from scipy import stats
from support.fits import codes, level_study, posterior_of
from support.problems import only_problem

import seawall
from seawall.inference import chains, posterior
from seawall.inference.batching import Evaluation, points, run_batched
from seawall.inference.diagnostics import posterior_warnings
from seawall.inference.fit import diagnose_fit
from seawall.inference.importance import smoothed
from seawall.inference.search import refine

REFERENCE = Path(__file__).parents[1] / "reference"
LEVELS = 4 + 0.5 * np.random.default_rng(0).normal(size=10)
KNOWN_NOISE = {"dispersion": 0.25}


def drawn(results, name):
    return results.posterior[name].to_numpy()[0]


def assert_follows(values, cdf, within=0.04):
    assert stats.kstest(values, cdf).statistic < within


def sampler_of(results):
    return results.posteriors["baseline"].sampler


def only_sampler(monkeypatch, index):
    """The first is the Laplace approximation, the second refits, and with neither, chains."""
    samplers = posterior._SAMPLERS[index : index + 1]
    failing = posterior._Sampler("none", False, 1000, 0.5, np.inf, 8)
    monkeypatch.setattr(posterior, "_SAMPLERS", samplers or (failing,))


@pytest.mark.parametrize(
    ("problem", "sampler"), [("school", 0), ("school", 1), ("school", 2), ("weekly_walk", 0)]
)
def test_a_reference_posterior(problem, sampler, monkeypatch):
    only_sampler(monkeypatch, sampler)
    results = seawall.run(REFERENCE / f"{problem}.yaml", only="uncertainty")
    found = results.tables["uncertainty/estimates"].sort_values("parameter", kind="stable")
    known = pd.read_csv(REFERENCE / "reference.csv").query("problem == @problem")
    known = known.sort_values("parameter", key=lambda x: x.str[:2], kind="stable")
    for column in ("mean", "sd"):
        assert (np.abs(found[column].to_numpy() - known[column]) / known["sd"]).max() < 0.1
    assert results.posteriors["baseline"].effective > 2000
    assert not results.warnings


@pytest.mark.parametrize("counts", [[3, 0, 2, 5, 1], [0] * 10])
@pytest.mark.parametrize(
    ("prior", "shape", "rate"),
    [("gamma(mean=6, sd=3)", 4, 2 / 3), ("gamma(mean=1, sd=2)", 0.25, 0.25)],
)
def test_a_gamma_prior_on_a_poisson_mean(counts, prior, shape, rate):
    results = posterior_of("a", {"a": {"prior": prior}}, counts, "poisson")
    known = stats.gamma(shape + sum(counts), scale=1 / (rate + len(counts)))
    assert_follows(drawn(results, "a"), known.cdf)
    assert not results.warnings


def test_a_normal_mean_and_variance_with_no_priors():
    results = posterior_of("a", {"a": {"between": [-20, 20]}}, LEVELS, "normal")
    assert_follows(drawn(results, "a"), stats.t(9, LEVELS.mean(), stats.sem(LEVELS)).cdf)
    variance = stats.invgamma(4.5, scale=4.5 * LEVELS.var(ddof=1))
    assert_follows(drawn(results, "dispersion(y)"), variance.cdf)
    rows = results.tables["uncertainty/predictive"]
    new = stats.t(9, LEVELS.mean(), LEVELS.std(ddof=1) * 1.1**0.5)
    assert rows[["lower", "upper"]].mean().tolist() == pytest.approx(new.interval(0.95), abs=0.05)
    others = [np.delete(LEVELS, i) for i in range(10)]
    left_out = [stats.t(8, x.mean(), x.std(ddof=1) * (10 / 9) ** 0.5) for x in others]
    elpd = [each.logpdf(value) for each, value in zip(left_out, LEVELS, strict=True)]
    assert rows["elpd"].tolist() == pytest.approx(elpd, abs=0.15)


@pytest.mark.parametrize("counts", [[4], [5, 5, 4, 6]])
def test_a_dispersion_that_the_fit_puts_at_0_is_still_explored(counts):
    results = posterior_of("a", {"a": {"between": [0, 100]}}, counts, "negative_binomial")
    means, roots = np.linspace(0.05, 99.95, 1000), np.linspace(0.005, 5.995, 600)[:, None]
    density = stats.halfnorm.pdf(roots) * np.prod(
        [stats.nbinom.pmf(x, roots**-2, 1 / (1 + roots**2 * means)) for x in counts], axis=0
    )
    below = density.sum(axis=0).cumsum() / density.sum()
    assert_follows(drawn(results, "a"), lambda x: np.interp(x, means + 0.05, below))


@pytest.mark.parametrize("seed", [13, 15, 28])
def test_rounding_gives_no_weight_to_a_step_size_of_next_to_nothing(seed):
    walk = {"between": [0, 50], "every": 5, "smooth": "normal(mean=0, sd=20%)"}
    levels = 4 + 0.5 * np.random.default_rng(seed).normal(size=40)
    keys = {"match": KNOWN_NOISE, "assumed": {"a": {"value": 1, "between": [0, 100]}}}
    results = posterior_of("a", {"a": walk}, levels, "normal", draws=400, **keys)
    assert sampler_of(results) != posterior.CHAINS
    assert not results.warnings


def test_refits_follow_a_curved_ridge_that_the_data_do_not_identify():
    both = {name: {"between": [0.1, 10]} for name in "ab"}
    results = posterior_of("a * b", both, [4] * 10, "normal", match={"dispersion": 0.01})
    assert sampler_of(results) == "weighted refits"
    assert_follows(drawn(results, "a"), stats.loguniform(0.4, 10).cdf)
    assert not results.warnings


def test_a_parameter_with_no_derivative():
    estimate = {"a": {"between": [0, 10]}}
    results = posterior_of("2 + 2 * (a > 3)", estimate, LEVELS, "normal", match=KNOWN_NOISE)
    assert_follows(drawn(results, "a"), stats.uniform(3, 7).cdf)


@pytest.mark.parametrize("seed", range(3))
def test_a_second_mode_is_found_and_given_its_share(seed):
    estimate = {"a": {"prior": "normal(mean=0.5, sd=1)"}}
    results = posterior_of("a ^ 2", estimate, [4] * 10, "normal", match=KNOWN_NOISE, seed=seed)
    assert (drawn(results, "a") < 0).mean() == pytest.approx(1 / (1 + np.exp(2)), abs=0.015)
    assert codes(results) == ["second_mode"]
    assert "near 1.99" in results.warnings[0]


def test_a_fit_that_ended_at_a_lesser_optimum_is_found_out():
    study = level_study(
        "a ^ 2", {"a": {"prior": "normal(mean=3, sd=1)"}}, [4] * 10, "normal", match=KNOWN_NOISE
    )
    objective = seawall.run(study, only="fit").fits["baseline"].objective
    (start,) = points(objective, [Evaluation(np.array([-2.0]))])
    astray = diagnose_fit(objective, next(run_batched(objective, [refine(objective, start)])))
    found = posterior.draw_posterior(astray, 200, 0)
    assert found.points.min() > 0
    (warning,) = posterior_warnings(found, "posterior", study.place)
    assert "as estimated, with a chance of 0%" in warning


def test_a_mode_with_no_weight_is_no_alarm():
    estimate = {"a": {"prior": "normal(mean=2, sd=1)"}}
    assert not posterior_of("a ^ 2", estimate, [4] * 10, "normal", match=KNOWN_NOISE).warnings


def test_chains_take_over_where_proposals_are_lost():
    estimate = {"a": {"between": [0, 10]}}
    results = posterior_of(
        "4 + sqrt(a - 1)",
        estimate,
        [4] * 10,
        "normal",
        match=KNOWN_NOISE,
        assumed={"a": 2},
        draws=1000,
    )
    assert sampler_of(results) == posterior.CHAINS
    assert_follows(drawn(results, "a"), stats.expon(1, 0.05).cdf, within=0.07)
    assert not results.warnings


def test_a_failure_is_said_wherever_its_results_appear(monkeypatch):
    only_sampler(monkeypatch, 2)
    monkeypatch.setattr(chains, "_FIRST_STEPS", 4)
    monkeypatch.setattr(chains, "_MOST_STEPS", 4)
    both = {name: {"between": [0.1, 10]} for name in "ab"}
    results = posterior_of("a * b", both, LEVELS, "normal", measures={"m": "a"}, draws=200)
    assert codes(results) == ["posterior_failed"]
    assert "R-hat" in results.warnings[0]
    results = seawall.run(results.study)
    assert "sampling the posterior failed" in seawall.findings(results)[-1]


def test_few_effective_draws_are_a_warning(monkeypatch):
    only_sampler(monkeypatch, 2)
    monkeypatch.setattr(chains, "_MOST_STEPS", 400)
    results = posterior_of("a", {"a": {"between": [0, 9]}}, LEVELS, "normal", draws=50_000)
    assert codes(results) == ["few_effective_draws"]


def test_the_ranks_of_the_truth_are_uniform():
    """Simulation-based calibration, with few events. A benchmark does it at length."""
    random, ranks = np.random.default_rng(1), []
    estimate = {"a": {"prior": "lognormal(median=1, sdlog=1)"}}
    match = {"dispersion": "exponential(mean=0.5)"}
    for seed in range(40):
        mean, s = random.lognormal(), random.exponential(0.5)
        counts = random.negative_binomial(1 / s, 1 / (1 + s * mean), 6)
        study = level_study("a", estimate, counts, "negative_binomial", match=match)
        fit = seawall.run(study, only="fit").fits["baseline"]
        found = posterior.draw_posterior(fit, 200, seed)
        ranks.append((found.points < [mean, s]).mean(axis=0))
    assert stats.kstest(ranks, "uniform").pvalue.min() > 0.01


def test_pareto_smoothing_is_that_of_arviz():
    log_weights = np.random.default_rng(0).standard_t(8, 3000)
    known, k = array_stats.psislw(-log_weights)
    weights, shape = smoothed(log_weights)
    assert (shape, weights) == (pytest.approx(k), pytest.approx(np.exp(known)))


def test_the_chains_diagnostics_are_those_of_an_autoregression():
    noise, points = np.random.default_rng(0).normal(size=(400, 256, 1)), []
    for each in noise:
        points.append(0.8 * points[-1] + 0.6 * each if points else each)
    found = chains.Chains(np.array(points))
    assert found.effective_size == pytest.approx(400 * 256 / 9, rel=0.2)
    assert found.r_hat == pytest.approx(array_stats.rhat(found.points[:, :, 0].T), abs=0.005)


def test_leave_one_out_prefers_the_model_that_made_the_data():
    counts = np.random.default_rng(2).negative_binomial(2, 0.1, 40)
    estimate = {"a": {"between": [0, 99]}}
    models = {
        name: posterior_of("a", estimate, counts, name, draws=500)
        for name in ("poisson", "negative_binomial")
    }
    table = seawall.compare(models)
    assert table.index.tolist() == ["negative_binomial", "poisson"]
    assert table["elpd_loo"].iloc[0] == pytest.approx(-table["aic"].iloc[0] / 2, abs=1)


@pytest.mark.parametrize(
    ("data", "match", "asked", "words"),
    [
        (LEVELS, {"cumulative": True}, {}, "Remove 'cumulative' under 'match'"),
        ([4.0], {}, {}, "too few values"),
        (LEVELS, {}, {"method": "mcmc"}, "Write 'method: posterior'"),
        (LEVELS, {}, {"noise": "poisson"}, "resample nothing"),
    ],
)
def test_a_refusal(data, match, asked, words):
    def run():
        uncertainty = {"method": "posterior"} | asked
        seawall.run(
            level_study(
                "a",
                {"a": {"between": [0, 9]}},
                data,
                "normal",
                match=match,
                uncertainty=uncertainty,
            )
        )

    assert words in only_problem(run)[1]
