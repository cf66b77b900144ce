"""A lock that the system lifts when its process ends, however it ends."""

from __future__ import annotations

import errno
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

_TAKEN = (errno.EACCES, errno.EAGAIN)


@contextmanager
def locked(path: Path) -> Iterator[bool]:
    """Whether it could be had. It leaves no file, and its folder only if that holds others."""
    with _opened(path) as file:
        # A file that was removed after it was opened here is no longer the lock.
        is_ours = _lock(file) and _is_at(file, path)
        try:
            yield is_ours
        finally:
            if sys.platform == "win32":
                file.close()  # or it could not be removed
            if is_ours:
                with suppress(OSError):
                    path.unlink()
                    path.parent.rmdir()


def _opened(path: Path) -> BinaryIO:
    with suppress(FileNotFoundError, FileExistsError):  # its folder went with the last holder
        path.parent.mkdir(parents=True, exist_ok=True)
        return path.open("ab")
    path.parent.mkdir(parents=True, exist_ok=True)
    return path.open("ab")


def _lock(file: BinaryIO) -> bool:
    """A file system that has no locks, as on some clusters, must not stop every run."""
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        return error.errno not in _TAKEN
    return True


def _is_at(file: BinaryIO, path: Path) -> bool:
    return sys.platform == "win32" or (
        path.exists() and os.path.samestat(os.fstat(file.fileno()), path.stat())
    )
