"""The charts that the study asks for."""

from __future__ import annotations

import functools
from collections.abc import Iterator

from seawall.analyses.sweeps.report import sweep_figures
from seawall.report.blocks import Block, Heading
from seawall.report.drawing.axes import as_numbers
from seawall.report.time_series import solved_scenarios, time_series_figure
from seawall.study import Outcome, Results

TITLE = "Main charts"

_MOST_OPEN = 9
_LEADING = 6


def blocks(results: Results, _: Outcome) -> Iterator[Block]:
    figures = list(_figures(results))
    if len(figures) > _MOST_OPEN:
        figures.insert(_LEADING, Heading(f"{len(figures) - _LEADING:,} more charts", folds=True))
    yield from figures


def _figures(results: Results) -> Iterator[Block]:
    """A chart of results that were not computed is left out."""
    runs = functools.cache(results.sweeps.__getitem__)
    solved = set(solved_scenarios(results))
    for chart in results.study.charts.values():
        if chart.sweep is None and solved.issuperset(chart.scenarios):
            yield time_series_figure(results, chart)
        elif chart.sweep is not None and chart.sweep in results.sweeps:
            drawn = runs(chart.sweep)
            for name, value in chart.at.items():
                drawn = drawn[as_numbers(drawn[name]) == value]
            yield from sweep_figures(results, chart, drawn)
