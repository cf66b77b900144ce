"""Tidy tables to Vega-Lite specifications. Nothing here knows about studies.

Specifications are plain dictionaries, since Altair's checks take longer than a whole study; the
tests check them against its schema. Field names are fixed, and text from a study only ever stands
in data and titles, never in one of Vega's expressions.
"""

from seawall.report.drawing.axes import ChartAxis
from seawall.report.drawing.heat_maps import MAX_CELLS_A_SIDE, heat_map
from seawall.report.drawing.lines import MAX_LINES, MAX_POINTS, fan_chart, line_chart
from seawall.report.drawing.theme import legends_beside, titled

__all__ = [
    "MAX_CELLS_A_SIDE",
    "MAX_LINES",
    "MAX_POINTS",
    "ChartAxis",
    "fan_chart",
    "heat_map",
    "legends_beside",
    "line_chart",
    "titled",
]
