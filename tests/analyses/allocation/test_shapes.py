"""Campaigns of other shapes than that of the study in this folder."""

import numpy as np
import pytest

import seawall

HARM = {"north": [1, 5, 3], "south": [6, 2, 4]}


@pytest.fixture(scope="module")
def regions():
    """Each day of waiting does harm. A region's own supply serves a group in 5 days."""
    groups = ["job", "region"]  # not in the order of the dimensions
    return seawall.define_model(
        dimensions={"region": ["north", "south"], "job": ["a", "b", "c"]},
        parameters={
            "harm": {"by": ["region", "job"], "value": HARM},
            "doses": {"by": "region", "value": 20},
            "order": {"by": groups, "value": 1},
            "plan": {"by": groups, "value": 0},
        },
        compartments={"S": {"by": groups, "initial": 100}, "V": {"by": groups}},
        flows={
            "dose": {
                "from": "S",
                "to": "V",
                "count": "doses",
                "priority": "order",
                "reserved": "plan",
            }
        },
    )


def run(model, **question):
    question |= {"minimise": "total(harm * S)"}
    keys = {"start": "2021-01-01", "end": "2021-01-10", "allocation": {"a": question}}
    return seawall.run(seawall.define_study(model=model, **keys), only="allocation")


def test_each_supply_goes_where_waiting_does_most_harm(regions):
    tables = run(regions).tables
    given = tables["allocation/a.orders"].query("strategy == 'best_order'")
    given = given.pivot(index="region", columns="job", values="given")
    assert given.to_numpy() == pytest.approx(np.array([[0, 100, 100], [100, 0, 100]]))
    waits = np.array([200, 700, 1000])  # person-days of the first, second and third in turn
    assert tables["allocation/a"]["value"][0] == pytest.approx(waits @ [5 + 6, 3 + 4, 1 + 2])
    assert not tables["allocation/a.shares"]["reserved"].any()


def test_a_current_plan_that_changes_by_date_is_run_as_it_is(regions):
    steps = {"2021-01-01": {"tiers": ["a"]}, "2021-01-06": {"tiers": ["b"]}}
    advice = run(regions, set={"order": {"steps": steps}}).outcomes["allocation"].advice["a"]
    assert advice.solution.eligible == (True,) * 4 + (False,) * 2
    assert advice.values[-1, 0] == pytest.approx(np.dot([200, 700, 1000], [7, 7, 7]))


def test_a_search_can_be_sent_to_another_machine(regions, request):
    expected = run(regions, vary={"doses": [10]}).tables
    request.getfixturevalue("travelling")
    name = "allocation/a.conditions"
    assert run(regions, vary={"doses": [10]}).tables[name].equals(expected[name])
