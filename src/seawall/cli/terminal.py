"""Text and progress bars. Results go to standard output, and all else to standard error."""

from __future__ import annotations

import io
import re
import shutil
import sys
import textwrap
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from seawall.config import Diagnostic

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_WIDEST = 100
_QUIET_SECONDS = 10


def tolerate_any_text() -> None:
    """A terminal that lacks a label's letters must not stop a run."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def say(text: str, *, is_aside: bool = False) -> None:
    """Text from a user's file stays text: its control characters do not reach the terminal."""
    print(_CONTROL.sub("?", text), file=sys.stderr if is_aside else sys.stdout)


def say_item(text: str, mark: str = "-", *, is_aside: bool = False) -> None:
    """An item of a list, wrapped for a terminal and left on one line for a pipe."""
    text = f"{mark} {text}"
    if sys.stdout.isatty():
        width = min(shutil.get_terminal_size().columns, _WIDEST)
        text = textwrap.fill(text, width, subsequent_indent="  ", break_on_hyphens=False)
    say(text, is_aside=is_aside)


def say_reused(fits: Sequence[str], folder: Path) -> None:
    if fits:
        text = f"Took from {folder} the fit: {', '.join(fits)}. Its inputs are unchanged."
        say(text, is_aside=True)


def warn(warnings: Iterable[Diagnostic]) -> None:
    for warning in warnings:
        say_item(f"{warning} [{warning.code}, at {warning.place}]", "Warning:", is_aside=True)


@contextmanager
def progress_bars() -> Iterator[Callable[[str, int, int], None]]:
    """A bar for each task under way. Where there is no terminal, a line now and then."""
    if not sys.stderr.isatty():
        yield _ProgressLines()
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskID, TaskProgressColumn, TextColumn
    from rich.progress import TimeRemainingColumn as TimeLeft

    name = TextColumn("{task.description}", markup=False)
    columns = (name, BarColumn(), TaskProgressColumn(), TimeLeft())
    tasks: dict[str, TaskID] = {}
    with Progress(*columns, console=Console(stderr=True), transient=True) as bars:

        def update(task: str, done: int, size: int) -> None:
            if task not in tasks:
                tasks[task] = bars.add_task(_CONTROL.sub("?", task), total=None, completed=done)
            is_over = 0 < size <= done
            bars.update(tasks[task], completed=done, total=size or None, visible=not is_over)

        yield update


class _ProgressLines:
    """A log hears of a task only when it has been under way for a while, and then seldom."""

    def __init__(self) -> None:
        self._heard: dict[str, float] = {}
        self._tenths: dict[str, int] = {}

    def __call__(self, task: str, done: int, size: int) -> None:
        now, tenth = time.monotonic(), 10 * done // size if size else 0
        is_due = now - self._heard.setdefault(task, now) >= _QUIET_SECONDS
        if is_due and not 0 < size <= done and self._tenths.get(task) != tenth:
            self._heard[task], self._tenths[task] = now, tenth
            say(f"{task}: {done:,} of {size:,}" if size else f"{task}...", is_aside=True)
