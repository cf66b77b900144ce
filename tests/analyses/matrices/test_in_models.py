"""An estimated matrix in a model: its timing, and its draws."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import brentq
from support.outbreaks import MATRIX, PEOPLE, everyone, growth, line_list, study

import seawall

MANY = 12 * PEOPLE
TIMED = {"infectious_days": {"value": 6, "generation_time": "all"}}


@pytest.fixture(scope="module")
def persons():
    """All are reported on the eighth day."""
    eight = lambda _, count: np.full(count, 8)  # noqa: E731
    return everyone(0, 1.35 * MATRIX, MANY, imports=100, every=70, delay=eight)


@pytest.fixture
def ran(tmp_path, persons):
    def run(**keys):
        return seawall.run(study(tmp_path, line_list(persons, until=69), MANY, **keys))

    return run


def codes(results):
    return {each.code for each in results.warnings}


def test_the_generation_time_and_growth_are_those_of_six_infectious_days_after_two(persons):
    found = seawall.estimate_matrix(line_list(persons, until=69), MANY)
    number = found.reproduction_number
    rate = brentq(lambda r: number * (np.exp(-2 * r) - np.exp(-8 * r)) / (6 * r) - 1, 1e-3, 1)
    assert found.generation_time == pytest.approx(5)
    assert found.growth_rate == pytest.approx(rate, rel=0.005)


def test_a_slower_model_is_warned_of_and_the_cure_makes_it_grow_as_the_list_did(ran, persons):
    listed = growth(persons["infected"].value_counts().sort_index())
    slow, half = ran(), ran(set={"matrix": {"data": "all"}, **TIMED})
    assert growth(slow.trajectories["infections"][0]) < 0.8 * listed
    [warning] = (each for each in slow.warnings if each.code == "matrix_timing_differs")
    assert "8.0 days, but that of the cases behind 'all' was 5.0" in warning
    assert "matrix_timing_differs" in codes(half)
    cured = ran(set={"matrix": {"data": "all", "growth_rate": "all"}, **TIMED})
    assert growth(cured.trajectories["infections"][0]) == pytest.approx(listed, rel=0.06)
    assert cured.parameters["infectious_days"].item() == pytest.approx(3)
    assert "matrix_timing_differs" not in codes(cured)


def test_a_fitted_factor_settles_the_growth_so_there_is_no_warning(tmp_path, persons):
    fit = {
        "estimate": {"beta": {"between": [0.1, 5]}},
        "match": {"infections": {"data": "total", "likelihood": "poisson"}},
    }
    defined = study(tmp_path, line_list(persons, until=69), MANY, fit=fit)
    assert "matrix_timing_differs" not in codes(seawall.run(defined, only="fit"))


DRAWN = {
    "measures": {"r0": "value_on(reproduction_number(), 2021-01-01)", "size": "total(infections)"},
    "uncertainty": {"draws": 40},
}


def interval(results, measure, scenario="baseline"):
    rows = results.tables["uncertainty/measures"].set_index(["scenario", "measure"])
    return rows.loc[(scenario, measure), ["lower", "value", "upper"]].to_numpy(float)


def test_its_draws_reach_measures_scenarios_and_thresholds_with_no_fit(ran, travelling):
    even = {"matrix": 0.05}
    again = {"matrix": {"data": "all"}}
    results = ran(
        scenarios={"even": {"set": even}, "again": {"builds_on": "even", "set": again}},
        thresholds={
            "most": {
                "builds_on": "even",
                "set": again,
                "highest": "beta",
                "keep": "r0 <= 1",
                "between": [0, 2],
            }
        },
        **DRAWN,
    )
    lower, value, upper = interval(results, "r0")
    truth = 6 * np.abs(np.linalg.eigvals(1.35 * MATRIX)).max()
    assert 0.85 * truth < lower < min(value, truth) < max(value, truth) < upper < 1.15 * truth
    assert_allclose(interval(results, "size", "again"), interval(results, "size"))
    assert np.ptp(interval(results, "size", "even")) == pytest.approx(0, abs=1e-6)
    ends = results.thresholds[["upper", "lower"]].to_numpy(float)[0]
    assert_allclose(1 / ends, [lower, upper], rtol=2e-3)
    assert "matrix_held" not in codes(results)


@pytest.mark.parametrize(
    "settings",
    [
        {"matrix": {"data": "all", "r0": 1.5}},
        {"matrix": {"data": "all"}, "beta": {"value": 1, "r0": 1.5}, **TIMED},
    ],
)
def test_each_draw_is_scaled_by_itself(ran, settings):
    results = ran(set=settings, **DRAWN)
    assert_allclose(interval(results, "r0"), 1.5)
    lower, _, upper = interval(results, "size")
    assert upper > 1.02 * lower


@pytest.mark.parametrize(
    ("keys", "is_held"),
    [
        ({"noise": "poisson"}, True),
        ({"matrices": False}, True),
        ({"noise": "poisson", "matrices": True}, False),
    ],
)
def test_a_bootstrap_that_is_spelt_out_holds_the_matrix_and_says_so(ran, keys, is_held):
    inputs = {"infectious_days": "uniform(min=5.9999, max=6.0001)"}
    results = ran(**DRAWN | {"uncertainty": {"draws": 40, "inputs": inputs, **keys}})
    assert (np.ptp(interval(results, "r0")) < 1e-3) == is_held
    assert ("matrix_held" in codes(results)) == is_held
