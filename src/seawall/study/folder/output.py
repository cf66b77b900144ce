"""The files of a result folder, other than the record and the report."""

from __future__ import annotations

import shutil
import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

from seawall.config import Place
from seawall.data.source import LocalFile
from seawall.study.folder.columns import DATE, NUMBER, TEXT, Kinds, kinds_of
from seawall.study.folder.files import Columns, discard_drafts, write_csv
from seawall.study.folder.record import current_files
from seawall.study.results import FITS, NOWCAST, SWEEPS, TABLES, Results
from seawall.study.study import Study


def prepare_folder(folder: Path, study: Study, tables: Iterable[str] = (*TABLES, FITS)) -> Path:
    """Find out before the work, not after it, whether its results can be kept."""
    steps = {each.key for each in study.offered if each.is_step}
    # For these keys, the names of the files are known only once they are made.
    keys = steps.intersection(study.analyses) - {*TABLES, "sweeps"}
    names = [*tables, "trajectories", *keys, *(SWEEPS + name for name in study.sweeps)]
    written = {(folder / f"{name}.csv").resolve() for name in names}
    written |= {path.resolve() for key in keys for path in (folder / key).glob("*.csv")}
    for source in study.data.values():
        if isinstance(source.file, LocalFile) and source.file.path.resolve() in written:
            raise source.place.error(
                f"A result would be written over '{source.file.name}'.",
                "Choose another folder for the results.",
            )
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        raise Place(str(folder)).error(
            f"The results cannot be written here: {error.strerror}.", "Choose another folder."
        ) from None
    return folder


def save_tables(results: Results, folder: Path) -> dict[str, Kinds]:
    """Gives each file's columns. A step that was run writes its file even if it has no rows.

    Part of a table does not replace one that was made from the same inputs.
    """
    study = results.study
    if NOWCAST in results.tables:  # only the data tell whether there is one
        prepare_folder(folder, study, [NOWCAST])
    written = {f"{n}.csv": x for each in results.outcomes.values() for n, x in each.written.items()}
    current = current_files(results, folder)
    spared = {name for name in _in_part(results) if f"{name}.csv" in current}
    tables = {
        name: getattr(results, name)
        for name, step in TABLES.items()
        if step in results.steps or len(getattr(results, name))
    }
    tables |= {name: x for name, x in results.tables.items() if f"{name}.csv" not in written}
    tables = {name: table for name, table in tables.items() if name not in spared}
    for name, table in tables.items():
        write_csv(folder / f"{name}.csv", table.columns, [dict(table.items())])
        written[f"{name}.csv"] = kinds_of(table)
    if results.trajectories.data_vars and "trajectories" not in spared:
        dimensions = dict.fromkeys([*study.model.dimensions, *map(str, results.trajectories.dims)])
        header = ["scenario", "date", "output"]
        header += [*(name for name in dimensions if name not in header), "value"]
        write_csv(folder / "trajectories.csv", header, _trajectory_parts(results))
        written["trajectories.csv"] = dict.fromkeys(header, TEXT) | {"date": DATE, "value": NUMBER}
    return written


def tidy_folder(results: Results, folder: Path) -> None:
    """Remove what was kept for taking up an interrupted run."""
    for scratch in (path for each in results.outcomes.values() for path in each.scratch):
        shutil.rmtree(scratch, ignore_errors=True)
    for part in ("", *results.study.analyses):
        discard_drafts(folder / part)


def _in_part(results: Results) -> Iterator[str]:
    """The tables that a run filled only as far as its own steps needed them."""
    study = results.study
    if results.fits.keys() != study.fits.keys():
        yield from ("estimates", "matches", FITS)
    if results.trajectories.sizes.get("scenario") != len(study.scenarios):
        yield "trajectories"
    if "thresholds" not in results.steps and "lower" not in results.thresholds:
        yield "thresholds"


def _trajectory_parts(results: Results) -> Iterator[Columns]:
    for index, scenario in enumerate(results.trajectories["scenario"].to_numpy()):
        for name, array in results.trajectories.data_vars.items():
            values = array.to_numpy()[index]
            positions = np.indices(values.shape).reshape(values.ndim, -1)
            labels = zip(array.dims[1:], positions, strict=True)
            yield {
                "scenario": np.full(values.size, scenario),
                "output": np.full(values.size, name),
                **{str(dimension): array[dimension].to_numpy()[i] for dimension, i in labels},
                "value": values.ravel(),
            }
