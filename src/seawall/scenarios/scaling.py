"""Scaling a parameter so that the model has a given reproduction number, growth or timing."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from seawall.config import InputError, Place
from seawall.data import Dataset
from seawall.engine import Inputs, count_runs, take_runs
from seawall.model import Array, Period
from seawall.scenarios.data_values import Lookup
from seawall.scenarios.goals import GenerationTime, Goal
from seawall.scenarios.settings import Setting, Step, Target, default_inputs, edited, step_values

_WIDEST = 2.0**30
"""How far to look for a factor, either side of the proportional one."""
_CORRECTIONS, _TOLERANCE, _ALIKE = 4, 1e-12, 1e-6


@dataclass(frozen=True, eq=False, kw_only=True)
class Scaled:
    """`unscaled`, times the factor that meets the `goal`. Each draw of the data has its own."""

    unscaled: Array | Lookup
    target: Target
    place: Place
    goal: Goal
    conditions: tuple[Setting, ...] = ()
    """Those under `with`."""
    beside: tuple[Setting, ...] = ()
    """The study's other settings, themselves unscaled but for a generation time."""

    @property
    def data_used(self) -> tuple[str, ...]:
        own = self.unscaled.data_used if isinstance(self.unscaled, Lookup) else ()
        return (*own, self.goal.value) if isinstance(self.goal.value, str) else own

    def values(self, period: Period, data: Mapping[str, Dataset]) -> Array:
        values, first_day = step_values(self.unscaled, period, data), Period(*[period.start] * 2)
        edits = (each.edit(first_day, data) for each in (*self.beside, *self.conditions))
        inputs, name = edited(default_inputs(self.goal.model), edits), self.target.parameter.name
        by_run, wanted, _ = np.broadcast_arrays(
            np.atleast_2d(values),
            np.reshape(self.goal.wanted(period, data), (-1, 1)),
            np.empty((count_runs(inputs), 1)),
        )

        def with_factors(factors: Array, runs: np.ndarray) -> Inputs:
            scaled = factors[:, None] * by_run[runs]
            timeline, own = (
                self.target.timeline(np.zeros(1, int), scaled[None]),
                take_runs(inputs, runs),
            )
            return {**own, name: own[name].changed(timeline)}

        def ratios(factors: Array, runs: np.ndarray) -> Array:
            return self.goal.ratios(first_day, with_factors(factors, runs), wanted[runs, 0])

        self._check_known(with_factors(np.ones(1), np.arange(1)))
        return np.asarray(self._factors(ratios, len(by_run))[:, None] * by_run)

    def _check_known(self, inputs: Inputs) -> None:
        for name, timeline in inputs.items():
            if np.isnan(timeline.at([0])).any():
                raise self.place.error(
                    f"'{name}' has no value yet, so the {self.goal.what} is not known.",
                    f"Give it one for this calculation, like 'with: {{{name}: 0}}'.",
                )

    def _factors(self, ratios: Callable[[Array, np.ndarray], Array], count: int) -> Array:
        """Most are nearly proportional, and so are found together in a few steps."""
        runs = np.arange(count)
        found = first = ratios(np.ones(count), runs)
        if not ((first > 0) & (first < np.inf)).all():
            raise self._out_of_reach()
        factors = np.ones(count)
        for _ in range(_CORRECTIONS):
            factors[runs] /= found
            found = ratios(factors[runs], runs)
            is_left = ~(np.abs(found - 1) <= _TOLERANCE)
            runs, found = runs[is_left], found[is_left]
            if not runs.size or not (np.abs(found - 1) < 0.1).all():
                break
        if runs.size:  # the draws may well need the same one
            factors[runs] = self._searched(ratios, runs[:1], 1 / first[runs[0]])
            runs = runs[~(np.abs(ratios(factors[runs], runs) - 1) <= _ALIKE)]
        for run in runs:
            factors[run] = self._searched(ratios, np.array([run]), 1 / first[run])
        return factors

    def _searched(
        self, ratios: Callable[[Array, np.ndarray], Array], run: np.ndarray, guess: float
    ) -> float:
        from scipy.optimize import brentq

        def gap(factor: float) -> float:
            return float(ratios(np.array([factor]), run)[0]) - 1

        width = 1.01
        while width < _WIDEST:
            ends = guess / width, guess * width
            if gap(ends[0]) * gap(ends[1]) <= 0:
                return brentq(gap, *ends, xtol=_TOLERANCE * ends[0])
            width **= 2
        raise self._out_of_reach()

    def _out_of_reach(self) -> InputError:
        cure = (
            "Check that the flows marked 'infection: true' use it, and the values under 'with'. "
            "Other counts are left out of the number: write shedding with 'change'."
        )
        if isinstance(self.goal, GenerationTime):
            cure = "Scale a duration of the infection, and check that the others are not too long."
        return self.place.error(
            f"No multiple of '{self.target.name}' gives {self.goal.in_words}.", cure
        )


def scaled_steps(setting: Setting) -> list[Scaled]:
    return [step for _, step in setting.steps if isinstance(step, Scaled)]


def scaled_beside(settings: Sequence[Setting], earlier: Sequence[Setting]) -> tuple[Setting, ...]:
    """The settings, each to be scaled with the others in force. A generation time comes first."""

    def changed(setting: Setting, change: Callable[[Scaled], Step]) -> Setting:
        steps = ((day, change(x) if isinstance(x, Scaled) else x) for day, x in setting.steps)
        return replace(setting, steps=tuple(steps))

    def placed(setting: Setting, others: Sequence[Setting], *, is_timing: bool) -> Setting:
        def kept(step: Scaled) -> Step:
            return step if _is_timing(step) and not is_timing else step.unscaled

        beside = tuple(changed(x, kept) for x in (*earlier, *others) if x is not setting)
        return changed(
            setting, lambda x: replace(x, beside=beside) if _is_timing(x) == is_timing else x
        )

    timed = [placed(each, settings, is_timing=True) for each in settings]
    return tuple(placed(each, timed, is_timing=False) for each in timed)


def _is_timing(step: Scaled) -> bool:
    return isinstance(step.goal, GenerationTime)
