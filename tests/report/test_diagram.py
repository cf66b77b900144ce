import itertools
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from seawall.model import define_model, load_model
from seawall.report.diagram.layout import lay_out
from seawall.report.diagram.picture import flow_diagram

SVG = "{http://www.w3.org/2000/svg}"
arrows = st.tuples(st.integers(0, 11), st.integers(0, 11)).filter(lambda pair: pair[0] != pair[1])


def texts(diagram):
    return [node.text for node in ElementTree.fromstring(diagram.svg).iter(f"{SVG}text")]


@settings(max_examples=25)
@given(st.lists(arrows, max_size=20))
def test_nothing_overlaps_and_every_arrow_joins_its_boxes_row_by_row(pairs):
    layout = lay_out([60] * 12, pairs, [20] * len(pairs))
    widths = dict.fromkeys(range(12), 60) | dict.fromkeys(layout.labels, 20)
    for a, b in itertools.combinations(range(len(layout.rows)), 2):
        if layout.rows[a] == layout.rows[b]:
            room = (widths.get(a, 0) + widths.get(b, 0)) / 2
            assert abs(layout.centres[a] - layout.centres[b]) > room
    for pair, path in zip(pairs, layout.paths, strict=True):
        assert (path[0], path[-1]) == pair
        assert {layout.rows[b] - layout.rows[a] for a, b in itertools.pairwise(path)} in ({1}, {-1})


def test_only_the_last_arrow_of_a_cycle_points_up():
    assert lay_out([40] * 3, [(0, 1), (1, 2), (2, 0)], [0] * 3).rows[:3] == [0, 2, 4]


def test_thirty_compartments_and_forty_flows_fit_the_page_at_full_size():
    steps = ["SE", "VE", "EP", "PI", "PA", "IH", "HU", "UD", "IR", "AR", "HR", "RS", "SV"]
    links = [(a + group, b + group) for group in "123" for a, b in steps] + [("V1", "S2")]
    model = define_model(
        compartments={name: 1 for link in links for name in link},
        flows={f"{a}_{b}": {"from": a, "to": b, "rate": 0.1} for a, b in links},
    )
    diagram = flow_diagram(model)
    assert (len(model.compartments), len(model.flows)) == (30, 40)
    assert int(ElementTree.fromstring(diagram.svg).get("width")) <= 800
    assert set(texts(diagram)) >= {*model.compartments, *map(str, range(1, 41))}


def test_a_small_model_has_named_arrows_and_shows_who_enters_and_leaves():
    model = define_model(
        compartments={"S": 1},
        flows={"birth": {"to": "S", "count": 1}, "natural_death": {"from": "S", "rate": 1}},
    )
    assert set(texts(flow_diagram(model))) >= {"birth", "natural death", "enter", "leave"}


def test_a_move_within_a_compartment_is_named_beneath():
    assert "not drawn: boosting" in flow_diagram(load_model("korea-omicron")).caption


@pytest.mark.parametrize(("count", "is_drawn"), [(12, True), (13, False)])
def test_a_tangle_is_not_drawn(count, is_drawn):
    names = [f"C{k}" for k in range(count)]
    flows = {a + b: {"from": a, "to": b, "rate": 1} for a, b in itertools.permutations(names, 2)}
    model = define_model(compartments=dict.fromkeys(names, 1), flows=flows)
    assert (flow_diagram(model) is not None) == is_drawn


def test_stages_limits_and_what_is_not_people_are_shown():
    model = define_model(
        compartments={"E": 1, "H": {"at_most": 5, "otherwise": "U"}, "U": 0}
        | {"B": {"change": "onset - B", "of": "bacteria"}},
        flows={
            "onset": {"from": "E", "to": "H", "rate": 1, "stages": 3},
            "clearing": {"from": "U", "fraction": 0.1},
        },
    )
    shown = {"in 3 stages", "at most 5", "bacteria", "if it is full", "a share at once"}
    assert set(texts(flow_diagram(model))) >= {*shown, "affects; nobody moves"}
