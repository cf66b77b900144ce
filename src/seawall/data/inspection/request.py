"""A file with the options of `seawall read`, as the entry that a study would have for it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from seawall.config import Diagnostic, Entry, Place, Problem, Problems, from_python, parse_yaml
from seawall.data.limits import raise_first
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
        entry: dict[str, Any] = {"file": str(self.path), "sheet": self.sheet, "where": {}}
        entry["column"] = self.column
        pairs = [("where", dict([_pair(text, "--where", "COLUMN")])) for text in self.where]
        settings = (_pair(text, "--set", "KEY") for text in self.settings)
        for key, value in [*pairs, *((key, _setting(text)) for key, text in settings)]:
            if key in ("where", "unless") and isinstance(value, dict):
                known = entry.get(key, {})
                both = {x: [*_items(known[x]), *_items(value[x])] for x in value if x in known}
                value = known | value | both
            entry[key] = value
        return {key: value for key, value in entry.items() if value not in (None, {})}

    def source(self, entry: Mapping[str, Any]) -> Source:
        """Mistakes in the entry are placed at the file, since no study has lines for them."""
        problems = Problems()
        with problems.gathering():
            placed = _placed(from_python(entry, "", problems), Place(str(self.path)))
            source = parse_source(placed, Path())
        problems.raise_any()
        return source


def check_keys_used(notes: Iterable[str]) -> None:
    """A study that was stored with such a key is only warned, so that it still opens."""
    unused = [x for x in notes if isinstance(x, Diagnostic) and x.code == "key_unused"]
    raise_first([Problem(each.place, each.text, each.cure) for each in unused])


def _items(value: object) -> list[object]:
    return value if isinstance(value, list) else [value]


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
