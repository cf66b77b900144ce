"""Synthetic lists of cases by date of onset and of report."""

import datetime as dt

import numpy as np

DAYS = 70
DELAYS = (0.1, 0.2, 0.25, 0.15, 0.1, 0.05, 0.05, 0.04, 0.03, 0.03)
LIST = {"column": "cases", "date_column": "onset", "reported_column": "report"}


def day(number):
    """Day 0 is a Monday."""
    return dt.date(2024, 1, 1) + dt.timedelta(number)


def reported_share():
    """Of each day's cases, on the last day."""
    return np.r_[np.ones(DAYS - len(DELAYS)), np.cumsum(DELAYS)[::-1]]


def listed_cases(counts, closed=()):
    """As on the last day. `counts` are by day, or by day and delay. `closed` lists weekdays."""
    rows = ["onset,report,cases"]
    for onset, count in enumerate(counts):
        for report, part in enumerate(
            count if np.ndim(count) else np.multiply(count, DELAYS), onset
        ):
            on = next(x for x in range(report, report + 7) if x % 7 not in closed)
            if on < len(counts) and part:
                rows.append(f"{day(onset)},{day(on)},{part:.4f}".removesuffix(".0000"))
    return "\n".join(rows)
