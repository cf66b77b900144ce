"""Fits that need no search, since one with the very same inputs has been made before."""

from __future__ import annotations

import functools
import hashlib
import pickle
from collections.abc import Mapping, Set
from importlib.metadata import version
from typing import Any

import numpy as np

from seawall.config import Place
from seawall.inference.fit import Fit, fit_model
from seawall.inference.objective import Objective
from seawall.model import Model, Node, graph

_VERSION = version("seawall")


def find_fit(objective: Objective, seed: int, saved: Mapping[str, Any]) -> tuple[Fit, bool]:
    """Also whether it is one of `saved`, the fits of a result folder's record.

    If not, it can be one that this process has made, as when a notebook runs a study again.
    """
    key = fit_inputs(objective, seed)
    for each in saved.values():
        if each.get("inputs") == key and (fit := Fit.from_dict(objective, each.get("optimum", {}))):
            return fit, True
    if not (fit := Fit.from_dict(objective, remembered(key))):
        remembered(key).update((fit := fit_model(objective, seed)).to_dict())
    return fit, False


@functools.lru_cache(maxsize=256)
def remembered(key: str) -> dict[str, object]:
    """Where the optimum of a recent fit is kept. It is empty at first."""
    return {}


def fit_inputs(objective: Objective, seed: int) -> str:
    """A checksum of all that a search is given, so that no list of it has to be kept up to date.

    It leaves out only where things were written, and what an object has worked out from the rest.
    """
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
            case _ if type(x).__module__.startswith("seawall."):
                return digest((type(x).__name__, _given(x)))
        return pickle.dumps(x, protocol=5)

    return digest((_VERSION, seed, objective)).hex()


def _given(x: object) -> dict[str, object]:
    def is_derived(name: str) -> bool:
        return isinstance(getattr(type(x), name, None), functools.cached_property)

    return {name: value for name, value in vars(x).items() if not is_derived(name)}
