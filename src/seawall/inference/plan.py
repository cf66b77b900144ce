"""What a study asks to be estimated, and from what."""

from __future__ import annotations

import datetime as dt
from dataclasses import dataclass, replace

from seawall.config import Place
from seawall.inference.likelihoods import Likelihood
from seawall.model import Dimensions, Node, Period
from seawall.model.calendar import pieces_every
from seawall.model.distributions import Distribution
from seawall.scenarios.settings import Target


@dataclass(frozen=True, eq=False)
class FreeParameter:
    target: Target
    place: Place
    between: tuple[float, float]
    by: Dimensions
    """Each of their labels has its own value."""
    pieces: tuple[Period, ...] = ()
    """The days that each value covers; none for a constant."""
    smooth: float | None = None
    """The usual size of a step from one piece to the next; or the median of `smooth_prior`."""
    smooth_prior: Distribution | None = None
    prior: Distribution | None = None
    """Of each value, or with `smooth`, of the first piece."""
    every: int | None = None
    """The pieces' length in days, if they are regular."""
    prior_sd: float | None = None
    """How far it is expected to be from the value that it has with no fit."""
    is_relative: bool = False
    """Whether `smooth` and `prior_sd` are shares of the value."""
    where: Node | None = None
    """By `by`: a condition on the parameters, which labels must meet to be estimated."""
    skipped: frozenset[int] = frozenset()
    """The cells of `by` that have been found not to meet it."""

    def ending_by(self, last: dt.date) -> FreeParameter:
        """Regular pieces end with the data, since later ones could take any value."""
        if not self.every or not self.pieces[0].start <= last < self.pieces[-1].end:
            return self
        return replace(self, pieces=pieces_every(self.every, Period(self.pieces[0].start, last)))


@dataclass(frozen=True)
class ObservationSpec:
    output: str
    place: Place
    data: str
    likelihood: Likelihood
    period: Period
    is_cumulative: bool = False
    left_out_days: int = 0
    weight: float = 1
    every: int | None = None
    """Observations within this many days are taken together."""
    has_weekdays: bool = False
    min_dispersion: float = 0
    dispersion: Distribution | float | None = None
    """Its prior; or its value, if that is known."""


@dataclass(frozen=True, eq=False)
class FitPlan:
    place: Place
    period: Period
    free_parameters: tuple[FreeParameter, ...]
    matches: tuple[ObservationSpec, ...]
    about: str = ""


def matched_counts(*fits: FitPlan) -> tuple[str, ...]:
    """The outputs that are matched, but not as shares."""
    matches = (match for fit in fits for match in fit.matches)
    return tuple(dict.fromkeys(x.output for x in matches if not x.likelihood.is_proportion))
