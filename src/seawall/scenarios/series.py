"""Lining data up with a model's days and labels."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from seawall.config import Place, suggest
from seawall.data import Matrix, Series, Table
from seawall.data.ages import read_bands
from seawall.engine import Days
from seawall.model import Array, Dimension, Dimensions, Period, day_number
from seawall.model.dimensions import cells, names, shape


def day_indices(dates: NDArray[np.datetime64], period: Period) -> Days:
    return dates.astype("datetime64[D]").astype(np.int64) - day_number(period.start)


def daily_values(
    series: Series, period: Period, days: Days, *, repeats_last: bool = False
) -> Array:
    """By day and column, with each total spread evenly over its days. NaN where there is none."""
    first, last = (day_indices(ends, period) for ends in (series.first, series.last))
    per_day = series.per_day
    values = np.full((len(days), per_day.shape[1]), np.nan)
    for column, known in enumerate(~np.isnan(per_day.T)):
        rows = np.flatnonzero(known)
        latest = np.searchsorted(first[rows], days, side="right") - 1
        rows = rows[latest[latest >= 0]]
        is_covered = repeats_last | (days[latest >= 0] <= last[rows])
        values[latest >= 0, column] = np.where(is_covered, per_day[rows, column], np.nan)
    return values


def interpolated_values(
    series: Series, period: Period, days: Days, *, repeats_last: bool = False
) -> Array:
    """As `daily_values`, but on straight lines between the middles of the values' periods."""
    first, last = (day_indices(ends, period) for ends in (series.first, series.last))
    values = np.full((len(days), series.values.shape[1]), np.nan)
    for column, own in enumerate(series.per_day.T):
        if (known := ~np.isnan(own)).any():
            is_within = (days >= first[known][0]) & (repeats_last | (days <= last[known][-1]))
            middles = (first + last)[known] / 2
            values[is_within, column] = np.interp(days[is_within], middles, own[known])
    return values


def by_cell(
    values: Array, data: Series | Table, dims: Dimensions, name: str, place: Place
) -> Array:
    """From a column for each label of `data` to one for each cell of `name`, or NaN."""
    if data.by is None:
        return values.repeat(cells(dims), axis=1)
    dimension, positions = label_positions(data, dims, name, place)
    by_label = np.full((len(values), dimension.size), np.nan)
    by_label[:, positions] = values
    return by_label[:, np.indices(shape(dims))[dims.index(dimension)].ravel()]


def label_positions(
    data: Series | Table | Matrix, dims: Dimensions, name: str, place: Place
) -> tuple[Dimension, list[int]]:
    """Which of `name`'s dimensions the data are by, and where each of their labels is in that.

    The same ages match, however they are written.
    """
    kind = type(data).__name__.lower()
    dimension = next((dimension for dimension in dims if dimension.name == data.by), None)
    if dimension is None:
        cure = "Add up the series' columns into one." if kind == "series" else "Give one number."
        raise place.error(
            f"The {kind} is by '{data.by}', but '{name}' is not.",
            f"It is by {names(dims)}." if dims else cure,
        )
    bands, positions = read_bands(dimension.labels), []
    for label, band in zip(data.labels, read_bands(data.labels), strict=True):
        if label in dimension.labels:
            position = dimension.labels.index(label)
        elif band and band in bands:
            position = bands.index(band)
        else:
            how = "'regroup: counts' or 'regroup: rates' under 'data'"
            if isinstance(data, Matrix):
                how = "'regroup: contacts' under 'data', or 'bands' under 'matrices'"
            raise place.error(
                f"The {kind} has the label '{label}', which '{dimension.name}' lacks.",
                f"To move it to the model's ages, give it {how}."
                if band and all(bands)
                else suggest(label, dimension.labels),
            )
        if position in positions:
            raise place.error(
                f"The {kind} has '{dimension.labels[position]}' twice.", "Keep one of the two."
            )
        positions.append(position)
    return dimension, positions
