"""Each mistake under `uncertainty` gets its cause and a cure."""

import pytest
from support.problems import only_problem, problems_of


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"method": "bootstap"}, "bootstrap"),
        ({"draws": 10}, "between 40 and 100000"),
        ({"draws": 100.5}, "a whole number"),
        ({"samples": 100}, "no key 'samples'"),
        ({"noise": "normal"}, "no kind of noise 'normal'"),
        ({"noise": {"inside": "poisson"}}, "no matched count 'inside'"),
        ({"method": "curvature", "noise": "poisson"}, "resample nothing"),
        ({"scenarios": ["eased"]}, "no scenario 'eased'"),
        ({"thresholds": "least"}, "no threshold 'least'"),
        ({"chances": {"full": "most"}}, "'full' should be a comparison"),
        ({"chances": {"full": {"when": "inside > 5"}}}, "peak(inside)"),
        ({"chances": {"full": {"about": "it fills"}}}, "lacks 'when'"),
    ],
)
def test_a_mistake(ward, keys, words):
    assert words in only_problem(ward, uncertainty=keys)[1]


def test_all_are_listed_together(ward):
    keys = {"method": "x", "draws": 1, "scenarios": "y", "chances": {"a": "most", "b": "z > 1"}}
    assert len(problems_of(ward, uncertainty=keys)) == 5


def test_it_needs_a_fit(ward):
    assert "Add a 'fit'" in only_problem(ward, fit=None, uncertainty={})[1]


def test_a_faulty_fit_is_reported_once(ward):
    fit = {
        "estimate": {"arivals": {}},
        "match": {"admitted": {"data": "counted", "error": "poisson"}},
    }
    assert "arrivals" in only_problem(ward, fit=fit, uncertainty={"noise": "poisson"})[1]


def test_a_figure_that_is_not_drawn(ward):
    _, words = only_problem(ward, uncertainty={}, findings=["Up to {upper(diverted)}."])
    assert "upper(diverted) is not a figure" in words


@pytest.mark.parametrize(
    "keys",
    [
        {"uncertainty": {"scenarios": "baseline"}},
        {"charts": {"a": {"show": "inside", "scenarios": "baseline"}}},
    ],
)
def test_a_name_of_both_a_fit_and_a_cross(ward, keys):
    scenarios = {"baseline": {"cross": {"away": {"half": {"diverted": 0.5}}}}}
    assert "of a cross too" in only_problem(ward, scenarios=scenarios, **keys)[1]
