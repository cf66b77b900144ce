"""Running a sweep. With a folder, its rows go to disk as they come, and are not held."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from seawall.analyses.sweeps.job import Sweep, swept
from seawall.batches import runs_in_a_piece
from seawall.config import Diagnostic
from seawall.config.problems import gathered
from seawall.engine import Simulator, in_parts
from seawall.model import Array
from seawall.scenarios.measures import Measure, defined
from seawall.scenarios.scenario import Axis, combinations
from seawall.study import Outcome, Plan, RunContext, Study
from seawall.study.folder.columns import DATE, NUMBER, TEXT, Kinds, read_table
from seawall.study.folder.csv_files import write_csv
from seawall.study.frames import LazyMapping, as_dates

if TYPE_CHECKING:
    import pandas as pd

KEY = "sweeps"
FAILURE = "failure"
"""The column that says why a run failed."""
_UNDEFINED = "A measure is undefined."


class SweepsPlan(Plan[Sweep]):
    def check(self, context: RunContext) -> None:
        """Where nothing is fitted, it is already known what a factor makes of a parameter."""
        sweeps = () if context.study.fits else self.items.values()
        gathered(lambda sweep: context.changes(sweep, sweep.axes).check_range(sweep.axes), sweeps)

    def run(self, context: RunContext) -> Outcome:
        import pandas as pd

        readers: dict[str, Callable[[], pd.DataFrame]] = {}
        written, found, study, change = {}, list[Diagnostic](), context.study, context.change
        for sweep in self.items.values():
            name, nodes = f"{KEY}/{sweep.name}", [study.measures[x].node for x in sweep.measures]
            experiment = context.experiment(sweep, sweep.axes, nodes)
            experiment.check_range(sweep.axes)
            job = functools.partial(swept, experiment, sweep.axes)
            pieces = in_parts(sweep.runs, runs_in_a_piece(experiment.simulator, study.period))
            with context.workers.open(f"Sweep {sweep.name}", job, sweep.runs) as opened:
                finished = zip(pieces, opened.map(pieces), strict=True)
                parts = _parts(study, sweep, experiment.simulator, finished, found)
                if change:
                    written[name] = kinds = _columns(study, sweep)
                    with change.draft(path := f"{name}.csv") as file:
                        write_csv(file, kinds, parts)
                    readers[name] = functools.partial(read_table, change.snapshot(path), kinds)
                else:
                    readers[name] = pd.concat(map(pd.DataFrame, parts), ignore_index=True).copy
        return Outcome(tables=LazyMapping(readers), written=written, diagnostics=found)


def _columns(study: Study, sweep: Sweep) -> Kinds:
    axes = {x.name: TEXT if x.choices else DATE if x.is_date else NUMBER for x in sweep.axes}
    measures = {name: DATE if study.measures[name].is_date else NUMBER for name in sweep.measures}
    return {**axes, **measures, FAILURE: TEXT}


def _parts(
    study: Study,
    sweep: Sweep,
    simulator: Simulator,
    finished: Iterable[tuple[range, Array]],
    found: list[Diagnostic],
) -> Iterator[dict[str, NDArray[np.generic]]]:
    """The table's columns, piece by piece. After the last, any failed runs are added to `found`."""
    measures = (study.measures[name] for name in sweep.measures)
    described: list[Axis | Measure] = [*sweep.axes, *measures]
    failed, first, cause = 0, "", ""
    for piece, results in finished:
        columns = np.column_stack([combinations(sweep.axes, piece), results[:, :-2]]).T
        part: dict[str, NDArray[np.generic]] = {
            each.name: as_dates(x) if each.is_date else defined(x)
            for each, x in zip(described, columns, strict=True)
        }
        for axis in (axis for axis in sweep.axes if axis.choices):
            part[axis.name] = np.array(list(axis.choices))[part[axis.name].astype(np.int64)]
        part[FAILURE] = causes = _causes(simulator, results)
        if (runs := np.flatnonzero(causes)).size and not failed:
            at = ((axis, part[axis.name][runs[0]]) for axis in sweep.axes)
            values = (f"{axis.name} {x.item().date() if axis.is_date else x}" for axis, x in at)
            first, cause = ", ".join(values), causes[runs[0]]
        failed += runs.size
        yield part
    if failed:
        text = f"{failed:,} of the {sweep.runs:,} runs of the sweep {sweep.called} failed. {cause}"
        cure = f"The first has {first}. The table's column '{FAILURE}' names each."
        found.append(Diagnostic("sweep_runs_failed", sweep.place, text, cure))


def _causes(simulator: Simulator, results: Array) -> NDArray[np.str_]:
    codes = np.where(results[:, -2:-1] > 0, results[:, -2:], 0).astype(np.int64)
    codes[(codes[:, 0] == 0) & np.isnan(results).any(axis=1), 0] = -1
    if not codes.any():
        return np.full(len(codes), "")
    distinct, inverse = np.unique(codes, axis=0, return_inverse=True)
    causes = [
        simulator.problem(status, day).cause if status > 0 else _UNDEFINED * -status
        for status, day in distinct.tolist()
    ]
    return np.array(causes)[inverse.ravel()]
