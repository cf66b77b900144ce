"""A sweep that is cut short goes on where it left off, and ends in the same file."""

import signal
import subprocess
import sys
from pathlib import Path

import pytest
from support.command import command, disturbed_command

from seawall.analyses.sweeps.job import SweepJob

pytestmark = pytest.mark.xdist_group("big sweep")

KILLED_HALFWAY = """
import os, signal, sys
from support.command import disturbed_command
disturbed_command(lambda: os.kill(os.getpid(), signal.SIGKILL), *sys.argv[1:])
"""


@pytest.fixture
def arguments(big_sweep, tmp_path):
    return ["run", big_sweep[0], "--out", tmp_path, "--only", "sweeps"]


@pytest.fixture
def pieces_run(monkeypatch):
    pieces, run_piece = [], SweepJob.__call__

    def noting(job, piece, threads):
        pieces.append(piece)
        return run_piece(job, piece, threads)

    monkeypatch.setattr(SweepJob, "__call__", noting)
    return pieces


def press_ctrl_c():
    signal.default_int_handler(signal.SIGINT, None)


def assert_finished(folder, expected):
    assert (folder / "sweeps" / "grid.csv").read_bytes() == expected
    written = {path.name for path in folder.rglob("*")}
    assert written == {"run.json", "study.yaml", "sweeps", "grid.csv"}


def test_after_ctrl_c(big_sweep, tmp_path, arguments, pieces_run):
    stopped = disturbed_command(press_ctrl_c, *arguments)
    assert stopped.status == 1
    assert "where it left off" in stopped.err
    assert not (tmp_path / "sweeps" / "grid.csv").exists()
    pieces_run.clear()
    assert command(*arguments).status == 0
    assert len(pieces_run) == 6
    assert_finished(tmp_path, big_sweep[1])


@pytest.mark.skipif(sys.platform == "win32", reason="needs SIGKILL")
def test_after_a_kill_that_also_cut_a_piece_short(big_sweep, tmp_path, arguments, pieces_run):
    script = [sys.executable, "-c", KILLED_HALFWAY, *arguments]
    killed = subprocess.run(script, cwd=Path(__file__).parents[1], check=False)
    assert killed.returncode == -signal.SIGKILL
    piece = next(tmp_path.rglob("*.npy"))
    piece.write_bytes(piece.read_bytes()[:1000])
    assert command(*arguments).status == 0
    assert len(pieces_run) == 7
    assert_finished(tmp_path, big_sweep[1])


def test_pieces_of_an_edited_study_are_not_used(big_sweep, tmp_path, tmp_path_factory, arguments):
    earlier = tmp_path_factory.mktemp("earlier") / "study.yaml"
    earlier.write_text(big_sweep[0].read_text().replace("I: 10", "I: 11"))
    assert disturbed_command(press_ctrl_c, "run", earlier, *arguments[2:]).status == 1
    assert command(*arguments).status == 0
    assert_finished(tmp_path, big_sweep[1])
