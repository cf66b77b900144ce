"""A total over all labels, shared among them by another series."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from seawall.data.series import DAY, Series
from seawall.data.wording import counted, some


def share_out(totals: Series, parts: Series, name: str) -> Series:
    """Each of `totals`, divided as `parts` is on the same days. `name` is that of `parts`.

    A total is blank if on any of its days `parts` is absent or blank, or adds up to nothing.
    """
    lengths = totals.lengths
    starts = np.cumsum(lengths) - lengths
    days = np.repeat(totals.first - starts * DAY, lengths) + np.arange(lengths.sum()) * DAY
    shares = np.add.reduceat(_shares_on(days, parts), starts) / lengths[:, None]
    shared = totals.mapped(lambda values: np.where(values == 0, 0, values * shares))
    notes = [f"Each value is shared out by {parts.by} in the proportions of '{name}' at the time."]
    if (negative := (parts.values < 0).any(axis=1)).any():
        notes.append(f"A negative part counts as none, on {some(list(parts.last[negative]))}.")
    if (lost := np.isnan(shared.values).any(axis=1) & ~np.isnan(totals.values[:, 0])).any():
        notes.append(
            f"'{name}' gives no proportions for {counted(int(lost.sum()), 'value')}, left blank: "
            f"{some(list(totals.last[lost]))}."
        )
    return replace(shared, by=parts.by, labels=parts.labels).noting(*notes)


def _shares_on(days: NDArray[np.datetime64], parts: Series) -> NDArray[np.float64]:
    sizes = np.maximum(parts.values, 0)
    wholes = sizes.sum(axis=1, keepdims=True)
    shares = sizes / np.where(wholes > 0, wholes, np.nan)
    rows = np.minimum(np.searchsorted(parts.last, days), len(parts.last) - 1)
    is_covered = (parts.first[rows] <= days) & (days <= parts.last[rows])
    return np.where(is_covered[:, None], shares[rows], np.nan)
