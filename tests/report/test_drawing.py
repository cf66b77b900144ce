import datetime as dt
import json

import numpy as np
import pandas as pd
import pytest

from seawall.report import wording
from seawall.report.drawing import MAX_POINTS, ChartAxis, fan_chart, heat_map, line_chart

PLAIN = ChartAxis("plain")


def records(spec, mark):
    layers = [layer for layer in spec["layer"] if layer["mark"]["type"] == mark]
    return [record for layer in layers for record in layer["data"]["values"]]


def grid(size):
    x, y = (side.ravel() for side in np.meshgrid(np.arange(size), np.arange(size)))
    return pd.DataFrame({"x": x, "y": y, "value": x + 10.0 * y})


def test_a_long_line_is_thinned_but_keeps_its_peak_and_its_ends():
    y = np.zeros(100_000)
    y[54_321] = 7
    lines = pd.DataFrame({"series": "a", "x": np.arange(len(y)), "y": y})
    [line] = records(line_chart(lines, PLAIN, PLAIN), "line")
    assert len(line["x"]) <= MAX_POINTS
    assert (line["x"][0], line["x"][line["y"].index(7)], line["x"][-1]) == (0, 54_321, 99_999)


def test_a_long_band_and_a_long_stack_keep_their_peaks():
    x, spike = np.arange(100_000), np.zeros(100_000)
    spike[54_321] = 7
    lines = pd.DataFrame({"series": "a", "x": x, "y": 0.0, "lower": -spike[::-1], "upper": spike})
    [band] = records(line_chart(lines, PLAIN, PLAIN), "area")
    assert (min(band["lower"]), max(band["upper"])) == (-7, 7)
    parts = pd.DataFrame({"series": np.repeat(["a", "b"], len(x)), "x": [*x, *x]})
    stack = line_chart(parts.assign(y=[*spike, *(10 - spike)]), PLAIN, PLAIN, style="stacked")
    low, high = records(stack, "area")
    assert low["x"] == high["x"]
    assert len(low["x"]) <= MAX_POINTS
    assert max(low["y"]) == 7


def test_dates_of_any_century_are_drawn_by_their_years():
    lines = pd.DataFrame({"series": "a", "x": [dt.date(1347, 1, 1), dt.date(2400, 1, 1)], "y": 1})
    spec = line_chart(lines, ChartAxis(is_date=True), PLAIN)
    assert records(spec, "line")[0]["x"] == [(x - dt.date(1970, 1, 1)).days for x in lines["x"]]
    assert spec["layer"][0]["encoding"]["x"]["axis"]["format"] == "%Y"


def test_lines_that_fill_an_area_let_others_show_through():
    def opacity(years):
        x = np.arange(365 * years)
        lines = pd.DataFrame({"series": "a", "x": x, "y": 1 + np.cos(x * 2 * np.pi / 365)})
        return line_chart(lines, PLAIN, PLAIN)["layer"][0]["mark"].get("opacity", 1)

    assert opacity(300) < opacity(10) == 1


def test_what_cannot_be_drawn_is_a_gap():
    lines = pd.DataFrame({"series": "a", "x": range(5), "y": [10, 0, np.nan, np.inf, 1000]})
    [line] = records(line_chart(lines, PLAIN, ChartAxis(is_log=True)), "line")
    assert line["y"] == [10, None, None, None, 1000]


def test_a_fan_spans_every_series_and_names_the_extremes():
    heights = [5, 3, 1, 9, 4, 6, 2, 7, 8, 5.5]
    x = np.array([1.0, 2.0])
    spec = fan_chart(x, {f"s{k}": x * height for k, height in enumerate(heights)}, PLAIN, PLAIN)
    [band] = records(spec, "area")
    assert (band["lower"], band["upper"]) == ([1, 2], [9, 18])
    assert [line["series"] for line in records(spec, "line")] == ["s0", "s3", "s2"]


def test_the_limit_runs_between_the_cells_above_it_and_the_rest():
    cells = grid(2)  # 0 and 1 in the lower row, 10 and 11 in the upper
    edges = records(heat_map(cells, PLAIN, PLAIN, PLAIN, {"Beds": 10}), "rule")
    assert {(e["x"], e["y"], e["x2"], e["y2"]) for e in edges} == {
        (0.5, 0.5, 0.5, 1.5),
        (0.5, 0.5, 1.5, 0.5),
    }


def test_no_limit_is_drawn_along_a_failed_run():
    cells = grid(2).assign(value=[0, np.nan, np.nan, 20])
    spec = heat_map(cells, PLAIN, PLAIN, PLAIN, {"Beds": 10})
    assert records(spec, "rule") == []
    assert records(spec, "rect")[0]["value"] == [0, 20]


def test_a_million_runs_make_a_small_heat_map_that_keeps_its_corners():
    spec = heat_map(grid(1000), PLAIN, PLAIN, PLAIN, {"Beds": 5000})
    [cells] = records(spec, "rect")
    assert len(json.dumps(spec)) < 60_000
    assert (min(cells["value"]), max(cells["value"])) == (0, 10_989)


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        (0.18504, "0.185"),
        (76755.4, "76,755"),
        (49.63, "49.6"),
        (999.7, "1,000"),
        (-0.0, "0"),
        (-2.5, "−2.5"),
        (0.00456, "0.00456"),
        (1.234e-9, "1.23e−09"),
        (float("inf"), "inf"),
        (float("nan"), "–"),
        (pd.NaT, "–"),
        (dt.date(2022, 1, 7), "7 January 2022"),
    ],
)
def test_values_are_written_for_readers(value, expected):
    assert wording.shown(value) == expected
