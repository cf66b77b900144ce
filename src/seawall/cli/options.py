"""The arguments and options that several commands take."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

StudyName = Annotated[
    str,
    typer.Argument(
        metavar="STUDY", help="A study file, a folder with a study.yaml, or a built-in study."
    ),
]
DataFolder = Annotated[
    Path | None,
    typer.Option(metavar="DIR", help="Look here, by checksum, for data before downloading it."),
]
Offline = Annotated[bool, typer.Option("--offline", help="Download nothing.")]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Do the long work on this Dask cluster.")
]


def default_folder(study: str) -> Path:
    path = Path(study).resolve()
    if path.name == "study.yaml":
        path = path.parent
    return Path("results", path.name if path.is_dir() else path.stem)
