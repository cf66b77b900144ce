"""All that an allocation finds, and its tables and scalars."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from seawall.analyses.allocation.orders import ROUNDING, Order, tiers_of
from seawall.analyses.allocation.plan import BEST_HERE, BEST_SHARES, Allocation
from seawall.analyses.allocation.robustness import RobustnessPoint, is_dominated
from seawall.analyses.allocation.shares import WHOLE
from seawall.analyses.allocation.solution import Solution
from seawall.inference.intervals import interval
from seawall.model import Array, Period
from seawall.scenarios.measures import ScalarName
from seawall.scenarios.scenario import Axis
from seawall.study.frames import shown, table

if TYPE_CHECKING:
    import pandas as pd

KEY = "allocation"
ALLOCATED, SAVED = "allocated", "saved"
WINS_IN_DRAWS, WINS_IN_RANGES = "wins_in_draws", "wins_in_ranges"


@dataclass(frozen=True, eq=False)
class RobustnessCase(RobustnessPoint):
    axis: Axis
    position: float


def setting_of(axis: Axis, position: float) -> object:
    """A number, a date, or the name of a choice."""
    return list(axis.choices)[int(position)] if axis.choices else shown(position, axis.is_date)


@dataclass(frozen=True, eq=False, kw_only=True)
class Advice:
    """Strategies are in the order of the solution's policies, so the best order is the first."""

    question: Allocation
    solution: Solution
    periods: Sequence[Period]
    runs: int
    """How many policies the searches ran."""
    values: Array
    """By strategy and measure."""
    front: Array
    """By order of the solution's front, and measure."""
    given: Mapping[str, Array]
    """For each strategy that was found: the people served, by day of the study and group."""
    robustness: Sequence[RobustnessCase]
    in_draws: Array
    """By draw of the fit, strategy and measure."""
    combinations: Array
    """Of the values under `vary`: by combination and axis."""
    in_ranges: Array
    """By combination, strategy and measure."""

    @property
    def strategies(self) -> list[str]:
        return list(self.solution.policies)

    @property
    def is_uncertain(self) -> bool:
        """Whether draws differ in what the best order gives. If not, they give no interval."""
        lower, upper = interval(self.in_draws[:, 0, 0]) if len(self.in_draws) else (0, 0)
        return bool(upper - lower > ROUNDING * abs(upper))

    def saved(self, strategy: str) -> Array:
        """By measure: how much lower it is under the best order."""
        return np.asarray(self.values[self.strategies.index(strategy)] - self.values[0])

    def saved_interval(self, strategy: str) -> Array:
        """By end and measure. Each draw is compared with itself."""
        if not len(self.in_draws):
            return np.full((2, len(self.question.measures)), np.nan)
        return interval(self.in_draws[:, self.strategies.index(strategy)] - self.in_draws[:, 0])

    def losses(self, cases: Array) -> Array:
        """By case: 1 if a rival beats the best order, or else 0. Failures are left out."""
        rivals = cases[:, len(self.question.found) :, 0]
        beaten = is_dominated(cases[:, 0, 0], np.fmin.reduce(rivals, axis=1))
        return np.asarray(beaten[~np.isnan(beaten)])

    def wins(self, cases: Array) -> float:
        """The share of the cases in which no rival beats the best order."""
        return float(1 - judged.mean()) if (judged := self.losses(cases)).size else math.nan

    def beaten_by(self, values: Array) -> str | None:
        """The best rival, if it beats the best order. `values` are by strategy."""
        rivals = np.nan_to_num(values[len(self.question.found) :], nan=np.inf)
        is_lost = is_dominated(values[0], rivals.min()) == 1
        return self.question.rivals[int(rivals.argmin())] if is_lost else None

    def given_by_period(self, strategy: str) -> Array:
        return np.add.reduceat(self.given[strategy], self.question.periods)


def promised(question: Allocation) -> Iterator[ScalarName]:
    for strategy in (*question.found, *question.rivals):
        for measure in question.measures:
            yield from ((f, question.name, strategy, measure.name) for f in (ALLOCATED, SAVED))
    yield from [(WINS_IN_DRAWS, question.name)] * bool(question.draws)
    yield from [(WINS_IN_RANGES, question.name)] * bool(question.axes)


def scalars_of(advice: Advice) -> Iterator[tuple[ScalarName, float]]:
    name = advice.question.name
    for strategy, measure, value, saved, *_ in _strategies(advice):
        yield (ALLOCATED, name, strategy, measure), value
        yield (SAVED, name, strategy, measure), saved
    yield (WINS_IN_DRAWS, name), advice.wins(advice.in_draws)
    yield (WINS_IN_RANGES, name), advice.wins(advice.in_ranges)


def tables_of(advice: Advice, verdict: str | None) -> dict[str, pd.DataFrame]:
    """The front has no `verdict`, since its columns are named by the study."""
    question, stem = advice.question, f"{KEY}/{advice.question.name}"
    columns = ["strategy", "measure", "value", "saved", "saved_lower", "saved_upper"]
    tables = {stem: table(_strategies(advice), columns)}
    tables[f"{stem}.orders"] = _by_group(advice, _orders(advice), ["strategy"], ["tier", "given"])
    if question.campaign.reserved:
        columns = ["reserved", "given", "share"]
        shares = _by_group(advice, _shares(advice), ["start", "end"], columns)
        tables[f"{stem}.shares"] = shares.astype(dict.fromkeys(["start", "end"], "datetime64[s]"))
    if question.axes:
        columns = ["parameter", "setting", "strategy", "value", "order"]
        tables[f"{stem}.conditions"] = table(_robustness(advice), columns)
    tables = {name: each.assign(verdict=verdict) for name, each in tables.items()}
    if question.front:
        points = zip(advice.solution.front, advice.front, strict=True)
        names = [measure.name for measure in question.measures]
        rows = ([*values, _written(order, question)] for order, values in points)
        tables[f"{stem}.front"] = table(rows, [*names, _unlike("order", names)])
    return tables


def _strategies(advice: Advice) -> Iterator[tuple[str, str, float, float, float, float]]:
    for name, values in zip(advice.strategies, advice.values, strict=True):
        saved, (lower, upper) = advice.saved(name), advice.saved_interval(name)
        for i, measure in enumerate(advice.question.measures):
            yield name, measure.name, values[i], saved[i], lower[i], upper[i]


def _orders(advice: Advice) -> Iterator[list[object]]:
    for name in (name for name in advice.question.found if name != BEST_SHARES):
        given = advice.given_by_period(name).sum(axis=0)
        for tier, groups in enumerate(tiers_of(advice.solution.policies[name].order), start=1):
            yield from ([name, *advice.question.campaign.groups[g], tier, given[g]] for g in groups)


def _shares(advice: Advice) -> Iterator[list[object]]:
    groups, reserved = advice.question.campaign.groups, advice.solution.policies[BEST_SHARES].shares
    by_period = advice.given_by_period(BEST_SHARES)
    for days, own, given in zip(advice.periods, reserved, by_period, strict=True):
        for g in np.flatnonzero(advice.solution.eligible):
            share = given[g] / given.sum() if given.any() else math.nan
            yield [days.start, days.end, *groups[g], own[g] / WHOLE, given[g], share]


def _robustness(advice: Advice) -> Iterator[list[object]]:
    for each in advice.robustness:
        where = each.axis.name, str(setting_of(each.axis, each.position))
        yield [*where, BEST_HERE, each.least, _written(each.order, advice.question)]
        for name, value in zip(advice.strategies, each.values, strict=True):
            yield [*where, name, value, ""]


def _by_group(
    advice: Advice, rows: Iterator[list[object]], before: list[str], after: list[str]
) -> pd.DataFrame:
    dims = (_unlike(d.name, [*before, *after]) for d in advice.question.campaign.order.dims)
    return table(rows, [*before, *dims, *after])


def _unlike(heading: str, others: Sequence[str]) -> str:
    return f"{heading} (labels)" if heading in others else heading


def _written(order: Order, question: Allocation) -> str:
    groups = [" ".join(labels) for labels in question.campaign.groups]
    return " > ".join(" = ".join(groups[g] for g in tier) for tier in tiers_of(order))
