"""Every combination of some values."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from seawall.model import Array
from seawall.scenarios.scenario import Axis, Experiment, VariedScenario, combinations


@dataclass(frozen=True, kw_only=True, eq=False)
class Sweep(VariedScenario):
    measures: tuple[str, ...]

    @property
    def runs(self) -> int:
        return math.prod(len(axis.values) for axis in self.axes)


def swept(experiment: Experiment, axes: tuple[Axis, ...], some: range) -> Array:
    """By run: the measures, then the status and the last day that `Runs` describes."""
    runs = experiment.run(combinations(axes, some))
    return np.column_stack([runs.final, runs.status, runs.last_day])
