"""Published figures in tables and in groups, and how they are counted and shown."""

import pytest
from support.problems import only_problem
from support.reports import blocks_of
from support.studies import tank

import seawall
from seawall.analyses.published.sentences import agreement
from seawall.report.blocks import Cell, Heading, TableBlock

SCENARIOS = {"twice": {"set": {"arrivals": {"times": 2}}}}
TABLE = {
    "across": {"plan": ["baseline", "twice"], "age": ["young", "old"]},
    "ours": "under(total(admitted.{age}), {plan})",
    "published": [[40, None], [81, 99]],
    "tolerance": 2,
}
NOTE = "A note that is a good deal longer than a pointer to it."


@pytest.fixture(scope="module")
def results():
    published = {
        "Admitted": TABLE,
        "Fitted": {"published": 100, "ours": "admissions", "calibrated": True},
        **{name: {"published": 1, "ours": "admissions", "note": NOTE} for name in "AB"},
    }
    return seawall.run(tank(scenarios=SCENARIOS, published=published), only="published")


def test_each_cell_that_was_published_is_a_figure(results):
    cells = results.published.set_index("figure").filter(like="Admitted", axis=0)
    assert cells["ours"].to_dict() == pytest.approx(
        {
            "Admitted (baseline, young)": 40,
            "Admitted (twice, young)": 80,
            "Admitted (twice, old)": 120,
        }
    )
    assert cells["agrees"].tolist() == [True, True, False]


def test_the_report_keeps_the_shape_of_a_table_and_gives_a_note_once(results):
    _, listed, tabled = (
        block for block in blocks_of("published", results) if isinstance(block, TableBlock)
    )
    assert tabled.headings == ["Plan", "young", "old"]
    assert tabled.rows == [
        ["baseline", Cell("40", "40"), ""],
        ["twice", Cell("80", "81"), Cell("120", "not 99", is_warning=True)],
    ]
    assert [row[0].detail for row in listed.rows[1:]] == [NOTE, "As above."]


def test_figures_with_no_kind_are_said_to_have_none(results):
    opening, counts, *_ = blocks_of("published", results)
    assert "2 of 3 reference figures" in opening.text
    assert "not marked by kind" in opening.text
    assert counts.headings == ["Source", "Calibrated", "Not marked"]
    assert counts.rows == [["Other figures", "1 not judged", "2 of 3, and 2 not judged"]]
    assert results.published["note"][3] == "Calibrated to, so no test of the model."


@pytest.fixture(scope="module")
def grouped():
    def value(published, **keys):
        return {"published": published, "ours": "admissions", **keys}

    first = {"Right": value(100), "Fitted": value(99, calibrated=True), "Admitted": TABLE}
    second = {
        "Wrong": value(50),
        "Loose": value(50, tolerance="100%", kind="observed_later", main=False, note="Own."),
        "Shown": value(50, tolerance="none"),
    }
    published = {
        "Table 1": {"kind": "arithmetic", "tolerance": 0.5, "values": first},
        "Figure 2": {"kind": "predicted", "main": True, "tolerance": "10%", "note": NOTE},
        "Alone": value(100, tolerance=1, kind="predicted"),
    }
    published["Figure 2"]["values"] = second
    return seawall.run(tank(scenarios=SCENARIOS, published=published), only="published")


def test_a_group_passes_its_keys_down(grouped):
    rows = grouped.published.set_index("figure")[["source", "kind", "main", "agrees", "note"]]
    assert rows.loc[["Fitted", "Wrong", "Loose", "Shown", "Alone"]].to_numpy().tolist() == [
        ["Table 1", "calibrated", False, False, "Calibrated to, so no test of the model."],
        ["Figure 2", "predicted", True, False, NOTE],
        ["Figure 2", "observed_later", False, True, "Own."],
        ["Figure 2", "predicted", True, None, NOTE],
        ["", "predicted", False, True, ""],
    ]
    assert grouped.published[["lower", "upper"]].isna().all(axis=None)


def test_counts_go_by_source_and_kind_with_the_main_claims_first(grouped):
    opening, counts, *others = blocks_of("published", grouped)
    assert opening.text == (
        "Main claims that our results agree with: Figure 2, 0 of 1 (predicted). Of the "
        "other reference figures: 1 of 1 (predicted), 1 of 1 (observed later), 0 of 1 (calibrated) "
        "and 3 of 4 (arithmetic)."
    )
    assert [counts.headings, *counts.rows] == [
        ["Source", "Predicted", "Observed later", "Calibrated", "Arithmetic"],
        ["Figure 2 (main claims)", "0 of 1, and 1 not judged", "", "", ""],
        ["Table 1", "", "", "0 of 1", "3 of 4"],
        ["Figure 2 (the rest)", "", "1 of 1", "", ""],
        ["Other figures", "1 of 1", "", "", ""],
        ["All sources", "1 of 2, and 1 not judged", "1 of 1", "0 of 1", "3 of 4"],
    ]
    titles = [x.text.partition(". Agreeing")[0] for x in others if isinstance(x, Heading)]
    assert titles == ["Figure 2", "Table 1", "Table 1. Admitted", "Other figures"]


def test_no_main_claim_that_is_wholly_missed_is_hidden():
    def claim(source, table, *verdicts):
        shared = {"source": source, "table": table, "figure": "", "kind": "predicted", "main": True}
        return [shared | {"agrees": each} for each in verdicts]

    rows = [row for name in "ABC" for row in claim(name, "Good", True, True)]
    rows += [row for name in "DEFG" for row in claim(name, "Bad", False, False)]
    said = agreement([*rows, *claim("A", "Boosters", False, False, False)])
    assert all(f"{name}, 0 of 2 (predicted)" in said for name in "DEFG")
    assert said.endswith("elsewhere, 6 of 9 (predicted). The misses include “Boosters” (0 of 3).")


@pytest.mark.parametrize(
    ("group", "words"),
    [
        ({"values": {"It": TABLE}, "kind": "predicetd"}, "Did you mean 'predicted'?"),
        ({"values": {"It": TABLE}, "ours": "admissions"}, "has no key 'ours'"),
        ({"value": {"It": TABLE}}, "Did you mean 'values'?"),
        ({"values": {}}, "List at least one"),
        ({"values": {"It": {"values": {"Inner": TABLE}}}}, "cannot hold another"),
        (
            {"tolerance": "5%", "values": {"It": {"published": "2021-01-05", "ours": "opening"}}},
            "in days",
        ),
    ],
)
def test_a_faulty_group_is_refused(group, words):
    _, said = only_problem(tank, scenarios=SCENARIOS, published={"Table 1": group})
    assert words in said


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"across": {}}, "a list of different labels"),
        ({"across": {"plan": ["twice", "twice"], "age": ["old"]}}, "a list of different labels"),
        ({"ours": "under(total(admitted.{aeg}), {plan})"}, "Did you mean 'age'?"),
        ({"ours": "total(admitted.{age})"}, "does not use 'plan'"),
        ({"ours": "under(total(admitted.{age}), {plan}s)"}, "Nothing is called 'baselines'"),
        ({"published": [[1, 2], [3]]}, "a list of 2 here, one for each 'age'"),
        ({"published": [[1, 2], [3, "many"]]}, "should be a number"),
        ({"across": {"plan": range(40), "age": range(40)}}, "over 1,000 figures"),
        ({"calibrated": True, "kind": "predicted"}, "contradicts 'kind: predicted'"),
    ],
)
def test_a_faulty_table_is_refused(change, words):
    _, said = only_problem(tank, scenarios=SCENARIOS, published={"It": TABLE | change})
    assert words in said
