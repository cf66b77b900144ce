"""How an object that was made from what a user wrote shows itself in a notebook."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable, Mapping

_WIDTH, _MOST_LINES = 100, 8
_UNBROKEN = "\N{NO-BREAK SPACE}"


def outline(heading: str, parts: Mapping[str, Iterable[str]]) -> str:
    """A heading, and under it each part that has any items."""
    lines, indent = [heading], 4 + max(map(len, parts))
    for name, items in parts.items():
        short = (item.replace(" ", _UNBROKEN) if len(item) < _WIDTH / 2 else item for item in items)
        lines += textwrap.wrap(
            ", ".join(short),
            _WIDTH,
            initial_indent=f"  {name}".ljust(indent),
            subsequent_indent=" " * indent,
            break_on_hyphens=False,
            max_lines=_MOST_LINES,
            placeholder=" ...",
        )
    return "\n".join(lines).replace(_UNBROKEN, " ")
