"""1,000 people leave at the rate k, so 1000 exp(-10 k) are left after ten days."""

import dataclasses
import re

import pytest
from support.reports import blocks_of

from seawall import InputError, findings
from seawall.report.blocks import Cell, Figure, Heading
from seawall.report.sections import sections

pytestmark = pytest.mark.xdist_group("report")

DECAY = """
start: 2021-01-01
end: 2021-01-10
model:
  parameters: {k: {value: 0, between: [0, 1], about: rate of leaving}, size: 1000}
  compartments: {X: size}
  flows: {leaving: {from: X, rate: k}}
  outputs: {left: X}
measures:
  remaining: {value: "value_on(left, 2021-01-10)", about: people left}
"""
KEEPS = "keeps “people left” at or below"


@pytest.mark.parametrize(
    ("question", "expected"),
    [
        (
            "lowest: k, keep: remaining <= 500",
            f"The lowest k (rate of leaving) that {KEEPS} 500 is 0.0694.",
        ),
        (
            "highest: k, keep: 500 < remaining, starting: 2021-01-06, about: Half stay",
            "Half stay: from 6 January 2021, the highest k (rate of leaving) that keeps "
            "“people left” above 500 is 0.138.",
        ),
        (
            "latest: starting, set: {k: 0.2}, keep: remaining <= 500",
            f"The latest starting day that {KEEPS} 500 is 7 January 2021.",
        ),
        (
            "lowest: k, keep: remaining <= 2000",
            f"Every k (rate of leaving) from 0 to 1 {KEEPS} 2,000.",
        ),
        (
            "lowest: k, between: [0, 0.05], keep: remaining <= 500",
            f"No k (rate of leaving) from 0 to 0.05 {KEEPS} 500.",
        ),
        (
            "lowest: k, keep: remaining <= 500 and remaining >= 100",
            f"The lowest k (rate of leaving) that {KEEPS} 500 and “people left” at or above 100 "
            "is 0.0694, but some higher values fail again.",
        ),
        (
            "lowest: k, keep: log(remaining - 500) <= 1",
            "The lowest k (rate of leaving) that meets the condition log(remaining - 500) <= 1 is "
            "unknown, because a run that the search needed could not be solved.",
        ),
        (
            "lowest: k, between: [0, 0.3], keep: remaining <= 500, "
            "along: {size: [400, 1000, 2000, 4000, 20000, 40000]}",
            f"The lowest k (rate of leaving) that {KEEPS} 500 is 0.0694 when size is 1,000, and "
            "0.208 when size is 4,000; the other answers lie between. When size is 400, the "
            "condition holds over the whole range searched. At 2 of the 6 points, nothing in the "
            "range searched is enough.",
        ),
    ],
    ids=["found", "highest", "date", "always", "never", "not monotone", "failed", "curve"],
)
def test_a_threshold_is_a_sentence(results_of, question, expected):
    assert findings(results_of(f"{DECAY}thresholds:\n  it: {{{question}}}"))[0] == expected


def test_a_like_question_that_describes_itself_is_answered_briefly(results_of):
    results = results_of(f"""{DECAY}thresholds:
  half: {{lowest: k, keep: remaining <= 500}}
  quarter: {{lowest: k, keep: remaining <= 250, about: The least that leaves a quarter}}
""")
    assert findings(results)[1] == "The least that leaves a quarter: 0.139."


@pytest.mark.parametrize(
    ("about", "phrase"),
    [("Share who leave", "share who leave"), ("ICU exits", "ICU exits"), ("Delta's", "Delta's")],
)
def test_a_lever_is_explained_once_and_names_keep_their_capitals(results_of, about, phrase):
    study = DECAY.replace("rate of leaving", about)
    found = findings(
        results_of(f"""title: Under Delta{study}thresholds:
  half: {{lowest: k, keep: remaining <= 500, about: The least for a half}}
  quarter: {{lowest: k, keep: remaining <= 250, about: The least for a quarter}}
""")
    )
    assert found[:2] == [
        f"The least for a half: 0.0694. That is the {phrase}.",
        "The least for a quarter: 0.139.",
    ]


def test_the_table_of_thresholds_gives_a_question_once_and_marks_what_has_no_answer(results_of):
    [table] = blocks_of(
        "thresholds",
        results_of(f"""{DECAY}thresholds:
  half: {{lowest: k, keep: remaining <= 500}}
  few: {{lowest: k, keep: remaining <= 500, set: {{size: 10}}}}
  slow: {{lowest: k, keep: remaining <= 500, between: [0, 0.01]}}
"""),
    )
    assert table.rows == [
        (Cell("Half", f"The lowest k (rate of leaving) that {KEEPS} 500."), Cell("0.0694")),
        (Cell("Few", "With size changed."), Cell("Any", "from 0 to 1")),
        (Cell("Slow"), Cell("None", "from 0 to 0.01", is_warning=True)),
    ]


def test_a_quoted_threshold_is_rounded_to_the_side_that_keeps_its_condition(results_of):
    """The exact answer is ln(2) / 10 = 0.069315."""
    said = "{threshold(t)}; {threshold(t) / 10}; {threshold(t) - 0}"
    study = f"{DECAY}thresholds: {{t: {{lowest: k, keep: remaining <= 500}}}}\nfindings: ['{said}']"
    assert findings(results_of(study))[0] == "0.0694; 0.00694; 0.0693"


def test_a_studys_own_findings_lead_and_the_rest_fill_six_lines(results_of):
    limits = "".join(f"  t{n}: {{lowest: k, keep: remaining <= {n}00}}\n" for n in range(1, 8))
    found = findings(
        results_of(f"""{DECAY}scenarios: {{fast: {{set: {{k: 0.1}}}}}}
thresholds:\n{limits}
findings:
  - A rush leaves {{under(remaining, fast)}}, and a half stay at {{100 * threshold(t5)}}% a day.
  - The most are left on {{under(date_of_peak(left), fast)}}.
""")
    )
    assert found[:2] == [
        "A rush leaves 368, and a half stay at 6.94% a day.",
        "The most are left on 1 January 2021.",
    ]
    assert len(found) == 6
    assert found[-1].endswith("400 is 0.0917. (The report has 2 more thresholds.)")


def test_every_faulty_finding_is_reported_with_its_line(results_of):
    with pytest.raises(InputError) as raised:
        results_of(f"{DECAY}findings:\n- A {{remainin}}\n- B {{left}}\n- C {{1\n- D: no quotes\n")
    said = str(raised.value)
    for line, cause in enumerate(("'remainin'", "'left' is not one", "no partner", "mapping"), 12):
        assert re.search(f"study.yaml:{line}: .*{cause}", said)


def test_scenarios_and_published_figures(results_of):
    results = results_of(f"""{DECAY}scenarios:
  slow: {{set: {{k: 0.01}}}}
  fast: {{set: {{k: 0.1}}, about: A rush}}
  large: {{set: {{size: 5000}}}}
published:
  Right: {{published: 1000, ours: remaining, tolerance: 1}}
  Wrong: {{published: 900, ours: remaining, tolerance: 1%}}
  Not judged: {{published: 1, ours: remaining}}
""")
    assert findings(results) == [
        "People left: 1,000 in the baseline; over 4 scenarios, from 368 under “A rush” "
        "to 5,000 under “Large”.",
        "Our results agree with 1 of 2 reference figures, within the stated tolerance. "
        "They differ on “Wrong”. The figures are not marked by kind, so this count does not tell "
        "prediction from fitting.",
    ]


def test_failed_runs_are_counted(results_of):
    study = DECAY.replace("rate: k", "rate: k * sqrt(2000 - size)")
    results = results_of(f"{study}sweeps:\n  sizes: {{vary: {{size: [1000, 3000, 4000]}}}}")
    assert findings(results)[-1].startswith("In the sweep “sizes”, 2 of 3 runs failed.")


def test_a_study_that_asks_nothing_still_has_a_finding(results_of):
    results = results_of(DECAY.split("measures")[0])
    assert findings(results) == ["The model ran from 1 January 2021 to 10 January 2021."]


def test_a_sound_fit_gives_its_estimates_and_no_caution(school):
    [finding] = findings(school)
    assert finding.startswith("The fit converged: beta is 1.67 (95% interval 1.")
    assert "gamma is 0.443 (95% interval 0." in finding
    assert "converged" in sections(school)[-1].remark


@pytest.mark.parametrize("verdict", ["at a bound", "not identified", "not converged"])
def test_a_doubtful_verdict_goes_with_everything_that_rests_on_the_fit(awkward, verdict):
    fit = dataclasses.replace(awkward.fits["baseline"], verdict=verdict)
    results = dataclasses.replace(awkward, fits={"baseline": fit})
    assert all(verdict in finding for finding in findings(results))
    blocks = [block for section in sections(results) for block in section.blocks]
    warnings = [block.warning for block in blocks if isinstance(block, Figure)]
    assert len(warnings) > 10
    assert all(verdict in warning for warning in warnings)


def test_the_words_of_the_findings_are_explained(results_of):
    results = results_of(f"{DECAY}scenarios: {{fast: {{set: {{k: 0.1}}}}}}")
    _, terms = sections(results)[0].blocks
    assert [term for term, _ in terms.rows] == ["Baseline"]


def test_many_like_analyses_stand_side_by_side(results_of):
    """A hundredth more of k leaves 10 k hundredths fewer people."""
    asked = "method: local, vary: [k, size], measures: remaining"
    analyses = "".join(f"  a{n}: {{{asked}, set: {{k: 0.{n}}}}}\n" for n in range(1, 5))
    _, table, *rest = blocks_of("sensitivity", results_of(f"{DECAY}sensitivity:\n{analyses}"))
    assert table.headings == ("Analysis", "Rate of leaving", "Size")
    assert table.rows == [(f"A{n}", f"−{n}.00", "1.00") for n in range(1, 5)]
    assert [block.folds for block in rest if isinstance(block, Heading)] == [False, *[True] * 3]
