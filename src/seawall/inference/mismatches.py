"""Series that count another thing than the output that they are matched to."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from weakref import WeakKeyDictionary

import numpy as np

from seawall.config import Diagnostic, called
from seawall.inference.fit import Fit
from seawall.inference.likelihoods import Poisson
from seawall.inference.objective import Objective
from seawall.inference.observations import Observations
from seawall.inference.plan import ObservationSpec
from seawall.inference.search import Optimum, search
from seawall.model import Array, Model, graph
from seawall.model.calendar import WEEK
from seawall.model.hints import hints
from seawall.model.ingredients import ingredients
from seawall.model.network import compartments_in, infection_flows, sources
from seawall.model.pooling import added_shares
from seawall.model.units import is_daily_amount, is_running_total, units_in

_FEW_RISES, _MANY_RISES = 4, 28
"""Counts as they are reported can rise the one number of times with no fall, but not the other."""
_OFTEN = 0.2
"""Corrections do not make running totals fall in this share of their steps."""
_MANY = 20
"""Smaller values can halve by chance."""
_BETTER, _BEYOND_CHANCE, _SPARE = 4, 20, 3
"""The factor and the gap between deviances that are far apart, and the degrees of freedom that
they need."""
_of_fits: WeakKeyDictionary[Fit, list[Diagnostic]] = WeakKeyDictionary()


def mismatch_warnings(model: Model, each: Observations) -> Iterator[Diagnostic]:
    if _holds_new_people(model, each):
        yield level_for_new(model, each.match, each.called)
    elif _rises(each) >= (_FEW_RISES if "so far" in _data_hints(each) else _MANY_RISES):
        yield _running_totals(each, "")
    output = model.outputs[each.match.output]
    if set(added_shares(model, each.node)) - set(added_shares(model, output.node)):
        yield Diagnostic(
            "shares_added",
            each.match.place,
            f"{called(output.name, output.about)} is a share in each group, and these are added "
            f"up to be matched to {each.called}, which is of all groups together.",
            "Match an output that divides one total by another, like sum(R) / sum(N).",
        )


def level_for_new(model: Model, match: ObservationSpec, data: str) -> Diagnostic:
    """`data` is what the series is called."""
    output = model.outputs[match.output]
    subject, cure = called(output.name, output.about), "Match the flow that brings those people"
    if is_running_total(model, output.node):
        text = f"{subject} is a running total, but {data} is read as new people in each period."
        cure += ", with no cumulative(). If the data are running totals, say 'cumulative: true'."
        return Diagnostic("total_matched_to_new", match.place, text, cure)
    text = (
        f"{subject} is how many there are at a time, but {data} looks like new people in each "
        "period. The fit compares them with the mean of its days, and not with a total."
    )
    cure += ". If the data are how many there are, give them 'level: true'."
    return Diagnostic("stock_matched_to_new", match.place, text, cure)


def _holds_new_people(model: Model, each: Observations) -> bool:
    """Whether it does, though its output is no flow."""
    unit, output = units_in(model).of(each.node), model.outputs[each.match.output]
    has_periods = each.lengths.max() > (each.match.every or 1)
    is_running = is_running_total(model, each.node)
    if is_running and each.is_total and has_periods:
        return True  # the running totals of a period's days would be added up
    of_data = _data_hints(each)
    said = of_data if "new" in of_data else of_data | hints(output.name, output.about)
    is_counted = list(unit.things.values()) == [1] and not each.match.likelihood.is_proportion
    if is_daily_amount(each.node) or not is_counted or each.is_level or "level" in said:
        return False
    if is_running:
        steps = _steps(each)
        is_named = "events" in said and "so far" not in of_data
        falls_often = (steps < 0).sum() >= max(2, _OFTEN * np.count_nonzero(steps))
        return bool(falls_often and (is_named or _collapses(each)))
    is_scaled = graph.constant(WEEK) in graph.walk([each.node]) and not unit.is_known
    if is_scaled or (each.values % 1).any() or not ("events" in said or _is_unseen(model, each)):
        return False
    return bool(has_periods or ("new" in of_data and unit.powers == unit.things))


def _is_unseen(model: Model, each: Observations) -> bool:
    """Whether it reads the susceptible or the infectious, whom nobody counts day after day."""
    flows = infection_flows(model)
    factors = (x for flow in flows for x in ingredients(flow.size.node).factors)
    return bool(compartments_in([each.node]) & (compartments_in(factors) | sources(flows)))


def _data_hints(each: Observations) -> set[str]:
    return hints(each.match.data, each.called)


def _steps(each: Observations) -> Array:
    return np.asarray(np.diff(each.values)[np.diff(each.cells) == 0])


def _collapses(each: Observations) -> bool:
    """Whether the values of some label end far below their highest."""
    labels = np.split(each.values, np.flatnonzero(np.diff(each.cells)) + 1)
    return any(x[-2:].max() < x.max() / 2 and x.max() >= _MANY for x in labels)


def _rises(each: Observations) -> int:
    """How often values that are matched to a flow rise, if they never fall."""
    steps, is_new = _steps(each), each.is_total and is_daily_amount(each.node)
    return int((steps > 0).sum()) if is_new and (steps >= 0).all() else 0


def _running_totals(each: Observations, evidence: str) -> Diagnostic:
    return Diagnostic(
        "running_totals",
        each.match.place,
        f"{each.called} never falls, but is matched to new people in each day or period.{evidence}",
        "If it holds running totals, give it 'cumulative: true' under 'data'.",
    )


def running_total_warnings(fit: Fit) -> list[Diagnostic]:
    """A short series that never falls may be a growing epidemic, so its steps are fitted too."""
    if fit not in _of_fits:
        evidence = " The model fits its increases far better than its values."
        series = enumerate(fit.objective.observations)
        _of_fits[fit] = [_running_totals(x, evidence) for i, x in series if _steps_fit(fit, i)]
    return _of_fits[fit]


def _steps_fit(fit: Fit, i: int) -> bool:
    objective, each = fit.objective, fit.objective.observations[i]
    if not _FEW_RISES <= _rises(each) < _MANY_RISES or "so far" in _data_hints(each):
        return False
    own = _deviance(objective, fit.optimum, i)
    if own < _BEYOND_CHANCE or len(each.values) < len(objective.space) + _SPARE:
        return False
    is_first = np.r_[True, np.diff(each.cells) != 0]
    series = [*objective.observations]
    series[i] = replace(
        each, values=np.where(is_first, each.values, np.diff(each.values, prepend=0))
    )
    other = replace(objective, observations=tuple(series))
    theirs = _deviance(other, search(other, 0), i)
    return own > max(_BETTER * theirs, theirs + _BEYOND_CHANCE)


def _deviance(objective: Objective, optimum: Optimum, i: int) -> float:
    """As Poisson counts, since a fit that misses them has a dispersion to suit."""
    expected = Poisson().possible(optimum.point.predictions[i].expected)
    return float(Poisson().deviance(expected, objective.observations[i].values, 1).sum())
