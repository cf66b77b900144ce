"""The list of commands, and the exit status."""

from __future__ import annotations

import ctypes
import os
import sys
from typing import Annotated, NoReturn

import typer

import seawall
from seawall.cli import backtest, explore, matrix, new, read, studies
from seawall.cli.terminal import say, tolerate_any_text
from seawall.config.memory import Room, is_shortage, process_caps, room
from seawall.config.problems import InputError

WRONG_INPUT = 2

_M_ARENA_MAX = -8
_FLOORS = {"-v": 720e6, "-d": 330e6}
"""The bytes that the libraries need under each cap. With fewer, some hang or abort as they load."""
_LOWER_FLOORS = {"list": {}, "read": {"-v": 95e6, "-d": 50e6}}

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
    context: typer.Context,
    _: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Fit an epidemic model to surveillance data, and answer policy questions with it.

    To see it work: seawall run demo
    """
    floors = _LOWER_FLOORS.get(context.invoked_subcommand or "", _FLOORS)
    for option, cap in process_caps().items():
        if cap.size < floors.get(option, 0):
            _run_short(cap)


def main(arguments: list[str] | None = None) -> None:
    """Exits with 0 when done, 2 if the input is wrong, and 1 for anything else."""
    tolerate_any_text()
    _reserve_little()
    tightest = room()  # later there may be no memory to find it with
    try:
        app(arguments, prog_name="seawall")
    except InputError as error:
        count = len(error.problems)
        say(f"{error}\n\n{count} problem{'s' * (count != 1)} found.", is_aside=True)
        sys.exit(WRONG_INPUT)
    except Exception as error:
        if not is_shortage(error):
            raise
        _run_short(tightest)


def _run_short(left: Room) -> NoReturn:
    cause = f"seawall needs more memory than {left.bound} allows"
    say(f"{cause}: {left.cure}, or give it less to do.", is_aside=True)
    sys.exit(1)


def _reserve_little() -> None:
    """As they load, libraries reserve memory for each core, and abort or hang if they cannot."""
    if "numpy" in sys.modules:
        return
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # as in every run: see `serial_algebra`
    if process_caps():
        os.environ["ARROW_DEFAULT_MEMORY_POOL"] = "system"  # Arrow's own reserves a gigabyte
        os.environ["OMP_NUM_THREADS"] = "1"  # which Arrow follows
        if mallopt := getattr(ctypes.CDLL(None), "mallopt", None):
            mallopt(_M_ARENA_MAX, 1)  # or glibc takes 64 MB for each thread
