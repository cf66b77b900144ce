"""Mistakes in a user's input: where each is, its cause and its cure."""

from __future__ import annotations

import difflib
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TypeVar

_EXCERPT_WIDTH = 160
_NAMES_LISTED = 12

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")


@dataclass(frozen=True)
class Place:
    """A line of a file, or for input given in Python, the path of keys to it."""

    source: str
    line: int | None = None
    excerpt: str = ""

    def __str__(self) -> str:
        return self.source if self.line is None else f"{self.source}:{self.line}"

    def error(self, cause: str, cure: str) -> InputError:
        return InputError([Problem(self, cause, cure)])


@dataclass(frozen=True)
class Problem:
    """One mistake. `cause` and `cure` are whole sentences."""

    place: Place
    cause: str
    cure: str

    def __str__(self) -> str:
        lines = [f"{self.place}: {self.cause}"]
        if excerpt := self.place.excerpt.strip():
            cut = "..." if len(excerpt) > _EXCERPT_WIDTH else ""
            lines.append(f"    | {excerpt[:_EXCERPT_WIDTH]}{cut}")
        lines.append(f"    {self.cure}")
        return "\n".join(lines)


class InputError(ValueError):
    """The input is wrong. Printed, it gives each mistake with its line, its cause and its cure.

    Attributes:
        problems: Every mistake that was found, each with a `place`, a `cause` and a `cure`.
    """

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n\n".join(map(str, self.problems))


class Problems:
    """Gathers mistakes, so that the user sees them all at once."""

    def __init__(self) -> None:
        self._found: dict[Problem, None] = {}
        self.files: dict[str, str] = {}
        """The SHA-256 of each file that was checked."""

    def __len__(self) -> int:
        return len(self._found)

    def add(self, place: Place, cause: str, cure: str) -> None:
        self._found[Problem(place, cause, cure)] = None

    @contextmanager
    def gathering(self) -> Iterator[None]:
        """Note an `InputError` raised in the block, and go on after the block.

        An error with no problems in it abandons the block in silence. It is raised by what builds
        on something already reported, so that one mistake gives one message.
        """
        try:
            yield
        except InputError as error:
            self._found.update(dict.fromkeys(error.problems))

    def raise_any(self) -> None:
        if self._found:
            in_order = sorted(self._found, key=lambda p: (p.place.source, p.place.line or 0))
            raise InputError(in_order)


def gathered(action: Callable[[_Item], _Result], items: Iterable[_Item]) -> list[_Result]:
    """The action's result for each item. If any fails, the mistakes of all are raised together."""
    problems, results = Problems(), []
    for item in items:
        with problems.gathering():
            results.append(action(item))
    problems.raise_any()
    return results


def listed(names: Iterable[object], most: int = _NAMES_LISTED) -> str:
    """Names for a message: quoted, and cut short if they are many."""
    return first_few([f"'{name}'" for name in names], most)


def first_few(names: list[str], most: int, separator: str = ", ") -> str:
    return separator.join(names[:most]) + f" and {len(names) - most} more" * (len(names) > most)


def nearest(word: str, valid: Iterable[str], likeness: float = 0.6) -> str | None:
    """The valid name that `word` is most likely a misspelling of."""
    by_folded = {name.casefold(): name for name in valid}
    close = difflib.get_close_matches(word.casefold(), by_folded, n=1, cutoff=likeness)
    return by_folded[close[0]] if close else None


def suggest(word: str, valid: Iterable[str]) -> str:
    """The cure for an unknown name."""
    names = list(valid)
    if (meant := nearest(word, names)) is not None:
        return f"Did you mean '{meant}'?"
    return f"Use one of {listed(names)}." if names else "There are none: define one first."
