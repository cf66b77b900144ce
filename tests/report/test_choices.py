"""Sweeps over named values, as charts."""

from support.reports import blocks_of
from support.studies import tank

import seawall
from seawall.report.blocks import Figure

ARRIVALS = {"arrivals": {"choices": {"very_few": 1, "old_only": {"young": 0}}}}


def drawn(vary, mark):
    results = seawall.run(tank(sweeps={"it": {"vary": vary}}), only="sweeps")
    (figure,) = (block for block in blocks_of("sweeps", results) if isinstance(block, Figure))
    layers = [layer for layer in figure.spec["layer"] if layer["mark"]["type"] == mark]
    return figure, [record for layer in layers for record in layer["data"]["values"]]


def test_choices_alone_are_bars():
    _, bars = drawn(ARRIVALS, "bar")
    assert [(bar["name"], bar["value"]) for bar in bars] == [("very few", 40), ("old only", 60)]


def test_each_choice_is_a_line_over_the_setting_with_the_most_values():
    opening = {"choices": {"late": "2021-01-11", "early": "2021-01-01"}}
    figure, lines = drawn(ARRIVALS | {"opening": opening, "leaving": [1, 0]}, "line")
    assert {line["series"]: (line["x"], line["y"]) for line in lines} == {
        "very few": ([0, 1], [20, 20]),
        "old only": ([0, 1], [30, 30]),
    }
    assert "opening is late" in figure.caption
