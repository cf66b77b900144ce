"""What a measure is made of, and the limits that thresholds set on it."""

from __future__ import annotations

from seawall.model.syntax import Tree, parse
from seawall.report import units
from seawall.study import Study


def unit_of(study: Study, name: str) -> str:
    """Empty where it is not certain."""
    tree = parse(study.measures[name].text)
    if tree.kind != "call":
        return ""
    if tree.text == "days_above":
        return "Days"
    output = study.model.outputs.get(_subject(tree))
    unit = units.unit_of(study.model, output.node) if output else ""
    if tree.text == "total":
        return units.PEOPLE if unit == units.PEOPLE_A_DAY else ""
    is_level = tree.text in ("peak", "lowest", "mean", "value_on")
    return unit if is_level and unit in (units.PEOPLE, units.PEOPLE_A_DAY) else ""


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


def _subject(call: Tree) -> str:
    tree, _ = (call.children[0] if call.children else call).selections()
    return tree.text if tree.kind == "name" else ""


def _named(levels: set[float]) -> dict[str, float]:
    if len(levels) == 1:
        return {"Limit": min(levels)}
    return {f"Limit {count}": level for count, level in enumerate(sorted(levels), start=1)}
