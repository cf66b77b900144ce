"""A checksum of all that some work is given, so that no list of it has to be kept up to date."""

from __future__ import annotations

import functools
import hashlib
import pickle
from collections.abc import Mapping, Set
from importlib.metadata import version
from typing import cast

import numpy as np

from seawall.config import Place
from seawall.model import Model, Node, graph

_VERSION = version("seawall")


def fingerprint(*inputs: object) -> str:
    """It leaves out only where things were written, and what an object has worked out itself."""
    seen: dict[int, tuple[object, bytes]] = {}

    def digest(x: object) -> bytes:
        if id(x) not in seen:
            for each in graph.walk([x], lambda n: id(n) in seen) if isinstance(x, Node) else [x]:
                seen.setdefault(id(each), (each, hashlib.sha256(content(each)).digest()))
        return seen[id(x)][1]

    def content(x: object) -> bytes:
        match x:
            case Place():
                return b""
            case Model():
                return x.checksum.encode()
            case np.ndarray():
                return digest((x.dtype.str, x.shape)) + x.tobytes()
            case Mapping():
                return digest(list(x.items()))
            case Set():
                return b"".join(sorted(map(digest, x)))
            case list() | tuple():
                return b"".join(map(digest, x))
            case functools.partial():
                return digest((x.func, x.args, x.keywords))
            case _ if type(x).__module__.startswith("seawall."):
                return digest((type(x).__name__, _given(x)))
        return pickle.dumps(x, protocol=5)

    return digest((_VERSION, *inputs)).hex()


def _given(x: object) -> dict[str, object]:
    def is_derived(name: str) -> bool:
        return isinstance(getattr(type(x), name, None), functools.cached_property)

    state = cast(dict[str, object], x.__getstate__() or {})
    return {name: value for name, value in state.items() if not is_derived(name)}
