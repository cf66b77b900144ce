"""The one file inside a zip or gzip archive."""

from __future__ import annotations

import gzip
import io
import re
import shutil
import zipfile
import zlib
from typing import IO

from seawall.config import Place, listed
from seawall.data.limits import MAX_FILE_BYTES, check_room, check_size

ZIP = b"PK\x03\x04"

_BESIDE = re.compile(r"(?i)\.(pdf|html?|docx?|md|png)$|readme|licen[cs]e")
_GZIP = b"\x1f\x8b"
_WORKBOOK_PARTS = frozenset(["xl/workbook.xml", "xl/workbook.bin", "content.xml"])


def unpacked(raw: bytes, place: Place) -> bytes:
    """A file that is no archive, or is a workbook, comes back as it is."""
    try:
        if raw.startswith(_GZIP):
            with gzip.GzipFile(fileobj=io.BytesIO(raw)) as file:
                size = file.seek(MAX_FILE_BYTES + 1)  # measures it, and keeps nothing
                file.rewind()
                raw = _read(file, size, place)
        elif raw.startswith(ZIP) and zipfile.is_zipfile(io.BytesIO(raw)):
            with zipfile.ZipFile(io.BytesIO(raw)) as archive:
                if _WORKBOOK_PARTS.isdisjoint(archive.namelist()):
                    raw = _only_member(archive, place)
    except (OSError, EOFError, RuntimeError, zlib.error, zipfile.BadZipFile) as error:
        raise place.error(
            f"The archive cannot be read ({error}).",
            "It may be cut short or have a password. Unpack it, or download it again.",
        ) from None
    return raw


def _only_member(archive: zipfile.ZipFile, place: Place) -> bytes:
    names = [n for n in archive.namelist() if not n.endswith("/") and not n.startswith("__MACOSX")]
    names = [name for name in names if not _BESIDE.search(name)] or names
    if len(names) != 1:
        raise place.error(
            f"The file is an archive of {len(names)} files: {listed(names)}.",
            "Unpack it, and name the one with the data.",
        )
    with archive.open(names[0]) as file:
        return _read(file, archive.getinfo(names[0]).file_size, place)


def _read(file: IO[bytes] | gzip.GzipFile, size: int, place: Place) -> bytes:
    """In parts, since the whole at once is held twice over."""
    check_size(size, place)
    check_room(size, place)
    shutil.copyfileobj(file, content := io.BytesIO())
    return content.getvalue()
