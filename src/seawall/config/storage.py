"""Files that are kept for later: whole or absent, on the disk itself, and checked before use."""

from __future__ import annotations

import errno
import hashlib
import os
import sys
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any

from seawall.config.problems import Place

_CANNOT_SYNC = (errno.EINVAL, errno.ENOTSUP)
"""What some network and virtual file systems answer."""


def cache_folder() -> Path:
    from platformdirs import user_cache_path

    return Path(os.environ.get("SEAWALL_CACHE") or user_cache_path("seawall"))


@contextmanager
def writing(path: Path) -> Iterator[None]:
    """Says in a sentence why the system would not have it."""
    try:
        yield
    except ConnectionError:  # a cluster's, on which the rows were being made
        raise
    except OSError as error:
        is_full = error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
        cure = "Make room for it" if is_full else "Close it if it is open, check its permissions"
        raise Place(str(path)).error(
            f"This file cannot be written: {error.strerror or error}.",
            f"{cure}, or choose another folder for the results.",
        ) from None


def sync(file: IO[Any]) -> None:
    """Wait until what was written would outlast a power cut."""
    file.flush()
    _sync(file.fileno())


def _sync(descriptor: int) -> None:
    try:
        os.fsync(descriptor)
    except OSError as error:
        if error.errno not in _CANNOT_SYNC:
            raise


def sync_folder(folder: Path) -> None:
    """The same for the names in it. Windows has no call for that."""
    if sys.platform != "win32":
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            _sync(descriptor)
        finally:
            os.close(descriptor)


def write_whole(path: Path, content: bytes) -> None:
    """Whoever reads it meanwhile, or after a crash, finds the old file or the new."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{uuid.uuid4().hex}.draft")
    try:
        with draft.open("wb") as file:
            file.write(content)
            sync(file)
        draft.replace(path)
        sync_folder(path.parent)
    finally:
        with suppress(OSError):
            draft.unlink()


def sha256_of(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def sealed(content: bytes) -> bytes:
    """With its checksum after it, on the same line."""
    return content + b" //" + hashlib.sha256(content).hexdigest().encode()


def unsealed(kept: bytes) -> bytes | None:
    """None if it has been damaged."""
    content = kept.rpartition(b" //")[0]
    return content if sealed(content) == kept else None
