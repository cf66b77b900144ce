"""The terms of the trade that findings use, for a reader who does not know them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from seawall.report.blocks import TableBlock

_MEANINGS = {
    "baseline": "The model's run with nothing changed, against which others are compared.",
    "scenario": "A run in which something is changed. It says what would follow, not what will.",
    "fit": "The search for the unknown values with which the model comes closest to the data.",
    "converged": "No small change fits better. That does not show that the model is right.",
    "95% interval": "The range that noise in the data leaves open, if the model is right.",
    "threshold": "The value, or the day, at which a limit is only just kept.",
    "reproduction number": "How many people each infected person infects. Above 1, cases grow.",
    "matrix": "A table of how readily each age infects each other age.",
    "reference figure": "A figure from outside the run, such as a paper's or an observed one.",
}


def terms_in(sentences: Iterable[str]) -> Iterator[TableBlock]:
    text = " ".join(sentences)
    rows = [
        (term.capitalize(), meaning)
        for term, meaning in _MEANINGS.items()
        if re.search(rf"\b{term}s?\b", text, re.IGNORECASE)
    ]
    if rows:
        yield TableBlock(("Term", "Meaning"), rows, folded="What these words mean")
