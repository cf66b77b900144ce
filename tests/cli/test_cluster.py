"""Sweeps on a real Dask scheduler and two workers, each a process of its own on loopback."""

import contextlib
import json
import socket
import subprocess
import sys
import time
from types import SimpleNamespace

import pytest
from support.command import command, disturbed_command

from seawall.scenarios import workers

pytestmark = pytest.mark.xdist_group("big sweep")

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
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
def run_on(big_sweep, tmp_path):
    return lambda *more: ["run", big_sweep[0], "--out", tmp_path, "--only", "sweeps", *more]


@pytest.fixture
def cluster(tmp_path_factory):
    from distributed import Client

    folder = tmp_path_factory.mktemp("cluster")
    where = ["--scheduler-file", folder / "scheduler.json"]
    alone = ["--nthreads", "1", "--no-nanny", "--local-directory", folder]
    with contextlib.ExitStack() as stack:
        scheduler = stack.enter_context(dask("scheduler", "--port", "0", *where))
        address = written_address(where[1])
        started = [stack.enter_context(dask("worker", address, *alone)) for _ in range(2)]
        client = stack.enter_context(Client(address, timeout=STARTUP_SECONDS, set_as_default=False))
        client.wait_for_workers(2, STARTUP_SECONDS)
        yield SimpleNamespace(address=address, scheduler=scheduler, workers=started, client=client)


def test_a_cluster_from_its_start_to_its_end(big_sweep, tmp_path, run_on, cluster, monkeypatch):
    """One test, since a cluster is slow to start."""
    arguments, table = run_on("--scheduler", cluster.address), tmp_path / "sweeps" / "grid.csv"

    with monkeypatch.context() as patch:
        patch.setattr(workers, "_VERSION", "0.0.1")
        refused = command(*arguments)
    assert refused.status == 2
    assert "seawall 0.0.1, which is not installed for the scheduler and 2 more" in refused.err

    def kill_the_busier_worker():
        def tasks_done(dask_worker):
            import os

            return dask_worker.state.executed_count, os.getpid()

        _, busier = max(cluster.client.run(tasks_done).values())
        next(worker for worker in cluster.workers if worker.pid == busier).kill()

    assert disturbed_command(kill_the_busier_worker, *arguments).status == 0
    assert len(cluster.client.nthreads()) == 1
    assert table.read_bytes() == big_sweep[1]

    table.unlink()
    cluster.client.close()
    monkeypatch.setattr(workers, "_CONNECTION_SECONDS", 3)
    lost = disturbed_command(cluster.scheduler.kill, *arguments)
    assert lost.status == 1
    assert f"The cluster at {cluster.address} stopped working" in lost.err
    assert command(*run_on()).status == 0
    assert table.read_bytes() == big_sweep[1]


def test_a_scheduler_that_does_not_answer(run_on, monkeypatch):
    monkeypatch.setattr(workers, "_CONNECTION_SECONDS", 0.3)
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
