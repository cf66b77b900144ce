from pathlib import Path

import pytest

from seawall.config import Problems, load_yaml
from seawall.model import define_model, find_model

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.fixture(scope="session")
def town():
    return find_model(load_yaml(EXAMPLES / "town.yaml", Problems()).mapping()["model"], EXAMPLES)


@pytest.fixture(scope="session")
def baseline():
    """What the town's study sets."""
    return {"npi": lambda day: 0.3 if day < 45 else 0.55, "doses": lambda day: 4000 * (day >= 59)}


@pytest.fixture(scope="session")
def sir():
    return define_model(
        parameters={"beta": 2, "gamma": 1, "people": 1e9, "seeds": 10},
        compartments={"S": "people - seeds", "I": "seeds", "R": 0},
        flows={
            "infection": {"from": "S", "to": "I", "rate": "beta*I / (S+I+R)", "infection": True},
            "recovery": {"from": "I", "to": "R", "rate": "gamma"},
        },
        outputs={"cases": "infection", "total": "cumulative(infection)"}
        | {"rt": "reproduction_number()"},
    )
