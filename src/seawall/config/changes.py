"""Changes, given in Python, to what a file says."""

from __future__ import annotations

from dataclasses import replace

from seawall.config.entry import Entry
from seawall.config.problems import suggest


def changed(entry: Entry, changes: Entry, depth: int = 2) -> Entry:
    """Keys are merged down to `depth`, and replaced below it. An empty change removes its key."""
    if not depth or not entry.is_mapping or not changes.is_mapping:
        return changes
    merged = dict(entry.mapping())
    for key, change in changes.mapping().items():
        if change.is_empty:
            if merged.pop(key, None) is None:
                change.report(f"There is no '{key}' to remove.", suggest(key, entry.mapping()))
        else:
            merged[key] = changed(merged[key], change, depth - 1) if key in merged else change
    return replace(entry, value=merged)
