"""How many values agree, in the few words of a finding."""

from __future__ import annotations

from collections.abc import Sequence

from seawall.analyses.published.counts import Count, Row, by_kind, grouped, kind_name
from seawall.report import wording

_MOST_SOURCES, _MOST_NAMED = 4, 2


def agreement(rows: Sequence[Row]) -> str:
    """Main claims by source and kind, and then the others by kind. Empty if none is judged."""
    judged = [row for row in rows if row["agrees"] is not None]
    main, others = ([row for row in judged if row["main"] == x] for x in (True, False))
    if not judged:
        return ""
    if main:
        return wording.prose(
            f"main claims that our results agree with: {_by_source(main)}",
            _wholly_missed(main),
            f"of the other reference figures: {kinds_counted(others)}" if others else "",
        )
    misses = [f"“{row['figure']}”" for row in judged if not row["agrees"]]
    differing = f"they differ on {wording.joined(misses)}" * (0 < len(misses) <= _MOST_NAMED)
    if any(row["kind"] or row["source"] for row in judged):
        said = f"reference figures that our results agree with: {_by_source(judged)}"
        return wording.prose(said, differing)
    return wording.prose(
        f"our results agree with {len(judged) - len(misses)} of "
        f"{wording.counted(len(judged), 'reference figure')}, within the stated tolerance",
        differing,
        "the figures are not marked by kind, so this count does not tell prediction from fitting",
    )


def kinds_counted(rows: Sequence[Row]) -> str:
    counts = {kind: Count.of(own) for kind, own in by_kind(rows).items()}
    return wording.joined([f"{x} ({kind_name(kind)})" for kind, x in counts.items() if x.judged])


def _by_source(rows: Sequence[Row]) -> str:
    """Of many sources the worst are named, and always those with a kind that is wholly missed."""
    sources = grouped(rows, lambda row: row["source"])
    worst = {
        source: min(x.agreeing / x.judged for x in map(Count.of, by_kind(own).values()))
        for source, own in sources.items()
    }
    room = _MOST_SOURCES - (len(sources) > _MOST_SOURCES)
    named = sorted(filter(None, worst), key=worst.__getitem__)
    named = [source for i, source in enumerate(named) if i < room or not worst[source]]
    said = [f"{source}, {kinds_counted(own)}" for source, own in sources.items() if source in named]
    if rest := [row for row in rows if row["source"] not in named]:
        said.append("elsewhere, " * bool(said) + kinds_counted(rest))
    return "; ".join(said)


def _wholly_missed(rows: Sequence[Row]) -> str:
    """The claims that a count above zero would hide, and that have no source to be named by."""
    missed = []
    for (source, _), own in grouped(rows, lambda row: (row["source"], row["kind"])).items():
        claims = grouped(own, lambda row: row["table"] or row["figure"])
        if Count.of(own).agreeing or not source:
            missed += [
                (name, Count.of(x)) for name, x in claims.items() if not Count.of(x).agreeing
            ]
    tables = [f"“{name}” ({count})" for name, count in missed if count.judged > 1]
    single = [f"“{name}”" for name, count in missed if count.judged == 1]
    named = wording.joined(tables + single, most=max(len(tables), _MOST_NAMED) + 1)
    return named and f"the misses include {named}"
