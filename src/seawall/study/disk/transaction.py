"""A result folder changes whole or not at all.

It can be the user's own folder, so it cannot be swapped for another. Instead:

1. Each new file is written as a hidden draft beside its place, and synced. `drafts` lists them.
2. `moving` is written, with the checksum of each and whether it replaces a file.
3. All the old files are set aside, and only then do the drafts take their places. So no program
   ever finds old and new together. Moving the last draft is what makes the change count.

Until then `settled` finds the old files, and whoever opens the folder next puts them back.
"""

from __future__ import annotations

import errno
import json
import os
import time
from collections.abc import Collection, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path, PureWindowsPath
from typing import BinaryIO

from seawall.config import InputError, Place
from seawall.config.storage import sha256_of, sync, sync_folder, write_whole, writing
from seawall.study.disk.lock import locked
from seawall.study.disk.snapshot import Snapshot

SCRATCH = ".seawall"
_DRAFTS, _MOVING = f"{SCRATCH}/drafts", f"{SCRATCH}/moving"
_PAUSES = (0.05, 0.2, 0.5)
"""In seconds. On Windows, a virus scanner holds a new file for a moment."""


class Transaction:
    def __init__(self, folder: Path) -> None:
        self.folder, self.scratch = folder, folder / SCRATCH
        self.checksums: dict[str, str] = {}
        """The SHA-256 of each draft, in the order in which they were written."""

    @contextmanager
    def draft(self, name: str) -> Iterator[BinaryIO]:
        with writing(path := self.folder / name):
            if path.is_dir():
                raise IsADirectoryError(errno.EISDIR, "a folder has its name")
            with (self.folder / _DRAFTS).open("a", encoding="utf-8") as listed:
                listed.write(f"{name}\n")
                sync(listed)
            path.parent.mkdir(parents=True, exist_ok=True)
            with _new(path).open("w+b") as file:
                yield file
                sync(file)
            self.checksums[name] = sha256_of(_new(path))

    def write_text(self, name: str, text: str) -> None:
        with self.draft(name) as file:
            file.write(text.encode())

    def snapshot(self, name: str) -> Snapshot:
        """Of a draft. It can be read both before and after the change."""
        return Snapshot(self.folder / name, _new(self.folder / name))

    def commit(self, never_absent: Collection[str] = ()) -> None:
        """A file that is `never_absent` is copied aside and not moved, as the last one is."""
        *others, last = paths = [self.folder / name for name in self.checksums]
        moving = {n: (x, os.path.lexists(self.folder / n)) for n, x in self.checksums.items()}
        copied = {self.folder / name for name in never_absent if moving[name][1]}
        with writing(self.folder):
            for path in copied:
                with _old(path).open("wb") as copy:
                    copy.write(path.read_bytes())
                    sync(copy)
            self._sync(paths)
            write_whole(self.folder / _MOVING, json.dumps(moving).encode())
        for path in (x for x in others if os.path.lexists(x) and x not in copied):
            _move(path, _old(path), path)
        for some in (others, [last]):
            for path in some:
                _move(_new(path), path, path)
            with writing(self.folder):
                self._sync(some)

    def _sync(self, paths: Collection[Path]) -> None:
        for each in {x for path in paths for x in path.parents if x.is_relative_to(self.folder)}:
            sync_folder(each)


@contextmanager
def changing(folder: Path) -> Iterator[Transaction]:
    """Keeps other runs out meanwhile. Whatever has not been committed by the end is undone."""
    with ExitStack() as stack:
        try:
            is_ours = stack.enter_context(locked(folder / SCRATCH / "lock"))
        except OSError as error:
            raise Place(str(folder)).error(
                f"The results cannot be written here: {error.strerror}.", "Choose another folder."
            ) from None
        if not is_ours:
            raise Place(str(folder)).error(
                "Another run is writing its results here.",
                "Wait until it ends, or choose another folder.",
            )
        _tidy(folder)
        try:
            yield Transaction(folder)
        finally:
            # If this fails, the folder still loads as it should, and the next run tries again.
            with suppress(InputError):
                _tidy(folder)


def settled(folder: Path, name: str) -> Path:
    """Where a file is as of the last change that counts."""
    path = folder / name
    _, existed = _unfinished(folder).get(name, ("", None))
    return _old(path) if existed is False or (existed and _old(path).exists()) else path


def is_changing(folder: Path) -> bool:
    return (folder / _DRAFTS).exists()


def is_within(name: str) -> bool:
    """Whether a name from a folder's own files, which anyone may have written, stays inside it."""
    path = PureWindowsPath(name)  # it knows the separators of every system
    return bool(path.name) and not path.anchor and ".." not in path.parts


def _unfinished(folder: Path) -> dict[str, tuple[str, bool]]:
    """What `moving` says, if its change was begun and does not count."""
    with suppress(OSError, ValueError, TypeError, IndexError):
        written = dict(json.loads((folder / _MOVING).read_bytes()))
        moving = {name: (sha256, existed) for name, (sha256, existed) in written.items()}
        if all(map(is_within, moving)) and _new(folder / [*moving][-1]).exists():
            return moving
    return {}


def _tidy(folder: Path) -> None:
    """It can itself be cut short at any point, and begun again."""
    if not is_changing(folder):
        return
    with writing(folder):
        for name, (sha256, existed) in [*_unfinished(folder).items()][:-1]:
            if (path := folder / name).exists() and sha256_of(path) != sha256:
                continue  # it is the old one, or someone has edited it since
            if not existed:
                path.unlink(missing_ok=True)
            elif os.path.lexists(_old(path)):
                _move(_old(path), path, path)
            sync_folder(path.parent)
        (folder / _MOVING).unlink(missing_ok=True)
        sync_folder(folder / SCRATCH)
        names = (folder / _DRAFTS).read_text("utf-8", "replace").replace("\0", "").split("\n")
        for path in (folder / name for name in names if is_within(name)):
            _new(path).unlink(missing_ok=True)
            _old(path).unlink(missing_ok=True)
        for path in (*(folder / SCRATCH).glob("*.draft"), folder / _DRAFTS):
            path.unlink()


def _move(source: Path, target: Path, called: Path) -> None:
    with writing(called):
        for pause in _PAUSES:
            with suppress(PermissionError):
                source.replace(target)
                return
            time.sleep(pause)
        source.replace(target)


def _new(path: Path) -> Path:
    return path.with_name(f".{path.name}.seawall-new")


def _old(path: Path) -> Path:
    return path.with_name(f".{path.name}.seawall-old")
