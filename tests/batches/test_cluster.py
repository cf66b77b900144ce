"""Work on a real Dask scheduler and two workers, each a process of its own on loopback."""

import contextlib
import json
import re
import socket
import subprocess
import sys
import time
from types import SimpleNamespace

import psutil
import pytest
from support.command import command, disturbed_command
from support.studies import EXAMPLES

pytestmark = pytest.mark.xdist_group("batches")

SLURM = (EXAMPLES.parent / "docs/long-runs.md").read_text("utf-8").partition("#!/bin/bash")[2]
LOOPBACK = ["--host", "127.0.0.1", *re.search('no_web="(.*)"', SLURM)[1].split()]
STARTUP_SECONDS = 120


@contextlib.contextmanager
def dask(*arguments):
    program = [sys.executable, "-m", "dask", *arguments, *LOOPBACK]
    with subprocess.Popen(program, stderr=subprocess.DEVNULL) as process:
        try:
            yield process
        finally:
            process.kill()


def written_address(path):
    deadline = time.monotonic() + STARTUP_SECONDS
    while time.monotonic() < deadline:
        with contextlib.suppress(OSError, ValueError):
            return json.loads(path.read_text())["address"]
        time.sleep(0.1)
    pytest.fail("The scheduler did not start.")


@pytest.fixture
def run_on(tmp_path):
    return lambda *more: [
        "run",
        EXAMPLES / "school.yaml",
        "--out",
        tmp_path,
        "--only",
        "data",
        *more,
    ]


@pytest.fixture
def cluster(tmp_path_factory):
    from distributed import Client

    folder = tmp_path_factory.mktemp("cluster")
    where = ["--scheduler-file", folder / "scheduler.json"]
    alone = ["--nthreads", "1", "--no-nanny", "--local-directory", folder]
    with contextlib.ExitStack() as stack:
        scheduler = stack.enter_context(dask("scheduler", "--port", "0", *where))
        address = written_address(where[1])
        client = stack.enter_context(Client(address, timeout=STARTUP_SECONDS, set_as_default=False))
        started = []

        def have_two_workers():
            for _ in range(2 - sum(each.poll() is None for each in started)):
                started.append(stack.enter_context(dask("worker", address, *alone)))
            client.wait_for_workers(2, STARTUP_SECONDS)

        have_two_workers()
        yield SimpleNamespace(**locals())


def test_a_cluster_from_its_start_to_its_end(
    work_named, warm_cache, tmp_path, run_on, cluster, monkeypatch
):
    """One test, since a cluster is slow to start."""
    for process in (cluster.scheduler, *cluster.started):  # Dask's own port, and its web server
        sockets = psutil.Process(process.pid).net_connections()
        assert [x.laddr.ip for x in sockets if x.status == "LISTEN"] == ["127.0.0.1"] * 2
    assert SLURM.count(" $no_web &") == 2

    there = "--scheduler", cluster.address
    with monkeypatch.context() as patch:
        patch.setattr("seawall.batches.cluster._VERSION", "0.0.1")
        refused = command(*run_on(*there))
    assert refused.status == 2
    assert "seawall 0.0.1, which is not installed for the scheduler and 2 more" in refused.err

    def tasks_done(dask_worker):
        import os

        return dask_worker.state.executed_count, os.getpid()

    def kill_the_busier_worker():
        done, busier = max(cluster.client.run(tasks_done).values())
        assert done > 1
        next(worker for worker in cluster.started if worker.pid == busier).kill()

    for name, task in (("backtest", "Backtest"), ("run", "Refitting baseline")):
        cluster.have_two_workers()
        work, folder = work_named(name), tmp_path / name
        ended = disturbed_command(
            kill_the_busier_worker, task, *work.arguments, "--out", folder, *there
        )
        assert (ended.status, len(cluster.client.nthreads())) == (0, 1)
        assert work.is_finished(folder)

    cluster.client.close()
    monkeypatch.setattr("seawall.batches.cluster._CONNECTION_SECONDS", 3)
    arguments = *work.arguments, "--out", tmp_path / "lost"
    lost = disturbed_command(cluster.scheduler.kill, task, *arguments, *there)
    assert lost.status == 1
    assert re.match(rf"The cluster at {cluster.address} stopped working: \S", lost.err)
    assert command(*arguments).status == 0
    assert work.is_finished(tmp_path / "lost")


def test_a_scheduler_that_does_not_answer(run_on, monkeypatch):
    monkeypatch.setattr("seawall.batches.cluster._CONNECTION_SECONDS", 0.3)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        ended = command(*run_on("--scheduler", address))
    assert ended.status == 2
    assert ended.err.startswith(f"{address}: No Dask scheduler answers")


@pytest.mark.parametrize(
    ("address", "words"),
    [
        ("tcp://127.0.0.1:0", 'pip install ".[cluster]"'),
        ("scheduler.json", "written like tcp://HOST:8786"),
        ("", "written like tcp://HOST:8786"),
    ],
)
def test_what_is_refused_before_connecting(run_on, monkeypatch, address, words):
    monkeypatch.setitem(sys.modules, "distributed", None)
    ended = command(*run_on("--scheduler", address))
    assert ended.status == 2
    assert words in ended.err
