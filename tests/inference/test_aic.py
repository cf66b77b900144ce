"""The table of fits, against closed forms and SciPy's distributions."""

import numpy as np
import pytest
from scipy import optimize, special, stats
from support.fits import RATE_AND_SIZE, gone, left, study_of
from support.studies import EXAMPLES

import seawall

DAYS = 42
LEVEL = {"level": {"between": [0, 1000]}}
READINGS = np.random.default_rng(0).normal(50, 4, DAYS)
COUNTS = np.random.default_rng(1).negative_binomial(8, 8 / (8 + gone(0.05, 4000, DAYS)))


def run(estimate, **matches):
    """The row of the table, and the fitted values."""
    results = seawall.run(study_of(estimate, DAYS, **matches), only="fit")
    return results.tables["fits"].iloc[0], results.matches["fitted"].to_numpy()


def textbook(residuals):
    count = len(residuals)
    return -count / 2 * (np.log(2 * np.pi * np.sum(residuals**2) / count) + 1)


def negative_binomial(means, dispersion):
    return stats.nbinom.logpmf(COUNTS, 1 / dispersion, 1 / (1 + dispersion * means)).sum()


def greatest(function, *bounds):
    options = {"bounds": bounds, "method": "bounded", "options": {"xatol": 1e-10}}
    return -optimize.minimize_scalar(lambda x: -function(x), **options).fun


def test_least_squares_as_in_the_textbook_and_as_it_is_saved(tmp_path):
    results = seawall.run(EXAMPLES / "school.yaml", tmp_path, only="fit")
    expected = textbook(results.matches["observed"] - results.matches["fitted"])
    row = ["baseline", pytest.approx(expected), 3, pytest.approx(6 - 2 * expected), "converged"]
    assert results.tables["fits"].to_numpy().tolist() == [row]
    header = (tmp_path / "fits.csv").read_text("utf-8").splitlines()[0]
    assert header == "fit,log_likelihood,parameters,aic,verdict"
    assert seawall.load_results(tmp_path).tables["fits"].to_numpy().tolist() == [row]


def test_poisson_counts_have_no_dispersion():
    row, means = run(RATE_AND_SIZE, gone=(COUNTS, "poisson"))
    assert row.log_likelihood == pytest.approx(stats.poisson.logpmf(COUNTS, means).sum())
    assert row.parameters == 2


def test_a_negative_binomial_is_at_its_likeliest_dispersion():
    row, means = run(RATE_AND_SIZE, gone=(COUNTS, "negative_binomial", {"min_cv": "5%"}))
    expected = greatest(lambda dispersion: negative_binomial(means, dispersion), 1e-3, 1)
    assert (row.log_likelihood, row.parameters) == (pytest.approx(expected), 3)


def test_a_dispersion_that_min_cv_holds_is_not_estimated():
    row, means = run(RATE_AND_SIZE, gone=(COUNTS, "negative_binomial", {"min_cv": "80%"}))
    assert (row.log_likelihood, row.parameters) == (
        pytest.approx(negative_binomial(means, 0.64)),
        2,
    )


def test_shares_are_at_their_likeliest_number_of_trials():
    shares = np.random.default_rng(2).binomial(20, 1 - left(0.03, 1, DAYS)).clip(1, 19) / 20
    row, chances = run({"rate": RATE_AND_SIZE["rate"]}, part=(shares, "proportion"))

    def density(trials):
        hits, misses = trials * shares, trials * (1 - shares)
        ways = np.log(special.binom(trials, hits) * trials)
        return np.sum(ways + hits * np.log(chances) + misses * np.log(1 - chances))

    assert row.log_likelihood == pytest.approx(greatest(density, 2, 200))


def test_a_prior_counts_as_in_ridge_regression_and_is_not_in_the_likelihood():
    estimate = {"level": LEVEL["level"] | {"every": 7, "smooth": 1}}
    row, means = run(estimate, reading=(READINGS, "normal"))
    design, steps = np.repeat(np.eye(6), 7, axis=0), np.diff(np.eye(6), axis=0)
    variance = np.sum((READINGS - means) ** 2) / (DAYS - (row.parameters - 1))
    hat = design @ np.linalg.solve(design.T @ design + variance * steps.T @ steps, design.T)
    assert 1.5 < np.trace(hat) < 5
    assert row.parameters == pytest.approx(np.trace(hat) + 1, abs=0.01)
    assert row.log_likelihood == pytest.approx(textbook(READINGS - means))


def test_weights_move_the_estimates_and_are_not_in_the_likelihood():
    stock = left(0.06, 4000, DAYS) + READINGS
    row, means = run(RATE_AND_SIZE, gone=(COUNTS, "poisson", {"weight": 9}), left=(stock, "normal"))
    expected = stats.poisson.logpmf(COUNTS, means[:DAYS]).sum() + textbook(stock - means[DAYS:])
    assert (row.log_likelihood, row.parameters) == (pytest.approx(expected), 3)


@pytest.mark.parametrize(("every", "parameters"), [(1, 8), (7, 2)])
def test_weekday_factors_count_unless_they_cancel(every, parameters):
    row, _ = run(RATE_AND_SIZE, gone=(COUNTS, "poisson", {"weekdays": True, "every": every}))
    assert row.parameters == parameters


def test_values_that_the_data_cannot_tell_apart_count_once():
    row, _ = run(RATE_AND_SIZE | LEVEL, product=(COUNTS, "poisson"))
    assert (row.parameters, row.verdict) == (2, "not identified")


def test_running_totals_have_no_likelihood():
    row, _ = run(RATE_AND_SIZE, gone=(COUNTS, "normal", {"cumulative": True}))
    assert row.isna().tolist() == [False, True, True, True, False]
