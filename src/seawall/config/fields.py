"""Reading keys and named items, so that one mistake hides no other and is reported once."""

from __future__ import annotations

import re
import sys
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from typing import TypeVar

from seawall.config import Entry, InputError

Fields = Mapping[str, Entry]

_Item = TypeVar("_Item")
_FILE_NAME = re.compile(r"\w[\w -]{0,80}")
_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d) *", re.IGNORECASE)


@dataclass
class Section(dict[str, _Item]):
    """Named items. A faulty one has been reported, so naming it is no further mistake."""

    kind: str
    declared: set[str] = field(default_factory=set)
    aliases: dict[str, str] = field(default_factory=dict)

    def read(
        self,
        entry: Entry | None,
        read_item: Callable[[Entry], _Item],
        *,
        keys: Collection[str] = (),
        names_files: bool = False,
    ) -> Section[_Item]:
        """Given an item's `keys`, it can tell that one was written with no name."""
        if entry is None:
            return self
        with entry.problems.gathering():
            _check_named(entry, keys)
            self.declared.update(entry.mapping())
            for name, item in entry.mapping().items():
                with entry.problems.gathering():
                    if names_files:
                        _check_file_name(item, earlier=self)
                    self[name] = read_item(item)
        return self

    def name(self, entry: Entry) -> str:
        """The name of a sound item."""
        if (name := self.meant(entry.choice(self.names, self.kind))) not in self:
            raise InputError([])
        return name

    @property
    def names(self) -> list[str]:
        return sorted({*self.declared, *self, *self.aliases})

    def meant(self, name: str) -> str:
        """An item's own name goes before another's alias."""
        return name if name in self.declared else self.aliases.get(name, name)


def each(entry: Entry | None, read_item: Callable[[Entry], _Item]) -> tuple[_Item, ...]:
    """The sound items of a mapping; the others are reported."""
    return tuple(Section[_Item]("item").read(entry, read_item).values())


def all_of(entry: Entry, read_item: Callable[[Entry], _Item]) -> tuple[_Item, ...]:
    """Every item of a mapping. If any is faulty, all are checked before reading is abandoned."""
    if not entry.mapping():
        raise entry.error(f"'{entry.name}' is empty.", "List at least one item under it.")
    if len(items := each(entry, read_item)) < len(entry.mapping()):
        raise InputError([])
    return items


def optional(fields: Fields, key: str, read: Callable[[Entry], _Item], otherwise: _Item) -> _Item:
    """A faulty one is reported, and reading goes on as if it were absent."""
    if key in fields:
        with fields[key].problems.gathering():
            return read(fields[key])
    return otherwise


def text(fields: Fields, key: str) -> str:
    return optional(fields, key, Entry.text, "")


def flag(fields: Fields, key: str) -> bool:
    return key in fields and fields[key].flag()


def one_of(entry: Entry, fields: Fields, *keys: str) -> str:
    """Which of some keys is given."""
    if len(given := [key for key in keys if key in fields]) != 1:
        options = ", ".join(f"'{key}'" for key in keys)
        raise entry.error(f"'{entry.name}' needs exactly one of {options}.", "Give one of them.")
    return given[0]


def _check_named(entry: Entry, keys: Collection[str]) -> None:
    """Refuse the `keys` of one item where items with names should stand."""
    items, known = entry.mapping(), set(keys)
    parts = items.values()
    has_item = any(x.is_empty or (x.is_mapping and x.mapping().keys() <= known) for x in parts)
    if items and items.keys() <= known and not has_item:
        raise entry.error(
            f"Each item under '{entry.name}' needs a name.",
            f"Put these keys under one of your choice, like main: {{{next(iter(items))}: ...}}.",
        )


def _check_file_name(entry: Entry, earlier: Collection[str]) -> None:
    if not _FILE_NAME.fullmatch(entry.name):
        raise entry.error(
            f"'{entry.name}' cannot be the name of a file, as it needs to be.",
            "Use a short name of letters, digits, underscores and hyphens.",
        )
    if sys.platform == "win32" and _DEVICE.fullmatch(entry.name):
        raise entry.error(
            f"'{entry.name}' is the name of a device on Windows, so no file can have it.",
            "Choose another name.",
        )
    for name in (name for name in earlier if name.casefold() == entry.name.casefold()):
        raise entry.error(
            f"'{entry.name}' and '{name}' would share one file on Windows and macOS.",
            "Give them names that differ by more than capitals.",
        )
