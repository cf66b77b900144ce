"""What a study asks to be forecast."""

from __future__ import annotations

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass, field

from seawall.analyses.forecast.hub import Hub
from seawall.config import Place
from seawall.inference.plan import FitPlan
from seawall.model import Period

_FIRST_ORIGIN = 20
"""The earliest day of a study to forecast from: the last of its third week."""
_SEQUENCING_DAYS = 14
"""From the end of the days in which samples were taken until their variants are published."""


@dataclass(frozen=True, kw_only=True)
class ForecastRequest:
    place: Place
    outputs: tuple[str, ...]
    lags: Mapping[str, int]
    """By the name of some data: the days until a value is published."""
    origin: dt.date | None = None
    """None for the last day that is fitted."""
    weeks: int = 4
    limits: Mapping[str, float] = field(default_factory=dict)
    hub: Hub = field(default_factory=Hub)

    @staticmethod
    def usual(fit: FitPlan) -> ForecastRequest:
        """Whatever is matched is forecast, except shares, which are taken for sequencing."""
        outputs = tuple(match.output for match in fit.matches if not match.likelihood.is_proportion)
        if not outputs:
            raise fit.place.error(
                "This fit matches shares only, which are not forecast.",
                "Match a count, such as cases.",
            )
        sequenced = (match.data for match in fit.matches if match.likelihood.is_proportion)
        lags = dict.fromkeys(sequenced, _SEQUENCING_DAYS)
        return ForecastRequest(place=fit.place, outputs=outputs, lags=lags)


def checked_origin(origin: dt.date, period: Period, place: Place) -> dt.date:
    if origin < (first := period.date(_FIRST_ORIGIN)):
        raise place.error(
            f"A forecast from {origin} would have under three weeks of the study to go on.",
            f"Forecast from {first} or later, or make the study start earlier."
            if first <= period.end
            else f"The study has only {period.days} days. Give it more, with their data.",
        )
    return origin
