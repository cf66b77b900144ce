import pytest

import seawall

SIRS = {
    "parameters": {
        "beta": 0.5,
        "gamma": 0.2,
        "waning": 0.01,
        "severe_share": 0.02,
        "stay": 10,
        **dict.fromkeys(["fatality", "births", "mortality", "doses", "arrivals"], 0),
    },
    "compartments": {"S": 999_000, "I": 1_000, "R": 0, "D": 0, "H": 0, "Confirmed": 0},
    "formulas": {"N": "S + I + R"},
    "flows": {
        "infection": {"from": "S", "to": "I", "rate": "beta * I / N", "infection": True},
        "recovery": {"from": "I", "to": {"D": "fatality", "R": "1 - fatality"}, "rate": "gamma"},
        "loss": {"from": "R", "to": "S", "rate": "waning"},
        "birth": {"to": "S", "count": "births"},
        "death": {"moves": dict.fromkeys("SIR", "D"), "rate": "mortality"},
        "arrival": {"to": "I", "count": "arrivals"},
        "vaccination": {"from": "S", "to": "R", "count": "doses"},
        "admission": {"to": "H", "count": "severe_share * infection"},
        "discharge": {"from": "H", "rate": "1 / stay"},
        "counting": {"to": "Confirmed", "count": "infection"},
    },
    "outputs": {
        "cases": "infection",
        "severe": "H",
        "deaths": "recovery.D",
        "given": "vaccination",
        "so_far": "cumulative(infection)",
        "confirmed_share": "Confirmed / N",
        "rt": "reproduction_number()",
    },
}
"""A million people. The beds and the running total are counted beside them."""


@pytest.fixture(scope="session")
def sirs():
    return seawall.define_model(**SIRS)


@pytest.fixture(scope="session")
def settle(sirs):
    """The answer for a model, by default SIRS, with some parameters set."""

    def settle(model=sirs, question=None, **values):
        study = seawall.define_study(
            start="2021-01-01",
            end="2021-03-31",
            model=model,
            set=values,
            equilibrium={"end": question},
        )
        return seawall.run(study, only="equilibrium").outcomes["equilibrium"].answers["end"]

    return settle
