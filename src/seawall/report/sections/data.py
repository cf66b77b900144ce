"""Where each set of data came from, and what was done to it."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator
from urllib.parse import unquote

import numpy as np

from seawall.data import Dataset, LineList, Matrix, Series
from seawall.data.triangle import LONGEST_DELAY
from seawall.report import wording
from seawall.report.blocks import Block, Bullets, Figure, Heading, Paragraph
from seawall.report.drawing import ChartAxis, line_chart
from seawall.report.time_series import DATES
from seawall.study import Results
from seawall.study.results import NOWCAST

TITLE = "Data"


def blocks(results: Results) -> Iterator[Block]:
    for name, data in results.data.items():
        yield Heading(f"{wording.in_sentence(data.about)} ({name})" if data.about else name)
        source = f"Source: {data.source}" if data.source else ""
        yield Paragraph(wording.prose(_extent(data), source))
        if isinstance(data, Series) and data.triangle:
            yield _nowcast(results, name, data.triangle.as_of)
        origin = ["The values are written in the study."]
        if data.origin:
            address = f", from {unquote(data.origin.url)}" if data.origin.url else ""
            origin = [f"File: {data.origin.name}{address}", f"SHA-256: {data.origin.sha256}"]
        yield Bullets([*data.notes, *origin], is_small=True)


def _nowcast(results: Results, name: str, as_of: dt.date) -> Figure:
    rows = results.tables[NOWCAST]
    rows = rows[rows["data"] == name].rename(columns={"date": "x"})
    rows = rows[rows["x"] > rows["x"].max() - np.timedelta64(LONGEST_DELAY, "D")]
    lines = rows.assign(series="Nowcast, with its 95% interval", y=rows["value"])
    points = rows[["x"]].assign(series="Reported so far", y=rows["reported"])
    title = wording.title_of(name, results.data[name].about)
    spec = line_chart(lines, DATES, ChartAxis(title), points=points)
    caption = wording.prose(
        f"what the values will come to, as of {wording.day(as_of)}",
        "the interval is as wide as the errors of the nowcasts of earlier weeks",
    )
    return Figure(f"nowcast-{name}", f"{title}: nowcast", spec, caption)


def _extent(data: Dataset) -> str:
    if isinstance(data, Series):
        return _series_extent(data)
    if isinstance(data, LineList):
        return f"a line list of {wording.counted(round(data.count.sum()), 'case')}"
    kind = "a matrix" if isinstance(data, Matrix) else "a table"
    return f"{kind} by {data.by} ({wording.joined(data.labels)})"


def _series_extent(series: Series) -> str:
    if not len(series.last):
        return "no observations"
    first, last = (day.astype("datetime64[D]").item() for day in (series.first[0], series.last[-1]))
    said = f"{wording.counted(len(series.last), 'observation')}, {wording.days(first, last)}"
    if series.by:
        said += f", by {series.by} ({wording.joined(series.labels)})"
    blanks = int(np.isnan(series.values).sum())
    return f"{said}, with {wording.counted(blanks, 'blank')}" if blanks else said
