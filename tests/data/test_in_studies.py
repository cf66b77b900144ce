"""Data as a study uses them: regrouped, shared out, added up, and given to parameters."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from support.problems import only_problem

import seawall
from seawall.data import Files
from seawall.data.disaggregate import share_out

MODEL = seawall.define_model(
    dimensions={"age": ["0-17", "18+"], "variant": ["old", "new"]},
    parameters={
        "people": {"by": "age", "value": [200, 800]},
        "arrivals": {"by": "age", "value": 0},
        "contacts": {"by": ["variant", "age", "age"], "value": 1},
        "background": 0,
        "npi": 0,
        "gamma": 0.25,
        "seeded": 0,
    },
    compartments={
        "S": {"by": "age", "initial": "people"},
        "I": {"by": ["age", "variant"], "initial": "seeded"},
        "H": {"by": "age"},
    },
    flows={
        "infection": {
            "from": "S",
            "to": "I",
            "rate": "(1 - npi) * (contacts @ (I / people)) + background * I / people",
            "infection": True,
        },
        "recovery": {"from": "I", "rate": "gamma"},
        "admission": {"to": "H", "count": "arrivals"},
    },
    outputs={"admitted": "admission", "rt": "reproduction_number(variant)"},
)
SURVEY = np.array([[3.0, 2.0], [0.5, 1.0]])
DATA = {
    "census": {"kind": "table", "values": {"0-9": 100, "10-19": 200, "20+": 700}},
    "survey": {
        "kind": "matrix",
        "values": {"≥18": {"≥18": 1, "<18": 0.5}, "<18": {"<18": 3, "≥18": 2}},
    },
}
WEIGHED = {"regroup": "counts", "population": "census"}
DECADES = {
    "by": "age",
    "values": {f"2021-01-0{d}": {"0-9": d, "10-19": 10 * d, "20+": 100} for d in range(1, 7)},
}
WEEKLY = {
    "by": "age",
    "values": {"2021-01-04": {"0-17": 10, "18+": 30}, "2021-01-06": {"0-17": 30, "18+": 30}},
    "cumulative": True,
    "begins": "2021-01-01",
}


def run(data=None, **keys):
    keys = {"start": "2021-01-04", "end": "2021-01-06", "model": MODEL} | keys
    return seawall.run(seawall.define_study(data=DATA | (data or {}), **keys))


def radius(matrix):
    return np.abs(np.linalg.eigvals(matrix)).max()


def test_a_population_is_regrouped_by_itself_and_still_weighs_by_its_own_bands():
    data = {"census": DATA["census"] | WEIGHED, "cases": DECADES | WEIGHED}
    values = run(data, set={"people": {"data": "census"}, "arrivals": {"data": "cases"}}).parameters
    assert values["people"].values.tolist() == [260, 740]
    assert_allclose(values["arrivals"], [[36, 108], [45, 110], [54, 112]])


def test_rates_are_averaged():
    risk = {"kind": "table", "values": {"0-9": 1, "10-19": 2, "20+": 4}}
    results = run(
        {"risk": risk | WEIGHED | {"regroup": "rates"}}, set={"arrivals": {"data": "risk"}}
    )
    assert_allclose(results.parameters["arrivals"], [420 / 260, 2880 / 740])


def test_a_regrouped_series_is_matched():
    fit = {
        "estimate": {"arrivals": {"between": [0, 500]}},
        "match": {"admitted": {"data": "cases", "error": "least_squares"}},
    }
    assert_allclose(run({"cases": DECADES | WEIGHED}, fit=fit).estimates["value"], [45, 110], 1e-5)


def test_a_matrix_keeps_its_rows_however_its_ages_are_written():
    contacts = run(set={"contacts.new": {"data": "survey"}}).parameters["contacts"]
    assert_allclose(contacts.sel(variant="new"), SURVEY)
    assert_allclose(contacts.sel(variant="old"), 1)


def test_a_regrouped_matrix_keeps_everyones_contacts():
    row = {"0-9": 1, "10-19": 5, "20+": 2}
    wide = {"kind": "matrix", "values": dict.fromkeys(row, row)} | WEIGHED | {"regroup": "contacts"}
    contacts = run({"wide": wide}, set={"contacts": {"data": "wide"}}).parameters["contacts"]
    assert_allclose(contacts, np.broadcast_to([5, 3], (2, 2, 2)))


def test_steps_mix_numbers_matrices_and_reproduction_numbers():
    steps = {
        "2021-01-04": 2,
        "2021-01-05": {"data": "survey"},
        "2021-01-06": {"data": "survey", "r0": 3},
    }
    rt = run(set={"contacts": {"steps": steps}}).trajectories["rt"]
    assert_allclose(rt.sel(scenario="baseline", variant="old"), [16, 4 * radius(SURVEY), 3])


def test_each_variant_is_scaled_under_the_studys_values_and_the_conditions():
    untouched = {"npi": 0, "seeded": 0}
    chosen = {
        "contacts.old": {"data": "survey", "r0": {"old": 2}, "with": untouched},
        "contacts.new": {"value": 1, "r0": {"new": 5}, "with": untouched},
        "gamma": 0.1,
        "npi": 0.5,
        "seeded": 10,
    }
    contacts = run(set=chosen).parameters["contacts"]
    assert_allclose(contacts.sel(variant="old"), SURVEY * 2 * 0.1 / radius(SURVEY))
    assert_allclose(contacts.sel(variant="new"), 5 * 0.1 / 2)


def test_a_scenario_scales_under_the_studys_values_beside_another_route_of_infection():
    results = run(
        set={"gamma": 0.5, "background": 0.5},
        scenarios={"faster": {"set": {"contacts": {"data": "survey", "r0": 3}}}},
    )
    assert_allclose(results.trajectories["rt"].sel(scenario="faster"), 3)


@pytest.mark.parametrize("rate", [-0.05, 0, 0.2])
def test_a_generation_time_is_met_first_and_then_a_growth_rate(rate):
    """With one exponential stage, these are 1 / gamma and the matrix's radius less gamma."""
    chosen = {
        "contacts.old": {"data": "survey", "growth_rate": {"old": rate}},
        "contacts.new": {"data": "survey", "r0": {"new": 2}},
        "gamma": {"value": 1, "generation_time": 5},
    }
    found = run(set=chosen).parameters
    assert found["gamma"].item() == pytest.approx(1 / 5)
    assert_allclose([radius(x) for x in found["contacts"].values], [rate + 0.2, 0.4], rtol=1e-6)


def test_an_estimated_matrix_is_set_like_one_that_is_read():
    days = np.datetime64("2020-10-01") + np.arange(60) * np.timedelta64(1, "D")
    rows = {str(day): {"0-17": 20 + i % 7, "18+": 30 + i} for i, day in enumerate(days)}
    data = {
        "cases": {"by": "age", "values": rows},
        "people": {"kind": "table", "values": {"0-17": 2e5, "18+": 8e5}},
    }
    plan = {"cases": "cases", "population": "people"}
    steps = {"2021-01-05": {"data": "autumn"}, "2021-01-06": {"data": "autumn", "r0": 3}}
    results = run(data, matrices={"autumn": plan}, set={"contacts": {"steps": steps}})
    estimated = results.tables["matrices/autumn"]["value"].to_numpy().reshape(2, 2)
    assert_allclose(
        results.parameters["contacts"].sel(variant="old"),
        [np.ones((2, 2)), estimated, estimated * 3 / (4 * radius(estimated))],
    )
    assert "already data" in only_problem(run, data, matrices={"survey": plan})[1]


def test_totals_and_means_reach_before_the_study():
    chosen = {
        "people": {"data": "cases", "total": {"until": "2021-01-03"}},
        "arrivals": {"data": "cases", "mean": {"from": "2021-01-02", "until": "2021-01-03"}},
    }
    values = run({"cases": DECADES | WEIGHED}, set=chosen).parameters
    assert_allclose(values["people"], [54, 312])
    assert_allclose(values["arrivals"], [22.5, 105])


def test_a_total_takes_its_part_of_a_longer_period():
    chosen = {"arrivals": {"data": "weekly", "total": {"until": "2021-01-05"}}}
    assert_allclose(run({"weekly": WEEKLY}, set=chosen).parameters["arrivals"], [20, 30])


def test_a_daily_count_is_shared_by_the_period_that_holds_it():
    daily = {"values": {"2021-01-04": 8, "2021-01-05": 6, "2021-01-07": 5, "2021-01-08": 0}}
    shared = run({"doses": daily | {"shared_by": "weekly"}, "weekly": WEEKLY}).data["doses"]
    assert_allclose(shared.values, [[2, 6], [6, 0], [np.nan, np.nan], [0, 0]])
    assert "no proportions for 1 value, left blank: 2021-01-07" in shared.notes[-1]


def test_sharing_loses_nothing(source):
    @settings(max_examples=25)
    @given(st.lists(st.integers(-5, 99), min_size=4, max_size=4), st.integers(1, 7))
    def check(parts, covers):
        rows = {f"2021-01-{7 * (i + 1):02}": {"a": x, "b": 3} for i, x in enumerate(parts)}
        totals = {f"2021-01-{day:02}": day for day in range(covers, 29, covers)}
        shared = share_out(
            Files().read(source(values=totals, covers=covers)),
            Files().read(source(values=rows, by="group", covers=7)),
            "weekly",
        )
        assert_allclose(shared.values.sum(axis=1), list(totals.values()))
        assert (shared.values >= 0).all()

    check()


SOME_AGES = {"kind": "table", "values": {"18+": 5}}
UNSTATED = {"by": "age", "values": {"2021-01-03": {"18+": 1}, "2021-01-10": {"18+": 1}}}
ONE_DAY = {"values": {"2021-01-04": 8}}


def test_otherwise_fills_the_labels_that_a_table_lacks():
    results = run({"x": SOME_AGES}, set={"arrivals": {"data": "x", "otherwise": 1}})
    assert results.parameters["arrivals"].values.tolist() == [1, 5]


@pytest.mark.parametrize(
    ("x", "chosen", "words"),
    [
        (DECADES, {"arrivals": {"data": "x"}}, "'regroup: counts' or 'regroup: rates'"),
        (DECADES | {"regroup": "counts"}, {}, "Give a population by age"),
        (DECADES | WEIGHED | {"population": "censos"}, {}, "Did you mean 'census'?"),
        (DECADES | WEIGHED | {"population": "survey"}, {}, "'survey' is not a table"),
        (DECADES | WEIGHED | {"by": "ages"}, {}, "not a dimension of the model"),
        (DECADES | {"population": "census"}, {}, "Add 'regroup'"),
        (ONE_DAY | {"regroup": "counts"}, {}, "no ages to regroup"),
        (ONE_DAY | {"shared_by": "x"}, {}, "not a series by label"),
        (ONE_DAY | {"shared_by": "unstated"}, {}, "mostly 7 days apart"),
        (DECADES | {"shared_by": "unstated"}, {}, "Only a single total"),
        (ONE_DAY | {"begins": "2021-01-01"}, {}, "is for running totals"),
        (WEEKLY | {"begins": "2021-01-05"}, {}, "after the first running total"),
        (SOME_AGES, {"arrivals": {"data": "x"}}, "no value for '0-17'"),
        (SOME_AGES, {"gamma": {"data": "x"}}, "by 'age', but 'gamma' is not"),
        (SOME_AGES, {"people": {"data": "survey"}}, "by: [age, age]"),
        (SOME_AGES, {"people": {"data": "x", "delay": 1}}, "Remove 'delay'"),
        (SOME_AGES, {"people": {"data": "x", "total": {"until": "2021-01-01"}}}, "not a series"),
        (ONE_DAY, {"npi": {"data": "x", "total": {"until": "2021-01-06"}}}, "on 2 of the days"),
        (ONE_DAY, {"npi": {"data": "x", "total": {"until": "2021-01-01"}}}, "on 1 of the days"),
        (ONE_DAY, {"npi": {"steps": {"2021-01-04": {"data": "x"}}}}, "cannot be one step"),
        (ONE_DAY, {"npi": {"steps": {"2021-01-04": 0, "2012-01-05": 1}}}, "Check the years"),
        (ONE_DAY, {"npi": {"data": "x", "r0": 2}}, "A series cannot be scaled"),
        (ONE_DAY, {"npi": {"steps": {"2021-01-04": 0}, "r0": 2}}, "Give it in each step"),
        (ONE_DAY, {"npi": {"value": 0, "with": {"gamma": 1}}}, "goes with 'r0' or"),
        (ONE_DAY, {"npi": {"value": 0.1, "r0": 2, "growth_rate": 0}}, "'growth_rate'"),
        (ONE_DAY, {"arrivals": {"value": 1, "generation_time": 99}}, "Scale a duration"),
        (ONE_DAY, {"contacts": {"value": 1, "growth_rate": -2}}, "No multiple of 'contacts'"),
        (ONE_DAY, {"arrivals": {"value": 1, "r0": 2}}, "No multiple of 'arrivals'"),
        (ONE_DAY, {"contacts": {"value": 1, "r0": {"nwe": 2}}}, "Did you mean 'new'?"),
        (ONE_DAY, {"contacts": {"value": 1, "r0": {"old": 2, "new": 3}}}, "only one"),
    ],
)
def test_a_mistake_gives_one_message(x, chosen, words):
    assert words in only_problem(run, {"x": x, "unstated": UNSTATED}, set=chosen)[1]


def test_a_stored_key_with_no_use_warns_but_runs(folder):
    (path := folder / "days.csv").write_text("date,n\n2021-01-04,5\n")
    for keys, codes in (({}, []), ({"weeks": "mmwr"}, ["key_unused"])):
        study = run({"days": {"file": str(path), **keys}})
        assert [each.code for each in study.warnings if each.code == "key_unused"] == codes
