"""Text from a user's file stays text when a spreadsheet opens ours."""

from __future__ import annotations

import re

_FORMULA = re.compile(r"'*(\s*[=+\-@]|[\t\r])")
"""With any apostrophes before it, so that one which was written can be told from the guard."""
_PLAIN_NUMBER = re.compile(r"[-+]?[0-9]+(\.[0-9]+)?")


def guarded(text: str) -> str:
    """An apostrophe keeps a spreadsheet from running text that looks like a formula."""
    return f"'{text}" if _FORMULA.match(text) and not _PLAIN_NUMBER.fullmatch(text) else text


def unguarded(cell: str) -> str:
    """The text that was written as this cell."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell, 1) else cell
