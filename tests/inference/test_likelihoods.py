"""Each likelihood against SciPy's distribution, and the words by which a study names it."""

import numpy as np
import pytest
from scipy import stats
from support.fits import RATE_AND_SIZE, fitted, gone, study_of, values
from support.problems import only_problem

import seawall
from seawall.inference.batching import Evaluation, points
from seawall.inference.likelihoods import LIKELIHOODS, Likelihood

MEANS = np.array([0.3, 0.4, 0.9])
CASES = {
    "normal": (4, [-3, 0.4, 7], lambda y, m: stats.norm.logpdf(y, m, 2)),
    "poisson": (1, [0, 1, 7], stats.poisson.logpmf),
    "negative_binomial": (0.5, [0, 1, 7], lambda y, m: stats.nbinom.logpmf(y, 2, 2 / (2 + m))),
    "proportion": (
        0.1,
        [0, 0.4, 1],
        lambda y, m: stats.binom.logpmf(10 * y, 10, m) + np.log(10) * (y % 1 > 0),
    ),
}
COUNTS = np.random.default_rng(0).poisson(gone(0.1, 900, 30))


@pytest.fixture(params=CASES)
def case(request):
    dispersion, observed, log_prob = CASES[request.param]
    return LIKELIHOODS[request.param](), dispersion, np.array(observed, float), log_prob


def test_every_likelihood_has_a_case():
    """The binomial's are with the surveys."""
    assert {kind.names[0] for kind in LIKELIHOODS.values()} == {*CASES, "binomial"}


def test_the_log_probability_has_every_constant(case):
    likelihood, dispersion, observed, log_prob = case
    found = likelihood.log_prob(MEANS, observed, dispersion)
    assert found == pytest.approx(log_prob(observed, MEANS), rel=1e-12)


def test_residuals_square_to_the_deviance(case):
    likelihood, dispersion, observed, log_prob = case
    residuals, derivatives = likelihood.residuals(MEANS, observed, dispersion)
    deviance = 2 * (log_prob(observed, observed) - log_prob(observed, MEANS))
    assert residuals**2 == pytest.approx(deviance)
    assert Likelihood.deviance(likelihood, MEANS, observed, dispersion) == pytest.approx(deviance)
    above, below = (likelihood.residuals(MEANS + h, observed, dispersion) for h in (1e-4, -1e-4))
    assert derivatives == pytest.approx((above[0] - below[0]) / 2e-4, rel=1e-4)


def test_samples_have_the_mean_and_the_variance_and_give_back_the_dispersion(case):
    likelihood, dispersion, *_ = case
    means = np.full(100_000, 0.4)
    drawn = likelihood.sample(means, dispersion, np.random.default_rng(1))
    variance = likelihood.variance(means, dispersion)[0]
    assert drawn.mean() == pytest.approx(0.4, abs=4 * (variance / len(means)) ** 0.5)
    assert drawn.var() == pytest.approx(variance, rel=0.03)
    assert likelihood.dispersion(means, drawn, 0) == pytest.approx(dispersion, rel=0.15)


@pytest.mark.parametrize("name", ["normal", "poisson", "negative_binomial"])
def test_the_optimiser_minimises_the_log_likelihood_up_to_a_constant(name):
    fit = fitted(RATE_AND_SIZE, 30, gone=(COUNTS, name))
    (series,), (dispersion,) = fit.objective.observations, fit.optimum.dispersions
    constants = []
    for point in points(fit.objective, [Evaluation(fit.optimum.vector * x) for x in (0.8, 1, 1.3)]):
        residuals, _ = fit.objective.residuals(point, [dispersion])
        expected = point.predictions[0].expected
        log_likelihood = series.likelihood.log_prob(expected, series.values, dispersion).sum()
        constants.append(residuals @ residuals + 2 * log_likelihood)
    assert constants == pytest.approx([constants[0]] * 3, rel=1e-7)


def matching(output="gone", data=COUNTS, **keys):
    return seawall.define_study(
        start="2021-01-01",
        end="2021-01-30",
        model=study_of(RATE_AND_SIZE, 30, gone=(COUNTS, "poisson")).model,
        data={"seen": {"values": {f"2021-01-{i + 1:02}": x for i, x in enumerate(data)}}},
        fit={
            "estimate": {"rate": RATE_AND_SIZE["rate"]},
            "match": {output: {"data": "seen", **keys}},
        },
        uncertainty={"method": "curvature" if "error" in keys else "laplace", "draws": 40},
    )


SHARES = {
    "output": "part",
    "data": np.random.default_rng(2).binomial(50, np.linspace(0.1, 0.9, 30)) / 50,
}
OVERDISPERSED = {"error": "negative_binomial", "least_scatter": "30%"}


@pytest.mark.parametrize(
    ("released", "usual"),
    [
        ({"error": "least_squares"}, {"likelihood": "normal"}),
        ({"error": "share", **SHARES}, {"likelihood": "proportion", **SHARES}),
        (OVERDISPERSED, {"likelihood": "negative_binomial", "min_cv": "30%"}),
        (OVERDISPERSED, {"likelihood": "negative_binomial", "min_cv": 0.3}),
    ],
)
def test_the_released_words_mean_the_same(released, usual):
    old, new = (seawall.run(matching(**keys), only="uncertainty") for keys in (released, usual))
    assert values(old.fits["baseline"]) == values(new.fits["baseline"])
    assert old.tables["uncertainty/draws"].equals(new.tables["uncertainty/draws"])
    if "min_cv" in usual:
        assert new.fits["baseline"].optimum.dispersions == [pytest.approx(0.09)]


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"likelihood": "poisson", "error": "poisson"}, "'error' is another word for 'likelihood'"),
        ({"likelyhood": "poisson"}, "Did you mean 'likelihood'?"),
        ({"eror": "poisson"}, "Did you mean 'error'?"),
        ({"likelihood": "gaussian"}, "There is no likelihood 'gaussian'"),
        ({"likelihood": "negative_binomial", "min_cv": 10}, "should be a percentage"),
        ({"likelihood": "normal", "min_cv": "10%"}, "'min_cv' does not go with 'normal'"),
    ],
)
def test_a_mistake(keys, words):
    assert words in only_problem(matching, **keys)[1]
