"""From a study to its results or its backtest, and with a folder, to the files and the report."""

from __future__ import annotations

import datetime as dt
import os
import time
from collections.abc import Iterable
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from seawall.api.reports import findings
from seawall.api.studies import load_study
from seawall.data import Progress
from seawall.report.bundle import prepare_report
from seawall.study import Results, Study
from seawall.study.folder.output import prepare_folder, save_tables, tidy_folder
from seawall.study.folder.record import save_record, staleness
from seawall.study.folder.study_copy import save_study
from seawall.study.runner import Runner
from seawall.study.steps import Folder, checked_steps, data_files, run_steps

if TYPE_CHECKING:
    from seawall.analyses.forecast.backtest import Backtest

REPORT = "report"


def run(
    study: Study | str | os.PathLike[str],
    out: Folder | None = None,
    *,
    only: Iterable[str] | None = None,
    data: Folder | None = None,
    offline: bool = False,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Results:
    """Fit a study, and work out its scenarios and analyses, as `seawall run` does.

    Args:
        study: A `Study`, or anything that `load_study` takes.
        out: The folder for the result files and the report. Without one, nothing is written.
            A fit that an earlier run left there is reused, if all its inputs are the same.
        only: Some of the study's keys, and "report". They are run with whatever they need.
        data: A folder in which to look, by checksum, for files that the study names by address.
        offline: Download nothing.
        scheduler: The address of a Dask scheduler to run the sweeps on.
        progress: Called with a task's name, how much of it is done, and its size (0 if unknown).

    Raises:
        InputError: If the study or its data are wrong, or its baseline cannot be solved.
    """
    study = study if isinstance(study, Study) else load_study(study)
    wanted = {REPORT} if only is None else {only} if isinstance(only, str) else set(only)
    steps = checked_steps(study, None if wanted == {REPORT} else wanted - {REPORT})
    folder = None if out is None else prepare_folder(Path(out), study)
    with prepare_report() if folder and REPORT in wanted else nullcontext():
        files = data_files(data, offline, progress)
        runner = Runner(study, files, progress, steps=steps, folder=folder, saved=folder)
        results = replace(run_steps(runner, scheduler), reused=tuple(runner.reused))
        return _saved(results, folder, with_report=REPORT in wanted) if folder else results


def backtest(
    study: Study | str | os.PathLike[str],
    first: dt.date | str,
    last: dt.date | str,
    out: Folder | None = None,
    *,
    weeks: int | None = None,
    data: Folder | None = None,
    offline: bool = False,
    progress: Progress | None = None,
) -> Backtest:
    """Forecast from weeks in the past, each with only the data before it, and score the forecasts.

    Args:
        study: A `Study` that has a fit, or anything that `load_study` takes.
        first: The first origin, such as "2021-06-05". Every seventh day after it is one too.
        last: The day up to which origins are taken.
        out: The folder for the scores, the hub files and the report. Without one, none is written.
        weeks: How many weeks ahead, at most 8. By default as in the study's `forecast`, or 4.
        data: A folder in which to look, by checksum, for files that the study names by address.
        offline: Download nothing.
        progress: Called with a task's name, how much of it is done, and its size.

    Raises:
        InputError: If the study is wrong, or its data leave nothing to score.
    """
    from seawall.analyses.forecast.backtest import (
        backtest_folder,
        checked_backtest,
        run_backtest,
        save_backtest,
    )
    from seawall.analyses.forecast.backtest_report import write_backtest

    study = study if isinstance(study, Study) else load_study(study)
    request, origins = checked_backtest(study, first, last, weeks)
    folder = None if out is None else backtest_folder(Path(out), study)
    with prepare_report() if folder else nullcontext():
        runner = Runner(study, data_files(data, offline, progress), progress)
        tested = run_backtest(runner, request, origins)
        if folder:
            save_backtest(tested, folder)
            write_backtest(tested, folder / "report.html")
    return tested


def _saved(results: Results, folder: Path, *, with_report: bool) -> Results:
    from seawall.report.page import write_report

    seconds, started = dict(results.seconds), time.perf_counter()
    files = save_tables(results, folder)
    seconds["files"] = time.perf_counter() - started
    if with_report:
        write_report(results, folder / "report.html")
        seconds[REPORT] = time.perf_counter() - started - seconds["files"]
        files["report.html"] = {}
    results = replace(results, seconds=seconds)
    record = save_record(
        results, folder, files, findings(results), save_study(results.study, folder)
    )
    tidy_folder(results, folder)
    return replace(results, diagnostics=(*results.diagnostics, *staleness(record, folder)))
