"""Which inputs matter most, by each sensitivity analysis."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd

from seawall.analyses.sensitivity.run import DUMMY, Sensitivity, SensitivityOutcome
from seawall.report import wording
from seawall.report.blocks import Block, Figure, Heading, Paragraph, TableBlock
from seawall.report.drawing import ChartAxis, line_chart
from seawall.report.drawing.bars import MAX_BARS, bar_chart
from seawall.report.naming import (
    lever_name,
    measure_title,
    phrase,
    setting_of,
    short_names,
)
from seawall.report.verdicts import caution
from seawall.scenarios.scenario import Axis
from seawall.study import Results

TITLE = "What matters most"

_MAX_RESULTS = 4
_MOST_OPEN = 3
_MOST_LINES = 5
_MAX_CHARTED_ANALYSES = 4
_COMPARED_INPUTS = 3
_LEADERS = 3
_SHORT = 50
_SIGNIFICANT = 0.01
_LEAST_SHARE = 0.01
_WELL_EXPLAINED = 0.5


@dataclass(frozen=True)
class _Method:
    columns: dict[str, str]
    """Those that are drawn, and their names. The first is the main one."""
    axis: ChartAxis
    meaning: str
    extent: tuple[float, float] | None = None


_METHODS = {
    "prcc": _Method(
        {"prcc": "PRCC"},
        ChartAxis("Partial rank correlation (PRCC)"),
        "Near 1, more of the input reliably means more of the result; near −1, less. The dummy "
        "has no effect, and shows how much chance alone gives. A wider range makes an input "
        "matter more",
        (-1, 1),
    ),
    "sobol": _Method(
        {"total_order": "With its interactions", "first_order": "Alone"},
        ChartAxis("Share of the variance", is_percent=True),
        "Sobol indices: the share of the result's variance that each input causes, with 95% "
        "intervals. A wider range makes an input matter more",
    ),
    "local": _Method(
        {"exact_index": "For a tiny change", "step_index": "For a whole step"},
        ChartAxis("% change for 1% more of the input"),
        "Where an input's two bars differ, its effect is not in proportion to its change",
    ),
}


def findings(results: Results, outcome: SensitivityOutcome) -> list[str]:
    """Of the first analysis and its first result."""
    if not outcome.analyses:
        return []
    analysis = next(iter(outcome.analyses.values()))
    rows = last_day(outcome.indices(analysis.name), next(iter(analysis.results)))
    clauses = setting_of(results.study, analysis), leaders(results, analysis, rows)
    said = ", ".join(filter(None, clauses))
    return [wording.prose(said, warning_about(rows), caution(results, [analysis.fit]))]


def blocks(results: Results, outcome: SensitivityOutcome) -> Iterator[Block]:
    are_many = len(outcome.analyses) > _MOST_OPEN
    if are_many:
        yield from _side_by_side(results, outcome)
    for position, (name, analysis) in enumerate(outcome.analyses.items()):
        yield Heading(wording.title_of(name, analysis.about), folds=are_many and position > 0)
        yield Paragraph(_design(results, analysis))
        table = outcome.indices(name)
        for result in list(analysis.results)[:_MAX_RESULTS]:
            rows = last_day(table, result)
            yield Paragraph(wording.sentence(leaders(results, analysis, rows)))
            if warning := warning_about(rows):
                yield Paragraph(warning, is_warning=True)
            if rows["rank"].isna().all():
                continue
            if position < _MAX_CHARTED_ANALYSES:
                yield _bars(results, analysis, rows)
                if len(analysis.days) > 1:
                    yield _course(results, analysis, table[table["result"] == result])
            yield _table(analysis, rows)


def _side_by_side(results: Results, outcome: SensitivityOutcome) -> Iterator[Block]:
    """The analyses that ask what the first asks, by the inputs that matter most in them."""
    first = next(iter(outcome.analyses.values()))
    result, method = next(iter(first.results)), _METHODS[first.method]
    alike = {
        name: last_day(outcome.indices(name), result)
        for name, each in outcome.analyses.items()
        if each.method == first.method and result in each.results
    }
    column = next(iter(method.columns))
    indices = pd.DataFrame({name: rows.set_index("input")[column] for name, rows in alike.items()})
    shared = indices.drop(index=DUMMY, errors="ignore").dropna()
    if len(alike) < 2 or shared.empty:
        return
    shown = shared.loc[shared.abs().mean(axis=1).nlargest(_COMPARED_INPUTS).index]
    yield Paragraph(
        f"The inputs on which “{subject_of(results, alike[first.name])}” depends most, in each "
        f"of {len(alike):,} analyses.",
        detail=f"{method.axis.title}.",
    )
    headings = "Analysis", *map(_labels(first).__getitem__, shown.index)
    titles = {name: wording.title_of(name, outcome.analyses[name].about) for name in alike}
    cells = [(title, *map(_index, shown[name])) for name, title in titles.items()]
    yield TableBlock(headings, cells, numeric=range(1, len(headings)))


def _design(results: Results, analysis: Sensitivity) -> str:
    inputs = wording.counted(len(analysis.axes), "input")
    said = f"{analysis.runs:,} runs, with {inputs} varied together"
    if analysis.method == "local":
        said = f"{inputs}, each changed alone"
    if analysis.starting:
        said += f", from {wording.day(analysis.starting)}"
    if scenario := setting_of(results.study, analysis):
        said += f", {scenario}"
    more = f"{_MAX_RESULTS} of its {len(analysis.results)} results are shown; its CSV file has all"
    return wording.prose(said, more * (len(analysis.results) > _MAX_RESULTS))


def _bars(results: Results, analysis: Sensitivity, rows: pd.DataFrame) -> Figure:
    method, shown = _METHODS[analysis.method], rows[:MAX_BARS]
    names, parts = shown["input"].map(_labels(analysis)), []
    for column, series in method.columns.items():
        values = shown[column]
        part = pd.DataFrame({"name": names, "series": series, "value": values})
        if (margin := shown.get(f"{column}_margin")) is not None:
            part = part.assign(lower=values - margin, upper=values + margin)
        parts.append(part)
    left_out = f"the {MAX_BARS} largest are drawn" * (len(rows) > MAX_BARS)
    return Figure(
        f"sensitivity-{analysis.name}-{rows['result'].iloc[0]}",
        f"{subject_of(results, rows)}: what matters on {wording.day(rows['date'].iloc[0])}",
        bar_chart(pd.concat(parts), method.axis, extent=method.extent),
        wording.prose(method.meaning, left_out),
        wording.prose(warning_about(rows), caution(results, [analysis.fit])),
    )


def _course(results: Results, analysis: Sensitivity, rows: pd.DataFrame) -> Figure:
    """The inputs that matter most on any day."""
    method = _METHODS[analysis.method]
    values = rows[next(iter(method.columns))]
    sizes = values.abs().groupby(rows["input"], sort=False).max()
    drawn = sizes.sort_values(ascending=False, kind="stable").index[:_MOST_LINES]
    series = rows["input"].map(_labels(analysis))
    lines = pd.DataFrame({"series": series, "x": rows["date"], "y": values})
    lines = pd.concat([lines[rows["input"] == name] for name in drawn])
    is_measure = rows["result"].iloc[0] in results.study.measures
    notes = (
        "each day's value is as if the study had ended on that day" * is_measure,
        f"the {_MOST_LINES} inputs that reach the largest values are drawn"
        * (len(sizes) > _MOST_LINES),
    )
    return Figure(
        f"sensitivity-{analysis.name}-{rows['result'].iloc[0]}-over-time",
        f"{subject_of(results, rows)}: what matters over time",
        line_chart(lines, ChartAxis(is_date=True), method.axis),
        wording.prose(*notes),
        caution(results, [analysis.fit]),
    )


def _table(analysis: Sensitivity, rows: pd.DataFrame) -> TableBlock:
    columns, axes = _METHODS[analysis.method].columns, {axis.name: axis for axis in analysis.axes}
    cells = []
    for row in rows.to_dict("records"):
        axis = axes.get(row["input"])
        about = wording.in_sentence(axis.about) if axis else "has no effect"
        varied = f"{wording.number(100 * row['step'])}%" if "step" in row else _range(axis)
        chance = [_chance(row["p_value"])] if "p_value" in row else []
        indices = (_index(row[column]) for column in columns)
        cells.append((lever_name(axis) if axis else DUMMY, about, varied, *indices, *chance))
    headings = ["Input", "Meaning", "Step" if "step" in rows else "Range", *columns.values()]
    headings += ["p-value"] if "p_value" in rows else []
    return TableBlock(headings, cells, range(3, len(headings)), "The inputs and their indices")


def _range(axis: Axis | None) -> str:
    if axis is None:
        return wording.MISSING
    ends = " to ".join(wording.setting(end, is_date=axis.is_date) for end in axis.values)
    return f"× {ends}" if axis.is_factor else ends


def _labels(analysis: Sensitivity) -> dict[str, str]:
    named = {axis.name: in_words(axis) or lever_name(axis) for axis in analysis.axes}
    return short_names(named | {DUMMY: "Dummy (no effect)"})


def _index(value: float) -> str:
    return wording.MISSING if pd.isna(value) else f"{value:z.2f}".replace("-", "−")


def _chance(value: float) -> str:
    return "< 0.001" if value < 0.001 else wording.number(value, 2)


def last_day(table: pd.DataFrame, result: str) -> pd.DataFrame:
    """From the input that matters most to the one that matters least, and then the dummy."""
    rows: pd.DataFrame = table[(table["result"] == result) & (table["date"] == table["date"].max())]
    return rows.sort_values("rank", kind="stable")


def subject_of(results: Results, rows: pd.DataFrame) -> str:
    """The result that some rows are about."""
    study, name = results.study, rows["result"].iloc[0]
    if name in study.measures:
        return measure_title(study, name)
    return wording.title_of(name, study.model.outputs[name].about)


def leaders(results: Results, analysis: Sensitivity, rows: pd.DataFrame) -> str:
    subject, date = f"“{subject_of(results, rows)}”", rows["date"].iloc[0].date()
    if date != results.study.period.end or rows["result"].iloc[0] not in results.study.measures:
        subject += f" on {wording.day(date)}"
    if (ranked := rows.dropna(subset="rank")).empty:
        why = "is 0" if analysis.method == "local" else "is the same in every run"
        return f"{subject} has no indices: it {why}, or could not be computed"
    told, axes = [], {axis.name: axis for axis in analysis.axes}
    for row in ranked.to_dict("records"):
        about = in_words(axis := axes[row["input"]])
        name = f"“{phrase(results.study, about)}”" if about else lever_name(axis)
        if analysis.method == "prcc" and row["p_value"] < _SIGNIFICANT:
            way = "raises" if row["prcc"] > 0 else "lowers"
            told.append(f"{name} ({'a later date' if axis.is_date else 'more'} {way} it)")
        elif analysis.method == "sobol" and row["total_order"] >= _LEAST_SHARE:
            told.append(f"{name} ({min(row['total_order'], 1):.0%} of its variance)")
        elif analysis.method == "local" and (index := round(row["exact_index"], 6)):
            way = "raises" if index > 0 else "lowers"
            told.append(f"{name} (1% more {way} it by {wording.number(abs(index), 2)}%)")
    if not told:
        return f"{subject} follows none of the inputs clearly"
    return f"{subject} depends most on {wording.joined(told[:_LEADERS])}"


def in_words(axis: Axis) -> str:
    """Its description, if that is short and is of the whole input. Otherwise empty."""
    about = wording.in_sentence(axis.about)
    is_whole = axis.target is None or not axis.target.selection
    return about if is_whole and len(about) <= _SHORT else ""


def warning_about(rows: pd.DataFrame) -> str:
    if "monotone" not in rows:
        return ""
    if turning := [wording.plain(name) for name in rows["input"][~rows["monotone"]]]:
        return (
            f"It both rises and falls with {wording.joined(turning)}, so PRCC understates the "
            "effect; Sobol indices would show it."
        )
    if (explained := rows["explained"].iloc[0]) < _WELL_EXPLAINED:
        return (
            f"Steady trends in the inputs explain only {explained:.0%} of how the runs rank, so "
            "PRCC misses much; Sobol indices would show it."
        )
    return ""
