"""What a fit estimated: constants in a table, and what varies in time as a chart."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import pandas as pd

from seawall.report import wording
from seawall.report.blocks import Block, Cell, Figure, TableBlock
from seawall.report.drawing import MAX_LINES, ChartAxis, line_chart
from seawall.report.naming import labels_of
from seawall.report.summary import interval, with_intervals
from seawall.report.time_series import DATES
from seawall.report.verdicts import caution
from seawall.study import Results

_MOST_OPEN_ROWS = 8


def estimate_blocks(results: Results, fit: str) -> Iterator[Block]:
    model = results.study.model
    rows, name = with_intervals(results, fit)
    headings = "Estimate", name
    rows = rows.assign(series=[labels_of(row, model.dimensions) for _, row in rows.iterrows()])
    if len(constants := rows[rows["start"].isna()]):
        cells = [
            (Cell(_subject(row), model.parameters[row["parameter"]].about), *_values(row))
            for _, row in constants.iterrows()
        ]
        folded = f"The {len(cells):,} estimates of constants" * (len(cells) > _MOST_OPEN_ROWS)
        yield TableBlock(("Parameter", *headings), cells, numeric=(1, 2), folded=folded)
    for parameter, pieces in rows[rows["start"].notna()].groupby("parameter", sort=False):
        yield _steps(results, fit, str(parameter), pieces, name)
        spans = [
            (Cell(wording.days(row["start"], row["end"]), row["series"]), *_values(row))
            for _, row in pieces.iterrows()
        ]
        folded = f"The {len(spans):,} estimates as a table"
        yield TableBlock(("Days", *headings), spans, numeric=(1, 2), folded=folded)


def _subject(row: pd.Series[Any]) -> str:
    return str(row["parameter"]) + (f" ({row['series']})" if row["series"] else "")


def _values(row: pd.Series[Any]) -> tuple[str, str]:
    return wording.shown(row["value"], 4), interval(row) or "unknown"


def _steps(results: Results, fit: str, name: str, pieces: pd.DataFrame, band: str) -> Figure:
    parameter = results.study.model.parameters[name]
    labels = list(dict.fromkeys(pieces["series"]))
    pieces = pieces[pieces["series"].isin(labels[:MAX_LINES])].rename(columns={"value": "y"})
    ends = pieces.assign(x=pd.to_datetime(pieces["end"]) + pd.Timedelta(days=1))
    starts = pieces.assign(x=pd.to_datetime(pieces["start"]))
    steps = pd.concat([ends, starts]).sort_values("x", kind="stable")
    y = ChartAxis(wording.title_of(name, parameter.about), is_date=parameter.is_date)
    caption = wording.prose(
        f"the band is the {band}" if pieces["lower"].notna().any() else "",
        f"only the first {MAX_LINES} of {len(labels):,} groups are drawn"
        * (len(labels) > MAX_LINES),
    )
    return Figure(
        f"estimate-{name}" if fit == "baseline" else f"estimate-{fit}-{name}",
        f"{wording.title_of(name, parameter.about)}: estimate over time",
        line_chart(steps[["series", "x", "y", "lower", "upper"]], DATES, y),
        caption,
        caution(results, [fit]),
    )
