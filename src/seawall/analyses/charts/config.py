"""Reading `charts`."""

from __future__ import annotations

from dataclasses import replace

from seawall.analyses.sweeps.job import Sweep
from seawall.config import Entry
from seawall.config.fields import Fields, Section, all_of, flag, text
from seawall.model import day_number
from seawall.scenarios.config.scenarios import scenarios_named
from seawall.study import Chart, Plan, ReadContext

_STYLES = ("lines", "stacked", "log")
_OVER_TIME = ("scenarios", "data", "from", "until", "cumulative")


def read(entry: Entry, reading: ReadContext) -> Plan[Chart]:
    charts = Section[Chart]("chart")
    charts.read(entry, lambda item: _read_chart(item, reading), names_files=True)
    return Plan(charts, is_complete=True)


def _read_chart(entry: Entry, reading: ReadContext) -> Chart:
    keys = ("title", "about", "unit", "sweep", "at", "limits", "style", "percent", *_OVER_TIME)
    fields = entry.fields("show", optional=keys)
    if not fields["show"].items():
        raise fields["show"].error("The chart shows nothing.", "Name an output or a measure.")
    limits = fields["limits"].mapping() if "limits" in fields else {}
    chart = Chart(
        entry.name,
        text(fields, "title") or entry.name.replace("_", " ").capitalize(),
        (),
        reading.context.window(fields),
        text(fields, "about"),
        text(fields, "unit"),
        limits={name: limit.number() for name, limit in limits.items()},
        style=fields["style"].choice(_STYLES, "style") if "style" in fields else _STYLES[0],
        percent=flag(fields, "percent"),
        cumulative=flag(fields, "cumulative"),
    )
    return (_of_sweep if "sweep" in fields else _over_time)(chart, fields, reading)


def _over_time(chart: Chart, fields: Fields, reading: ReadContext) -> Chart:
    def items(key: str) -> list[Entry]:
        return fields[key].items() if key in fields else []

    if "at" in fields:
        fields["at"].report("'at' is for the chart of a sweep.", "Remove it.")
    named = fields.get("scenarios")
    scenarios = scenarios_named(named, reading.scenarios, reading.crosses) if named else ()
    return replace(
        chart,
        show=tuple(reading.context.model.output(x, x.text()).name for x in items("show")),
        scenarios=tuple(scenarios) or chart.scenarios,
        data=tuple(map(reading.context.series, items("data"))),
    )


def _of_sweep(chart: Chart, fields: Fields, reading: ReadContext) -> Chart:
    for key in fields.keys() & set(_OVER_TIME):
        fields[key].report(f"The chart of a sweep takes no '{key}'.", "Remove it.")
    sweeps: Section[Sweep] = reading.items_of("sweeps", "sweep")
    sweep, show = sweeps[sweeps.name(fields["sweep"])], fields["show"]
    names = [each.name for each in reading.measures.named(show)]
    for name in (name for name in names if name not in sweep.measures):
        raise show.error(f"'{sweep.name}' does not keep '{name}'.", "Add it to its 'measures'.")
    if len(names) > 1 and len(sweep.axes) > 1:
        raise show.error("A heat map shows one measure.", "Make a chart for each.")
    at = all_of(fields["at"], lambda item: _read_held(item, sweep)) if "at" in fields else ()
    return replace(chart, sweep=sweep.name, show=tuple(names), at=dict(at))


def _read_held(entry: Entry, sweep: Sweep) -> tuple[str, float]:
    drawn_first = sorted(sweep.axes, key=lambda axis: (not axis.choices, -len(axis.values)))
    axes = {axis.name: axis for axis in drawn_first}
    axis = axes[entry.key().choice(axes, "varied setting")]
    if axis.choices or axis in drawn_first[:2]:
        raise entry.error(
            f"'{axis.name}' is drawn, so it cannot be held.",
            "Hold only a number or a date that the chart has no axis for.",
        )
    if (value := day_number(entry.date()) if axis.is_date else entry.number()) not in axis.values:
        raise entry.error(
            f"The sweep has no runs with this '{axis.name}'.",
            "Give one of its values under 'vary'.",
        )
    return axis.name, value
