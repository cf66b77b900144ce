"""Units, as they are worked out from a model's graph."""

import pytest

import seawall
from seawall.model import graph, units
from seawall.model.pooling import added_up
from seawall.model.syntax import parse
from seawall.study.meaning.units import measure_unit

MODEL = {
    "dimensions": {"age": ["young", "old"]},
    "parameters": {
        "N": {"by": "age", "value": [6000, 4000]},
        "standard": {"by": "age", "value": [0.5, 0.5]},
        "stay": {"by": "age", "value": [4, 8]},
        "r0": 2,
        "gamma": 0.2,
        "seen": 0.4,
        "price": 30,
        "doses": 10,
        "beds": 50,
        "waning": {"value": 0.5, "per": "year"},
        "opening": "2030-02-01",
    },
    "compartments": {
        "S": {"by": "age", "initial": "N - I"},
        "I": {"by": "age", "initial": "0.5 * stay"},
        "H": {"by": "age", "at_most": "beds", "otherwise": "R"},
        "R": {"by": "age"},
        "M": {"initial": 500, "of": "mosquitoes"},
        "B": {"change": "sum(I) - B / 5"},
    },
    "formulas": {"force": "(1 - shut / 2) * r0 / 5 * sum(I) / sum(N)"},
    "flows": {
        "infection": {"from": "S", "to": "I", "rate": "force", "infection": True},
        "outcome": {"from": "I", "to": {"H": 0.1, "R": 0.9}, "rate": "1 / stay", "stages": 3},
        "discharge": {"from": "H", "to": "R", "rate": "gamma"},
        "loss": {"from": "R", "to": "S", "rate": "waning"},
        "jab": {"from": "S", "to": "R", "count": "doses * since(opening)"},
        "ageing": {"from": ["S", "R"], "along": "age", "rate": 0.0001},
        "hatching": {"to": "M", "count": 10},
    },
    "switches": {"shut": {"start": "sum(H) > 40", "stop": "sum(H) < 10"}},
}
OUTPUTS = {
    "I": "people",
    "N - S": "people",
    "min(sum(H), beds)": "people",
    "M": "mosquitoes",
    "hatching": "mosquitoes a day",
    "B": "",
    "outcome.H + ageing": "people a day",
    "seen * infection": "people a day",
    "infection * since(opening) * shut": "people a day",
    "if(shut, infection, 0)": "people a day",
    "I / stay": "people a day",
    "gamma * H": "people a day",
    "waning * R": "people a day",
    "force * S": "people a day",
    "doses": "people a day",
    "cumulative(0.4 * infection)": "people so far",
    "cumulative(infection) - cumulative(outcome)": "people",
    "cumulative(H)": "person-days so far",
    "R / N": "share",
    "1 - S / (S + I + H + R)": "share",
    "cumulative(infection) / N": "share",
    "share(outcome.H, outcome)": "share",
    "infection / N": "share a day",
    "100000 * H / N": "per 100,000",
    "reproduction_number()": units.REPRODUCTION_NUMBER,
    "today - opening": "days",
    "stay": "days",
    "r0": "",
    "0.2 * I": "",
    "I / 5": "",
    "price * jab": "",
    "I + infection": "",
    "M / sum(N)": "",
}
MEASURES = {
    "total(infection, 2030-01-05)": "people",
    "total(H)": "person-days",
    "mean(H)": "people",
    "lowest(infection)": "people a day",
    "value_on(cumulative(infection), opening + 3)": "people",
    "value_on(R / N, 2030-02-01)": "share",
    "mean(reproduction_number())": units.REPRODUCTION_NUMBER,
    "per_100k(total(infection))": "per 100,000",
    "date_of_peak(H)": "date",
    "first_day(shut)": "date",
    "first_day(shut) - date_of_peak(H)": "days",
    "days_above(H, beds)": "days",
    "total(shut)": "days",
    "total(price * jab)": "",
}
ELSEWHERE = {
    "under(total(infection), baseline) - under(total(infection), other)": "people",
    "reduction(total(infection), other)": "share",
    "first_day(shut) - 7": "date",
}


@pytest.fixture(scope="module")
def study():
    return seawall.define_study(
        start="2030-01-01",
        end="2030-03-31",
        model=MODEL | {"outputs": {f"o{i}": text for i, text in enumerate(OUTPUTS)}},
        scenarios={"other": {"set": {"r0": 1}}},
        measures={f"m{i}": text for i, text in enumerate(MEASURES | ELSEWHERE)},
    )


def node_of(study, text):
    return study.model.outputs[f"o{list(OUTPUTS).index(text)}"].node


def test_the_units_of_outputs(study):
    assert {text: units.unit_of(study.model, node_of(study, text)) for text in OUTPUTS} == OUTPUTS


def test_the_units_of_measures(study):
    measures = study.measures.values()
    assert {x.text: measure_unit(study, x).words for x in measures} == MEASURES | ELSEWHERE
    own = (x for x in measures if x.text in MEASURES)
    assert {x.text: measure_unit(study, x).words for x in own} == MEASURES


def test_a_fit_adds_up_the_days_of_flows_only(study):
    assert [text for text in OUTPUTS if units.is_flow_total(node_of(study, text))] == [
        "hatching",
        "outcome.H + ageing",
        "seen * infection",
        "infection * since(opening) * shut",
        "if(shut, infection, 0)",
        "cumulative(0.4 * infection)",
        "cumulative(infection) - cumulative(outcome)",
        "cumulative(infection) / N",
        "infection / N",
        "price * jab",
        "I + infection",
    ]


@pytest.mark.parametrize("text", ["I", "seen * infection", "R / N"])
def test_what_is_delayed_or_shifted_keeps_its_unit(study, text):
    x, model = node_of(study, text), study.model
    late = model.scope.node(parse(f"delayed({text}, stay)"))
    for node in (late, graph.shift(x, x.dims[0])):
        assert units.unit_of(model, node) == OUTPUTS[text]
        assert units.is_flow_total(node) == (text == "seen * infection")
        assert units.can_be_added(node) == (text != "R / N")


@pytest.mark.parametrize(
    ("start", "rate"),
    [
        ("N - 1", "beta * I"),
        ("N * (1 - seeded)", "beta * I"),
        ("0.99 * N", "beta * I"),
        ("N * seeded", "beta * I"),
        ("9999", "beta * I / N"),
    ],
)
def test_a_parameter_is_people_by_its_use(start, rate):
    model = seawall.define_model(
        parameters={"N": 10_000, "seeded": 0.01, "beta": 0.001},
        compartments={"S": start, "I": 1},
        flows={"infection": {"from": "S", "to": "I", "rate": rate}},
        outputs={"positive": "I / N"},
    )
    assert units.unit_of(model, model.outputs["positive"].node) == units.SHARE


@pytest.mark.parametrize(
    ("text", "pooled"),
    [
        ("R / N", "sum(R) / sum(N)"),
        ("share(H, H + R)", "share(sum(H), sum(H + R))"),
        ("100000 * infection / N", "sum(100000 * infection) / sum(N)"),
        ("0.9 * (R / N) + 0.01", "0.9 * (sum(R) / sum(N)) + 0.01"),
        ("cumulative(infection / N)", "cumulative(sum(infection) / sum(N))"),
        ("delayed(R / N, 14)", "delayed(sum(R) / sum(N), 14)"),
        ("R / sum(N)", None),
        ("standard * R / N", None),
        ("standard * (R / N)", None),
        ("standard * infection / N", None),
        ("I / stay", None),
        ("R / N > 0.5", None),
    ],
)
def test_shares_are_pooled_and_all_else_is_added(text, pooled):
    model = seawall.define_model(**MODEL, outputs={"x": text, "all": pooled or f"sum({text})"})
    assert added_up(model, model.outputs["x"].node) is model.outputs["all"].node
