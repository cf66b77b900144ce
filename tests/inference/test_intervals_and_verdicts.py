from dataclasses import replace

import numpy as np
import pytest
from support.fits import RATE_AND_SIZE, fitted, gone, left, observing, remarks, values

import seawall
from seawall.inference import search
from seawall.inference.batching import run_batched
from seawall.inference.fit import diagnose_fit

TRUTH = (0.05, 20_000)
FLOW = gone(*TRUTH, 60)


def overdispersed(random):
    return random.negative_binomial(10, 10 / (10 + FLOW))


@pytest.mark.parametrize(
    ("output", "error", "keys", "draw"),
    [
        ("gone", "least_squares", {}, lambda random: random.normal(FLOW, 20)),
        ("gone", "least_squares", {"cumulative": True}, lambda random: random.poisson(FLOW)),
        ("gone", "poisson", {}, lambda random: random.poisson(FLOW)),
        ("gone", "negative_binomial", {}, overdispersed),
        ("part", "share", {}, lambda random: random.binomial(50, 1 - left(0.05, 1, 60)) / 50),
    ],
)
def test_intervals_cover_the_truth(output, error, keys, draw):
    random = np.random.default_rng(0)
    estimate = {"rate": RATE_AND_SIZE["rate"]} if error == "share" else RATE_AND_SIZE
    first = fitted(estimate, 60, **{output: (draw(random), error, keys)})
    count = 150 if error in ("negative_binomial", "share") else 300  # those refit more slowly
    others = [observing(first.objective, [draw(random).astype(float)]) for _ in range(count)]
    searches = (search.refine(other, first.optimum.point) for other in others)
    fits = list(map(diagnose_fit, others, run_batched(first.objective, searches)))
    assert {fit.verdict for fit in fits} == {"converged"}
    for i in range(len(estimate)):
        covered = [fit.estimates[i].lower <= TRUTH[i] <= fit.estimates[i].upper for fit in fits]
        assert 0.90 <= np.mean(covered) <= 0.99


@pytest.mark.parametrize("weight", [1e-6, 1, 100])
def test_a_weight_adds_no_information(weight):
    match = ([20, 30, 25, 25], "poisson", {"weight": weight})
    (estimate,) = fitted({"level": {"between": [0, 99]}}, 4, reading=match).estimates
    assert (estimate.lower, estimate.upper) == pytest.approx((25 - 4.9, 25 + 4.9), rel=1e-4)


def test_poisson_errors_on_overdispersed_counts_get_a_remark():
    fit = fitted(RATE_AND_SIZE, 60, gone=(overdispersed(np.random.default_rng(0)), "poisson"))
    assert "too narrow" in remarks(fit)[0]


@pytest.mark.parametrize(("between", "bound"), [([0.001, 0.04], 0.04), ([0.06, 1], 0.06)])
def test_at_a_bound_the_others_adapt(between, bound):
    fit = fitted(RATE_AND_SIZE | {"rate": {"between": between}}, 60, gone=(FLOW, "poisson"))
    assert values(fit) == [bound, pytest.approx(FLOW.sum() / gone(bound, 1, 60).sum(), rel=1e-5)]
    assert [each.verdict for each in (fit, *fit.estimates)] == [*["at a bound"] * 2, "converged"]
    assert between[0] <= fit.estimates[0].lower < fit.estimates[0].upper <= between[1]
    assert "rate is at a bound" in remarks(fit)[0]


def test_a_bound_far_from_the_data_is_blamed_on_the_bound():
    fit = fitted({"level": {"between": [0, 1]}}, 4, reading=([20, 30, 25, 25], "least_squares"))
    assert fit.verdict == "at a bound"


def test_counts_that_are_all_zero_end_at_the_bound():
    fit = fitted({"level": {"between": [0, 9]}}, 9, reading=([0] * 9, "poisson"))
    assert (fit.verdict, values(fit)) == ("at a bound", [0])


def test_two_factors_of_one_product_are_not_identified():
    data = np.random.default_rng(0).poisson(left(*TRUTH, 60))
    fit = fitted(RATE_AND_SIZE | {"level": {"between": [0.1, 9]}}, 60, product=(data, "poisson"))
    rate, _, level = fit.estimates
    assert fit.verdict == "not identified"
    assert (rate.verdict, rate.value) == ("converged", pytest.approx(0.05, rel=0.01))
    assert (level.lower, level.upper) == (0.1, 9)
    assert "cannot tell the value of size; level" in remarks(fit)[0]


def test_a_parameter_with_no_effect_is_not_identified():
    fit = fitted({"level": {"between": [0, 9]}}, 60, gone=(FLOW, "poisson"))
    assert fit.verdict == "not identified"


@pytest.mark.parametrize("data", [[500], [500, 400]])
def test_too_few_observations_identify_nothing(data):
    assert fitted(RATE_AND_SIZE, 9, left=(data, "least_squares")).verdict == "not identified"


def test_a_search_that_runs_out_of_steps_says_so(monkeypatch):
    for options in ("ROUGH", "_FINE"):
        monkeypatch.setattr(search, options, replace(getattr(search, options), steps=1))
    fit = fitted(RATE_AND_SIZE, 60, gone=(FLOW, "poisson"))
    assert fit.verdict == "not converged"
    assert "stopped before it settled" in remarks(fit)[0]


def test_a_search_that_is_stopped_by_runs_that_fail_says_so():
    model = seawall.define_model(
        parameters={"size": 10},
        compartments={"X": "size", "Y": "100 - size"},
        flows={"leaving": {"from": "X", "to": "Y", "rate": 0.1}},
        outputs={"left": "X"},
    )
    fit = fitted({"size": {"between": [0, 999]}}, 9, model, left=(left(0.1, 300, 9), "poisson"))
    assert (fit.verdict, values(fit)) == ("not converged", pytest.approx([100], rel=1e-3))


def test_a_series_of_zeros_that_the_fit_ignores_is_pointed_out():
    counts = np.random.default_rng(0).poisson(left(*TRUTH, 60))
    fit = fitted(RATE_AND_SIZE, 60, left=(counts, "poisson"), gone=([0] * 60, "negative_binomial"))
    assert any("'gone' is 0 throughout" in remark for remark in remarks(fit))
