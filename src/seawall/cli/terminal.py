"""Text and progress bars. Results go to standard output, and all else to standard error."""

from __future__ import annotations

import io
import math
import os
import re
import shlex
import shutil
import signal
import sys
import textwrap
import threading
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

from seawall.config import Diagnostic

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_WIDEST = 100
_QUIET_SECONDS = 10


def tolerate_any_text() -> None:
    """A terminal that lacks a label's letters must not stop a run, and a pipe loses none."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            is_settled = stream.isatty() or os.environ.get("PYTHONIOENCODING")
            stream.reconfigure(encoding=None if is_settled else "utf-8", errors="backslashreplace")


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


def quoted(argument: str) -> str:
    """As it would be typed. Windows' prompt knows only double quotes."""
    if sys.platform != "win32":
        return shlex.quote(argument)
    return argument if re.fullmatch(r"[\w.:=/\\-]+", argument) else f'"{argument}"'


def say_reused(fits: Sequence[str], folder: Path) -> None:
    if fits:
        text = f"Took from {folder} the fit: {', '.join(fits)}. Its inputs are unchanged."
        say(text, is_aside=True)


def warn(warnings: Iterable[Diagnostic]) -> None:
    for warning in warnings:
        say_item(f"{warning} [{warning.code}, at {warning.place}]", "Warning:", is_aside=True)


@contextmanager
def resumable() -> Iterator[None]:
    """Around work whose finished pieces are kept. Slurm's or Docker's stop is taken as Ctrl-C."""
    try:
        with ExitStack() as stack:
            if threading.current_thread() is threading.main_thread():
                usual = signal.signal(signal.SIGTERM, signal.default_int_handler)
                stack.callback(signal.signal, signal.SIGTERM, usual)
            yield
    except (KeyboardInterrupt, ConnectionError) as error:
        say(str(error) or "Stopped.", is_aside=True)
        say("The same command goes on where it left off.", is_aside=True)
        raise SystemExit(1) from None


@contextmanager
def progress_bars() -> Iterator[Callable[[str, int, int], None]]:
    """A bar for each task under way. Where there is no terminal, a line now and then."""
    if not sys.stderr.isatty():
        with _ProgressLines().ticking() as lines:
            yield lines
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


@dataclass
class _Task:
    began: float
    due: float
    done: int = 0
    size: int = 0
    tenth: int = -1
    """That of which the log last heard."""


class _ProgressLines:
    """A log hears of a task only when it has been under way for a while, and then seldom.

    That is at each tenth of it, or if its size is not known, each time that its age has doubled.
    After a longer silence it hears of any task, since short ones can follow each other for hours.
    """

    def __init__(self) -> None:
        self._tasks: dict[str, _Task] = {}
        self._lock = threading.Lock()
        self._spoke = math.inf

    def __call__(self, name: str, done: int, size: int) -> None:
        with self._lock:
            now = time.monotonic()
            self._spoke = min(self._spoke, now)
            due = min(now, self._spoke + _QUIET_SECONDS) + _QUIET_SECONDS
            task = self._tasks.setdefault(name, _Task(now, due))
            task.done, task.size = done, size
            if 0 < size <= done:
                del self._tasks[name]
            self._tell(now)

    @contextmanager
    def ticking(self) -> Iterator[_ProgressLines]:
        """A task such as a fit says nothing between its start and its end."""

        def tick() -> None:
            while not is_over.wait(_QUIET_SECONDS / 10):
                with self._lock:
                    self._tell(time.monotonic())

        is_over = threading.Event()
        threading.Thread(target=tick, daemon=True).start()
        try:
            yield self
        finally:
            is_over.set()

    def _tell(self, now: float) -> None:
        for name, task in self._tasks.items():
            if now >= task.due and not task.size:
                task.due, self._spoke = now + max(age := now - task.began, _QUIET_SECONDS), now
                say(f"{name}: {age:,.0f} s so far", is_aside=True)
            elif now >= task.due and task.tenth != (tenth := 10 * task.done // task.size):
                task.due, task.tenth, self._spoke = now + _QUIET_SECONDS, tenth, now
                say(f"{name}: {task.done:,} of {task.size:,}", is_aside=True)
