"""The study `korea-omicron`, as a command in a new process."""

from __future__ import annotations

import json
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.harness import Figure, command


def measure(data: Path | None) -> Iterator[Figure]:
    arguments = ["run", "korea-omicron", *(["--data", str(data)] if data else [])]
    fits, wholes = [], []
    for _ in range(3):
        with tempfile.TemporaryDirectory() as folder:  # a new one, or the fit would be reused
            wholes.append(command(*arguments, "--out", folder)[0])
            record = json.loads(Path(folder, "run.json").read_text("utf-8"))
        fits.append(record["seconds"]["fit"] / len(record["fits"]))
    yield Figure("A fit, with its compiling", min(fits), "s", at_most=1)
    yield Figure("The whole command", min(wholes), "s", at_most=10)
