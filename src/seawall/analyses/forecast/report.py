"""The coming weeks, as fans, and the chance of passing a limit."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import pandas as pd

from seawall.analyses.forecast.forecasts import Forecast
from seawall.analyses.forecast.run import COLUMNS, KEY, ForecastOutcome
from seawall.inference.fit import CONVERGED
from seawall.model.calendar import WEEK
from seawall.report import wording
from seawall.report.blocks import Block, Cell, Figure, Finding, Paragraph, Spec, TableBlock
from seawall.report.drawing import ChartAxis
from seawall.report.drawing.forecasts import forecast_chart
from seawall.report.naming import phrase
from seawall.report.wording import rounded
from seawall.study import Results, Study

TITLE = "Forecast"

_WEEKS_SHOWN = 12
_WIDE = 30
"""A fan whose top is this many times the last week's value is drawn on a logarithmic axis."""


def findings(results: Results, outcome: ForecastOutcome) -> list[Finding]:
    """Of the first output's last week, of the limits, and of what was missed."""
    made = outcome.forecasts[0]
    row = _rows(outcome, made).iloc[-1]
    said = (
        f"from {wording.day(made.origin)}, the forecast of {wording.plain(made.output)} "
        f"in the week to {wording.day(row['end'])} is {rounded(row['median'])} "
        f"(95% interval {interval(row)}), against {wording.number(made.history.values[-1])} "
        "in the last week known"
    )
    study, misses = results.study, list(_misses(results, outcome))
    is_apart = not study.projection and study.period.end > made.origin and bool(study.measures)
    apart = (
        "it lets today's growth fade, which the study's scenarios and thresholds do not" * is_apart
    )
    said = wording.prose(said, *_chances(results, outcome), apart, *misses, _caution(outcome))
    is_repeat = _is_the_baseline(results, outcome) and not misses
    return [Finding(said, tells=frozenset([KEY] * is_repeat))]


def _is_the_baseline(results: Results, outcome: ForecastOutcome) -> bool:
    return bool(results.study.projection) and not outcome.request.origin


def blocks(results: Results, outcome: ForecastOutcome) -> Iterator[Block]:
    known = f"this uses only what was known on {wording.day(outcome.forecasts[0].origin)}"
    beside = "The scenarios show what follows if nobody does, so they can lie far from it."
    if _is_the_baseline(results, outcome):
        beside = "It is the baseline by the week, from the same draws."
    yield Paragraph(
        wording.prose(known, *_chances(results, outcome)),
        detail="The forecast expects today's growth to fade, as it mostly has when people and "
        f"governments react. {beside} The intervals allow for the fit's uncertainty, and for how "
        "transmission and the data have moved before. They cannot foresee a new rule or an unseen "
        "variant. “seawall backtest” shows how such forecasts have done on these data.",
    )
    if warning := _caution(outcome):
        yield Paragraph(warning, is_warning=True)
    for made in outcome.forecasts:
        yield _figure(results, outcome, made)
        yield _table(_rows(outcome, made))


def _rows(outcome: ForecastOutcome, made: Forecast) -> pd.DataFrame:
    table = outcome.tables[KEY]
    return table[table["output"] == made.output]


def _caution(outcome: ForecastOutcome) -> str:
    said = f"Treat this with caution: the verdict on the fit behind it is “{outcome.verdict}”."
    return said if outcome.verdict != CONVERGED else ""


def _chances(results: Results, outcome: ForecastOutcome) -> Iterator[str]:
    for output, chance in outcome.chances.items():
        percent = wording.chance(chance, len(outcome.forecasts[0].daily))
        yield (
            f"{output_name(results.study, output)}: the chance of passing "
            f"{wording.number(outcome.request.limits[output], 6)} by "
            f"{wording.day(outcome.forecasts[0].ends[-1])} is {percent}"
        )


def _misses(results: Results, outcome: ForecastOutcome) -> Iterator[str]:
    for made in outcome.forecasts:
        known = _rows(outcome, made).dropna(subset="observed")
        if missed := sum(_is_missed(row) for _, row in known.iterrows()):
            name = phrase(results.study, output_name(results.study, made.output))
            yield (
                f"the observed {name} lay outside the 95% interval "
                f"in {missed} of {wording.counted(len(known), 'week')}"
            )


def _is_missed(row: pd.Series[Any]) -> bool:
    return bool(row["observed"] < row["lower_95"] or row["observed"] > row["upper_95"])


def _figure(results: Results, outcome: ForecastOutcome, made: Forecast) -> Figure:
    rows, limit = _rows(outcome, made), outcome.request.limits.get(made.output)
    points = observed_before(made, _WEEKS_SHOWN, "Known"), observed_after(rows, "What happened")
    limits = {} if limit is None else {"Limit": limit}
    if limit is not None and made.history.is_flow:
        limits = {"Limit, over seven days": WEEK * limit}
    is_log = rows["upper_95"].max() > _WIDE * points[0]["y"].max() > 0
    return Figure(
        f"forecast-{made.output}",
        output_name(results.study, made.output),
        fans([made], rows, points, is_log=is_log, limits=limits),
        "Each week is drawn at its last day.",
        _caution(outcome),
    )


def _table(table: pd.DataFrame) -> TableBlock:
    rows: list[list[str | Cell]] = []
    for _, row in table.iterrows():
        is_missed = _is_missed(row)
        outcome = Cell(wording.number(row["observed"]), "outside" * is_missed, is_missed)
        values = rounded(row["median"]), interval(row, 50), interval(row)
        rows.append([wording.short_day(row["end"]), *values, outcome])
    headings = ["Week to", "Median", "50% interval", "95% interval", "What happened"]
    width = len(headings) - bool(table["observed"].isna().all())
    return TableBlock(headings[:width], [row[:width] for row in rows], numeric=range(1, width))


def output_name(study: Study, output: str) -> str:
    """A model describes its outputs by the day, and here they are by the week."""
    return wording.title_of(output, study.model.outputs[output].about).removesuffix(" a day")


def interval(row: Any, level: int = 95) -> str:
    return f"{rounded(row[f'lower_{level}'])} to {rounded(row[f'upper_{level}'])}"


def observed_before(made: Forecast, weeks: int, name: str) -> pd.DataFrame:
    values, end = made.history.values[-weeks:], made.history.end
    ends = [end - dt.timedelta(weeks=back) for back in reversed(range(len(values)))]
    return pd.DataFrame({"series": name, "x": ends, "y": values})


def observed_after(rows: pd.DataFrame, name: str) -> pd.DataFrame:
    return pd.DataFrame({"series": name, "x": rows["end"], "y": rows["observed"]})


def fans(
    made: Iterable[Forecast],
    table: pd.DataFrame,
    points: Iterable[pd.DataFrame],
    *,
    is_log: bool = False,
    limits: Mapping[str, float] | None = None,
) -> Spec:
    """Forecasts of one output, whose rows are in `table`. Each opens from the last week known."""
    parts = []
    for each in made:
        known = dict.fromkeys(COLUMNS, each.history.values[-1])
        parts.append(pd.DataFrame([{"origin": each.origin, "end": each.history.end, **known}]))
        parts.append(table[table["origin"] == each.origin])
    title = "Total over the week" if each.history.is_flow else "Mean over the week"
    observed = pd.concat(points).dropna(subset="y").drop_duplicates("x")
    return forecast_chart(pd.concat(parts), observed, ChartAxis(title, is_log=is_log), limits)
