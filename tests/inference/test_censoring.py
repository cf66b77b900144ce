"""A value such as `<5` is the chance of its range. The answers are SciPy's."""

import numpy as np
import pytest
from scipy import optimize, stats
from support.fits import RATE_AND_SIZE, day, fitted, gone, values

from seawall.inference.censoring import Censored
from seawall.inference.diagnostics import draw_warnings, fit_remarks, sample_warnings
from seawall.inference.likelihoods import LIKELIHOODS
from seawall.inference.samples import draw_samples

# <5; 7; and 12 + <5 + <5
OBSERVED = np.array([2.5, 7, 17])
MARGINS = np.array([[2.5, 0, 5], [1.5, 0, 3], [2.5, 0, 5]])
TESTED = 200
CASES = {
    "poisson": (1, stats.poisson),
    "negative_binomial": (0.5, lambda m: stats.nbinom(2, 2 / (2 + m))),
    "binomial": (0, lambda m: stats.binom(TESTED, m / TESTED)),
    "normal": (9, lambda m: stats.norm(m, 3)),
}
MEANS = np.array([0.1, 1, 4, 9, 15, 17, 30])[:, None].repeat(3, axis=1)


def censored(name):
    """And the unit of its values."""
    unit = 1 / TESTED if LIKELIHOODS[name].is_proportion else 1
    sizes = None if unit == 1 else np.full(3, TESTED)
    return Censored(LIKELIHOODS[name](), OBSERVED * unit, MARGINS * unit, sizes), unit


def chances(name, means):
    at = CASES[name][1](means)
    if name == "normal":
        return np.column_stack([at.cdf(5)[:, 0], at.pdf(7)[:, 1], (at.sf(12) - at.sf(22))[:, 2]])
    within = sum(map(at.pmf, range(12, 21)))
    return np.column_stack([at.cdf(4)[:, 0], at.pmf(7)[:, 1], within[:, 2]])


@pytest.mark.parametrize("name", CASES)
def test_the_log_probability_is_that_of_the_range(name):
    (likelihood, unit), dispersion = censored(name), CASES[name][0]
    for given in (dispersion, np.full((len(MEANS), 1), dispersion)):
        found = likelihood.log_prob(MEANS * unit, OBSERVED * unit, given)
        assert found == pytest.approx(np.log(chances(name, MEANS)), abs=1e-6)
        assert likelihood.sample(MEANS * unit, given, np.random.default_rng(0)).shape == MEANS.shape


@pytest.mark.parametrize("name", [*CASES, "proportion"])
def test_residuals_square_to_the_log_probability_and_have_exact_derivatives(name):
    (likelihood, unit), dispersion = censored(name), CASES.get(name, [0.01])[0]
    means, observed = (MEANS[1:] + 0.3) * unit, OBSERVED * unit
    by_draw = np.linspace(1, 2, len(means))[:, None] * dispersion
    for given in (by_draw, dispersion):
        residuals, derivatives = likelihood.residuals(means, observed, given)
        up, down = (likelihood.residuals(means + h * unit, observed, given) for h in (1e-4, -1e-4))
        assert derivatives == pytest.approx((up[0] - down[0]) / 2e-4 / unit, rel=1e-4)
    constants = residuals**2 + 2 * likelihood.log_prob(means, observed, dispersion)
    assert np.ptp(constants, axis=0) == pytest.approx(0, abs=1e-9)


@pytest.mark.parametrize("name", [*CASES, "proportion"])
def test_far_from_the_data_the_residuals_are_finite_and_lead_back(name):
    (likelihood, unit), dispersion = censored(name), CASES.get(name, [0.01])[0]
    means = np.array([0, 1e-12, 150, 1e12])[:, None].repeat(3, axis=1) * unit
    residuals, derivatives = likelihood.residuals(means, OBSERVED * unit, dispersion)
    assert np.isfinite([residuals, derivatives]).all()
    assert (residuals * derivatives)[2:].min() > 0 > (residuals * derivatives)[:2, 2].max()


def test_a_range_keeps_the_information_that_its_own_variance_leaves():
    counts = np.arange(5)
    within = stats.poisson.pmf(counts, MEANS[:, :1])
    variances = [np.cov(counts, aweights=weights, ddof=0) for weights in within]
    found = censored("poisson")[0].information(MEANS, 1)
    assert found[:, 0] == pytest.approx(1 - variances / MEANS[:, 0], abs=1e-5)
    assert found[0, :2] == pytest.approx([0, 1], abs=1e-4)


@pytest.fixture
def withheld(tmp_path):
    def save(counts):
        rows = (f"{day(i)},{'<5' if count < 5 else count}" for i, count in enumerate(counts))
        (path := tmp_path / "counts.csv").write_text("\n".join(["date,cases", *rows]))
        return {"file": str(path)}

    return save


@pytest.mark.parametrize("name", ["poisson", "negative_binomial", "normal"])
def test_a_fit_finds_the_likeliest_values_and_dispersion(withheld, name):
    counts = np.random.default_rng(4).negative_binomial(8, 8 / (8 + gone(0.1, 600, 80)))
    fit = fitted(RATE_AND_SIZE, 80, gone=(withheld(counts), name))
    (dispersion,) = fit.optimum.dispersions

    def cost(logs, spread=dispersion):
        means = gone(*np.exp(logs), 80)
        if name == "normal":
            at = stats.norm(means, spread**0.5)
            return -np.where(counts < 5, at.logcdf(5), at.logpdf(counts)).sum()
        size = 1 / spread
        at = (
            stats.poisson(means)
            if name == "poisson"
            else stats.nbinom(size, 1 / (1 + means / size))
        )
        return -np.where(counts < 5, at.logcdf(4), at.logpmf(counts)).sum()

    best = optimize.minimize(cost, np.log([0.1, 600]), method="Nelder-Mead", tol=1e-5).x
    assert fit.verdict == "converged"
    assert fit.optimum.vector == pytest.approx(np.exp(best), rel=2e-3)
    if name != "poisson":
        likeliest = optimize.minimize_scalar(lambda s: cost(best, s), bounds=(0.01, 200)).x
        widened = likeliest * (1 + 2 / fit.fisher.degrees)
        assert dispersion == pytest.approx(widened, rel=0.01)


def test_the_intervals_have_the_likelihoods_width_and_days_that_tell_nothing_add_nothing(withheld):
    counts = np.random.default_rng(2).poisson(gone(0.1, 200, 150))
    short, fit = (
        fitted(RATE_AND_SIZE, n, gone=(withheld(counts[:n]), "poisson")) for n in (50, 150)
    )
    assert values(short) == pytest.approx(values(fit), rel=1e-5)
    assert short.fisher.covariance == pytest.approx(fit.fisher.covariance, rel=1e-3)
    rates, sizes = np.meshgrid(np.linspace(0.04, 0.2, 41), np.linspace(120, 300, 31))
    at = stats.poisson(gone(rates.reshape(-1, 1), sizes.reshape(-1, 1), 50))
    weights = np.where(counts[:50] < 5, at.cdf(4), at.pmf(counts[:50])).prod(axis=1)
    spread = np.cov([rates.ravel(), sizes.ravel()], aweights=weights).diagonal() ** 0.5
    assert fit.fisher.covariance.diagonal() ** 0.5 == pytest.approx(spread, rel=0.1)
    samples = draw_samples(fit, 200, "bootstrap")
    assert samples.vectors.std(axis=0) == pytest.approx(spread, rel=0.2)
    assert (np.abs(np.median(samples.vectors, axis=0) - fit.optimum.vector) < 0.3 * spread).all()
    assert not [*fit_remarks(fit), *sample_warnings(samples)]


def test_a_week_with_withheld_days_is_the_range_of_its_total(withheld):
    counts = np.random.default_rng(5).poisson(gone(0.06, 250, 42))
    fit = fitted(RATE_AND_SIZE, 42, gone=(withheld(counts), "poisson", {"every": 7}))
    weeks = counts.reshape(-1, 7)
    least = np.where(weeks < 5, 0, weeks).sum(axis=1)
    most = least + 4 * (weeks < 5).sum(axis=1)

    def cost(logs):
        at = stats.poisson(gone(*np.exp(logs), 42).reshape(-1, 7).sum(axis=1))
        return -np.log(at.cdf(most) - at.cdf(least - 1)).sum()

    best = optimize.minimize(cost, np.log([0.06, 250]), method="Nelder-Mead", tol=1e-6).x
    assert fit.optimum.vector == pytest.approx(np.exp(best), rel=1e-4)


def test_weeks_that_are_mostly_ranges_still_identify_the_estimates(withheld):
    counts = np.random.default_rng(0).negative_binomial(5, 5 / (5 + gone(0.08, 250, 80)))
    fit = fitted(RATE_AND_SIZE, 80, gone=(withheld(counts), "negative_binomial", {"every": 7}))
    assert fit.verdict == "converged"
    assert fit.estimates[0].lower < 0.08 < fit.estimates[0].upper


def test_a_series_that_is_all_withheld_claims_no_precision(withheld):
    fit = fitted({"rate": {"between": [0, 0.1]}}, 20, gone=(withheld([0] * 20), "poisson"))
    samples = draw_samples(fit, 1, "bootstrap")
    assert fit.verdict == "not identified"
    assert [each.code for each in sample_warnings(samples)] == ["estimate_not_explored"]
    alone, [_, second] = ([*draw_warnings(dict.fromkeys(names, samples))] for names in ("a", "ab"))
    assert second.text == f"Fit “b”: {alone[0].text}"
