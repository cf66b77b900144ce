"""A file of variants, in shares, percentages or counts, as a series of shares by variant."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from seawall.config import Place, suggest
from seawall.data import FileRequest, Files, Found, Series, find_series
from seawall.data.cells.words import means, mentions
from seawall.data.source import Name
from seawall.starter.region import Region, option

OTHER = "other"
"""The model's label for all the variants that are not listed."""
SEEN = 0.01
"""A variant whose share never rises above this is absent from the model."""

_MANY = 12
_ROUNDING = 1.03
_REST = re.compile(
    r"(?i)(others?|rest|andere|sonstige|autres?|altr[ei]|otr[ao]s|기타|その他)"
    r"[\W_]*(variants?|lineages?|pct|percent|share|count)?\W*"
)
_WHOLE = re.compile(r"(?i)((n|num|number)[\W_]*(of)?[\W_]*)?(n|all|sequence[ds]|samples)")
_UNIT = re.compile(r"(?i)(?<=\w)([ _(]+(pct|percent|share|count)|[ _(]*%)\)?$")
_PERCENT = re.compile(r"(?i)%|pct|perc|prozent")


def find_variants(requests: Sequence[FileRequest], region: Region, files: Files) -> Found[Series]:
    request = _one_file(requests)
    found = find_series(request, "variants", files)
    is_long = "label_column" in found.entry
    if request.column and not is_long:  # the other columns tell what the chosen ones are out of
        found = find_series(replace(request, column=None), "variants", files)
    headings = found.series.labels
    wholes = [heading for heading in headings if _is_whole(heading)]
    entry, reasons = dict(found.entry), {}
    if not entry.keys() & {"scale", "out_of"}:
        unit, why = _unit(found, wholes, request)
        entry, reasons = entry | unit, dict.fromkeys(unit, why)
    if "covers" in found.reasons:
        days = entry["covers"]
        reasons["covers"] = f"Each share is taken for that of the {days} days to its date."
    if is_long:
        if wholes:
            entry["unless"] = {entry["label_column"]: wholes}
    elif "column" in found.reasons:
        parts = [heading for heading in headings if heading not in wholes]
        entry["column"] = _labelled(parts, [r.column for r in requests if r.column], entry)
    series = files.read(request.source(entry))
    if len(series.labels) > _MANY and not is_long:
        seen = _seen(series, region)
        kept = {label: entry["column"][label] for label in seen if label != OTHER}
        entry["column"] = _with_rest(kept, parts, entry)
        reasons["column"] = f"Lineages that never rise above {SEEN:.0%} are left out."
    if not is_long and not entry["column"].keys() - {OTHER}:
        raise option("variants").error(
            f"No variant's share rises above {SEEN:.0%} in the study's days.",
            "Leave this file out.",
        )
    return Found(entry, files.read(request.source(entry)), reasons)


def _one_file(requests: Sequence[FileRequest]) -> FileRequest:
    """With the sheet, the filters and the settings of any of them."""
    sheets = {request.sheet for request in requests if request.sheet}
    if len({request.path.resolve() for request in requests}) > 1 or len(sheets) > 1:
        raise option("variants").error(
            "The variants are in several tables, whose samples may differ.",
            "Put them side by side in one file.",
        )
    return replace(
        requests[0],
        sheet=next(iter(sheets), None),
        where=tuple(dict.fromkeys(text for request in requests for text in request.where)),
        settings=tuple(text for request in requests for text in request.settings),
    )


def _is_whole(heading: str) -> bool:
    return means("total", heading) or mentions("total", heading) or bool(_WHOLE.fullmatch(heading))


def _unit(
    found: Found[Series], wholes: list[str], request: FileRequest
) -> tuple[dict[str, Any], str]:
    """The key that makes shares of the values, and the reason for it."""
    series, is_long = found.series, "label_column" in found.entry
    is_part = np.array([label not in wholes for label in series.labels])
    values = np.nan_to_num(series.values[:, is_part])
    sums, are_whole_numbers = values.sum(axis=1), bool((values % 1 == 0).all())
    headings = [str(found.entry.get("column"))] if is_long else series.labels
    percentages = {"scale": 0.01}, "The values look like percentages."
    if any(_PERCENT.search(heading) for heading in headings) and 1 < values.max() <= 100:
        return percentages
    if not are_whole_numbers and values.max() <= 100:
        return ({}, "") if values.max() <= 1 else percentages
    if len(wholes) == 1 and not is_long:
        return {"out_of": wholes[0]}, "The values look like counts, and this is their total."
    if np.allclose(sums[sums > 0], 100, rtol=_ROUNDING - 1):
        return percentages
    if is_part.sum() > 1 and sums.max() > 100 * _ROUNDING:
        why = "The values look like counts, and are taken to be all the samples."
        return {"out_of": "all"}, why
    raise Place(str(request.path)).error(
        "It is not clear whether these are percentages or counts, and if counts, of how many.",
        "Add 'scale: 0.01' for percentages. For counts, add 'out_of: COLUMN' to name their total, "
        "or 'out_of: all' if the columns hold every sample.",
    )


def _labelled(parts: list[str], patterns: list[str], entry: dict[str, Any]) -> dict[str, Any]:
    """A label for each pattern, or if there is none, for each column."""
    parts = [part for part in parts if part != entry.get("out_of")]
    for pattern in patterns:
        if not _matching([pattern], parts):
            raise option("variants").error(
                f"No variant's column matches '{pattern}'.", suggest(pattern, parts)
            )
    named = {pattern.strip("*?-_. ") or pattern: pattern for pattern in patterns}
    named = named or _without_units([part for part in parts if not _REST.fullmatch(part)])
    for part in parts:
        if len(both := [p for p in patterns if _matching([p], [part])]) > 1:
            raise option("variants").error(
                f"'{part}' would count twice: as '{both[0]}' and as '{both[1]}'.",
                "Give patterns that do not overlap.",
            )
    return _with_rest(named, parts, entry)


def _without_units(headings: list[str]) -> dict[str, str]:
    """Each heading by its label: "Delta_pct" is "Delta", unless that would join two."""
    labels = {_UNIT.sub("", heading): heading for heading in headings}
    return labels if len(labels) == len(headings) else {heading: heading for heading in headings}


def _with_rest(named: dict[str, str], parts: list[str], entry: dict[str, Any]) -> dict[str, Any]:
    """Shares of all the columns need those that are not named, too."""
    taken = _matching(list(named.values()), parts)
    rest = [part for part in parts if part not in taken]
    return {**named, OTHER: rest} if rest and entry.get("out_of") == "all" else named


def _matching(patterns: list[str], headings: list[str]) -> list[str]:
    names = [Name(pattern, option("variants")) for pattern in patterns]
    return [heading for heading in headings if any(name.matches(heading) for name in names)]


def _seen(series: Series, region: Region) -> list[str]:
    """The others would be absent in any case, so leaving them out changes only the speed."""
    start, end = np.datetime64(region.start), np.datetime64(region.end)
    within = series.values[(series.last >= start) & (series.last <= end)]
    return [label for i, label in enumerate(series.labels) if (within[:, i] > SEEN).any()]
