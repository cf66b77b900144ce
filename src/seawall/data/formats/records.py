"""The bytes of a JSON file to a grid: a row for each record, and a column for each key."""

from __future__ import annotations

import json
import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

from seawall.config import Place, listed, suggest
from seawall.data.cells.grid import Grid, cell_of
from seawall.data.formats.encodings import SAVE_AGAIN, find_encoding
from seawall.data.limits import KEEP_LESS, MAX_JSON_VALUES, check_cells, check_room
from seawall.data.source import Source
from seawall.data.wording import as_key

_ABOUT = ("fields", "columns", "headers", "links")
"""Lists that describe the records."""
_PARSED_BYTES = {b",": 8, b"[": 56, b"{": 184}
"""By the mark before a value."""
_Path = tuple[str, ...]


def is_json(raw: bytes) -> bool:
    return re.match(rb'(?:\xef\xbb\xbf)?\s*(?:\[?\s*\{\s*"|\[\s*\[)', raw) is not None


def read_records(raw: bytes, name: str, source: Source) -> Grid:
    """Its headings count as line 1, as if it were saved as CSV. `sheet` picks one of its lists."""
    encoding, notes = find_encoding(raw, source.encoding, place := Place(name))
    marks = {mark: raw.count(mark) for mark in _PARSED_BYTES}
    if (values := sum(marks.values())) > MAX_JSON_VALUES:
        cause = f"The file has about {values:,} values, over the limit of {MAX_JSON_VALUES:,}."
        raise place.error(cause, KEEP_LESS)
    check_room(len(raw) + sum(_PARSED_BYTES[mark] * marks[mark] for mark in marks), place)
    text = raw.decode(encoding, "replace").removeprefix("\ufeff")
    try:
        is_by_line = re.match(r"\s*\{.*\}\s*\n\s*\{", text)
        whole = [*map(json.loads, text.strip().split("\n"))] if is_by_line else json.loads(text)
        lists = {".".join(path): found for path, found in _lists(whole, ())}
    except (ValueError, RecursionError) as error:
        raise place.error(f"The file is not valid JSON ({error}).", SAVE_AGAIN) from None
    if not lists:
        raise place.error("The file is JSON, but has no list of records.", SAVE_AGAIN)
    longest = max(lists, key=lambda path: len(lists[path]))
    if (sheet := source.sheet) and sheet.text not in lists:
        raise sheet.place.error(f"{name} has no list '{sheet.text}'.", suggest(sheet.text, lists))
    if (
        len(others := [x for x in lists if not x.endswith(_ABOUT) and not x.startswith("meta")]) > 1
        and not sheet
    ):
        cure = f"Choose one, like {as_key('sheet', longest)}."
        raise source.place.error(f"{name} has several lists: {listed(others)}.", cure)
    rows = lists[sheet.text if sheet else next(iter(others), longest)]
    check_cells(len(rows) * len(rows[0]), place)
    if isinstance(rows[0], dict):
        records = [dict(_leaves(record, ())) for record in rows]
        paths = list({path: None for record in records for path in record})
        check_cells(len(paths) * len(records), place)
        ends = Counter(path[-1] for path in paths)
        rows = [[path[-1] if ends[path[-1]] == 1 else ".".join(path) for path in paths]]
        rows += ([record.get(path) for path in paths] for record in records)
    else:  # the headings are in the first row, or in a list of their own
        for about in (lists[path] for path in lists if path.endswith(_ABOUT)):
            if len(about) == len(rows[0]) and isinstance(about[0], dict):
                rows = [[each.get("name") or each.get("id") for each in about], *rows]
    notes.append("The file is JSON. A line's number is that of its record, plus 1.")
    cells = [list(map(cell_of, row)) for row in rows]
    return Grid(name, cells, range(1, len(cells) + 1), ",", notes=tuple(notes))


def _lists(value: object, path: _Path) -> Iterator[tuple[_Path, list[Any]]]:
    if isinstance(value, dict):
        for key, item in value.items():
            yield from _lists(item, (*path, key))
    elif isinstance(value, list) and set(map(type, value)) in ({dict}, {list}):
        yield path, value
    elif isinstance(value, list) and path[-1:] == ("columns",):
        yield path, [{"name": name} for name in value]
    elif isinstance(value, list):
        for item in value:
            yield from _lists(item, path) if isinstance(item, list) else ()


def _leaves(record: dict[str, object], path: _Path) -> Iterator[tuple[_Path, object]]:
    for key, item in record.items():
        if isinstance(item, dict):
            yield from _leaves(item, (*path, key))
        else:
            yield (*path, key), item
