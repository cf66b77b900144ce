"""Fits that need no search, since one with the very same inputs has been made before."""

from __future__ import annotations

import functools
from collections.abc import Mapping
from typing import Any

from seawall.batches import Workers
from seawall.batches.fingerprint import fingerprint
from seawall.inference.fit import Fit, fit_model
from seawall.inference.objective import Objective


def find_fit(
    objective: Objective, seed: int, saved: Mapping[str, Any], workers: Workers
) -> tuple[Fit, bool]:
    """Also whether it is one of `saved`, the fits of a result folder's record.

    If not, it can be one that this process has made, as when a notebook runs a study again, or one
    that a run made before it was cut short.
    """
    key, journal = fit_inputs(objective, seed), workers.journal("Fitting")
    for each in saved.values():
        if each.get("inputs") == key and (fit := Fit.from_dict(objective, each.get("optimum", {}))):
            return fit, True
    if not (fit := Fit.from_dict(objective, remembered(key) or journal.get(key) or {})):
        remembered(key).update((fit := fit_model(objective, seed)).to_dict())
        journal.put(key, remembered(key))
    return fit, False


@functools.lru_cache(maxsize=256)
def remembered(key: str) -> dict[str, object]:
    """Where the optimum of a recent fit is kept. It is empty at first."""
    return {}


def fit_inputs(objective: Objective, seed: int) -> str:
    return fingerprint(seed, objective)
