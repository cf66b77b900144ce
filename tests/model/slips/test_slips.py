"""Each warning on what a model says, where it must fire and where it must stay quiet."""

import pytest
from ruamel.yaml import YAML
from support.cases import case, names

from seawall import library
from seawall.model import define_model, load_model
from seawall.model.slips import slip_warnings

BASE = """
dimensions: {age: [young, old], strain: [a, b]}
parameters:
  N: {by: age, value: 100}
  contacts: {by: [age, age], value: 1}
  coupling: {by: [strain, strain], value: 1}
  cover: 0.8
  unset: 0
  beds: 50
  day: 2030-01-10
  index: 42
compartments:
  S: {by: age}
  E: {by: age}
  V: {by: age}
  I: {by: [age, strain]}
  R: {by: [age, strain]}
  H: 0
formulas: {pulse: on(day), late: today - 42}
flows: {discharge: {from: H, rate: 0.1}}
"""


def codes(model):
    return [warning.code for warning in slip_warnings(model)]


@pytest.mark.parametrize(
    ("flow", "code"),
    [
        ("from: S, to: S, rate: 0.1", "moves_nobody"),
        ("moves: {S: S, V: V}, count: 5", "moves_nobody"),
        ("moves: {S: V, V: V}, count: 5", None),
        ("from: S.young, to: S.old, rate: 0.1", None),
        ("from: S, along: age, rate: 0.1", None),
        ("from: S, to: V, rate: cover * pulse", "one_day_flow"),
        ("from: S, to: V, rate: unset * age.old * on(day + 1)", "one_day_flow"),
        ("""from: S, along: age, rate: 'yearly("09-01")'""", "one_day_flow"),
        ("from: S.old, to: V, count: cover * S.old * on(day)", "one_day_flow"),
        ("from: S, along: age, count: 1000 * on(day)", "one_day_flow"),
        ("moves: {S: E, E: V}, count: 1000 * on(day)", "one_day_flow"),
        ("moves: {S: V, V: V}, count: 1000 * on(day)", None),
        ("from: S, to: {V: 0.9, S: 0.1}, count: 1000 * on(day)", None),
        ("from: S, to: V, rate: -log(1 - cover) * on(day)", None),
        ("from: S, to: V, rate: cover * on(day) * (today < 2031-01-01)", "one_day_flow"),
        ("""from: S, along: age, rate: 'yearly("09-01") / 5'""", "one_day_flow"),
        ("from: S, to: V, rate: 50 * on(day)", None),
        ("from: S, to: E, rate: 1e-5 * on(day)", None),
        ("""from: S, to: V, rate: 'cover * yearly("09-01", "10-31")'""", None),
        ("from: S, to: V, fraction: cover * on(day)", None),
        ("from: E, to: H, count: 'min(sum(E), beds - H)'", "room_as_count"),
        ("from: S, to: V, count: 'max(0, N - V)'", None),
        ("from: E, to: H, count: (beds - H) / 5", None),
        ("from: R.a, to: I.b, rate: cover * (contacts @ (I / N))", "source_label_rate"),
        ("from: R.a, to: I.b, rate: I.b / N", None),
        ("from: R.a, to: I.b, rate: 'cover * strain.a * sum(I, strain) / N'", None),
        ("from: S, to: E, rate: sum(E) / sum(S + E + H)", "people_repeated"),
        ("from: S, to: I, rate: I / (S + I + R)", "people_repeated"),
        ("from: S, to: I, rate: 'I / (S + sum(I + R, strain))'", None),
        ("from: S, to: I, rate: (I + 0.1 * E) / N", None),
        ("from: S, to: I, rate: cover * contacts @ I / N", "divided_by_row"),
        ("from: S, to: E, rate: 'share(contacts @ (E + V), S + E + V)'", "divided_by_row"),
        ("from: S, to: I, rate: contacts @ I / sum(N)", None),
        ("from: R, to: I, rate: (coupling @ I) / R", None),
        ("from: S, to: I, rate: transpose(contacts) @ I / N", None),
        ("from: S, to: I, rate: (contacts @ I) / (contacts @ N)", None),
        ("from: S, to: I, rate: contacts @ (I / N) / N", None),
        ("from: S, to: V, rate: 0.1 * (today > index)", "day_number"),
        ("from: S, to: V, rate: 0.1 * (0 <= today - 30)", "day_number"),
        ("from: S, to: V, rate: 0.1 * since(index)", "day_number"),
        ("from: S, to: V, rate: 0.1 * (today > day + index)", None),
        ("from: S, to: V, rate: 0.1 * (today - 1978-01-22 > 3)", None),
        ("from: S, to: V, rate: 0.1 * (cos(today / 58) > 0)", None),
    ],
)
def test_a_flow(flow, code):
    written = YAML(typ="safe").load(BASE)
    written["flows"]["x"] = YAML(typ="safe").load(f"{{{flow}}}")
    assert codes(define_model(**written)) == ([code] if code else [])


def test_a_flow_that_moves_nobody_can_be_a_tally():
    flows = {"test": {"from": "S", "to": "S", "rate": 0.1}}
    assert codes(define_model(compartments={"S": 1}, flows=flows, outputs={"tests": "test"})) == []


@pytest.mark.parametrize(
    ("name", "found", "cure"),
    [
        ("w07", ["people_repeated"], "sum(I)"),
        ("w11", ["source_label_rate"] * 2, 'force["'),
        ("w13", ["one_day_flow"] * 2, "fraction"),
        ("w14", ["one_day_flow"], "along"),
        ("w15", ["one_day_flow"], "along"),
        ("w16", ["moves_nobody"], "along"),
        ("w20", ["room_as_count"], "at_most"),
        ("slips/10_", ["divided_by_row"], "contacts @ (I / population)"),
        ("slips/24", ["day_number"], "since("),
    ],
)
def test_a_case_names_its_cure(name, found, cure):
    warnings = list(slip_warnings(case(name).model))
    assert [warning.code for warning in warnings] == found
    assert all(cure in warning.cure for warning in warnings)


def test_sound_models_are_quiet():
    sound = [*names("right/*"), *names("slips/00*"), "w12", "m02", "m09", "m10"]
    models = [*(case(name).model for name in sound), *map(load_model, library.models())]
    assert [code for model in models for code in codes(model)] == []
