"""A result folder, read back."""

from __future__ import annotations

import os
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePosixPath
from typing import TYPE_CHECKING

from seawall.study.folder.columns import read_table
from seawall.study.folder.record import Record, diagnostics_of, read_record, staleness
from seawall.study.folder.snapshot import Snapshot
from seawall.study.results import ResultTables, by_attribute

if TYPE_CHECKING:
    import pandas as pd
    import xarray as xr


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class SavedResults(ResultTables):
    """What `load_results` gives: all the attributes of `Results` but `study` and `parameters`.

    Attributes:
        folder: The result folder. A later run into it changes nothing here.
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

    Args:
        folder: A result folder, of this release or any earlier one.

    Raises:
        InputError: If it is not one, or a file in it cannot be read.
    """
    import xarray as xr

    folder = Path(folder)
    record = read_record(folder)
    readers = {
        name.removesuffix(".csv"): partial(read_table, Snapshot(folder / name), file["columns"])
        for name, file in record["files"].items()
        if name.endswith(".csv") and _is_within(name)
    }
    read_daily = readers.pop("trajectories", None)
    return SavedResults(
        folder=folder,
        title=record["title"],
        record=record,
        report=Snapshot(folder / "report.html"),
        verdicts={name: fit["verdict"] for name, fit in record["fits"].items()},
        trajectories=_by_output(read_daily()) if read_daily else xr.Dataset(),
        diagnostics=(*diagnostics_of(record, folder), *staleness(record, folder)),
        **by_attribute(readers),
    )


def _is_within(name: str) -> bool:
    return not PurePosixPath(name).is_absolute() and ".." not in PurePosixPath(name).parts


def _by_output(table: pd.DataFrame) -> xr.Dataset:
    import xarray as xr

    labelling = [name for name in table if name not in ("output", "value")]
    variables = {}
    for name, rows in table.groupby("output", sort=False):
        dims = [dimension for dimension in labelling if rows[dimension].iloc[0] != ""]
        array = rows.set_index(dims)["value"].to_xarray()
        variables[name] = array.sel({each: list(rows[each].unique()) for each in dims})
    return xr.Dataset(variables)
