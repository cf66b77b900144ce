"""The list of commands, and the exit status."""

from __future__ import annotations

import sys
from typing import Annotated

import typer

import seawall
from seawall.cli import backtest, explore, matrix, new, read, studies
from seawall.cli.terminal import say, tolerate_any_text
from seawall.config.problems import InputError

WRONG_INPUT = 2

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
app.command("run")(studies.run)
app.command("check")(studies.check)
app.command("list")(studies.list_built_in)
app.command("matrix")(matrix.matrix)
app.command("schema")(studies.schema)
app.command("read")(read.read)
app.command("new", cls=new.InOrder)(new.new)
app.command("backtest")(backtest.backtest)
app.command("explore")(explore.explore)


def _show_version(is_asked: bool) -> None:
    if is_asked:
        say(f"seawall {seawall.__version__}")
        raise typer.Exit


@app.callback()
def _options(
    _: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Fit an epidemic model to surveillance data, and answer policy questions with it.

    To see it work: seawall run demo
    """


def main(arguments: list[str] | None = None) -> None:
    """Exits with 0 when done, 2 if the input is wrong, and 1 for anything else."""
    tolerate_any_text()
    try:
        app(arguments, prog_name="seawall")
    except InputError as error:
        count = len(error.problems)
        say(f"{error}\n\n{count} problem{'s' * (count != 1)} found.", is_aside=True)
        sys.exit(WRONG_INPUT)
