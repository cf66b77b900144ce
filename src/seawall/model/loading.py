"""Finding a model: written in place, in a file, built in, or made in Python."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from seawall import library
from seawall.config import Entry, from_python, is_file, load_yaml, suggest
from seawall.model.config import SECTIONS, read_model
from seawall.model.model import Model

MAX_EXTENSIONS = 8


def define_model(
    *,
    compartments: Mapping[str, object],
    flows: Mapping[str, object],
    dimensions: Mapping[str, Sequence[str]] | None = None,
    parameters: Mapping[str, object] | None = None,
    formulas: Mapping[str, object] | None = None,
    switches: Mapping[str, object] | None = None,
    outputs: Mapping[str, object] | None = None,
    title: str = "",
    about: str = "",
) -> Model:
    """Make a model in Python, from the same keys and values as in a model file.

    Args:
        compartments: Where people are, each with its initial value: `{"S": 999, "I": 1}`.
        flows: How they move: `{"infection": {"from": "S", "to": "I", "rate": "beta * I / 1000"}}`.
        dimensions: The strata, each with its labels: `{"age": ["young", "old"]}`.
        parameters: The inputs that a study can set, estimate or vary: `{"beta": 0.5}`.
        formulas: Named expressions, such as a force of infection.
        switches: Measures that start and stop by the state: `{"lockdown": {"start": "I > 100"}}`.
        outputs: The expressions that are kept for each day.
        title: Its name in a report.
        about: What it is, for a report.

    Raises:
        InputError: With every mistake that was found.
    """
    sections = (dimensions, parameters, compartments, formulas, flows, switches, outputs)
    written = {"title": title, "about": about, **dict(zip(SECTIONS, sections, strict=True))}
    return _checked(from_python(written, "model"))


def load_model(name: str | os.PathLike[str]) -> Model:
    """Read and check a model.

    Args:
        name: A model file, or the name of a built-in model.

    Raises:
        InputError: With every mistake that was found.
    """
    return _checked(from_python(os.fspath(name), "model"))


def find_model(entry: Entry, folder: Path) -> Model:
    """The model that a study's `model` key gives. Paths are relative to `folder`."""
    if isinstance(entry.original, Model):
        return entry.original.plain or entry.original
    return read_model(_written(entry, folder, 0))


def _checked(entry: Entry) -> Model:
    with entry.problems.gathering():
        model = find_model(entry, Path())
    entry.problems.raise_any()
    return model


def _written(entry: Entry, folder: Path, extensions: int) -> Entry:
    """The model's own entry, with what it `extends` merged in."""
    if not entry.is_mapping:
        entry, folder = _loaded(entry, folder)
    if not entry.has("extends"):
        return entry
    own = entry.mapping()
    if extensions == MAX_EXTENSIONS:
        raise own["extends"].error(
            f"Models extend each other more than the limit of {MAX_EXTENSIONS} times.",
            "Check that none extends itself.",
        )
    base = _written(own["extends"], folder, extensions + 1).mapping()
    merged = base | {key: item for key, item in own.items() if key != "extends"}
    for section in base.keys() & own.keys() & set(SECTIONS):
        both = base[section].mapping() | own[section].mapping()
        merged[section] = replace(own[section], value=both)
    return replace(entry, value=merged)


def _loaded(entry: Entry, folder: Path) -> tuple[Entry, Path]:
    name, problems, built_in = entry.text(), entry.problems, library.models()
    if is_file(path := folder / name):
        return load_yaml(path, problems), path.parent
    if name in built_in:
        return load_yaml(built_in[name], problems, f"built-in model {name}"), built_in[name].parent
    if is_file(folder / f"{name}.yaml"):
        raise entry.error(f"There is no file '{name}'.", f"Did you mean '{name}.yaml'?")
    raise entry.error(
        f"'{name}' is neither a model file nor a built-in model.",
        f"Check the path, which is relative to this file. {suggest(name, built_in)}",
    )
