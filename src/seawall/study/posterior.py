"""The table of draws, in the shape that ArviZ reads."""

from __future__ import annotations

import datetime as dt
from typing import TYPE_CHECKING

from seawall.model import day_number
from seawall.scenarios.scenario import BASELINE

if TYPE_CHECKING:
    import pandas as pd
    import xarray as xr

_UNLABELLED = ("parameter", "end", "value", "fit", "draw", "converged")


def as_dataset(draws: pd.DataFrame | None) -> xr.Dataset:
    """Labels keep their dimension's name, and the pieces of `beta` lie along `beta_start`."""
    import xarray as xr

    if draws is None:
        return xr.Dataset()
    variables = {}
    own = draws[draws["fit"].fillna("").isin([BASELINE, ""])].assign(draw=draws["draw"] - 1)
    for name, rows in own.groupby("parameter", sort=False):
        labels = rows.drop(columns=list(_UNLABELLED)).replace("", None).dropna(axis=1, how="all")
        labels = labels.rename(columns={"start": f"{name}_start"})
        is_date = isinstance(rows["value"].iloc[0], dt.date)
        values = rows["value"].map(day_number) if is_date else rows["value"]
        index = [rows["draw"], *(labels[each] for each in labels)]
        array = values.astype(float).to_frame().set_index(index)["value"].to_xarray()
        array = array.sel({each: list(labels[each].unique()) for each in labels})
        units = {"units": "days since 1970-01-01"} if is_date else {}
        variables[name] = array.expand_dims(chain=[0]).assign_attrs(units)
    return xr.Dataset(
        dict(zip(variables, xr.align(*variables.values(), join="outer"), strict=True))
    )
