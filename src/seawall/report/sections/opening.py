"""The findings, what the run warned of, and the words that they use."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from seawall.config.diagnostics import ACCEPTED, Diagnostic, of_level
from seawall.report import wording
from seawall.report.blocks import Block, Bullets, Heading, TableBlock
from seawall.report.summary import reports, summary
from seawall.report.terms import terms_in
from seawall.study import Results, Study

TITLE = "Findings"


def blocks(results: Results) -> Iterator[Block]:
    found, warnings = summary(results), list[str](results.warnings)
    for _, report, outcome in reports(results):
        if hasattr(report, "digest") and (own := results.study.standing(outcome.diagnostics)):
            warnings = [report.digest(results, outcome), *(x for x in warnings if x not in own)]
    yield Bullets(found)
    yield from terms_in([*found, *warnings])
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
