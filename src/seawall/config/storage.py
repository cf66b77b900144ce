"""Files that are kept for later: whole or absent, on the disk itself, and checked before use."""

from __future__ import annotations

import errno
import hashlib
import os
import sys
import uuid
from contextlib import suppress
from pathlib import Path

_CANNOT_SYNC = (errno.EINVAL, errno.ENOTSUP)
"""What some network and virtual file systems answer."""


def cache_folder() -> Path:
    if not (folder := os.environ.get("SEAWALL_CACHE")):
        import pooch

        folder = pooch.os_cache("seawall")
    return Path(folder)


def sync(descriptor: int) -> None:
    """Wait until what was written would outlast a power cut."""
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
            sync(descriptor)
        finally:
            os.close(descriptor)


def write_whole(path: Path, content: bytes) -> None:
    """Whoever reads it meanwhile, or after a crash, finds the old file or the new."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{uuid.uuid4().hex}.draft")
    try:
        with draft.open("wb") as file:
            file.write(content)
            file.flush()
            sync(file.fileno())
        draft.replace(path)
        sync_folder(path.parent)
    finally:
        with suppress(OSError):
            draft.unlink()


def sealed(content: bytes) -> bytes:
    """With its checksum after it, on the same line."""
    return content + b" //" + hashlib.sha256(content).hexdigest().encode()


def unsealed(kept: bytes) -> bytes | None:
    """None if it has been damaged."""
    content = kept.rpartition(b" //")[0]
    return content if sealed(content) == kept else None
