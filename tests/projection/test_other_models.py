"""A projection of a model with stages, a limit and a switch."""

import numpy as np
import pytest
from support import ward

import seawall

BEDS = 30_000


@pytest.fixture(scope="module")
def results():
    model = dict(ward.MODEL.written)
    model["compartments"] = {**model["compartments"], "U": 0}
    model["compartments"]["H"] = {"initial": "patients", "at_most": BEDS, "otherwise": "U"}
    model["switches"] = {"shut": {"start": f"H >= {BEDS}"}}
    model["flows"] = flows = {name: dict(flow) for name, flow in model["flows"].items()}
    flows["discharge"]["stages"] = 2
    flows["infection"]["rate"] = "(1 - shut) * beta * I / 1e11"
    model["outputs"] = {**model["outputs"], "shut": "shut"}
    return seawall.run(ward.study(ward.table(0.05), model=model))


def test_the_beds_hold_and_the_switch_acts_when_they_are_full(results):
    held = results.trajectories.sel(scenario="held")
    assert float(held["severe"].max()) == pytest.approx(BEDS, rel=1e-12)
    assert np.log(held["cases"][-1] / held["cases"][-2]) == pytest.approx(-ward.RECOVERY, rel=1e-3)
    assert held["shut"].argmax("date") == (held["severe"] > BEDS - 1e-6).argmax("date") + 1


def test_no_draw_is_above_the_beds(results):
    most = results.tables["uncertainty/measures"].query("measure == 'most'")
    assert most["upper"].max() == pytest.approx(BEDS, rel=1e-12)
