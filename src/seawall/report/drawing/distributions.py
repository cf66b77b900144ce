"""Samples side by side, each as a histogram that is mirrored about its own row."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from seawall.model import Array
from seawall.report.blocks import Spec
from seawall.report.drawing.axes import ChartAxis, compact
from seawall.report.drawing.theme import COLOURS, INK, chart

_ROW, _LONE_ROW, _MARGINS = 28, 110, 60
"""In pixels."""
_MOST_BINS = 30


def distribution_chart(samples: Mapping[str, Array], x: ChartAxis, mark: float) -> Spec:
    """Each has the same greatest thickness, and a line is drawn through all at `mark`."""
    row = _LONE_ROW if len(samples) == 1 else _ROW
    records = [{"series": name, **_histogram(values)} for name, values in samples.items()]
    across = {"field": "x", **x.encoding("x", np.concatenate([*samples.values(), [mark]]))}
    names = {"title": None, "ticks": False, "domain": False, "grid": True, "labelLimit": 260}
    names["labelPadding"] = 8
    thickness = {"domain": [0, 1], "range": [0, row - 4]}
    bars = {
        "data": {"values": records},
        "transform": [{"flatten": ["x", "x2", "height"]}],
        "mark": {"type": "bar", "color": COLOURS[0], "opacity": 0.75},
        "encoding": {
            "x": across,
            "x2": {"field": "x2"},
            "y": {"field": "series", "type": "nominal", "sort": list(samples), "axis": names},
            "size": {"field": "height", "type": "quantitative", "scale": thickness, "legend": None},
        },
    }
    rule = {
        "data": {"values": [{"x": mark}]},
        "mark": {"type": "rule", "color": INK, "strokeDash": [6, 4]},
        "encoding": {"x": across},
    }
    return chart([bars, rule]) | {"height": _MARGINS + row * len(samples)}


def _histogram(values: Array) -> Spec:
    if not np.ptp(values) > 1e-9 * np.abs(values).max():
        return {"x": [], "x2": [], "height": []}
    counts, edges = np.histogram(values, min(_MOST_BINS, round(len(values) ** 0.5)))
    heights = compact(counts / counts.max(), 3)
    return {"x": compact(edges[:-1], 8), "x2": compact(edges[1:], 8), "height": heights}
