"""Observation models: how the data scatter around the model's values."""

from __future__ import annotations

import math

import numpy as np
from numpy.random import Generator

from seawall.inference.observation_model import LIKELIHOODS as LIKELIHOODS
from seawall.inference.observation_model import TINY, degrees_left
from seawall.inference.observation_model import Dispersion as Dispersion
from seawall.inference.observation_model import Likelihood as Likelihood
from seawall.model import Array


class Normal(Likelihood):
    """The dispersion is the variance."""

    names, title, takes_running_totals = ("normal", "least_squares"), "normal", True

    def log_prob(self, expected: Array, observed: Array, dispersion: Dispersion) -> Array:
        deviance = self.deviance(expected, observed, dispersion)
        return -(deviance + np.log(2 * math.pi * dispersion)) / 2

    def variance(self, expected: Array, dispersion: Dispersion) -> Array:
        return np.zeros_like(expected) + dispersion

    def sample(self, expected: Array, dispersion: Dispersion, random: Generator) -> Array:
        return random.normal(expected, dispersion**0.5)

    def deviance(self, expected: Array, observed: Array, dispersion: Dispersion) -> Array:
        return (expected - observed) ** 2 / dispersion

    def dispersion(self, expected: Array, observed: Array, fitted: float) -> float:
        least = (TINY * (float(np.abs(observed).max()) or 1.0)) ** 2
        return max(
            float(np.sum((expected - observed) ** 2)) / degrees_left(len(observed), fitted), least
        )


class Poisson(Likelihood):
    names, title = ("poisson",), "Poisson"
    support, is_count, has_dispersion = (0, math.inf), True, False

    def log_prob(self, expected: Array, observed: Array, dispersion: Dispersion) -> Array:
        return observed * np.log(mean := self.possible(expected)) - mean - _log_factorial(observed)

    def variance(self, expected: Array, dispersion: Dispersion) -> Array:
        return expected

    def sample(self, expected: Array, dispersion: Dispersion, random: Generator) -> Array:
        return random.poisson(expected).astype(float)

    def deviance(self, expected: Array, observed: Array, dispersion: Dispersion) -> Array:
        return 2 * (_times_log_ratio(observed, expected) - observed + expected)


class NegativeBinomial(Likelihood):
    """The variance is mean + dispersion × mean²."""

    names, title = ("negative_binomial",), "negative binomial"
    support, is_count, takes_min_cv = (0, math.inf), True, True

    def log_prob(self, expected: Array, observed: Array, dispersion: Dispersion) -> Array:
        mean = self.possible(expected)
        constant = observed * np.log(mean) - _log_factorial(observed)
        return self._by_size(mean, observed, 1 / dispersion) + constant

    def variance(self, expected: Array, dispersion: Dispersion) -> Array:
        return expected + dispersion * expected**2

    def sample(self, expected: Array, dispersion: Dispersion, random: Generator) -> Array:
        return random.poisson(random.gamma(1 / dispersion, expected * dispersion)).astype(float)

    def resample(self, observed: Array, dispersion: Dispersion, random: Generator) -> Array:
        """An observation's square overstates its mean's by a factor of about 1 + dispersion."""
        return self.sample(observed, dispersion / (1 + dispersion), random)

    def deviance(self, expected: Array, observed: Array, dispersion: Dispersion) -> Array:
        size = 1 / dispersion
        pooled = (observed + size) * np.log1p((observed - expected) / (expected + size))
        return 2 * (_times_log_ratio(observed, expected) - pooled)

    def dispersion(self, expected: Array, observed: Array, fitted: float) -> float:
        """The likeliest value, widened for the degrees of freedom that the fit has taken."""
        from scipy.optimize import minimize_scalar

        mean = self.possible(expected)
        best = minimize_scalar(
            lambda log_size: -float(self._by_size(mean, observed, math.exp(log_size)).sum()),
            bounds=(-5, 16),
            method="bounded",
        )
        return math.exp(-best.x) * len(observed) / degrees_left(len(observed), fitted)

    def _by_size(self, mean: Array, observed: Array, size: Dispersion) -> Array:
        """The terms of the log-probability that depend on the size, which is 1 / dispersion."""
        from scipy.special import gammaln

        counting = gammaln(observed + size) - gammaln(size) - observed * np.log(size + mean)
        return np.asarray(counting - size * np.log1p(mean / size))


class Proportion(Likelihood):
    """The share of successes in 1 / dispersion trials."""

    names: tuple[str, ...] = ("proportion", "share")
    title, support, is_proportion = "binomial", (0, 1), True

    def out_of(self, sizes: Array | None) -> Likelihood:
        return self if sizes is None else Binomial(sizes, has_dispersion=self.has_dispersion)

    def log_prob(self, expected: Array, observed: Array, dispersion: Dispersion) -> Array:
        """A density, so that dispersions can be compared: a count's probability over its width.

        A share of exactly 0 or 1 keeps its probability, or many such would ask for endless trials.
        """
        chance, trials = self.possible(expected), 1 / dispersion
        is_inside = (observed > 0) & (observed < 1)
        hits, misses = trials * observed, trials * (1 - observed)
        ways = _log_factorial(trials) - _log_factorial(hits) - _log_factorial(misses)
        return (
            ways + hits * np.log(chance) + misses * np.log1p(-chance) + is_inside * np.log(trials)
        )

    def variance(self, expected: Array, dispersion: Dispersion) -> Array:
        return dispersion * expected * (1 - expected)

    def sample(self, expected: Array, dispersion: Dispersion, random: Generator) -> Array:
        trials = np.ceil(1 / dispersion).astype(np.int64)
        return random.binomial(trials, expected) / trials

    def deviance(self, expected: Array, observed: Array, dispersion: Dispersion) -> Array:
        both = _times_log_ratio(observed, expected) + _times_log_ratio(1 - observed, 1 - expected)
        return 2 * both / dispersion

    def dispersion(self, expected: Array, observed: Array, fitted: float) -> float:
        """Days on which both are as good as 0, or 1, say nothing about the scatter."""
        expected = self.possible(expected)
        telling = int(np.sum(np.abs(expected + observed - 1) < 0.998))
        deviance = float(self.deviance(expected, observed, 1).sum())
        return max(deviance / degrees_left(telling, fitted), TINY**2)

    def rough(self, values: Array, observed: Array) -> tuple[Array, Array]:
        part, rest = np.clip(values, 0, 1) + 1e-3, 1 - np.clip(values, 0, 1) + 1e-3
        return np.log(part / rest), 1 / part + 1 / rest


class Binomial(Proportion):
    """The share of successes in `sizes` trials; with a dispersion, in 1 / (1 / sizes + that)."""

    names, needs_sizes, overdispersed = ("binomial",), True, "proportion"

    def __init__(self, sizes: Array | float = math.nan, *, has_dispersion: bool = False) -> None:
        self.sizes, self.has_dispersion = sizes, has_dispersion

    def log_prob(self, expected: Array, observed: Array, dispersion: Dispersion) -> Array:
        """That of the count, which is 1 / size wide."""
        density = super().log_prob(expected, observed, self._whole(dispersion))
        return density - ((observed > 0) & (observed < 1)) * np.log(self.sizes)

    def variance(self, expected: Array, dispersion: Dispersion) -> Array:
        return super().variance(expected, self._whole(dispersion))

    def sample(self, expected: Array, dispersion: Dispersion, random: Generator) -> Array:
        trials = np.maximum(np.rint(1 / self._whole(dispersion)), 1).astype(np.int64)
        return random.binomial(trials, expected) / trials

    def deviance(self, expected: Array, observed: Array, dispersion: Dispersion) -> Array:
        return super().deviance(expected, observed, self._whole(dispersion))

    def dispersion(self, expected: Array, observed: Array, fitted: float) -> float:
        """That at which the deviance equals its degrees of freedom, or 0 if chance explains it.

        A survey with less than one person on the rarer side has only part of a degree. One whose
        share is as good as 0 or 1 beside the others' says nothing of the dispersion's size.
        """
        from scipy.optimize import brentq

        expected = self.possible(expected)
        each = super().deviance(expected, observed, 1)
        rarer = (1 - np.abs(expected + observed - 1)) / 2
        parts = np.minimum(2 * np.sqrt(rarer * self.sizes), 1)  # near the mean of its deviance
        usual = chance_deviance(degrees_left(parts.sum(), fitted))
        if not (self.has_dispersion and np.sum(each * self.sizes) > usual):
            return 0.0
        left = degrees_left(parts[rarer > 0.002 * rarer.max()].sum(), fitted)
        most = 2 * each.sum() / left
        return float(brentq(lambda s: np.sum(each / self._whole(s)) - left, 0, most, xtol=TINY**2))

    def _whole(self, dispersion: Dispersion) -> Dispersion:
        """The variance over m (1 - m): what sampling gives, and what the dispersion adds."""
        return 1 / self.sizes + dispersion * self.has_dispersion


def chance_deviance(degrees: float) -> float:
    """That which chance alone exceeds once in twenty times."""
    from scipy.special import chdtri

    return float(chdtri(degrees, 0.05))


def words_for_counts() -> list[str]:
    """Those that the bootstrap's `noise` takes."""
    return [word for word, kind in LIKELIHOODS.items() if kind.is_count]


def _log_factorial(x: Dispersion) -> Array:
    from scipy.special import gammaln

    return np.asarray(gammaln(x + 1))


def _times_log_ratio(a: Array, b: Array) -> Array:
    return a * np.log(np.where(a > 0, a / b, 1))
