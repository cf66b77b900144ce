"""Assumed values that are uncertain. Each draw takes its own, whatever the data say."""

from __future__ import annotations

import zlib
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from seawall.model import Array
from seawall.model.distributions import Distribution
from seawall.scenarios.scenario import Lever
from seawall.scenarios.settings import Target


@dataclass(frozen=True, kw_only=True, eq=False)
class UncertainInput(Lever):
    target: Target
    distribution: Distribution

    @property
    def is_date(self) -> bool:
        return self.target.parameter.is_date


def draw_inputs(inputs: Sequence[UncertainInput], count: int, seed: int) -> Array:
    """By draw and input. Each follows from the seed, its input's name and its own number alone."""
    values = np.empty((count, len(inputs)))
    for column, each in zip(values.T, inputs, strict=True):
        random = np.random.default_rng([seed, zlib.crc32(each.name.encode()), 1])
        column[:] = each.distribution.quantile(random.random(count))
    return values
