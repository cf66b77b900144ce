"""The command that gives editors the schema."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from seawall.cli.terminal import say


def schema(
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Save it in this folder, and do not print it."),
    ] = None,
) -> None:
    """Print the JSON Schema, for editors to check studies and models."""
    from seawall.api.studies import schema_json
    from seawall.config import Place
    from seawall.config.schema import FILE_NAME, MODELINE

    text = schema_json()
    if out is None:
        say(text.rstrip())
        return
    try:
        (out / FILE_NAME).write_text(text, encoding="utf-8")
    except OSError as error:
        raise Place(str(out)).error(
            f"The schema cannot be saved there: {error.strerror}.", "Give the study's folder."
        ) from None
    say(f"Saved {out / FILE_NAME}. Start each study or model beside it with this line:")
    say(MODELINE)
