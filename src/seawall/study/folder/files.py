"""Writing result files: whole or not at all, and safe to open in a spreadsheet."""

from __future__ import annotations

import datetime as dt
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from seawall.config import Place
from seawall.config.spreadsheets import guarded

Columns = Mapping[str, ArrayLike]

_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]')


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A path to write to, which takes the place of `path` only if the block ends well."""
    draft = path.with_name(f".{path.name}.{os.getpid()}.draft")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            yield draft
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise Place(str(path)).error(
            f"This file cannot be written: {error.strerror}.",
            "Close it if a spreadsheet has it open, or choose another folder for the results.",
        ) from None


def discard_drafts(folder: Path) -> None:
    """Those that a killed run left behind."""
    for draft in folder.glob(".*.[0-9]*.draft"):
        with suppress(OSError):
            draft.unlink()


def write_text(path: Path, text: str) -> None:
    with replacing(path) as draft:
        draft.write_text(text, encoding="utf-8", newline="")


def write_csv(path: Path, header: Iterable[str], parts: Iterable[Columns]) -> None:
    """The rows of each part in turn. A column that a part lacks is empty."""
    names = list(header)
    with replacing(path) as draft, draft.open("w", encoding="utf-8", newline="") as file:
        file.write(",".join(map(_text, names)) + "\n")
        for part in parts:
            cells = {name: _cells(np.asarray(values)) for name, values in part.items()}
            blank = [""] * max(map(len, cells.values()))
            rows = zip(*(cells.get(name, blank) for name in names), strict=True)
            file.write("\n".join([*map(",".join, rows), ""]))


def _cells(values: np.ndarray) -> list[str]:
    if values.dtype.kind == "f":
        # Finding a number's shortest digits is slow, and the axes of a sweep repeat theirs.
        distinct, positions = np.unique(values, return_inverse=True)
        digits = np.array(list(map(repr, distinct.tolist())), object)
        digits[np.isnan(distinct)] = ""
        return list(digits[positions].tolist())
    if values.dtype.kind == "M":
        values = values.astype("datetime64[D]")
    items = values.tolist()
    if values.dtype.kind == "O":
        return list(map(_cell, items))
    written = {item: _cell(item) for item in set(items)}
    return [written[item] for item in items]


def _cell(value: object) -> str:
    if value is None or value != value:
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, dt.date):
        return value.isoformat()[:10]
    return _text(value) if isinstance(value, str) else str(value)


def _text(text: str) -> str:
    text = guarded(text)
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
