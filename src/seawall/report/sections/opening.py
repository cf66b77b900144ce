"""The findings, what the run warned of, and the words that they use."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence

from seawall.config.diagnostics import ACCEPTED, Diagnostic, of_level
from seawall.report import wording
from seawall.report.blocks import Block, Bullets, Heading, TableBlock
from seawall.report.summary import reports, summary
from seawall.study import Results, Study

TITLE = "Findings"
_MEANINGS = {
    "baseline": "The model's run with nothing changed, against which others are compared.",
    "scenario": "A run in which something is changed. It says what would follow, not what will.",
    "fit": "The search for the unknown values with which the model comes closest to the data.",
    "converged": "No small change fits better. That does not show that the model is right.",
    "95% interval": "The range that noise in the data, and any assumed value that is stated to be "
    "uncertain, leave open if the model is right.",
    "95% credible interval": "A range that holds the value with a chance of 95%, given the data, "
    "the priors and the model.",
    "threshold": "The value, or the day, at which a limit is only just kept.",
    "reproduction number": "How many people each infected person infects. Above 1, cases grow.",
    "matrix": "A table of how readily each age infects each other age.",
    "reference figure": "A figure from outside the run, such as a paper's or an observed one.",
    "calibrated": "Fitted to that figure or its data, or chosen with it in view, and so no test of "
    "foresight.",
}
"""The terms of the trade that findings use, for a reader who does not know them."""
_PROJECTED = {
    "baseline": "What is expected: the model's run from the last observations, as people react.",
    "95% interval": "The range that holds 95% of the draws, which differ in the estimates and in "
    "how transmission and reports drift.",
    "transmission": "How many people each infected person would infect, if nobody were immune.",
}


def blocks(results: Results) -> Iterator[Block]:
    found, warnings = summary(results), list[str](results.warnings)
    for _, report, outcome in reports(results):
        if hasattr(report, "digest") and (own := results.study.standing(outcome.diagnostics)):
            warnings = [report.digest(results, outcome), *(x for x in warnings if x not in own)]
    yield Bullets(found)
    yield from _terms_in(
        [*found, *warnings], _MEANINGS | (_PROJECTED if results.study.projection else {})
    )
    yield from warning_blocks(results.study, warnings, results.diagnostics)


def warning_blocks(
    study: Study, warnings: Sequence[str], diagnostics: Sequence[Diagnostic]
) -> Iterator[Block]:
    """What the author accepts is folded away, but a reader can always see it, and why."""
    if warnings:
        yield Heading("Warnings")
        yield Bullets(warnings, is_warning=True)
    if rows := [(x.text, study.accepted[x.code]) for x in of_level(ACCEPTED, diagnostics)]:
        folded = f"{wording.counted(len(rows), 'warning')} that the author has weighed and accepted"
        yield TableBlock(("Warning", "Why it is accepted"), rows, folded=folded, stacks=True)


def _terms_in(sentences: Iterable[str], meanings: Mapping[str, str]) -> Iterator[TableBlock]:
    text = " ".join(sentences)
    rows = [
        (term.capitalize(), meaning)
        for term, meaning in meanings.items()
        if re.search(rf"\b{term}s?\b", text, re.IGNORECASE)
    ]
    if rows:
        yield TableBlock(("Term", "Meaning"), rows, folded="What these words mean")
