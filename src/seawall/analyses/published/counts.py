"""How many values agree, by kind and by source. Kinds are never added up, as they test unalike."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple, TypeVar

CALIBRATED = "calibrated"
KINDS = {
    "predicted": "ours was neither fitted to it nor chosen for it",
    "observed_later": "what really happened after the fit's last day",
    CALIBRATED: "ours was fitted to it or to the same data, or chosen with it in view, so it is "
    "no test of foresight",
    "arithmetic": "it follows from printed inputs",
}
"""With their meanings."""
UNGROUPED = "Other figures"

Row = Mapping[Hashable, Any]
"""Of the table `published`."""
_Key = TypeVar("_Key")


class Count(NamedTuple):
    agreeing: int
    judged: int

    @classmethod
    def of(cls, rows: Iterable[Row]) -> Count:
        judged = [row["agrees"] for row in rows if row["agrees"] is not None]
        return cls(sum(judged), len(judged))

    def __str__(self) -> str:
        return f"{self.agreeing:,} of {self.judged:,}"


def grouped(rows: Iterable[Row], key: Callable[[Row], _Key]) -> dict[_Key, list[Row]]:
    found = defaultdict(list)
    for row in rows:
        found[key(row)].append(row)
    return dict(found)


def kind_name(kind: str) -> str:
    return kind.replace("_", " ") or "not marked"


def by_kind(rows: Iterable[Row]) -> dict[str, list[Row]]:
    """The hardest tests come first."""
    found = grouped(rows, lambda row: row["kind"])
    return {kind: found[kind] for kind in (*KINDS, "") if kind in found}


def count_table(rows: Sequence[Row]) -> list[list[str]]:
    """Its headings, a row for each source with the main claims first, and each kind's total."""
    kinds = by_kind(rows)
    ordered = sorted(rows, key=lambda row: not row["main"])
    parts = grouped(ordered, lambda row: (row["source"], row["main"]))
    named = {}
    for (source, is_main), own in parts.items():
        remark = " (main claims)" if is_main else " (the rest)" * ((source, True) in parts)
        named[(source or UNGROUPED) + remark] = own
    totals = [("All sources", list(rows))] * (len(named) > 1)
    body = [
        [name, *(_cell(by_kind(own).get(kind, [])) for kind in kinds)]
        for name, own in [*named.items(), *totals]
    ]
    return [["Source", *(kind_name(kind).capitalize() for kind in kinds)], *body]


def _cell(rows: Sequence[Row]) -> str:
    count = Count.of(rows)
    others = len(rows) - count.judged
    return ", and ".join(
        [str(count)] * bool(count.judged) + [f"{others:,} not judged"] * bool(others)
    )
