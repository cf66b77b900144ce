"""A front between two measures, with named points beside it."""

from __future__ import annotations

import pandas as pd

from seawall.report.blocks import Spec
from seawall.report.drawing.axes import ChartAxis, as_numbers, compact
from seawall.report.drawing.lines import keyed
from seawall.report.drawing.theme import COLOURS, MUTED, chart

MAX_MARKED = len(COLOURS)

_SHAPES = (
    *("diamond", "circle", "square", "triangle-up"),
    *("cross", "triangle-down", "triangle-right", "triangle-left"),
)


def front_chart(front: pd.DataFrame, marked: pd.DataFrame, x: ChartAxis, y: ChartAxis) -> Spec:
    """Both have the columns `name`, `x` and `y`. At most `MAX_MARKED` are marked, the first on top.

    The front is drawn in steps, since nothing is known to lie between two of its points.
    """
    both, names = pd.concat([front, marked]), list(marked["name"])
    position: Spec = {
        "x": x.encoding("x", as_numbers(both["x"])) | {"field": "x"},
        "y": y.encoding("y", as_numbers(both["y"])) | {"field": "y"},
    }
    position["x"]["scale"] |= {"padding": 16}
    number = {"type": "quantitative", "format": ",.4~r"}
    tooltip = [{"field": "name", "title": "Order"}]
    tooltip += ({"field": f, "title": axis.title, **number} for f, axis in (("x", x), ("y", y)))

    def layer(points: pd.DataFrame, mark: Spec, **encoding: object) -> Spec:
        numbers = (compact(as_numbers(points[column])) for column in ("x", "y"))
        rows = zip(points["name"], *numbers, strict=True)
        records = [dict(zip(("name", "x", "y"), row, strict=True)) for row in rows]
        return {"data": {"values": records}, "mark": mark, "encoding": position | encoding}

    steps = {"type": "line", "interpolate": "step-after", "color": MUTED, "strokeWidth": 1.5}
    dots = {"type": "circle", "size": 16, "color": MUTED, "opacity": 1}
    large = {"type": "point", "filled": True, "size": 150, "opacity": 1, "stroke": "white"}
    fill, shape = (keyed("name", names, looks) for looks in (COLOURS, _SHAPES))
    layers = [
        layer(front, steps),
        layer(front, dots, tooltip=tooltip),
        layer(marked[::-1], large, fill=fill, shape=shape, tooltip=tooltip),
    ]
    return chart(layers, names)
