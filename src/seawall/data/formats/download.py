"""Fetches a file into the user's cache: whole and with the right checksum, or not at all."""

from __future__ import annotations

import hashlib
import logging
import os
import re
from collections.abc import Callable
from pathlib import Path
from typing import BinaryIO

from seawall.config import InputError, Place
from seawall.data.limits import check_size
from seawall.data.source import RemoteFile

Progress = Callable[[str, int, int], None]
"""Told what is being done, how much of it is done, and how much there is (0 if unknown)."""

TIMEOUT_SECONDS = 30.0

_CHUNK_BYTES = 65_536
_NAME_LENGTH = 60  # file systems allow 255 bytes, and a letter can take four


def cache_path(file: RemoteFile) -> Path:
    """Where a file is kept. The checksum keeps editions of the same name apart."""
    if not (folder := os.environ.get("SEAWALL_CACHE")):
        import pooch

        folder = pooch.os_cache("seawall")
    name = re.sub(r"[^\w.-]", "_", file.name)[-_NAME_LENGTH:]
    return Path(folder) / f"{file.sha256[:16]}-{name}"


def how_to_supply(file: RemoteFile) -> str:
    return (
        f"Get {file.url} (SHA-256 {file.sha256}) another way. Put it, under any name, in a folder "
        f"that you give as --data DIR, or save it as {cache_path(file)}"
    )


def download(file: RemoteFile, place: Place, progress: Progress | None) -> Path:
    import pooch

    def receive(url: str, temporary: str, _: object) -> None:
        with Path(temporary).open("wb") as output:
            receiver = _Receiver(file, output, place, progress)
            pooch.HTTPDownloader(
                progressbar=receiver, chunk_size=_CHUNK_BYTES, timeout=TIMEOUT_SECONDS
            )(url, receiver, None)
        receiver.finish()

    path = cache_path(file)
    logger = pooch.get_logger()
    level = logger.level
    logger.setLevel(logging.WARNING)  # or pooch would print over the caller's progress bar
    try:
        pooch.retrieve(file.url, file.sha256, path.name, path.parent, downloader=receive)
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise place.error(
            f"{file.name} could not be downloaded: {_reason(error)}.", how_to_supply(file)
        ) from None
    finally:
        logger.setLevel(level)
    return path


def _reason(error: Exception) -> str:
    """A few words in place of the nested messages of the HTTP libraries."""
    if (response := getattr(error, "response", None)) is not None:
        return f"the server answered {response.status_code} {response.reason}"
    if isinstance(error, OSError) and error.strerror and not hasattr(error, "request"):
        return f"the cache cannot be written ({error.strerror}); SEAWALL_CACHE moves it"
    if "timed out" in str(error):
        return f"the server was silent for {TIMEOUT_SECONDS:g} seconds"
    if "IncompleteRead" in str(error):
        return "the connection was cut before the end"
    if "CERTIFICATE_VERIFY_FAILED" in str(error):
        return "the server's certificate is not trusted"
    return "the connection failed"


class _Receiver:
    """Both the file and the progress bar of pooch's downloader.

    Only the bar is told the size expected, and only the file sees how much really came.
    """

    def __init__(
        self, file: RemoteFile, output: BinaryIO, place: Place, progress: Progress | None
    ) -> None:
        self.total = 0
        self._file = file
        self._output = output
        self._place = place
        self._progress = progress
        self._received = 0
        self._digest = hashlib.sha256()

    def write(self, chunk: bytes) -> None:
        self._received += len(chunk)
        check_size(max(self._received, self.total), self._place)
        self._output.write(chunk)
        self._digest.update(chunk)
        # A compressed transfer states a size below that of the file.
        self._report(self.total if self.total >= self._received else 0)

    def finish(self) -> None:
        if (found := self._digest.hexdigest()) != self._file.sha256:
            raise self._place.error(
                f"{self._file.url} sent a file with the SHA-256 {found}, not {self._file.sha256}.",
                "The file has changed or came incomplete. Try again; give the edition that the "
                "study names in --data DIR; or, if you trust the new one, change 'sha256'.",
            )
        if self.total != self._received:
            self._report(self._received)

    def _report(self, total: int) -> None:
        if self._progress is not None:
            self._progress(self._file.name, self._received, total)

    def _ignore(self, *_: object) -> None:
        """pooch calls for these, but `write` has done all that is needed."""

    flush = update = reset = close = _ignore
