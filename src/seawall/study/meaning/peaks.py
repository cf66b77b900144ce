"""Peaks that are only the last day of a rise."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from seawall.config import Diagnostic, Place, called
from seawall.config.diagnostics import NOTE, WARNING
from seawall.model import Array, Model, Node, graph
from seawall.model.network import (
    compartments_in,
    destinations,
    sources,
)
from seawall.model.syntax import Tree, parse
from seawall.scenarios.measures import Measure
from seawall.study.meaning.account import amount
from seawall.study.meaning.probes import Probe
from seawall.study.study import Study

_PLATEAU = 0.1
"""One would rise by less than this share if the study went on for as long again."""
_STEEP = 0.01
"""A day. A slower rise is a note."""


def cut_short(place: Place, text: str, names: str, level: str = WARNING) -> Diagnostic:
    cure = f"To look further ahead in {names}, move 'end' later, and a measure's own last day"
    return Diagnostic("peak_on_last_day", place, text, f"{cure} if it has one.", level)


def peak_probes(study: Study) -> Iterator[Probe]:
    """A peak over days whose last is given is that of those days, whatever comes after."""
    for name, measure in {n.partition("[")[0]: x for n, x in study.measures.items()}.items():
        if _has_open_peak(parse(measure.text)):
            highs = graph.find([measure.node], "peak_before")
            yield from (_peak(study, name, measure, x) for x in highs if _can_turn(study.model, x))


def _peak(study: Study, name: str, measure: Measure, before: Node) -> Probe:
    """A projection ends where its outlook does, so there too it is only a note."""
    about = measure.about.rsplit(", ", measure.name.count("["))[0]

    def judge(earlier: Array, last: Array) -> Diagnostic | None:
        rise = np.max(last[earlier > 0] / earlier[earlier > 0] - 1, initial=0)
        if not rise * study.period.days > _PLATEAU:
            return None
        text = (
            f"The peak in {called(name, about)} is on the study's last day, when it is still "
            f"rising by {amount(100 * rise)}% a day. A longer study would find a higher one."
        )
        level = WARNING if rise > _STEEP and not study.projection else NOTE
        return cut_short(measure.place, text, f"'{name}'", level)

    return Probe((before, before.args[0]), judge)


def _has_open_peak(tree: Tree) -> bool:
    is_peak = tree.kind == "call" and tree.text in ("peak", "date_of_peak")
    return len(tree.children) < 3 if is_peak else any(map(_has_open_peak, tree.children))


def _can_turn(model: Model, before: Node) -> bool:
    """Running totals, and compartments that only fill or only empty, have no peak to wait for."""
    x, flows = before.args[0], model.flows.values()
    is_lowest = (x.args[1] if x.op == "where" else x).op == "negate"
    if is_lowest or x.sources & {"total_before", "peak_before", "reproduction_number"}:
        return False
    turning = sources(x for x in flows if not x.along) & destinations(flows) | model.changes.keys()
    return "flow" in x.sources or bool(compartments_in([x]) & turning)
