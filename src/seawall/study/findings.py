"""A study's own findings: sentences whose values are computed on every run."""

from __future__ import annotations

import datetime as dt
import re
from dataclasses import dataclass, replace

from seawall.config import Entry
from seawall.model import Node
from seawall.model.syntax import Tree
from seawall.scenarios.config.measures import MeasureReader
from seawall.scenarios.config.scalars import THRESHOLD

_IN_BRACES = re.compile(r"\{([^{}]*)\}")


@dataclass(frozen=True)
class Blank:
    """The place of a value in a sentence."""

    text: str
    node: Node
    is_date: bool
    threshold: str = ""
    """Its name, if the value is a threshold or a multiple of one, and so has a safe side."""


FindingTemplate = tuple[str | Blank, ...]
FilledFinding = tuple[str | float | dt.date, ...]


def read_findings(entry: Entry | None, reader: MeasureReader) -> tuple[FindingTemplate, ...]:
    findings = []
    for item in entry.items() if entry else ():
        with item.problems.gathering():
            findings.append(_read_finding(item, reader))
    return tuple(findings)


def _read_finding(entry: Entry, reader: MeasureReader) -> FindingTemplate:
    if entry.is_mapping:
        raise entry.error(
            "A finding is a sentence, but a colon or an opening brace makes this a mapping.",
            "Put the sentence in quotes.",
        )
    parts = _IN_BRACES.split(entry.text())
    if any(brace in words for words in parts[::2] for brace in "{}"):
        raise entry.error("A brace has no partner.", "Write a figure like {peak(cases)}.")

    def blank(text: str) -> Blank:
        expression = reader.read(replace(entry, value=text))
        tree = expression.tree
        return Blank(text, expression.node, reader.is_date(tree), _threshold(tree))

    return tuple(blank(part) if index % 2 else part for index, part in enumerate(parts))


def _threshold(tree: Tree) -> str:
    if tree.kind == "operator" and tree.text in ("*", "/"):
        left, right = tree.children
        if right.kind == "number":
            return _threshold(left)
        return _threshold(right) if left.kind == "number" and tree.text == "*" else ""
    return tree.children[0].text if (tree.kind, tree.text) == ("call", THRESHOLD) else ""
