"""A survey times a susceptibility, on synthetic cases; and when a free matrix is implausible."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import minimize
from scipy.special import log_softmax
from scipy.stats import gamma, kstest
from support.outbreaks import AGES, MATRIX, by_day, day
from support.problems import problems_of

import seawall
from seawall.data import Files
from seawall.study.runner import Runner

PEOPLE = pd.Series([4e8, 9e8, 3e8], AGES).rename_axis("age")
MEETINGS = np.array([[30, 12, 2], [12, 60, 9], [2, 9, 8]])
SURVEY = MEETINGS / [[4], [9], [3]]
SUSCEPTIBILITY = np.array([0.5, 1, 2])
TRUTH = SUSCEPTIBILITY[:, None] * SURVEY
TRUTH *= 1.1 / 6 / np.abs(np.linalg.eigvals(TRUTH)).max()
UNSTEADY = np.tile([1.3, 1.2, 1.1, 1, 1.1, 0.7, 0.6], 12) * np.repeat([1.4, 0.7, 1.1], 28)
"""Weekdays, and a month of distancing."""


def estimate(cases, survey=SURVEY, **keys):
    return seawall.estimate_matrix(cases, PEOPLE, contacts=pd.DataFrame(survey, AGES, AGES), **keys)


def codes(found):
    return {each.code for each in found.warnings}


@pytest.fixture(scope="module")
def cases():
    return by_day(0, TRUTH, PEOPLE, UNSTEADY, first=200)


@pytest.fixture(scope="module")
def found(cases):
    return estimate(cases)


def test_it_finds_the_susceptibilities_whatever_changes_from_day_to_day(found):
    truth = SUSCEPTIBILITY / np.average(SUSCEPTIBILITY, weights=PEOPLE)
    assert_allclose(found.ages["susceptibility"], truth, rtol=0.02)
    assert ((found.ages["lower"] < truth) & (truth < found.ages["upper"])).all()
    assert (found.ages["upper"] < 1.06 * found.ages["lower"]).all()
    assert found.method == "structured"
    assert not found.warnings
    assert found.comparison.set_index("method")["held_out"].idxmax() == "structured"


def test_it_is_the_maximum_that_a_general_optimiser_finds(cases, found):
    counts, people = cases.to_numpy(), PEOPLE.to_numpy()
    infectious = np.array([np.trapezoid(counts[t - 8 : t - 1], axis=0) for t in range(8, 84)])
    exposure = np.log(people * ((infectious / people) @ SURVEY.T))

    def loss(logs):
        return -np.average(log_softmax(exposure + np.append(0, logs), 1), weights=counts[8:])

    best = np.exp(np.append(0, minimize(loss, [0, 0], tol=1e-10).x))
    ratios = found.matrix.to_numpy() / SURVEY
    assert_allclose(ratios / ratios[0, 0], np.outer(best, np.ones(3)), rtol=1e-3)
    assert found.infections["expected"].sum() == pytest.approx(counts[8:].sum(), rel=1e-4)


def test_only_the_pattern_of_meetings_counts_whichever_side_reported_them(cases, found):
    lopsided = 7 * (MEETINGS + np.array([[0, 5, 1], [-5, 0, -4], [-1, 4, 0]])) / [[4], [9], [3]]
    assert_allclose(estimate(cases, lopsided).matrix, found.matrix, rtol=1e-8)


def test_a_survey_that_the_cases_contradict_is_warned_of():
    cases = by_day(1, MATRIX, PEOPLE, 1.3, first=[3000, 10, 10])
    assert "matrix_better_method" in codes(estimate(cases, np.eye(3) + 0.01))


def test_a_band_with_no_infections_is_not_identified(cases):
    found = estimate(cases.assign(**{"60+": 0}))
    assert found.entries.groupby("age")["identified"].all().tolist() == [True, True, False]
    assert codes(found) == {"matrix_not_identified"}


@pytest.mark.parametrize("keys", [{}, {"contacts": ["home", "work"]}])
def test_the_draws_of_a_band_with_no_infections_reach_jeffreys_bound(tmp_path, cases, keys):
    defined = study(tmp_path, cases.assign(**{"60+": 0}), **keys)
    method = Runner(defined, Files()).outcome("matrices").methods["all"]
    random = np.random.default_rng(0)
    expected = [method.expected(method.drawn(random))[:, 2].sum() for _ in range(200)]
    assert kstest(expected, gamma(0.5).cdf).pvalue > 0.01


def test_the_shares_caused_are_those_of_the_true_matrix(cases, found):
    infectious = cases[6:-5].sum().to_numpy()
    caused = PEOPLE.to_numpy() @ TRUTH * infectious / PEOPLE.to_numpy()
    assert_allclose(found.ages["share_of_cases"], infectious / infectious.sum(), atol=0.005)
    assert_allclose(found.ages["share_caused"], caused / caused.sum(), atol=0.01)


def test_a_free_matrix_that_blames_one_band_for_unsteady_days_is_implausible(cases):
    free = seawall.estimate_matrix(cases, PEOPLE)
    ratios = free.ages["share_caused"] / free.ages["share_of_cases"]
    [warning] = (each for each in free.warnings if each.code == "matrix_implausible")
    assert f"ages {free.ages['age'][ratios.idxmin()]} are" in warning
    assert "'contacts'" in warning.cure


@pytest.mark.parametrize("seed", range(5))
def test_a_free_matrix_that_the_cases_bear_out_is_not(seed):
    cases = by_day(seed, 1.3 * MATRIX, PEOPLE, first=[3000, 10, 3000])
    assert "matrix_implausible" not in codes(seawall.estimate_matrix(cases, PEOPLE))


def study(folder, cases, **keys):
    """The survey is in two files of bare numbers."""
    cases.to_csv(folder / "cases.csv")
    data = {
        "cases": {"file": folder / "cases.csv", "by": "age", "column": {x: x for x in AGES}},
        "people": {"kind": "table", "values": PEOPLE},
    }
    for name, part in {"home": np.tril(SURVEY), "work": np.triu(SURVEY, 1)}.items():
        np.savetxt(folder / f"{name}.csv", part, delimiter=",")
        data[name] = {"kind": "matrix", "file": folder / f"{name}.csv", "labels": AGES}
    matrices = {"all": {"cases": "cases", "population": "people", **keys}}
    model = {"compartments": {"S": 1}, "flows": {"leave": {"from": "S", "rate": 0.1}}}
    return seawall.define_study(start=day(0), end=day(1), model=model, data=data, matrices=matrices)


def test_a_study_adds_up_the_settings_and_writes_the_table_by_age(tmp_path, cases, found):
    seawall.run(
        study(tmp_path, cases, contacts=["home", "work"]), tmp_path / "out", only="matrices"
    )
    written = seawall.load_results(tmp_path / "out").tables["matrices/ages/all"]
    pd.testing.assert_frame_equal(written, found.ages, check_dtype=False)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"contacts": ["home", "home"]}, "Name each matrix once"),
        ({"contacts": ["home", "people"]}, "'people' is not a matrix"),
        ({"contacts": "home", "toward": "work"}, "'contacts' sets their pattern"),
        ({"contacts": "home", "reciprocal": True}, "'contacts' sets their pattern"),
    ],
)
def test_mistakes(tmp_path, cases, keys, words):
    [problem] = problems_of(study, tmp_path, cases, **keys)
    assert words in str(problem)
