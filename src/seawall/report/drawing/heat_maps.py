"""A value over a grid: of two settings, with the line where it crosses a limit, or of labels."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Literal

import numpy as np
import pandas as pd

from seawall.model import Array, date_of
from seawall.report import wording
from seawall.report.blocks import Spec
from seawall.report.drawing.axes import MILLISECONDS_A_DAY, ChartAxis, as_numbers, compact
from seawall.report.drawing.theme import INK, chart

MAX_CELLS_A_SIDE = 50
_MAX_TICKS = 11
_DASHES = ([1, 0], [5, 3], [2, 2], [8, 3, 2, 3])
_WIDE_RANGE = 30
_ROW_HEIGHT = 32
_LETTER_SIZES_A_CELL = 3.8
_BLUES, _ORANGES, _PALE = ("#5aa2d0", "#d3e6f3"), ("#fbd9bd", "#e07b39"), "#f7f7f2"
"""All light enough for dark text and a dark line to stand out."""


def heat_map(
    cells: pd.DataFrame,
    x: ChartAxis,
    y: ChartAxis,
    value: ChartAxis,
    limits: Mapping[str, float] | None = None,
) -> Spec:
    """`cells` has the columns `x`, `y` and `value`. A longer side is thinned evenly.

    Cells are of equal size, whatever the spacing of the settings. A limit's line runs along their
    edges, so it claims nothing about settings that were not run.
    """
    across, up, grid = _grid(cells)
    limits = limits or {}
    positions = {"x": _side("x", x, across), "y": _side("y", y, up)}
    rows, columns = np.nonzero(np.isfinite(grid))
    values = grid[rows, columns]
    record = {"column": columns.tolist(), "row": rows.tolist(), "value": compact(values.tolist())}
    as_date = f"datum.value * {MILLISECONDS_A_DAY}"
    told = "utcFormat(datum.level, '%-d %b %Y')"
    if not value.is_date:
        told = "format(datum.level, abs(datum.level) < 100 ? '.3~r' : ',.0f')"
    derived = {
        "level": as_date if value.is_date else "datum.value",
        "told": "format(datum.level, '.1~%')" if value.is_percent else told,
        "across": f"{json.dumps(_labels(x, across))}[datum.column]",
        "up": f"{json.dumps(_labels(y, up))}[datum.row]",
        "x": "datum.column - 0.5",
        "x2": "datum.column + 0.5",
        "y": "datum.row - 0.5",
        "y2": "datum.row + 0.5",
    }
    source: Spec = {
        "data": {"values": [record]},
        "transform": [
            {"flatten": list(record)},
            *({"calculate": formula, "as": name} for name, formula in derived.items()),
        ],
    }
    spans = positions | {"x2": {"field": "x2"}, "y2": {"field": "y2"}}
    tooltip = [{"field": f, "title": f.title()} for f in ("across", "up")]
    tooltip.append({"field": "told", "title": "Value"})
    fill = _colour(value, values, limits)
    seamless = {"fill": fill, "stroke": fill | {"legend": None}, "tooltip": tooltip}
    layers: list[Spec] = [source | {"mark": {"type": "rect"}, "encoding": spans | seamless}]
    if len(across) <= 6 and len(up) <= 12:
        centres = {
            "x": positions["x"] | {"field": "column"},
            "y": positions["y"] | {"field": "row"},
            "text": {"field": "told"},
        }
        mark = {"type": "text", "color": INK, "fontSize": 11}
        layers.append(source | {"mark": mark, "encoding": centres})
    edges = [
        {"limit": f"{name}: {wording.setting(level, is_date=value.is_date)}", **edge}
        for name, level in limits.items()
        for edge in _boundary(grid, level)
    ]
    names = list(dict.fromkeys(str(edge["limit"]) for edge in edges))
    if edges:
        dash = {
            "field": "limit",
            "scale": {"domain": names, "range": list(_DASHES[: len(names)])},
            "legend": {"title": None, "symbolType": "stroke", "symbolStrokeColor": INK},
        }
        mark = {"type": "rule", "color": INK, "strokeWidth": 2.5}
        encoding = spans | {"strokeDash": dash}
        layers.append({"data": {"values": edges}, "mark": mark, "encoding": encoding})
    spec = chart(layers, names)
    return spec | {"height": spec["height"] + 80, "resolve": {"legend": {"stroke": "independent"}}}


def _grid(cells: pd.DataFrame) -> tuple[Array, Array, Array]:
    """The settings that are kept on each side, and the values by row and column."""
    kept, indices = [], []
    for side in ("x", "y"):
        numbers = as_numbers(cells[side])
        settings = np.sort(pd.unique(numbers))
        count = min(len(settings), MAX_CELLS_A_SIDE)
        stride = -(-(len(settings) - 1) // max(1, count - 1)) or 1
        kept.append(np.union1d(settings[::stride], settings[-1:]))
        indices.append(pd.Index(kept[-1]).get_indexer(pd.Index(numbers)))
    columns, rows = indices
    is_kept = (columns >= 0) & (rows >= 0)
    grid = np.full((len(kept[1]), len(kept[0])), np.nan)
    grid[rows[is_kept], columns[is_kept]] = as_numbers(cells["value"][is_kept])
    return kept[0], kept[1], grid


def _labels(axis: ChartAxis, settings: Array) -> list[str]:
    if axis.is_date:
        return [wording.short_day(date_of(setting)) for setting in settings]
    return [wording.number(setting, 4) for setting in settings]


def _side(channel: Literal["x", "y"], axis: ChartAxis, settings: Array) -> Spec:
    count = len(settings)
    stride = next(s for s in (1, 2, 4, 5, 10) if -(-count // s) <= _MAX_TICKS)
    return {
        "field": channel,
        "type": "quantitative",
        "scale": {"domain": [-0.5, count - 0.5], "nice": False, "zero": False},
        "axis": {
            "title": axis.title_lines(channel) or None,
            "values": list(range(0, count, stride)),
            "labelExpr": f"{json.dumps(_labels(axis, settings))}[datum.value]",
            "labelFlush": False,
            "grid": False,
            "domain": False,
        },
    }


def _colour(axis: ChartAxis, values: Array, limits: Mapping[str, float]) -> Spec:
    """Blue up to the first limit that is crossed and orange above it, or else pale to orange.

    Values that span a wide range get a log scale, or all but the highest would look the same.
    """
    low, high = (float(values.min()), float(values.max())) if values.size else (0.0, 1.0)
    is_log = low > 0 and not axis.is_date and (axis.is_log or high > _WIDE_RANGE * low)
    levels, colours = [low, high], [_PALE, _ORANGES[1]]
    if crossed := [level for level in limits.values() if low <= level < high]:
        levels = [low, crossed[0], crossed[0] + (high - crossed[0]) * 1e-9, high]
        colours = [*_BLUES, *_ORANGES]
    elif limits and high <= min(limits.values()):
        colours = list(_BLUES)
    unit = MILLISECONDS_A_DAY if axis.is_date else 1
    scale = {
        "type": "log" if is_log else "linear",
        "domain": [level * unit for level in levels],
        "range": colours,
        "interpolate": "lab",
    }
    legend: Spec = {
        "title": replace(axis, is_log=is_log).title_lines("x") or None,
        "gradientLength": 230,
        "values": [level * unit for level in (low, *crossed[:1], high)],
        "labelOverlap": "greedy",
        "labelSeparation": 6,
    }
    if axis.is_date:
        legend["labelExpr"] = "utcFormat(datum.value, '%-d %b %Y')"
    else:
        number = ".3~%" if axis.is_percent else ",.4~r"
        legend["labelExpr"] = f"format(datum.value, '{number}')"
    return {"field": "level", "type": "quantitative", "scale": scale, "legend": legend}


def _boundary(grid: Array, level: float) -> Iterator[dict[str, float]]:
    """The edges between a cell above the level and one at or below it."""
    side = np.where(np.isnan(grid), 0, np.where(grid > level, 1, -1))
    for row, column in np.argwhere(side[:, 1:] * side[:, :-1] < 0).tolist():
        yield {"x": column + 0.5, "x2": column + 0.5, "y": row - 0.5, "y2": row + 0.5}
    for row, column in np.argwhere(side[1:] * side[:-1] < 0).tolist():
        yield {"x": column - 0.5, "x2": column + 0.5, "y": row + 0.5, "y2": row + 0.5}


def matrix_map(cells: pd.DataFrame, x: ChartAxis, y: ChartAxis, value: ChartAxis) -> Spec:
    """`cells` has the labels `x` and `y`, a `value`, its `text` and `detail`, and `is_sure`.

    The first row is at the top, as in a table. Colour follows the square root, since a few large
    entries would otherwise leave the rest alike.
    """
    sides = {
        side: {
            "field": side,
            "type": "ordinal",
            "sort": list(dict.fromkeys(cells[side])),
            "axis": {"title": axis.title, "labelAngle": 0, "domain": False, "ticks": False}
            | {"labelOverlap": "greedy", "labelSeparation": 2, "labelPadding": 6},
        }
        for side, axis in (("x", x), ("y", y))
    }
    fill = {
        "field": "value",
        "type": "quantitative",
        "scale": {"type": "sqrt", "zero": True, "range": [_PALE, _ORANGES[1]]},
        "legend": {"title": value.title, "gradientLength": 230, "tickCount": 3},
    }
    titles = {"y": "Row", "x": "Column", "detail": "Value"}
    tooltip = [{"field": field, "title": title} for field, title in titles.items()]
    source = {"data": {"values": cells.to_dict("records")}}
    square = {"type": "rect", "stroke": "white", "strokeWidth": 1}
    layers = [source | {"mark": square, "encoding": sides | {"fill": fill, "tooltip": tooltip}}]
    size = len(sides["x"]["sort"])
    text = {
        "type": "text",
        "color": INK,
        "fontSize": {"expr": f"min(12, width / {size * _LETTER_SIZES_A_CELL})"},
        "fontWeight": {"expr": "datum.is_sure ? 'bold' : 'normal'"},
    }
    words = {"text": {"field": "text"}, "tooltip": tooltip}
    layers.append(source | {"mark": text, "encoding": sides | words})
    return chart(layers) | {"height": max(260, 130 + _ROW_HEIGHT * size)}
