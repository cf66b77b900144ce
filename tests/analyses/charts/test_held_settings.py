"""The chart of a sweep over three settings, with the third held where the study says."""

import pytest
from support.problems import only_problem
from support.reports import blocks_of
from support.studies import tank

import seawall

VARIED = {
    "leaving": [0, 0.1, 0.2, 0.3],
    "arrivals": [1, 2, 3, 4],
    "opening": ["2021-01-01", "2021-01-11", "2021-01-16"],
}


def study(**chart):
    return tank(sweeps={"grid": {"vary": VARIED}}, charts={"one": chart})


@pytest.mark.parametrize(("day", "above"), [("2021-01-01", 12), ("2021-01-16", "no")])
def test_only_the_held_runs_are_drawn(day, above):
    held = study(sweep="grid", show="admissions", at={"opening": day}, limits={"Most": 50})
    (figure,) = blocks_of("charts", seawall.run(held))
    assert f"{above} " in figure.caption.lower().split("above 50")[0]
    assert f"opening is {int(day[-2:])} Jan" in figure.caption


@pytest.mark.parametrize(
    ("at", "words"),
    [
        ({"opening": "2021-01-02"}, "no runs with this 'opening'"),
        ({"leaving": 0}, "is drawn"),
        ({"openin": "2021-01-01"}, "Did you mean 'opening'?"),
    ],
)
def test_what_cannot_be_held(at, words):
    assert words in only_problem(study, sweep="grid", show="admissions", at=at)[1]
