"""What a model means, against closed forms; and how the command and the report say it."""

import math

import pytest
from ruamel.yaml import YAML
from support.cases import FOLDER, case
from support.command import command
from support.manual import ROOT

import seawall
from seawall.report.blocks import Bullets, TableBlock
from seawall.report.sections import meaning
from seawall.study.meaning.stays import in_words
from seawall.study.steps import check_study

DISEASES = YAML(typ="safe").load(FOLDER.with_name("diseases.yaml"))
AGES = {"age": ["a", "b", "c"]}


def account(compartments, flows, end="2030-01-20", **model):
    model |= {"compartments": compartments, "flows": flows}
    return check_study(seawall.define_study(start="2030-01-01", end=end, model=model)).account


def erlang_or_death(days, stages, death):
    return (1 - (1 + death * days / stages) ** -stages) / death


@pytest.mark.parametrize(
    ("days", "words"),
    [
        (1 / 500, "2.9 minutes"),
        (1 / 8, "3 hours"),
        (0.9999, "1 day"),
        (2.5, "2.5 days"),
        (270, "270 days"),
        (365.25 / 0.015, "67 years"),
        (1e9, "over 1,000 years"),
    ],
)
def test_a_time_is_said_in_the_unit_that_suits_it(days, words):
    assert in_words(days) == words


def test_stays_are_exact_though_the_run_is_short_and_still_filling():
    found = account(
        {"quick": 100, "torn": 0, "staged": 0, "both": 0, "R": 0, "idle": 0},
        {
            "a": {"from": "quick", "to": "R", "rate": "24 / 3"},
            "entry": {"to": {"torn": 0.5, "staged": 0.25, "both": 0.25}, "count": 10},
            "b": {"from": "torn", "to": {"R": 0.4, "torn": 0.6}, "rate": 0.5},
            "c": {"from": "staged", "to": "R", "rate": "1 / 30", "stages": 4},
            "d": {"from": "both", "to": "R", "rate": "1 / 30", "stages": 3},
            "death": {"from": ["torn", "both", "idle"], "rate": 0.05},
        },
    )
    right = {"quick": 1 / 8, "torn": 4, "staged": 30, "both": erlang_or_death(30, 3, 0.05)}
    assert {name: found.stays[name] for name in right} == pytest.approx(right, rel=1e-4)
    assert found.stays_in_words["R"] == "for good"
    assert found.stays_in_words["idle"] == "nobody is there in this run"
    assert not found.varying


def test_ageing_is_no_way_out_but_for_the_last_age():
    by_age = {"by": "age", "initial": [10, 50, 5]}
    found = account(
        {"born": by_age, "mortal": by_age, "old": {"by": "age"}, "ill": {"by": "age"}},
        {
            "birth": {
                "to": {"born.a": 0.3, "mortal.a": 0.3, "old.c": 0.2, "ill.a": 0.2},
                "count": 1,
            },
            "ageing": {"from": ["born", "mortal", "old", "ill"], "along": "age", "rate": "1 / 100"},
            "death": {"from": "mortal", "rate": 0.002},
            "cure": {"from": "ill", "rate": "1 / 200", "stages": 2},
        },
        dimensions=AGES,
    )
    # Of the steps that the ill take, each of 50 days, the second cure or the third age is the last.
    steps = 2 + 3 / 4 + 3 / 8
    right = {"born": 300, "mortal": erlang_or_death(300, 3, 0.002), "old": 100, "ill": 50 * steps}
    assert found.stays == pytest.approx(right, rel=1e-4)


def test_travel_is_no_way_out():
    found = account(
        {"I": {"by": "town", "initial": [100, 0]}, "H": {"by": "town", "initial": [100, 0]}},
        {
            "travel": {"from": ["I", "H"], "along": "town", "rate": "trips"},
            "recovery": {"from": "I", "rate": 0.2},
            "discharge": {"from": "H.b", "rate": 0.25},
        },
        end="2030-12-31",
        dimensions={"town": ["a", "b"]},
        parameters={"trips": {"by": ["town", "town"], "value": [[0, 0], [0.5, 0]]}},
    )
    assert found.stays == pytest.approx({"I": 5, "H": 2 + 4}, rel=1e-4)


def test_where_rates_change_it_is_the_mean_of_those_who_left():
    found = account(
        {"held": 100, "queue": 100, "class": 100, "kept": 100},
        {
            "release": {"from": "held", "rate": "0.5 * since(2030-01-11)"},
            "service": {"from": "queue", "count": 10},
            "leaving": {"from": "class", "fraction": "on(2030-01-31)"},
            "never": {"from": "kept", "rate": "since(2040-01-01)"},
        },
        end="2030-06-30",
    )
    right = {"held": 10 + 2, "queue": 5, "class": 30, "kept": math.inf}
    assert found.stays == pytest.approx(right, rel=1e-4)
    assert found.stays_in_words["held"] == "12 days, over this run's changing rates"


def test_people_are_counted_apart_from_other_kinds():
    found = account(
        {
            "S": {"by": "age", "initial": [600, 300, 100]},
            "D": 0,
            "M": {"initial": 80_000, "of": "mosquitoes"},
            "water": {"initial": 5, "change": "-water"},
        },
        {},
        dimensions=AGES,
    )
    assert list(found.sentences()) == [
        "It starts with 1,000 people and 80,000 mosquitoes.",
        "By age: a (600), b (300), c (100).",
    ]


@pytest.mark.parametrize(
    ("name", "number", "flow"),
    [
        ("w01", 1.51515, "shedding"),
        ("w02", 2.01515, "shedding"),
        ("w04", 1.87629, "I_in"),
        ("w05", 2.5, "arrive"),
        ("w06", 3.6**0.5, "fed"),
        ("w19", 2.4, "infection"),
    ],
)
def test_the_reproduction_number_takes_in_and_names_a_flow_with_no_mark(name, number, flow):
    changes = {", infection: true": ""} if name == "w19" else {}
    found = check_study(case(name, changes)).account
    assert found.generation.number == pytest.approx(number, rel=2e-3)
    assert f"That counts '{flow}' in the spread" in " ".join(found.sentences())


def test_with_vectors_it_goes_from_people_round_to_people():
    keys = {"model": DISEASES["malaria"]["model"], "start": "2030-01-01", "end": "2030-01-02"}
    said = " ".join(check_study(seawall.define_study(**keys)).account.sentences())
    ross_macdonald = 40 * 0.15**2 * 0.5 * 10 * 200 * 0.99
    assert f"is {ross_macdonald:.0f} from people round to people" in said


def test_check_prints_it():
    printed = command("check", FOLDER / "slips/00_base.yaml").out
    for words in (
        "It starts with 100,000 people.",
        "reproduction number at the start is 1.8.",
        "generation time is 7 days.",
        "  H  8 days\n  R  for good\n",
        "  cases   people a day\n",
        "  total_cases  people\n",
    ):
        assert words in printed


def test_check_has_a_fits_starting_values_and_a_run_its_estimates():
    assert "values that its fit starts from" in command("check", ROOT / "examples/school.yaml").out
    assert check_study(seawall.load_study(ROOT / "examples/school.yaml")).account.stays[
        "I"
    ] == pytest.approx(2)
    results = seawall.run(ROOT / "examples/school.yaml", only="fit")
    beta, gamma = results.estimates["value"]
    assert results.account.stays["I"] == pytest.approx(1 / gamma)
    assert results.account.generation.number == pytest.approx(beta / gamma * 762 / 763)


def test_without_its_data_check_gives_what_needs_none():
    printed = command("check", "korea-omicron").out
    assert "Its numbers are not known" in printed
    assert "people a day" in printed
    absent = {
        "seen": {"url": "https://example.invalid/seen.csv", "sha256": "0" * 64, "column": "n"}
    }
    checked = check_study(case("slips/01", data=absent))
    assert (checked.absent, checked.account.stays_in_words["H"]) == (["seen"], "3 hours")


def test_the_report_has_the_same_account_and_its_notes():
    results = seawall.run(case("right/deep_trough"))
    blocks = list(meaning.blocks(results))
    facts, notes = (block.items for block in blocks if isinstance(block, Bullets))
    stays, outputs, _ = (block.rows for block in blocks if isinstance(block, TableBlock))
    assert "at the start is 3." in facts[1]
    assert "would have died out" in notes[0]
    assert [(cell.text, words) for cell, words in stays[1:]] == [
        ("E", "8 days"),
        ("I", "5 days"),
        ("R", "68 years"),
    ]
    assert [unit for _, unit in outputs] == ["people a day", "people"]
