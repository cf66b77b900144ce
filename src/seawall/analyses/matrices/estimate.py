"""The matrix, its intervals, and what the data could not tell."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from seawall.analyses.matrices.diagnostics import (
    WIDEST_IDENTIFIED,
    estimate_warnings,
    shares_by_age,
)
from seawall.analyses.matrices.estimator import Estimator
from seawall.analyses.matrices.free import Free
from seawall.analyses.matrices.methods import compared
from seawall.analyses.matrices.plan import MatrixPlan
from seawall.analyses.matrices.structured import Structured
from seawall.analyses.matrices.sufficient_statistics import SufficientStatistics
from seawall.config import Diagnostic
from seawall.model import Period
from seawall.scenarios.estimated import Renewal

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class MatrixEstimate:
    """Who infects whom. An entry is the daily hazard if a whole band were infectious.

    Attributes:
        matrix: The row is who gets infected. It is ready for `matrix @ (I / population)`.
        entries: A row for each entry: age, from_age, value, lower, upper, identified.
        ages: A row for each band: its share_of_cases, and its share_caused of the infections. A
            structured estimate adds its susceptibility, lower and upper.
        comparison: A row for each method: strength, at_zero, log_likelihood, held_out, used.
        infections: By date and age: those seen, and those expected from the matrix.
        method: Which was used: structured, or plain or reciprocal and whether shrunk.
        period: The days of infection that it rests on, from `start` to `end`.
        log_likelihood: Of the infections, under the matrix.
        reproduction_number: Over those days.
        infectious_days: The mean time from becoming infectious to being reported.
        generation_time: The mean days from an infection to those that it causes.
        growth_rate: That of the infections, a day, at that reproduction number.
        notes: What was assumed, and what was done to the data.
        warnings: Each a `Diagnostic`.
    """

    matrix: pd.DataFrame
    entries: pd.DataFrame
    ages: pd.DataFrame
    comparison: pd.DataFrame
    infections: pd.DataFrame
    method: str
    period: Period
    log_likelihood: float
    reproduction_number: float
    infectious_days: float
    generation_time: float
    growth_rate: float
    notes: tuple[str, ...]
    warnings: tuple[Diagnostic, ...]

    @property
    def summary(self) -> str:
        """Its timing and its reproduction number, in words."""
        return (
            f"A case was infectious for {self.infectious_days:.1f} days on average, "
            f"and the reproduction number was {self.reproduction_number:.2f}.\n"
            f"The generation time was {self.generation_time:.1f} days, "
            f"and the growth rate {self.growth_rate:z.3f} a day."
        )

    def __repr__(self) -> str:
        return f"<MatrixEstimate, {self.method}, {self.period}>\n{self.matrix.round(4)}"


def estimate_transmission(
    plan: MatrixPlan, sums: SufficientStatistics
) -> tuple[MatrixEstimate, Estimator]:
    """With the method that made it, which can make draws."""
    import pandas as pd

    (used, scores), labels = compared(plan, sums), list(sums.labels)
    rates = {method: method.rates() for method in scores}
    value, lower, upper = map(used.as_matrix, (rates[used], *used.intervals()))
    is_identified = upper < WIDEST_IDENTIFIED * lower
    comparison = pd.DataFrame(
        {
            "method": method.name,
            "strength": method.strength if isinstance(method, Free) else 0.0,
            "at_zero": int((rates[method] == 0).sum()),
            "log_likelihood": method.log_likelihood(rates[method]),
            "held_out": score,
            "used": method is used,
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
    ages = pd.DataFrame({"age": labels})
    ages["share_of_cases"], ages["share_caused"] = shares_by_age(sums, rates[used])
    if isinstance(used, Structured):
        ages["susceptibility"], ages["lower"], ages["upper"] = used.susceptibilities()
    infections = pd.DataFrame(
        {
            "date": np.repeat(sums.days, len(labels)).astype("datetime64[D]"),
            "age": np.tile(labels, len(sums.days)),
            "seen": sums.infections.ravel(),
            "expected": used.expected(rates[used]).ravel(),
        }
    )
    renewal = renewal_of(sums)
    at_risk = np.average(renewal.at_risk, axis=0, weights=sums.infectious.sum(axis=1))
    number = renewal.number(value, at_risk)
    warnings = estimate_warnings(used, rates, scores, is_identified, plan.place)
    estimate = MatrixEstimate(
        matrix=pd.DataFrame(value, pd.Index(labels, name="age"), pd.Index(labels, name="from_age")),
        entries=entries,
        ages=ages,
        comparison=comparison,
        infections=infections,
        method=used.name,
        period=sums.period,
        log_likelihood=used.log_likelihood(rates[used]),
        reproduction_number=float(number),
        infectious_days=renewal.infectious_days,
        generation_time=renewal.generation_time,
        growth_rate=float(renewal.growth_rate(number)),
        notes=sums.notes,
        warnings=(*sums.warnings, *warnings),
    )
    return estimate, used


def renewal_of(sums: SufficientStatistics) -> Renewal:
    return Renewal(
        profile=sums.infectious_profile,
        day_before=sums.day_before,
        days=sums.days,
        at_risk=sums.escaped / sums.people,
    )
