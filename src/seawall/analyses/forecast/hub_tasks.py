"""What a forecast hub takes, read from its `tasks.json` in the hubverse's schema 3 or later."""

from __future__ import annotations

import hashlib
import json
import math
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from seawall.config import Entry, Place, parse_yaml
from seawall.config.fields import optional
from seawall.data.formats.finding import read_bytes

BLANK = "NA"
"""What stands in a column that a task does not use."""
_FETCH_AGAIN = "Give the hub's own hub-config/tasks.json, unchanged, in schema 3 or later."


@dataclass(frozen=True)
class HubValues:
    """Those of one column, as they are written in a file."""

    allowed: tuple[str, ...] = (BLANK,)
    required: tuple[str, ...] = ()
    """Some of those that are allowed."""


@dataclass(frozen=True, kw_only=True)
class OutputType:
    is_required: bool
    is_whole: bool
    lowest: float
    highest: float
    ids: HubValues = HubValues()
    """For quantiles, their levels. The rest is for samples."""
    fewest: int = 0
    most: int = 0
    longest_id: float = math.inf
    apart: tuple[str, ...] | None = None
    """The columns whose values may each have samples of their own. None for all."""


@dataclass(frozen=True, eq=False)
class ModelTask:
    columns: Mapping[str, HubValues]
    """It has every column of its round."""
    output_types: Mapping[str, OutputType]
    is_required: bool
    """Whether every file must have rows for it."""


@dataclass(frozen=True)
class HubRound:
    """Or several that differ only in the value of one column."""

    ids: tuple[str, ...]
    """A file's name starts with one of them."""
    id_column: str | None
    tasks: tuple[ModelTask, ...]
    takes_csv: bool


def allowed_in(values: Iterable[HubValues]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(value for each in values for value in each.allowed))


def read_rounds(entry: Entry, path: Path) -> tuple[HubRound, ...]:
    """`entry` is the key that names the file."""
    raw, place = read_bytes(path, entry.place), Place(str(path))
    entry.problems.files[place.source] = hashlib.sha256(raw).hexdigest()
    try:
        content = json.loads(raw)
    except json.JSONDecodeError as error:
        at = Place(place.source, error.lineno, error.doc.split("\n")[error.lineno - 1])
        raise at.error(f"This is not valid JSON: {error.msg.lower()}.", _FETCH_AGAIN) from None
    except (ValueError, RecursionError):
        raise place.error("This cannot be read as JSON.", _FETCH_AGAIN) from None
    if not isinstance(content, dict):
        raise Place(place.source, 1).error("This is not a hub's list of tasks.", _FETCH_AGAIN)
    # JSON is YAML but for its tabs, and only the reader of YAML knows each value's line.
    text = raw.decode(json.detect_encoding(raw), "replace").replace("\t", " ")
    root = parse_yaml(text, place.source, entry.problems)
    derived = _texts(root, "derived_task_ids")
    return tuple(_read_round(each, derived) for each in _needed(root, "rounds").items())


def _read_round(entry: Entry, derived: Collection[str]) -> HubRound:
    items, name = _needed(entry, "model_tasks").items(), _needed(entry, "round_id")
    given = [
        {column: _read_values(x) for column, x in _needed(item, "task_ids").mapping().items()}
        for item in items
    ]
    pooled = {x: allowed_in(each[x] for each in given if x in each) for own in given for x in own}
    is_variable = _needed(entry, "round_id_from_variable").flag()
    id_column = name.choice(pooled, "task id") if is_variable else None
    derived = _texts(entry, "derived_task_ids") if entry.has("derived_task_ids") else derived
    # These follow from the others, so a hub asks only that their values be among the round's.
    loose = {x: HubValues(pooled[x]) for x in (*derived, id_column) if x and x in pooled}
    tasks = []
    for item, own in zip(items, given, strict=True):
        written = _needed(item, "output_type").mapping()
        types = {kind: _read_output_type(x) for kind, x in written.items()}
        used = (x for column, x in own.items() if column not in loose and x != HubValues())
        is_required = all(x.required for x in used) and any(x.is_required for x in types.values())
        tasks.append(
            ModelTask(dict.fromkeys(pooled, HubValues()) | own | loose, types, is_required)
        )
    ids = pooled[id_column] if id_column else (name.text(),)
    return HubRound(
        ids, id_column, tuple(tasks), "csv" in (_texts(entry, "file_format") or ["csv"])
    )


def _read_values(entry: Entry) -> HubValues:
    required = _texts(entry, "required")
    return HubValues((*required, *_texts(entry, "optional")) or (BLANK,), required)


def _read_output_type(entry: Entry) -> OutputType:
    """Schema 3 says in other places whether one is required."""
    value = _needed(entry, "value")
    ids = _needed(entry, "output_type_id_params" if entry.name == "sample" else "output_type_id")
    was_required = optional(ids.mapping(), "is_required", Entry.flag, bool(_texts(ids, "required")))
    found = OutputType(
        is_required=optional(entry.mapping(), "is_required", Entry.flag, was_required),
        is_whole=_needed(value, "type").text() == "integer",
        lowest=optional(value.mapping(), "minimum", Entry.number, -math.inf),
        highest=optional(value.mapping(), "maximum", Entry.number, math.inf),
    )
    if entry.name == "quantile":
        required, others = (
            tuple(str(level.number(0, 1)) for level in _items(ids, key))
            for key in ("required", "optional")
        )
        return replace(found, ids=HubValues((*required, *others), required))
    if entry.name == "sample":
        is_text = _needed(ids, "type").text() == "character"
        return replace(
            found,
            fewest=_needed(ids, "min_samples_per_task").integer(1),
            most=_needed(ids, "max_samples_per_task").integer(1),
            longest_id=_needed(ids, "max_length").integer(1) if is_text else math.inf,
            apart=_texts(ids, "compound_taskid_set") or None,
        )
    return found


def _needed(entry: Entry, key: str) -> Entry:
    if not entry.has(key) or entry.mapping()[key].value in (None, [], {}):
        subject = f"'{entry.name}'" if entry.name else "The file"
        raise entry.error(f"{subject} has no '{key}'.", _FETCH_AGAIN)
    return entry.mapping()[key]


def _items(entry: Entry, key: str) -> list[Entry]:
    return entry.mapping()[key].items() if key in entry.mapping() else []


def _texts(entry: Entry, key: str) -> tuple[str, ...]:
    return tuple(BLANK if item.is_empty else item.text() for item in _items(entry, key))
