"""What the report calls the things that a study names."""

from __future__ import annotations

import re
from collections.abc import Collection
from typing import Any

import pandas as pd

from seawall.report import wording
from seawall.report.drawing import ChartAxis
from seawall.scenarios.scenario import Axis, Lever, Scenario
from seawall.scenarios.settings import Target
from seawall.study import Study

_LEGEND_LENGTH = 80
_LONG_START = 20
_MID_SENTENCE = re.compile(r"(?<=[\w,] )\w+")


def measure_name(study: Study, name: str) -> str:
    return wording.in_sentence(study.measures[name].about) or wording.plain(name)


def measure_title(study: Study, name: str) -> str:
    return wording.capital(measure_name(study, name))


def scenario_name(study: Study, name: str) -> str:
    return short_names({name: study.scenarios[name].about})[name]


def setting_of(study: Study, change: Scenario) -> str:
    """What something builds on and changes, as a clause. Empty for the baseline as it is."""
    changed = list(map(wording.plain, dict.fromkeys(x.target.name for x in change.settings)))
    said = [built_on(study, change), f"with {wording.joined(changed)} changed" * bool(changed)]
    return ", ".join(filter(None, said))


def built_on(study: Study, change: Scenario) -> str:
    """As a clause. Empty for the baseline."""
    if change.builds_on is None or change.builds_on == "baseline":
        return ""
    return f"in the scenario “{scenario_name(study, change.builds_on)}”"


def short_names(abouts: dict[str, str]) -> dict[str, str]:
    """Distinct names for a legend: the descriptions, if they are short and tell things apart."""
    names = {
        name: wording.title_of(name, about if len(about) <= _LEGEND_LENGTH else "")
        for name, about in abouts.items()
    }
    for choice in (names, {name: wording.title_of(name, "") for name in abouts}):
        if len(set(choice.values())) == len(abouts):
            return choice
    return {name: name for name in abouts}


def without_shared_start(names: dict[str, str]) -> tuple[dict[str, str], list[str]]:
    """A long start that all but the first share is taken out of a legend, into a note."""
    starts = {name.rpartition(", ")[0] for name in list(names.values())[1:]}
    if len(names) < 3 or len(starts) > 1 or len(start := starts.pop()) < _LONG_START:
        return names, []
    short = {key: wording.capital(name.removeprefix(f"{start}, ")) for key, name in names.items()}
    if len(set(short.values())) < len(names):
        return names, []
    is_everywhere = all(short[key] != name for key, name in names.items())
    return short, [f"{'all' if is_everywhere else 'all but the first'} are under “{start}”"]


def phrase(study: Study, caption: str) -> str:
    """For the middle of a sentence. A word keeps its capital if the study has it so elsewhere."""
    model, caption = study.model, wording.in_sentence(caption)
    texts = [study.title, study.about, model.title, model.about]
    texts += (parameter.about for parameter in model.parameters.values())
    first = re.split(r"\W", caption)[0]
    is_name = first[1:] != first[1:].lower() or first in _MID_SENTENCE.findall("\n".join(texts))
    return caption if is_name else caption[:1].lower() + caption[1:]


def explained(study: Study, name: str, about: str) -> str:
    """Like "npi (share of transmission removed)"."""
    return f"{name} ({phrase(study, about)})" if about else name


def lever_name(lever: Lever) -> str:
    """Like "severe share for 65+"."""
    if lever.target is None or not lever.target.selection:
        return "starting day" if lever.name == "starting" else wording.plain(lever.name)
    return f"{wording.plain(lever.target.parameter.name)} for {_selected(lever.target)}"


def axis_name(axis: Lever) -> str:
    name = "the " * (axis.name == "starting") + lever_name(axis)
    return f"the factor on {name}" if axis.is_factor else name


def axis_title(axis: Axis) -> str:
    name = lever_name(axis)
    title = wording.title_of(name, "" if axis.name == "starting" else axis.about)
    if axis.about and axis.target and axis.target.selection:
        title += f" ({_selected(axis.target)})"
    elif name.lower() not in title.lower():
        title += f" ({name})"
    return f"{title}, as a factor" if axis.is_factor else title


def _selected(target: Target) -> str:
    return ", ".join(wording.plain(dimension.labels[i]) for dimension, i in target.selection)


def labels_of(row: Any, dimensions: Collection[str]) -> str:
    """The labels in a row of results, which has a column for each dimension."""
    columns = [*dimensions, *(f"from_{dimension}" for dimension in dimensions)]
    return ", ".join(row[c] for c in columns if c in row and pd.notna(row[c]) and row[c])


def drawn_axis(axis: Axis) -> ChartAxis:
    return ChartAxis(axis_title(axis), is_date=axis.is_date, from_zero=False)
