import datetime as dt
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.cases import case
from support.studies import tank

from seawall.config import InputError, Place, from_python
from seawall.data import Files
from seawall.explorer.answering import Explorer
from seawall.explorer.choices import presets
from seawall.explorer.levers import find_levers
from seawall.explorer.page import description
from seawall.explorer.scales import Scale, scale_for
from seawall.model import Parameter, Period
from seawall.study.runner import Runner

pytestmark = pytest.mark.xdist_group("explorer")

YEAR = Period(dt.date(2021, 1, 1), dt.date(2021, 12, 31))


def parameter(lowest=-math.inf, highest=math.inf):
    return Parameter("x", Place("test"), lowest=lowest, highest=highest)


def test_the_levers_are_what_the_study_changes(village):
    found = {x["name"]: (x["kind"], x["dated"]) for x in description(village)["levers"]}
    assert found == {
        "beta": ("number", True),
        "npi": ("number", True),
        'risk["65+"]': ("number", False),
        "doses": ("number", False),
        "order": ("choice", False),
        "opening": ("date", False),
    }
    assert village.levers["beta"].is_factor
    assert list(village.levers["order"].choices) == ["young_first", "old_first"]


def test_a_scenario_is_put_on_the_levers_as_far_as_they_can_say_it(village):
    found = {name: c.as_json() for name, c in presets(village.runner, village.levers).items()}
    assert found["late"]["builds_on"] == "baseline"
    assert found["late"]["set"] == {"doses": 100, "order": "old_first", "opening": "2021-02-01"}
    assert found["stricter_still"] == {
        "builds_on": "strict",
        "starting": "2021-02-10",
        "set": {"npi": 0.7},
    }
    assert (found["stepped"]["builds_on"], found["stepped"]["set"]) == ("stepped", {})


def test_a_value_a_factor_and_named_values_of_one_parameter_are_levers_apart():
    study = tank(
        scenarios={
            "more": {"set": {"arrivals": {"times": 2}}},
            "odd": {"set": {"arrivals": [1, 9]}},
        },
        sweeps={"all": {"vary": {"arrivals": [0, 5, 10]}}},
    )
    assert list(find_levers(Runner(study, Files()))) == [
        "arrivals",
        "arrivals times",
        "arrivals as",
    ]


def test_a_study_with_no_levers_and_no_fit_is_described():
    described = description(Explorer(Runner(tank(), Files())))
    assert described["levers"] == described["questions"] == []
    assert described["opening"]["charts"] == ["admitted", "inside"]
    assert "no fit" in described["basis"]


@pytest.mark.parametrize(
    ("bounds", "ranges", "values", "expected"),
    [
        ((0, 1), [(0, 1)], [0.005], Scale(0, 1, 0.01)),
        ((0, 1), [(0.2, 0.6)], [0.7], Scale(0.2, 0.7, 0.005)),
        ((0, 1), [], [0.8], Scale(0, 1, 0.01)),
        ((0, 1e9), [(0, 1e9)], [4000], Scale(0, 8000, 50)),
        ((0, 1e9), [(0, 500)], [0], Scale(0, 500, 5)),
        ((), [], [-3], Scale(-6, 0, 0.05)),
        ((), [], [0], Scale(0, 1, 0.01)),
    ],
)
def test_scales(bounds, ranges, values, expected):
    assert scale_for(parameter(*bounds), YEAR, ranges=ranges, values=values) == expected


@given(st.lists(st.floats(-1e9, 1e9, allow_subnormal=False), min_size=3, max_size=6).map(sorted))
def test_a_scale_holds_the_values_named_and_stays_within_the_parameter_s_range(numbers):
    lowest, *values, highest = numbers
    scale = scale_for(parameter(lowest, highest), YEAR, ranges=[], values=values)
    assert lowest <= scale.low <= min(values) <= max(values) <= scale.high <= highest
    assert scale.step > 0


def answer_to(explorer, builds_on, **moved):
    scenario = {"builds_on": builds_on, "starting": "2030-01-01", "set": moved}
    request = from_python({"scenario": scenario, "charts": ["cases"]}, "request")
    return explorer.answer(explorer.read_request(request))


def test_levers_act_on_a_start_at_the_equilibrium_and_show_their_unit():
    study = case(
        "m13",
        {"I: 100": "I: seeds", "1 / 365": "loss"}
        | {"mu: 0.00005": "seeds: 100, loss: {value: 1, per: year}"},
        scenarios={
            "later": {"builds_on": "endemic", "set": {"loss": 2}},
            "more": {"set": {"seeds": 200}},
        },
    )
    explorer = Explorer(Runner(study, Files()))
    assert [x["title"] for x in description(explorer)["levers"]] == ["seeds", "loss, a year"]
    answer = answer_to(explorer, "endemic", loss=1.5)
    assert answer["label"] == "As “Endemic”, but loss 1.5 a year"
    assert answer["resting"]["loss"]["position"] == 1
    assert answer["lines"]["cases"]["y"][0] == pytest.approx(500_000 / 370.25, rel=1e-3)
    with pytest.raises(InputError, match="only gives initial values"):
        answer_to(explorer, "endemic", seeds=150)
