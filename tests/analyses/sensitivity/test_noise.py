"""A result that is rounding or the solver's noise has no indices. One that is tiny keeps them."""

import numpy as np
import pytest

import seawall
from seawall.scenarios.precision import varies

NOISE = {
    "difference": "under(cases, baseline) - cases",
    "reduced": "reduction(cases, baseline)",
    "magnified": "1e12 * difference",
    "missing": "peak(S + I + H + R - 1e6)",
    "cost_of_each": "1000 * stay / (difference + 1e-7)",
}
TINY = {
    "risk": "1e-9 * stay",
    "chance": "1 - exp(-1e-15 * stay * cases)",
    "few_of_many": "under(cases, baseline) - cases * (1 - 3e-7 * stay)",
}
RANGES = {"severe": {"between": [0.01, 0.05]}, "stay": {"between": [0.1, 10]}}


@pytest.mark.parametrize(
    "analysis",
    [
        {"method": "prcc", "samples": 100, "vary": RANGES},
        {"method": "sobol", "samples": 32, "vary": RANGES},
        {"method": "local", "vary": [*RANGES], "set": {"stay": 5, "severe": 0.5}},
    ],
    ids=lambda analysis: analysis["method"],
)
def test_only_real_results_have_indices(analysis):
    """Neither input enters the equations of S or I, but both change the solver's steps."""
    study = seawall.define_study(
        start="2030-01-01",
        end="2030-06-30",
        model={
            "parameters": {"severe": 0.02, "stay": 0.2},
            "compartments": {"S": 999_990, "I": 10, "H": 0, "R": 0},
            "flows": {
                "infection": {"from": "S", "to": "I", "rate": "0.5 * I / 1e6"},
                "outcome": {"from": "I", "to": {"H": "severe", "R": "1 - severe"}, "rate": 0.25},
                "discharge": {"from": "H", "to": "R", "rate": "1 / stay"},
            },
        },
        measures={"cases": "total(infection)", **NOISE, **TINY},
        sensitivity={"a": {**analysis, "measures": [*NOISE, *TINY]}},
    )
    table = seawall.run(study, only="sensitivity").tables["sensitivity/a"]
    leaders = table[table["rank"] == 1]
    assert leaders["result"].tolist() == [*TINY]
    assert set(leaders["input"]) == {"stay"}


def test_one_noisy_or_failed_run_does_not_hide_what_the_others_show():
    values, noise = np.array([[1, 2, 1e9, np.nan], [1, 1.1, 1e9, np.nan]]), [0.1, 0.1, 2e9, np.nan]
    assert varies(values, np.array(noise)).tolist() == [True, False]
