"""How the time and the memory of reading a file grow with its rows. The files are synthetic."""

from __future__ import annotations

import datetime as dt
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

from benchmarks.harness import Figure, command

ROWS = 100_000
_DAYS = [dt.date(2020, 1, 1) + dt.timedelta(n) for n in range(500)]


def _by_place(row: int) -> str:
    return f"{_DAYS[row % 500]},Town {row // 500},{row * 7919 % 1000},{row % 7}"


def _by_week(row: int) -> str:
    return f"Town {row // 500},{2010 + row % 500 // 50},{1 + row % 50},{row * 7919 % 1000}"


def _by_case(row: int) -> str:
    return f"{row * 7919 % 90},{_DAYS[row % 490]},{_DAYS[row % 490 + row % 9]}"


FILES: dict[str, tuple[str, Callable[[int], str], tuple[str, ...]]] = {
    "days by place, all listed": ("date,at,cases,deaths", _by_place, ()),
    "weeks by place, added up": ("at,year,week,cases", _by_week, ("--set", "repeated=sum")),
    "a line list": ("age,onset,report date", _by_case, ()),
}


def measure(_: Path | None) -> Iterator[Figure]:
    for name, file in FILES.items():
        (time, memory), (longer, more) = (_cost(*file, rows) for rows in (ROWS, 10 * ROWS))
        yield Figure(f"`seawall read`, {10 * ROWS:,} rows of {name}", longer, "s")
        yield Figure("  time, against a tenth of the rows", longer / time, "times", at_most=10)
        yield Figure("  peak memory", more, "MB")
        yield Figure("  against a tenth of the rows", more / memory, "times", at_most=10)


def _cost(
    headings: str, line: Callable[[int], str], options: tuple[str, ...], rows: int
) -> tuple[float, float]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "file.csv")
        path.write_text("\n".join([headings, *map(line, range(rows))]))
        return min(command("read", path, *options) for _ in range(2))
