"""Each estimated transmission matrix, and how far the data bear it out."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterator, Mapping
from typing import Any

import pandas as pd

from seawall.analyses.matrices.estimate import MatrixEstimate
from seawall.analyses.matrices.run import MatricesOutcome
from seawall.report import wording
from seawall.report.blocks import Block, Bullets, Cell, Figure, Heading, Paragraph, TableBlock
from seawall.report.drawing import ChartAxis, line_chart
from seawall.report.drawing.heat_maps import matrix_map
from seawall.report.time_series import DATES
from seawall.study import Results

TITLE = "Who infects whom"

_STRUCTURED = (
    "It is a contact survey times a susceptibility for each age. The intervals take the survey's "
    "pattern to be right."
)


def digest(results: Results, outcome: MatricesOutcome) -> str:
    """One sentence, in place of all the warnings that this section sets out."""
    names = (n for n, each in outcome.estimates.items() if results.study.standing(each.warnings))
    titles = [f"“{wording.title_of(name, outcome.datasets[name].about)}”" for name in names]
    return (
        f"The estimate of who infects whom is in doubt for {wording.joined(titles)}, and so is "
        f"whatever rests on it. The section “{TITLE}” says why."
    )


def blocks(results: Results, outcome: MatricesOutcome) -> Iterator[Block]:
    for position, (name, estimate) in enumerate(outcome.estimates.items()):
        title = wording.title_of(name, outcome.datasets[name].about)
        infections = wording.counted(round(estimate.infections["seen"].sum()), "local infection")
        yield Heading(title, folds=position > 0)
        yield Paragraph(
            f"The {estimate.method} estimate, from {infections} of "
            f"{wording.days(estimate.period.start, estimate.period.end)}. {estimate.summary}",
            detail=_STRUCTURED * _is_structured(estimate),
        )
        if warnings := results.study.standing(estimate.warnings):
            yield Bullets(warnings, is_warning=True)
        yield _heat_map(name, title, estimate)
        yield _ages(estimate)
        yield _intervals(estimate)
        yield _infections(name, title, estimate)
        yield from _comparison(estimate)
        if estimate.notes:
            yield Bullets(estimate.notes, is_small=True)


def _interval(row: Mapping[Hashable, Any]) -> str:
    if math.isinf(row["upper"]):
        return "not known"
    return f"{wording.number(row['lower'], 2)} to {wording.number(row['upper'], 2)}"


def _heat_map(name: str, title: str, estimate: MatrixEstimate) -> Figure:
    entries = estimate.entries
    largest = entries["value"].max()
    decimals = min(max(2 - math.floor(math.log10(largest)), 0), 6)
    cells = pd.DataFrame(
        {
            "x": row["from_age"],
            "y": row["age"],
            "value": row["value"],
            "text": (f"{row['value']:.{decimals}f}" if row["value"] else "0")
            + "?" * (not row["identified"]),
            "detail": f"{wording.number(row['value'])} ({_interval(row)})",
            "is_sure": row["identified"],
        }
        for row in entries.to_dict("records")
    )
    unsure = (~entries["identified"]).sum()
    x, y = ChartAxis("Age of who infects"), ChartAxis("Age of who gets infected")
    return Figure(
        f"matrix-{name}",
        f"{title}: the transmission matrix",
        matrix_map(cells, x, y, ChartAxis("Rate a day")),
        "A person's daily risk of infection is the sum, along their row, of each entry times the "
        "share of that age who are infectious.",
        f"{unsure} of {len(entries)} entries, marked ?, are not identified." if unsure else "",
    )


def _is_structured(estimate: MatrixEstimate) -> bool:
    return "susceptibility" in estimate.ages


def _ages(estimate: MatrixEstimate) -> TableBlock:
    headings, rows = ["Age", "Share of cases", "Share of infections caused"], []
    headings += ["Susceptibility, against the mean"] * _is_structured(estimate)
    for row in estimate.ages.to_dict("records"):
        cells = [row["age"], f"{row['share_of_cases']:.1%}", f"{row['share_caused']:.1%}"]
        if _is_structured(estimate):
            cells.append(Cell(wording.number(row["susceptibility"], 2), _interval(row)))
        rows.append(cells)
    return TableBlock(headings, rows, numeric=range(1, len(headings)))


def _intervals(estimate: MatrixEstimate) -> TableBlock:
    labels = list(estimate.matrix.index)
    cells = {
        (row["age"], row["from_age"]): Cell(wording.number(row["value"]), _interval(row))
        for row in estimate.entries.to_dict("records")
    }
    return TableBlock(
        ["Infected", *(f"By {label}" for label in labels)],
        [[age, *(cells[age, source] for source in labels)] for age in labels],
        numeric=range(1, len(labels) + 1),
        folded="Each entry with its 95% interval",
    )


def _infections(name: str, title: str, estimate: MatrixEstimate) -> Figure:
    daily = estimate.infections.groupby("date")[["seen", "expected"]].sum()
    lines, points = (
        pd.DataFrame({"series": series, "x": daily.index, "y": daily[column].to_numpy()})
        for series, column in (("From the matrix", "expected"), ("In the data", "seen"))
    )
    return Figure(
        f"matrix-{name}-infections",
        f"{title}: infections by the day on which they happened",
        line_chart(lines, DATES, ChartAxis("Local infections a day"), points=points),
        "Each day's figure follows from those who were infectious then. Long runs on one "
        "side of the line mean that transmission changed within the period."
        + " That does not move a structured matrix's pattern."
        * _is_structured(estimate),
    )


def _comparison(estimate: MatrixEstimate) -> Iterator[Block]:
    methods = estimate.comparison
    if math.isnan(best := methods["held_out"].max()):
        return
    of_ages = "the mix of ages in " * _is_structured(estimate)
    yield TableBlock(
        ["Method", "Strength of shrinking", "Entries at 0", "Log-likelihood below the best"],
        [
            [
                wording.capital(row["method"]) + " (used)" * row["used"],
                wording.number(row["strength"]) if row["strength"] else wording.MISSING,
                str(row["at_zero"]),
                f"{best - row['held_out']:,.1f}",
            ]
            for row in methods.to_dict("records")
        ],
        numeric=(1, 2, 3),
        folded=f"How each method does on {of_ages}weeks that it was not shown",
    )
