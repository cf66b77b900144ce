"""Normalised local indices: the percentage by which a result moves for 1% more of an input."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from seawall.config import InputError, Problem
from seawall.engine import Days, Inputs, Runs, Timeline, compile_model, direction_input
from seawall.model import Array, Model, Node
from seawall.scenarios.precision import noise_of
from seawall.scenarios.scenario import Changes

_NUDGE = 1e-4
"""For reproduction numbers, which the engine does not differentiate."""


@dataclass(frozen=True, eq=False)
class LocalIndices:
    """By result, day and input. NaN where a result is 0 but for noise, or a run failed."""

    exact: Array
    stepped: Array
    step: Array
    """By input. Negative where a step up would leave the parameter's range."""
    problem: Problem | None
    """That of the first run that failed."""


def local_indices(
    model: Model, changes: Changes, results: Sequence[Node], days: Days, step: float
) -> LocalIndices:
    """Each lever of `changes` is a factor on a parameter."""
    alone = np.eye(len(changes.levers))
    steps = np.array([step if _is_allowed(changes, 1 + step * row) else -step for row in alone])
    nudges = np.sign(steps) * min(_NUDGE, step / 2)
    moves = np.concatenate([alone * size for size in (steps, nudges, 2 * nudges)])
    simulator = compile_model(model, [*results, *map(noise_of, results)])
    moved = simulator.run(changes.period, changes.inputs(1 + moves), runs=len(moves))
    (stepped, near, far), (_, noise, _) = (
        np.split(half, 3, axis=2) for half in np.split(_on_days(moved, days), 2)
    )
    derived = _with_derivatives(model, changes, results)
    values, derivatives = np.split(_on_days(derived, days), 2)
    is_opaque = np.array(["reproduction_number" in result.sources for result in results])
    with np.errstate(invalid="ignore"):
        derivatives[is_opaque] = ((4 * near - far - 3 * values) / (2 * nudges))[is_opaque]
        sizes = np.where(
            np.isfinite(values) & (np.abs(values) > np.nan_to_num(noise)), values, np.nan
        )
        indices = derivatives / sizes + 0.0, (stepped - values) / steps / sizes + 0.0
    problems = (runs.problem(run) for runs in (derived, moved) for run in runs.failed)
    return LocalIndices(*indices, steps, next(problems, None))


def _is_allowed(changes: Changes, factors: Array) -> bool:
    try:
        changes.inputs(factors[None])
    except InputError:
        return False
    return True


def _with_derivatives(model: Model, changes: Changes, results: Sequence[Node]) -> Runs:
    """A run for each lever, with the results and then their derivatives by its factor."""
    targets = [lever.target for lever in changes.levers if lever.target]
    inputs: Inputs = changes.inputs(np.ones((1, len(targets))))
    names = {target.parameter.name for target in targets}
    for name in names:
        values = inputs[name]
        chosen = np.zeros((1, len(targets), values.values.shape[2]))
        for run, target in enumerate(targets):
            if target.parameter.name == name:
                chosen[0, run, target.cells.ravel()] = 1
        moving = Timeline(values.days, values.values * chosen)
        still = Timeline.constant(np.zeros(chosen.shape[2]))
        inputs = {**inputs, direction_input(name): still.changed(moving, changes.first_day)}
    simulator = compile_model(model, results, derivatives=names)
    return simulator.run(changes.period, inputs, runs=len(targets))


def _on_days(runs: Runs, days: Days) -> Array:
    """By result, day and run."""
    return np.array([daily[:, days].T for daily in runs.daily])
