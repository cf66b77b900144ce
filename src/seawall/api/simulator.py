"""A study's baseline as a function of some parameters, for other people's samplers."""

from __future__ import annotations

import itertools
import os
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from seawall.api.studies import load_study
from seawall.config import Entry, Place, from_python, listed, outline
from seawall.config.fields import Section
from seawall.config.problems import gathered
from seawall.engine import Batch, Inputs, Runs, Timeline, compile_model
from seawall.engine.threads import serial_algebra
from seawall.inference.parameter_space import ParameterSpace
from seawall.inference.plan import FreeParameter
from seawall.model import Array, Period, day_number
from seawall.model.model import Quantity
from seawall.scenarios.config.context import Context
from seawall.scenarios.scenario import BASELINE
from seawall.scenarios.settings import FURTHER_CUT, REACTS, Target, check_complete
from seawall.study import Study
from seawall.study.frames import dates
from seawall.study.runner import Runner
from seawall.study.steps import Folder, data_files

_VALUES = Place("simulate(values)")
_LARGEST = np.finfo(float).max


def simulator(
    study: Study | str | os.PathLike[str],
    vary: str | Sequence[str],
    outputs: str | Sequence[str] | None = None,
    *,
    data: Folder | None = None,
    offline: bool = False,
) -> BaselineSimulator:
    """Check and compile a study once, and give a function from parameter values to daily outputs.

        simulate = seawall.simulator(study, vary=["beta", "gamma"], outputs=["in_bed"])
        simulate([1.7, 0.45])["in_bed"]

    Args:
        study: A `Study`, or anything that `load_study` takes.
        vary: Parameters, or labels of them such as `risk["65+"]`. Each stands for every number
            that the baseline has for it, as the function's `names` list them. All else is as in
            the baseline, which is fitted first unless all its estimates are varied.
        outputs: Some of the model's outputs. By default, all.
        data: A folder in which to look, by checksum, for files that the study names by address.
        offline: Download nothing.

    Raises:
        InputError: If the study or its data are wrong, or a name is not the model's.
    """
    study = study if isinstance(study, Study) else load_study(study)
    model, context = study.model, Context(study.model, study.period, Section("data"))
    targets = gathered(context.target, _names(vary, "vary"))
    wanted = _names([*model.outputs] if outputs is None else outputs, "outputs")
    quantities = gathered(lambda item: model.output(item, item.text()), wanted)
    for first, second in itertools.combinations(targets, 2):
        if _cells(first) & _cells(second):
            raise Place("vary").error(
                f"'{first.name}' and '{second.name}' vary the same value.", "Remove one of them."
            )
    with serial_algebra():
        space = _space(Runner(study, data_files(data, offline, None)), targets)
    return BaselineSimulator(study, space, quantities)


class BaselineSimulator:
    """Call it with a value for each of `names`, or with an array that has such a row for each run.

    It gives a dict with an array for each output: by run if there are rows, by day, and then by
    the output's dimensions. A run that fails, or has a value outside its parameter's range, is NaN.

    Attributes:
        names: What each value is. A date is given as days after the study's start.
        dates: The days of the outputs.
    """

    def __init__(self, study: Study, space: ParameterSpace, outputs: Sequence[Quantity]) -> None:
        self.names = tuple(map(str, space.elements))
        self._period, self._space, self._outputs = study.period, space, [x.name for x in outputs]
        parameters = [element.free.target.parameter for element in space.elements]
        self._origin = np.array([x.is_date * day_number(study.period.start) for x in parameters])
        ends = np.array([(x.lowest, x.highest) for x in parameters]).T
        self._lowest, self._highest = ends.clip(-_LARGEST, _LARGEST)
        # Two runs that differ in every value show where each value goes among the inputs.
        columns = np.arange(len(space), dtype=float)
        marked = space.inputs(np.array([columns, -1 - columns]))
        check_complete(study.model, study.period, marked)
        self._compiled = compile_model(study.model, [output.node for output in outputs])
        self._batch = None
        if not self._compiled.derives_inputs:
            self._batch = Batch(self._compiled.kernel, study.period, marked)
            own = self._batch.own
            self._places = np.flatnonzero(own[0] != own[1])
            self._columns = own[0, self._places].astype(np.int64)

    @property
    def dates(self) -> NDArray[np.datetime64]:
        return dates(self._period)

    def __call__(self, values: ArrayLike | Mapping[str, ArrayLike]) -> dict[str, Array]:
        given = self._checked(values)
        vectors = given.reshape(-1, len(self.names)) + self._origin
        is_within = (self._lowest <= vectors) & (vectors <= self._highest)
        if is_within.size and is_within.all():
            daily = self._run(vectors).daily
        else:
            shapes, kept = self._compiled.kernel.daily, is_within.all(axis=1)
            daily = tuple(np.full((len(kept), self._period.days, *x), np.nan) for x in shapes)
            if kept.any():
                for whole, part in zip(daily, self._run(vectors[kept]).daily, strict=True):
                    whole[kept] = part
        pairs = zip(self._outputs, daily, strict=True)
        return {name: runs if given.ndim == 2 else runs[0] for name, runs in pairs}

    def __repr__(self) -> str:
        return outline(f"Simulator, {self._period}", {"vary": self.names, "outputs": self._outputs})

    def _run(self, vectors: Array) -> Runs:
        if self._batch is None:
            return self._compiled.run(self._period, self._space.inputs(vectors), runs=len(vectors))
        own = self._batch.own[:1].repeat(len(vectors), axis=0)
        own[:, self._places] = vectors.take(self._columns, axis=1)
        return self._batch.run(own, len(vectors))

    def _checked(self, values: Any) -> Array:
        """Values that carry the names, as in a dict or a table, are taken by name."""
        given = None
        with suppress(KeyError, TypeError, ValueError):
            if hasattr(values, "keys") and any(name in values for name in self.names):
                values = np.stack([values[name] for name in self.names], axis=-1)
            if (array := np.asarray(values)).dtype.kind in "fiubO":
                given = array.astype(float, copy=False)
        if given is None:
            raise _VALUES.error(
                f"These are not numbers for {listed(self.names)}.",
                "Give a number for each. Give a date as days after the study's start.",
            )
        if given.ndim > 2 or (given.shape or (1,))[-1] != len(self.names):
            raise _VALUES.error(
                f"The values have the shape {given.shape}, but a run takes "
                f"{len(self.names)}: {listed(self.names)}.",
                f"Give one for each, or for n runs an array of shape (n, {len(self.names)}).",
            )
        return given


def _names(given: object, key: str) -> list[Entry]:
    items = from_python(given, key).items()
    if not items or not all(isinstance(item.value, str) for item in items):
        raise Place(key).error(f"'{key}' should be one or more names.", "Give them in a list.")
    return items


def _cells(target: Target) -> set[tuple[str, int]]:
    return {(target.parameter.name, cell) for cell in target.cells.ravel().tolist()}


def _space(runner: Runner, targets: Sequence[Target]) -> ParameterSpace:
    """A target that the fit estimates has the fit's own values: the same labels and pieces."""
    period, varied = runner.study.period, set().union(*map(_cells, targets))
    base, estimates = runner.unfitted(BASELINE), []
    if BASELINE in runner.study.fits:
        space = runner.objective(BASELINE).space
        estimates = list(dict.fromkeys(element.free for element in space.elements))
        is_covered = all(_cells(each.target) <= varied for each in estimates)
        if runner.study.projection and (FURTHER_CUT, 0) in varied:
            base = {**runner.inputs(BASELINE), REACTS: Timeline.constant(0)}
        else:
            base = space.inputs(space.guess()[None]) if is_covered else runner.inputs(BASELINE)

    def free(target: Target) -> FreeParameter:
        touched = [each for each in estimates if _cells(each.target) & _cells(target)]
        if touched and _cells(touched[0].target) == _cells(target):
            return touched[0]
        starts = {period.index(piece.start) for each in touched for piece in each.pieces}
        pieces = _pieces(period, starts | _change_days(base, target))
        between = target.parameter.lowest, target.parameter.highest
        return FreeParameter(target, Place("vary"), between, target.dims, pieces)

    return ParameterSpace(list(map(free, targets)), period, base)


def _change_days(inputs: Inputs, target: Target) -> set[int]:
    timeline = inputs[target.parameter.name]
    values = np.nan_to_num(timeline.values[:, 0, target.cells.ravel()], nan=_LARGEST)
    return set(timeline.days[1:][(values[1:] != values[:-1]).any(axis=1)].tolist())


def _pieces(period: Period, starts: set[int]) -> tuple[Period, ...]:
    """None for a constant."""
    edges = sorted({0, period.days, *(day for day in starts if 0 < day < period.days)})
    pairs = itertools.pairwise(edges if len(edges) > 2 else ())
    return tuple(Period(period.date(first), period.date(end - 1)) for first, end in pairs)
