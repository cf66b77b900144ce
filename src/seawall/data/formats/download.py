"""Fetches a file into the user's cache: whole and with the right checksum, or not at all."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from time import sleep, time
from typing import TYPE_CHECKING

from seawall.config import InputError, Place
from seawall.config.storage import cache_folder, write_whole
from seawall.data.limits import check_size
from seawall.data.source import RemoteFile
from seawall.data.wording import counted

if TYPE_CHECKING:
    import requests

Progress = Callable[[str, int, int], None]
"""Told what is being done, how much of it is done, and how much there is (0 if unknown)."""

TIMEOUT_SECONDS = 30.0

_CONNECT_SECONDS = 5.0
_PAUSES = (1.0, 2.0, 4.0)
"""In seconds, before each further attempt."""
_LONGEST_PAUSE = 30.0
_PASSING_STATUSES = (408, 429, 500, 502, 503, 504)
_CUTS = (ConnectionResetError, ConnectionAbortedError, BrokenPipeError)
_CHUNK_BYTES = 65_536
_NAME_LENGTH = 60  # file systems allow 255 bytes, and a letter can take four


def cache_path(file: RemoteFile) -> Path:
    """Where a file is kept. The checksum keeps editions of the same name apart."""
    name = re.sub(r"[^\w.-]", "_", file.name)[-_NAME_LENGTH:]
    return cache_folder() / f"{file.sha256[:16]}-{name}"


def how_to_supply(file: RemoteFile) -> str:
    return (
        f"Get {file.url} (SHA-256 {file.sha256}) another way. Put it, under any name, in a folder "
        f"that you give as --data DIR, or save it as {cache_path(file)}"
    )


def download(file: RemoteFile, place: Place, progress: Progress | None) -> Path:
    content = _persevere(file, place, progress or (lambda *_: None))
    if (found := hashlib.sha256(content).hexdigest()) != file.sha256:
        raise place.error(
            f"{file.url} sent a file with the SHA-256 {found}, not {file.sha256}.",
            "The file has changed or came incomplete. Try again; give the edition that the "
            "study names in --data DIR; or, if you trust the new one, change 'sha256'.",
        )
    try:
        write_whole(path := cache_path(file), content)
    except OSError as error:
        reason = f"the cache cannot be written ({error.strerror}); SEAWALL_CACHE moves it"
        raise place.error(
            f"{file.name} could not be kept: {reason}.", how_to_supply(file)
        ) from None
    return path


def _persevere(file: RemoteFile, place: Place, progress: Progress) -> bytes:
    attempts = 0
    while True:
        try:
            return _receive(file, place, progress)
        except InputError:
            raise
        except (OSError, ValueError) as error:
            failure = _Failure.of(error)
        if not failure.may_pass or attempts == len(_PAUSES):
            tried = counted(attempts + 1, "attempt")
            cause = f"{file.name} could not be downloaded in {tried}: {failure.reason}."
            raise place.error(cause, how_to_supply(file))
        sleep(max(_PAUSES[attempts], failure.pause))
        attempts += 1


def _receive(file: RemoteFile, place: Place, progress: Progress) -> bytes:
    import requests

    chunks, size, patience = [], 0, (_CONNECT_SECONDS, TIMEOUT_SECONDS)
    with requests.get(file.url, stream=True, timeout=patience) as response:
        response.raise_for_status()
        check_size(stated := int(response.headers.get("Content-Length", 0)), place)
        for chunk in response.iter_content(_CHUNK_BYTES):
            check_size(size := size + len(chunk), place)
            chunks.append(chunk)
            # A compressed transfer states a size below that of the file.
            progress(file.name, size, stated if stated >= size else 0)
    if stated != size:
        progress(file.name, size, size)
    return b"".join(chunks)


@dataclass(frozen=True)
class _Failure:
    reason: str
    """A few words in place of the nested messages of the HTTP libraries."""
    may_pass: bool = False
    pause: float = 0.0
    """The seconds that the server asks to be left alone."""

    @staticmethod
    def of(error: Exception) -> _Failure:
        """If no server is reached, there is most likely no network, and waiting will not help."""
        import ssl

        from requests import exceptions

        def came_of(*kinds: type[Exception]) -> bool:
            return any(isinstance(each, kinds) for each in _causes(error))

        if isinstance(error, exceptions.HTTPError) and error.response is not None:
            return _Failure.answered(error.response)
        if came_of(ssl.SSLCertVerificationError):
            return _Failure("the server's certificate is not trusted")
        if not came_of(exceptions.ConnectTimeout, exceptions.ProxyError):
            if came_of(TimeoutError):
                return _Failure(f"the server was silent for {TIMEOUT_SECONDS:g} seconds", True)
            if came_of(exceptions.ChunkedEncodingError, *_CUTS, ssl.SSLEOFError):
                return _Failure("the connection was cut before the end", True)
        return _Failure("the connection failed")

    @staticmethod
    def answered(response: requests.Response) -> _Failure:
        reason = f"the server answered {response.status_code} {response.reason}".strip()
        if (pause := _seconds(response.headers.get("Retry-After", ""))) > _LONGEST_PAUSE:
            return _Failure(f"{reason}, and asks for a wait of {pause:,.0f} seconds")
        return _Failure(reason, response.status_code in _PASSING_STATUSES, pause)


def _causes(error: BaseException | None) -> Iterator[BaseException]:
    while error is not None:
        yield error
        error = error.__cause__ or error.__context__


def _seconds(retry_after: str) -> float:
    """It is a number of them, or a date. What is neither asks for none."""
    from email.utils import parsedate_to_datetime

    if retry_after.strip().isdecimal():
        return float(retry_after)
    try:
        return parsedate_to_datetime(retry_after).timestamp() - time()
    except (ValueError, OverflowError):
        return 0.0
