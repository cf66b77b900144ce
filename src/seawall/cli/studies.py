"""The commands that run, check and list studies, and give editors their schema."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from seawall.cli.options import DataFolder, Offline, StudyName, default_folder
from seawall.cli.terminal import progress_bars, say, say_item, say_reused, warn


def run(
    study: StudyName,
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="The folder for the results. [default: results/STUDY]"),
    ] = None,
    only: Annotated[
        str | None,
        typer.Option(
            metavar="STEP,...",
            help="Run only these steps (fit, sweeps, ..., report), and what they need.",
        ),
    ] = None,
    data: DataFolder = None,
    offline: Offline = False,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run the sweeps on this Dask cluster.")
    ] = None,
    charts: Annotated[
        bool, typer.Option("--charts", help="Also save each chart as SVG and PNG.")
    ] = False,
) -> None:
    """Run a study, and write its results and its report."""
    import seawall

    out = out or default_folder(study)
    steps = None if only is None else only.replace(",", " ").split() or [only]
    try:
        with progress_bars() as progress:
            results = seawall.run(
                study,
                out,
                only=steps,
                data=data,
                offline=offline,
                scheduler=scheduler,
                progress=progress,
            )
    except (KeyboardInterrupt, ConnectionError) as error:
        say(str(error) or "Stopped.", is_aside=True)
        say("The same command takes up any sweep where it left off.", is_aside=True)
        raise typer.Exit(1) from None
    say_reused(results.reused, out)
    if charts:
        seawall.save_charts(results, out / "charts")
    say(f"{results.study.title}\n")
    for finding in seawall.findings(results):
        say_item(finding)
    warn(results.warnings)
    has_report = steps is None or "report" in steps
    say(f"\nThe report is {out / 'report.html'}" if has_report else f"\nThe results are in {out}")


def check(study: StudyName, data: DataFolder = None) -> None:
    """List every problem of a study, without running it."""
    from seawall.api.studies import load_study
    from seawall.study.checks import model_warnings
    from seawall.study.steps import check_study

    checked = load_study(study)
    absent = check_study(checked, data=data)
    say(f"No problems found: {checked.model.states:,} states over {checked.period.days:,} days.")
    if absent:
        say(f"Not checked, since a run must first download them: {', '.join(absent)}.")
    warn(checked.standing(model_warnings(checked)))


def list_built_in() -> None:
    """List the built-in models and studies."""
    from seawall import library
    from seawall.config import Problems, load_yaml

    kinds = {"Studies": library.studies(), "Models": library.models()}
    width = max(len(name) for paths in kinds.values() for name in paths)
    for kind, paths in kinds.items():
        say(f"{kind}:")
        for name, path in paths.items():
            say(f"  {name:{width}}  {load_yaml(path, Problems()).mapping()['title'].text()}")


def schema(
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Save it in this folder, and do not print it."),
    ] = None,
) -> None:
    """Print the JSON Schema, for editors to check studies and models."""
    from seawall.api.studies import schema_json
    from seawall.config import Place
    from seawall.config.schema import FILE_NAME, MODELINE

    text = schema_json()
    if out is None:
        say(text.rstrip())
        return
    try:
        (out / FILE_NAME).write_text(text, encoding="utf-8")
    except OSError as error:
        raise Place(str(out)).error(
            f"The schema cannot be saved there: {error.strerror}.", "Give the study's folder."
        ) from None
    say(f"Saved {out / FILE_NAME}. Start each study or model beside it with this line:")
    say(MODELINE)
