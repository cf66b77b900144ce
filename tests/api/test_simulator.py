"""A study as a function of its parameters."""

import datetime as dt
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
from scipy.integrate import odeint
from support.problems import only_problem
from support.studies import EXAMPLES, tank

import seawall

SCHOOL = EXAMPLES / "school.yaml"
STEPS = {"arrivals": {"steps": {"2021-01-01": [2, 3], "2021-01-11": [2, 5]}}}


def school(beta, gamma):
    """S and I at the end of each day."""

    def change(y, _):
        return [-beta * y[0] * y[1] / 763, beta * y[0] * y[1] / 763 - gamma * y[1]]

    return odeint(change, [762, 1], np.arange(15), rtol=1e-10, atol=1e-10)[1:].T


def admitted(study, vary, values):
    return seawall.simulator(study, vary, "admitted")(values)["admitted"]


def by_day(*halves):
    return pytest.approx(np.repeat(halves, 10, axis=0))


def fitted_tank(**pieces):
    """Its data say that each age has 1 arrival a day, and then 4 from the eleventh day."""
    seen = pd.Series(np.repeat([2.0, 8.0], 10), pd.date_range("2021-01-01", periods=20))
    match = {"admitted": {"data": "seen", "likelihood": "poisson"}}
    estimate = {"arrivals": {"between": [0, 9], "by": [], **pieces}}
    return tank(data={"seen": seen}, fit={"estimate": estimate, "match": match})


@pytest.fixture(scope="module")
def simulate():
    return seawall.simulator(SCHOOL, vary=["beta", "gamma"], outputs=["in_bed"])


@pytest.fixture
def no_search(monkeypatch):
    monkeypatch.setattr("seawall.inference.fit.search", lambda *_: pytest.fail("It was fitted."))


def test_one_run_is_by_day(simulate):
    assert simulate([1.7, 0.45])["in_bed"] == pytest.approx(school(1.7, 0.45)[1], rel=1e-5)
    assert simulate.names == ("beta", "gamma")
    assert list(simulate.dates) == list(pd.date_range("1978-01-22", "1978-02-04"))
    assert "beta, gamma" in repr(simulate)


@pytest.mark.parametrize("count", [0, 1, 3, 21])
def test_rows_are_runs(simulate, count):
    rows = np.random.default_rng(0).uniform([1, 0.2], [2, 0.6], (count, 2))
    found = simulate(rows)["in_bed"]
    assert found.shape == (count, 14)
    for row, run in zip(rows, found, strict=True):
        assert np.array_equal(run, simulate(row)["in_bed"])
        assert run == pytest.approx(school(*row)[1], rel=1e-4)


@pytest.mark.parametrize("beta", [-1, 1e9, np.nan, np.inf])
def test_a_failed_run_is_nan_and_spoils_no_other(simulate, beta):
    failed, sound = simulate([[beta, 0.45], [1.7, 0.45]])["in_bed"]
    assert np.isnan([failed, simulate([beta, 0.45])["in_bed"]]).all()
    assert np.array_equal(sound, simulate([1.7, 0.45])["in_bed"])


def test_a_value_outside_its_range_is_nan():
    at_the_end, beyond = admitted(tank(), 'arrivals["old"]', [[100], [101]])
    assert at_the_end == by_day([2, 100], [2, 100])
    assert np.isnan(beyond).all()


def test_reproduction_numbers_follow_the_values():
    rt = seawall.simulator(SCHOOL, ["gamma", "beta"])([[0.45, 1.7], [0.5, 1], [np.nan, 1]])["rt"]
    assert rt[0] == pytest.approx(1.7 / 0.45 * school(1.7, 0.45)[0] / 763, rel=1e-4)
    assert rt[1] == pytest.approx(2 * school(1, 0.5)[0] / 763, rel=1e-4)
    assert np.isnan(rt[2]).all()


def test_what_is_not_varied_has_its_fitted_value():
    found = seawall.simulator(SCHOOL, "beta", "in_bed")(1.2)["in_bed"]
    assert found == pytest.approx(school(1.2, 0.443450)[1], rel=1e-4)


@pytest.mark.parametrize(
    ("vary", "names", "halves"),
    [
        ('arrivals["young"]', ["young"], [[7, 3], [7, 5]]),
        ('arrivals["old"]', ["old from 2021-01-01", "old from 2021-01-11"], [[2, 7], [2, 8]]),
        (
            "arrivals",
            [f"{age} from 2021-01-{day}" for day in ("01", "11") for age in ("young", "old")],
            [[7, 8], [9, 10]],
        ),
    ],
)
def test_a_name_stands_for_each_label_and_step(vary, names, halves):
    simulate = seawall.simulator(tank(set=STEPS), vary)
    assert simulate.names == tuple(f"arrivals for {name}" for name in names)
    assert simulate(7 + np.arange(len(names)))["admitted"] == by_day(*halves)


def test_an_estimate_has_the_fits_pieces_and_is_not_fitted(no_search):
    study = fitted_tank(every=10)
    assert admitted(study, "arrivals", [6, 7]) == by_day([6, 6], [7, 7])
    labels = ['arrivals["young"]', 'arrivals["old"]']
    assert admitted(study, labels, [1, 2, 3, 4]) == by_day([1, 3], [2, 4])


def test_the_other_labels_keep_their_fitted_pieces():
    study = fitted_tank(every=10)
    assert admitted(study, 'arrivals["old"]', [6, 7]) == by_day([1, 6], [4, 7])


def test_the_shared_days_of_many_runs_are_those_of_each():
    study = fitted_tank(changes=["2021-01-11"])
    rows = np.column_stack([np.ones(20), np.arange(20)])
    assert admitted(study, "arrivals", rows)[:, [0, -1], 0] == pytest.approx(rows)


def test_a_date_is_days_after_the_start():
    assert admitted(tank(), "opening", [10]) == by_day([0, 0], [2, 3])


def test_only_what_is_varied_can_lack_a_value():
    model = {"parameters": {"a": None, "b": None}, "compartments": {"S": "a + b"}, "flows": {}}
    study = seawall.define_study(start="2021-01-01", end="2021-01-02", model=model)
    assert seawall.simulator(study, ["a", "b"])([1, 2])["S"].tolist() == [3, 3]
    assert "'b' has no value" in only_problem(seawall.simulator, study, "a")[1]


def test_named_values_are_taken_by_name(simulate):
    named, expected = {"gamma": 0.45, "beta": 1.7}, simulate([1.7, 0.45])["in_bed"]
    for values in (named, pd.Series(named), pd.DataFrame([named | {"weight": 1}])):
        assert np.array_equal(simulate(values)["in_bed"].ravel(), expected)


def test_calls_share_nothing(simulate):
    rows = np.random.default_rng(1).uniform([1, 0.2], [2, 0.6], (200, 2))
    with ThreadPoolExecutor(4) as pool:
        found = [each["in_bed"] for each in pool.map(simulate, rows)]
    assert np.array_equal(found, pickle.loads(pickle.dumps(simulate))(rows)["in_bed"])


@pytest.mark.parametrize(
    ("vary", "outputs", "words"),
    [
        (["leavin"], None, "Did you mean 'leaving'"),
        (["H"], None, "not under 'parameters'"),
        (['arrivals["odl"]'], None, "Did you mean 'old'"),
        (["arrivals", 'arrivals["old"]'], None, "vary the same value"),
        ([], None, "one or more names"),
        ({"leaving": [0, 1]}, None, "names"),
        ({"leaving"}, None, "names"),
        (["leaving"], ["insde"], "Did you mean 'inside'"),
    ],
)
def test_wrong_names_are_refused(vary, outputs, words):
    with pytest.raises(seawall.InputError, match=words):
        seawall.simulator(tank(), vary, outputs)


@pytest.mark.parametrize(
    "values",
    [
        *(1.7, [1, 2, 3], np.ones((2, 3)), np.ones((1, 1, 2)), [[1, 2], [3]], ["a", "b"], None),
        *({"beta": 1}, [1, dt.date(1978, 1, 25)], np.zeros(2, "datetime64[D]")),
    ],
)
def test_wrong_values_are_refused(simulate, values):
    assert "'beta', 'gamma'" in only_problem(simulate, values)[1]
