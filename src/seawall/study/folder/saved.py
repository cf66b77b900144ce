"""A result folder, read back."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from seawall.config import Diagnostic, Place
from seawall.study.disk.snapshot import Snapshot
from seawall.study.disk.transaction import is_changing, is_within
from seawall.study.folder.columns import read_table
from seawall.study.folder.record import (
    PAGE,
    Record,
    checksums_of,
    diagnostics_of,
    read_record,
    staleness,
    stored,
)
from seawall.study.results import ResultTables, by_attribute

if TYPE_CHECKING:
    import pandas as pd
    import xarray as xr

_TRIES = 3


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class SavedResults(ResultTables):
    """What `load_results` gives: all the attributes of `Results` but `study` and `parameters`.

    Attributes:
        folder: The result folder. Nothing here ever gives the numbers of a later run into it.
        title: The study's title.
    """

    folder: Path
    title: str
    record: Record
    report: Snapshot

    def __repr__(self) -> str:
        return self._outline(f"Results of {self.title!r}, from {self.folder}")


def load_results(folder: str | os.PathLike[str]) -> SavedResults:
    """Read back what a run wrote. It needs neither the study nor its data.

    A file that has been changed since is read as it now is, with the warning `files_changed`. That
    is also a Python warning, so that it cannot be overlooked.

    Args:
        folder: A result folder, of this release or any earlier one.

    Raises:
        InputError: If it is not one, or a file in it cannot be read.
    """
    import xarray as xr

    folder = Path(folder)
    for _ in range(_TRIES):  # a run may end while the files are being opened
        record = read_record(folder)
        checksums = checksums_of(record)
        names = filter(is_within, {*record["files"], *checksums, PAGE})
        files = {name: stored(folder, name) for name in names}
        changed = [n for n in checksums if n in files and not files[n].has_checksum(checksums[n])]
        if not changed or (not is_changing(folder) and read_record(folder) == record):
            break
    doubts = [*_changes(changed, folder)]
    readers = {
        name.removesuffix(".csv"): partial(read_table, files[name], file["columns"])
        for name, file in record["files"].items()
        if name.endswith(".csv") and name in files
    }
    read_daily = readers.pop("trajectories", None)
    saved = SavedResults(
        folder=folder,
        title=record["title"],
        record=record,
        report=files[PAGE],
        verdicts={name: fit["verdict"] for name, fit in record["fits"].items()},
        trajectories=_by_output(read_daily()) if read_daily else xr.Dataset(),
        diagnostics=(*doubts, *diagnostics_of(record, folder), *staleness(record, folder)),
        **by_attribute(readers),
    )
    for each in doubts:
        warnings.warn(f"{folder}: {each}", stacklevel=2)
    return saved


def _changes(names: list[str], folder: Path) -> Iterator[Diagnostic]:
    if names:
        text = f"These have been changed or removed since the run wrote them: {', '.join(names)}."
        cure = "Do not rely on them. Run the study again."
        yield Diagnostic("files_changed", Place(str(folder)), text, cure)


def _by_output(table: pd.DataFrame) -> xr.Dataset:
    import xarray as xr

    labelling = [name for name in table if name not in ("output", "value")]
    variables = {}
    for name, rows in table.groupby("output", sort=False):
        dims = [dimension for dimension in labelling if rows[dimension].iloc[0] != ""]
        array = rows.set_index(dims)["value"].to_xarray()
        variables[name] = array.sel({each: list(rows[each].unique()) for each in dims})
    return xr.Dataset(variables)
