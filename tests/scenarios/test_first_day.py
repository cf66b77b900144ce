"""The first day on which a condition holds. The wards hold `arrivals` times the days so far."""

import datetime as dt
import math

import pandas as pd
import pytest
from support.cases import case, codes, measures
from support.problems import only_problem

import seawall

WARDS = {
    "dimensions": {"ward": ["east", "west"]},
    "parameters": {"arrivals": {"value": 10, "between": [0, 50]}, "first_day": "2030-01-15"},
    "compartments": {"H": {"by": "ward"}},
    "flows": {"admission": {"to": "H", "count": "arrivals * (1 + ward.west) / 3"}},
    "switches": {"alarm": {"start": "sum(H) > 95"}},
}
FULL = {"full": "first_day(sum(H) > 95)"}


def study(**keys):
    return seawall.define_study(start="2030-01-01", end="2030-01-20", model=WARDS, **keys)


def day(number):
    return dt.date(2030, 1, number)


def test_it_is_a_date_or_has_no_value():
    expected = {
        "first_day(sum(H) > 95)": day(10),
        "first_day(sum(H) > 95, first_day)": day(15),
        "first_day(sum(H) > 95 and H.east > 45) + 1": day(15),
        "first_day(alarm)": day(11),
        "first_day(sum(H) > 195) - first_day(sum(H) > 95)": 10,
        "min(first_day(sum(H) > 999), first_day(sum(H) > 0))": day(1),
        "date_of_peak(sum(H) > 95)": day(10),
        "date_of_peak(0 * H)": day(1),
        "first_day(sum(H) > 999)": math.nan,
        "first_day(sum(H) > 95, 2030-01-02, 2030-01-09)": math.nan,
        "first_day(sum(H) > 999) - 2030-01-01": math.nan,
        "under(first_day(sum(H) > 999), baseline)": math.nan,
        "date_of_peak(H > 999 or H < 0)": math.nan,
    }
    written = {f"m{i}": text for i, text in enumerate(expected)}
    results = seawall.run(
        study(measures=written | {"x": {"value": "first_day(H > 35)", "by": "ward"}})
    )
    found = measures(results)
    assert (found.pop("x[east]"), found.pop("x[west]")) == (day(11), day(6))
    assert pd.Series(list(found.values())).equals(pd.Series(list(expected.values())))
    assert codes(results) == []


def test_the_peak_of_a_condition_that_never_holds_has_no_date():
    found = measures(seawall.run(case("w21")))
    assert pd.isna(found["never"])
    assert isinstance(found["over"], dt.date)


@pytest.mark.parametrize(
    ("text", "cure"), [("first_day(H > 95)", "sum(H) > 400"), ("first_day(sum(H))", "Compare")]
)
def test_what_is_not_one_condition_is_refused(text, cure):
    assert cure in only_problem(lambda: study(measures={"x": text}))[1]


def test_never_is_later_than_any_date_in_thresholds_and_has_no_value_in_sweeps():
    results = seawall.run(
        study(
            measures=FULL | {"wait": "full - 2030-01-01"},
            thresholds={
                "late": {"highest": "arrivals", "keep": "full > 2030-01-05"},
                "last": {"highest": "arrivals", "keep": "full > 2030-01-19"},
                "never": {"highest": "arrivals", "keep": "full > 2030-01-20"},
            },
            sweeps={"grid": {"vary": {"arrivals": [1, 10]}}},
        )
    )
    assert results.thresholds["value"].tolist() == pytest.approx([19, 5, 4.75], rel=1e-5)
    never, soon = results.sweeps["grid"]["full"]
    assert (pd.isna(never), soon.date()) == (True, day(10))
    assert results.sweeps["grid"]["wait"].isna().tolist() == [True, False]
    assert codes(results) == []


def test_draws_in_which_it_never_holds_count_in_intervals_and_chances():
    """The wards fill within the 20 days if more than 4.75 arrive a day."""
    uncertainty = {
        "draws": 1000,
        "inputs": {"arrivals": "uniform(min=0, max=10)"},
        "scenarios": ["baseline", "few"],
        "chances": {"soon": "full <= 2030-01-20"},
    }
    scenarios = {"few": {"set": {"arrivals": 1}}}
    results = seawall.run(study(measures=FULL, scenarios=scenarios, uncertainty=uncertainty))
    baseline, few = results.tables["uncertainty/measures"].to_dict("records")
    assert baseline["lower"] == day(10)
    assert pd.isna([baseline["upper"], baseline["mean"], few["lower"]]).all()
    chances = results.tables["uncertainty/chances"]["chance"].tolist()
    assert chances == pytest.approx([0.525, 0], abs=0.04)
    assert codes(results) == []
    said = " ".join(seawall.findings(results))
    assert "10 January 2030 to never) in the baseline and never under" in said


def test_a_sensitivity_analysis_says_that_it_leaves_out_runs_in_which_it_never_holds():
    vary = {"arrivals": {"between": [1, 20]}}
    sensitivity = {"drivers": {"method": "prcc", "samples": 60, "vary": vary}}
    results = seawall.run(study(measures=FULL, sensitivity=sensitivity))
    assert results.tables["sensitivity/drivers"]["prcc"].iloc[0] < -0.9
    assert codes(results) == ["sensitivity_runs_failed"]


def test_the_report_says_never(tmp_path):
    scenarios = {f"at_{n}": {"set": {"arrivals": n}} for n in (1, 2, 20)}
    keys = {"findings": ["It overflows: {first_day(sum(H) > 999)}."], "scenarios": scenarios}
    sweeps = {"grid": {"vary": {"arrivals": [1, 2]}}}
    results = seawall.run(study(measures=FULL, sweeps=sweeps, **keys), out=tmp_path)
    own, measured = seawall.findings(results)[0], " ".join(seawall.findings(results))
    assert own == "It overflows: never."
    assert "from 5 January 2030 under “At 20” to never under “At 1”" in measured
    assert (tmp_path / "report.html").read_text("utf-8").count(">never<") == 2
