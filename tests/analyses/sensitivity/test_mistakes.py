"""Each mistake under `sensitivity` and `equilibrium` is named, with its cure."""

from types import SimpleNamespace

import pytest
from support.problems import only_problem, problems_of
from support.studies import tank

import seawall

RANGE = {"between": [0, 1]}
PRCC = {"method": "prcc", "vary": {"leaving": RANGE}}
LOCAL = {"method": "local", "vary": ["leaving"]}
BEDS = {"cases": "admitted", "patients": "inside", "beds": 10}
MEASURES = {"admissions": "total(admitted)", "fullest": "date_of_peak(inside)"}


def run(**keys):
    return seawall.run(tank(measures=MEASURES, **keys))


@pytest.mark.parametrize(
    ("analysis", "words"),
    [
        (PRCC | {"method": "prc"}, "Did you mean 'prcc'?"),
        (PRCC | {"vary": {"leavin": RANGE}}, "Did you mean 'leaving'?"),
        (PRCC | {"vary": {"leaving": [0, 1]}}, "needs a range to draw from"),
        (PRCC | {"vary": {"leaving": {"times": [0.9, 1.1]}}}, "{times: {between: [0.9, 1.1]}}"),
        (PRCC | {"vary": {"leaving": {"between": [1, 0]}}}, "a lower and then a higher"),
        (PRCC | {"vary": {"arrivals": {"between": [0, 200]}}}, "between -100 and 100"),
        (PRCC | {"set": {"arrivals": {"times": 50}}}, "makes 'arrivals' 150"),
        (PRCC | {"vary": {"opening": {"times": RANGE}}}, "has no multiples"),
        (PRCC | {"vary": {"arrivals.old": RANGE, "arrivals": RANGE}}, "already does"),
        (PRCC | {"samples": 5}, "between 12 and"),
        (PRCC | {"samples": 1_000_000, "every": 1}, "more than the limit"),
        (PRCC | {"from": "2021-01-05"}, "Add 'every: 7'"),
        (PRCC | {"step": 0.1}, "takes no 'step'"),
        (PRCC | {"measures": []}, "has no result"),
        (PRCC | {"outputs": "insid"}, "Did you mean 'inside'?"),
        (PRCC | {"method": "sobol", "samples": 1000}, "Use 512 or 1024."),
        (LOCAL | {"vary": {"leaving": RANGE}}, "lists parameters"),
        (LOCAL | {"vary": ["opening"]}, "cannot be made 1% larger"),
        (LOCAL | {"vary": ["leaving", "leaving"]}, "already does"),
        (LOCAL | {"measures": ["fullest"]}, "cannot move by a percentage"),
    ],
)
def test_sensitivity(analysis, words):
    assert words in only_problem(run, sensitivity={"a": analysis})[1]


@pytest.mark.parametrize(
    ("question", "words"),
    [
        ({"as_of": "2022-01-01"}, "not one of the study's days"),
        ({"builds_on": "basline"}, "Did you mean 'baseline'?"),
        ({"set": {"arrivals": {"times": 50}}}, "makes 'arrivals' 150"),
        ({"manageable": BEDS | {"patients": "admitted"}}, "the people in beds at one time"),
        ({"manageable": BEDS | {"cases": "cumulative(admitted)"}}, "so many people a day"),
        ({"manageable": BEDS | {"cases": "inside"}}, "so many people a day"),
        ({"manageable": BEDS | {"beds": {"winter": -1}}}, "0 or more"),
    ],
)
def test_equilibrium(question, words):
    assert words in only_problem(run, equilibrium={"a": question})[1]


@pytest.mark.parametrize(
    "keys",
    [
        {"sensitivity": PRCC},
        {"allocation": {"minimise": "admissions"}},
        {"sweeps": {"vary": {"leaving": [0, 1]}}},
        {"thresholds": {"keep": "admissions < 50", "lowest": "leaving"}},
        {"equilibrium": {"manageable": BEDS}},
        {"matrices": {"cases": "listed", "population": "people"}},
    ],
)
def test_an_item_with_no_name(keys):
    assert "needs a name" in only_problem(run, **keys)[1]


def test_two_names_that_would_share_a_file():
    assert "share one file" in only_problem(run, sensitivity={"main": LOCAL, "Main": LOCAL})[1]


def test_the_name_of_a_device_on_windows(monkeypatch):
    monkeypatch.setattr("seawall.config.fields.sys", SimpleNamespace(platform="win32"))
    assert "a device" in only_problem(run, sensitivity={"Aux": LOCAL, "auxiliary": LOCAL})[1]


def test_all_are_listed_together_and_what_quotes_them_is_not_blamed():
    analysis = PRCC | {"vary": {"leavin": RANGE}, "every": 0, "samples": 1, "measures": "none"}
    findings = ["{prcc(a, leaving, admissions)}"]
    assert len(problems_of(run, sensitivity={"a": analysis}, findings=findings)) == 4
