"""Reading `run.json`, which says what a result folder holds and what it was made from."""

from __future__ import annotations

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from seawall.config import Diagnostic, InputError, Place

FORMAT = 1
NAME = "run.json"

Record = dict[str, Any]


def read_record(folder: Path) -> Record:
    place = Place(str(folder / NAME))
    try:
        record = dict(json.loads((folder / NAME).read_text("utf-8-sig")))
        is_newer = record["format"] > FORMAT
        if not is_newer and not all(file["inputs"] for file in record["files"].values()):
            raise ValueError
    except OSError as error:
        raise place.error(
            f"This file cannot be read: {error.strerror}.",
            "Give a folder that 'seawall run' wrote.",
        ) from None
    except (ValueError, KeyError, TypeError, AttributeError):
        raise place.error("This is not the record of a run.", "Run the study again.") from None
    if is_newer:
        raise place.error(
            f"These results are in format {record['format']}, from a later seawall.",
            f"Install seawall {record.get('seawall')} or newer.",
        )
    return record


def any_record(folder: Path | None) -> Record:
    """Empty if there is none that can be read."""
    try:
        return read_record(folder) if folder else {}
    except InputError:
        return {}


def staleness(record: Record, folder: Path) -> Iterator[Diagnostic]:
    if stale := [n for n, file in record["files"].items() if file["inputs"] != record["inputs"]]:
        text = f"An earlier run, on other inputs, left these in the folder: {', '.join(stale)}."
        yield Diagnostic("stale_files", Place(str(folder)), text)


def as_json(diagnostic: Diagnostic) -> Record:
    place = diagnostic.place
    return vars(diagnostic) | {"place": {"source": place.source, "line": place.line}}


def diagnostics_of(record: Record, folder: Path) -> list[Diagnostic]:
    """The first release kept warnings with no code."""
    if "diagnostics" not in record:
        return [Diagnostic("", Place(str(folder)), text) for text in record["warnings"]]
    return [Diagnostic(**x | {"place": Place(**x["place"])}) for x in record["diagnostics"]]
