"""What the data could not tell of a matrix, and what it implies that is hard to believe."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import numpy as np

from seawall.analyses.matrices.estimator import Estimator
from seawall.analyses.matrices.free import Free
from seawall.analyses.matrices.sufficient_statistics import SufficientStatistics
from seawall.config import Diagnostic, Place, listed
from seawall.model import Array

WIDEST_IDENTIFIED = 10

_CLEAR_GAIN = 2
_NOTABLE_DISPERSION = 2
_MOST_UNEVEN = 5
"""How many times more, or fewer, than the average case those of one band can plausibly infect."""
_NOTABLE_SHARE = 0.05
_SURVEY = "a contact survey under 'contacts'"
_WRONG_SURVEY = (
    "The survey may not hold on these days, so try other settings or days, and compare the answers."
)


def shares_by_age(sums: SufficientStatistics, rates: Array) -> tuple[Array, Array]:
    """Each band's share of the infectious, and of the infections that they cause."""
    cases, caused = sums.infectious.sum(axis=0), (sums.at_risk @ rates * sums.infectious).sum(0)
    return cases / cases.sum(), caused / caused.sum()


def estimate_warnings(
    used: Estimator,
    rates: Mapping[Estimator, Array],
    scores: Mapping[Estimator, float],
    is_identified: np.ndarray,
    place: Place,
) -> Iterator[Diagnostic]:
    sums = used.sums
    if not is_identified.all():
        yield _not_identified(used, rates[used], is_identified, place)
    if isinstance(used, Free):
        yield from _free_warnings(used, rates[used], place)
    rivals = [x for x in scores if x is used or not _implausible(sums, rates[x])]
    best = max(rivals, key=scores.__getitem__)
    if (gain := scores[best] - scores[used]) > _CLEAR_GAIN * used.dispersion.mean():
        text = f"The {best.name} estimate foretells held-out days better than this {used.name} one"
        text += f", by {gain:,.1f} in log-likelihood."
        cure = _WRONG_SURVEY * (not isinstance(used, Free))
        yield Diagnostic("matrix_better_method", place, text, cure)


def _not_identified(
    used: Estimator, rates: Array, is_identified: np.ndarray, place: Place
) -> Diagnostic:
    cause, cures = "Some bands have too few infections.", ["Fewer bands", "more days"]
    if isinstance(used, Free):
        cause = "Bands that rise and fall together cannot be told apart as sources."
        cures += ["'reciprocal'"] * (not used.reciprocal) + [_SURVEY]
    zeros = f", and the estimate puts {n} at 0" if (n := (rates == 0).sum()) else ""
    return Diagnostic(
        "matrix_not_identified",
        place,
        f"{(~is_identified).sum()} of {rates.size} entries are not identified: their intervals "
        f"reach 0 or span over a factor of {WIDEST_IDENTIFIED}{zeros}. {cause}",
        f"{', '.join(cures[:-1])} or {cures[-1]} may help.",
    )


def _free_warnings(used: Free, rates: Array, place: Place) -> Iterator[Diagnostic]:
    sums = used.sums
    if said := _implausible(sums, rates):
        yield Diagnostic(
            "matrix_implausible",
            place,
            f"The estimate is implausible: ages {'; ages '.join(said)}. Whatever depends on who "
            "spreads the infection, such as whom to vaccinate first, cannot rest on it.",
            f"Give {_SURVEY}.",
        )
    ever = sums.infectious.sum(axis=0)
    if absent := [label for label, seen in zip(sums.labels, ever, strict=True) if not seen]:
        text = f"Nobody aged {listed(absent)} was infectious, so whom they infect is not known."
        yield Diagnostic("matrix_no_source", place, text)
    if (dispersion := used.dispersion.max()) > _NOTABLE_DISPERSION:
        text = (
            f"The infections vary up to {dispersion:,.0f} times as much as chance would make them, "
            "so no one matrix holds on all these days. The intervals are widened to match."
        )
        yield Diagnostic("matrix_overdispersed", place, text)


def _implausible(sums: SufficientStatistics, rates: Array) -> list[str]:
    """The bands that are far out and large enough to matter, the worst first."""
    cases, caused = shares_by_age(sums, rates)
    low, high = np.minimum(cases, caused), np.maximum(cases, caused)
    is_out = (high > _MOST_UNEVEN * low) & (high > _NOTABLE_SHARE)
    return [
        f"{sums.labels[i]} are {cases[i]:.0%} of the cases and cause {caused[i]:.0%} of infections"
        for i in np.argsort(low - high)
        if is_out[i]
    ]
