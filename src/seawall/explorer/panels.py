"""What can be charted: an output's total, or one label of it. Colours are left for scenarios."""

from __future__ import annotations

import datetime as dt
import itertools
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from seawall.data import Series
from seawall.engine import compile_model
from seawall.model import Array, Node, Period, day_number, graph, units
from seawall.report import measures, time_series, wording
from seawall.report.blocks import Spec
from seawall.report.drawing import MAX_LINES, ChartAxis, line_chart
from seawall.scenarios.scenario import BASELINE
from seawall.study import Chart
from seawall.study.runner import Runner

MAX_SHOWN = 4

_MOST_LABELS = 24
_LEAST_FUTURE = dt.timedelta(days=28)
_POWERS_OF_TEN = range(-9, 13)


@dataclass(frozen=True, eq=False)
class Panel:
    output: str
    title: str
    node: Node
    """It has no dimensions."""
    labels: tuple[str, ...] = ()
    is_ratio: bool = False
    """Whether it is written as a share, but passes 1."""

    @property
    def name(self) -> str:
        return self.output + "".join(f"[{label}]" for label in self.labels)


def is_costly(*nodes: Node) -> bool:
    """A reproduction number takes an eigenvalue for each day, and costs as much as many runs."""
    return any("reproduction_number" in node.sources for node in nodes)


def find_panels(runner: Runner) -> dict[str, Panel]:
    model = runner.study.model
    panels = [panel for name in model.outputs for panel in _of(runner, name)]
    shares = [p for p in panels if units.unit_of(model, p.node) == units.SHARE]
    ratios = [
        p for p, daily in _in_baseline(runner, shares).items() if (daily > time_series.WHOLE).any()
    ]
    return {panel.name: replace(panel, is_ratio=panel in ratios) for panel in panels}


def _in_baseline(runner: Runner, panels: Sequence[Panel]) -> dict[Panel, Array]:
    if not panels:
        return {}
    simulator = compile_model(runner.study.model, [panel.node for panel in panels])
    runs = simulator.run(runner.study.period, runner.inputs(BASELINE))
    return {panel: daily[0] for panel, daily in zip(panels, runs.daily, strict=True)}


def _of(runner: Runner, name: str) -> Iterator[Panel]:
    output = runner.study.model.outputs[name]
    title, dims = wording.title_of(name, output.about), output.node.dims
    if not dims or units.can_be_added(output.node):
        yield Panel(name, title, graph.sum_to(output.node))
    cells = itertools.product(*(enumerate(dimension.labels) for dimension in dims))
    for cell in itertools.islice(cells, _MOST_LABELS if dims else 0):
        node, labels = output.node, tuple(label for _, label in cell)
        for dimension, (index, _) in zip(dims, cell, strict=True):
            node = graph.select(node, dimension, index)
        yield Panel(name, f"{title}: {wording.plain(', '.join(labels))}", node, labels)


def first_shown(runner: Runner, panels: Mapping[str, Panel]) -> list[str]:
    """Counts of people, above all those with data or a limit; and a reproduction number.

    Of reproduction numbers by label, it is the one that is highest in the end.
    """

    def is_number(panel: Panel) -> bool:
        unit = units.unit_of(runner.study.model, panel.node)
        return unit == units.REPRODUCTION_NUMBER or is_costly(panel.node)

    wholes = {panel.node: panel for panel in [*panels.values()][::-1] if not panel.labels}
    others = [panel for panel in panels.values() if wholes.get(panel.node) is panel]
    others = [panel for panel in others if not is_number(panel)]
    others.sort(key=lambda p: (not units.can_be_added(p.node), not _has_context(runner, p)))
    numbers = list(filter(is_number, panels.values()))
    if numbers := [panel for panel in numbers if panel.output == numbers[0].output]:
        daily = _in_baseline(runner, numbers)
        numbers = [max(numbers, key=lambda panel: np.nan_to_num(daily[panel][-1]))]
    shown = [*others[: MAX_SHOWN - len(numbers)], *numbers] or list(panels.values())[:MAX_SHOWN]
    return [panel.name for panel in shown]


def first_days(runner: Runner, panels: Sequence[Panel], parting: dt.date) -> Period:
    """Around the day of change, and no further than the study itself sets them beside data."""
    period = runner.study.period
    ends = [chart.period.end for p in panels for chart in _own_charts(runner, p) if chart.data]
    if ends and period.start < parting < max(ends) - _LEAST_FUTURE:
        period = Period(period.start, max(ends))
    return time_series.days_around(period, parting)


def _has_context(runner: Runner, panel: Panel) -> bool:
    return bool(_limits(runner, panel)) or _observed(runner, panel, BASELINE) is not None


def _own_charts(runner: Runner, panel: Panel) -> list[Chart]:
    charts = runner.study.charts.values()
    return [c for c in charts if c.show == (panel.output,) and not (c.sweep or c.cumulative)]


def _limits(runner: Runner, panel: Panel) -> Mapping[str, float]:
    if units.unit_of(runner.study.model, panel.node) == units.REPRODUCTION_NUMBER:
        return {"": 1}
    if panel.labels:
        return {}
    named = (chart.limits for chart in _own_charts(runner, panel) if chart.limits)
    return next(named, measures.limits_on_output(runner.study, panel.output))


def _observed(runner: Runner, panel: Panel, scenario: str) -> Series | None:
    """From the scenario's fit or the study's own charts, as a single column."""
    fit = runner.study.fits.get(str(runner.study.scenarios[scenario].fit))
    names = [match.data for match in (fit.matches if fit else ()) if match.output == panel.output]
    names += [name for chart in _own_charts(runner, panel) for name in chart.data]
    for series in sorted(map(runner.series.__getitem__, names), key=lambda each: bool(each.by)):
        if not panel.labels and (not series.by or units.can_be_added(panel.node)):
            return replace(series, values=series.values.sum(axis=1, keepdims=True))
        if len(panel.labels) == 1 and panel.labels[0] in series.labels:
            return replace(series, values=series.values[:, [series.labels.index(*panel.labels)]])
    return None


def chart_of(
    runner: Runner, panel: Panel, days: Period, *, is_log: bool, data_of: str | None
) -> Spec:
    """The report's chart, with its lines left open: the page fills the data named "lines".

    Each record there has a `series`, which is the number of its colour, and lists of `x`, `y`,
    `lower` and `upper`. Only counts take a logarithmic axis. `data_of` is the scenario
    whose data to draw, if any.
    """
    is_log = is_log and units.can_be_added(panel.node)
    own = next(iter(_own_charts(runner, panel)), Chart("", "", (panel.output,), days))
    chart = replace(own, period=days, style="lines")
    points = None
    if data_of and (series := _observed(runner, panel, data_of)):
        dates, values = time_series.observations(
            series, chart, is_flow=units.is_daily_amount(panel.node)
        )
        points = pd.DataFrame({"series": series.about or "Data", "x": dates, "y": values[:, 0]})
        points = points[points["y"] > 0] if is_log else points
    limits = {name: y for name, y in _limits(runner, panel).items() if y > 0 or not is_log}
    model = runner.study.model
    axis = ChartAxis(chart.unit) if panel.is_ratio else time_series.value_axis(model, chart)
    lines = _stand_ins(day_number(days.start), day_number(days.end))
    spec = line_chart(lines, time_series.DATES, axis, points=points, limits=limits)
    for layer in spec["layer"]:
        if layer["mark"]["type"] in ("line", "area"):
            layer["data"] = {"name": "lines"}
        if is_log:  # over whatever range the lines will have
            y = layer["encoding"]["y"]
            ticks = [10.0**power for power in _POWERS_OF_TEN]
            y |= {"scale": {"type": "log"}, "axis": y["axis"] | {"values": ticks}}
        for channel in layer["encoding"].keys() & {"stroke", "strokeDash", "fill", "shape"}:
            layer["encoding"][channel] = layer["encoding"][channel] | {"legend": None}
    has_points = points is not None and points["y"].notna().any()
    spec["usermeta"] = {
        "data": (series.about or "Data") if has_points and series else "",
        "isLog": is_log,
        "isPercent": axis.is_percent,
    }
    return spec


def looks() -> list[dict[str, object]]:
    """The colour and the dashes of each series, for the page's own legend."""
    layers = line_chart(_stand_ins(0, 1), time_series.DATES, ChartAxis())["layer"]
    (line,) = (layer["encoding"] for layer in layers if layer["mark"]["type"] == "line")
    colours, dashes = (line[channel]["scale"]["range"] for channel in ("stroke", "strokeDash"))
    return [{"colour": c, "dash": d} for c, d in zip(colours, dashes, strict=True)]


def _stand_ins(first: int, last: int) -> pd.DataFrame:
    rows = itertools.product(map(str, range(MAX_LINES)), (first, last))
    return pd.DataFrame(rows, columns=["series", "x"]).assign(y=1, lower=1, upper=1)
