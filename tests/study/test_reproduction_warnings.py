"""Warnings that a reproduction number misses part of the model, and where there must be none."""

import pytest
from support.cases import case, names

import seawall
from seawall.scenarios.settings import default_inputs
from seawall.study.meaning.reproduction import reproduction_warnings


def found_in(study):
    return list(reproduction_warnings(study, default_inputs(study.model)))


def warnings(compartments=None, end="2030-06-30", outputs=None, **flows):
    """Of SIR with a number of 0.8, and with some flows added or replaced."""
    model = {
        "compartments": {"S": 1e6, "I": 1, "R": 0} | (compartments or {}),
        "formulas": {"N": "S + I + R"},
        "flows": {"infection": infection("0.2 * I / N"), "recovery": move("I", "R", 0.25)} | flows,
        "outputs": outputs or {"rt": "reproduction_number()"},
    }
    return found_in(seawall.define_study(start="2030-01-01", end=end, model=model))


def move(source, to, rate):
    return {"from": source, "to": to, "rate": rate}


def infection(rate, to="I", source="S"):
    return move(source, to, rate) | {"infection": True}


@pytest.mark.parametrize(
    ("name", "code", "said", "cure"),
    [
        ("w01", "count_left_out", "It is 0 on 2030-01-01, and would be 1.51", "'change"),
        ("w02", "count_left_out", "would be 2.01", "'change"),
        ("w04", "count_left_out", "'I_in'", "'along'"),
        ("w05", "count_left_out", "would be 2.5", "'stages'"),
        ("w06", "unmarked_infection", "'fed'", "reproduction_number(S)"),
    ],
)
def test_the_cases_are_named_with_their_cure(name, code, said, cure):
    (warning,) = (x for x in seawall.run(case(name), only="data").warnings if x.code == code)
    assert said in warning.text
    assert cure in warning.cure


@pytest.mark.parametrize("name", [*names("right/*.yaml"), *names("slips/00_*.yaml"), "w03", "w17"])
def test_sound_studies_have_no_warning(name):
    levels = [each.level for each in found_in(case(name))]
    assert levels == ["note"] * (name == "right/stock")


@pytest.mark.parametrize(
    ("flow", "cure"),
    [
        ({"from": "I", "to": "R", "count": "0.1 * I"}, "'rate'"),
        ({"from": "I", "to": "R", "count": 0.001}, "'rate'"),
        ({"from": "I", "to": "R", "fraction": 0.1}, "'rate'"),
        ({"from": "R", "to": "I", "count": "0.01 * R"}, "'rate'"),
        ({"from": "S", "to": "I", "count": "0.02 * S * I / N"}, "'infection: true'"),
        ({"to": "I", "count": "0.02 * I"}, "births"),
    ],
)
def test_a_count_that_changes_the_number_is_named_unless_it_is_disowned(flow, cure):
    (warning,) = warnings(extra=flow)
    assert (warning.code, warning.level) == ("count_left_out", "warning")
    assert cure in warning.cure
    assert not warnings(extra=flow, outputs={"I": "I"})
    assert not warnings(extra=flow | {"infection": False}, end="2030-01-20")


def test_a_number_that_only_scales_a_parameter_is_checked_too():
    changes = {", rt: reproduction_number()": "", "  r0: value_on(rt, 2030-01-01)\n": ""}
    assert not found_in(case("w02", changes))
    scaled = case(
        "w02", changes | {"0.1 * I": "contact * I"}, set={"contact": {"value": 1, "r0": 2}}
    )
    assert [each.code for each in found_in(scaled)] == ["count_left_out"]


@pytest.mark.parametrize(
    ("compartments", "flows"),
    [
        ({}, {"again": move("R", "I", "0.1 * I / N")}),
        ({}, {"again": move("S", "I", "1 - exp(-0.1 * I / N)")}),
        ({"J": 1}, {"again": move("S", "J", "0.5 * J / N"), "clear": move("J", "R", 0.25)}),
    ],
)
def test_an_unmarked_rate_that_infects_is_named(compartments, flows):
    (warning,) = warnings(compartments, **flows)
    assert warning.code == "unmarked_infection"
    assert "'again'" in warning.text


@pytest.mark.parametrize(
    ("name", "flow"), [("w01", "count: shed * I"), ("w06", "to_vector * I / hosts")]
)
def test_growth_belies_a_number_below_1(name, flow):
    (warning,) = found_in(case(name, {flow: f"{flow}, infection: false"}))
    assert warning.code == "growth_below_one"


WANING = {"waning": move("R", "S", 0.01)}
FAST = {"infection": infection("0.5 * I / N")}
LATENT = {"infection": infection("0.2 * I / N", "E"), "onset": move("E", "I", 0.01) | {"stages": 3}}
QUIET = {
    "imports": ({"I": 0}, {"imports": {"to": "I", "count": 5}}),
    "growing imports": ({}, {"imports": {"to": "I", "count": "exp((today - 2030-01-01) / 20)"}}),
    "imports by population": ({}, {"imports": {"from": "S", "to": "I", "count": "1e-5 * N"}}),
    "a rate of imports": ({"I": 0}, {"imports": infection(1e-4)} | WANING),
    "a seed": ({}, {"seed": {"from": "S", "to": "I", "count": "500 * on(2030-03-01)"}} | WANING),
    "a ship": ({"T": 500}, {"landing": {"from": "T", "to": "I", "fraction": "on(2030-01-05)"}}),
    "a day's treatment": ({}, {"drug": {"from": "I", "to": "R", "fraction": "on(2030-01-01)"}}),
    "a latent store": ({"E": 5000, "I": 0}, LATENT),
    "a spill": (
        {"I": 0, "B": {"initial": 1e5, "change": "0.01 * I - B / 20"}},
        {"infection": infection("0.01 * B / N")},
    ),
    "one case and many midges": (
        {"U": {"initial": 1e8, "of": "midges"}, "M": {"of": "midges"}},
        {
            "infection": infection("0.0002 * M / N"),
            "meal": infection("I / N", "M", "U"),
            "death": {"from": "M", "rate": 0.1},
        },
    ),
    "a lockdown": ({}, {"infection": infection("if(since(2030-01-03), 0.1, 5) * I / N")}),
    "a busy weekday": ({}, {"infection": infection("(0.1 + 4 * on(2030-02-02)) * I / N")}),
    "cycles": ({}, FAST | WANING),
    "doses": ({"V": 0}, FAST | {"doses": {"from": ["S", "I", "R"], "to": "V", "count": "N / 500"}}),
    "births": ({}, FAST | WANING | {"births": {"to": "S", "count": "N / 20000"}}),
    "caution": ({"C": 0}, FAST | {"fear": move("S", "C", "I / N"), "calm": move("C", "S", 0.1)}),
    "tracing": (
        {"E": 0, "Q": 0},
        {
            "infection": infection("0.5 * (I + 0.1 * Q) / N", "E"),
            "onset": move("E", "I", 0.3),
            "tracing": move("E", "Q", "5 * I / N"),
            "release": move("Q", "R", 0.1),
        },
    ),
    "a ward that fills": (
        {"H": 0},
        FAST | {"stay": move("R", "H", "max(0, 1 - H / 100) / 1000"), "home": move("H", "R", 0.1)},
    ),
}


@pytest.mark.parametrize("name", QUIET)
def test_sound_models_have_no_warning(name):
    compartments, flows = QUIET[name]
    assert not warnings(compartments, **flows)
