"""Choices of the levers as files: their results as CSV, and themselves as part of a study."""

from __future__ import annotations

import io
import itertools
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from ruamel.yaml import YAML

from seawall.explorer.answering import Explorer
from seawall.explorer.choices import Choice
from seawall.explorer.levers import Control
from seawall.explorer.panels import Panel
from seawall.explorer.questions import Question
from seawall.model import Array, Dimensions, date_of
from seawall.scenarios.scenario import BASELINE
from seawall.study.folder.csv_files import Columns, write_csv
from seawall.study.frames import dates
from seawall.study.study import Study

_HOW_TO_PASTE = """\
# Add this to the study's file. If a heading is there already, add just the lines beneath it.
"""

_Keys = dict[str, Any]


def as_csv(explorer: Explorer, choices: Sequence[Choice], panels: Sequence[Panel]) -> bytes:
    """Every day of each chart."""
    study, parts, file = explorer.study, list[Columns](), io.BytesIO()
    for name, choice in _named(study, choices).items():
        by_day, _ = explorer.values(choice, panels)
        bands = {p: by_day.drawn[p.node] for p in panels if p.node in by_day.drawn}
        bands |= explorer.costly_bands(choice, panels)
        for panel in dict.fromkeys(panels):
            lower, upper = bands.get(panel, np.full((2, study.period.days), np.nan))
            names = {"scenario": name, "output": panel.name}
            part = {key: np.full(study.period.days, x) for key, x in names.items()}
            values = {"value": by_day.own[panel.node], "lower": lower, "upper": upper}
            parts.append({**part, "date": dates(study.period), **values})
    if parts:
        write_csv(file, ["scenario", "date", "output", "value", "lower", "upper"], parts)
    return file.getvalue()


def as_yaml(study: Study, choices: Sequence[Choice], question: Question | None) -> str:
    """The question is asked of the first choice."""
    named = _named(study, choices)
    scenarios = dict(item for each in named.items() for item in _scenarios(study, *each))
    keys: _Keys = {"scenarios": scenarios}
    if question and question.can_be_asked(choices[0]):
        name = _unused("explored", study.thresholds)
        keys["thresholds"] = {name: _threshold(question, choices[0], next(iter(named)), scenarios)}
    yaml, text = YAML(typ="safe", pure=True), io.StringIO()
    yaml.default_flow_style, yaml.allow_unicode, yaml.width = None, True, 1_000
    yaml.representer.sort_base_mapping_type_on_output = False
    yaml.representer.ignore_aliases = lambda _: True
    yaml.dump(keys, text)
    return _HOW_TO_PASTE + text.getvalue()


def _named(study: Study, choices: Sequence[Choice]) -> dict[str, Choice]:
    """The first is where the levers stand, and the others are pinned."""
    names = ["explored", *(f"pinned_{number}" for number in range(1, len(choices)))]
    return {_unused(n, study.scenarios): choice for n, choice in zip(names, choices, strict=True)}


def _unused(name: str, taken: Collection[str]) -> str:
    names = itertools.chain([name], (f"{name}_{number}" for number in itertools.count(2)))
    return next(each for each in names if each not in taken)


def _scenarios(study: Study, name: str, choice: Choice) -> Iterator[tuple[str, _Keys]]:
    """A scenario has one starting day, so what holds throughout may need one of its own."""
    throughout, dated = (_set(choice.moved(is_dated=is_dated)) for is_dated in (False, True))
    builds_on = choice.builds_on
    if throughout and dated:
        first = _unused(f"{name}_throughout", study.scenarios)
        yield first, _builds_on(builds_on) | throughout
        builds_on = first
    starting = {"starting": choice.starting} if dated else {}
    about = {"about": choice.in_words(study)}
    yield name, about | _builds_on(builds_on) | starting | (dated or throughout)


def _threshold(question: Question, choice: Choice, name: str, scenarios: _Keys) -> _Keys:
    threshold, lever = question.threshold, question.lever
    keys: _Keys = {"builds_on": name}
    if lever is None:
        keys = {key: scenarios[name][key] for key in ("builds_on", "set") if key in scenarios[name]}
    elif lever.is_dated:
        keys["starting"] = choice.starting
    return keys | {
        threshold.direction: threshold.lever.name,
        "between": [_plain(end, is_date=threshold.lever.is_date) for end in threshold.between],
        "keep": threshold.condition,
    }


def _builds_on(name: str) -> _Keys:
    return {} if name == BASELINE else {"builds_on": name}


def _set(positions: Mapping[Control, float]) -> _Keys:
    written = {}
    for lever, position in positions.items():
        values = list(lever.choices.values())[int(position)] if lever.choices else position
        is_date = lever.target.parameter.is_date
        value = _by_label(np.asarray(values, float), lever.target.dims, is_date=is_date)
        written[lever.target.name] = {"times": value} if lever.is_factor else value
    return {"set": written} if written else {}


def _by_label(values: Array, dims: Dimensions, *, is_date: bool) -> object:
    """Labels that are not set are left out."""
    if (values == values.flat[0]).all():
        return _plain(float(values.flat[0]), is_date=is_date)
    return {
        label: _by_label(np.asarray(part), dims[1:], is_date=is_date)
        for label, part in zip(dims[0].labels, values, strict=True)
        if not np.isnan(part).all()
    }


def _plain(value: float, *, is_date: bool) -> object:
    if is_date:
        return date_of(value)
    return int(value) if float(value).is_integer() and abs(value) < 1e15 else float(value)
