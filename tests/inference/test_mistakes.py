"""Each mistake under `fit` gets its line, its cause and a cure."""

import pytest
from support.problems import only_problem, problems_of

import seawall

STUDY = """\
title: Synthetic
start: 2021-01-01
end: 2021-01-31
model:
  dimensions: {age: [young, old]}
  parameters: {beta: 1, risk: {by: age, value: 0.5, between: [0, 1]}}
  compartments: {S: 99, I: 1}
  flows:
    infection: {from: S, to: I, rate: beta * I / 100, infection: true}
    recovery: {from: I, to: S, rate: 0.5}
  outputs: {cases: infection, rt: reproduction_number(), odd: log(0 - I)}
data:
  seen: {values: {2021-01-02: 2, 2021-01-03: 3, 2021-01-04: 5}}
  weekly: {values: {2021-01-07: 2, 2021-01-14: 3, 2021-01-21: 5}}
  aged: {by: age, values: {2021-01-02: {young: 1, old: 2}}}
fit:
  estimate: {ESTIMATE}
  match: {MATCH}
"""
ESTIMATE_LINE, MATCH_LINE = 17, 18


@pytest.fixture
def run(tmp_path):
    def run(estimate="beta: {between: [0, 2]}", match="cases: {data: seen, error: poisson}"):
        text = STUDY.replace("ESTIMATE", estimate).replace("MATCH", match)
        (tmp_path / "study.yaml").write_text(text, encoding="utf-8")
        seawall.run(tmp_path, only="fit")

    return run


@pytest.mark.parametrize(
    ("estimate", "words"),
    [
        ("", "is empty"),
        ("betta: {between: [0, 2]}", "'beta'"),
        ("beta: {}", "no range"),
        ("beta: {between: [2, 0]}", "lower and then a higher"),
        ("beta: {between: [1]}", "lower and then a higher"),
        ("beta: {between: [0, .inf]}", "number"),
        ("risk: {between: [0, 2]}", "between 0 and 1"),
        ("risk: {evry: 7}", "'every'"),
        ("risk: {every: 0}", "1"),
        ("risk: {every: 1.5}", "whole"),
        ("risk: {every: 7, changes: [2021-01-09]}", "exactly one"),
        ("risk: {changes: [2022-01-09]}", "not a day that this covers"),
        ("risk: {until: 2021-01-05, changes: [2021-01-09]}", "not a day that this covers"),
        ("risk: {changes: [2021-01-09, 2021-01-09]}", "twice"),
        ("risk: {smooth: 0.1}", "cannot be smoothed"),
        ("risk: {from: 2021-01-02, smooth: 0.1}", "cannot be smoothed"),
        ("risk: {every: 7, smooth: 0}", "smooth"),
        ("risk: {until: 2021-01-09}", "holds to the end"),
        ("risk: {every: 7, from: 2021-01-09, until: 2021-01-02}", "no days"),
        ("risk: {by: [agee]}", "'age'"),
        ("risk.olde: {}", "'old'"),
        ("risk: {}, risk.old: {}", "estimated twice"),
    ],
)
def test_under_estimate(run, estimate, words):
    line, message = only_problem(run, estimate=estimate)
    assert line == ESTIMATE_LINE
    assert words in message


@pytest.mark.parametrize(
    ("match", "words"),
    [
        ("", "is empty"),
        ("case: {data: seen, error: poisson}", "'cases'"),
        ("cases: {data: sen, error: poisson}", "'seen'"),
        ("cases: {data: seen}", "'likelihood'"),
        ("cases: {data: seen, error: poison}", "'poisson'"),
        ("cases: {data: seen, error: poisson, cumulative: true}", "least squares only"),
        ("cases: {data: seen, error: poisson, weight: 0}", "weight"),
        ("cases: {data: seen, error: poisson, leave_out_last: -1}", "leave_out_last"),
        ("cases: {data: seen, error: poisson, leave_out_last: 3}", "no value to fit"),
        ("cases: {data: seen, error: poisson, from: 2021-01-20}", "no value to fit"),
        ("cases: {data: weekly, error: poisson}", "covers: 7"),
        ("cases: {data: aged, error: poisson}", "by 'age'"),
        ("rt: {data: seen, error: least_squares}", "cannot be matched"),
        ("odd: {data: seen, error: least_squares}", "undefined"),
    ],
)
def test_under_match(run, match, words):
    line, message = only_problem(run, match=match)
    assert line == MATCH_LINE
    assert words in message


def test_a_share_above_one_is_shown_in_the_data(run):
    line, message = only_problem(run, match="cases: {data: seen, error: share}")
    assert line == 13
    assert "scale: 0.01" in message


def test_bounds_within_which_nothing_can_be_solved(run):
    _, message = only_problem(run, estimate="beta: {between: [-2, -1]}")
    assert "'infection' is negative" in message


def test_mistakes_are_listed_together(run):
    problems = problems_of(run, "beta: {}, risk: {every: 0}", "cases: {data: seen, error: x}")
    assert [each.place.line for each in problems] == [ESTIMATE_LINE, ESTIMATE_LINE, MATCH_LINE]
