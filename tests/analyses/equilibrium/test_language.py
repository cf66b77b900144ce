"""Each word of the model language gives the equilibrium of its closed form, or is refused."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.optimize import brentq
from support.reports import blocks_of

import seawall
from seawall.report.blocks import Figure

PEOPLE = 1_000_000
INFECTION = {"from": "S", "to": "I", "rate": "0.4 * I / 1000000", "infection": True}


def sirs(flows=(), compartments=(), **keys):
    return seawall.define_model(
        compartments={"S": 999_000, "I": 1_000, "R": 0, **dict(compartments)},
        flows={
            "infection": INFECTION,
            "recovery": {"from": "I", "to": "R", "rate": 0.2},
            "waning": {"from": "R", "to": "S", "rate": 0.01},
            **dict(flows),
        },
        **keys,
    )


def test_stages_with_deaths_from_each(settle):
    flows = {
        "recovery": {"from": "I", "to": "R", "rate": 0.2, "stages": 3},
        "waning": {"from": "R", "to": "S", "rate": 0},
        "birth": {"to": "S", "count": "mu * 1000000"},
        "death": {"from": ["S", "I", "R"], "rate": "mu"},
    }
    answer = settle(sirs(flows, parameters={"mu": {"value": 0.5, "per": "year"}}))
    mu = 0.5 / 365.25
    days_ill = (1 - (0.6 / (0.6 + mu)) ** 3) / mu
    susceptible = PEOPLE / (0.4 * days_ill)
    assert answer.found.status == "found"
    assert answer.people["S"] == pytest.approx(susceptible, rel=1e-7)
    assert answer.values["I"] == pytest.approx(mu * (PEOPLE - susceptible) * days_ill, rel=1e-6)


def test_ageing_with_births_and_deaths(settle):
    model = seawall.define_model(
        dimensions={"age": ["young", "old"]},
        parameters={"ageing": {"by": "age", "value": [1 / 15, 1 / 60], "per": "year"}},
        compartments={"S": {"by": "age", "initial": 400_000}, "I": {"by": "age", "initial": 9}}
        | {"R": {"by": "age"}},
        flows={
            "birth": {"to": "S.young", "count": 40},
            "infection": {"from": "S", "to": "I", "rate": "sum(I) / 1000000", "infection": True},
            "recovery": {"from": "I", "to": "R", "rate": 0.1},
            "older": {"from": ["S", "I", "R"], "along": "age", "rate": "ageing"},
        },
    )
    a, b = np.array([1 / 15, 1 / 60]) / 365.25

    def infectious(force):
        young = force * 40 / (force + a) / (0.1 + a)
        old_susceptible = a * 40 / (force + a) / (force + b)
        return np.array([young, (force * old_susceptible + a * young) / (0.1 + b)])

    force = brentq(lambda x: infectious(x).sum() / PEOPLE - x, 1e-9, 1, xtol=1e-18)
    answer = settle(model)
    assert answer.found.status == "found"
    assert answer.values["I"] == pytest.approx(infectious(force), rel=1e-6)
    assert sum(answer.people.values()) == pytest.approx(40 / a + 40 / b)


@pytest.mark.parametrize("cells", [1e-9, 1, 1e9])
def test_bacteria_in_water_are_not_people_whatever_their_unit(settle, cells):
    infection = INFECTION | {"rate": f"0.1 * B / (B + {2e5 * cells})"}
    water = {"B": {"change": f"{cells} * I - B / 5"}}
    answer = settle(sirs({"infection": infection}, water))
    ill = (0.1 * 5 * PEOPLE - 0.2 * 2e5) / (0.2 * 5 + 0.1 * 5 * 21)
    assert answer.found.status == "found"
    assert answer.values["B"] == pytest.approx(5 * cells * ill, rel=1e-6)
    assert answer.people == pytest.approx({"S": PEOPLE - 21 * ill, "I": ill, "R": 20 * ill})


@pytest.mark.parametrize("level", [-0.5, 0])
def test_a_quantity_can_settle_below_zero_or_at_it(settle, level):
    infection = INFECTION | {"rate": "0.4 * exp(mood) * I / 1000000"}
    quantities = {
        "mood": {"initial": 1, "change": f"({level} - mood) / 300"},
        "debt": {"change": "-infection"},
    }
    answer = settle(sirs({"infection": infection}, quantities))
    assert answer.found.status == "found"
    assert answer.values["mood"] == pytest.approx(level)
    assert answer.people["S"] == pytest.approx(PEOPLE / 2 / np.exp(level))
    assert np.isnan(answer.values["debt"])


def test_a_quantity_that_falls_for_ever_has_no_equilibrium(settle):
    infection = INFECTION | {"rate": "(0.4 + 1 / (1 + x ^ 2)) * I / 1000000"}
    found = settle(sirs({"infection": infection}, {"x": {"change": "-1 / 100"}})).found
    assert found.status == "grows"


def malaria(births):
    return seawall.define_model(
        compartments={"S": 990, "I": 10}
        | {"M": {"initial": 1e7, "of": "mosquitoes"}, "Z": {"of": "mosquitoes"}},
        flows={
            "infection": {"from": "S", "to": "I", "rate": "0.1 * Z / 1000", "infection": True},
            "recovery": {"from": "I", "to": "S", "rate": 0.05},
            "uptake": {"from": "M", "to": "Z", "rate": "0.1 * I / 1000", "infection": True},
            "hatching": {"to": "M", "count": births},
            "dying": {"from": ["M", "Z"], "rate": 0.1},
        },
    )


def test_mosquitoes_are_not_people(settle):
    answer = settle(malaria(births=200))
    r0 = 2 * 0.1 * 0.1 / (0.05 * 0.1)
    assert answer.people["I"] == pytest.approx(1000 * (r0 - 1) / (r0 + 1))
    assert set(answer.people) == {"S", "I"}


def test_mosquitoes_that_dwindle_are_no_loss_of_people(settle):
    assert settle(malaria(births="0.0999 * (M + Z)")).found.status == "dies out"


@pytest.mark.parametrize("beds", [100, 470, 480, 5_000])
@pytest.mark.parametrize("first_beds", [50, 10_000])
def test_beds_that_are_full_or_not(settle, beds, first_beds):
    answer = settle(WARD, {"set": {"beds": beds}}, beds=first_beds)
    wanted = 0.01 * 0.2 * 10 * 500_000 / 21.02
    assert answer.found.status == "found"
    assert answer.people["H"] == pytest.approx(min(beds, wanted), rel=1e-5)
    assert answer.people["U"] == pytest.approx(max(wanted - beds, 0), rel=1e-4, abs=1e-3)


WARD = sirs(
    {
        "recovery": {"from": "I", "to": {"H": 0.01, "R": 0.99}, "rate": 0.2},
        "discharge": {"from": ["H", "U"], "to": "R", "rate": 0.1},
    },
    {"H": {"at_most": "beds", "otherwise": "U"}, "U": 0},
    parameters={"beds": 1},
)


def test_the_ceiling_of_a_rate_is_used_up(settle):
    treatment = {"from": "I", "to": "R", "rate": 0.1, "up_to": 1e12}
    assert settle(sirs({"treatment": treatment})).people["S"] == pytest.approx(PEOPLE / 2)


def test_a_fraction_that_moves_every_day(settle):
    def change(_, x):
        infection = 0.4 * x[0] * x[1] / PEOPLE
        return [0.01 * x[2] - infection, infection - 0.2 * x[1], 0.2 * x[1] - 0.01 * x[2]]

    state = settle(sirs({"isolation": {"from": "I", "to": "R", "fraction": 0.1}})).found.state
    dawn = state + 0.1 * state[1] * np.array([0, -1, 1])
    assert state[1] > 1_000
    assert solve_ivp(change, (0, 1), dawn, rtol=1e-11).y[:, -1] == pytest.approx(state, rel=1e-7)


def test_a_campaign_of_another_day_is_over(settle):
    campaign = {"from": "S", "to": "R", "fraction": "0.8 * on(2021-02-01)"}
    assert settle(sirs({"campaign": campaign})).people["S"] == pytest.approx(PEOPLE / 2)


@pytest.mark.parametrize(
    ("size", "cause"),
    [
        ({"fraction": '0.3 * yearly("09-01")'}, "every day or never"),
        ({"count": '5000 * yearly("03-01", "04-30")'}, "every day or never"),
        ({"fraction": "0.8 * on(2021-03-31)"}, "would move it every day"),
    ],
)
def test_what_happens_once_or_once_a_year_is_refused(settle, size, cause):
    with pytest.raises(seawall.InputError, match=cause):
        settle(sirs({"campaign": {"from": "S", "to": "R", **size}}))


def test_a_yearly_flow_that_is_turned_off_is_no_obstacle(settle):
    campaign = {"from": "S", "to": "R", "fraction": 'coverage * yearly("09-01")'}
    model = sirs({"campaign": campaign}, parameters={"coverage": 0.3})
    assert settle(model, {"set": {"coverage": 0}}).people["S"] == pytest.approx(PEOPLE / 2)


def test_a_switch_is_refused_even_if_only_an_output_reads_it(settle):
    model = sirs(switches={"alarm": {"start": "I > 5000"}}, outputs={"alarmed": "alarm"})
    with pytest.raises(seawall.InputError, match="with the switch 'alarm'"):
        settle(model)


def test_the_report_counts_only_people_as_people():
    model = sirs(compartments={"water": {"change": "I - water"}})
    study = seawall.define_study(
        start="2021-01-01", end="2021-03-31", model=model, equilibrium={"a": {}}
    )
    blocks = blocks_of("equilibrium", seawall.run(study))
    (figure,) = (str(block.spec) for block in blocks if isinstance(block, Figure))
    assert "'S'" in figure
    assert "water" not in figure.lower()


def test_at_rest_a_delay_changes_nothing(settle):
    outputs = {"seen": "0.4 * delayed(infection, gamma(mean=9, sd=4))", "past": "delayed(S, 30)"}
    values = settle(sirs(outputs=outputs)).values
    assert values["seen"] == pytest.approx(0.4 * 0.2 * PEOPLE / 2 / 21)
    assert values["past"] == pytest.approx(PEOPLE / 2)
