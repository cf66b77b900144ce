"""Horizontal bars, for named things that are compared by size."""

from __future__ import annotations

import textwrap

import pandas as pd

from seawall.report.blocks import Spec
from seawall.report.drawing.axes import ChartAxis, as_numbers, compact
from seawall.report.drawing.lines import keyed
from seawall.report.drawing.theme import COLOURS, INK, chart, wrapped

MAX_BARS = 30
"""Of each series."""

_NUMBERS = ("value", "lower", "upper")
_BAR, _GAP, _AXIS = 14, 10, 60
_LABEL_LETTERS, _LABEL_LINE, _NAMES_WIDTH = 28, 14, 100


def bar_chart(
    bars: pd.DataFrame, axis: ChartAxis, *, extent: tuple[float, float] | None = None
) -> Spec:
    """`bars` has the columns `name`, `series` and `value`, and for whiskers, `lower` and `upper`.

    Names run from the top in their order, and the bars of one name stand together.
    """
    names, series = (list(dict.fromkeys(bars[column])) for column in ("name", "series"))
    numbers = {column: compact(as_numbers(bars[column])) for column in _NUMBERS if column in bars}
    columns = {"name": bars["name"], "series": bars["series"], **numbers}
    records = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
    across = axis.encoding("x", as_numbers(bars["value"]))
    across["scale"] |= {"domain": list(extent)} if extent else {"nice": True}
    across["axis"] |= {"grid": True}
    down = {
        "y": {
            "field": "name",
            "type": "nominal",
            "scale": {"domain": names, "paddingInner": 0.3, "paddingOuter": 0.2},
            "axis": {
                "title": None,
                "ticks": False,
                "domain": False,
                "labelExpr": wrapped(_LABEL_LETTERS),
                "labelLimit": 220,
                "labelBaseline": "middle",
                "labelOffset": {"expr": f"-6 * (length({wrapped(_LABEL_LETTERS)}) - 1)"},
                "labelPadding": 8,
            },
        },
        "yOffset": {"field": "series", "type": "nominal", "scale": {"domain": series}},
    }
    fill = keyed("series", series, COLOURS) | {"legend": {"title": None} if series[1:] else None}
    tooltip = [
        {"field": "name", "title": "Name"},
        {"field": "value", "title": "Value", "type": "quantitative", "format": ",.4~r"},
    ]

    def layer(mark: Spec, field: str, **encoding: object) -> Spec:
        position = down | {"x": across | {"field": field}}
        return {"data": {"values": records}, "mark": mark, "encoding": position | encoding}

    line = {"type": "rule", "color": INK}
    zero = {"x": across | {"field": "value"}}
    layers = [
        layer({"type": "bar"}, "value", fill=fill, tooltip=tooltip),
        *([layer(line, "lower", x2={"field": "upper"})] if "lower" in bars else []),
        {"data": {"values": [{"value": 0}]}, "mark": line, "encoding": zero},
    ]
    spec = chart(layers, series if len(series) > 1 else [])
    legend_height = spec["height"] - chart([])["height"]
    lines = max((len(textwrap.wrap(str(name), _LABEL_LETTERS)) for name in names), default=1)
    row = max(len(series) * _BAR, lines * _LABEL_LINE) + _GAP
    spec["usermeta"]["legendEntryWidth"] += _NAMES_WIDTH  # the legend starts right of the names
    return spec | {"height": len(names) * row + _AXIS + 2 * legend_height}
