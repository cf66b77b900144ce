"""Published figures that come as tables, and how the report shows them."""

import pytest
from support.problems import only_problem
from support.reports import blocks_of
from support.studies import tank

import seawall
from seawall.report.blocks import Cell, Paragraph, TableBlock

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
    listed, tabled = (
        block for block in blocks_of("published", results) if isinstance(block, TableBlock)
    )
    assert tabled.headings == ["Plan", "young", "old"]
    assert tabled.rows == [
        ["baseline", Cell("40", "40"), ""],
        ["twice", Cell("80", "81"), Cell("120", "not 99", is_warning=True)],
    ]
    assert [row[0].detail for row in listed.rows[1:]] == [NOTE, "As above."]


def test_a_calibrated_figure_is_marked_and_not_counted(results):
    opening, listed, *_ = blocks_of("published", results)
    assert isinstance(opening, Paragraph)
    assert "2 of 3 reference figures" in opening.text
    assert "calibrated to 1 figure" in opening.text
    assert listed.rows[0][-1].text == "calibrated"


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
        ({"calibrated": True}, "Remove 'tolerance'"),
    ],
)
def test_a_faulty_table_is_refused(change, words):
    _, said = only_problem(tank, scenarios=SCENARIOS, published={"It": TABLE | change})
    assert words in said
