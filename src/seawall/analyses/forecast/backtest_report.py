"""The report of a backtest: the scores, the forecasts over what happened, and the worst misses."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from seawall.analyses.forecast.backtest import Backtest
from seawall.analyses.forecast.forecasts import Forecast
from seawall.analyses.forecast.report import (
    fans,
    interval,
    observed_after,
    observed_before,
    output_name,
    rounded,
)
from seawall.inference.fit import CONVERGED
from seawall.report import wording
from seawall.report.blocks import (
    Block,
    Bullets,
    Cell,
    Figure,
    Heading,
    Paragraph,
    ReportSection,
    TableBlock,
)
from seawall.report.naming import phrase
from seawall.report.page import render
from seawall.report.sections.opening import warning_blocks
from seawall.report.verdicts import MEANINGS
from seawall.study.folder.files import write_text

_EASIER = (
    "These data are as revised since, which makes a backtest easier than forecasting in real time."
)

_FAR_WORSE = 2
_MOSTLY = 0.5
_MISSES = 5
_WEEKS_BEFORE = 8


def findings(backtest: Backtest) -> list[str]:
    said = [
        f"{output_name(backtest.study, row['output'])}: {_score(row)}. The 95% intervals "
        f"held {row['coverage_95']:.0%} of {wording.counted(row['forecasts'], 'outcome')}."
        for _, row in backtest.pooled.iterrows()
    ]
    return [*said, *_cautions(backtest), _EASIER]


def write_backtest(backtest: Backtest, path: Path) -> None:
    warnings = warning_blocks(backtest.study, backtest.warnings, backtest.diagnostics)
    opening = ReportSection("Findings", (Bullets(findings(backtest)), *warnings))
    sections = [opening, ReportSection("Scores", tuple(_scores(backtest)))]
    for output in backtest.pooled["output"]:
        title = output_name(backtest.study, output)
        sections.append(ReportSection(title, tuple(_output(backtest, output))))
    origins = f"Weekly origins: {wording.days(min(backtest.made), max(backtest.made))}"
    write_text(path, render(f"Backtest: {backtest.study.title}", origins, sections))


def _score(row: pd.Series[Any]) -> str:
    if row["baseline_wis"] == 0:
        return "the data never change, so a naive forecast is exact and there is no ratio to it"
    return (
        f"the score is {_ratio(row['relative_log_wis'])} times a naive forecast's on the log "
        f"scale, and {_ratio(row['relative_wis'])} on the plain scale (under 1 is better)"
    )


def _cautions(backtest: Backtest, output: str | None = None) -> Iterator[str]:
    """About the fits, and about the forecasts of one output or of each."""
    for _, row in backtest.pooled.iterrows():
        if output in (None, row["output"]) and (faults := list(_faults(row))):
            name = phrase(backtest.study, output_name(backtest.study, row["output"]))
            yield f"Do not rely on these forecasts of {name}: {wording.joined(faults)}."
    verdicts = backtest.forecasts.drop_duplicates("origin")["verdict"]
    for verdict, count in verdicts[verdicts != CONVERGED].value_counts().items():
        yield (
            f"Treat this with caution: at {count} of {wording.counted(len(verdicts), 'origin')} "
            f"the fit {MEANINGS[str(verdict)]}."
        )


def _faults(row: pd.Series[Any]) -> Iterator[str]:
    if row["relative_log_wis"] > _FAR_WORSE or row["relative_wis"] > _FAR_WORSE:
        yield "they did far worse than a naive forecast"
    if row["coverage_95"] < _MOSTLY:
        yield "most outcomes lay outside their 95% intervals"


def _ratio(value: float) -> str:
    return f"{value:.2f}" if np.isfinite(value) else wording.MISSING


def _scores(backtest: Backtest) -> Iterator[Block]:
    lags = [f"“{name}” by {days} days" for name, days in backtest.request.lags.items() if days]
    yield Paragraph(
        "At each origin the study was fitted anew to what was known by then. A forecast's score "
        "grows with its width and with its misses. It is shown as a multiple of the score of a "
        "naive forecast, the forecast hubs' baseline, which expects each week to be like the last.",
        detail=wording.prose(
            "The score is the weighted interval score. On the plain scale the largest wave decides "
            "it; on the log scale every week counts alike",
            f"held back for the time that they take to be published: {wording.joined(lags)}"
            * bool(lags),
        ),
    )
    if cautions := list(_cautions(backtest)):
        yield Bullets(cautions, is_warning=True)
    rows: list[list[str | Cell]] = []
    both = pd.concat([backtest.scores, backtest.pooled.assign(horizon="All")])
    for output in backtest.pooled["output"]:
        for _, row in both[both["output"] == output].iterrows():
            counts = (str(row[column]) for column in ("horizon", "forecasts"))
            ratios = (row["relative_log_wis"], row["relative_wis"])
            cells = (Cell(_ratio(ratio), is_warning=ratio > 1) for ratio in ratios)
            coverage = (f"{row[f'coverage_{level}']:.0%}" for level in (50, 95))
            rows.append([output_name(backtest.study, output), *counts, *cells, *coverage])
    headings = ["Output", "Weeks ahead", "Forecasts", "Log scale", "Plain scale"]
    yield TableBlock([*headings, "In the 50% interval", "In the 95%"], rows, numeric=range(1, 7))


def _output(backtest: Backtest, output: str) -> Iterator[Block]:
    table = backtest.forecasts[backtest.forecasts["output"] == output]
    made = {x.origin: x for each in backtest.made.values() for x in each if x.output == output}
    weeks = backtest.request.weeks
    worst = table.dropna(subset="observed").sort_values("log_wis", ascending=False)
    worst = worst.drop_duplicates("origin")[:_MISSES]

    def figure(name: str, title: str, shown: list[Forecast], rows: pd.DataFrame) -> Figure:
        before = observed_before(shown[0], _WEEKS_BEFORE, "Observed")
        points = before, observed_after(rows, "Observed")
        spec = fans(shown, table, points, is_log=bool((rows["observed"].dropna() > 0).all()))
        caption, caution = "Each week is drawn at its last day.", _cautions(backtest, output)
        return Figure(f"{name}-{output}", title, spec, caption, " ".join(caution))

    title = f"Forecasts made {weeks} weeks apart, over what happened"
    yield figure("backtest", title if weeks > 1 else "Forecasts", [*made.values()][::weeks], table)
    yield Heading("The worst misses")
    origin = worst["origin"].iloc[0]
    title = f"The forecast from {wording.day(origin)}"
    yield figure("worst", title, [made[origin]], table[table["origin"] == origin])
    headings = ["Origin", "Week to", "Median", "95% interval", "What happened"]
    yield TableBlock(headings, [_miss(row) for _, row in worst.iterrows()], numeric=(2, 3, 4))


def _miss(row: pd.Series[Any]) -> list[str]:
    days = (wording.short_day(row[column]) for column in ("origin", "end"))
    return [*days, rounded(row["median"]), interval(row), wording.number(row["observed"])]
