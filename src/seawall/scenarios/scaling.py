"""Scaling a parameter so that the model has a given reproduction number."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from seawall.config import InputError, Place
from seawall.data import Dataset
from seawall.engine import Inputs, compile_model
from seawall.model import Array, Model, Node, Period
from seawall.scenarios.data_values import Lookup
from seawall.scenarios.settings import Setting, Step, Target, default_inputs, edited, step_values

_WIDEST = 2.0**30
"""How far to look for a factor, either side of the proportional one."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Scaled:
    """`unscaled`, times the factor that makes `number` equal to `r0` on the study's first day."""

    unscaled: Array | Lookup
    target: Target
    place: Place
    model: Model
    number: Node
    r0: float
    conditions: tuple[Setting, ...] = ()
    """Those under `with`."""
    beside: tuple[Setting, ...] = ()
    """The study's other settings, themselves unscaled."""

    @property
    def data(self) -> str | None:
        return self.unscaled.data if isinstance(self.unscaled, Lookup) else None

    def values(self, period: Period, data: Mapping[str, Dataset]) -> Array:
        values = step_values(self.unscaled, period, data)
        first_day = Period(period.start, period.start)
        edits = (each.edit(first_day, data) for each in (*self.beside, *self.conditions))
        inputs = edited(default_inputs(self.model), edits)
        simulator, name = compile_model(self.model, final=[self.number]), self.target.parameter.name

        def with_factor(factor: float) -> Inputs:
            scaled = self.target.timeline(np.zeros(1, np.int64), factor * values[None, None])
            return {**inputs, name: inputs[name].changed(scaled)}

        def number(factor: float) -> float:
            runs = simulator.run(first_day, with_factor(factor))
            if runs.failed.size:
                raise InputError([runs.problem(0)])
            return float(runs.final[0, 0])

        self._check_known(with_factor(1))
        return self._factor(number) * values

    def _check_known(self, inputs: Inputs) -> None:
        for name, timeline in inputs.items():
            if np.isnan(timeline.at([0])).any():
                raise self.place.error(
                    f"'{name}' has no value yet, so the reproduction number is not known.",
                    f"Give it one beside 'r0', like 'with: {{{name}: 0}}'.",
                )

    def _factor(self, number: Callable[[float], float]) -> float:
        """Near the proportional one, unless people are also infected in some other way."""
        from scipy.optimize import brentq

        if 0 < (found := number(1)) < np.inf:
            guess, width = self.r0 / found, 1.01
            while width < _WIDEST:
                ends = guess / width, guess * width
                if (number(ends[0]) - self.r0) * (number(ends[1]) - self.r0) <= 0:
                    return brentq(lambda x: number(x) - self.r0, *ends, xtol=1e-12 * ends[0])
                width **= 2
        raise self.place.error(
            f"No multiple of '{self.target.name}' gives a reproduction number of {self.r0:g}. "
            f"As it is, it gives {found:.3g}.",
            "Check that the flows marked 'infection: true' use it, and the values under 'with'. "
            "Other counts are left out of the number: write shedding with 'change'.",
        )


def _with_scaled(setting: Setting, change: Callable[[Scaled], Step]) -> Setting:
    steps = ((day, change(x) if isinstance(x, Scaled) else x) for day, x in setting.steps)
    return replace(setting, steps=tuple(steps))


def scaled_beside(setting: Setting, others: tuple[Setting, ...]) -> Setting:
    """The setting, with any reproduction number in it to be found under `others`."""
    beside = tuple(_with_scaled(x, lambda step: step.unscaled) for x in others if x is not setting)
    return _with_scaled(setting, lambda step: replace(step, beside=beside))
