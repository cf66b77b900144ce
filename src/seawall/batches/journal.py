"""The finished pieces of a task, on disk, from which a run that was cut short goes on.

Each is a line: its key, its result as JSON, and their checksum. So damage loses only the lines that
it touches, and unlike a pickle, a folder from someone else can run no code.
"""

from __future__ import annotations

import base64
import io
import json
import math
import time
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from seawall.config.storage import sealed, sync, sync_folder, unsealed, writing

_ARRAY = "npy"
_SYNC_SECONDS = 1
"""Of work that a power cut can lose. A kill loses no finished piece."""
_SMALL, _BYTES_A_SECOND = 1_000_000, 10_000_000
"""A result that is not small, and came faster than this, is as quick to make again as to keep."""


class Journal:
    """With no path, it keeps nothing."""

    def __init__(self, path: Path | None) -> None:
        self.path, self._synced = path, -math.inf

    def get(self, key: str) -> Any:
        """None if there is no whole result."""
        if not self.path or key not in self._offsets:
            return None
        with suppress(OSError), self.path.open("rb") as file:
            file.seek(self._offsets[key])
            found, _, text = (unsealed(file.readline().rstrip()) or b"").partition(b" ")
            if found == key.encode():
                return json.loads(text, object_hook=_decoded)
        return None

    def put(self, key: str, result: object, seconds: float = math.inf) -> None:
        """`result` is made of arrays and what JSON holds, and took `seconds` to make."""
        if not self.path or _size(result) > _SMALL + _BYTES_A_SECOND * seconds:
            return
        line = sealed(f"{key} {json.dumps(result, default=_encoded)}".encode())
        with writing(self.path), self.path.open("ab") as file:
            is_new = not file.tell()
            file.write(b"\n" + line + b"\n")  # the last line may have been cut short
            if time.monotonic() > self._synced + _SYNC_SECONDS:
                sync(file)
                self._synced = time.monotonic()
            if is_new:
                sync_folder(self.path.parent)

    def discard(self) -> None:
        if self.path:
            with suppress(OSError):
                self.path.unlink()

    @cached_property
    def _offsets(self) -> dict[str, int]:
        """Of the lines that earlier runs wrote."""
        assert self.path
        found, offset = {}, 0
        with suppress(OSError), self.path.open("rb") as file:
            for line in file:
                found[line[: line.find(b" ") + 1].decode("latin-1").strip()] = offset
                offset += len(line)
        return found


def _size(result: object) -> int:
    if isinstance(result, dict | list | tuple):
        return sum(map(_size, result.values() if isinstance(result, dict) else result))
    return result.nbytes if isinstance(result, np.ndarray) else 0


def _encoded(x: np.ndarray | np.generic) -> object:
    if isinstance(x, np.generic):
        return x.item()
    np.save(content := io.BytesIO(), x, allow_pickle=False)
    return {"": _ARRAY, _ARRAY: base64.b64encode(content.getbuffer()).decode()}


def _decoded(x: dict[str, Any]) -> object:
    return np.load(io.BytesIO(base64.b64decode(x[_ARRAY]))) if x.get("") == _ARRAY else x
