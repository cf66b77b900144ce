"""Figures from elsewhere, beside ours."""

from __future__ import annotations

import datetime as dt
from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import Any

import pandas as pd

from seawall.analyses.published.run import PublishedOutcome
from seawall.report import wording
from seawall.report.blocks import Block, Cell, Finding, Heading, Paragraph, TableBlock
from seawall.report.verdicts import caution
from seawall.study import Results

TITLE = "Checks against reference figures"

_SHORT = 15
_Row = Mapping[Hashable, Any]


def findings(results: Results, _: PublishedOutcome) -> list[Finding]:
    return [Finding(_agreement(results), is_check=True)]


def blocks(results: Results, outcome: PublishedOutcome) -> Iterator[Block]:
    if results.published.empty:
        return
    tables: dict[str, list[_Row]] = defaultdict(list)
    rows = results.published.to_dict("records")
    for figure, row in zip(outcome.values, rows, strict=True):
        tables[figure.table].append(row | {"at": figure.position, "given": figure.is_calibrated})
    calibrated = sum(figure.is_calibrated for figure in outcome.values)
    apart = f"the study was calibrated to {wording.counted(calibrated, 'figure')}, counted apart"
    if said := wording.prose(_agreement(results), apart if calibrated else ""):
        yield Paragraph(said)
    if single := tables.pop("", None):
        yield from _listed(single)
    for title, cells in tables.items():
        yield from _tabled(title, cells)


def _listed(figures: list[_Row]) -> Iterator[Block]:
    """Misses come first, and in a long list, the figures that agree are folded away."""
    figures.sort(key=lambda figure: _judgement(figure).text != "no")
    agreeing = [figure for figure in figures if _judgement(figure).text == "yes"]
    if len(figures) <= _SHORT or len(agreeing) in (0, len(figures)):
        yield _table(figures)
    else:
        yield _table([figure for figure in figures if _judgement(figure).text != "yes"])
        yield _table(agreeing, folded=f"The {wording.counted(len(agreeing), 'other figure')}")


def _table(figures: Sequence[_Row], folded: str = "") -> TableBlock:
    """Figures with the same judgement and note stand together, so that the note is given once."""
    alike: dict[tuple[str, str], list[_Row]] = defaultdict(list)
    for figure in figures:
        alike[_judgement(figure).text, _note(figure)].append(figure)
    rows = []
    for position, figure in (each for group in alike.values() for each in enumerate(group)):
        name, note = figure["figure"], _note(figure)
        if note and position:
            note = "As above."
        published = wording.shown(figure["published"], 6)
        rows.append(
            (Cell(name, note), published, _ours(figure), _tolerance(figure), _judgement(figure))
        )
    headings = ("Figure", "Reference", "Ours", "Tolerance", "Agrees?")
    return TableBlock(headings, rows, numeric=(1, 2, 3, 4), folded=folded, has_notes=True)


def _tabled(title: str, figures: Sequence[_Row]) -> Iterator[Block]:
    """As it was published: the last key of `across` runs along the columns."""
    first, verdicts = figures[0], [_judgement(figure).text for figure in figures]
    count = f": {verdicts.count('yes')} of {len(figures)} agree ({_tolerance(first)})"
    yield Heading(title + count * (verdicts[0] in ("yes", "no")), folds=True)
    yield Paragraph(_note(first), detail="Beneath each figure of ours is the reference figure.")
    columns = list(dict.fromkeys(figure["at"][-1][1] for figure in figures))
    rows: dict[tuple[str, ...], dict[str, Cell]] = defaultdict(dict)
    for figure, verdict in zip(figures, verdicts, strict=True):
        *row, column = (label for _, label in figure["at"])
        published = wording.shown(figure["published"], 6)
        beneath = f"not {published}" if verdict == "no" else published
        rows[tuple(row)][column] = Cell(_ours(figure), beneath, is_warning=verdict == "no")
    keys = [wording.capital(wording.plain(key)) for key, _ in first["at"][:-1]]
    yield TableBlock(
        [*keys, *map(wording.plain, columns)],
        [
            [*map(wording.plain, row), *(cells.get(column, "") for column in columns)]
            for row, cells in rows.items()
        ],
        numeric=range(len(keys), len(keys) + len(columns)),
    )


def _ours(figure: _Row) -> str:
    return "not computed" if pd.isna(figure["ours"]) else wording.shown(figure["ours"], 4)


def _note(figure: _Row) -> str:
    return "" if pd.isna(figure["note"]) else str(figure["note"])


def _tolerance(figure: _Row) -> str:
    written = str(figure["tolerance"])
    if not written[:1].isdigit():
        return written
    return f"±{written}" + " days" * isinstance(figure["published"], dt.date)


def _judgement(figure: _Row) -> Cell:
    if pd.isna(agrees := figure["agrees"]):
        return Cell("calibrated" if figure["given"] else "not judged")
    return Cell("yes" if agrees else "no", is_warning=not agrees)


def _agreement(results: Results) -> str:
    judged = results.published.dropna(subset="agrees")
    if judged.empty:
        return ""
    misses = [f"“{row.figure}”" for row in judged.itertuples() if not row.agrees]
    said = (
        f"our results agree with {len(judged) - len(misses)} of "
        f"{wording.counted(len(judged), 'reference figure')}, within the stated tolerance"
    )
    differing = f"They differ on {wording.joined(misses)}" if 0 < len(misses) <= 2 else ""
    return wording.prose(said, differing, caution(results, results.fits))
