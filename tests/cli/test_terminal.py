"""What the command writes where there is no terminal, or on another system."""

import io
import queue
import re
import signal
from types import SimpleNamespace

import pytest

from seawall.cli import terminal


def logged(capsys, monkeypatch, seconds):
    """Of a task of 100 steps that takes so long."""
    clock = iter(seconds * done / 100 for done in range(101))
    monkeypatch.setattr(terminal, "time", SimpleNamespace(monotonic=clock.__next__))
    with terminal.progress_bars() as progress:
        for done in range(101):
            progress("Sweep", done, 100)
    return capsys.readouterr().err.splitlines()


def test_a_short_task_leaves_no_trace(capsys, monkeypatch):
    assert logged(capsys, monkeypatch, 9) == []


def test_a_longer_task_is_heard_of_every_ten_seconds(capsys, monkeypatch):
    assert logged(capsys, monkeypatch, 25) == ["Sweep: 40 of 100", "Sweep: 80 of 100"]


def test_the_longest_task_takes_ten_lines(capsys, monkeypatch):
    assert len(logged(capsys, monkeypatch, 36_000)) == 10


def test_a_task_that_tells_nothing_is_heard_of_all_the_same(monkeypatch):
    lines = queue.Queue()
    monkeypatch.setattr(terminal, "say", lambda text, **_: lines.put(text))
    monkeypatch.setattr(terminal, "_QUIET_SECONDS", 0.01)
    with terminal.progress_bars() as progress:
        progress("Fitting", 0, 0)
        assert re.fullmatch(r"Fitting: \d+ s so far", lines.get(timeout=60))


def test_a_pipe_gets_utf_8_whatever_the_system_uses(monkeypatch):
    monkeypatch.delenv("PYTHONIOENCODING", raising=False)
    monkeypatch.setattr("sys.stdout", pipe := io.TextIOWrapper(io.BytesIO(), "cp1252", newline=""))
    terminal.tolerate_any_text()
    terminal.say("서울")
    pipe.flush()
    assert pipe.buffer.getvalue() == "서울\n".encode()


def test_what_is_to_be_typed_is_quoted_for_the_system(monkeypatch):
    for system, expected in {"linux": "'a b' 'c\\d'", "win32": '"a b" c\\d'}.items():
        monkeypatch.setattr(terminal, "sys", SimpleNamespace(platform=system))
        assert " ".join(map(terminal.quoted, ["a b", "c\\d"])) == expected


def test_short_tasks_in_a_row_are_heard_of_too(capsys, monkeypatch):
    clock = (second for start in range(0, 50, 5) for second in (start, start + 5))
    monkeypatch.setattr(terminal, "time", SimpleNamespace(monotonic=clock.__next__))
    progress = terminal._ProgressLines()
    for number in range(10):
        progress(f"Task {number}", 0, 9)
        progress(f"Task {number}", 9, 9)
    assert capsys.readouterr().err.splitlines() == ["Task 4: 0 of 9", "Task 8: 0 of 9"]


def test_a_request_to_end_is_as_ctrl_c(capsys):
    usual = signal.getsignal(signal.SIGTERM)
    with pytest.raises(SystemExit, match="1"), terminal.resumable():
        signal.raise_signal(signal.SIGTERM)
    assert "where it left off" in capsys.readouterr().err
    assert signal.getsignal(signal.SIGTERM) is usual
