"""What a backtest says of tables that are written by hand, and where it stays quiet."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

import seawall
from seawall.analyses.forecast.backtest_findings import cautions, chance_finding, findings
from seawall.analyses.forecast.peaks import chance_scores

STUDY = seawall.define_study(
    start="2030-01-01",
    end="2030-01-31",
    model={"compartments": {"H": 1}, "flows": {}, "outputs": {"beds": "H"}},
)
GOOD = (0.5, 0.5, 0.5, 0.5)
PEAK = {"typical_factor": 1.3, "naive_factor": 1.9, "most_too_high": 2.5, "most_too_low": 1}
PEAK |= {"coverage_95": 0.95, "median_width": 6}


def backtest(log=GOOD, plain=GOOD, coverage=0.95, origins=40, peak=None, chances=(), happened=()):
    """`log` and `plain` are the scores by horizon. Every origin has four outcomes."""
    ratios = {"relative_log_wis": log, "relative_wis": plain}
    pooled = {name: np.mean(values) for name, values in ratios.items()}
    pooled |= {"baseline_wis": 1, "coverage_95": coverage, "forecasts": 4 * origins}
    weeks = {"origin": np.arange(origins).repeat(4), "observed": 1, "verdict": "converged"}
    given = {"origin": range(len(chances)), "chance": chances, "happened": happened}
    tables = {
        "pooled": [pooled],
        "scores": {"horizon": [1, 2, 3, 4], **ratios},
        "forecasts": weeks,
        "peak_scores": [PEAK | {"origins": origins} | (peak or {})],
        "chances": given | {"limit": 5000, "naive_chance": 0},
    }
    tables = {name: pd.DataFrame(table).assign(output="beds") for name, table in tables.items()}
    request = SimpleNamespace(weeks=4, limits={"beds": 5000} if chances else {})
    scores = chance_scores(tables["chances"])
    return SimpleNamespace(study=STUDY, request=request, chance_scores=scores, **tables)


@pytest.mark.parametrize(
    "keys",
    [
        {},
        {"log": [1.004] * 4, "peak": {"typical_factor": 1.9}},
        {"plain": [0.5, 1.1, 0.5, 0.5]},
        {"coverage": 0.88, "peak": {"coverage_95": 0.875}},
        {"coverage": 0.8, "origins": 10},  # 32 of 40 rows would be too few, but 8 of 10 is not
        {"chances": [0.9, 0.2], "happened": [1, 0]},
        {"chances": [0.1, 0.2], "happened": [0, 0]},
    ],
)
def test_sound_forecasts_get_no_caution(keys):
    assert list(cautions(backtest(**keys))) == []


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"log": [1.5] * 4}, "worse than a naive forecast on the log scale."),
        ({"plain": [1.5, 1.5, 0.9, 1.5]}, "worse than a naive forecast on the plain scale."),
        ({"log": [1.1] * 4, "plain": [1.5] * 4}, "on both scales."),
        ({"log": [0.5, 0.7, 1.1, 1.2]}, "on the log scale from 3 weeks ahead."),
        ({"log": [0.9, 1.5, 1.5, 1.5]}, "on the log scale from 2 weeks ahead."),
        (
            {"log": [1.5] * 4, "plain": [0.5, 1.1, 0.9, 1.1]},
            "on the log scale and on the plain scale from 4 weeks ahead.",
        ),
        ({"peak": {"typical_factor": 2}}, "worse than a naive forecast for the peak."),
        ({"chances": [0.1, 0.9], "happened": [1, 0]}, "for the chance of passing the limit."),
        ({"coverage": 0.8}, "held clearly too few outcomes, for the weeks:"),
        ({"peak": {"coverage_95": 0.75}}, "held clearly too few outcomes, for the peak:"),
        ({"origins": 9}, "too few outcomes to judge the forecasts of beds: 9 origins"),
        ({"peak": {"origins": 3}}, "too few outcomes to judge the peak of beds: 3 origins"),
    ],
)
def test_each_fault_gets_its_one_caution(keys, words):
    tested = backtest(**keys)
    (said,) = cautions(tested)
    assert words in said
    assert said in findings(tested)


def test_the_peak_in_words():
    assert findings(backtest())[1] == (
        "Beds: the peak over 4 weeks was typically off by a factor of 1.30 (a naive forecast by "
        "1.90), and at worst 2.50 times too high. Its 95% interval held 95% of 40 outcomes, with "
        "an upper end typically 6 times the lower."
    )


@pytest.mark.parametrize(
    ("happened", "words"),
    [
        (
            [1, 0, 0, np.nan],
            "from 1 of 3 origins: 1 of the 2 with a chance of over 50%, and 0 of the 1 with a "
            "chance of 50% or less. The Brier score is 0.137, and a naive forecast's 0.333",
        ),
        (
            [0, 0, 0, np.nan],
            "none of the 3 origins, so the chances could not be judged. The highest chance given "
            "was 90%.",
        ),
        ([1, 1, 1, 1], "all of the 4 origins, so the chances could not be judged. The lowest"),
    ],
)
def test_the_chances_in_words(happened, words):
    tested = backtest(chances=[0.9, 0.6, 0.2, 0.95], happened=happened)
    assert words in chance_finding(tested, "beds")


def test_nothing_is_said_of_chances_with_no_limit():
    assert not any("limit" in said for said in findings(backtest()))
