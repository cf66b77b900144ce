"""Every combination of some values, in pieces that can be run anywhere and in any order."""

from __future__ import annotations

import hashlib
import math
from dataclasses import dataclass

import numpy as np

from seawall.model import Array
from seawall.scenarios.scenario import Axis, Experiment, VariedScenario, combinations

PIECE = 4096
"""Runs. A piece is the most that an interruption can lose for each worker."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Sweep(VariedScenario):
    measures: tuple[str, ...]

    @property
    def runs(self) -> int:
        return math.prod(len(axis.values) for axis in self.axes)


@dataclass(frozen=True, eq=False)
class SweepJob:
    """All that a worker needs to run any piece of a sweep."""

    experiment: Experiment
    axes: tuple[Axis, ...]
    runs: int

    @property
    def pieces(self) -> range:
        return range(-(-self.runs // PIECE))

    def positions(self, piece: int) -> Array:
        return combinations(self.axes, range(self.runs)[piece * PIECE : (piece + 1) * PIECE])

    def __call__(self, piece: int, threads: int) -> Array:
        """By run: the measures, then the status and the last day that `Runs` describes."""
        runs = self.experiment.run(self.positions(piece), threads)
        return np.column_stack([runs.final, runs.status, runs.last_day])

    def fingerprint(self) -> str:
        """Equal only for jobs that give the same results."""
        experiment, digest = self.experiment, hashlib.sha256()
        timelines = [*experiment.base.values(), *(edit.timeline for edit in experiment.edits)]
        reproduction = experiment.simulator.reproduction
        described = (
            (PIECE, experiment.period, experiment.first_day, list(experiment.base)),
            (experiment.simulator.kernel.text, experiment.simulator.kernel.slots),
            reproduction and reproduction.kernel.text,
            [(edit.parameter.name, edit.is_factor) for edit in experiment.edits],
            [(axis.name, axis.is_factor, len(axis.values)) for axis in self.axes],
            [timeline.values.shape for timeline in timelines],
        )
        digest.update(repr(described).encode())
        for timeline in timelines:
            digest.update(timeline.days.tobytes() + timeline.values.tobytes())
        for axis in self.axes:
            digest.update(axis.cells(axis.values).tobytes())
        return digest.hexdigest()
