"""Running the `seawall` command in this process."""

import contextlib
import io
from dataclasses import dataclass
from unittest import mock

from seawall.cli import backtest, main, studies


@dataclass(frozen=True)
class Ended:
    status: int
    out: str
    err: str


def command(*arguments):
    out, err, status = io.StringIO(), io.StringIO(), 0
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        try:
            main(list(map(str, arguments)))
        except SystemExit as exit_:
            status = exit_.code or 0
    return Ended(status, out.getvalue(), err.getvalue())


def disturbed_command(disturb, task, *arguments):
    """Calls `disturb()` once, as soon as half of a task is done, or some of one with no size."""
    pending = [disturb]

    def progress(name, done, size):
        if name == task and done and 2 * done >= size and pending:
            pending.pop()()

    bars = mock.Mock(return_value=contextlib.nullcontext(progress))
    with (
        mock.patch.object(studies, "progress_bars", bars),
        mock.patch.object(backtest, "progress_bars", bars),
    ):
        ended = command(*arguments)
    assert not pending, ended.err
    return ended
