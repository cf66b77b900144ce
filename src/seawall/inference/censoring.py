"""Values that were withheld, as `<5` is: the likelihood of each is the chance of its range."""

from __future__ import annotations

import math

import numpy as np
from numpy.random import Generator

from seawall.inference.observation_model import Dispersion, Likelihood, degrees_left
from seawall.model import Array

_MOST_TERMS = 1_000
"""Counts with a wider range are taken for measurements."""
_OPEN = 1e100
"""The residual at an end that is not there."""
_NEXT_TO_NOTHING = 1e-5
"""Of an exact value's information."""
_HALVINGS = 24
_ROUNDING = 1e-11
"""Of a log-probability."""


class Censored(Likelihood):
    """Another likelihood, for a series in which some observations are ranges.

    At those, `observed` is ignored. `sample` gives values as they are before any is withheld.
    """

    names = ()

    def __init__(
        self,
        kind: Likelihood,
        values: Array,
        margins: Array,
        sizes: Array | None = None,
        noise: Array | float = 0,
    ) -> None:
        """`margins` are as a series has them. `noise` is taken off the ranges' residuals."""
        self._exact, self._noise = kind.out_of(sizes), noise
        self.take_traits(kind)
        self._at = at = np.flatnonzero(margins.any(axis=0))
        ends = values[at] + margins[:, at] * [[-1], [1], [1]]
        self._ranges = Ranges(kind, ends, None if sizes is None else sizes[at])

    def log_prob(self, expected: Array, observed: Array, dispersion: Dispersion) -> Array:
        found = self._exact.log_prob(expected, observed, dispersion)
        found[..., self._at], _ = self._ranges.log_prob(expected[..., self._at], dispersion)
        return found

    def variance(self, expected: Array, dispersion: Dispersion) -> Array:
        return self._exact.variance(expected, dispersion)

    def sample(self, expected: Array, dispersion: Dispersion, random: Generator) -> Array:
        return self._exact.sample(expected, dispersion, random)

    def resample(self, observed: Array, dispersion: Dispersion, random: Generator) -> Array:
        return self._exact.resample(observed, dispersion, random)

    def deviance(self, expected: Array, observed: Array, dispersion: Dispersion) -> Array:
        return self.residuals(expected, observed, dispersion)[0] ** 2

    def residuals(
        self, expected: Array, observed: Array, dispersion: Dispersion
    ) -> tuple[Array, Array]:
        residuals, jacobian = self._exact.residuals(expected, observed, dispersion)
        own, jacobian[..., self._at] = self._ranges.residuals(expected[..., self._at], dispersion)
        residuals[..., self._at] = own - self._noise
        return residuals, jacobian

    def information(self, expected: Array, dispersion: Dispersion) -> Array:
        found = np.ones_like(expected)
        found[..., self._at] = self._ranges.information(expected[..., self._at], dispersion)
        return found

    def count(self, expected: Array, dispersion: float) -> float:
        """A range from 0 that the model lies well within says nothing of the scatter."""
        shares = self._ranges.information(expected[self._at], dispersion)
        return len(expected) - float(np.sum(1 - shares, where=self._ranges.least == 0))

    def dispersion(self, expected: Array, observed: Array, fitted: float) -> float:
        """The likeliest value, widened for the degrees of freedom that the fit has taken.

        It is no less than if each range held the value that is nearest to the model's.
        """
        from scipy.optimize import minimize_scalar

        least = self._exact.dispersion(expected, self._nearest(expected, observed), fitted)
        if not (self.has_dispersion and least):
            return least

        def cost(logarithm: float) -> float:
            return -float(self.log_prob(expected, observed, math.exp(logarithm)).sum())

        lowest = math.log(least * degrees_left(len(observed), fitted) / len(observed))
        best = minimize_scalar(cost, bounds=(lowest, max(lowest + 5, 0)), method="bounded")
        likeliest = math.exp(best.x if best.fun < cost(lowest) - 1e-6 else lowest)
        count = self.count(expected, likeliest)
        return likeliest * max(count / degrees_left(count, fitted), 1)

    def rough(self, values: Array, observed: Array) -> tuple[Array, Array]:
        """A value anywhere within a range is as good as the one observed."""
        nearest = self._nearest(values, np.broadcast_to(observed, values.shape))
        (own, derivatives), (edge, _), (middle, _) = (
            self._exact.rough(x, observed) for x in (values, nearest, observed)
        )
        derivatives[..., self._at] *= (nearest != values)[..., self._at]
        return own - edge + middle, derivatives

    def _nearest(self, expected: Array, observed: Array) -> Array:
        nearest, ranges = observed.copy(), self._ranges
        top = ranges.most if self.is_count else ranges.bound
        nearest[..., self._at] = np.clip(expected[..., self._at], ranges.least, top)
        return nearest


class Ranges:
    """Counts from `least` to `most`, or measurements from `least` to `bound`.

    A measurement's range that starts at 0 is open below, since noise can make one negative.
    """

    def __init__(self, kind: Likelihood, ends: Array, sizes: Array | None) -> None:
        self._kind, self._has_sizes = kind.out_of(sizes), sizes is not None
        self.least, self.most, self.bound = np.clip(ends, 0, kind.support[1])
        unit = 1 if sizes is None else 1 / sizes
        steps = np.rint((self.most - self.least) / unit)
        counted = np.arange(min(steps.max(), _MOST_TERMS) + 1)[:, None]
        self._counts = np.minimum(self.least + counted * unit, self.most)
        self._padding = np.where(counted <= steps, 0, -np.inf)
        self._peaks: dict[bytes, tuple[Array, Array]] = {}

    def log_prob(self, expected: Array, dispersion: Dispersion) -> tuple[Array, Array]:
        """And its derivative by `expected`."""
        kind = self._kind
        is_binomial = self._has_sizes and not (kind.has_dispersion and np.any(dispersion))
        is_counted = (kind.is_count or is_binomial) and len(self._counts) <= _MOST_TERMS
        return (self._summed if is_counted else self._between)(kind.possible(expected), dispersion)

    def residuals(self, expected: Array, dispersion: Dispersion) -> tuple[Array, Array]:
        """Signed roots of twice the log-probability that is lost, and their derivatives."""
        peak, best = self._peak(dispersion)
        log_prob, score = self.log_prob(expected, dispersion)
        residuals = np.copysign(np.sqrt(2 * np.maximum(best - log_prob, 0)), expected - peak)
        is_close, at_peak = best - log_prob < _ROUNDING, np.zeros_like(score)
        if (is_close & (self.least > 0)).any():
            variance = self._kind.variance(self._kind.possible(expected), dispersion)
            at_peak += (self.least > 0) * np.sqrt(self.information(expected, dispersion) / variance)
        return residuals, np.divide(-score, residuals, where=~is_close, out=at_peak)

    def information(self, expected: Array, dispersion: Dispersion) -> Array:
        """The share that is left of an exact value's: 1 - (variance within the range) / variance.

        That is how fast the gap closes between the model's value and the mean within the range.
        """
        kind, (floor, ceiling) = self._kind, self._kind.support
        mean = kind.possible(expected)
        room = np.minimum(mean - floor, ceiling - mean)
        step = 1e-3 * np.minimum(np.sqrt(kind.variance(mean, dispersion)), room)
        before, after = (
            self.log_prob(x, dispersion)[1] * kind.variance(kind.possible(x), dispersion)
            for x in (mean - step, mean + step)
        )
        share = (before - after) / (2 * step)
        return np.where(share < _NEXT_TO_NOTHING, 0, np.minimum(share, 1))

    def _summed(self, mean: Array, dispersion: Dispersion) -> tuple[Array, Array]:
        """Over the counts in each range."""
        means, dispersions = mean[..., None, :], np.asarray(dispersion)[..., None]
        logs = self._kind.log_prob(means, self._counts, dispersions) + self._padding
        largest = logs.max(axis=-2)
        terms = np.exp(logs - largest[..., None, :])
        total, gap = terms.sum(axis=-2), (terms * (self._counts - means)).sum(axis=-2)
        return largest + np.log(total), gap / total / self._kind.variance(mean, dispersion)

    def _between(self, mean: Array, dispersion: Dispersion) -> tuple[Array, Array]:
        """With the residuals at the two ends taken for standard normal, as a normal's are."""
        from scipy.special import erfcx, log_ndtr

        low, low_slope = self._kind.residuals(mean, self.least, dispersion)
        high, high_slope = self._kind.residuals(mean, self.bound, dispersion)
        low = np.where(self.least > 0, low, _OPEN)
        high = np.where(self.bound < self._kind.support[1], high, -_OPEN)
        is_above = low + high > 0  # the smaller tails are the ones that keep their digits
        ends = np.where(is_above, [-high, -low], [low, high])
        slopes = np.where(is_above, [-high_slope, -low_slope], [low_slope, high_slope])
        near, far = log_ndtr(ends)
        by_near, by_far = slopes * math.sqrt(2 / math.pi) / erfcx(-ends / math.sqrt(2))
        inside = np.maximum(-np.expm1(far - near), 1e-300)
        return near + np.log(inside), (by_near - by_far * np.exp(far - near)) / inside

    def _peak(self, dispersion: Dispersion) -> tuple[Array, Array]:
        """The model's value at which each range is likeliest, and its log-probability there."""
        if not (is_closed := self.least > 0).any():
            return np.array(-np.inf), np.array(0.0)
        if (key := np.asarray(dispersion, float).tobytes()) not in self._peaks:
            kind = self._kind
            reach = np.sqrt(kind.variance(kind.possible(self.bound), dispersion))
            low, high = kind.possible(self.least - reach), kind.possible(self.bound + reach)
            for _ in range(_HALVINGS):
                best, score = self.log_prob(peak := (low + high) / 2, dispersion)
                low, high = np.where(score > 0, [peak, high], [low, peak])
            self._peaks = {key: (np.where(is_closed, peak, -np.inf), np.where(is_closed, best, 0))}
        return self._peaks[key]
