"""The matrix, its intervals, and what the data could not tell."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from seawall.analyses.matrices.methods import STRENGTHS, Estimator, Method
from seawall.analyses.matrices.plan import MatrixPlan
from seawall.analyses.matrices.sufficient_statistics import SufficientStatistics
from seawall.config import Diagnostic, Place, listed
from seawall.model import Array, Period

if TYPE_CHECKING:
    import pandas as pd

WIDEST_IDENTIFIED = 10

_CLEAR_GAIN = 2
_NOTABLE_DISPERSION = 2


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class MatrixEstimate:
    """Who infects whom. An entry is the daily hazard if a whole band were infectious.

    Attributes:
        matrix: The row is who gets infected. It is ready for `matrix @ (I / population)`.
        entries: A row for each entry: age, from_age, value, lower, upper, identified.
        comparison: A row for each method: strength, at_zero, log_likelihood, held_out, used.
        infections: By date and age: those seen, and those expected from the matrix.
        method: Which was used: plain or reciprocal, and whether shrunk.
        period: The days of infection that it rests on, from `start` to `end`.
        log_likelihood: Of the infections, under the matrix.
        reproduction_number: Over those days.
        infectious_days: The mean time from becoming infectious to being reported.
        notes: What was assumed, and what was done to the data.
        warnings: Each a `Diagnostic`.
    """

    matrix: pd.DataFrame
    entries: pd.DataFrame
    comparison: pd.DataFrame
    infections: pd.DataFrame
    method: str
    period: Period
    log_likelihood: float
    reproduction_number: float
    infectious_days: float
    notes: tuple[str, ...]
    warnings: tuple[Diagnostic, ...]

    def __repr__(self) -> str:
        return f"<MatrixEstimate, {self.method}, {self.period}>\n{self.matrix.round(4)}"


def estimate_transmission(plan: MatrixPlan, sums: SufficientStatistics) -> MatrixEstimate:
    import pandas as pd

    estimator, labels = Estimator(sums), list(sums.labels)
    scores = dict(_scored(plan, estimator))
    wanted = plan.reciprocal, bool(plan.toward)
    used = next(each for each in scores if (each.reciprocal, bool(each.strength)) == wanted)
    rates = {method: estimator.rates(method) for method in scores}
    share = sums.people / sums.people.sum()
    value, lower, upper = (x * share for x in (rates[used], *estimator.intervals(used)))
    is_identified = upper < WIDEST_IDENTIFIED * lower
    comparison = pd.DataFrame(
        {
            "method": str(method),
            "strength": method.strength,
            "at_zero": int((rates[method] == 0).sum()),
            "log_likelihood": estimator.log_likelihood(rates[method]),
            "held_out": score,
            "used": method == used,
        }
        for method, score in scores.items()
    )
    entries = pd.DataFrame(
        {
            "age": np.repeat(labels, len(labels)),
            "from_age": np.tile(labels, len(labels)),
            "value": value.ravel(),
            "lower": lower.ravel(),
            "upper": upper.ravel(),
            "identified": is_identified.ravel(),
        }
    )
    infections = pd.DataFrame(
        {
            "date": np.repeat(sums.days, len(labels)).astype("datetime64[D]"),
            "age": np.tile(labels, len(sums.days)),
            "seen": sums.infections.ravel(),
            "expected": estimator.expected(rates[used]).ravel(),
        }
    )
    warnings = [
        *_identification_warnings(value, is_identified, used, plan.place),
        *_method_warnings(sums, estimator, used, scores, plan.place),
    ]
    return MatrixEstimate(
        matrix=pd.DataFrame(value, pd.Index(labels, name="age"), pd.Index(labels, name="from_age")),
        entries=entries,
        comparison=comparison,
        infections=infections,
        method=str(used),
        period=sums.period,
        log_likelihood=estimator.log_likelihood(rates[used]),
        reproduction_number=_reproduction_number(value, sums),
        infectious_days=sums.infectious_days,
        notes=sums.notes,
        warnings=(*sums.warnings, *warnings),
    )


def _scored(plan: MatrixPlan, estimator: Estimator) -> Iterator[tuple[Method, float]]:
    """Each method that the data allow, with its log-likelihood on held-out days."""
    for method in (Method(), Method(reciprocal=True)):
        yield method, estimator.held_out(method)
        if plan.toward:
            strengths = (plan.strength,) if plan.strength else STRENGTHS
            shrunk = [replace(method, strength=strength) for strength in strengths]
            scores = list(map(estimator.held_out, shrunk))
            yield shrunk[best := int(np.argmax(scores))], scores[best]


def _reproduction_number(matrix: Array, sums: SufficientStatistics) -> float:
    at_risk = np.average(sums.escaped, axis=0, weights=sums.infectious.sum(axis=1))
    offspring = at_risk[:, None] * matrix / sums.people * sums.infectious_days
    return float(np.abs(np.linalg.eigvals(offspring)).max())


def _identification_warnings(
    value: Array, is_identified: np.ndarray, used: Method, place: Place
) -> Iterator[Diagnostic]:
    if count := int((~is_identified).sum()):
        cures = ["Fewer bands", "more days"] + ["'reciprocal'"] * (not used.reciprocal)
        cures += ["a contact matrix under 'toward'"] * (not used.strength)
        zeros = f", and the estimate puts {n} at 0" if (n := (value == 0).sum()) else ""
        yield Diagnostic(
            "matrix_not_identified",
            place,
            f"{count} of {value.size} entries are not identified: their intervals reach 0 or span "
            f"over a factor of {WIDEST_IDENTIFIED}{zeros}. "
            "Bands that rise and fall together cannot be told apart as sources.",
            f"{', '.join(cures[:-1])} or {cures[-1]} may help.",
        )


def _method_warnings(
    sums: SufficientStatistics,
    estimator: Estimator,
    used: Method,
    scores: dict[Method, float],
    place: Place,
) -> Iterator[Diagnostic]:
    ever = sums.infectious.sum(axis=0)
    if absent := [label for label, seen in zip(sums.labels, ever, strict=True) if not seen]:
        text = f"Nobody aged {listed(absent)} was infectious, so whom they infect is not known."
        yield Diagnostic("matrix_no_source", place, text)
    if (dispersion := estimator.dispersion.max()) > _NOTABLE_DISPERSION:
        text = (
            f"The infections vary up to {dispersion:,.0f} times as much as chance would make them, "
            "so no one matrix holds on all these days. The intervals are widened to match."
        )
        yield Diagnostic("matrix_overdispersed", place, text)
    best = max(scores, key=scores.__getitem__)
    if (gain := scores[best] - scores[used]) > _CLEAR_GAIN * estimator.dispersion.mean():
        text = f"The {best} estimate foretells held-out days better than this {used} one"
        text += f", by {gain:,.1f} in log-likelihood."
        yield Diagnostic("matrix_better_method", place, text)
