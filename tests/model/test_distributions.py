"""The grammar of distributions, against SciPy's."""

import math

import numpy as np
import pytest
from scipy import stats
from support.problems import only_problem

from seawall.config import from_python
from seawall.model.distribution_config import read_distribution

EVERYWHERE = (-math.inf, math.inf)
SHARES = np.array([0.001, 0.3, 0.5, 0.975])
KNOWN = {
    "normal(mean=2, sd=3)": stats.norm(2, 3),
    "lognormal(median=4, sdlog=0.3)": stats.lognorm(0.3, scale=4),
    "lognormal(sd=2, mean=2)": stats.lognorm(math.log(2) ** 0.5, scale=2**0.5),
    "gamma(mean=6, sd=3)": stats.gamma(4, scale=1.5),
    "gamma(mean=1, sd=2)": stats.gamma(0.25, scale=4),
    f"beta(mean=0.3, sd={(0.21 / 11) ** 0.5})": stats.beta(3, 7),
    " exponential( mean = 2e-1 )": stats.expon(scale=0.2),
    "uniform(min=-1, max=3)": stats.uniform(-1, 4),
}


def read(text, between=EVERYWHERE, **keywords):
    return read_distribution(from_python(text, "prior"), between, **keywords)


@pytest.mark.parametrize(("text", "known"), KNOWN.items())
def test_a_family_is_scipys(text, known):
    found, values = read(text), known.ppf(SHARES)
    assert found.quantile(SHARES) == pytest.approx(values)
    assert found.log_prob(values) == pytest.approx(known.logpdf(values))
    step = 1e-6 * values
    slopes = (known.logpdf(values + step) - known.logpdf(values - step)) / (2 * step)
    assert found.gradient(values) == pytest.approx(slopes, rel=1e-5, abs=1e-6)
    if found.mode is not None:
        assert found.gradient(np.array(found.mode)) == pytest.approx(0, abs=1e-9)


@pytest.mark.parametrize("family", ["normal", "lognormal", "gamma", "beta"])
@pytest.mark.parametrize("ends", [(0.005, 0.02), (0.7, 0.999), (1e-9, 1e-4), (0.4999, 0.5001)])
def test_lower_and_upper_are_the_ends_of_a_95_percent_interval(family, ends):
    found = read(f"{family}(lower={ends[0]}, upper={ends[1]})")
    assert found.quantile([0.025, 0.975]) == pytest.approx(ends, rel=1e-6)


def test_it_is_cut_at_the_bounds_and_not_piled_on_them():
    found, known = read("normal(mean=0.4, sd=0.5)", (0, 1)), stats.truncnorm(-0.8, 1.2, 0.4, 0.5)
    assert found.quantile(SHARES) == pytest.approx(known.ppf(SHARES))
    assert found.log_prob(SHARES) == pytest.approx(known.logpdf(SHARES))


def test_a_vague_one_can_be_cut_to_a_sliver():
    assert read("normal(mean=0, sd=1e6)", (0, 1)).quantile(SHARES) == pytest.approx(SHARES, 1e-6)


def test_that_of_a_date_has_dates_and_days():
    found = read("normal(mean=1970-01-11, sd=2)", is_date=True)
    assert found.quantile(SHARES) == pytest.approx(stats.norm(10, 2).ppf(SHARES))
    assert "cannot be gamma" in only_problem(read, "gamma(mean=1, sd=1)", is_date=True)[1]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("normal(2, 1)", "Write normal(mean=..., sd=...) or normal(lower=..., upper=...)"),
        ("lognormal(median=4, sd=0.3)", "lognormal(median=..., sdlog=...)"),
        ("normal(mean=2, mean=3)", "cannot be given by"),
        ("lognorm(mean=1, sd=1)", "Did you mean 'lognormal'?"),
        ("normal(mean=2", "put quotes around"),
        ({"beta": [3, 7]}, "should be a distribution"),
        (0.3, "should be a distribution"),
        ("normal(mean=two, sd=1)", "'mean' should be a number"),
        ("normal(mean=2, sd=0)", "Give a value above 0."),
        ("lognormal(lower=0, upper=1)", "The 'lower' of this lognormal distribution is 0."),
        ("beta(lower=10, upper=30)", "above 0 and below 1"),
        ("beta(mean=0.5, sd=0.6)", "Give an 'sd' below 0.5."),
        ("gamma(lower=3, upper=2)", "'lower' is not below 'upper'"),
        ("uniform(min=1, max=1)", "'min' is not below 'max'"),
        ("normal(mean=30, sd=2)", "Nearly all of normal(mean=30, sd=2) lies outside"),
        ("uniform(min=2, max=3)", "Nearly all"),
    ],
)
def test_a_mistake(text, words):
    assert words in only_problem(read, text, (0, 1))[1]
