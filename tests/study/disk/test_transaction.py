"""A run fails, or is killed, at each of its writes in turn.

Python's audit events tell of the writes, so none can be forgotten here. What a kill would leave is
a copy of the folder, made just before the write.
"""

import contextlib
import errno
import hashlib
import itertools
import json
import os
import shutil
import sys
from pathlib import Path

import pytest
from support.problems import only_problem
from support.studies import tank

import seawall
from seawall.study.disk import lock, transaction

pytestmark = pytest.mark.xdist_group("tank")

WRITES = ("os.rename", "os.remove", "os.mkdir", "os.rmdir", "os.link", "os.truncate", "os.fsync")
OLD = tank(set={"arrivals": 1}, findings="{admissions} in all.")
NEW = tank(sweeps={"it": {"vary": {"arrivals": [1, 2]}}}, findings="{admissions} now.")
STEPS = ["measures", "findings", "sweeps"]

listeners = []


def audit(event, arguments):
    is_write = event in WRITES or (event == "open" and arguments[2] & (os.O_WRONLY | os.O_RDWR))
    if is_write and listeners:
        listener = listeners.pop()  # so that it does not hear itself
        try:
            listener(event, arguments)
        finally:
            listeners.append(listener)


sys.addaudithook(audit)


@contextlib.contextmanager
def before_each_write(folder, action):
    def listener(event, arguments):
        if event == "os.fsync" or str(arguments[0]).startswith(str(folder)):
            action(event, *arguments[:2])

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(os, "fsync", lambda file: sys.audit("os.fsync", os.fstat(file).st_ino, None))
        patch.setattr(transaction, "_PAUSES", ())
        listeners.append(listener)
        try:
            yield
        finally:
            listeners.clear()


def run(study, folder):
    return seawall.run(study, folder, only=STEPS)


def files(folder):
    """With the hidden ones too."""
    found = {x.relative_to(folder).as_posix(): x for x in folder.rglob("*") if x.is_file()}
    found = {name: path.read_bytes() for name, path in found.items()}
    return found | {"run.json": json.loads(found["run.json"]) | {"seconds": None}}


def loaded(folder):
    saved = seawall.load_results(folder)
    sweeps = {name: table.to_dict() for name, table in saved.sweeps.items()}
    return seawall.findings(saved), saved.measures["value"].tolist(), sweeps, saved.warnings


def as_killed(folder, copy):
    return shutil.copytree(folder, copy, ignore=shutil.ignore_patterns("lock"))


class Rerun:
    """Of a folder with old results, by a study that replaces some files and adds another."""

    def __init__(self, parent):
        self._copies = (parent / str(number) for number in itertools.count())
        self.old, self.new = parent / "old", parent / "new"
        run(OLD, self.old)
        run(NEW, shutil.copytree(self.old, self.new))
        self._loaded, self._files = [[*map(x, (self.old, self.new))] for x in (loaded, files)]

    def copy(self, folder):
        return as_killed(folder, next(self._copies))

    def is_new(self, folder):
        """Asserts that it is the old or the new, and that the same run then finishes as usual."""
        is_new = self._loaded.index(loaded(folder))
        seen = {n: x for n, x in files(folder).items() if n.endswith(".csv") and "/." not in n}
        assert any(seen.items() <= whole.items() for whole in self._files)
        run(NEW, folder)
        assert files(folder) == self._files[1]
        assert not (folder / transaction.SCRATCH).exists()
        return bool(is_new)


@pytest.fixture(scope="module")
def rerun(tmp_path_factory):
    return Rerun(tmp_path_factory.mktemp("rerun"))


@pytest.fixture(autouse=True)
def unsynced(monkeypatch):
    """Hundreds of runs need not wait for the disk."""
    monkeypatch.setattr(os, "fsync", lambda _: None)


def test_a_kill_at_each_write(rerun):
    folder, left = rerun.copy(rerun.old), []
    with before_each_write(folder, lambda *_: left.append(rerun.copy(folder))):
        run(NEW, folder)
    worst = rerun.copy(max(left, key=lambda x: (loaded(x) == loaded(rerun.old), left.index(x))))
    are_new = [*map(rerun.is_new, left)]
    assert are_new == sorted(are_new)
    assert 25 < are_new.index(True) < len(are_new) - 5

    edited = rerun.copy(worst)
    (edited / "study.yaml").write_text("mine")
    run(NEW, edited)
    assert (edited / "study.yaml").read_text() == "mine"

    left.clear()  # and a second kill, while the next run puts the old files back
    with (
        before_each_write(worst, lambda *_: left.append(rerun.copy(worst))),
        transaction.changing(worst),
    ):
        pass
    assert {n: x for n, x in files(worst).items() if "pieces" not in n} == files(rerun.old)
    assert not any(map(rerun.is_new, left))


@pytest.mark.parametrize(
    ("error", "lasts"),
    [
        (OSError(errno.ENOSPC, "No space left on device"), True),
        (PermissionError(errno.EACCES, "It is open elsewhere"), False),
    ],
    ids=["full disk", "open elsewhere"],
)
def test_a_failure_at_each_write(rerun, error, lasts):
    for number in itertools.count():
        folder, writes = rerun.copy(rerun.old), itertools.count()

        def fail(*_, number=number, writes=writes):
            if (write := next(writes)) == number or (lasts and write > number):
                raise error

        has_ended_well = False
        with before_each_write(folder, fail), contextlib.suppress(seawall.InputError):
            has_ended_well = bool(run(NEW, folder))
        assert rerun.is_new(folder) >= has_ended_well
        if next(writes) <= number:
            break
    assert number > 25


def test_a_file_that_is_open_elsewhere_is_named_and_nothing_changes(rerun):
    def hold(event, *paths):
        if event == "os.rename" and folder / "measures.csv" in map(Path, paths):
            raise PermissionError(errno.EACCES, "Access is denied")

    folder = rerun.copy(rerun.old)
    with before_each_write(folder, hold), pytest.raises(seawall.InputError) as caught:
        run(NEW, folder)
    assert f"{folder / 'measures.csv'}: This file cannot be written" in str(caught.value)
    assert "Close it" in str(caught.value)
    assert files(folder).items() >= files(rerun.old).items()


@pytest.mark.skipif(sys.platform != "win32", reason="only Windows keeps an open file in its place")
def test_a_file_that_is_really_open(rerun):
    folder = rerun.copy(rerun.old)
    with (folder / "measures.csv").open():
        assert "Close it" in only_problem(run, NEW, folder)[1]
    assert not rerun.is_new(folder)


def test_all_is_on_the_disk_before_the_change_counts(rerun):
    folder, synced, counted = rerun.copy(rerun.old), set(), []

    def note(event, first, second):
        if event == "os.fsync":
            synced.add(first)
        elif event == "os.rename":
            assert Path(first).stat().st_ino in synced or second.endswith("-old")
            if Path(second).name == "run.json":
                counted.append(sys.platform == "win32" or folder.stat().st_ino in synced)
            synced.discard(Path(second).parent.stat().st_ino)

    with before_each_write(folder, note):
        run(NEW, folder)
    assert counted == [True]


def test_a_second_run_is_kept_out_and_the_first_finishes(rerun):
    folder, refusals = rerun.copy(rerun.old), set()

    def other_run(*_):
        refusals.add(only_problem(run, OLD, folder)[1])

    seawall.run(NEW, folder, only=STEPS, progress=other_run)
    (refusal,) = refusals
    assert "Another run is writing" in refusal
    assert files(folder) == files(rerun.new)


@pytest.mark.skipif(sys.platform == "win32", reason="needs flock")
def test_a_file_system_without_locks_is_no_obstacle(tmp_path, monkeypatch):
    def flock(*_):
        raise OSError(errno.ENOSYS, "Function not implemented")

    monkeypatch.setattr("fcntl.flock", flock)
    with lock.locked(tmp_path / "lock") as is_ours:
        assert is_ours


def test_a_folder_cannot_name_files_outside_it(tmp_path):
    (outside := tmp_path / "mine.txt").write_text("mine")
    (scratch := tmp_path / "out" / transaction.SCRATCH).mkdir(parents=True)
    (scratch / "drafts").write_text("../mine.txt\n")
    ours = hashlib.sha256(b"mine").hexdigest(), False
    (scratch / "moving").write_text(json.dumps({"../mine.txt": ours, "run.json": ours}))
    (tmp_path / "out/.run.json.seawall-new").touch()
    run(OLD, tmp_path / "out")
    assert outside.read_text() == "mine"
