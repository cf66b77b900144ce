"""Values from elsewhere, beside ours."""

from __future__ import annotations

import datetime as dt
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

import pandas as pd

from seawall.analyses.published.counts import (
    KINDS,
    UNGROUPED,
    Count,
    Row,
    by_kind,
    count_table,
    grouped,
    kind_name,
)
from seawall.analyses.published.run import PublishedOutcome
from seawall.analyses.published.sentences import agreement, kinds_counted
from seawall.report import wording
from seawall.report.blocks import Block, Bullets, Cell, Finding, Heading, Paragraph, TableBlock
from seawall.report.verdicts import allowed_for, caution, interval_name
from seawall.study import Results

TITLE = "Checks against reference figures"

_SHORT = 15
_NO_RANGE = {"range": "", "where": ""}


def findings(results: Results, outcome: PublishedOutcome) -> list[Finding]:
    said = agreement(_rows(results, outcome))
    return [Finding(said and wording.prose(said, caution(results, results.fits)), is_check=True)]


def blocks(results: Results, outcome: PublishedOutcome) -> Iterator[Block]:
    rows = _rows(results, outcome)
    yield from (Paragraph(each.text) for each in findings(results, outcome) if each.text)
    is_marked = any(row["kind"] or row["source"] or row["main"] for row in rows)
    if is_marked:
        headings, *body = count_table(rows)
        yield TableBlock(headings, body, numeric=range(1, len(headings)))
    notes = [f"{kind_name(x).capitalize()}: {KINDS[x]}." for x in by_kind(rows) if x]
    if any(row["range"] for row in rows):
        notes.append(
            f"Our range is the {interval_name(results)} from {allowed_for(results.study)}. It "
            "does not decide whether a figure agrees, since a wide range would hold anything."
        )
    if notes:
        yield Bullets(notes, is_small=True)
    sources = list(dict.fromkeys(row["source"] for row in rows))
    parts = sorted(
        grouped(rows, lambda row: (row["source"], row["table"])).items(),
        key=lambda x: (not _has_main(x[1]), sources.index(x[0][0]), bool(x[0][1])),
    )
    for position, ((source, table), own) in enumerate(parts):
        if position or source or table:
            title = ". ".join(filter(None, [source, table])) or UNGROUPED
            count = kinds_counted(own) if is_marked else str(Count.of(own))
            title += f". Agreeing: {count}" * bool(Count.of(own).judged)
            yield Heading(title, folds=bool(table) or (len(rows) > _SHORT and not _has_main(own)))
        yield from _tabled(own) if table else _listed(own)


def _rows(results: Results, outcome: PublishedOutcome) -> list[Row]:
    """Those of the table, with their places in the tables of `across`, and their ranges."""
    rows: list[Row] = []
    records = results.published.to_dict("records")
    for row, value, (low, high) in zip(records, outcome.values, outcome.intervals, strict=True):
        ends = [wording.shown(row[end], 3) for end in ("lower", "upper")]
        beyond = "never" if value.is_date else "beyond the search"
        said = " to ".join(beyond if x == wording.MISSING else x for x in ends)
        where = "inside our range" if low <= value.published <= high else "outside our range"
        where *= value.agreeing is None or math.isfinite(sum(value.agreeing))  # not for a bound
        drawn = {"range": said, "where": where} if ends[0] != ends[1] else _NO_RANGE
        rows.append(row | {"table": value.table, "at": value.position, **drawn})
    return rows


def _has_main(rows: Sequence[Row]) -> bool:
    return any(row["main"] for row in rows)


def _listed(values: list[Row]) -> Iterator[Block]:
    """Main claims come first, then misses. In a long list, the others that agree are folded."""
    values.sort(key=lambda value: (not value["main"], value["agrees"] is not False))
    agreeing = [value for value in values if value["agrees"] and not value["main"]]
    if len(values) <= _SHORT or len(agreeing) in (0, len(values)):
        yield _table(values)
    else:
        yield _table([value for value in values if value["main"] or not value["agrees"]])
        yield _table(agreeing, folded=f"The {wording.counted(len(agreeing), 'other figure')}")


def _table(values: Sequence[Row], folded: str = "") -> TableBlock:
    """Values with the same judgement and note stand together, so that the note is given once."""
    alike = grouped(values, lambda value: (value["main"], value["agrees"], _note(value)))
    kinds, mains = ({value[key] for value in values} for key in ("kind", "main"))
    rows = []
    for position, value in (each for group in alike.values() for each in enumerate(group)):
        name, note = value["figure"], _note(value)
        if note and position:
            note = "As above."
        marks = [
            "main claim" * (value["main"] and len(mains) > 1),
            kind_name(value["kind"]) * (len(kinds) > 1),
        ]
        published = Cell(wording.shown(value["published"], 6), ", ".join(filter(None, marks)))
        judged = Cell(_ours(value), value["range"]), _tolerance(value), _judgement(value)
        rows.append((Cell(name, note), published, *judged))
    headings = ("Figure", "Reference", "Ours", "Tolerance", "Agrees?")
    return TableBlock(headings, rows, numeric=(1, 2, 3, 4), folded=folded, has_notes=True)


def _tabled(values: Sequence[Row]) -> Iterator[Block]:
    """As it was published: the last key of `across` runs along the columns."""
    first = values[0]
    tolerance = _tolerance(first) and f"the tolerance is {_tolerance(first)}"
    detail = wording.prose("beneath each figure of ours is the reference figure", tolerance)
    yield Paragraph(_note(first), detail=detail)
    columns = list(dict.fromkeys(value["at"][-1][1] for value in values))
    rows: dict[tuple[str, ...], dict[str, Cell]] = defaultdict(dict)
    for value in values:
        *row, column = (label for _, label in value["at"])
        is_missed = value["agrees"] is False
        ours, beneath = _ours(value), "not " * is_missed + wording.shown(value["published"], 6)
        if value["range"]:
            ours = f"{ours} ({value['range']})"
        beneath = ", ".join(filter(None, [beneath, value["where"]]))
        rows[tuple(row)][column] = Cell(ours, beneath, is_warning=is_missed)
    keys = [wording.capital(wording.plain(key)) for key, _ in first["at"][:-1]]
    headings = [*keys, *map(wording.plain, columns)]
    cells = [[*map(wording.plain, row), *(rows[row].get(x, "") for x in columns)] for row in rows]
    yield TableBlock(headings, cells, numeric=range(len(keys), len(headings)))


def _ours(value: Row) -> str:
    return "not computed" if pd.isna(value["ours"]) else wording.shown(value["ours"], 4)


def _note(value: Row) -> str:
    return "" if pd.isna(value["note"]) else str(value["note"])


def _tolerance(value: Row) -> str:
    written = str(value["tolerance"])
    if not written[:1].isdigit():
        return written
    return f"±{written}" + " days" * isinstance(value["published"], dt.date)


def _judgement(value: Row) -> Cell:
    said = {True: "yes", False: "no", None: "not judged"}[value["agrees"]]
    return Cell(said, value["where"], is_warning=said == "no")
