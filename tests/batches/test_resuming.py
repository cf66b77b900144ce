"""Work that is cut short goes on where it left off, and ends in the same files."""

import os
import signal
import subprocess
import sys
from collections import Counter
from pathlib import Path

import numpy as np
import pytest
from support.command import command, disturbed_command
from support.studies import EXAMPLES, tank

import seawall
from seawall.batches import workers
from seawall.batches.journal import Journal
from seawall.study.known_fits import remembered

pytestmark = pytest.mark.xdist_group("batches")

TASKS = {
    "run": [
        "Refitting baseline",
        "Draws of least",
        "Draws of baseline",
        "Sensitivity a",
        "Allocation a",
        "Allocation a in each draw",
        "Allocation a with other values",
        "Sweep grid",
    ],
    "backtest": ["Backtest's fits", "Backtest"],
}
KILLED_HALFWAY = """
import os, sys
from seawall.batches import runs
from support.command import disturbed_command
runs.MOST_RUNS = 16
disturbed_command(lambda: os.kill(os.getpid(), 9), *sys.argv[1:])
"""


@pytest.fixture
def kept(monkeypatch):
    """How often each piece was made."""
    counts, put = Counter(), Journal.put

    def noting(journal, key, *others):
        counts[key] += bool(journal.path)
        put(journal, key, *others)

    monkeypatch.setattr(Journal, "put", noting)
    return counts


@pytest.fixture
def jobs_run(monkeypatch):
    names, run_piece = Counter(), workers._run_piece

    def noting(job, *others):
        names[job.func.__name__] += 1
        return run_piece(job, *others)

    monkeypatch.setattr(workers, "_run_piece", noting)
    return names


def press_ctrl_c():
    signal.default_int_handler(signal.SIGINT, None)


@pytest.mark.parametrize("name", TASKS)
def test_ctrl_c_halfway_through_each_task(work_named, warm_cache, tmp_path, name, request):
    work = work_named(name)
    arguments, kept = [*work.arguments, "--out", tmp_path], request.getfixturevalue("kept")
    for task in TASKS[name]:
        remembered.cache_clear()
        stopped = disturbed_command(press_ctrl_c, task, *arguments)
        assert (stopped.status, stopped.out) == (1, "")
        assert "where it left off" in stopped.err
        assert not [*tmp_path.rglob("*.csv*")]
    assert command(*arguments).status == 0
    assert work.is_finished(tmp_path)
    assert set((+kept).values()) == {1}


def test_a_kill_that_also_damaged_a_piece(work_named, tmp_path, request):
    work = work_named("run")
    arguments = [*work.arguments, "--out", tmp_path]
    script = [sys.executable, "-c", KILLED_HALFWAY, "Sweep grid", *map(str, arguments)]
    other_hashes = os.environ | {"PYTHONHASHSEED": "18"}
    assert subprocess.call(script, cwd=Path(__file__).parents[1], env=other_hashes) in (-9, 9)
    with (
        workers.Workers(folder=tmp_path / ".seawall").journal("Sweep grid").path.open("r+b") as file
    ):
        file.seek(300)
        file.write(bytes(100))  # as after a power cut
    jobs_run = request.getfixturevalue("jobs_run")
    assert command(*arguments).status == 0
    assert work.is_finished(tmp_path)
    assert list(jobs_run) == ["swept"]
    assert 1 <= jobs_run["swept"] <= 13


def stopped_at(task):
    def progress(name, done, size):
        if name.startswith(task) and done:
            raise KeyboardInterrupt

    return progress


def test_pieces_outlast_other_edits_and_other_steps_but_not_other_inputs(tmp_path, jobs_run):
    def run(leaving=0, title="One", only="sweeps", **options):
        sweeps = {"it": {"vary": {"arrivals": [1, 2]}}}
        study = tank(
            title=title, set={"leaving": leaving}, sweeps=sweeps, measures={"most": "peak(inside)"}
        )
        return seawall.run(study, tmp_path, only=only, **options)

    for changes, made in (({"title": "Two"}, 1), ({"leaving": 1}, 2)):
        jobs_run.clear()
        with pytest.raises(KeyboardInterrupt):
            run(progress=stopped_at("Sweep"))
        run(only="measures")
        most = run(**changes).sweeps["it"]["most"][0]
        assert (jobs_run["swept"], most < 39) == (made, "leaving" in changes)
        assert not (tmp_path / ".seawall").exists()


def test_a_fit_and_its_posterior_are_kept(tmp_path, monkeypatch):
    study = seawall.load_study(EXAMPLES / "school.yaml", uncertainty={"method": "posterior"})
    with pytest.raises(KeyboardInterrupt):
        seawall.run(study, tmp_path, only="uncertainty", progress=stopped_at("Carrying"))
    expected = seawall.run(study, only="uncertainty")
    remembered.cache_clear()
    monkeypatch.setattr("seawall.study.known_fits.fit_model", None)
    monkeypatch.setattr("seawall.inference.posterior.find_modes", None)
    resumed = seawall.run(study, tmp_path, only="uncertainty")
    assert resumed.posterior.equals(expected.posterior)
    assert seawall.findings(resumed) == seawall.findings(expected)


def test_a_large_piece_is_kept_only_if_it_was_slow_to_make(tmp_path):
    for key, seconds in {"quick": 0.01, "slow": 10}.items():
        Journal(tmp_path / "pieces").put(key, [np.ones(1_000_000)], seconds)
    journal = Journal(tmp_path / "pieces")
    assert (journal.get("quick"), journal.get("slow")[0].sum()) == (None, 1_000_000)
