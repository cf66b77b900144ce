"""Finds the bytes of a file: by its path, or by its checksum wherever a copy may be."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from functools import cached_property
from pathlib import Path, PurePath

from seawall.config import Place
from seawall.config.problems import nearest
from seawall.config.storage import sha256_of
from seawall.data.formats.download import cache_path
from seawall.data.limits import MAX_FILE_BYTES, check_room, check_size
from seawall.data.source import RemoteFile


def read_bytes(path: Path, place: Place) -> bytes:
    try:
        if not path.is_file():
            cause = f"{path} is not a file." if path.exists() else f"There is no file {path}."
            raise place.error(cause, _other_name(path))
        check_size(size := path.stat().st_size, place)
        check_room(size, place)
        return path.read_bytes()
    except OSError as error:
        raise place.error(
            f"{path} cannot be read: {error.strerror}.",
            "Check its permissions, and close any program that has it open.",
        ) from None


def _other_name(path: Path) -> str:
    others = [other.name for other in path.parent.glob("*") if other.is_file()]
    if (meant := nearest(path.name, others)) is not None:
        return f"Did you mean '{meant}'?"
    return "Give the path of a file. In a study, paths start from its folder."


class Copies:
    """Copies of remote files on this machine. No file is hashed twice."""

    def __init__(self, folders: Sequence[Path]) -> None:
        self.folders = tuple(folders)
        self._checksums: dict[Path, str] = {}

    def find(self, file: RemoteFile) -> Path | None:
        for path in self._candidates(file):
            if self._checksum(path) == file.sha256:
                return path
        return None

    def forget(self, path: Path) -> None:
        """Note that a file has been replaced."""
        self._checksums.pop(path, None)

    def _candidates(self, file: RemoteFile) -> Iterator[Path]:
        """Likeliest first. Every match has the same bytes, so the order affects only the time."""
        name = PurePath(file.name)
        yield from (Path(folder) / name.name for folder in self.folders)
        yield from (path for path in self._paths if path.name == name.name)
        yield cache_path(file)
        yield from sorted(self._paths, key=lambda path: path.suffix != name.suffix)

    @cached_property
    def _paths(self) -> list[Path]:
        paths: list[Path] = []
        for folder in self.folders:
            for parent, subfolders, names in os.walk(folder):
                subfolders[:] = sorted(name for name in subfolders if not name.startswith("."))
                paths += (Path(parent, name) for name in sorted(names))
        return paths

    def _checksum(self, path: Path) -> str | None:
        if path not in self._checksums:
            try:
                if not path.is_file() or path.stat().st_size > MAX_FILE_BYTES:
                    return None
                self._checksums[path] = sha256_of(path)
            except OSError:
                return None  # a file that cannot be read is of no use, whatever it holds
        return self._checksums[path]
