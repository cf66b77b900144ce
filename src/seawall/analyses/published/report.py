"""Values from elsewhere, beside ours."""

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
    for value, row in zip(outcome.values, rows, strict=True):
        tables[value.table].append(row | {"at": value.position, "given": value.is_calibrated})
    calibrated = sum(value.is_calibrated for value in outcome.values)
    apart = f"the study was calibrated to {wording.counted(calibrated, 'figure')}, counted apart"
    if said := wording.prose(_agreement(results), apart if calibrated else ""):
        yield Paragraph(said)
    if single := tables.pop("", None):
        yield from _listed(single)
    for title, cells in tables.items():
        yield from _tabled(title, cells)


def _listed(values: list[_Row]) -> Iterator[Block]:
    """Misses come first, and in a long list, the values that agree are folded away."""
    values.sort(key=lambda value: _judgement(value).text != "no")
    agreeing = [value for value in values if _judgement(value).text == "yes"]
    if len(values) <= _SHORT or len(agreeing) in (0, len(values)):
        yield _table(values)
    else:
        yield _table([value for value in values if _judgement(value).text != "yes"])
        yield _table(agreeing, folded=f"The {wording.counted(len(agreeing), 'other figure')}")


def _table(values: Sequence[_Row], folded: str = "") -> TableBlock:
    """Values with the same judgement and note stand together, so that the note is given once."""
    alike: dict[tuple[str, str], list[_Row]] = defaultdict(list)
    for value in values:
        alike[_judgement(value).text, _note(value)].append(value)
    rows = []
    for position, value in (each for group in alike.values() for each in enumerate(group)):
        name, note = value["figure"], _note(value)
        if note and position:
            note = "As above."
        published = wording.shown(value["published"], 6)
        judged = _ours(value), _tolerance(value), _judgement(value)
        rows.append((Cell(name, note), published, *judged))
    headings = ("Figure", "Reference", "Ours", "Tolerance", "Agrees?")
    return TableBlock(headings, rows, numeric=(1, 2, 3, 4), folded=folded, has_notes=True)


def _tabled(title: str, values: Sequence[_Row]) -> Iterator[Block]:
    """As it was published: the last key of `across` runs along the columns."""
    first, verdicts = values[0], [_judgement(value).text for value in values]
    count = f": {verdicts.count('yes')} of {len(values)} agree ({_tolerance(first)})"
    yield Heading(title + count * (verdicts[0] in ("yes", "no")), folds=True)
    yield Paragraph(_note(first), detail="Beneath each figure of ours is the reference figure.")
    columns = list(dict.fromkeys(value["at"][-1][1] for value in values))
    rows: dict[tuple[str, ...], dict[str, Cell]] = defaultdict(dict)
    for value, verdict in zip(values, verdicts, strict=True):
        *row, column = (label for _, label in value["at"])
        published = wording.shown(value["published"], 6)
        beneath = f"not {published}" if verdict == "no" else published
        rows[tuple(row)][column] = Cell(_ours(value), beneath, is_warning=verdict == "no")
    keys = [wording.capital(wording.plain(key)) for key, _ in first["at"][:-1]]
    headings = [*keys, *map(wording.plain, columns)]
    cells = [[*map(wording.plain, row), *(rows[row].get(x, "") for x in columns)] for row in rows]
    yield TableBlock(headings, cells, numeric=range(len(keys), len(headings)))


def _ours(value: _Row) -> str:
    return "not computed" if pd.isna(value["ours"]) else wording.shown(value["ours"], 4)


def _note(value: _Row) -> str:
    return "" if pd.isna(value["note"]) else str(value["note"])


def _tolerance(value: _Row) -> str:
    written = str(value["tolerance"])
    if not written[:1].isdigit():
        return written
    return f"±{written}" + " days" * isinstance(value["published"], dt.date)


def _judgement(value: _Row) -> Cell:
    if pd.isna(agrees := value["agrees"]):
        return Cell("calibrated" if value["given"] else "not judged")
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
