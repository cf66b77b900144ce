"""The model in a few numbers and words, which a reader can hold against what is known."""

from __future__ import annotations

from collections.abc import Iterator

from seawall.config.diagnostics import NOTE, of_level
from seawall.report import wording
from seawall.report.blocks import Block, Bullets, Cell, Heading, Paragraph, TableBlock
from seawall.study import Results

TITLE = "What the model means"


def blocks(results: Results) -> Iterator[Block]:
    study, account = results.study, results.account
    if sentences := list(account.sentences()):
        yield Bullets(sentences)
    if notes := of_level(NOTE, study.standing(account.diagnostics)):
        yield Heading("Notes")
        yield Bullets([note.text for note in notes])
    if stays := account.stays_in_words:
        yield Heading("How long a stay lasts")
        yield Paragraph(
            "Each is the mean in the baseline. Where rates change, as that of infection does, it "
            "is the time spent there for each one who left, and holds for the study's days only."
        )
        rows = [(Cell(name, study.model.compartments[name].about), x) for name, x in stays.items()]
        yield TableBlock(("Compartment", "Mean stay"), rows)
    yield Heading("What the results count")
    for kind, units, items in (
        ("Output", account.outputs, study.model.outputs),
        ("Measure", account.measures, study.measures),
    ):
        abouts = {name: each.about for name, each in items.items()}
        if rows := [(Cell(wording.plain(n), abouts.get(n, "")), x) for n, x in units.items()]:
            yield TableBlock((kind, "Unit"), rows)
