"""The search on a synthetic epidemic with waves: from poor starts, and for many data sets."""

import numpy as np
import pytest
from scipy.optimize import lsq_linear
from support.fits import START, day, fitted, observing, values

import seawall
from seawall.inference import batching as lockstep
from seawall.inference.fit import fit_model
from seawall.inference.search import refits

DAYS = 168
BETA = [0.3, 0.26, 0.15, 0.12, 0.22, 0.33, 0.35, 0.2, 0.14, 0.18, 0.3, 0.25]
ESTIMATE = {"beta": {"between": [0, 5], "every": 14}, "first": {"between": [0, 1e6]}}
MODEL = seawall.define_model(
    parameters={"beta": 0.3, "first": 3000},
    compartments={"S": 2e7, "E": "first", "I": "first", "R": 0},
    flows={
        "infection": {"from": "S", "to": "E", "rate": "beta * I / 2e7"},
        "onset": {"from": "E", "to": "I", "rate": 0.3},
        "recovery": {"from": "I", "to": "R", "rate": 0.2},
    },
    outputs={"cases": "onset"},
)


@pytest.fixture(scope="module")
def cases():
    steps = {day(14 * i): beta for i, beta in enumerate(BETA)}
    study = seawall.define_study(
        title="Truth", start=START, end=day(DAYS - 1), model=MODEL, set={"beta": {"steps": steps}}
    )
    return seawall.run(study, only="scenarios").trajectories["cases"].to_numpy()[0]


@pytest.fixture(scope="module")
def resampled(cases):
    data_sets = np.random.default_rng(0).poisson(cases, (12, 1, DAYS)).astype(float)
    fit = fitted(ESTIMATE, DAYS, MODEL, cases=(cases, "poisson"))
    return fit, [observing(fit.objective, each) for each in data_sets]


@pytest.mark.parametrize("error", ["least_squares", "poisson", "negative_binomial"])
@pytest.mark.parametrize("start", [{"beta": 0, "first": 0}, {"beta": 5, "first": 1e6}])
def test_the_truth_is_found_from_the_bounds(cases, error, start):
    data = np.random.default_rng(1).poisson(cases)
    fit = fitted(ESTIMATE, DAYS, MODEL, start, cases=(data, error))
    assert (fit.verdict, values(fit)) == ("converged", pytest.approx([*BETA, 3000], rel=0.05))


def test_a_refit_does_not_depend_on_its_batch(resampled):
    fit, data_sets = resampled

    def vectors(chosen):
        return [each.point.vector.tolist() for each in refits(fit.objective, fit.optimum, chosen)]

    together = vectors(data_sets)
    assert vectors(data_sets[::-1]) == together[::-1]
    assert vectors(data_sets[7:8]) == together[7:8]


def test_a_refit_agrees_with_a_search_from_nothing(resampled):
    fit, data_sets = resampled
    (again,) = refits(fit.objective, fit.optimum, data_sets[:1])
    anew = fit_model(data_sets[0])
    assert again.has_converged
    errors = np.sqrt(np.diag(anew.fisher.covariance))
    assert np.all(np.abs(again.point.vector - values(anew)) < 0.03 * errors)


def test_a_refit_needs_the_derivatives_once_or_twice(resampled, monkeypatch):
    fit, data_sets = resampled
    points, needs = lockstep.points, []
    monkeypatch.setattr(
        lockstep, "points", lambda o, asked, _: needs.extend(asked) or points(o, asked)
    )
    assert all(each.has_converged for each in refits(fit.objective, fit.optimum, data_sets))
    assert 1 <= sum(need.jacobian_of is None for need in needs) / len(data_sets) <= 2


@pytest.mark.parametrize("seed", range(4))
def test_many_bounds_at_once_against_a_linear_solver(seed):
    data = np.random.default_rng(seed).uniform(0, 60, 15)
    estimate = {"level": {"between": [20, 40], "every": 1, "smooth": 20}}
    fit = fitted(estimate, 15, reading=(data, "least_squares"))
    scatter = fit.optimum.dispersions[0] ** 0.5
    design = np.vstack([np.eye(15) / scatter, np.diff(np.eye(15), axis=0) / 20])
    best = lsq_linear(design, np.append(data / scatter, np.zeros(14)), (20, 40), "bvls").x
    assert values(fit) == pytest.approx(best, rel=5e-3)


@pytest.mark.parametrize(
    ("rate", "estimate", "answer"),
    [
        ("beta", {"beta": [0, 0.001]}, 5.970e-7),
        ("beta", {"beta": [0, 0.001], "leaving": [0, 1], "first": [0, 1000]}, 6.01e-7),
        ("(0.001 - beta)", {"beta": [0, 0.001]}, 5.970e-7),
    ],
)
def test_an_answer_that_is_a_hair_from_a_bound_is_found_from_any_seed(rate, estimate, answer):
    """The answers are those of SciPy's DOP853 and least squares."""
    model = seawall.define_model(
        parameters={"beta": 1e-4, "leaving": 0.2, "first": 10},
        compartments={"S": 999_990, "I": "first", "R": 0},
        flows={
            "infection": {"from": "S", "to": "I", "rate": f"{rate} * I"},
            "recovery": {"from": "I", "to": "R", "rate": "leaving"},
        },
        outputs={"ill": "I"},
    )
    ill = [173, 2554, 41207, 250373, 242730, 91183, 32236, 9686]
    data = {"values": {day(7 * week + 6): x for week, x in enumerate(ill)}}
    bounds = {name: {"between": ends} for name, ends in estimate.items()}
    objective = fitted(bounds, 56, model, ill=(data, "normal")).objective
    for fit in (fit_model(objective, seed) for seed in range(4)):
        beta = fit.estimates[0]
        assert min(beta.value, 0.001 - beta.value) == pytest.approx(answer, rel=1e-3)
        assert fit.verdict == "converged"
        assert 0 < beta.upper - beta.lower < 0.1 * answer
