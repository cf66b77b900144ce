"""The cells of a table or a matrix to values by label."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from seawall.config import Problem, listed
from seawall.data.ages import read_bands
from seawall.data.cells.grid import Grid, text_of
from seawall.data.cells.words import is_total, means, plain
from seawall.data.layouts.headings import ColumnHeading, select_one
from seawall.data.layouts.numeric_cells import NumericCells
from seawall.data.layouts.roles import labels_of, telling_columns, value_columns
from seawall.data.layouts.squares import with_labels, with_row_labels
from seawall.data.layouts.undated import Block, find_block, lacks_headings, no_heading
from seawall.data.limits import raise_first
from seawall.data.readings import Item
from seawall.data.source import Name, Source

_FEWEST_AGES_ACROSS = 3


def read_labelled(grid: Grid, source: Source) -> tuple[list[Item], list[str]]:
    """The values, and notes on how they were read."""
    is_square = source.kind == "matrix" and not (source.from_column or source.label_column)
    if is_square:
        grid = with_labels(grid, source.headings) if source.headings else with_row_labels(grid)
    block = find_block(grid, source)
    grid = block.grid
    if source.kind == "table" and not source.columns and source.label_column is None:
        source = _with_ages_across(block, source)
    numeric = NumericCells(grid, block.headings, source)
    if source.labels:
        items = _across(grid, block.rows, numeric, source)
    else:
        keys = _label_columns(grid, block.rows, block.headings, source)
        rows = _without_totals(grid, block.rows, keys, numeric.notes)
        unused = {column: heading for column, heading in block.unused.items() if column not in keys}
        if not source.repeated:
            _check_one_block(grid, rows, keys, block.unused)
        items = _down(grid, block.top, rows, keys, unused, numeric, source)
    raise_first(numeric.problems)
    if source.repeated:
        items = _added_up(grid, block, items, numeric.notes)
    return items, [*block.notes, *numeric.notes]


def _with_ages_across(block: Block, source: Source) -> Source:
    """The labels of a table whose headings end in ages. Of several such sets, the total's."""
    sets: dict[str, dict[str, str]] = {}
    for heading in map(str, block.unused.values()):
        starts = [0, *(found.end() for found in re.finditer(r"[_ :.]+", heading))]
        start = next((i for i in starts if read_bands([heading[i:]]) != [None]), None)
        if start is not None:
            sets.setdefault(heading[:start], {})[heading[start:]] = heading
    sets = {start: ages for start, ages in sets.items() if len(ages) >= _FEWEST_AGES_ACROSS}
    totals = [start for start in sets if any(map(is_total, plain(start).split()))] or list(sets)
    if len(totals) != 1:
        return source
    ages = sets[totals[0]]
    block.notes.append(f"The ages are the headings {listed(ages.values())}.")
    columns = tuple((Name(heading, source.place),) for heading in ages.values())
    return replace(source, labels=tuple(ages), columns=columns)


def _without_totals(
    grid: Grid, rows: Sequence[int], keys: Sequence[int], notes: list[str]
) -> list[int]:
    labels = {row: labels_of(grid, row, keys) for row in rows}
    others = {x for row in rows for x in labels[row] if is_total(x) or means("unknown", x)}
    if others:
        notes.append(f"The rows labelled {listed(sorted(others))} are left out.")
    return [row for row in rows if others.isdisjoint(labels[row])]


def _check_one_block(
    grid: Grid, rows: Sequence[int], keys: Sequence[int], headings: Mapping[int, ColumnHeading]
) -> None:
    """Labels that come round again for each place, sex or setting need one message, not many."""
    labels = {row: labels_of(grid, row, keys) for row in rows}
    if 2 * len(set(labels.values())) > len(rows):
        return
    for column in telling_columns(grid, headings, labels)[:1]:
        blocks = list(dict.fromkeys(text_of(grid.cell(row, column)) for row in rows))
        if {(block,) for block in blocks} == set(labels.values()):
            return  # a matrix with a row for each entry
        raise grid.place(rows[0]).error(
            f"Each label is given twice or more: '{headings[column]}' has {listed(blocks)}.",
            f"Pick one, like 'where: {{{headings[column]}: {blocks[0]}}}'.",
        )


def _added_up(grid: Grid, block: Block, items: Sequence[Item], notes: list[str]) -> list[Item]:
    labels = {item.place.line: item.labels for item in items}
    keys = {row: labels[grid.lines[row]] for row in block.rows if grid.lines[row] in labels}
    columns = telling_columns(grid, block.headings, keys)
    if totals := [row for row in keys if any(map(is_total, labels_of(grid, row, columns)))]:
        raise grid.place(totals[0]).error(
            "This row is a total, so the sum would count everything twice.",
            "Pick the totals with 'where', or leave them out with 'unless'.",
        )
    sums: dict[tuple[str, ...], Item] = {}
    for item in items:
        earlier = sums.get(item.labels)
        sums[item.labels] = replace(earlier, value=earlier.value + item.value) if earlier else item
    notes.append("The rows of each label are added up.")
    return list(sums.values())


def _across(grid: Grid, rows: Sequence[int], numeric: NumericCells, source: Source) -> list[Item]:
    """A table that is one row, with a column for each label."""
    if len(rows) > 1:
        raise source.place.error(
            f"'column' has labels, which needs one row, but {grid.name} has {len(rows):,}.",
            "Pick one with 'where', like 'where: {region: North}'.",
        )
    groups = numeric.choose(rows, {})
    columns = sorted({column for group in groups for column in group})
    numeric.settle_mark(rows, columns)
    numeric.note_signs(rows, columns)
    numbers = {column: numeric.number(rows[0], column) for column in columns}
    return [
        Item((label,), sum(numbers[column] for column in group), grid.place(rows[0]))
        for label, group in zip(source.labels, groups, strict=True)
    ]


def _label_columns(
    grid: Grid, rows: Sequence[int], headings: Mapping[int, ColumnHeading], source: Source
) -> list[int]:
    """By default the column named like the dimension, or the first that tells rows apart."""
    others = [select_one(source.from_column, headings, grid.name)] if source.from_column else []
    if source.label_column is not None:
        return [select_one(source.label_column, headings, grid.name), *others]
    filled = sorted({column for row in rows for column in grid.filled(row)} - {*others})
    fixed = [select_one(condition.column, headings, grid.name) for condition in source.where]
    varied = [i for i in filled if len({grid.cell(row, i) for row in rows}) > 1]
    dimension = re.compile(rf"{re.escape(source.by or 'age')}(?:.?(?:group|band))?", re.IGNORECASE)
    named = [i for i in filled if dimension.fullmatch(str(headings.get(i, "")))]
    if source.by in (None, "age"):
        named += [i for i in filled if means("age", headings.get(i, ""))]
        named += [i for i in varied if _holds_bands([text_of(grid.cell(row, i)) for row in rows])]
    # The last column has to hold the values.
    candidates = [*named, *(i for i in varied if i not in fixed and i != filled[-1]), *filled, 0]
    return [candidates[0], *others]


def _holds_bands(texts: Sequence[str]) -> bool:
    bands = [band for band in read_bands(texts) if band and band.stop > band.start + 1]
    return 2 * len(bands) > len(texts)


def _down(
    grid: Grid,
    top: int,
    rows: Sequence[int],
    keys: Sequence[int],
    unused: Mapping[int, ColumnHeading],
    numeric: NumericCells,
    source: Source,
) -> list[Item]:
    """A table or a matrix whose rows start with their labels."""
    groups: dict[tuple[str, ...], list[int]] = {}
    if source.kind == "matrix" and source.from_column is None:
        names = {text_of(grid.cell(row, keys[0])) for row in rows}
        of_values = value_columns(grid, unused, rows)
        for column, heading in unused.items():
            known = [part for part in heading.parts if part in names or any(read_bands([part]))]
            if is_total(str(heading)) or not (known or (column > keys[0] and column in of_values)):
                continue
            if groups.setdefault((known[-1] if known else str(heading),), [column]) != [column]:
                raise grid.place(top).error(f"Two columns are '{heading}'.", "Keep one of them.")
        if len(groups) == 1 and len(names) < len(rows):
            raise grid.place(top).error(
                "This matrix seems to have a row for each entry.",
                f"Say who infects with 'from_column', from {listed(unused.values())}.",
            )
    else:
        groups[()] = numeric.choose(rows, unused)[0]
        if not source.columns and lacks_headings(grid, top, groups[()][0]):
            raise no_heading(grid, top)
    columns = [column for group in groups.values() for column in group]
    numeric.settle_mark(rows, columns)
    numeric.note_signs(rows, columns)
    items = []
    for row in rows:
        labels, place = tuple(text_of(grid.cell(row, key)) for key in keys), grid.place(row)
        if "" in labels:
            cure = "Add the label, or remove the row if it is not data."
            numeric.problems.append(Problem(place, "This row has values but no label.", cure))
        for label, group in groups.items():
            value = sum(numeric.number(row, column) for column in group)
            items.append(Item((*labels, *label), value, place))
    return items
