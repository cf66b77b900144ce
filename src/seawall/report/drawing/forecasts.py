"""Forecasts as fans, over what was observed."""

from __future__ import annotations

from collections.abc import Mapping

import pandas as pd

from seawall.report.blocks import Spec
from seawall.report.drawing.axes import ChartAxis
from seawall.report.drawing.lines import Plot, assembled, band, keyed, observations
from seawall.report.drawing.theme import COLOURS

_BANDS = {"95% interval": (95, "#5aa9d6"), "50% interval": (50, "#004a75")}
_MEDIAN = "Median"


def forecast_chart(
    fans: pd.DataFrame, points: pd.DataFrame, y: ChartAxis, limits: Mapping[str, float] | None
) -> Spec:
    """`points` are as for a line chart.

    `fans` has the columns `origin`, `end`, `median`, and `lower_` and `upper_` with 50 and 95.
    """
    shared = {"line": fans["origin"].astype(str), "x": fans["end"], "y": fans["median"]}
    parts = [
        pd.DataFrame(
            {"series": name, **shared, "lower": fans[f"lower_{x}"], "upper": fans[f"upper_{x}"]}
        )
        for name, (x, _) in _BANDS.items()
    ]
    plot = Plot.of(pd.concat(parts), points, ChartAxis(is_date=True), y, limits or {})
    medians = plot.lines[: len(fans)][["line", "x", "y"]].assign(series=_MEDIAN)
    fill = keyed("series", list(_BANDS), [colour for _, colour in _BANDS.values()])
    stroke = keyed("series", [_MEDIAN], COLOURS)
    layers = [
        band(plot, plot.lines, fill),
        plot.layer(medians, {"type": "line", "strokeWidth": 2}, stroke=stroke),
    ]
    for layer in layers:
        layer["encoding"]["detail"] = {"field": "line"}
    return assembled(plot, [*layers, observations(plot, [])], [*_BANDS, _MEDIAN])
