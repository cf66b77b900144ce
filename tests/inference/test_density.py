"""Named priors at the optimum, and the log-density, against closed forms and SciPy."""

import pickle

import numpy as np
import pytest
from scipy import optimize, stats
from support.fits import RATE_AND_SIZE, START, day, gone, level_study, study_of
from support.problems import only_problem

import seawall
from seawall.inference.batching import Evaluation, points

COUNTS = np.array([3, 0, 2, 5, 1])
POSITIVE = {"value": 2, "between": [0, 100]}


def fit_of(*arguments, **keywords):
    return seawall.run(level_study(*arguments, **keywords), only="fit").fits["baseline"]


@pytest.mark.parametrize(
    ("prior", "shape", "rate"),
    [
        ("gamma(mean=6, sd=3)", 4, 2 / 3),
        ("exponential(mean=0.5)", 1, 2),
        ("gamma(mean=1, sd=2)", 0.25, 0.25),
    ],
)
def test_the_value_is_the_mode_in_the_parameters_own_units(prior, shape, rate):
    (found,) = fit_of("a", {"a": {"prior": prior}}, COUNTS, "poisson").estimates
    assert found.value == pytest.approx((shape + 11 - 1) / (rate + 5), rel=1e-4)
    assert found.verdict == "converged"


def test_what_the_data_do_not_touch_stays_at_its_priors_mode():
    estimate = {"a": {"between": [0, 9]}, "b": {"prior": "lognormal(median=4, sdlog=0.5)"}}
    found = fit_of("a", estimate, COUNTS, "poisson").estimates[1]
    assert found.value == pytest.approx(4 * np.exp(-0.25), rel=1e-4)


def test_a_uniform_prior_is_bounds_and_with_smooth_is_on_the_first_piece():
    estimate = {"between": [0, 9], "every": 1, "smooth": 100, "prior": "uniform(min=4, max=6)"}
    found = fit_of("a", {"a": estimate}, COUNTS, "normal", match={"dispersion": 0.01}).estimates
    assert [each.value for each in found] == pytest.approx([4, 0, 2, 5, 1], abs=1e-3)


def test_a_known_dispersion_gives_a_normal_interval_and_is_not_counted():
    study = level_study(
        "a", {"a": {"between": [-50, 50]}}, COUNTS, "normal", match={"dispersion": 4}
    )
    results = seawall.run(study, only="fit")
    assert results.estimates["upper"][0] == pytest.approx(2.2 + 1.959964 * 2 / 5**0.5)
    assert results.tables["fits"]["parameters"][0] == 1


def test_a_step_size_is_estimated_from_the_marginal_likelihood():
    """A walk seen through known noise is a multivariate normal."""
    random = np.random.default_rng(3)
    seen = np.cumsum(random.normal(0, 0.5, 40)) + random.normal(0, 0.4, 40)
    walk = {"every": 1, "smooth": "exponential(mean=1)", "prior": "normal(mean=0, sd=2)"}
    estimate = {"a": {"between": [-99, 99], **walk}}
    fit = fit_of("a", estimate, seen, "normal", match={"dispersion": 0.16})

    def cost(size):
        covariance = 4 + size**2 * np.minimum.outer(range(40), range(40)) + 0.16 * np.eye(40)
        return size - np.log(size) - stats.multivariate_normal(cov=covariance).logpdf(seen)

    best = optimize.minimize_scalar(cost, bounds=(0.01, 5), method="bounded").x
    assert fit.optimum.dispersions == pytest.approx([0.16, best], rel=0.02)


def test_the_density_has_every_constant():
    walk = {"changes": [day(3)], "smooth": "normal(mean=0, sd=30%)", "prior": "gamma(mean=2, sd=1)"}
    estimate = {"a": walk, "b": {"between": [0, 4]}, "c": {"between": [-9, 9], "give_or_take": 2}}
    match = {"dispersion": "exponential(mean=0.2)"}
    study = level_study(
        "a + b", estimate, COUNTS, "negative_binomial", assumed={"a": POSITIVE}, match=match
    )
    density = seawall.log_density(study)
    assert density.names == (
        f"a from {START}",
        f"a from {day(3)}",
        "b",
        "c",
        "dispersion(y)",
        "smooth(a)",
    )
    first, second, b, c, s, step = x = [1.5, 2.5, 0.5, 0.2, 0.3, 0.4]
    means, odds = np.repeat([first + b, second + b], [3, 2]), np.log(np.array(x[:2]) / [98.5, 97.5])
    known = stats.nbinom.logpmf(COUNTS, 1 / s, 1 / (1 + s * means)).sum()
    known += stats.gamma.logpdf(first, 4, scale=0.5) - np.log(4) + stats.norm.logpdf(c, 1, 2)
    known += stats.norm.logpdf(odds[1], odds[0], step) + np.log(1 / second + 1 / 97.5)
    known += stats.expon.logpdf(s, scale=0.2) + stats.halfnorm.logpdf(step, scale=0.3)
    assert density(x) == pytest.approx(known)
    assert density.gradient(x) == pytest.approx(optimize.approx_fprime(x, density), abs=1e-4)


@pytest.fixture(scope="module")
def decay():
    counts = np.random.default_rng(0).poisson(gone(0.1, 900, 30))
    estimate = RATE_AND_SIZE | {"size": {"prior": "lognormal(lower=300, upper=1000)"}}
    return study_of(estimate, 30, gone=(counts, "negative_binomial", {"dispersion": 0.1}))


def test_the_optimisers_squares_are_the_density_up_to_a_constant(decay):
    fit, density = seawall.run(decay, only="fit").fits["baseline"], seawall.log_density(decay)
    vectors = fit.optimum.vector * np.array([[0.8], [1], [1.3]])
    found = points(fit.objective, [*map(Evaluation, vectors)])
    squares = [np.sum(fit.objective.residuals(x, [0.1])[0] ** 2) for x in found]
    assert np.ptp(squares + 2 * density(vectors)) < 1e-6
    assert density.gradient(density.start) * density.start == pytest.approx([0, 0], abs=1e-3)


def test_there_is_no_density_outside_the_bounds(decay):
    density = pickle.loads(pickle.dumps(seawall.log_density(decay)))
    rows = [[0.1, 900], [2.1, 900], [np.nan, 900]]
    assert density.bounds[0].tolist() == [0.001, 2]
    assert density(rows).tolist() == [density(rows[0]), -np.inf, -np.inf]
    assert np.isnan(density.gradient(rows)).all(axis=1).tolist() == [False, True, True]
    assert "Give one for each of rate, size" in only_problem(density, [1, 2, 3])[1]


def test_there_is_none_where_the_model_fails():
    study = level_study("sqrt(a - 1)", {"a": {"between": [0, 20]}}, COUNTS, "poisson")
    assert seawall.log_density(study)([0.5]) == -np.inf


def test_a_date_is_in_days_after_the_start():
    estimate = {"a": {"between": [0, 9]}, "arrival": {"prior": f"normal(mean={day(3)}, sd=2)"}}
    study = level_study("a", estimate, COUNTS, "poisson", assumed={"arrival": day(1)})
    assert seawall.log_density(study).start == pytest.approx([2.2, 3], abs=1e-3)


@pytest.mark.parametrize(
    ("estimate", "likelihood", "match", "words"),
    [
        ({"prior": "normal(mean=1, sd=1)", "give_or_take": 1}, "normal", {}, "takes the place"),
        ({"prior": "normal(mean=1, sd=1)", "every": 1, "smooth": 1}, "normal", {}, "no range"),
        ({"between": [0, 1], "prior": "normal(mean=50, sd=1)"}, "normal", {}, "Nearly all"),
        ({"between": [0, 9]}, "poisson", {"dispersion": 0.1}, "has no dispersion"),
        ({"between": [0, 9]}, "normal", {"dispersion": 0}, "Give a value"),
        ({"between": [0, 9]}, "normal", {"cumulative": True}, "no likelihood"),
    ],
)
def test_a_mistake(estimate, likelihood, match, words):
    def density():
        seawall.log_density(level_study("a", {"a": estimate}, COUNTS, likelihood, match=match))

    assert words in only_problem(density)[1]
