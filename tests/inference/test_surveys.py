"""Shares whose sizes are known: the binomial likelihood, and `proportion` with `out_of`."""

import numpy as np
import pytest
from scipy import optimize, stats
from support.fits import day, fitted, study_of
from support.problems import only_problem

import seawall
from seawall.data import Files
from seawall.inference.diagnostics import fit_remarks, sample_warnings
from seawall.inference.likelihoods import LIKELIHOODS
from seawall.inference.samples import draw_samples
from seawall.study.runner import Runner

SIR = seawall.define_model(
    parameters={"N": 1e6, "r0": 1.5},
    compartments={"S": "N - 100", "I": 100, "R": 0},
    flows={
        "infection": {"from": "S", "to": "I", "rate": "r0 / 5 * I / N"},
        "recovery": {"from": "I", "to": "R", "rate": "1 / 5"},
    },
    outputs={"positive": "R / N"},
)
RATE = {"rate": {"between": [0.001, 2]}}
DAYS = np.arange(30)
PARTS = 1 - np.exp(-0.05 * (DAYS + 1))
SIZES = np.tile([20, 2000, 150], 10)
SURVEYS = np.array([40.0, 30, 5000, 49])
MEANS = np.array([0.01, 0.2, 0.55, 0.9])


@pytest.fixture
def surveys(tmp_path):
    def save(days, hits, sizes, **keys):
        rows = (f"{day(int(i))},{k},{n}" for i, k, n in zip(days, hits, sizes, strict=True))
        (path := tmp_path / "surveys.csv").write_text("\n".join(["date,hits,tested", *rows]))
        return {"file": str(path), "column": "hits", "out_of": "tested", "covers": 1, **keys}

    return save


def test_the_log_probability_is_that_of_each_count():
    hits = np.array([0, 4, 2890, 49])
    exact = stats.binom.logpmf(hits, SURVEYS, MEANS)
    binomial, proportion = (LIKELIHOODS[x]().out_of(SURVEYS) for x in ("binomial", "proportion"))
    assert binomial.log_prob(MEANS, hits / SURVEYS, 1) == pytest.approx(exact)
    by_draw = proportion.log_prob(np.tile(MEANS, (2, 1)), hits / SURVEYS, np.array([[0], [0.01]]))
    assert by_draw[0] == pytest.approx(exact)
    assert by_draw[1] == pytest.approx(proportion.log_prob(MEANS, hits / SURVEYS, 0.01))


def test_with_a_dispersion_the_chances_of_all_counts_still_add_up_to_one():
    likelihood = LIKELIHOODS["proportion"]().out_of(np.full(501, 500.0))
    chances = np.exp(likelihood.log_prob(np.full(501, 0.4), np.arange(501) / 500, 0.01))
    assert chances.sum() == pytest.approx(1)


@pytest.mark.parametrize("dispersion", [0, 0.01])
def test_each_survey_is_drawn_at_its_own_size(dispersion):
    likelihood = LIKELIHOODS["proportion"]().out_of(SURVEYS)
    drawn = likelihood.sample(np.tile(MEANS, (40_000, 1)), dispersion, np.random.default_rng(0))
    variance = MEANS * (1 - MEANS) * (1 / SURVEYS + dispersion)
    assert drawn.var(axis=0) == pytest.approx(variance, rel=0.05)
    assert dispersion or np.allclose(drawn * SURVEYS, np.rint(drawn * SURVEYS))


@pytest.mark.parametrize("likelihood", ["binomial", "share"])
@pytest.mark.parametrize(
    ("first", "answer"), [(0, (1.489, 1.470, 1.509)), (2, (1.494, 1.474, 1.515))]
)
def test_a_large_survey_outweighs_small_ones(surveys, likelihood, first, answer):
    """The answers are those of the profile likelihood, with SciPy's solver and binomial."""
    data = surveys(*np.array([[59, 78, 165], [1, 4, 2890], [40, 30, 5000]])[:, first:])
    fit = fitted({"r0": {"between": [1, 4]}}, 181, SIR, positive=(data, likelihood))
    (r0,) = fit.estimates
    assert (r0.value, r0.lower, r0.upper) == pytest.approx(answer, abs=1e-3)
    assert (fit.verdict, fit.optimum.dispersions) == ("converged", [0])
    samples = draw_samples(fit, 200, "bootstrap")
    assert samples.vectors.std() == pytest.approx((answer[2] - answer[1]) / 3.92, rel=0.15)
    assert not [*fit_remarks(fit), *sample_warnings(samples)]


def test_surveys_that_scatter_more_get_a_dispersion_or_a_remark(surveys):
    random = np.random.default_rng(3)
    hits = random.binomial(SIZES, random.beta(50 * PARTS, 50 * (1 - PARTS)))
    fit = fitted(RATE, 30, part=(surveys(DAYS, hits, SIZES), "proportion"))
    (dispersion,), (model,) = fit.optimum.dispersions, fit.optimum.point.predictions
    lost = stats.binom.logpmf(hits, SIZES, hits / SIZES)
    lost -= stats.binom.logpmf(hits, SIZES, model.expected)
    assert np.sum(2 * lost / (1 + SIZES * dispersion)) == pytest.approx(29)
    assert 0.01 < dispersion < 0.04
    assert not list(fit_remarks(fit))
    plain = fitted(RATE, 30, part=(surveys(DAYS, hits, SIZES), "binomial"))
    samples = draw_samples(plain, 1, "laplace")
    for (remark,) in (fit_remarks(plain), sample_warnings(samples)):
        assert (remark.code, remark.cure) == ("overdispersed", "Use 'likelihood: proportion'.")


def test_a_rare_outcome_in_large_surveys_gives_back_its_dispersion():
    random, means, sizes = np.random.default_rng(0), np.full(400, 2e-4), np.full(400, 10**6)
    shares = random.binomial(sizes, random.beta(means * 1e5, (1 - means) * 1e5)) / sizes
    found = LIKELIHOODS["proportion"]().out_of(sizes).dispersion(means, shares, 0)
    assert found == pytest.approx(1e-5, rel=0.2)


def test_two_surveys_that_differ_as_chance_allows_raise_no_alarm(surveys):
    fit = fitted(RATE, 30, part=(surveys([9, 10], [35, 50], [100, 100]), "binomial"))
    samples = draw_samples(fit, 1, "laplace")
    assert samples.noises[0].variance_ratio > 2
    assert not [*fit_remarks(fit), *sample_warnings(samples)]


def test_every_pools_the_data_and_the_model_by_size(surveys):
    hits = np.random.default_rng(1).binomial(SIZES, PARTS)
    keys = {"every": 5, "from": day(5)}
    fit = fitted(RATE, 30, part=(surveys(DAYS, hits, SIZES), "binomial", keys))

    def pooled(x):
        return x[5:].reshape(-1, 5).sum(axis=1)

    def cost(rate):
        chances = pooled(SIZES * (1 - np.exp(-rate * (DAYS + 1)))) / pooled(SIZES)
        return -stats.binom.logpmf(pooled(hits), pooled(SIZES), chances).sum()

    best = optimize.minimize_scalar(cost, bounds=(0.01, 0.1), options={"xatol": 1e-9})
    assert fit.objective.observations[0].sizes.tolist() == pooled(SIZES).tolist()
    assert fit.estimates[0].value == pytest.approx(best.x, rel=1e-5)


@pytest.mark.parametrize(("hits", "keys"), [([3, 4], {"scale": 0.5}), ([3.5, 4], {})])
def test_without_sizes_binomial_is_refused_and_proportion_is_not(surveys, hits, keys):
    def objective(likelihood):
        study = study_of(RATE, 30, part=(surveys([3, 4], hits, [9, 9], **keys), likelihood))
        return Runner(study, Files()).objective("baseline")

    assert "needs the size of each sample" in only_problem(objective, "binomial")[1]
    assert objective("proportion").observations[0].sizes is None


def test_surveys_that_find_next_to_nobody_neither_make_nor_hide_a_dispersion():
    random, means = np.random.default_rng(0), np.r_[np.full(40, 0.3), np.full(200, 1e-5)]
    likelihood = LIKELIHOODS["proportion"]().out_of(np.full(240, 10_000.0))
    drawn = [likelihood.sample(means, 0, random) for _ in range(200)]
    assert np.mean([likelihood.dispersion(means, each, 0) > 0 for each in drawn]) < 0.08
    for each in drawn:
        each[:40] = random.binomial(10_000, random.beta(0.3 * 99, 0.7 * 99, 40)) / 10_000
    found = [likelihood.dispersion(means, each, 0) for each in drawn]
    assert np.mean(found) == pytest.approx(0.01, rel=0.1)
