"""Where memory runs out, the command ends with a sentence."""

import subprocess
import sys

import pytest
from support.command import command

import seawall

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces 'ulimit -v'")


def capped(megabytes, *arguments):
    script = f'ulimit -v {megabytes * 1000} && exec "$0" -m seawall "$@"'
    words = ["sh", "-c", script, sys.executable, *map(str, arguments)]
    return subprocess.run(words, capture_output=True, text=True, timeout=120, check=False)


def failing(error):
    def run(*_, **__):
        raise error

    return run


@pytest.mark.parametrize("error", [MemoryError(), RuntimeError("can't start new thread")])
def test_a_shortage_is_one_sentence(monkeypatch, error):
    monkeypatch.setitem(vars(seawall), "run", failing(error))
    ended = command("run", "demo")
    assert (ended.status, ended.err.count("\n")) == (1, 1)
    assert ended.err.startswith("seawall needs more memory than")


def test_another_error_is_not_blamed_on_memory(monkeypatch):
    monkeypatch.setitem(vars(seawall), "run", failing(RuntimeError("a bug")))
    with pytest.raises(RuntimeError, match="a bug"):
        command("run", "demo")


@on_linux
def test_a_cap_too_low_for_the_libraries_stops_only_what_needs_them(tmp_path):
    ended = capped(350, "check", "demo")
    assert (ended.returncode, ended.stderr.count("\n")) == (1, 1)
    assert "the cap of 358 MB on address space allows: raise 'ulimit -v'" in ended.stderr
    (path := tmp_path / "cases.csv").write_text("date,cases\n2021-03-01,4\n2021-03-02,5\n")
    assert capped(350, "read", path).stdout.endswith("2021-03-02,cases,5\n")
