"""The command that serves a study's levers in a browser."""

from __future__ import annotations

import contextlib
import ipaddress
import sys
import threading
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from seawall.cli.options import DataFolder, Offline, default_folder
from seawall.cli.terminal import progress_bars, say, say_item, say_reused
from seawall.config import Place, is_file

if TYPE_CHECKING:
    from seawall.study import Study


def explore(
    study: Annotated[
        str,
        typer.Argument(
            metavar="STUDY",
            help="A study file or folder, a built-in study, or the folder of a finished run.",
        ),
    ],
    port: Annotated[
        int | None,
        typer.Option(
            metavar="N", min=0, max=65_535, help="[default: 8642, or any free port if that is not]"
        ),
    ] = None,
    host: Annotated[
        str, typer.Option(metavar="ADDRESS", help="Listen here. There is no password.")
    ] = "127.0.0.1",
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Open no browser.")] = False,
    data: DataFolder = None,
    offline: Offline = False,
) -> None:
    """Move a study's levers in a browser, and see the results at once."""
    if not all(map(find_spec, ("starlette", "uvicorn"))):
        raise Place("seawall explore").error(
            "This command needs Starlette and uvicorn, which are not installed.",
            'In seawall\'s folder, run: pip install ".[explore]"',
        )
    import webbrowser

    from seawall.batches import Workers
    from seawall.engine.threads import serial_algebra
    from seawall.explorer.answering import Explorer
    from seawall.explorer.serving import address_of, listen, server_for
    from seawall.report.bundle import prepare_report
    from seawall.study.runner import Runner
    from seawall.study.steps import data_files

    checked, saved = _study_and_results(study)
    with listen(host, port) as listener, serial_algebra(), contextlib.suppress(KeyboardInterrupt):
        with prepare_report(), progress_bars() as progress:
            runner = Runner(
                checked, data_files(data, offline, progress), Workers(progress), saved=saved
            )
            server = server_for(Explorer(runner, saved), host)
        say_reused(runner.reused, saved)
        if not ipaddress.ip_address(listener.getsockname()[0]).is_loopback:
            warning = "Anyone who can reach this machine can see the study and its data."
            say_item(warning, "Warning:", is_aside=True)
        address = address_of(listener)
        say(f"The explorer is at {address}")
        say("Ctrl+C stops it.", is_aside=True)
        sys.stdout.flush()  # for a program that waits for the address
        if not no_browser:
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
        server.run([listener])


def _study_and_results(name: str) -> tuple[Study, Path]:
    """A study's results are looked for where `seawall run` puts them."""
    from seawall.api.studies import load_study, study_of
    from seawall.study.folder import record

    if is_file(Path(name, record.NAME)):
        return study_of(Path(name)), Path(name)
    return load_study(name), default_folder(name)
