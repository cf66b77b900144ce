"""From the model's runs to samples of what will be reported.

A model left to itself keeps growing at today's rate, and that forecasts worse than "no change":
people and governments react. What it says about a change of rate, as from a variant or from
immunity, does hold. So today's growth is damped, and the rest is kept.

Everything here is a logarithm. docs/forecasts.md says on which data the constants were chosen.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from seawall.analyses.forecast.weeks import History
from seawall.model import Array

_DAMPING = 0.6
"""The share of a week's growth that is left in the next."""
_OBSERVED_GROWTH = 0.5
"""The weight of last week's growth as it was observed, against the model's."""
_FEW = 100
"""A weekly count this small is trusted as much as the model's value for it."""
_MODEL_SPREAD = 0.8
"""The runs' differences are damped too."""
_OWN_SPREAD = 0.7
"""The scale of what the model leaves out, as a share of the mean size of earlier errors."""
_TAILS = 5
"""Degrees of freedom of Student's t."""
_HALF_LIFE = 12
"""In weeks, of an earlier error's weight."""
_USUAL_ERROR = 0.12
"""For each week ahead. It counts as one earlier error, for series that have none."""
_CREDIBLE = 0.7
"""A surprise of more than this in a week, about twofold, is put down to faulty reporting."""
_LARGEST = 35.0
"""Counts stay whole numbers up to here."""


@dataclass(frozen=True, eq=False)
class TrendInputs:
    """About one output."""

    history: History
    ahead: Array
    """How many weeks each forecast week lies beyond the last that is known."""
    runs: Array
    """By run and week: the last two known, then those to forecast. The first is the fit's own."""

    @cached_property
    def _unit(self) -> float:
        """What is added before a logarithm is taken."""
        return 1 if self.history.is_count else float(np.nanmean(self.history.values)) / 100 or 1

    @cached_property
    def _observed(self) -> Array:
        return np.log1p(self.history.values / self._unit)

    @cached_property
    def _model(self) -> Array:
        return np.log1p(np.maximum(self.runs, 0) / self._unit)

    @property
    def _trust(self) -> float:
        """In the last week's value."""
        count = float(self.history.values[-1]) + 1
        return count / (count + _FEW) if self.history.is_count else 1

    @property
    def _growth(self) -> float:
        """The model's, in the last week known."""
        return float(self._model[0, 1] - self._model[0, 0])

    @cached_property
    def deviations(self) -> Array:
        """By run and week: how far its change since the last known week is from the usual one."""
        changes = self._model[:, 2:] - self._model[:, 1:2]
        return np.asarray(changes - np.median(changes, axis=0))

    @property
    def catching_up(self) -> Array:
        """The shift for having grown otherwise than the model did in the last week."""
        excess = np.nan_to_num(np.diff(self._observed[-2:]) - self._growth).sum()
        excess = np.clip(excess, -_CREDIBLE, _CREDIBLE)
        return np.asarray(_OBSERVED_GROWTH * self._trust * excess * _damped(self.ahead))

    @property
    def damping(self) -> Array:
        """The shift by which the model's growth of today fades."""
        return (_damped(self.ahead) - self.ahead) * self._growth

    def response(self, leader: TrendInputs) -> Array:
        """By week: the share of a shift in `leader` that, in the model's runs, this follows."""
        own, led = (x.deviations - x.deviations.mean(axis=0) for x in (self, leader))
        return np.asarray(((own * led).sum(axis=0) / ((led**2).sum(axis=0) + 1e-12)).clip(0, 1))

    def samples(self, shift: Array, count: int, random: np.random.Generator) -> Array:
        """By sample and week, on the plain scale."""
        level = self._trust * (self._observed[-1] - self._model[0, 1])
        deviations = _MODEL_SPREAD * self.deviations
        logs = self._model[0, 2:] + level + shift + deviations[np.arange(count) % len(deviations)]
        logs += self._left_out(deviations.var(axis=0)) * _wandering(count, len(shift), random)
        values = self._unit * np.expm1(logs.clip(0, _LARGEST))
        return np.asarray(random.poisson(values) if self.history.is_count else values, float)

    def _left_out(self, explained: Array) -> Array:
        """Reports wander. Where the runs differ less than earlier errors did, this makes it up."""
        wandering = _earlier_error(self._observed, 1) * np.sqrt(self.ahead)
        earlier = np.array([_earlier_error(self._observed, round(x)) for x in self.ahead])
        lacking = np.sqrt(np.maximum((_OWN_SPREAD * earlier) ** 2 - explained, 0))
        return np.asarray(np.maximum(_OWN_SPREAD * wandering, lacking))


def sample_trends(
    outputs: Sequence[TrendInputs], count: int, random: np.random.Generator
) -> list[Array]:
    """Samples of each. The largest, as a rule cases, is damped, and the others follow it.

    Deaths are not damped themselves, since most of the next weeks' are among today's cases.
    """
    leader = max(outputs, key=lambda each: float(np.nanmean(each.history.values)))
    led = leader.damping + leader.catching_up
    shifts = (led if x is leader else x.response(leader) * led + x.catching_up for x in outputs)
    return [x.samples(shift, count, random) for x, shift in zip(outputs, shifts, strict=True)]


def _damped(weeks: Array | int) -> Array:
    """How many times last week's growth is added over so many weeks."""
    return np.asarray(_DAMPING * (1 - _DAMPING**weeks) / (1 - _DAMPING))


def _earlier_error(logs: Array, weeks: int) -> float:
    """The mean size of the errors that damped growth alone would have made, the latest most."""
    errors = logs[1 + weeks :] - logs[1:-weeks] - _damped(weeks) * np.diff(logs)[:-weeks]
    weights = 0.5 ** (np.arange(len(errors))[::-1] / _HALF_LIFE) * ~np.isnan(errors)
    sizes = np.minimum(np.nan_to_num(np.abs(errors)), _CREDIBLE * weeks)
    return float((weights @ sizes + _USUAL_ERROR * weeks) / (weights.sum() + 1))


def _wandering(count: int, weeks: int, random: np.random.Generator) -> Array:
    """Random walks, scaled so that each week's value has Student's t distribution."""
    walks = random.normal(size=(count, weeks)).cumsum(axis=1) / np.sqrt(np.arange(1, weeks + 1))
    return np.asarray(walks / np.sqrt(random.chisquare(_TAILS, (count, 1)) / _TAILS))
