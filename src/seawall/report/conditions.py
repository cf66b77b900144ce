"""A condition in words, and a threshold's value on the side that keeps its condition."""

from __future__ import annotations

import math
from typing import Any

import pandas as pd

from seawall.model.syntax import Tree, parse
from seawall.report import wording
from seawall.report.naming import measure_name, phrase
from seawall.scenarios.thresholds import Threshold
from seawall.study import Study

_COMPARISONS = {"<=": "at or below", "<": "below", ">=": "at or above", ">": "above"}
_MIRRORED = {"<=": ">=", "<": ">", ">=": "<=", ">": "<"}


def in_words(study: Study, condition: str) -> str:
    """Empty for a condition that is more than measures compared with numbers or dates."""
    return _condition(study, parse(condition))


def _condition(study: Study, tree: Tree) -> str:
    if tree.kind != "operator" or len(tree.children) != 2:
        return ""
    left, right = tree.children
    if tree.text in ("and", "or"):
        if any(side.text in {"and", "or"} - {tree.text} for side in tree.children):
            return ""
        sides = [_condition(study, side) for side in tree.children]
        return f" {tree.text} ".join(sides) if all(sides) else ""
    if tree.text not in _COMPARISONS:
        return ""
    symbol = tree.text
    if right.kind == "name" and right.text in study.measures and left.text not in study.measures:
        left, right, symbol = right, left, _MIRRORED[symbol]
    if left.kind != "name" or left.text not in study.measures:
        return ""
    subject = f"“{phrase(study, measure_name(study, left.text))}”"
    if right.kind == "date":
        when = ("on or " if "=" in symbol else "") + ("before" if "<" in symbol else "after")
        return f"{subject} {when} {wording.day(pd.Timestamp(right.text))}"
    if right.kind == "number":
        return f"{subject} {_COMPARISONS[symbol]} {wording.number(float(right.text), 6)}"
    if right.kind != "name":
        return ""
    limit = measure_name(study, right.text) if right.text in study.measures else right.text
    return f"{subject} {_COMPARISONS[symbol]} “{limit}”"


def safe(threshold: Threshold, value: Any, digits: int = 3) -> str:
    """A threshold's value, rounded towards the side that keeps the condition."""
    if pd.isna(value) or threshold.lever.is_date or not value:
        return wording.shown(value)
    unit = 10.0 ** min(0, math.floor(math.log10(abs(value))) + 1 - digits)
    units = round(value / unit, 2)  # the search itself ends a hair to the safe side
    rounded = math.ceil(units) if threshold.seeks_least else math.floor(units)
    return wording.number(unit * rounded, digits)
