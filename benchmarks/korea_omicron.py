"""The study `korea-omicron` as far as its paper goes, as a command in a new process."""

from __future__ import annotations

import json
import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path

from ruamel.yaml import YAML

from benchmarks.harness import Figure, command
from seawall import library


def measure(data: Path | None) -> Iterator[Figure]:
    fits, wholes = [], []
    for _ in range(3):
        with tempfile.TemporaryDirectory() as folder:  # a new one, or the fit would be reused
            study, out = _with_no_draws(Path(folder, "study")), Path(folder, "out")
            wholes.append(
                command("run", study, "--out", out, *(["--data", str(data)] if data else []))[0]
            )
            record = json.loads((out / "run.json").read_text("utf-8"))
        fits.append(record["seconds"]["fit"] / len(record["fits"]))
    yield Figure("A fit, with its compiling", min(fits), "s", at_most=1)
    yield Figure("The whole command", min(wholes), "s", at_most=10)


def _with_no_draws(folder: Path) -> Path:
    shutil.copytree(library.studies()["korea-omicron"].parent, folder)
    yaml = YAML()
    study, published = (yaml.load(folder / name) for name in ("study.yaml", "published.yaml"))
    del study["uncertainty"], study["findings"][2:], published["Past the paper"]
    study["thresholds"] = {name: x for name, x in study["thresholds"].items() if "chance" not in x}
    yaml.dump(study, folder / "study.yaml")
    yaml.dump(published, folder / "published.yaml")
    return folder
