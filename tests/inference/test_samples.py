"""Draws of the estimates: against closed forms, and their coverage of a synthetic truth."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats
from support.fits import RATE_AND_SIZE, START, day, fitted, gone, left, observing

import seawall
from seawall.inference import search
from seawall.inference.batching import run_batched
from seawall.inference.diagnostics import sample_warnings
from seawall.inference.fit import diagnose_fit
from seawall.inference.intervals import Tails, interval, summary
from seawall.inference.likelihoods import Poisson
from seawall.inference.samples import Sampling, draw_samples

METHODS = ("bootstrap", "laplace")
LEVEL = {"level": {"between": [0, 999]}}
FLOW = gone(0.05, 20_000, 60)
BETA = [0.3, 0.26, 0.15, 0.12, 0.22, 0.33, 0.35, 0.2, 0.14, 0.18, 0.3, 0.25]
SEIR = seawall.define_model(
    parameters={"beta": 0.3},
    compartments={"S": 2e7, "E": 300, "I": 300, "R": 0},
    flows={
        "infection": {"from": "S", "to": "E", "rate": "beta * I / 2e7"},
        "onset": {"from": "E", "to": "I", "rate": 0.3},
        "recovery": {"from": "I", "to": "R", "rate": 0.2},
    },
    outputs={"cases": "onset"},
)


def sampled(fit, count, seed=0, **sampling):
    asked = Sampling(**sampling)
    return draw_samples(fit, count, asked.method, asked.noise, seed)


def noisy(mean, error, random):
    if error == "poisson":
        return random.poisson(mean).astype(float)
    return random.negative_binomial(20, 20 / (20 + mean)).astype(float)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("error", ["poisson", "negative_binomial"])
def test_intervals_cover_the_truth_of_an_epidemic_with_waves(method, error):
    steps = {day(14 * i): beta for i, beta in enumerate(BETA)}
    truth = seawall.define_study(
        start=START, end=day(167), model=SEIR, set={"beta": {"steps": steps}}
    )
    cases = seawall.run(truth).trajectories["cases"].to_numpy()[0]
    random = np.random.default_rng(0)
    estimate = {"beta": {"between": [0, 2], "every": 14}}
    first = fitted(estimate, 168, SEIR, cases=(noisy(cases, error, random), error))
    others = [observing(first.objective, [noisy(cases, error, random)]) for _ in range(20)]
    searches = (search.refine(other, first.optimum.point) for other in others)
    covered = []
    for seed, fit in enumerate(map(diagnose_fit, others, run_batched(first.objective, searches))):
        lower, upper = interval(sampled(fit, 40, seed=seed, method=method).vectors)
        covered.append((lower <= BETA) & (upper >= BETA))
    assert 0.90 <= np.mean(covered) <= 0.99


def test_a_resampled_mean_of_counts_is_poisson():
    fit = fitted(LEVEL, 4, reading=([20, 30, 25, 25], "poisson"))
    totals = 4 * sampled(fit, 300, method="bootstrap").vectors[:, 0]
    assert totals == pytest.approx(np.rint(totals), abs=0.05)
    assert (totals.mean(), totals.std()) == pytest.approx((100, 10), abs=1.2)


def test_the_curvature_of_a_mean_gives_students_t():
    data = [20, 31, 24, 27, 22]
    vectors = sampled(fitted(LEVEL, 5, reading=(data, "least_squares")), 4000).vectors
    assert stats.kstest(vectors[:, 0], stats.t(4, np.mean(data), stats.sem(data)).cdf).pvalue > 0.01


@pytest.mark.parametrize(
    ("output", "match"),
    [
        ("gone", lambda random: (random.normal(FLOW, 20), "least_squares")),
        ("gone", lambda random: (random.poisson(FLOW), "least_squares", {"cumulative": True})),
        ("part", lambda random: (random.binomial(50, 1 - left(0.05, 1, 60)) / 50, "share")),
    ],
)
def test_the_methods_agree_for_other_errors(output, match):
    estimate = {"rate": RATE_AND_SIZE["rate"]} if output == "part" else RATE_AND_SIZE
    fit = fitted(estimate, 60, **{output: match(np.random.default_rng(0))})
    refitted, drawn = (sampled(fit, 150, method=method).vectors.std(axis=0) for method in METHODS)
    assert refitted == pytest.approx(drawn, rel=0.25)


@pytest.mark.parametrize("method", METHODS)
def test_a_smoothed_piece_with_no_data_stays_uncertain(method):
    """Between two known values, a random walk's variance is half that of its step."""
    data = {"values": {day(0): 1e4, day(2): 1e4}, "covers": 1}
    estimate = {"level": {"between": [0, 1e5], "every": 1, "smooth": 2000}}
    vectors = sampled(fitted(estimate, 3, reading=(data, "poisson")), 300, method=method).vectors
    assert vectors[:, 1].std() == pytest.approx(2000 / 2**0.5, rel=0.12)


@pytest.mark.parametrize("method", METHODS)
def test_at_a_bound_the_other_estimates_make_up_for_it(method):
    estimate = RATE_AND_SIZE | {"level": {"between": [0, 1]}}
    del estimate["size"]
    data = np.rint(left(0.05, 1000, 60))
    fit = fitted(estimate, 60, product=(data, "poisson"))
    rate, level = sampled(fit, 400, method=method).vectors.T
    is_held = level > 1 - 1e-12
    assert level.max() <= 1
    assert 0.35 < is_held.mean() < 0.65
    # With the level fixed, Fisher's information on the rate is the sum of t² × mean.
    assert rate[is_held].std() == pytest.approx((np.arange(1, 61) ** 2 @ data) ** -0.5, rel=0.2)


@pytest.mark.parametrize("method", METHODS)
def test_a_draw_follows_from_the_seed_and_its_number(method):
    fit = fitted(RATE_AND_SIZE, 60, gone=(np.rint(FLOW), "poisson"))
    few, many = (sampled(fit, count, seed=3, method=method) for count in (3, 20))
    assert few.vectors.tolist() == many.vectors[:3].tolist()
    assert not np.isin(sampled(fit, 3, seed=4, method=method).vectors, many.vectors).any()
    assert many.inputs["rate"].values.ravel().tolist() == many.vectors[:, 0].tolist()


def test_poisson_noise_on_overdispersed_counts_gets_a_warning():
    data = noisy(np.full(200, 160), "negative_binomial", np.random.default_rng(0))
    fit = fitted(LEVEL, 200, reading=(data, "negative_binomial"))
    wide = sampled(fit, 60, method="bootstrap")
    narrow = sampled(fit, 60, method="bootstrap", noise={"reading": Poisson()})
    (doubt,) = sample_warnings(narrow)
    assert narrow.noises[0].variance_ratio == pytest.approx(1 + 160 / 20, rel=0.2)
    assert wide.vectors.std() / narrow.vectors.std() == pytest.approx(3, rel=0.35)
    assert "times as wide. Use 'noise: negative_binomial'" in doubt
    assert not list(sample_warnings(wide))


def test_shares_that_are_resampled_as_counts_get_a_warning():
    fit = fitted(LEVEL, 9, reading=([0.5, 0.51, 0.49] * 3, "least_squares"))
    (doubt,) = sample_warnings(sampled(fit, 2, method="bootstrap", noise={"reading": Poisson()}))
    assert "too wide" in doubt


def test_residuals_in_streaks_get_a_warning():
    fit = fitted(LEVEL, 60, reading=(50 + np.sin(np.arange(60) / 5), "least_squares"))
    (doubt,) = sample_warnings(sampled(fit, 2))
    assert "long stretches" in doubt


@pytest.mark.parametrize("days", [[5], [5, 6], [5, 6, 7]])
def test_the_zeros_between_rare_events_are_no_streak(days):
    counts = np.isin(np.arange(60), days).astype(float)
    fit = fitted(LEVEL, 60, reading=(counts, "poisson"))
    assert "autocorrelated" not in [each.code for each in sample_warnings(sampled(fit, 2))]


def test_what_the_data_cannot_tell_gets_a_warning():
    data = np.random.default_rng(0).poisson(left(0.05, 1000, 60))
    fit = fitted(RATE_AND_SIZE | {"level": {"between": [0.1, 9]}}, 60, product=(data, "poisson"))
    (doubt,) = sample_warnings(sampled(fit, 2))
    assert "cannot tell the value of size" in doubt


def test_refits_that_do_not_settle_are_kept_with_a_warning(monkeypatch):
    fit = fitted(RATE_AND_SIZE, 60, gone=(np.random.default_rng(0).poisson(FLOW), "poisson"))
    monkeypatch.setattr(search, "_AGAIN", replace(search._AGAIN, steps=1))
    (doubt,) = sample_warnings(sampled(fit, 5, method="bootstrap"))
    assert "5 of the 5 refits stopped" in doubt


def test_an_interval_leaves_out_one_draw_in_forty_at_each_end():
    values = np.random.default_rng(0).permutation(np.arange(1.0, 1000))
    assert interval(values).tolist() == [25, 975]
    assert interval(np.append(values, [np.nan] * 500)).tolist() == [25, 975]
    assert np.isnan(interval(np.full(50, np.nan))).all()


def test_an_interval_is_the_same_from_parts():
    values = np.random.default_rng(0).normal(size=(399, 3, 2))
    tails = Tails(len(values))
    for part in np.split(values, [3, 150]):
        tails.add(part)
    assert tails.interval().tolist() == np.sort(values, axis=0)[[9, -10]].tolist()


def test_draws_beyond_the_range_leave_one_end_open():
    found = summary(np.append(np.arange(70.0), [np.inf] * 9))
    assert found.lower == 1
    assert np.isnan([found.mean, found.sd, found.upper]).all()
