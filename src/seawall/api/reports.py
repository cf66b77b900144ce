"""The report's sentences and charts, outside the report. Nothing heavy is imported until used."""

from __future__ import annotations

import os
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from seawall.study import Results
from seawall.study.folder.saved import SavedResults

if TYPE_CHECKING:
    import altair


def findings(results: Results | SavedResults) -> list[str]:
    """What the study found, in a few plain sentences, the most important first.

    Args:
        results: From `run` or `load_results`.
    """
    from seawall.report.summary import summary

    if isinstance(results, SavedResults):
        return list(results.record["findings"])
    return summary(results)


def charts(results: Results | SavedResults) -> dict[str, altair.LayerChart]:
    """The report's charts as Altair objects, by names that are safe as file names.

    Args:
        results: From `run`; or from `load_results`, if its folder has a report.
    """
    from seawall.report import export

    return export.charts(results)


def save_charts(
    results: Results | SavedResults,
    folder: str | os.PathLike[str],
    formats: Iterable[str] = ("svg", "png"),
) -> list[Path]:
    """Write each of the report's charts as an image, and return the files' paths.

    Args:
        results: From `run`; or from `load_results`, if its folder has a report.
        folder: Where to put them. It is made if need be.
        formats: "svg", "png" or both.
    """
    from seawall.report import export

    return export.save_charts(results, Path(folder), formats)
