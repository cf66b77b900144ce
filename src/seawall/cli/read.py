"""The command that shows what is read from a data file."""

from __future__ import annotations

import csv
import datetime as dt
import io
import json
import math
import re
import sys
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from seawall.cli.terminal import quoted, say, say_item
from seawall.config import Diagnostic, InputError, Problems, parse_yaml
from seawall.config.spreadsheets import guarded

_OWN_OPTIONS = ("column", "sheet", "where")
# A key is quoted with its value, or alone where the sentence is about setting it.
_KEY_WITH_VALUE = re.compile(r"""'(\w+): ((?:"(?:[^"\\]|\\.)*"|[^'"])*)'""")
_KEY_ALONE = re.compile(
    r"(?:(?<=with )|(?<=Add )|(?<=Remove )|(?<=Check )|(?<=set )|(?<=; ))'(\w+)'(?!,? '|$)"
)


def read(
    file: Annotated[
        Path,
        typer.Argument(
            metavar="FILE", help="CSV, a workbook, JSON or Parquet, as it was published."
        ),
    ],
    sheet: Annotated[
        str | None, typer.Option(metavar="S", help="A sheet's name, or its number from 1.")
    ] = None,
    column: Annotated[
        str | None,
        typer.Option(
            metavar="C", help="A heading. With *, the sum of those that match. [default: each]"
        ),
    ] = None,
    where: Annotated[
        list[str] | None,
        typer.Option(metavar="COLUMN=VALUE", help="Keep the rows with this cell. Can be repeated."),
    ] = None,
    settings: Annotated[
        list[str] | None,
        typer.Option(
            "--set",
            metavar="KEY=VALUE",
            help="Decide what the file leaves open, with any key of a study's data: "
            "date_order=day-month-year, decimal=comma, encoding=cp1250.",
        ),
    ] = None,
) -> None:
    """Print a data file as date,series,value, with what was inferred."""
    from seawall.cli.overview import overview
    from seawall.data import FileRequest, Files, list_file

    request = FileRequest(file, column, sheet, tuple(where or ()), tuple(settings or ()))
    try:
        listing = list_file(Files(), request.source(request.entry()))
    except InputError as error:
        raise InputError(replace(p, cure=as_options(p.cure)) for p in error.problems) from None
    try:
        _write(listing.rows)
    finally:  # also if the output goes to a program, such as head, that stops reading
        for note in listing.notes:
            say_item(
                as_options(note), "Warning:" if isinstance(note, Diagnostic) else "-", is_aside=True
            )
        for line in overview(listing):
            say(line, is_aside=True)


def as_options(text: str) -> str:
    """The same words, with options in place of a study's keys."""
    from seawall.data.parsing import KEYS_OF

    def option(found: re.Match[str]) -> str:
        key, written = found[1], found[2] if found.lastindex == 2 else None
        if not any(key in keys for keys in KEYS_OF.values()):
            return found[0]
        if written is None:
            return f"--{key}" if key in _OWN_OPTIONS else f"--set {key}=..."
        value = json.loads(written) if written.startswith('"') else written
        if key == "where":
            cells = parse_yaml(written, "", Problems()).mapping()
            if not any("=" in column for column in cells):
                pairs = (f"{column}={cell.value or ''}" for column, cell in cells.items())
                return " ".join(f"--where {quoted(pair)}" for pair in pairs)
        elif key in _OWN_OPTIONS:
            return f"--{key} {quoted(value)}"
        return f"--set {quoted(f'{key}={value}')}"

    return _KEY_ALONE.sub(option, _KEY_WITH_VALUE.sub(option, text))


def _write(rows: Iterable[tuple[dt.date | None, str, float]]) -> None:
    if isinstance(sys.stdout, io.TextIOWrapper) and not sys.stdout.isatty():
        sys.stdout.reconfigure(encoding="utf-8")
    table = csv.writer(sys.stdout, lineterminator="\n")
    table.writerow(["date", "series", "value"])
    table.writerows((day, guarded(name), _written(value)) for day, name, value in rows)
    sys.stdout.flush()


def _written(value: float) -> str:
    """The shortest text that reads back as the same number."""
    return "" if math.isnan(value) else repr(value + 0.0).removesuffix(".0")
