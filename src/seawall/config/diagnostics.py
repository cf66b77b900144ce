"""Warnings and notes on input that is allowed, or on a result, each with a code."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from seawall.config.problems import Place

WARNING, NOTE, ACCEPTED = "warning", "note", "accepted"


@dataclass(frozen=True, eq=False, repr=False)
class Diagnostic(str):
    """A reason to doubt a result. It is also a string: its `text`, and then its `cure`.

    Attributes:
        code: Its kind, such as "peak_on_last_day". Programs should read this and not the words.
        place: The file and line that it is about.
        text: What is in doubt, for a reader who has not seen the study's file.
        cure: What the study's author can do about it. It can be empty.
        level: "warning"; "note", for a remark that stands beside a fit; or "accepted", if the
            study lists the code under `accept`.
    """

    code: str
    place: Place
    text: str
    cure: str = ""
    level: str = WARNING

    def __new__(
        cls, code: str, place: Place, text: str, cure: str = "", level: str = WARNING
    ) -> Diagnostic:
        return super().__new__(cls, f"{text} {cure}".strip())

    def __reduce__(self) -> tuple[type[Diagnostic], tuple[object, ...]]:
        return Diagnostic, tuple(vars(self).values())


def of_level(level: str, diagnostics: Iterable[Diagnostic]) -> tuple[Diagnostic, ...]:
    return tuple(each for each in diagnostics if each.level == level)


def called(name: str, about: str) -> str:
    """A thing in a diagnostic's text: by its description, and by its key only if it has none."""
    return f"“{about.strip().removesuffix('.')}”" if about else f"'{name}'"
