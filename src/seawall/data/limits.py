"""How much a data file may ask of the machine, and how much is said about its mistakes."""

from __future__ import annotations

from collections.abc import Sequence

from seawall.config import InputError, Place, Problem
from seawall.config.memory import Need

MAX_FILE_BYTES = 1_000_000_000
MAX_UNPACKED_BYTES = 200_000_000
MAX_CELLS = 5_000_000
MAX_JSON_VALUES = 20_000_000
MAX_ROWS = 100_000_000
MAX_LABELS = 1_000
_MOST_LISTED = 10

KEEP_LESS = "Save only the rows and columns that the study needs, in a new file."


def check_size(size: int, place: Place) -> None:
    if size > MAX_FILE_BYTES:
        raise place.error(
            f"The file is larger than the limit of {MAX_FILE_BYTES:,} bytes.", KEEP_LESS
        )


def check_room(size: int, place: Place) -> None:
    Need(size, place, "Reading the file", KEEP_LESS.removesuffix(".")).check()


def check_cells(count: int, place: Place, cure: str = KEEP_LESS) -> None:
    if count > MAX_CELLS:
        raise place.error(
            f"The table spans {count:,} cells, over the limit of {MAX_CELLS:,}.", cure
        )


def raise_first(problems: Sequence[Problem]) -> None:
    """Raise the problems, if any. A fault that runs through a file must not fill the screen."""
    if not problems:
        return
    shown = sorted(problems, key=lambda problem: problem.place.line or 0)
    if len(shown) > _MOST_LISTED + 1:
        rest = shown[_MOST_LISTED:]
        shown[_MOST_LISTED:] = [
            Problem(
                Place(rest[0].place.source, rest[0].place.line),
                f"There are {len(rest):,} more problems from here on.",
                "Mend those above first.",
            )
        ]
    raise InputError(shown)
