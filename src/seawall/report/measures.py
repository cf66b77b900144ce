"""What a measure is made of, and the limits that thresholds set on it."""

from __future__ import annotations

from seawall.model.syntax import Tree, parse
from seawall.report import wording
from seawall.study import Study
from seawall.study.meaning.units import measure_unit


def unit_of(study: Study, name: str) -> str:
    """For an axis. Empty where it is not known, and for a date, which shows what it is."""
    measure = study.measures[name]
    return "" if measure.is_date else wording.capital(measure_unit(study, measure).words)


def outputs_measured(study: Study) -> list[str]:
    named = (name for measure in study.measures.values() for name in parse(measure.text).names())
    return [name for name in dict.fromkeys(named) if name in study.model.outputs]


def limits_on_measure(study: Study, name: str) -> dict[str, float]:
    return _named({t.limits[name] for t in study.thresholds.values() if name in t.limits})


def limits_on_output(study: Study, output: str) -> dict[str, float]:
    """A limit on an output's peak is a level that its line should stay under."""
    levels: set[float] = set()
    for name, measure in study.measures.items():
        tree = parse(measure.text)
        is_whole_peak = tree.kind == "call" and tree.text == "peak" and "[" not in name
        if is_whole_peak and tree.children[0] == Tree("name", output):
            levels.update(limits_on_measure(study, name).values())
    return _named(levels)


def _named(levels: set[float]) -> dict[str, float]:
    if len(levels) == 1:
        return {"Limit": min(levels)}
    return {f"Limit {count}": level for count, level in enumerate(sorted(levels), start=1)}
