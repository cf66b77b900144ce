"""Changes from Python to what a file says."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace

from seawall.config.entry import Entry
from seawall.config.problems import suggest

_DOT = re.compile(r"\.(?![^\[]*\])")
"""One that is not in a label's brackets."""


def changed(entry: Entry, changes: Entry) -> Entry:
    """Each key's items are merged by name. An empty change removes its key or item.

    A key with dots, such as "fit.estimate.beta", is the path to one value, which it replaces.
    """
    for key, change in changes.mapping().items():
        with entry.problems.gathering():
            old = entry.mapping().get(key)
            if old and old.is_mapping and change.is_mapping:
                for name, item in change.mapping().items():
                    with entry.problems.gathering():
                        old = _with(old, name, item)
                entry = _with(entry, key, old)
            else:
                entry = _at_path(entry, key, change)
    return entry


def dropped(entry: Entry, changes: Entry, *keys: str) -> Iterator[tuple[str, list[str]]]:
    """For the path of each of `keys`, at any depth: the names under it that `changes` leave out."""
    for key, change in changes.mapping().items() if changes.is_mapping else ():
        if entry.has(key) and (old := entry.mapping()[key]).is_mapping and change.is_mapping:
            if key in keys and (names := [name for name in old.mapping() if not change.has(name)]):
                yield key, names
            yield from ((f"{key}.{path}", names) for path, names in dropped(old, change, *keys))


def _with(entry: Entry, key: str, value: Entry) -> Entry:
    items = entry.mapping() | {key: replace(value, name=key)}
    if value.is_empty:
        if not entry.has(key):
            raise value.error(f"There is no '{key}' to remove.", suggest(key, entry.mapping()))
        del items[key]
    return replace(entry, value=items)


def _at_path(entry: Entry, path: str, value: Entry) -> Entry:
    """A name that is there already can have dots of its own."""
    dots = [dot.start() for dot in _DOT.finditer(path)]
    if entry.has(path) or not dots:
        return _with(entry, path, value)
    dot = next((dot for dot in reversed(dots) if entry.has(path[:dot])), dots[0])
    key, rest = path[:dot], path[dot + 1 :]
    if not entry.has(key):
        raise value.error(
            f"There is no '{key}' to change.",
            f"{suggest(key, entry.mapping())} To add it, end the path there, and give it whole.",
        )
    if not (inner := entry.mapping()[key]).is_mapping:
        raise value.error(
            f"'{key}' is not written as keys and values, so it has no '{rest}'.",
            f"End the path at '{key}', and give it whole.",
        )
    return _with(entry, key, _at_path(inner, rest, value))
