"""Phrases that notes and messages share."""

from __future__ import annotations

import datetime as dt
import json
import re
from collections.abc import Sequence
from dataclasses import dataclass

_SHOWN = 5
_PLAIN = re.compile(r"(?!(?i:true|false|null)$)[^\W\d][\w./ +()-]*(?<! )|\d{4}-\d\d-\d\d")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"


def some(items: Sequence[object]) -> str:
    """The first few items, and how many more there are."""
    shown = ", ".join(map(str, items[:_SHOWN]))
    return shown if len(items) <= _SHOWN else f"{shown} and {len(items) - _SHOWN:,} more"


def shortened(text: str, width: int = 60) -> str:
    return text if len(text) <= width else f"{text[:width]}..."


def as_yaml(value: object) -> str:
    """On one line, with quotes only where they are needed."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{as_yaml(k)}: {as_yaml(v)}" for k, v in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(as_yaml, value)) + "]"
    if isinstance(value, dt.date) or (isinstance(value, str) and _PLAIN.fullmatch(value)):
        return str(value)
    return json.dumps(value, ensure_ascii=False)


def as_key(key: str, value: object = None) -> str:
    """In quotes for a message, and ready to be pasted into a study."""
    return f"'{key}'" if value is None else f"'{key}: {as_yaml(value)}'"


@dataclass(frozen=True, eq=False, repr=False)
class Guess(str):
    """A note on how a file is read: its evidence, and the key that reads it otherwise."""

    evidence: str
    key: str
    value: object = None

    def __new__(cls, evidence: str, key: str, value: object = None) -> Guess:
        return super().__new__(cls, f"{evidence}; {as_key(key, value)} changes that.")

    def __reduce__(self) -> tuple[type[Guess], tuple[object, ...]]:
        return Guess, (self.evidence, self.key, self.value)
