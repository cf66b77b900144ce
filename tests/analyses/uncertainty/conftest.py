"""A ward that fills at a steady, estimated rate, so that every draw's results have closed forms."""

import pytest
from support.fits import START, daily, day

import seawall

WARD = seawall.define_model(
    dimensions={"age": ["young", "old"]},
    parameters={
        "arrivals": {"value": 5, "between": [0, 24]},
        "part": {"by": "age", "value": [0.25, 0.75]},
        "diverted": {"value": 0, "between": [0, 1]},
    },
    compartments={"H": {"by": "age", "initial": 0}},
    flows={"admission": {"to": "H", "count": "arrivals * part * (1 - diverted)"}},
    outputs={"admitted": "admission", "inside": "H"},
)


@pytest.fixture(scope="session")
def ward():
    """Twenty arrive a day, give or take 1.4, for a hundred days."""

    def study(**keys):
        fit = {
            "estimate": {"arrivals": {}},
            "match": {"admitted": {"data": "counted", "error": "poisson"}},
        }
        shared = {
            "data": {"counted": daily([18, 25, 16, 21, 20, 14, 26, 19, 22, 19])},
            "fit": fit,
            "measures": {"most": "peak(inside)"},
        }
        keys = {key: value for key, value in (shared | keys).items() if value is not None}
        return seawall.define_study(title="Synthetic", start=START, end=day(99), model=WARD, **keys)

    return study
