"""Running a sweep. With a folder, pieces go to disk as they finish, and a rerun picks them up."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from seawall.analyses.sweeps.job import PIECE, Sweep, SweepJob
from seawall.config import Diagnostic
from seawall.config.problems import gathered
from seawall.model import Array
from seawall.scenarios.measures import Measure, defined
from seawall.scenarios.scenario import Axis
from seawall.study import Outcome, Plan, RunContext, Study
from seawall.study.folder.columns import DATE, NUMBER, TEXT, Kinds, read_table
from seawall.study.folder.files import replacing, write_csv
from seawall.study.folder.snapshot import Snapshot
from seawall.study.frames import LazyMapping, as_dates

if TYPE_CHECKING:
    import pandas as pd

KEY = "sweeps"
FAILURE = "failure"
"""The column that says why a run failed."""
_UNDEFINED = "A measure is undefined."
_NO_WORKERS = "Waiting for a worker to join the cluster"


class _Pieces:
    """Finished pieces, in memory or in a folder that only an identical job would use."""

    def __init__(self, folder: Path | None) -> None:
        self._folder = folder
        self._kept: dict[int, Array] = {}

    def get(self, piece: int) -> Array | None:
        if self._folder is None:
            return self._kept.get(piece)
        try:
            return np.asarray(np.load(self._folder / f"{piece}.npy"))
        except (OSError, ValueError, EOFError):  # absent, or cut short by a power failure
            return None

    def put(self, piece: int, results: Array) -> None:
        if self._folder is None:
            self._kept[piece] = results
            return
        with replacing(self._folder / f"{piece}.npy") as draft, draft.open("wb") as file:
            np.save(file, results)


class SweepsPlan(Plan[Sweep]):
    def check(self, context: RunContext) -> None:
        """Where nothing is fitted, it is already known what a factor makes of a parameter."""
        sweeps = () if context.study.fits else self.items.values()
        gathered(lambda sweep: context.changes(sweep, sweep.axes).check_range(sweep.axes), sweeps)

    def run(self, context: RunContext) -> Outcome:
        """Pieces stay until the whole run is over, so that a rerun repeats no finished sweep."""
        import pandas as pd

        folder = context.folder and context.folder.absolute()
        readers: dict[str, Callable[[], pd.DataFrame]] = {}
        written, scratch, found = {}, [], list[Diagnostic]()
        for sweep in self.items.values():
            name = f"{KEY}/{sweep.name}"
            unfinished = folder and folder / KEY / f".{sweep.name}.unfinished"
            parts = _parts(context, sweep, *_finished(context, sweep, unfinished), found)
            if folder and unfinished:
                written[name] = kinds = _columns(context.study, sweep)
                write_csv(path := folder / f"{name}.csv", kinds, parts)
                readers[name] = functools.partial(read_table, Snapshot(path), kinds)
                scratch.append(unfinished)
            else:
                readers[name] = pd.concat(map(pd.DataFrame, parts), ignore_index=True).copy
        tables = LazyMapping(readers)
        return Outcome(tables=tables, written=written, scratch=scratch, diagnostics=found)


def _finished(context: RunContext, sweep: Sweep, folder: Path | None) -> tuple[SweepJob, _Pieces]:
    nodes = [context.study.measures[name].node for name in sweep.measures]
    job = SweepJob(context.experiment(sweep, sweep.axes, nodes), sweep.axes, sweep.runs)
    job.experiment.check_range(sweep.axes)
    pieces = _Pieces(folder and folder / job.fingerprint())
    waiting = [piece for piece in job.pieces if pieces.get(piece) is None]
    task, done = f"Sweep {sweep.name}", len(job.pieces) - len(waiting)
    context.progress(task, min(done * PIECE, sweep.runs), sweep.runs)

    def show_waiting(is_idle: bool) -> None:
        context.progress(_NO_WORKERS, *((0, 0) if is_idle else (1, 1)))

    for piece, results in context.workers.completed(job, waiting, show_waiting):
        pieces.put(piece, results)
        done += 1
        context.progress(task, min(done * PIECE, sweep.runs), sweep.runs)
    return job, pieces


def _columns(study: Study, sweep: Sweep) -> Kinds:
    axes = {x.name: TEXT if x.choices else DATE if x.is_date else NUMBER for x in sweep.axes}
    measures = {name: DATE if study.measures[name].is_date else NUMBER for name in sweep.measures}
    return {**axes, **measures, FAILURE: TEXT}


def _parts(
    context: RunContext, sweep: Sweep, job: SweepJob, pieces: _Pieces, found: list[Diagnostic]
) -> Iterator[dict[str, NDArray[np.generic]]]:
    """The table's columns, piece by piece. After the last, any failed runs are added to `found`."""
    measures = (context.study.measures[name] for name in sweep.measures)
    described: list[Axis | Measure] = [*sweep.axes, *measures]
    failed, first, cause = 0, "", ""
    for piece in job.pieces:
        results = pieces.get(piece)
        results = job(piece, 1) if results is None else results
        columns = np.column_stack([job.positions(piece), results[:, :-2]]).T
        part: dict[str, NDArray[np.generic]] = {
            each.name: as_dates(x) if each.is_date else defined(x)
            for each, x in zip(described, columns, strict=True)
        }
        for axis in (axis for axis in sweep.axes if axis.choices):
            part[axis.name] = np.array(list(axis.choices))[part[axis.name].astype(np.int64)]
        part[FAILURE] = causes = _causes(job, results)
        if (runs := np.flatnonzero(causes)).size and not failed:
            at = ((axis, part[axis.name][runs[0]]) for axis in sweep.axes)
            values = (f"{axis.name} {x.item().date() if axis.is_date else x}" for axis, x in at)
            first, cause = ", ".join(values), causes[runs[0]]
        failed += runs.size
        yield part
        context.progress(f"Writing {sweep.name}", min((piece + 1) * PIECE, sweep.runs), sweep.runs)
    if failed:
        text = f"{failed:,} of the {sweep.runs:,} runs of the sweep {sweep.called} failed. {cause}"
        cure = f"The first has {first}. The table's column '{FAILURE}' names each."
        found.append(Diagnostic("sweep_runs_failed", sweep.place, text, cure))


def _causes(job: SweepJob, results: Array) -> NDArray[np.str_]:
    codes = np.where(results[:, -2:-1] > 0, results[:, -2:], 0).astype(np.int64)
    codes[(codes[:, 0] == 0) & np.isnan(results).any(axis=1), 0] = -1
    if not codes.any():
        return np.full(len(codes), "")
    distinct, inverse = np.unique(codes, axis=0, return_inverse=True)
    causes = [
        job.experiment.simulator.problem(status, day).cause if status > 0 else _UNDEFINED * -status
        for status, day in distinct.tolist()
    ]
    return np.array(causes)[inverse.ravel()]
