"""What a parameter can be scaled to: a reproduction number, a growth rate or a generation time."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar, cast

import numpy as np

from seawall.config import InputError
from seawall.data import Dataset
from seawall.engine import Inputs, compile_model, take_runs
from seawall.engine.reproduction import Radius, discounted, factors, generation
from seawall.engine.states import States
from seawall.model import Array, Dimension, Model, Node, Period, graph
from seawall.model.functions import reproduction_number
from seawall.scenarios.estimated import EstimatedMatrix


@dataclass(frozen=True, eq=False)
class Goal(ABC):
    """What the model is to have on the study's first day."""

    what: ClassVar[str]
    unit: ClassVar[str] = ""

    model: Model
    value: float | str
    """A number, or the name of an estimated matrix whose cases have it."""
    label: tuple[Dimension, int] | None = None

    @property
    def in_words(self) -> str:
        if isinstance(self.value, str):
            return f"the {self.what} of the cases behind “{self.value}”"
        return f"a {self.what} of {self.value:g}{self.unit}"

    @property
    def by(self) -> tuple[Dimension, ...]:
        return (self.label[0],) if self.label else ()

    @property
    def number(self) -> Node:
        """The reproduction number that it rests on."""
        numbers = reproduction_number(self.by)
        return graph.select(numbers, *self.label) if self.label else numbers

    @abstractmethod
    def wanted(self, period: Period, data: Mapping[str, Dataset]) -> Array | float: ...

    @abstractmethod
    def ratios(self, period: Period, inputs: Inputs, wanted: Array) -> Array:
        """For each run, a number that is 1 at the goal, and if it can be, proportional."""

    def _starts(self, period: Period, inputs: Inputs, count: int) -> list[States]:
        runs = (take_runs(inputs, slice(run, run + 1)) for run in range(count))
        return [States.at_start(self.model, period, each) for each in runs]

    @property
    def _radius(self) -> tuple[Radius, int]:
        return Radius(factors(self.model, ()), self.by), self.label[1] if self.label else 0


class ReproductionNumber(Goal):
    what = "reproduction number"

    def wanted(self, period: Period, data: Mapping[str, Dataset]) -> float:
        return float(self.value)

    def ratios(self, period: Period, inputs: Inputs, wanted: Array) -> Array:
        runs = compile_model(self.model, final=[self.number]).run(period, inputs)
        if runs.failed.size:
            raise InputError([runs.problem(int(runs.failed[0]))])
        return np.asarray(runs.final[:, 0] / wanted)


class GrowthRate(Goal):
    """The infected grow at the rate whose loss would bring the reproduction number to 1."""

    what, unit = "growth rate", " a day"

    def wanted(self, period: Period, data: Mapping[str, Dataset]) -> Array | float:
        if isinstance(self.value, str):
            return cast(EstimatedMatrix, data[self.value]).growth_rate(period.start)
        return self.value

    def ratios(self, period: Period, inputs: Inputs, wanted: Array) -> Array:
        (radius, label), starts = self._radius, self._starts(period, inputs, len(wanted))
        pairs = zip(starts, wanted[:, None], strict=True)
        return np.array([discounted(radius, *pair)[0, label] for pair in pairs])


class GenerationTime(Goal):
    what, unit = "generation time", " days"

    def wanted(self, period: Period, data: Mapping[str, Dataset]) -> float:
        if isinstance(self.value, str):
            return cast(EstimatedMatrix, data[self.value]).renewal.generation_time
        return self.value

    def ratios(self, period: Period, inputs: Inputs, wanted: Array) -> Array:
        (radius, label), starts = self._radius, self._starts(period, inputs, len(wanted))
        return np.asarray([generation(radius, start, label).days for start in starts] / wanted)
