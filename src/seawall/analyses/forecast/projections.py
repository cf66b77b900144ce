"""What the fitted model says of the coming weeks: runs with other estimates, which then drift."""

from __future__ import annotations

import datetime as dt
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from seawall.config import InputError
from seawall.engine import Inputs, compile_model
from seawall.inference.fit import Fit
from seawall.inference.parameter_space import ParameterSpace
from seawall.inference.plan import FreeParameter
from seawall.inference.samples import Samples
from seawall.model import Array, Node, Period
from seawall.model.calendar import WEEK, pieces_every

_RECENT_DAYS = 182
"""The changes of an estimate over this many days say how fast it drifts."""


def project(
    samples: Samples, nodes: Sequence[Node], origin: dt.date, period: Period, seed: int
) -> tuple[Array, ...]:
    """For each node, by run and day. The fit's own run is first; any that fail are left out."""
    fit, count = samples.fit, len(samples.vectors)
    vectors = np.vstack([fit.optimum.vector, samples.vectors])
    inputs = _drifting(fit, vectors, origin, period, np.random.default_rng([seed, count]))
    runs = compile_model(fit.objective.model, nodes).run(period, inputs, runs=len(vectors))
    if runs.status[0]:
        raise InputError([runs.problem(0)])
    is_sound = np.all([np.isfinite(daily[:, -1]) for daily in runs.daily], axis=0)
    if not is_sound[0]:
        raise fit.objective.observations[0].match.place.error(
            f"A matched output is undefined on {period.end}, so it cannot be forecast.",
            "Use share(part, whole) where the whole can be 0.",
        )
    return tuple(daily[is_sound] for daily in runs.daily)


def _drifting(
    fit: Fit, vectors: Array, origin: dt.date, period: Period, random: np.random.Generator
) -> Inputs:
    """Whatever is estimated in pieces takes a random step each week, on its own scale."""
    space, ahead = fit.objective.space, Period(origin + dt.timedelta(days=1), period.end)
    inputs, positions = space.inputs(vectors), space.transform.forward(vectors)
    for free in dict.fromkeys(each.free for each in space.elements if each.piece):
        own = [i for i, each in enumerate(space.elements) if each.free is free]
        past = positions[:, own].reshape(len(vectors), len(free.pieces), -1)
        weeks = pieces_every(WEEK, ahead)
        steps = random.normal(size=(len(vectors), len(weeks), past.shape[2]))
        steps[0] = 0
        walks = past[:, -1:] + _weekly_step(free, past[0]) * steps.cumsum(axis=1)
        future = ParameterSpace([replace(free, pieces=weeks)], period, inputs)
        inputs = future.inputs(future.transform.inverse(walks.reshape(len(vectors), -1)))
    return inputs


def _weekly_step(free: FreeParameter, positions: Array) -> float:
    """That of a random walk which changes as much as the recent pieces did."""
    ages = np.array([(free.pieces[-1].start - piece.start).days for piece in free.pieces])
    if len(ages) < 2:
        return 0
    by_root_week = np.diff(positions, axis=0) / np.sqrt(-np.diff(ages) / WEEK)[:, None]
    return float(np.sqrt(np.mean(by_root_week[ages[1:] < _RECENT_DAYS] ** 2)))
