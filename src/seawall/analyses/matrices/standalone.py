"""One transmission matrix, with no study around it."""

from __future__ import annotations

import datetime as dt
import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from seawall.analyses.matrices.config import read_plan
from seawall.analyses.matrices.estimate import MatrixEstimate, estimate_transmission
from seawall.analyses.matrices.sufficient_statistics import sum_by_day
from seawall.config import Entry, Place, Problems, from_python
from seawall.data import Dataset, Files, Source, Table, parse_source
from seawall.data.ages import read_bands
from seawall.data.inspection import by_age
from seawall.data.layouts.case_columns import frame_columns
from seawall.data.line_list import sum_cases

if TYPE_CHECKING:
    import pandas as pd

    Data = str | os.PathLike[str] | Mapping[str, Any] | pd.DataFrame | pd.Series

_NAME = "matrix"
_KINDS = {"population": "table", "cases": "line_list", "doses": "series"}
"""The others are matrices."""


def estimate_matrix(
    cases: Data,
    population: Data,
    *,
    start: dt.date | str | None = None,
    end: dt.date | str | None = None,
    bands: Sequence[str] | None = None,
    doses: Data | None = None,
    contacts: Data | None = None,
    toward: Data | None = None,
    **settings: object,
) -> MatrixEstimate:
    """Estimate who infects whom, by maximum likelihood from cases by age. It needs no study.

    Data are paths, pandas objects, or dicts with the keys of an item under a study's `data`.

    Args:
        cases: A line list, or daily cases with a column for each age band.
        population: People by age, in any bands.
        start: The first day of infection to estimate from.
        end: The last one.
        bands: The age bands of the matrix.
        doses: First doses by date and age.
        contacts: A contact matrix. The estimate is then that times a susceptibility for each age.
        toward: A contact matrix to shrink a free estimate toward.
        settings: The other keys of an item under a study's `matrices`.

    Raises:
        InputError: If the data cannot be read, or leave no days to estimate from.
    """
    given: dict[str, Data | None] = {"population": population, "cases": cases, "doses": doses}
    given |= {"contacts": contacts, "toward": toward}
    given = {role: value for role, value in given.items() if value is not None}
    keys = {"from": start, "until": end, "bands": bands, **{role: role for role in given}}
    entry = from_python({k: v for k, v in (keys | settings).items() if v is not None}, _NAME)
    problems, files, data = entry.problems, Files(), dict[str, Dataset]()
    with problems.gathering():
        plan = read_plan(entry, Entry.text)
    for role, value in given.items():
        with problems.gathering():
            data[role] = _read(role, value, files, problems, data.get("population"))
    problems.raise_any()
    estimate, _ = estimate_transmission(plan, sum_by_day(plan, data))
    notes = (note for each in data.values() for note in each.notes)
    return replace(estimate, notes=(*notes, *estimate.notes))


def _read(
    role: str, value: Any, files: Files, problems: Problems, population: Dataset | None
) -> Dataset:
    def source(**keys: object) -> Source:
        return parse_source(from_python(keys, role, problems), Path())

    people = population.values.sum() if isinstance(population, Table) else 0
    if isinstance(value, str | os.PathLike):
        place, kind = Place(os.fspath(value)), _KINDS.get(role, "matrix")
        file = replace(source(kind=kind, file=os.fspath(value)), place=place)
        if role == "cases":
            return by_age.read_cases(files, replace(file, kind="series"))
        return by_age.read_doses(files, file, people) if role == "doses" else files.read_any(file)
    if isinstance(value, Mapping) and value.keys() & {"file", "url", "values"}:
        kind = "series" if role == "cases" and "by" in value else _KINDS.get(role, "matrix")
        keys = {"kind": kind, **value}
        if keys["kind"] != "line_list" or not _is_frame(keys.get("values")):
            return files.read_any(source(**keys))
        frame = keys.pop("values")
        return _listed(frame, source(**keys, file=role))
    if role == "cases" and _is_frame(value) and not all(read_bands(list(map(str, value.columns)))):
        return _listed(value, source(kind="line_list", file=role))
    if role in ("cases", "doses"):
        series = files.read(source(values=value, by="age"))
        return by_age.new_doses(series, people) if role == "doses" else series
    if role == "population" and _is_frame(value):
        value = (value.set_index(value.columns[0]) if value.shape[1] > 1 else value).squeeze(axis=1)
    return files.read_any(source(kind=_KINDS.get(role, "matrix"), values=value))


def _is_frame(value: object) -> bool:
    return hasattr(value, "columns")


def _listed(frame: pd.DataFrame, source: Source) -> Dataset:
    return sum_cases(frame_columns(frame, source), source, None)
