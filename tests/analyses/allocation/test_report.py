"""The section that an official reads."""

import altair
import pytest
from support.reports import blocks_of, findings_of

from seawall.analyses.allocation import sentences
from seawall.report import wording
from seawall.report.blocks import Figure, Paragraph, TableBlock
from seawall.report.drawing import legends_beside

QUESTION = {
    "about": "Fewest deaths",
    "strategies": {"oldest": {"tiers": ["old", "middle", "young"]}, "everyone": 1},
    "front": ["total_cases", "total_deaths"],
    "vary": {"beta": [0.12, 0.0401]},
}


@pytest.fixture(scope="module")
def results(town):
    return town.run(**QUESTION)


def of_kind(results, kind):
    return [block for block in blocks_of("allocation", results) if isinstance(block, kind)]


def test_the_finding_says_who_first_what_it_saves_and_when_it_flips(results):
    table = results.tables["allocation/a"].query("measure == 'total_deaths'").set_index("strategy")
    (finding,) = findings_of("allocation", results)
    assert finding.startswith("Fewest deaths: for the lowest “Deaths”, serve young (frail), then")
    assert f"which is {wording.number(table.loc['oldest', 'saved'])} (" in finding
    assert "lower than under “oldest”" in finding
    best = wording.number(table.loc["best_order", "value"])
    assert f"brings “Deaths” to {best} people, which" in finding
    assert finding.endswith(
        "No interval is known, since there are no draws. The answer can change: "
        "if “Chance of infection” is 0.12, start with old (frail), then old (well)."
    )


def test_the_tables(results):
    order, savings, *_, conditions = of_kind(results, TableBlock)
    assert order.rows[0][:2] == ("1. Young (frail)", "1 Jan 2021")
    assert [row[0] for row in savings.rows][-2:] == ["Oldest", "Everyone"]  # which is the current
    assert savings.rows[-1][1].detail.startswith("best order saves")
    assert [row[-1].text for row in conditions.rows] == ["Changes", "Holds"]
    assert "Start with old (frail)" in conditions.rows[0][-1].detail


def test_it_says_where_the_best_order_loses(results):
    said = of_kind(results, Paragraph)[-1]
    assert said.detail == (
        "The best order wins or ties in 50% of 2 combinations of the values that were varied. "
        "“oldest” wins in 1 combination, and only where “Chance of infection” is 0.12."
    )


def test_shares_that_gain_are_set_out(town):
    results = town.run(minimise="peak_beds", every=15, set={"beta": 0.03, "doses": 1500})
    periods = of_kind(results, TableBlock)[-1]
    assert periods.rows[0][0] == "1 January 2021 to 15 January 2021"
    assert any("%" in row[1] for row in periods.rows)


def test_the_named_strategies_are_marked_on_the_front(results):
    (figure,) = of_kind(results, Figure)
    altair.LayerChart.validate(legends_beside(figure.spec))
    marked = {point["name"]: point for point in figure.spec["layer"][-1]["data"]["values"]}
    values = results.tables["allocation/a"].set_index(["strategy", "measure"])["value"]
    assert marked["Oldest"]["x"] == pytest.approx(values["oldest", "total_cases"], rel=1e-5)
    assert marked["Best order"]["y"] == pytest.approx(
        values["best_order", "total_deaths"], rel=1e-5
    )


def test_it_warns_if_the_current_plan_serves_others_and_does_better(town):
    first = of_kind(town.run(eligible=["young"]), Paragraph)[0]
    assert first.is_warning
    assert first.text.startswith("For the lowest “Deaths”, keep the current plan.")
    assert "higher than under the current plan" in first.text


def test_with_no_supply_it_advises_nothing(town):
    results = town.run(set={"doses": 0})
    assert findings_of("allocation", results) == []
    assert "Nobody is served" in of_kind(results, Paragraph)[0].text


@pytest.mark.parametrize(
    ("groups", "words"),
    [
        ([4, 5], "old"),
        ([1, 3, 5], "young, middle and old (frail)"),
        ([3, 4, 5], "middle (frail) with old"),
    ],
)
def test_groups_in_words(results, groups, words):
    campaign = results.study.analyses["allocation"].items["a"].campaign
    assert sentences.who(campaign, groups) == words
