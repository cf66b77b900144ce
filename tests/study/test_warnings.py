"""Models that are allowed, and run, but get a warning since they are more often mistakes."""

import math

import pytest
from support.fits import RATE_AND_SIZE, day, gone, left, study_of

import seawall

INFECTION = {"from": "S", "to": "I", "rate": "0.5 * I / (S + I + R)", "infection": True}
SIRS = {
    "infection": INFECTION,
    "recovery": {"from": "I", "to": "R", "rate": 0.25},
    "waning": {"from": "R", "to": "S", "rate": 0.01},
}


def run(flows, **outputs):
    model = {"compartments": {"S": 990, "I": 10, "R": 0}, "flows": flows, "outputs": outputs}
    results = seawall.run(seawall.define_study(start="2021-01-01", end="2021-01-10", model=model))
    return results.trajectories.isel(scenario=0, date=-1), results.warnings


@pytest.mark.parametrize(("rate", "is_doubted"), [("I / 200", True), ("I^1 / 200", False)])
def test_crowding_gives_the_logistic_curve(rate, is_doubted):
    flows = {"birth": {"to": "I", "count": "0.5 * I"}, "death": {"from": "I", "rate": rate}}
    last, warnings = run(flows, I="I")
    assert last["I"] == pytest.approx(100 / (1 + 9 * math.exp(-5)), rel=1e-5)
    assert ["leave out the factor I" in warning for warning in warnings] == [True] * is_doubted


def test_a_rate_can_follow_its_sources_share_of_the_people():
    last, warnings = run(
        {"meeting": {"from": "I", "to": "R", "rate": "5 * I / (S + I + R)"}}, I="I"
    )
    assert last["I"] == pytest.approx(10 / (1 + 0.05 * 10), rel=1e-5)
    assert not warnings


def test_an_unmarked_rate_of_importation_is_named_where_immunity_wanes():
    flows = SIRS | {"importation": {"from": "S", "to": "I", "rate": 1e-4}}
    _, (warning, *_) = run(flows, rt="reproduction_number()")
    assert "those in 'S' as still infected, since 'importation' takes them to 'I'" in warning
    assert run(flows, S="S")[1] == ()


@pytest.mark.parametrize("speed", [{"rate": 1e-4, "infection": True}, {"count": 0.1}])
def test_either_cure_gives_the_reproduction_number_of_sir(speed):
    flows = SIRS | {"importation": {"from": "S", "to": "I", **speed}}
    last, warnings = run(flows, rt="reproduction_number()", S="S")
    assert last["rt"] == pytest.approx(2 * last["S"].item() / 1000)
    assert not warnings


@pytest.mark.parametrize(("index", "is_doubted"), [(5, False), (15, True)])
def test_a_step_after_the_data_that_an_estimate_replaces_is_named(index, is_doubted):
    steps = {"rate": {"steps": {day(0): 0.2, day(index): 0.3}}}
    study = study_of(RATE_AND_SIZE, 20, settings=steps, left=(left(0.1, 900, 10), "poisson"))
    said = "What is set for 'rate' after 2021-01-10 has no effect"
    warnings = seawall.run(study, only="data").warnings
    assert [warning.startswith(said) for warning in warnings] == [True] * is_doubted


def test_running_totals_that_are_matched_as_daily_counts_are_named():
    def warnings(**match):
        return seawall.run(study_of(RATE_AND_SIZE, 40, **match), only="data").warnings

    counts = gone(0.1, 900, 40)
    (warning,) = warnings(gone=(counts.cumsum(), "least_squares", {"cumulative": True}))
    assert "'gone' never falls" in warning
    assert not warnings(gone=(counts, "least_squares", {"cumulative": True}))
    assert not warnings(part=(counts.cumsum() / 900, "share"))
