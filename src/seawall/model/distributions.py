"""The families of distributions, each of which can be cut at a parameter's bounds."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from functools import cached_property
from types import ModuleType
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from seawall.model.parameters import Array

TAIL = 0.025
"""What lies below `lower`, and above `upper`."""
_Z = 1.959963984540054
"""The standard deviations from the middle of a normal distribution to each of those."""
_NOTHING_LEFT = 1e-6


@dataclass(frozen=True)
class Distribution(ABC):
    """Each family says what its two numbers are."""

    a: float
    b: float
    lowest: float = -math.inf
    highest: float = math.inf
    text: str = ""
    """As it was written."""

    def __post_init__(self) -> None:
        low, high = self._quantile(np.array([0.0, 1.0])).tolist()
        object.__setattr__(self, "lowest", max(self.lowest, low))
        object.__setattr__(self, "highest", min(self.highest, high))

    def cut(self, lowest: float, highest: float) -> Self:
        return replace(self, lowest=max(self.lowest, lowest), highest=min(self.highest, highest))

    def log_prob(self, x: Array) -> Array:
        """Of values within its range."""
        below, above = self.kept
        return self._log_density(x) - math.log(above - below)

    def quantile(self, share: ArrayLike) -> Array:
        below, above = self.kept
        values = self._quantile(below + np.asarray(share, float) * (above - below))
        return np.asarray(np.clip(values, self.lowest, self.highest))

    def integrated_cdf(self, x: Array) -> Array:
        """The integral of its distribution function up to `x`, if it is cut below."""
        (below, above), ends = self.kept, np.append(self.lowest, x).clip(self.lowest, self.highest)
        with np.errstate(divide="ignore"):
            shares, means = self._cdf(ends[1:]) - below, self._partial_mean(ends)
        return np.asarray((x * shares - means[1:] + means[0]) / (above - below))

    @property
    def holds_enough(self) -> bool:
        """Whether more than a trace of the whole distribution is within its range."""
        below, above = self.kept if self.lowest < self.highest else (0, 0)
        return below < above and below < 1 - _NOTHING_LEFT and above > _NOTHING_LEFT

    @cached_property
    def kept(self) -> tuple[float, float]:
        """The shares of the whole distribution that lie below each end of its range."""
        with np.errstate(divide="ignore"):
            below, above = self._cdf(np.array([self.lowest, self.highest])).tolist()
        return below, above

    @property
    def mode(self) -> float | None:
        """That of the whole distribution. None if it has no peak between its ends."""
        return None

    @abstractmethod
    def gradient(self, x: Array) -> Array:
        """Of `log_prob`."""

    @abstractmethod
    def _log_density(self, x: Array) -> Array: ...

    @abstractmethod
    def _cdf(self, x: Array) -> Array: ...

    @abstractmethod
    def _quantile(self, share: Array) -> Array: ...

    @abstractmethod
    def _partial_mean(self, x: Array) -> Array:
        """An antiderivative of `x` times the density."""


class Gaussian(Distribution):
    """The mean, and the standard deviation."""

    @classmethod
    def of_interval(cls, lower: float, upper: float) -> Self:
        return cls((lower + upper) / 2, (upper - lower) / (2 * _Z))

    @property
    def mode(self) -> float:
        return self.a

    def gradient(self, x: Array) -> Array:
        return (self.a - x) / self.b**2

    def _log_density(self, x: Array) -> Array:
        return -(((x - self.a) / self.b) ** 2) / 2 - math.log(self.b * math.sqrt(2 * math.pi))

    def _cdf(self, x: Array) -> Array:
        return np.asarray(_special().ndtr((x - self.a) / self.b))

    def _quantile(self, share: Array) -> Array:
        return np.asarray(self.a + self.b * _special().ndtri(share))

    def _partial_mean(self, x: Array) -> Array:
        return self.a * self._cdf(x) - self.b**2 * np.exp(self._log_density(x))


class Uniform(Distribution):
    """The two ends."""

    def gradient(self, x: Array) -> Array:
        return np.zeros_like(x)

    def _log_density(self, x: Array) -> Array:
        return np.full_like(x, -math.log(self.b - self.a))

    def _cdf(self, x: Array) -> Array:
        return (x - self.a) / (self.b - self.a)

    def _quantile(self, share: Array) -> Array:
        return (1 - share) * self.a + share * self.b

    def _partial_mean(self, x: Array) -> Array:
        return self._cdf(x) * (x + self.a) / 2


class _OfLogarithm(Distribution):
    """It goes before the family that the logarithm has."""

    def gradient(self, x: Array) -> Array:
        return (super().gradient(np.log(x)) - 1) / x  # type: ignore[safe-super]

    def _log_density(self, x: Array) -> Array:
        return super()._log_density(np.log(x)) - np.log(x)  # type: ignore[safe-super]

    def _cdf(self, x: Array) -> Array:
        return super()._cdf(np.log(x))  # type: ignore[safe-super]

    def _quantile(self, share: Array) -> Array:
        return np.exp(super()._quantile(share))  # type: ignore[safe-super]


class LogNormal(_OfLogarithm, Gaussian):
    @classmethod
    def of_moments(cls, mean: float, sd: float) -> Self:
        variance = math.log1p((sd / mean) ** 2)
        return cls(math.log(mean) - variance / 2, math.sqrt(variance))

    @classmethod
    def of_interval(cls, lower: float, upper: float) -> Self:
        return super().of_interval(math.log(lower), math.log(upper))

    @property
    def mode(self) -> float:
        return math.exp(self.a - self.b**2)

    def _partial_mean(self, x: Array) -> Array:
        share = _special().log_ndtr((np.log(x) - self.a) / self.b - self.b)
        return np.asarray(np.exp(self.a + self.b**2 / 2 + share))


class LogUniform(_OfLogarithm, Uniform):
    """For a scale of which nothing is known."""

    def _partial_mean(self, x: Array) -> Array:
        return x / (self.b - self.a)


class Gamma(Distribution):
    """The shape, and the scale."""

    @classmethod
    def of_moments(cls, mean: float, sd: float) -> Self:
        return cls((mean / sd) ** 2, sd**2 / mean)

    @classmethod
    def of_interval(cls, lower: float, upper: float) -> Self:
        from scipy.optimize import brentq

        def excess(log_shape: float) -> float:
            low, high = cls(math.exp(log_shape), 1).quantile([TAIL, 1 - TAIL])
            return float(low / high - lower / upper)

        shape = math.exp(brentq(excess, -5, 40))
        return cls(shape, upper / float(cls(shape, 1).quantile(1 - TAIL)))

    @property
    def mode(self) -> float | None:
        return (self.a - 1) * self.b if self.a > 1 else None

    def gradient(self, x: Array) -> Array:
        return (self.a - 1) / x - 1 / self.b

    def _log_density(self, x: Array) -> Array:
        constant = math.lgamma(self.a) + math.log(self.b)
        return np.asarray(_special().xlogy(self.a - 1, x / self.b) - x / self.b - constant)

    def _cdf(self, x: Array) -> Array:
        return np.asarray(_special().gammainc(self.a, x / self.b))

    def _quantile(self, share: Array) -> Array:
        return np.asarray(self.b * _special().gammaincinv(self.a, share))

    def _partial_mean(self, x: Array) -> Array:
        return np.asarray(self.a * self.b * _special().gammainc(self.a + 1, x / self.b))


class Beta(Distribution):
    """The two shapes."""

    @classmethod
    def of_moments(cls, mean: float, sd: float) -> Self:
        size = mean * (1 - mean) / sd**2 - 1
        return cls(mean * size, (1 - mean) * size)

    @classmethod
    def of_interval(cls, lower: float, upper: float) -> Self:
        from scipy.optimize import brentq

        betainc = _special().betainc

        def ending_right(log_a: float) -> tuple[float, float]:
            a = math.exp(log_a)
            return a, math.exp(brentq(lambda x: betainc(a, math.exp(x), upper) - 1 + TAIL, -40, 80))

        return cls(*ending_right(brentq(lambda x: betainc(*ending_right(x), lower) - TAIL, -9, 25)))

    @property
    def mode(self) -> float | None:
        return (self.a - 1) / (self.a + self.b - 2) if min(self.a, self.b) > 1 else None

    def gradient(self, x: Array) -> Array:
        return (self.a - 1) / x - (self.b - 1) / (1 - x)

    def _log_density(self, x: Array) -> Array:
        special = _special()
        both = special.xlogy(self.a - 1, x) + special.xlog1py(self.b - 1, -x)
        return np.asarray(both - special.betaln(self.a, self.b))

    def _cdf(self, x: Array) -> Array:
        return np.asarray(_special().betainc(self.a, self.b, x))

    def _quantile(self, share: Array) -> Array:
        return np.asarray(_special().betaincinv(self.a, self.b, share))

    def _partial_mean(self, x: Array) -> Array:
        return np.asarray(self.a / (self.a + self.b) * _special().betainc(self.a + 1, self.b, x))


def _special() -> ModuleType:
    """Imported on first use, since most studies name no distribution."""
    import scipy.special

    return scipy.special
