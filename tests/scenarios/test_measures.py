"""Measures are computed in the kernel. Here they are worked out again from the trajectories."""

import datetime as dt

import pytest
from support.studies import tank

import seawall

pytestmark = pytest.mark.xdist_group("measures")

WINDOW = "2021-01-10, 2021-01-25"
MODEL = {
    "dimensions": {"age": ["young", "old"]},
    "parameters": {"beta": {"by": "age", "value": [0.6, 0.4]}, "review": "2021-01-15"},
    "compartments": {
        "S": {"by": "age", "initial": [2990, 1990]},
        "I": {"by": "age", "initial": 10},
        "R": {"by": "age"},
    },
    "flows": {
        "infection": {"from": "S", "to": "I", "rate": "beta * sum(I) / 5000", "infection": True},
        "recovery": {"from": "I", "to": "R", "rate": 0.2},
    },
    "outputs": {"cases": "infection", "ill": "I", "rt": "reproduction_number()"},
}


def within(x):
    return x["2021-01-10":"2021-01-25"]


BY_HAND = {
    "total(cases)": lambda x, _: x.cases.sum(),
    f"total(cases, {WINDOW})": lambda x, _: within(x.cases).sum(),
    "total(cases, review, review + 6)": lambda x, _: x.cases["2021-01-15":"2021-01-21"].sum(),
    "total(1, review + 0.3, review + 6.3)": lambda *_: 7,
    "total(cases.old)": lambda x, _: x.old.sum(),
    "mean(ill)": lambda x, _: x.ill.mean(),
    f"mean(ill, {WINDOW})": lambda x, _: within(x.ill).mean(),
    "peak(ill)": lambda x, _: x.ill.max(),
    f"peak(-ill, {WINDOW})": lambda x, _: -within(x.ill).min(),
    "lowest(ill)": lambda x, _: x.ill.min(),
    f"lowest(ill, {WINDOW})": lambda x, _: within(x.ill).min(),
    "lowest(rt)": lambda x, _: x.rt.min(),
    "date_of_peak(ill)": lambda x, _: x.ill.idxmax().date(),
    "date_of_peak(ill, 2021-02-10, 2021-02-20)": lambda x, _: x.ill["2021-02-10":].idxmax().date(),
    "date_of_peak(min(sum(ill), 300))": lambda x, _: (x.ill >= 300).idxmax().date(),
    "date_of_peak(ill) + 3": lambda x, _: x.ill.idxmax().date() + dt.timedelta(3),
    "date_of_peak(ill) - date_of_peak(cases)": lambda x, _: x.ill.argmax() - x.cases.argmax(),
    "days_above(ill, 300)": lambda x, _: (x.ill > 300).sum(),
    f"days_above(ill, 300, {WINDOW})": lambda x, _: (within(x.ill) > 300).sum(),
    "value_on(ill, 2021-01-01)": lambda x, _: x.ill.iloc[0],
    "value_on(cases, 2021-02-28)": lambda x, _: x.cases.iloc[-1],
    "value_on(ill, review + 0.25)": lambda x, _: x.ill.iloc[14:16] @ [0.75, 0.25],
    "per_100k(total(cases))": lambda x, _: x.cases.sum() * 20,
    "under(peak(ill), baseline)": lambda _, base: base.ill.max(),
    "reduction(total(cases), baseline)": lambda x, base: 1 - x.cases.sum() / base.cases.sum(),
    "under(under(peak(ill), baseline), slow) - peak(ill)": lambda x, b: b.ill.max() - x.ill.max(),
    "m0 / 2": lambda x, _: x.cases.sum() / 2,
}
NAMES = {text: f"m{index}" for index, text in enumerate(BY_HAND)}


@pytest.fixture(scope="module")
def results():
    measures = {name: text for text, name in NAMES.items()}
    measures["risk"] = {"value": "per_100k(total(cases))", "by": "age"}
    scenarios = {"slow": {"starting": "2021-01-08", "set": {"beta": {"times": 0.7}}}}
    keys = {"model": MODEL, "measures": measures, "scenarios": scenarios}
    return seawall.run(seawall.define_study(start="2021-01-01", end="2021-02-28", **keys))


def daily(results, scenario):
    run = results.trajectories.sel(scenario=scenario, drop=True)
    return run.sum("age").assign(old=run["cases"].sel(age="old", drop=True)).to_pandas()


def measured(results, scenario, name):
    return results.measures.set_index(["scenario", "measure"])["value"][scenario, name]


@pytest.mark.parametrize("text", BY_HAND)
def test_a_measure_is_what_the_trajectories_give(results, text):
    for scenario in ("baseline", "slow"):
        expected = BY_HAND[text](daily(results, scenario), daily(results, "baseline"))
        if not isinstance(expected, dt.date):
            expected = pytest.approx(expected, rel=1e-5)
        assert measured(results, scenario, NAMES[text]) == expected


def test_a_measure_by_label_is_over_that_labels_people(results):
    old = daily(results, "slow").old.sum()
    assert measured(results, "slow", "risk[old]") == pytest.approx(old / 2000 * 100_000, rel=1e-5)


def test_the_value_on_a_day_that_a_parameter_puts_outside_the_study_is_not_zero():
    results = seawall.run(tank(measures={"later": "value_on(inside, opening + 30)"}))
    assert results.measures["value"].isna().all()
    assert results.warnings == ("'later' has no defined value in 'baseline'.",)


def test_a_window_with_one_date_runs_to_the_end():
    measures = {"later": "total(cases, 2021-01-20)"}
    study = seawall.define_study(
        start="2021-01-01", end="2021-01-31", model=MODEL, measures=measures
    )
    results = seawall.run(study)
    cases = results.trajectories["cases"].sel(date=slice("2021-01-20", None))
    assert results.measures["value"].item() == pytest.approx(cases.sum().item())
