"""What to estimate a matrix from, and what to assume."""

from __future__ import annotations

import datetime as dt
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from seawall.config import Place, listed
from seawall.model import Array


@dataclass(frozen=True)
class ByBand:
    """One number for all bands, one for each in their order, or one for each by its label."""

    values: float | tuple[float, ...] | Mapping[str, float]
    place: Place

    def over(self, labels: Sequence[str]) -> Array:
        values = self.values
        if isinstance(values, Mapping) and set(values) == set(labels):
            return np.array([values[label] for label in labels])
        if isinstance(values, tuple) and len(values) == len(labels):
            return np.array(values)
        if isinstance(values, Mapping | tuple):
            raise self.place.error(
                "These values do not match the age bands.",
                f"Give one number, or one for each of {listed(labels)}.",
            )
        return np.full(len(labels), values)


@dataclass(frozen=True, kw_only=True)
class InfectionTiming:
    """Days, counted from infection."""

    latent_days: int = 2
    days_to_onset: int = 4
    days_to_report: int = 8
    """For a case with no onset."""
    longest_delay: int = 60
    """An onset that puts the infection further than this before the report is not believed."""


@dataclass(frozen=True, kw_only=True)
class Vaccination:
    doses: str
    effectiveness: ByBand
    days_to_protection: ByBand
    early_protection: float
    """The share of the effectiveness that holds until then."""


@dataclass(frozen=True, kw_only=True)
class MatrixPlan:
    """`cases`, `population`, `toward` and `contacts` are names of data."""

    place: Place
    cases: str
    population: str
    about: str = ""
    since: dt.date | None = None
    until: dt.date | None = None
    reported_until: dt.date | None = None
    bands: tuple[str, ...] = ()
    timing: InfectionTiming = InfectionTiming()
    imported_infectiousness: float = 1.0
    day_before: bool = False
    """Whether a day's sources are those infectious as it begins, and not its mean number."""
    vaccination: Vaccination | None = None
    reciprocal: bool = False
    toward: tuple[str, ...] = ()
    strength: float | None = None
    contacts: tuple[str, ...] = ()
    """If there are any, the matrix is their sum times a susceptibility for each band."""
