"""Progress where standard error is a log, and not a terminal."""

from types import SimpleNamespace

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
