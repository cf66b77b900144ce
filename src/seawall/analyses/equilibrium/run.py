"""Running the questions under `equilibrium`, and their tables and scalars."""

from __future__ import annotations

import datetime as dt
import itertools
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property, partial

import numpy as np

from seawall.analyses.equilibrium import holding, start
from seawall.analyses.equilibrium.dynamics import Dynamics
from seawall.analyses.equilibrium.search import Equilibrium, Status, find_equilibrium
from seawall.config import Diagnostic, Problems, called
from seawall.config.problems import gathered
from seawall.engine import Inputs, compile_model, count_runs
from seawall.model import Array, Model, Node, Period
from seawall.model.dimensions import cells, shape
from seawall.model.model import Quantity
from seawall.scenarios.measures import Measure, ScalarName
from seawall.scenarios.scenario import Lever, Scenario
from seawall.scenarios.settings import Setting
from seawall.study import Outcome, Plan, RunContext, Study
from seawall.study.frames import Row, table
from seawall.study.study import DrawnInputs

KEY = "equilibrium"
_DRAWS_IN_A_PIECE = 16

_AT, _MANAGEABLE = "at_equilibrium", "manageable"


@dataclass(frozen=True)
class Capacity:
    cases: Node
    patients: Node
    beds: Mapping[str, float]
    """By name, which is empty if there is just one number."""


@dataclass(frozen=True, kw_only=True, eq=False)
class EquilibriumQuestion(Scenario):
    as_of: dt.date
    capacity: Capacity | None

    @property
    def expressions(self) -> tuple[Node, ...]:
        return (self.capacity.cases, self.capacity.patients) if self.capacity else ()


@dataclass(frozen=True, eq=False)
class Answer:
    question: EquilibriumQuestion
    found: Equilibrium
    values: Mapping[str, Array]
    """Of each output and compartment, by its own dimensions. NaN where it never settles."""
    people: Mapping[str, float] = field(default_factory=dict)
    """In each compartment of people."""
    cases: float = math.nan
    patients: float = math.nan
    daily_cases: Array | None = None
    """Of the scenario that is built on, to set against the manageable level."""

    @property
    def manageable(self) -> dict[str, float]:
        """The daily cases that keep each number of beds just full."""
        capacity, is_known = self.question.capacity, self.cases > 0 and self.patients > 0
        is_known &= self.found.status == Status.FOUND
        return {
            name: beds * self.cases / self.patients if is_known else math.nan
            for name, beds in (capacity.beds.items() if capacity else ())
        }


@dataclass(frozen=True, eq=False, kw_only=True)
class EquilibriumOutcome(Outcome):
    answers: Mapping[str, Answer]


@dataclass(frozen=True, eq=False, kw_only=True)
class EquilibriumPlan(Plan[EquilibriumQuestion]):
    model: Model

    @cached_property
    def nodes(self) -> dict[str, Node]:
        """The outputs, and the compartments that no output is named after."""
        outputs = {name: output.node for name, output in self.model.outputs.items()}
        stocks = self.model.compartments.items()
        return outputs | {name: stock.node for name, stock in stocks if name not in outputs}

    @cached_property
    def scalars(self) -> Mapping[ScalarName, bool]:
        blank = {name: np.zeros(shape(node.dims)) for name, node in self.nodes.items()}
        unanswered = (Answer(q, Equilibrium(Status.NOT_FOUND), blank) for q in self.items.values())
        return {scalar: False for answer in unanswered for scalar, _ in self._scalars(answer)}

    def check(self, context: RunContext) -> None:
        """Where nothing is fitted, it is already known which flows the calendar moves."""
        holding.check_no_switch(self.model)
        _check_settings(context.study)
        questions = () if context.study.fits else self.items.values()
        gathered(lambda question: self._dynamics(context, question), questions)

    def start(self, context: RunContext, name: str, drawn: DrawnInputs | None = None) -> Inputs:
        """Each draw has its own equilibrium. One that has none gives a run that fails."""
        question, period = self.items[name], context.study.period
        dynamics, found = self._dynamics(context, question), context.answer(KEY, name).found
        start.check_start(question, dynamics, found, period)
        if drawn is None:
            return start.inputs(dynamics.inputs, dynamics, start.state_of(dynamics, found)[None])
        inputs, task = drawn(question), f"Equilibrium {name} in each draw"
        job = partial(start.states_by_draw, self.model, dynamics.period, inputs)
        states = np.concatenate(
            context.workers.map(task, job, count_runs(inputs), _DRAWS_IN_A_PIECE)
        )
        return start.inputs(inputs, dynamics, states)

    def run(self, context: RunContext) -> EquilibriumOutcome:
        answers: dict[str, Answer] = {name: context.answer(KEY, name) for name in self.items}
        scalars = dict(pair for answer in answers.values() for pair in self._scalars(answer))
        dimensions = dict.fromkeys(d.name for node in self.nodes.values() for d in node.dims)
        verdicts = {name: context.verdict(question) for name, question in self.items.items()}
        statuses = [
            (name, each.question.as_of, each.found.status.value, *_rounded(each.found))
            for name, each in answers.items()
        ]
        levels = [
            (name, label, beds, each.manageable[label])
            for name, each in answers.items()
            if each.question.capacity
            for label, beds in each.question.capacity.beds.items()
        ]
        values = (row for answer in answers.values() for row in self._rows(answer))
        columns = [KEY, "as_of", "status", "halving_days", "cycle_days", "loss"]
        tables = {
            KEY: table(statuses, columns, dates=["as_of"]),
            f"{KEY}/values": table(values, [KEY, "output", *dimensions, "value"]),
            f"{KEY}/manageable": table(levels, [KEY, "capacity", "beds", "cases"]),
        }
        for each in tables.values():
            each["verdict"] = [verdicts[name] for name in each[KEY]]
        doubts = _warnings(context.study, {n: each.found for n, each in answers.items()})
        return EquilibriumOutcome(
            tables=tables, scalars=scalars, diagnostics=list(doubts), answers=answers
        )

    def _dynamics(self, context: RunContext, question: EquilibriumQuestion) -> Dynamics:
        holding.check_no_switch(self.model)
        until = Period(context.study.period.start, question.as_of)
        dynamics = Dynamics(self.model, until, context.changes(question, ()).inputs())
        holding.check_calendar(question, dynamics)
        return dynamics

    def answer(self, context: RunContext, name: str) -> Answer:
        question, period = self.items[name], context.study.period
        dynamics, capacity = self._dynamics(context, question), question.capacity
        with context.task(f"Equilibrium {question.name}"):
            found = find_equilibrium(dynamics)
        nodes = list(self.nodes.values())
        edges = np.cumsum([cells(node.dims) for node in nodes])
        *parts, load = np.split(found.values(dynamics, [*nodes, *question.expressions]), edges)
        named = zip(self.nodes, parts, strict=True)
        values = {name: part.reshape(shape(self.nodes[name].dims)) for name, part in named}
        people = found.people(dynamics)
        if capacity is None:
            return Answer(question, found, values, people)
        unchanged = context.inputs(str(question.builds_on))
        (daily,) = compile_model(self.model, [capacity.cases]).run(period, unchanged).daily
        return Answer(question, found, values, people, float(load[0]), float(load[1]), daily[0])

    def _rows(self, answer: Answer) -> Iterator[Row]:
        for name, node in self.nodes.items() if answer.found.state is not None else ():
            labels = itertools.product(*(dimension.labels for dimension in node.dims))
            for own, value in zip(labels, answer.values[name].flat, strict=True):
                cell = {d.name: label for d, label in zip(node.dims, own, strict=True)}
                yield {KEY: answer.question.name, "output": name, **cell, "value": value}

    def _scalars(self, answer: Answer) -> Iterator[tuple[ScalarName, float]]:
        """Totals, and those of each label. A state that is only circled is not to be quoted."""
        name = answer.question.name
        for label, cases in answer.manageable.items():
            yield (_MANAGEABLE, name, label) if label else (_MANAGEABLE, name), cases
        for output, node in self.nodes.items():
            values = answer.values[output]
            if answer.found.status == Status.OSCILLATES:
                values = values * np.nan
            yield (_AT, name, output), float(values.sum())
            for axis, dimension in reversed(list(enumerate(node.dims))):
                for index, label in enumerate(dimension.labels):
                    yield (_AT, name, f"{output}[{label}]"), float(values.take(index, axis).sum())


def _rounded(found: Equilibrium) -> list[float]:
    """These describe the approach roughly, and further digits would mean nothing."""
    return [float(f"{x:.4g}") for x in (found.halving_days, found.cycle_days, found.loss)]


def _check_settings(study: Study) -> None:
    """The equilibrium's state takes the place of the initial values."""
    problems = Problems()
    for change in (change for change in study.changes if change.starts_from):
        given: list[Setting | Lever] = [*change.settings, *change.levers]
        for each in given:
            if each.target and (parameter := each.target.parameter).node in study.read_once:
                problems.add(
                    each.place,
                    f"'{parameter.name}' only gives initial values, and this starts from the "
                    f"equilibrium '{change.starts_from}' instead.",
                    "Change it in a scenario that the equilibrium builds on, "
                    "or move people with a flow's 'fraction'.",
                )
    problems.raise_any()


def _warnings(study: Study, found: Mapping[str, Equilibrium]) -> Iterator[Diagnostic]:
    results: list[Quantity | Measure] = [*study.model.outputs.values(), *study.measures.values()]
    delayed = [called(x.name, x.about) for x in results if "delayed" in x.node.sources]
    for root in (each for each in study.scenarios.values() if each.is_start):
        if found[root.name].was_infected:
            yield Diagnostic(
                "start_not_endemic",
                root.place,
                f"The infection dies out in the equilibrium {root.called}, so whatever starts "
                "from there has none, unless it brings some in.",
                "For an endemic start, give the equilibrium more transmission, births or waning.",
            )
        if delayed:
            yield Diagnostic(
                "start_without_past",
                root.place,
                f"A run from the equilibrium {root.called} has no past, so what is delayed starts "
                f"from 0, and is too low until its delay has passed: {', '.join(delayed)}.",
                "Let changes and measures begin after that.",
            )
