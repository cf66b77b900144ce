"""Running the analyses under `sensitivity`, and their tables and scalars."""

from __future__ import annotations

import importlib.util
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from seawall.analyses.sensitivity import sampling
from seawall.analyses.sensitivity.local import local_indices
from seawall.analyses.sensitivity.prcc import rank_correlations
from seawall.analyses.sensitivity.sampling import Responses
from seawall.analyses.sensitivity.sobol import sobol_design, sobol_indices
from seawall.config import Diagnostic, Problems, called
from seawall.engine import Days, compile_model
from seawall.model import Array, Node
from seawall.scenarios.measures import ScalarName
from seawall.scenarios.precision import noise_of
from seawall.scenarios.scenario import Axis, Experiment, VariedScenario, extremes
from seawall.scenarios.settings import excesses
from seawall.study import Outcome, Plan, RunContext, Study
from seawall.study.frames import as_dates, dates

if TYPE_CHECKING:
    import pandas as pd


KEY = "sensitivity"
METHODS = ("prcc", "sobol", "local")
DUMMY = "(dummy)"
"""An input that is sampled like the others, and that the model never sees."""

_Tables = dict[str, "pd.DataFrame"]
_SCALARS = {
    "prcc": ("prcc", "p_value", "rank"),
    "sobol": ("total_order", "first_order", "rank"),
    "local": ("exact_index", "step_index", "rank"),
}
"""The columns that can be quoted. Inputs are ranked by the size of the first."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Sensitivity(VariedScenario):
    """Its axes are the inputs. Each has two values: its range's ends, or factors 1 and 1 + step."""

    method: str
    results: Mapping[str, Node]
    """The measures and outputs that respond."""
    days: Days
    """Those on which the results are read, in order."""
    samples: int = 0

    @property
    def runs(self) -> int:
        """Of the methods that sample."""
        return self.samples * (len(self.axes) + 2 if self.method == "sobol" else 1)


@dataclass(frozen=True, eq=False, kw_only=True)
class SensitivityOutcome(Outcome):
    analyses: Mapping[str, Sensitivity]

    def indices(self, name: str) -> pd.DataFrame:
        return self.tables[f"{KEY}/{name}"]


class SensitivityPlan(Plan[Sensitivity]):
    @cached_property
    def scalars(self) -> Mapping[ScalarName, bool]:
        return {
            (column, name, _quoted(axis), result): False
            for name, analysis in self.items.items()
            for column in _SCALARS[analysis.method]
            for axis in analysis.axes
            for result in analysis.results
        }

    def check(self, context: RunContext) -> None:
        problems = Problems()
        for analysis in self.items.values():
            if analysis.method == "sobol" and importlib.util.find_spec("SALib") is None:
                problems.add(
                    analysis.place,
                    "Sobol indices need the package SALib, which is not installed.",
                    "In seawall's folder, run: pip install \".[sobol]\". Or use the method 'prcc'.",
                )
            if not context.study.fits:
                with problems.gathering():
                    _check_fixed(context, analysis)
        problems.raise_any()

    def run(self, context: RunContext) -> SensitivityOutcome:
        tables: dict[str, pd.DataFrame] = {}
        scalars: dict[ScalarName, float] = {}
        warnings: list[Diagnostic] = []
        for name, analysis in self.items.items():
            run = {"prcc": _prcc, "sobol": _sobol, "local": _local}[analysis.method]
            tables |= run(context, analysis, warnings)
            scalars |= _scalars(analysis, tables[f"{KEY}/{name}"])
        return SensitivityOutcome(
            tables=tables, scalars=scalars, diagnostics=warnings, analyses=self.items
        )


def _prcc(context: RunContext, analysis: Sensitivity, warnings: list[Diagnostic]) -> _Tables:
    points = sampling.hypercube(analysis.samples, len(analysis.axes) + 1, context.study.seed)
    positions = sampling.scaled(points[:, :-1], analysis.axes)
    if_failed = "They are left out, which can bias the rest"
    responses = _responses(context, analysis, positions, warnings, if_failed)
    inputs = np.column_stack([positions, points[:, -1]])
    found = rank_correlations(inputs, responses.telling)
    names = [*(axis.name for axis in analysis.axes), DUMMY]
    columns = {"prcc": found.prcc, "p_value": found.p_value, "monotone": ~found.turns}
    table = _indices(context, analysis, names, **columns, explained=found.explained[:, :, None])
    for result, turns in zip(analysis.results, found.turns[:, -1], strict=True):
        if turning := ", ".join(compress([*(x.called for x in analysis.axes), DUMMY], turns)):
            text = f"{_within(analysis)} {_called(context.study, result)} both rises and falls"
            text += f" with {turning}, so PRCC understates the effect."
            cure = "Use the method 'sobol'."
            warnings.append(Diagnostic("not_monotone", analysis.place, text, cure))
    runs = _runs(context, analysis, dict(zip(names, inputs.T, strict=True)), responses)
    return {f"{KEY}/{analysis.name}": table, f"{KEY}/{analysis.name}.runs": runs}


def _sobol(context: RunContext, analysis: Sensitivity, warnings: list[Diagnostic]) -> _Tables:
    inputs, seed = len(analysis.axes), context.study.seed
    points = sobol_design(analysis.samples, inputs, seed)
    positions = sampling.scaled(points, analysis.axes)
    if_failed = "Sobol indices need every run, so have none"
    responses = _responses(context, analysis, positions, warnings, if_failed)
    found = sobol_indices(responses.telling, inputs, seed)
    table = _indices(context, analysis, [axis.name for axis in analysis.axes], **vars(found))
    return {f"{KEY}/{analysis.name}": table}


def _local(context: RunContext, analysis: Sensitivity, warnings: list[Diagnostic]) -> _Tables:
    results, step = list(analysis.results.values()), round(analysis.axes[0].values[1] - 1, 12)
    changes = context.changes(analysis, analysis.axes, results)
    found = local_indices(context.study.model, changes, results, analysis.days, step)
    if found.problem:
        said = f"a run failed, and the indices that need it are missing. {found.problem.cause}"
        warnings.append(_failed(analysis, said))
    names = [axis.name for axis in analysis.axes]
    columns = {"exact_index": found.exact, "step_index": found.stepped, "step": found.step}
    return {f"{KEY}/{analysis.name}": _indices(context, analysis, names, **columns)}


def _responses(
    context: RunContext,
    analysis: Sensitivity,
    positions: Array,
    warnings: list[Diagnostic],
    if_failed: str,
) -> Responses:
    results, task = list(analysis.results.values()), f"Sensitivity {analysis.name}"
    _check_fixed(context, analysis)
    changes = replace(context.changes(analysis, analysis.axes, results), is_sampled=True)
    for excess in excesses(changes.base, *changes.edits_at(extremes(analysis.axes))):
        parameter = called(excess.edit.parameter.name, excess.edit.parameter.about)
        text = f"{_within(analysis)} a factor can take {parameter} out of its range."
        text += " It is held at the range's end, so its effect is understated."
        warnings.append(Diagnostic("factor_held_in_range", excess.edit.place, text))
    simulator = compile_model(context.study.model, [*results, *map(noise_of, results)])
    experiment = Experiment(**vars(changes), simulator=simulator)
    found = sampling.responses(experiment, positions, analysis.days, context.workers, task)
    count = f"of {len(positions):,} runs"
    if found.problem:
        said = f"{found.failed.sum():,} {count} failed. {if_failed}. {found.problem.cause}"
        warnings.append(_failed(analysis, said))
    for name, values in zip(analysis.results, found.values[:, -1], strict=True):
        if undefined := (np.isnan(values) & ~found.failed).sum():
            said = f"{_called(context.study, name)} has no defined value in {undefined:,} {count}."
            warnings.append(_failed(analysis, f"{said} {if_failed}."))
    return found


def _check_fixed(context: RunContext, analysis: Sensitivity) -> None:
    """Only a factor that is sampled may leave its range. One under `set` may not."""
    others = [axis for axis in analysis.axes if not axis.is_factor]
    context.changes(analysis, others).check_range(others)


def _within(analysis: Sensitivity) -> str:
    return f"In the sensitivity analysis {analysis.called},"


def _failed(analysis: Sensitivity, said: str) -> Diagnostic:
    return Diagnostic("sensitivity_runs_failed", analysis.place, f"{_within(analysis)} {said}")


def _called(study: Study, result: str) -> str:
    return called(result, (study.measures.get(result) or study.model.outputs[result]).about)


def _indices(
    context: RunContext, analysis: Sensitivity, inputs: list[str], **columns: ArrayLike
) -> pd.DataFrame:
    """Each column is by result, day and input."""
    import pandas as pd

    days = dates(context.study.period)[analysis.days]
    index = pd.MultiIndex.from_product([list(analysis.results), days, inputs])
    table = index.to_frame(index=False, name=["result", "date", "input"])
    shape = len(analysis.results), len(days), len(inputs)
    table = table.assign(**{n: np.broadcast_to(x, shape).ravel() for n, x in columns.items()})
    sizes = table[_SCALARS[analysis.method][0]].abs().where(table["input"] != DUMMY)
    by_day = sizes.round(9).groupby([table["result"], table["date"]])
    ranks = by_day.rank(method="min", ascending=False)
    return table.assign(rank=ranks, verdict=context.verdict(analysis))


def _runs(
    context: RunContext, analysis: Sensitivity, inputs: Mapping[str, Array], responses: Responses
) -> pd.DataFrame:
    """Each run's inputs, and its results on the last day."""
    import pandas as pd

    dated = {axis.name for axis in analysis.axes if axis.is_date}
    columns = [(name, values, name in dated) for name, values in inputs.items()]
    for name, values in zip(analysis.results, responses.values[:, -1], strict=True):
        is_date = name in context.study.measures and context.study.measures[name].is_date
        columns.append((f"{name} (result)" if name in inputs else name, values.copy(), is_date))
    return pd.DataFrame({n: as_dates(x) if is_date else x for n, x, is_date in columns})


def _scalars(analysis: Sensitivity, table: pd.DataFrame) -> Iterator[tuple[ScalarName, float]]:
    quoted = {axis.name: _quoted(axis) for axis in analysis.axes}
    last = table[(table["date"] == table["date"].max()) & (table["input"] != DUMMY)]
    for row in last.to_dict("records"):
        for column in _SCALARS[analysis.method]:
            yield (column, analysis.name, quoted[row["input"]], row["result"]), row[column]


def _quoted(axis: Axis) -> str:
    """An input's name among a scalar's arguments, however its labels were written."""
    if axis.target is None:
        return axis.name
    labels = (f"[{dimension.labels[index]}]" for dimension, index in axis.target.selection)
    return axis.target.parameter.name + "".join(labels)
