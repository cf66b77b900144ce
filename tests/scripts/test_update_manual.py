"""The script behind `make docs`, on a made-up page. No test asks whether the manual is fresh."""

import re
import runpy
from types import SimpleNamespace

import pandas as pd
import pytest
from support.manual import PAGES, ROOT

script = SimpleNamespace(**runpy.run_path(str(ROOT / "scripts" / "update_manual.py")))

STUDY = """
start: 2030-01-01
end: 2030-01-10
model:
  parameters: {people: 1000}
  compartments: {S: people, R: 0}
  flows: {leaving: {from: S, to: R, rate: 0.1}}
measures: {gone: total(leaving)}
"""

# In ten days, 1 - 1/e of the people leave.
FRESH = """<!-- An ordinary comment -->

<!--
{% set gone = run("STUDY").measures.value.item() %}
| People | Gone |
|--:|--:|
{% for people in [10, 10000] %}
| {{ [people, run("STUDY", set={"people": people}).measures.value.item()] | cells }} |
{% endfor %}
-->

| People | Gone |
|--:|--:|
| 10 | 6 |
| 10,000 | 6,321 |

<!--/-->

Of a thousand, <!--{{ gone | places(1) }}-->632.1<!--/--> leave.
"""
STALE = FRESH.replace("| 10,000 | 6,321 |\n", "").replace("632.1", "600")


@pytest.fixture
def page(tmp_path):
    study, path = tmp_path / "study.yaml", tmp_path / "page.md"
    study.write_text(STUDY, "utf-8")

    def update(*options, text=None):
        if text is not None:
            path.write_text(text.replace("STUDY", study.as_posix()), "utf-8")
        status = script.main([*options, str(path)])
        return status, path.read_text("utf-8").replace(study.as_posix(), "STUDY")

    return update


def test_a_stale_page_is_rewritten_once(page, capsys):
    assert page(text=STALE) == (0, FRESH)
    assert "page.md" in capsys.readouterr().out
    assert page() == (0, FRESH)
    assert not capsys.readouterr().out


def test_check_names_a_stale_page_and_writes_nothing(page, capsys):
    assert page("--check", text=STALE) == (1, STALE)
    assert "page.md is stale" in capsys.readouterr().out
    assert page("--check", text=FRESH) == (0, FRESH)


@pytest.mark.parametrize(
    ("snippet", "cause"),
    [
        ("<!--{{ 1 + }}-->2<!--/-->", "TemplateSyntaxError"),
        ("<!--{{ misspelt }}-->2<!--/-->", "'misspelt' is undefined"),
        ("<!--{{ run('nowhere') }}-->2<!--/-->", "not a study file"),
        ("<!--{{ 1 }}-->2, and <!--{{ 3 }}-->4<!--/-->", "does not end with <!--/-->"),
    ],
)
def test_a_broken_snippet_is_placed_and_leaves_the_page_alone(page, capsys, snippet, cause):
    text = f"It is <!--{{{{ 1 }}}}-->0<!--/-->.\n\nIt is {snippet}.\n"
    assert page(text=text) == (2, text)
    said = capsys.readouterr().err
    assert "page.md:3: " in said
    assert cause in said


def test_a_claim_that_no_longer_holds_is_reported(page, capsys):
    text = "Up <!--{{ claim(true, 'it rises') }}{{ claim(false, 'it doubles') }}--><!--/-->"
    assert page(text=text) == (1, text)
    assert capsys.readouterr().err.endswith(
        "page.md: This no longer holds, so reword it: it doubles\n"
    )


def test_snippets_can_use_the_pages_python(page):
    text = "```python\nsize = 6 * 7\n```\n\nIt is <!--{{ example().size }}-->0<!--/-->.\n"
    assert page(text=text) == (0, text.replace(">0<", ">42<"))


@pytest.mark.parametrize(
    ("number", "written"),
    [(18_749, "18,700"), (0.64, "0.640"), (0.09612, "0.096"), (9.996, "10.0")],
)
def test_significant_digits(number, written):
    assert script.digits(number, 3, most_places=3) == written


@pytest.mark.parametrize("name", PAGES)
def test_the_manuals_snippets_parse_and_leave_the_markdown_whole(name):
    text = (ROOT / "docs" / name).read_text("utf-8")
    for snippet in script.SNIPPET.finditer(text):
        source = snippet["source"]
        script.JINJA.from_string(source)
        assert snippet["text"], source
        before = text[: snippet.start()].rpartition("\n")[2]
        assert bool(re.search(r"\w", before)) == ("\n" not in source), source
        assert not (before.startswith("|") and "|" in source), source


def test_reference_figures_are_counted_by_source_and_kind():
    rows = [("A", "calibrated", False, True), ("B", "predicted", True, False)]
    rows += [("A", "predicted", False, each) for each in (True, False, None)]
    published = pd.DataFrame(rows, columns=["source", "kind", "main", "agrees"])
    assert script.counts(published).splitlines()[2:4] == [
        "| B (main claims) | 0 of 1 |  |",
        "| A | 1 of 2, and 1 not judged | 1 of 1 |",
    ]
    assert script.agreeing(published, "A", "predicted") == "1 of 2"
    with pytest.raises(ValueError, match="No judged figure"):
        script.agreeing(published, "C")
