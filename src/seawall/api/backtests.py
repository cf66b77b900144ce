"""From a study to its backtest, and if a folder is given, to the files and the report."""

from __future__ import annotations

import datetime as dt
import os
from contextlib import nullcontext
from pathlib import Path

from seawall.analyses.forecast.backtest import (
    Backtest,
    backtest_folder,
    run_backtest,
    save_backtest,
    weekly_origins,
)
from seawall.api.studies import load_study
from seawall.data import Progress
from seawall.report.bundle import prepare_report
from seawall.study import Study
from seawall.study.runner import Runner
from seawall.study.steps import Folder, data_files


def backtest(
    study: Study | str | os.PathLike[str],
    first: dt.date | str,
    last: dt.date | str,
    out: Folder | None = None,
    *,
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
        data: A folder in which to look, by checksum, for files that the study names by address.
        offline: Download nothing.
        progress: Called with a task's name, how much of it is done, and its size.

    Raises:
        InputError: If the study is wrong, or its data leave nothing to score.
    """
    from seawall.analyses.forecast.backtest_report import write_backtest

    study = study if isinstance(study, Study) else load_study(study)
    origins = weekly_origins(study, first, last)
    folder = None if out is None else backtest_folder(Path(out), study)
    with prepare_report() if folder else nullcontext():
        tested = run_backtest(Runner(study, data_files(data, offline, progress), progress), origins)
        if folder:
            save_backtest(tested, folder)
            write_backtest(tested, folder / "report.html")
    return tested
