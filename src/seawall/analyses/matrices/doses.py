"""How many fewer people are at risk because of vaccination.

To protect a share of the vaccinated wholly, or all of them by that share, is the same here: either
way it scales the hazard that they escape.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from seawall.analyses.matrices.banding import by_day
from seawall.analyses.matrices.plan import Vaccination
from seawall.config import Diagnostic, Place
from seawall.data import Series, Table, parse_bands
from seawall.data.weights import shares
from seawall.engine import Days
from seawall.model import Array, Period, date_of, day_number


class Doses:
    """Blank is none, as are the doses of a band that the data lack."""

    def __init__(
        self, vaccination: Vaccination, doses: Series, labels: Sequence[str], population: Table
    ) -> None:
        place = doses.places[0]
        old, new = parse_bands(doses.labels, place), parse_bands(labels, place)
        self._days, given = by_day(doses)
        given = np.nan_to_num(given) @ shares(old, new, population, place)
        self._so_far = np.vstack([np.zeros(len(labels)), np.cumsum(given, axis=0)])
        self._effectiveness = vaccination.effectiveness.over(labels)
        self._waits = vaccination.days_to_protection.over(labels).round()
        self._early = vaccination.early_protection

    def protected(self, days: Days) -> Array:
        """By day and band. A dose counts from the day after it is given."""
        begun = self._so_far[np.searchsorted(self._days, days)]
        rows = np.searchsorted(self._days, days[:, None] - self._waits)
        whole = np.take_along_axis(self._so_far, rows, axis=0)
        return np.asarray(self._effectiveness * (whole + self._early * (begun - whole)))

    @property
    def note(self) -> str:
        early = f", and by {self._early:.0%} of that until then" if self._early else ""
        return (
            f"A dose cuts the risk of infection by {_span(100 * self._effectiveness)}% after "
            f"{_span(self._waits)} days{early}. None is counted before {date_of(self._days[0])}."
        )

    def warnings(self, period: Period, place: Place) -> Iterator[Diagnostic]:
        wait = 0 if self._early else self._waits.min()
        if self._days[-1] + wait + 1 < day_number(period.end):
            text = f"The doses end on {date_of(self._days[-1])}; none is counted later."
            yield Diagnostic("doses_end", place, text)


def _span(values: Array) -> str:
    return " to ".join(dict.fromkeys(f"{value:.3g}" for value in (values.min(), values.max())))
