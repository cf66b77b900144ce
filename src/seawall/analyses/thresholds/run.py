"""Searching for a study's thresholds, and their table."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from seawall.config import Diagnostic, listed
from seawall.config.problems import first_few
from seawall.inference.intervals import interval
from seawall.scenarios.config.scalars import THRESHOLD
from seawall.scenarios.measures import ScalarName, defined
from seawall.scenarios.thresholds import Curve, Threshold
from seawall.study import Outcome, Plan, RunContext
from seawall.study.ensemble import ScenarioEnsemble, lost_draws
from seawall.study.frames import shown, table
from seawall.study.meaning.peaks import cut_short
from seawall.study.results import COLUMNS

if TYPE_CHECKING:
    import pandas as pd

KEY = "thresholds"
_MOST_NAMED = 3


@dataclass(frozen=True, eq=False, kw_only=True)
class ThresholdsPlan(Plan[Threshold]):
    faulty: Collection[str]
    """They have been reported, so to quote one is no further mistake."""

    @property
    def scalars(self) -> Mapping[ScalarName, bool]:
        single = {name: each.lever.is_date for name, each in self.items.items() if not each.along}
        return {(THRESHOLD, n): x for n, x in (dict.fromkeys(self.faulty, False) | single).items()}

    def run(self, context: RunContext) -> Outcome:
        curves = {each: _curve(context, each) for each in self.items.values()}
        return Outcome(
            tables={KEY: _table(context, curves)},
            scalars={(THRESHOLD, each.name): float(x.values[0]) for each, x in curves.items()},
            diagnostics=list(_warnings(context, curves)),
        )


def _curve(context: RunContext, threshold: Threshold) -> Curve:
    curve, sampling = context.curve(threshold), context.study.sampling
    is_drawn = threshold.name in sampling.thresholds and _needs_uncertainty(context)
    if not is_drawn and not threshold.chance:
        return curve
    by_draw = context.curves_by_draw(threshold, sampling.count)
    curve = ScenarioEnsemble(context, sampling.count).answer(threshold)
    return replace(curve, interval=defined(interval(by_draw)))


def _needs_uncertainty(context: RunContext) -> bool:
    """An interval takes many times as long, so it is found only if a step needs the draws."""
    study, steps = context.study, set(context.steps)
    quoted = study.references.scalars.values() if steps & {"published", "findings"} else ()
    return "uncertainty" in steps or any(x in study.analyses["uncertainty"].scalars for x in quoted)


def _table(context: RunContext, curves: Mapping[Threshold, Curve]) -> pd.DataFrame:
    """With `lower` and `upper` if draws were carried through any of them."""
    rows, columns = [], dict.fromkeys(COLUMNS[KEY][:-1])
    for threshold, curve in curves.items():
        numbers = {"value": curve.values}
        if curve.interval is not None:
            numbers["lower"], numbers["upper"] = curve.interval
        columns |= dict.fromkeys([*numbers, *(axis.name for axis in threshold.along)])
        for point, positions in enumerate(curve.positions):
            pairs = zip(threshold.along, positions, strict=True)
            along = {axis.name: shown(x, axis.is_date) for axis, x in pairs}
            found = {key: shown(x[point], threshold.lever.is_date) for key, x in numbers.items()}
            said = {"status": curve.statuses[point], "verdict": context.verdict(threshold)}
            rows.append({"threshold": threshold.name, **said, **found, **along})
    return table(rows, [*columns, "verdict"])


def _warnings(context: RunContext, curves: Mapping[Threshold, Curve]) -> Iterator[Diagnostic]:
    for threshold, problem in ((each, x) for each, curve in curves.items() for x in curve.problems):
        text = f"The search for the threshold {threshold.called} met a run that failed."
        yield Diagnostic("search_run_failed", threshold.place, f"{text} {problem.cause}")
    for each in (each for each in curves if each.chance):
        yield from lost_draws(
            "threshold", each, context.curves_by_draw(each, context.study.sampling.count)
        )
    if short := [each for each, curve in curves.items() if curve.is_cut_short]:
        names = first_few([each.called for each in short], _MOST_NAMED)
        yield cut_short(
            short[0].place,
            "Some answers hold only until the study ends: the peak is on its last day, so the "
            f"limit may be passed soon after (in {names}).",
            listed(each.name for each in short),
        )
