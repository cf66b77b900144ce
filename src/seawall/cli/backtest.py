"""The command that scores forecasts from the past."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from seawall.cli.options import DataFolder, Offline, Scheduler, StudyName, default_folder
from seawall.cli.terminal import progress_bars, resumable, say, say_item, warn
from seawall.config.problems import Place


def backtest(
    study: StudyName,
    origins: Annotated[
        str,
        typer.Option(
            metavar="FIRST:LAST",
            help="Forecast from FIRST and every seventh day up to LAST: 2021-06-05:2022-02-26.",
        ),
    ],
    weeks: Annotated[
        int | None,
        typer.Option(
            metavar="N", help="How many weeks ahead, at most 8. [default: the study's, or 4]"
        ),
    ] = None,
    out: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR", help="The folder for the results. [default: results/STUDY-backtest]"
        ),
    ] = None,
    data: DataFolder = None,
    offline: Offline = False,
    scheduler: Scheduler = None,
) -> None:
    """Forecast from weeks in the past, and score the forecasts."""
    import seawall
    from seawall.analyses.forecast.backtest import left_over
    from seawall.analyses.forecast.backtest_findings import findings

    if origins.count(":") != 1:
        raise Place("--origins").error(
            f"'{origins}' is not a first and a last date.", "Write it like 2021-06-05:2022-02-26."
        )
    first, last = map(str.strip, origins.split(":"))
    out = out or Path(f"{default_folder(study)}-backtest")
    with resumable(), progress_bars() as progress:
        tested = seawall.backtest(
            study,
            first,
            last,
            out,
            weeks=weeks,
            data=data,
            offline=offline,
            scheduler=scheduler,
            progress=progress,
        )
    say(f"{tested.study.title}\n")
    for finding in findings(tested):
        say_item(finding)
    warn([*tested.warnings, *left_over(tested, out)])
    say(f"\nThe report is {out / 'report.html'}")
