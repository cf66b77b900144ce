"""The ways in which people are divided: ages, variants, regions."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from seawall.config import Entry, listed

_RESULT_COLUMNS = (
    *("scenario", "date", "output", "parameter", "start", "end"),
    *("value", "lower", "upper", "verdict", "fit"),
)


@dataclass(frozen=True, order=True)
class Dimension:
    """A named list of labels. Dimensions sort as declared, with matrix columns last."""

    copy: int = field(default=0, kw_only=True)
    """0 for a declared dimension, 1 for a matrix's columns, more for the engine's own copies."""
    position: int
    name: str
    labels: tuple[str, ...] = field(hash=False)

    @property
    def size(self) -> int:
        return len(self.labels)

    @property
    def columns(self) -> Dimension:
        """The second axis of a square matrix over this dimension."""
        return replace(self, name=f"from_{self.name}", copy=1)

    @property
    def rows(self) -> Dimension:
        """The inverse of `columns`."""
        return replace(self, name=self.name.removeprefix("from_"), copy=0)


Dimensions = tuple[Dimension, ...]


def shape(dimensions: Iterable[Dimension]) -> tuple[int, ...]:
    return tuple(dimension.size for dimension in dimensions)


def cells(dimensions: Iterable[Dimension]) -> int:
    return math.prod(shape(dimensions))


def names(dimensions: Iterable[Dimension]) -> str:
    """For messages."""
    return listed(dimension.name for dimension in dimensions)


def read_dimension(entry: Entry, position: int) -> Dimension:
    if entry.name in _RESULT_COLUMNS or entry.name.startswith("from_"):
        raise entry.error(
            f"A dimension cannot be called '{entry.name}': result files use that heading.",
            "Choose another name.",
        )
    labels: dict[str, None] = {}
    for item in entry.items():
        if not item.text():
            raise item.error(f"A label of '{entry.name}' is blank.", "Name it, or remove it.")
        if item.text() in labels:
            raise item.error(f"The label '{item.text()}' is given twice.", "Remove or rename one.")
        labels[item.text()] = None
    if not labels:
        raise entry.error(f"'{entry.name}' has no labels.", "List them, like [young, old].")
    return Dimension(position, entry.name, tuple(labels))


def read_by(entry: Entry | None, declared: Mapping[str, Dimension], *, matrix: bool) -> Dimensions:
    """The dimensions under `by`. Where a `matrix` is allowed, a repeated one is its columns."""
    found: list[Dimension] = []
    for item in entry.items() if entry else ():
        dimension = declared[item.choice(declared, "dimension")]
        if dimension in found and matrix:
            dimension = dimension.columns
        if dimension in found:
            raise item.error(
                f"'{item.text()}' is repeated here.",
                "Name it once; only a parameter can be a square matrix.",
            )
        found.append(dimension)
    return tuple(found)
