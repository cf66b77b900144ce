"""The draws behind the page's bands and intervals."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

import numpy as np

from seawall.config import InputError
from seawall.inference.samples import Samples
from seawall.study.folder.saved import load_results
from seawall.study.runner import Runner

MOST_DRAWS = 200


def samples_of(runner: Runner, saved: Path | None) -> dict[str, Samples]:
    """By fit: the first of the draws that a run makes of it, or if it makes none, quick ones."""
    count = min(MOST_DRAWS, runner.study.sampling.count or MOST_DRAWS)

    def of_fit(name: str) -> Samples:
        if name not in runner.study.sampling.scenarios:
            return runner.samples(name, count, is_quick=True)
        first = runner.samples(name, 1)
        kept = _kept(saved, name, first, count) if saved and name in runner.reused else None
        return kept or runner.samples(name, count)

    return {name: of_fit(name) for name in runner.study.fits}


def _kept(folder: Path, fit: str, first: Samples, count: int) -> Samples | None:
    """A finished run's draws. If their first is the one that we get, they were made in our way."""
    try:
        table = load_results(folder).tables["uncertainty/draws"]
        rows = table[(table["fit"] == fit) & (table["draw"] <= count)]
        vectors = rows["value"].to_numpy(float).reshape(count, first.vectors.size)
    except (InputError, KeyError, TypeError, ValueError):
        return None
    if not np.allclose(vectors[:1], first.vectors, rtol=1e-9, atol=0):
        return None
    has_converged = rows["converged"].to_numpy(bool)[:: first.vectors.size]
    return replace(first, vectors=vectors, has_converged=has_converged)
