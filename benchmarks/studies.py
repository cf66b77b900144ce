"""Each paper's built-in study, with all its draws, as a command in a new process."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.harness import Figure, command

_STUDIES = ("korea-omicron", "korea-omicron-ages", "chungbuk-boosters", "korea-delta")


def measure(data: Path | None) -> Iterator[Figure]:
    for name in _STUDIES:
        with tempfile.TemporaryDirectory() as folder:
            seconds, _ = command(
                "run", name, "--out", folder, *(["--data", str(data)] if data else [])
            )
        yield Figure(name, seconds, "s")
