"""Where each set of data came from, and what was done to it."""

from __future__ import annotations

from collections.abc import Iterator
from urllib.parse import unquote

import numpy as np

from seawall.data import Dataset, LineList, Matrix, Series
from seawall.report import wording
from seawall.report.blocks import Block, Bullets, Heading, Paragraph
from seawall.study import Results

TITLE = "Data"


def blocks(results: Results) -> Iterator[Block]:
    for name, data in results.data.items():
        yield Heading(f"{wording.in_sentence(data.about)} ({name})" if data.about else name)
        source = f"Source: {data.source}" if data.source else ""
        yield Paragraph(wording.prose(_extent(data), source))
        origin = ["The values are written in the study."]
        if data.origin:
            address = f", from {unquote(data.origin.url)}" if data.origin.url else ""
            origin = [f"File: {data.origin.name}{address}", f"SHA-256: {data.origin.sha256}"]
        yield Bullets([*data.notes, *origin], is_small=True)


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
