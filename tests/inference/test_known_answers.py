"""Fits against reference values, and against likelihoods that SciPy maximises on closed forms."""

import shutil
from pathlib import Path

import numpy as np
import pytest
from scipy import optimize, stats
from support.fits import RATE_AND_SIZE, fitted, gone, left, values

import seawall

ROOT = Path(__file__).parents[2]
SCHOOL = (ROOT / "examples" / "school.yaml").read_text(encoding="utf-8")


def school(folder, text):
    shutil.copy(ROOT / "examples" / "school.csv", folder)
    (folder / "study.yaml").write_text(text, encoding="utf-8")
    return seawall.run(folder, only="fit").fits["baseline"]


def likeliest(log_likelihood, start):
    options = {"xatol": 1e-7, "fatol": 1e-10}
    found = optimize.minimize(
        lambda x: -log_likelihood(*x * start), [1] * len(start), (), "Nelder-Mead", options=options
    )
    return found.x * start


@pytest.mark.parametrize(
    "start", ["beta: 1.5, gamma: 0.5", "beta: 0, gamma: 9", "beta: 5, gamma: 0"]
)
@pytest.mark.parametrize(
    ("error", "answer", "digits"),
    [("normal", [1.669226, 0.443450], 3e-6), ("poisson", [1.68943, 0.47612], 1e-5)],
)
def test_the_boarding_school_from_any_start(tmp_path, start, error, answer, digits):
    text = SCHOOL.replace("normal", error).replace("beta: 1.5, gamma: 0.5", start)
    fit = school(tmp_path, text)
    assert values(fit) == pytest.approx(answer, abs=digits)
    assert fit.verdict == "converged"


def test_least_squares_and_its_intervals():
    data = left(0.1, 500, 12) + np.random.default_rng(1).normal(0, 9, 12)
    best, covariance = optimize.curve_fit(lambda _, *x: left(*x, 12), None, data, [0.1, 500])
    fit = fitted(RATE_AND_SIZE, 12, left=(data, "least_squares"))
    assert values(fit) == pytest.approx(best, rel=1e-5)
    reach = stats.t.ppf(0.975, 10) * np.sqrt(np.diag(covariance))
    assert [each.upper - each.value for each in fit.estimates] == pytest.approx(reach, rel=1e-4)


def test_running_totals():
    data = np.random.default_rng(2).poisson(gone(0.1, 900, 30))
    best, _ = optimize.curve_fit(lambda _, *x: gone(*x, 30).cumsum(), None, data.cumsum(), [0.1, 9])
    fit = fitted(RATE_AND_SIZE, 30, gone=(data, "least_squares", {"cumulative": True}))
    assert values(fit) == pytest.approx(best, rel=1e-5)


def test_negative_binomial():
    data = np.random.default_rng(3).negative_binomial(8, 8 / (8 + gone(0.03, 9000, 100)))

    def log_likelihood(rate, size, shape):
        return stats.nbinom.logpmf(data, shape, shape / (shape + gone(rate, size, 100))).sum()

    *best, shape = likeliest(log_likelihood, [0.03, 9000, 8])
    fit = fitted(RATE_AND_SIZE, 100, gone=(data, "negative_binomial"))
    assert values(fit) == pytest.approx(best, rel=2e-4)
    assert fit.optimum.dispersions == pytest.approx([100 / 98 / shape], rel=1e-3)


def test_shares_with_ones_among_them():
    hits = np.random.default_rng(4).binomial(20, 1 - left(0.1, 1, 50))
    best = likeliest(lambda rate: stats.binom.logpmf(hits, 20, 1 - left(rate, 1, 50)).sum(), [0.1])
    fit = fitted({"rate": RATE_AND_SIZE["rate"]}, 50, part=(hits / 20, "share"))
    assert 20 in hits
    assert values(fit) == pytest.approx(best, rel=1e-5)


@pytest.mark.parametrize("weight", [1, 25])
def test_two_series_at_once(weight):
    random = np.random.default_rng(5)
    stock, flow = random.poisson(left(0.1, 500, 40)), random.poisson(gone(0.12, 400, 40))

    def log_likelihood(*x):
        of_flow = stats.poisson.logpmf(flow, gone(*x, 40)).sum()
        return stats.poisson.logpmf(stock, left(*x, 40)).sum() + weight * of_flow

    matches = {"left": (stock, "poisson"), "gone": (flow, "poisson", {"weight": weight})}
    fit = fitted(RATE_AND_SIZE, 40, **matches)
    assert values(fit) == pytest.approx(likeliest(log_likelihood, [0.1, 500]), rel=1e-5)


def test_each_series_has_its_own_scatter():
    random = np.random.default_rng(6)
    stock, flow = random.normal(left(0.1, 500, 60), 30), random.normal(gone(0.1, 500, 60), 0.3)

    def log_likelihood(*x):
        gaps = (stock - left(*x, 60), flow - gone(*x, 60))
        return sum(stats.norm.logpdf(gap, 0, np.mean(gap**2) ** 0.5).sum() for gap in gaps)

    fit = fitted(RATE_AND_SIZE, 60, left=(stock, "least_squares"), gone=(flow, "least_squares"))
    assert values(fit) == pytest.approx(likeliest(log_likelihood, [0.1, 500]), rel=1e-4)
