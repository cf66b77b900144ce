"""The report's charts outside the report."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from seawall.config import Place
from seawall.config.storage import write_whole, writing
from seawall.report.blocks import Diagram, Figure, Spec
from seawall.report.converter import ConversionError, images, started
from seawall.report.drawing import legends_beside, titled
from seawall.report.sections import sections
from seawall.study import Results
from seawall.study.disk.snapshot import Snapshot
from seawall.study.folder.saved import SavedResults

if TYPE_CHECKING:
    import altair

FORMATS = ("svg", "png")

_FIGURE = re.compile(
    r'<figure data-name="([\w-]+)">(?:(?!</figure>).)*?"application/json">([^<]*)', re.DOTALL
)
"""A chart in a report, of this release or any earlier one."""


def standalone(figure: Figure) -> Spec:
    return titled(figure.spec, figure.title, figure.warning)


def charts(results: Results | SavedResults) -> dict[str, altair.LayerChart]:
    import altair

    return {
        name: altair.LayerChart.from_dict(legends_beside(picture), validate=False)
        for name, picture in _pictures(results).items()
        if not isinstance(picture, str)
    }


def save_charts(
    results: Results | SavedResults, folder: Path, formats: Iterable[str]
) -> list[Path]:
    formats = [formats] if isinstance(formats, str) else list(formats)
    if unknown := [name for name in formats if name not in FORMATS]:
        raise ValueError(f"Charts cannot be saved as {unknown[0]!r}. Choose 'svg' or 'png'.")
    pictures = _pictures(results)
    paths = [folder / f"{name}.{suffix}" for name in pictures for suffix in formats]
    try:
        with started(partial(images, list(pictures.values()), formats)) as result:
            made = result()
    except ConversionError as error:
        cause, cure = error.args
        raise Place(str(folder)).error(
            f"The charts cannot be saved as images: {cause}.",
            f"{cure} Or open the report, where each chart has buttons that save it.",
        ) from None
    for path, image in zip(paths, made, strict=True):
        with writing(path):
            write_whole(path, image)
    return paths


def _pictures(results: Results | SavedResults) -> dict[str, Spec | str]:
    """A diagram is its SVG."""
    if isinstance(results, SavedResults):
        return dict(_in_report(results.report))
    blocks = (block for section in sections(results) for block in section.blocks)
    return {
        block.name: standalone(block) if isinstance(block, Figure) else str(block.svg)
        for block in blocks
        if isinstance(block, Figure | Diagram)
    }


def _in_report(report: Snapshot) -> Iterator[tuple[str, Spec]]:
    try:
        with report.open() as file:
            return ((name, json.loads(x)) for name, x in _FIGURE.findall(file.read().decode()))
    except OSError as error:
        raise Place(str(report.path)).error(
            f"The charts are in the report, which cannot be read: {error.strerror}.",
            "Run the study again, with its report.",
        ) from None
