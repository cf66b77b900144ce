"""What every likelihood offers, and what follows from its log-probability and variance."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod

import numpy as np
from numpy.random import Generator

from seawall.model import Array

LIKELIHOODS: dict[str, type[Likelihood]] = {}
"""By each word that a study can give under `likelihood`."""

Dispersion = float | Array
"""One for the series, or a column with one for each row of the model's values."""

TINY = 1e-9
"""The model's values are kept this far from those under which an observation is impossible."""
_TRAITS = ("title", "support", "is_count", "is_proportion", "has_dispersion", "takes_min_cv")


class Likelihood(ABC):
    """A distribution with the model's value for its mean, and one dispersion for each series.

    To define a subclass is to offer it to studies. As in generalised linear models, the derivative
    of `log_prob` by `expected` must be (observed - expected) / variance, or `residuals` its own.
    """

    names: tuple[str, ...]
    """The words for it in a study, the usual one first."""
    title: str
    """As in "Poisson noise"."""
    support = (-math.inf, math.inf)
    is_count = False
    is_proportion = False
    has_dispersion = True
    takes_min_cv = False
    """Whether the dispersion is the square of a coefficient of variation."""
    takes_running_totals = False
    needs_sizes = False
    overdispersed = "negative_binomial"
    """The word for the one to use, if this has no dispersion and the data scatter more."""

    def __init_subclass__(cls) -> None:
        LIKELIHOODS.update(dict.fromkeys(cls.names, cls))

    @abstractmethod
    def log_prob(self, expected: Array, observed: Array, dispersion: Dispersion) -> Array:
        """Of each observation, with every constant."""

    @abstractmethod
    def variance(self, expected: Array, dispersion: Dispersion) -> Array: ...

    @abstractmethod
    def sample(self, expected: Array, dispersion: Dispersion, random: Generator) -> Array: ...

    def take_traits(self, kind: Likelihood) -> None:
        """For one that wraps another."""
        vars(self).update({trait: getattr(kind, trait) for trait in (*_TRAITS, "overdispersed")})

    def out_of(self, sizes: Array | None) -> Likelihood:
        """For observations that are shares of so many, if that is known."""
        return self

    def information(self, expected: Array, dispersion: Dispersion) -> Array:
        """Fisher's, of each observation, as a share of an exact value's 1 / variance."""
        return np.ones_like(expected)

    def count(self, expected: Array, dispersion: float) -> float:
        """How many degrees of freedom the observations have."""
        return len(expected)

    def resample(self, observed: Array, dispersion: Dispersion, random: Generator) -> Array:
        """For the bootstrap: values around `observed`, which scatter as observations do."""
        return self.sample(observed, dispersion, random)

    def deviance(self, expected: Array, observed: Array, dispersion: Dispersion) -> Array:
        """Twice the log-probability that is lost by not expecting exactly what was observed."""
        best = self.log_prob(self.possible(observed), observed, dispersion)
        return 2 * (best - self.log_prob(expected, observed, dispersion))

    def dispersion(self, expected: Array, observed: Array, fitted: float) -> float:
        """An estimate, given that the fit has taken `fitted` degrees of freedom from the data.

        This one is Pearson's, which needs a variance that is in proportion to the dispersion.
        """
        if not self.has_dispersion:
            return 1.0
        pearson = (expected - observed) ** 2 / self.variance(self.possible(expected), 1)
        return max(float(pearson.sum()) / degrees_left(len(observed), fitted), TINY**2)

    def possible(self, expected: Array) -> Array:
        return np.clip(expected, self.support[0] + TINY, self.support[1] - TINY)

    def residuals(
        self, expected: Array, observed: Array, dispersion: Dispersion
    ) -> tuple[Array, Array]:
        """Numbers whose squares add up to the deviance, and their derivatives by `expected`."""
        expected = self.possible(expected)
        gap, variance = expected - observed, self.variance(expected, dispersion)
        deviance = np.maximum(self.deviance(expected, observed, dispersion), 0)
        # Where the gap is tiny the deviance is lost to rounding, and equals gap² / variance.
        is_close = np.abs(gap) <= 1e-5 * np.minimum(np.abs(expected), self.support[1] - expected)
        is_close |= deviance == 0
        residuals = np.where(is_close, gap / np.sqrt(variance), np.sign(gap) * np.sqrt(deviance))
        jacobian = np.divide(gap, variance * residuals, where=~is_close, out=1 / np.sqrt(variance))
        return residuals, jacobian

    def rough(self, values: Array, observed: Array) -> tuple[Array, Array]:
        """Values on a scale where exponential growth is nearly straight, and their derivatives."""
        unit = 0.02 * float(np.abs(observed).mean()) or 1.0
        return np.arcsinh(values / unit), 1 / np.hypot(values, unit)


def degrees_left(count: float, fitted: float) -> float:
    """The degrees of freedom that a fit leaves."""
    return max(count - fitted, 1.0)
