"""Each sweep's measures, with the limits that thresholds set on them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import cast

import numpy as np
import pandas as pd

from seawall.analyses.sweeps.job import Sweep
from seawall.model import Array
from seawall.report import measures, wording
from seawall.report.blocks import Block, Figure, Finding, Heading, Paragraph, Spec
from seawall.report.drawing import (
    MAX_CELLS_A_SIDE,
    MAX_LINES,
    MAX_POINTS,
    ChartAxis,
    heat_map,
    line_chart,
)
from seawall.report.drawing.axes import as_numbers
from seawall.report.drawing.bars import MAX_BARS, bar_chart
from seawall.report.drawing.lines import Style
from seawall.report.naming import (
    axis_name,
    built_on,
    drawn_axis,
    measure_name,
    measure_title,
    short_names,
)
from seawall.report.verdicts import caution
from seawall.scenarios.scenario import Axis
from seawall.study import Chart, Outcome, Results, Study

TITLE = "Across a range of settings"

_MAX_CHARTS = 4
_DOTTED = 30


def findings(results: Results, _: Outcome) -> list[Finding]:
    return [Finding(_failures(name, runs), is_check=True) for name, runs in results.sweeps.items()]


def blocks(results: Results, _: Outcome) -> Iterator[Block]:
    study = results.study
    charted = {chart.sweep for chart in study.charts.values()}
    for position, name in enumerate(name for name in results.sweeps if name not in charted):
        sweep, runs = _sweep(study, name), results.sweeps[name]
        failed = _failures(name, runs)
        yield Heading(wording.title_of(name, sweep.about), folds=position > 0 and not failed)
        varied = wording.joined([axis_name(axis) for axis in sweep.axes])
        said = f"{wording.counted(len(runs), 'run')} with different values of {varied}"
        if sweep.starting:
            said += f", from {wording.day(sweep.starting)}"
        if scenario := built_on(study, sweep):
            said += f", {scenario}"
        count = len(sweep.measures)
        more = f"{_MAX_CHARTS} of its {count} measures are drawn; its CSV file has all"
        yield Paragraph(wording.prose(said, more * (count > _MAX_CHARTS)))
        if failed:
            yield Paragraph(failed, is_warning=True)
        limits = {measure: measures.limits_on_measure(study, measure) for measure in sweep.measures}
        for measure in sorted(limits, key=lambda measure: not limits[measure])[:_MAX_CHARTS]:
            chart = Chart(
                f"sweep-{name}-{measure}",
                measure_title(study, measure),
                (measure,),
                study.period,
                sweep=name,
                limits=limits[measure],
            )
            yield from sweep_figures(results, chart, runs)


def sweep_figures(results: Results, chart: Chart, runs: pd.DataFrame) -> Iterator[Figure]:
    """Lines over one setting, or for each measure a heat map over the two with the most values."""
    study = results.study
    sweep = _sweep(study, chart.sweep)
    if chosen := next((axis for axis in sweep.axes if axis.choices), None):
        yield from _by_choice(results, chart, runs, chosen)
        return
    longest, *shorter = sorted(sweep.axes, key=lambda axis: -len(axis.values))
    names = {longest.name, *(axis.name for axis in shorter[:1] if len(axis.values) > 1)}
    x, *others = (axis for axis in sweep.axes if axis.name in names)
    runs, held = _held(runs, [axis for axis in shorter if axis.name not in names])
    if len(longest.values) > (MAX_CELLS_A_SIDE if others else MAX_POINTS):
        held.append(f"only some of these {len(runs):,} runs are drawn; the CSV file has all")

    if not others:
        for start in range(0, len(chart.show), MAX_LINES):
            shown = chart.show[start : start + MAX_LINES]
            spec = _curves(study, chart, shown, runs, x)
            yield _figure(results, chart, chart.title, spec, runs[list(shown)], held)
        return
    for name in chart.show:
        value = _value_axis(study, chart, [name])
        cells = pd.DataFrame({"x": runs[x.name], "y": runs[others[0].name], "value": runs[name]})
        spec = heat_map(cells, drawn_axis(x), drawn_axis(others[0]), value, chart.limits)
        crossings = _crossings(as_numbers(runs[name]), chart.limits, is_date=value.is_date)
        title = _title(study, chart, name)
        yield _figure(results, chart, title, spec, runs[[name]], [*crossings, *held])


def _by_choice(
    results: Results, chart: Chart, runs: pd.DataFrame, chosen: Axis
) -> Iterator[Figure]:
    """For each measure, a line for each choice over the setting with the most values; or bars."""
    others = [axis for axis in _sweep(results.study, chart.sweep).axes if axis is not chosen]
    x = max((a for a in others if not a.choices), key=lambda a: len(a.values), default=None)
    runs, held = _held(runs, [axis for axis in others if axis is not x])
    if len(chosen.choices) > (most := MAX_LINES if x else MAX_BARS):
        runs = runs[runs[chosen.name].isin(list(chosen.choices)[:most])]
        held.append(f"the first {most} choices are drawn; the CSV file has all")
    names = runs[chosen.name].map(wording.plain)
    for name in chart.show:
        axis, values = _value_axis(results.study, chart, [name]), as_numbers(runs[name])
        if x is None:
            spec = bar_chart(pd.DataFrame({"name": names, "series": "", "value": values}), axis)
        else:
            lines = pd.DataFrame({"series": names, "x": runs[x.name], "y": values})
            lines = lines.sort_values("x", kind="stable")
            spec = line_chart(lines, drawn_axis(x), axis, limits=chart.limits)
        yield _figure(results, chart, _title(results.study, chart, name), spec, runs[[name]], held)


def _title(study: Study, chart: Chart, measure: str) -> str:
    return f"{chart.title}: {measure_name(study, measure)}" if chart.show[1:] else chart.title


def _figure(
    results: Results, chart: Chart, title: str, spec: Spec, shown: pd.DataFrame, notes: list[str]
) -> Figure:
    gaps = "a gap is a run that failed or has no value" if shown.isna().to_numpy().any() else ""
    warning = caution(results, [_sweep(results.study, chart.sweep).fit])
    return Figure(chart.name, title, spec, wording.prose(chart.about, *notes, gaps), warning)


def _held(runs: pd.DataFrame, axes: Sequence[Axis]) -> tuple[pd.DataFrame, list[str]]:
    """The runs in which each of these settings has its middle value, or its first choice."""
    notes = []
    for axis in axes:
        if axis.choices:
            value = next(iter(axis.choices))
            runs = runs[runs[axis.name] == value]
        else:
            numbers = as_numbers(runs[axis.name])
            settings = np.sort(pd.unique(numbers))
            middle = settings[len(settings) // 2]
            runs = runs[numbers == middle]
            value = wording.setting(middle, is_date=axis.is_date)
        notes.append(f"drawn for the runs in which {axis_name(axis)} is {value}")
    return runs, notes


def _curves(study: Study, chart: Chart, shown: Sequence[str], runs: pd.DataFrame, x: Axis) -> Spec:
    runs = runs.sort_values(x.name)
    titles = short_names({name: study.measures[name].about for name in shown})
    lines = pd.concat(
        pd.DataFrame({"series": title, "x": runs[x.name], "y": as_numbers(runs[name])})
        for name, title in titles.items()
    )
    y = _value_axis(study, chart, shown)
    plain: Style = "dotted" if len(runs) <= _DOTTED else "lines"
    style: Style = "stacked" if chart.style == "stacked" else plain
    return line_chart(lines, drawn_axis(x), y, limits=chart.limits, style=style)


def _value_axis(study: Study, chart: Chart, shown: Sequence[str]) -> ChartAxis:
    title = wording.capital(wording.joined([measure_name(study, name) for name in shown]))
    is_date = all(study.measures[name].is_date for name in shown)
    if len(shown) == 1 and (unit := measures.unit_of(study, shown[0])):
        title = unit if title == chart.title else f"{title} ({unit.lower()})"
    return ChartAxis(
        chart.unit or title,
        is_date=is_date,
        is_percent=chart.percent,
        is_log=chart.style == "log" and not is_date,
    )


def _crossings(values: Array, limits: Mapping[str, float], *, is_date: bool) -> Iterator[str]:
    known, beyond = values[~np.isnan(values)], "after" if is_date else "above"
    side = ", on its orange side"
    for name, level in limits.items():
        limit = f"the line “{name}: {wording.setting(level, is_date=is_date)}”"
        above = int((known > level).sum())
        if 0 < above < len(known):
            verb = "are" if above > 1 else "is"
            yield f"{above:,} of {len(known):,} runs {verb} {beyond} {limit}{side}"
            side = ""
        else:
            yield f"{'every' if above else 'no'} run is {beyond} {limit}"


def _failures(name: str, runs: pd.DataFrame) -> str:
    causes = runs["failure"][runs["failure"] != ""].value_counts()
    if causes.empty:
        return ""
    return wording.prose(
        f"in the sweep “{wording.plain(name)}”, {causes.sum():,} of {len(runs):,} runs failed",
        f"the commonest cause: {causes.index[0]}",
    )


def _sweep(study: Study, name: str | None) -> Sweep:
    return cast(Sweep, study.sweeps[str(name)])
