"""Reading `published`."""

from __future__ import annotations

import itertools
import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import replace

from seawall.analyses.published.counts import CALIBRATED, KINDS
from seawall.analyses.published.run import PublishedPlan, PublishedValue
from seawall.config import Entry, listed, suggest
from seawall.config.fields import Fields, all_of, each, flag, text
from seawall.model import day_number
from seawall.scenarios.config.measures import MeasureReader
from seawall.study import ReadContext

MAX_CELLS = 1_000

_NO_TEST = "Calibrated to, so no test of the model."
_MARKS = ("kind", "main", "tolerance", "note")
"""They pass from a group to its values."""
_BLANK = re.compile(r"\{([^{}]*)\}")


def read(entry: Entry, reading: ReadContext) -> PublishedPlan:
    found = each(entry, lambda item: _read_group(item, reading.measures))
    return PublishedPlan(values=tuple(itertools.chain(*found)))


def _read_group(entry: Entry, reader: MeasureReader) -> list[PublishedValue]:
    """An entry with no `values` stands alone."""
    if not entry.has("values") and (entry.has("ours") or not entry.has("value")):
        return list(_read_values(entry, {}, reader))
    marks = entry.fields("values", optional=_MARKS)
    found = all_of(marks.pop("values"), lambda item: list(_read_values(item, marks, reader)))
    return [replace(value, source=entry.name) for value in itertools.chain(*found)]


def _read_values(entry: Entry, marks: Fields, reader: MeasureReader) -> Iterator[PublishedValue]:
    """One value; or with `across`, one for each combination of labels."""
    if entry.has("values"):
        raise entry.error("A group cannot hold another.", "Put this one beside it, not under it.")
    fields = entry.fields("published", "ours", optional=(*_MARKS, "calibrated", "across"))
    fields = {
        k: x for k, x in marks.items() if k != "kind" or not flag(fields, "calibrated")
    } | fields
    if "across" not in fields:
        yield _read_value(entry.name, fields, reader, marks)
        return
    across = _read_across(fields["across"], fields["ours"])
    for position, published in _cells(fields["published"], across):
        ours = fields["ours"].text()
        for key, label in position:
            ours = ours.replace(f"{{{key}}}", label)
        filled = fields | {"published": published, "ours": replace(fields["ours"], value=ours)}
        name = f"{entry.name} ({', '.join(label for _, label in position)})"
        yield replace(_read_value(name, filled, reader, marks), table=entry.name, position=position)


def _read_across(entry: Entry, ours: Entry) -> dict[str, list[str]]:
    across = {key: [x.text() for x in part.items()] for key, part in entry.mapping().items()}
    if not across or not all(0 < len(set(labels)) == len(labels) for labels in across.values()):
        raise entry.error(
            "'across' needs a list of different labels under each key.",
            "Write it like {plan: [strict, eased], age: [young, old]}.",
        )
    blanks = _BLANK.findall(ours.text())
    for key in (key for key in blanks if key not in across):
        raise ours.error(f"'across' has no key '{key}'.", suggest(key, across))
    for key in (key for key in across if key not in blanks):
        raise ours.error(f"'ours' does not use '{key}'.", f"Write {{{key}}} where its labels go.")
    if math.prod(map(len, across.values())) > MAX_CELLS:
        raise entry.error(f"This table has over {MAX_CELLS:,} figures.", "Split it.")
    return across


def _cells(
    entry: Entry, across: Mapping[str, list[str]]
) -> Iterator[tuple[tuple[tuple[str, str], ...], Entry]]:
    """The values of nested lists, each with its position. An empty one was not published."""
    if not across:
        yield from [] if entry.is_empty else [((), entry)]
        return
    (key, labels), *rest = across.items()
    if not entry.is_list or len(entry.items()) != len(labels):
        raise entry.error(
            f"'published' needs a list of {len(labels)} here, one for each '{key}'.",
            f"Give them in the order {listed(labels)}.",
        )
    for label, item in zip(labels, entry.items(), strict=True):
        for position, value in _cells(item, dict(rest)):
            yield ((key, label), *position), value


def _read_value(name: str, fields: Fields, reader: MeasureReader, marks: Fields) -> PublishedValue:
    ours = reader.read(fields["ours"])
    is_date = reader.is_date(ours.tree)
    published = day_number(fields["published"].date()) if is_date else fields["published"].number()
    tolerance = fields.get("tolerance")
    if tolerance and tolerance.text() == "none":
        tolerance = None
    if is_date and tolerance and tolerance is marks.get("tolerance") and "%" in tolerance.text():
        raise fields["published"].error(
            f"This is a date, so its group's tolerance of {tolerance.text()} means nothing.",
            "Give it its own, in days, like 'tolerance: 7'.",
        )
    note = text(fields, "note")
    return PublishedValue(
        name=name,
        published=published,
        ours=ours.node,
        is_date=is_date,
        tolerance=tolerance.text() if tolerance else "",
        agreeing=_agreeing(tolerance, published) if tolerance else None,
        note=f"{_NO_TEST} {note}".strip() if flag(fields, "calibrated") else note,
        kind=_read_kind(fields),
        is_main=flag(fields, "main"),
    )


def _read_kind(fields: Fields) -> str:
    is_calibrated = flag(fields, "calibrated")
    if "kind" not in fields:
        return CALIBRATED * is_calibrated
    kind = fields["kind"].choice(KINDS, "kind of figure")
    if "calibrated" in fields and is_calibrated != (kind == CALIBRATED):
        raise fields["calibrated"].error(
            f"This contradicts 'kind: {kind}'.", "Remove 'calibrated', and give only the kind."
        )
    return kind


def _agreeing(entry: Entry, published: float) -> tuple[float, float]:
    bounds = {"at most": (-math.inf, published), "at least": (published, math.inf)}
    if (written := entry.text()) in bounds:
        return bounds[written]
    number = replace(entry, value=written.removesuffix("%").strip())
    if not number.is_number:
        raise entry.error(
            f"'{written}' is not a tolerance.",
            "Write it like 0.04, 25%, at most, at least, or none.",
        )
    reach = number.number(0) * (abs(published) / 100 if written.endswith("%") else 1)
    return published - reach, published + reach
