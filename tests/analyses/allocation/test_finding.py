"""The finding: its unit, its intervals, its share of draws, and what the answer changes to."""

from dataclasses import replace

import numpy as np
import pytest
from support.reports import findings_of

from seawall.analyses.allocation import doubts
from seawall.analyses.allocation.answer import answer
from seawall.report.wording import number

OLDEST = {"oldest": {"tiers": ["old", "middle", "young"]}}
NAN = np.nan


@pytest.fixture(scope="module")
def results(town):
    uncertain = {"uncertainty": {"inputs": {"beta": "uniform(min=0.03, max=0.1)"}}}
    vary = {"beta": [0.0401, 0.12], "doses": [3000, 3001]}
    return town.run(uncertain, strategies=OLDEST, draws=40, vary=vary)


@pytest.fixture(scope="module")
def advice(results):
    return results.outcomes["allocation"].advice["a"]


def with_cases(advice, *cases, **changes):
    """Each case is the best order's value, “oldest”'s, and that of an order found for it."""
    first = advice.robustness[0]
    made = [
        replace(first, values=np.array([*[best] * 3, oldest, 999]), least=least, order=order)
        for best, oldest, least, order in cases
    ]
    made = [replace(each, position=n) for n, each in enumerate(made, start=1)]
    none = {"in_ranges": advice.in_ranges[:0], "combinations": advice.combinations[:0]}
    return replace(advice, robustness=made, **none | changes)


def test_the_intervals_and_the_share_are_those_of_the_draws(results, advice):
    (finding,) = findings_of("allocation", results)
    best, oldest = (
        advice.in_draws[:, advice.strategies.index(x), 0] for x in ("best_order", *OLDEST)
    )
    saved = oldest - best
    assert saved.min() < 0 < saved.max()
    assert f"people (95% interval {number(best.min())} to {number(best.max())})" in finding
    assert f"(95% interval {number(-saved.min())} higher to {number(saved.max())} lower)" in finding
    share = f"{np.mean(saved > 0):.0%}"
    assert f"wins or ties in {share} of 40 draws, and loses most to “oldest”." in finding
    assert len(finding.split()) < 100


def test_the_order_that_it_changes_to_is_better_there(town, results, advice):
    assert findings_of("allocation", results)[0].endswith(
        "if “Chance of infection” is 0.12, start with old (frail), then old (well)."
    )
    told, advised = town.brute([[3, 3, 3, 3, 2, 1], advice.solution.order], beta=0.12)[:, 0]
    assert told < 0.95 * advised


def test_draws_that_failed_are_not_counted(advice):
    draws = np.repeat(advice.values[None], 40, axis=0) * np.linspace(1, 2, 40)[:, None, None]
    draws[:3] = NAN
    assert doubts.sureness(replace(advice, in_draws=draws)).endswith("ties in all 37 draws.")


def test_draws_that_are_all_alike_give_no_interval(results, advice):
    alike = replace(advice, in_draws=np.repeat(advice.values[None], 40, axis=0))
    assert "interval" not in answer(results, alike)
    assert doubts.sureness(alike) == "No interval is known, since the draws do not move it."


@pytest.mark.parametrize(
    ("cases", "words"),
    [
        ([], "No other conditions were tried."),
        ([(100, 100, 96, ())], "No single value that was tried changes the answer by over 5%."),
        ([(100, 120, 100, ()), (NAN, NAN, NAN, ())], "by over 5%, though 1 gave no result."),
        ([(NAN, NAN, NAN, ())], "None of the other values that were tried gave a result."),
        ([(100, 98, 98, ())] * 2, "“Chance of infection” is 1 or 2, follow “oldest”."),
        ([(100, 120, 90, (3, 1, 3, 2, 3, 3))], "after young (frail) serve middle (frail), then"),
    ],
)
def test_what_the_answer_changes_to(advice, cases, words):
    assert words in doubts.flips(with_cases(advice, *cases))


def test_of_many_changes_the_two_that_gain_most_are_told(advice):
    orders = [tuple(1 + (g != first) for g in range(6)) for first in (0, 2, 4)]
    cases = [(100, 120, least, order) for least, order in zip((90, 50, 70), orders, strict=True)]
    told = doubts.flips(with_cases(advice, *cases))
    assert told.index("2, start with middle (well)") < told.index("3, start with old (well)")
    assert told.endswith("It also changes under 1 other value.")


def test_a_loss_that_takes_several_changes_together_is_told(advice):
    joint = {"in_ranges": advice.in_ranges, "combinations": advice.combinations}
    assert doubts.flips(with_cases(advice, (100, 120, 100, ()), **joint)).endswith(
        "but “oldest” wins in 2 combinations, and only where “Chance of infection” is 0.12."
    )


def test_where_no_order_matters_it_claims_no_win(town):
    (finding,) = findings_of("allocation", town.run(strategies=OLDEST, set={"beta": 0, "doses": 1}))
    assert "all at once. That ties with “oldest”, and brings" in finding
    assert "No strategy that it was compared with differs from it." in finding


def test_a_near_tie_is_called_one(results, advice):
    values = advice.values.copy()
    values[advice.strategies.index("oldest")] = 1.0005 * values[0]
    assert "about the same as under “oldest”" in answer(results, replace(advice, values=values))


def test_a_share_is_called_one_and_an_unknown_unit_is_left_to_the_name(results, advice):
    deaths, cases = (results.study.measures[x] for x in ("total_deaths", "total_cases"))
    for node, words in (
        (deaths.node / cases.node, "to a share of 72.7 ("),
        (deaths.node * cases.node, "to 72.7 ("),
    ):
        measures = (replace(deaths, node=node), *advice.question.measures[1:])
        question = replace(advice.question, measures=measures)
        assert f"brings “Deaths” {words}" in answer(results, replace(advice, question=question))
