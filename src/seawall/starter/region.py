"""What a study of a region is made from."""

from __future__ import annotations

import datetime as dt
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from seawall.config import Place
from seawall.data import FileRequest


@dataclass(frozen=True, kw_only=True)
class Region:
    population: int
    start: dt.date
    end: dt.date
    """The last day that is fitted."""
    requests: Mapping[str, Sequence[FileRequest]]
    """By kind of series: cases, and any others. Only variants can have several requests."""
    beds: int | None = None


def option(name: str) -> Place:
    """Where on the command line a series or a value was given."""
    return Place(f"--{name.replace('_', '-')}")
