"""How much memory is left, on made-up systems, and which work is refused for lack of it."""

import errno
import math

import pytest
from support.problems import only_problem
from support.studies import tank

import seawall
from seawall.config import Place, memory
from seawall.config.memory import Need, Room, is_shortage, room
from seawall.study.steps import check_study

GB = 10**9
V1 = "4:cpu,cpuacct:/\n3:memory:/slurm/job/step\n0::/", "cgroup cgroup rw,memory"
V2 = "0::/slurm/job/step", "cgroup2 cgroup2 rw"


@pytest.fixture
def system(tmp_path, monkeypatch):
    """A machine of 64 GB, of which programs hold 4, with files in its tree of cgroups."""
    monkeypatch.setattr(memory, "_PROC", tmp_path)
    monkeypatch.setattr(memory, "process_caps", dict)

    def make(version, files, swap=0, root="/"):
        if " " in str(tmp_path):
            pytest.skip("needs a temporary folder with no space in its path")
        figures = {"MemTotal": 64 * GB, "MemFree": 0, "AnonPages": 4 * GB, "SwapFree": swap}
        texts = {f"groups/{name}": str(text) for name, text in files.items()} | {
            "meminfo": "".join(f"{name}: {size // 1024} kB\n" for name, size in figures.items()),
            "self/cgroup": version[0],
            "self/mountinfo": f"40 36 0:36 {root} {tmp_path / 'groups'} rw - {version[1]}\n",
        }
        for name, text in texts.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(text, "utf-8")
        return round(room().size / GB)

    return make


def test_caches_and_swap_count_as_free(system):
    assert system(V2, {"slurm/job/memory.max": "max"}, swap=2 * GB) == 62
    assert room().bound == "this machine"


@pytest.mark.parametrize(
    ("version", "files", "left"),
    [
        (V2, {"memory.max": 8 * GB, "memory.stat": f"anon {GB}\nfile {7 * GB}"}, 9),
        (V2, {"memory.max": 8 * GB, "step/memory.max": "max", "step/memory.swap.max": 0}, 8),
        (V1, {"memory.limit_in_bytes": 8 * GB, "memory.stat": f"rss 0\ntotal_rss {GB}"}, 9),
        (V1, {"memory.limit_in_bytes": 8 * GB, "memory.memsw.limit_in_bytes": 8 * GB}, 8),
    ],
)
def test_a_cap_on_a_cgroup_above_holds(system, version, files, left):
    assert system(version, {f"slurm/job/{n}": x for n, x in files.items()}, swap=2 * GB) == left
    assert "--mem" in room().cure


def test_a_container_sees_only_its_own_cgroup(system):
    assert system(V1, {"memory.limit_in_bytes": 3 * GB}, root="/slurm/job/step") == 3


def test_a_system_with_no_proc_still_has_a_figure(tmp_path, monkeypatch):
    monkeypatch.setattr(memory, "_PROC", tmp_path)
    assert 1e8 < room().size < math.inf


def leave(monkeypatch, size):
    monkeypatch.setattr(memory, "room", lambda: Room(size, "the cap", "raise it"))
    monkeypatch.setattr(memory, "_TRIFLE", 0)


def test_a_need_is_refused_only_past_the_room(monkeypatch):
    leave(monkeypatch, 2 * GB)
    Need(2 * GB, Place("a"), "It", "Do less").check()
    assert only_problem(Need(3 * GB, Place("a"), "It", "Do less").check)[1] == (
        "It would take about 3.0 GB of memory, but the cap leaves 2.0 GB. Do less; or raise it."
    )


def test_a_shortage_is_known_in_its_many_forms():
    wrapped = ImportError("NumPy is not installed properly.")
    wrapped.__cause__ = OSError("libm.so: failed to map segment from shared object")
    threads = RuntimeError("can't start new thread")
    assert all(map(is_shortage, [MemoryError(), OSError(errno.ENOMEM, ""), threads, wrapped]))
    assert not any(map(is_shortage, [ImportError("No module named 'a'"), OSError(errno.EIO, "")]))


SAMPLED = {"method": "prcc", "vary": {"leaving": {"between": [0, 1]}}, "samples": 10**6}
LARGE = {
    "sweeps": {"a": {"vary": {"leaving": {"range": [0, 1], "count": 10**6}}}},
    "sensitivity": {"a": SAMPLED},
    "uncertainty": {"draws": 10**5, "inputs": {"leaving": "uniform(min=0, max=1)"}},
}


@pytest.mark.parametrize("key", LARGE)
def test_a_large_step_is_refused_only_if_it_is_to_be_run(monkeypatch, key):
    leave(monkeypatch, 10**6)
    study = tank(**{key: LARGE[key]})
    assert "MB of memory, but the cap leaves 1 MB." in only_problem(seawall.run, study)[1]
    assert len(seawall.run(study, only="measures").measures) == 1
    assert check_study(study).absent == []


def test_outputs_and_fits_are_refused_before_they_are_made(monkeypatch):
    match = {"admitted": {"data": "seen", "likelihood": "poisson"}}
    fitted = tank(
        data={"seen": {"values": {"2021-01-02": 5, "2021-01-20": 5}, "covers": 1}},
        fit={"estimate": {"arrivals": {"every": 2, "between": [0, 9]}}, "match": match},
    )
    leave(monkeypatch, 1000)
    assert only_problem(seawall.run, fitted)[1].startswith("The fit would take")
    leave(monkeypatch, 100)
    assert only_problem(seawall.run, tank())[1].startswith("The outputs' daily values would")
