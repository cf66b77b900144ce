"""A result file as it was at one moment, whatever later runs write in its place."""

from __future__ import annotations

import hashlib
import io
import os
import shutil
import tempfile
import weakref
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

_MOST_BYTES_HELD = 2_000_000


class Snapshot:
    """A small file is held in memory. A large one stays on disk, closed, and is read on use.

    It gets a second name among the temporary files, which outlasts the replacing of the first.
    Where the file system allows none, a file that has been replaced can only be refused.
    """

    def __init__(self, path: Path, found_at: Path) -> None:
        """While its folder is being changed, a file can be `found_at` another path than its own."""
        self.path = path
        self._content: bytes | None = None
        self._names, self._stamp = [path.absolute(), found_at.absolute()], (0, 0, 0)
        with suppress(OSError), found_at.open("rb") as file:  # a missing file is reported on use
            self._stamp = _stamp(file)
            if self._stamp[0] <= _MOST_BYTES_HELD:
                self._content = file.read()
            else:
                private = tempfile.mkdtemp(prefix="seawall-")
                weakref.finalize(self, shutil.rmtree, private, ignore_errors=True)
                os.link(found_at, link := Path(private, path.name))
                self._names.append(link)

    def has_checksum(self, sha256: str) -> bool:
        """Git and some mail programs give lines Windows' endings, which changes no result."""
        with suppress(OSError), self.open() as file:
            if hashlib.file_digest(file, "sha256").hexdigest() == sha256:
                return True
            file.seek(0)
            digest = hashlib.sha256()
            for line in file:
                digest.update(line.replace(b"\r\n", b"\n"))
            return digest.hexdigest() == sha256
        return False

    def open(self) -> io.BytesIO | io.BufferedReader:
        """Raises `OSError` if what it held is no longer to be had."""
        if self._content is not None:
            return io.BytesIO(self._content)
        for name in self._names:
            with suppress(OSError):
                if _stamp(file := name.open("rb")) == self._stamp:
                    return file
                file.close()
        self._names[0].open("rb").close()
        raise OSError(0, "it has been replaced since these results were made or loaded")

    def __getstate__(self) -> dict[str, object]:
        """A pickle holds the content, since it can outlive the folder or leave the machine."""
        with suppress(OSError), self.open() as file:
            return vars(self) | {"_content": file.read()}
        return vars(self)


def _stamp(file: BinaryIO) -> tuple[int, int, int]:
    status = os.fstat(file.fileno())
    return status.st_size, status.st_mtime_ns, status.st_ino
