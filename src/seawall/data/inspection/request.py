"""A file with the options of `seawall read`, as the entry that a study would have for it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from seawall.config import Entry, Place, Problems, from_python, parse_yaml
from seawall.data.parsing import parse_source
from seawall.data.source import Source


@dataclass(frozen=True)
class FileRequest:
    path: Path
    column: str | None = None
    sheet: str | None = None
    where: tuple[str, ...] = ()
    """Each is COLUMN=VALUE. A row may have any of the values that are given for one column."""
    settings: tuple[str, ...] = ()
    """Each is KEY=VALUE, for any other key of an item under `data`."""

    def entry(self) -> dict[str, Any]:
        conditions: dict[str, list[str]] = {}
        for column, value in (_pair(text, "--where", "COLUMN") for text in self.where):
            conditions.setdefault(column, []).append(value)
        where = {name: values if values[1:] else values[0] for name, values in conditions.items()}
        given = {"file": str(self.path), "sheet": self.sheet, "where": where, "column": self.column}
        settings = dict(_pair(text, "--set", "KEY") for text in self.settings)
        return {key: value for key, value in given.items() if value} | {
            key: _setting(value) for key, value in settings.items()
        }

    def source(self, entry: Mapping[str, Any]) -> Source:
        """Mistakes in the entry are placed at the file, since no study has lines for them."""
        problems = Problems()
        with problems.gathering():
            placed = _placed(from_python(entry, "", problems), Place(str(self.path)))
            source = parse_source(placed, Path())
        problems.raise_any()
        return source


def _pair(text: str, option: str, name: str) -> tuple[str, str]:
    key, equals, value = text.partition("=")
    if not (key.strip() and equals):
        raise Place(option).error(f"'{text}' is not {name}=VALUE.", "Put = between the two.")
    return key.strip(), value.strip()


def _setting(text: str) -> object:
    """Lists and mappings are written as in a study."""
    if text.startswith(("[", "{")):
        return _plain(parse_yaml(text, "--set", Problems()))
    return {"true": True, "false": False}.get(text, text)


def _plain(entry: Entry) -> object:
    if isinstance(entry.value, dict):
        return {key: _plain(item) for key, item in entry.value.items()}
    return list(map(_plain, entry.value)) if isinstance(entry.value, list) else entry.value


def _placed(entry: Entry, place: Place) -> Entry:
    value = entry.value
    if isinstance(value, dict):
        value = {key: _placed(item, place) for key, item in value.items()}
    elif isinstance(value, list):
        value = [_placed(item, place) for item in value]
    return replace(entry, value=value, place=place)
