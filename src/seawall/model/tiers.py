"""Tiers of people, written by their labels, and the rank that they give each group."""

from __future__ import annotations

import itertools
from collections.abc import Sequence

from seawall.config import Entry, listed, suggest
from seawall.model.dimensions import Dimension, Dimensions, names

Group = dict[Dimension | None, set[str]]
"""The labels allowed in each dimension that is named; under None, the sources allowed."""
Tier = list[Group]
_Options = dict[Dimension | None, Sequence[str]]


def read_tiers(entry: Entry, dims: Dimensions, sources: Sequence[str] = ()) -> list[Tier]:
    if not entry.items():
        raise entry.error(f"'{entry.name}' has no tiers.", "List them, like [65+, 20-64].")
    options: _Options = {dimension: dimension.labels for dimension in dims}
    if sources:
        options[None] = sources
    return [_read_tier(item, options) for item in entry.items()]


def ranks(tiers: Sequence[Tier], dims: Dimensions, source: str = "") -> list[int]:
    """For each cell of `dims`, the first tier that it fits, counted from 1; or else 0."""

    def rank(labels: tuple[str, ...]) -> int:
        person: dict[Dimension | None, str] = {None: source}
        person.update(zip(dims, labels, strict=True))
        for number, groups in enumerate(tiers, start=1):
            if any(all(person.get(key) in group[key] for key in group) for group in groups):
                return number
        return 0

    return list(map(rank, itertools.product(*(dimension.labels for dimension in dims))))


def _read_tier(entry: Entry, options: _Options) -> Tier:
    """A tier is one group, or a list of groups, each in brackets of its own."""
    items = entry.items()
    is_nested = entry.is_list and any(item.is_list or item.is_mapping for item in items)
    return [_read_group(item, options) for item in (items if is_nested else [entry])]


def _read_group(entry: Entry, options: _Options) -> Group:
    if not entry.value or (entry.is_mapping and not all(x.value for x in entry.mapping().values())):
        raise entry.error("A tier is empty.", "Name its labels, or remove it.")
    group: Group = {}
    if entry.is_mapping:
        by_name = {d.name if d else "from": d for d in options}
        for key, labels in entry.fields(optional=by_name).items():
            valid, kind = options[by_name[key]], f"{key} label" if by_name[key] else "source"
            group[by_name[key]] = {item.choice(valid, kind) for item in labels.items()}
        return group
    for item in entry.items():
        with entry.problems.gathering():
            group.setdefault(_owner(item, options), set()).add(item.text())
    return group


def _owner(item: Entry, options: _Options) -> Dimension | None:
    label = item.text()
    owners = [owner for owner, labels in options.items() if label in labels]
    if not owners:
        raise item.error(
            f"'{label}' is neither a source of this flow nor a label of one."
            if None in options
            else f"'{label}' is not a label of this parameter.",
            suggest(label, itertools.chain(*options.values())),
        )
    if len(owners) > 1:
        dims = [owner for owner in owners if owner]
        raise item.error(
            f"{listed([label])} has more than one meaning here, as a label of {names(dims)}.",
            f"Say which, like {{{dims[0].name}: {label}}}.",
        )
    return owners[0]
