"""The command that estimates who infects whom."""

from __future__ import annotations

import io
import re
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from seawall.cli.terminal import say, say_item, warn
from seawall.config import InputError, Place, Problem, Problems, from_python
from seawall.config.storage import write_whole, writing

if TYPE_CHECKING:
    from seawall.analyses.matrices.estimate import MatrixEstimate

_USUAL_FOLDER = Path("results", "matrix")
_OPTIONS = {"matrix.from": "--start", "matrix.until": "--end", "matrix.bands": "--bands"}
_FILE_KEYS = ("age_column", "report_column", "onset_column", "count_column", "imported", "sheet")
_SURVEYS = ("contacts", "toward")
_LISTS = ("effectiveness", "days_to_protection", "labels")


def matrix(
    cases: Annotated[
        Path,
        typer.Argument(
            metavar="LINELIST",
            help="Cases with age, report date and, if known, onset date; or daily cases by age.",
        ),
    ],
    population: Annotated[Path, typer.Option(metavar="FILE", help="People by age, in any bands.")],
    start: Annotated[
        str | None, typer.Option(metavar="DATE", help="The first day of infection to use.")
    ] = None,
    end: Annotated[
        str | None, typer.Option(metavar="DATE", help="The last day of infection to use.")
    ] = None,
    bands: Annotated[
        str | None,
        typer.Option(
            metavar="BAND,...",
            help="Like 0-19,20-59,60+. [default: those of the cases, or decades]",
        ),
    ] = None,
    doses: Annotated[
        Path | None, typer.Option(metavar="FILE", help="First doses by date and age.")
    ] = None,
    settings: Annotated[
        list[str] | None,
        typer.Option(
            "--set",
            metavar="KEY=VALUE",
            help="A column, like age_column=Years, or an assumption, like latent_days=3.",
        ),
    ] = None,
    out: Annotated[
        Path, typer.Option(metavar="DIR", help="The folder for matrix.csv.")
    ] = _USUAL_FOLDER,
) -> None:
    """Estimate who infects whom, from cases by age."""
    from seawall.analyses.matrices.standalone import estimate_matrix
    from seawall.study.folder.csv_files import write_csv

    path = out / "matrix.csv"
    given = _settings(settings or [])
    surveys = {str(given[key]["file"]): key for key in _SURVEYS if key in given}
    if path.resolve() in {Path(x).resolve() for x in (cases, population, doses, *surveys) if x}:
        raise Place(str(path)).error("The result would be written over it.", "Give another --out.")
    named = {key: given.pop(key) for key in _FILE_KEYS if key in given}
    source = {"file": cases, **named} if named else cases
    try:
        estimate = estimate_matrix(
            source, population, start=start, end=end, bands=_labels(bands), doses=doses, **given
        )
    except InputError as error:
        raise InputError(
            _in_options(problem, cases, surveys) for problem in error.problems
        ) from None
    columns = {str(name): column for name, column in estimate.entries.items()}
    write_csv(content := io.BytesIO(), columns, [columns])
    with writing(path):
        write_whole(path, content.getvalue())
    for note in estimate.notes:
        say_item(note, is_aside=True)
    _show(estimate)
    warn(replace(each, place=Place(str(cases))) for each in estimate.warnings)
    say(f"\nThe matrix, with its intervals, is {path}")


def _settings(pairs: list[str]) -> dict[str, Any]:
    """A survey is a dict of the keys of data, which are typed after dots."""
    from seawall.analyses.matrices.config import ASSUMPTIONS

    given, problems = dict[str, Any](), Problems()
    for pair in pairs:
        key, _, value = (part.strip() for part in pair.partition("="))
        role, *inner = key.split(".")
        *path, last = [role, *(inner or ["file"])] if role in _SURVEYS else [key]
        with problems.gathering():
            entry = from_python(role if path else key, "--set", problems)
            entry.choice((*_FILE_KEYS, *ASSUMPTIONS), "key")
            under = given
            for part in path:
                under = under.setdefault(part, {}) if isinstance(under, dict) else under
            if not value or not isinstance(under, dict) or last in under:
                raise entry.error(f"'{key}' needs one value.", f"Give it once, as {key}=VALUE.")
            under[last] = value.split(",") if last in _LISTS and "," in value else value
    for key in (key for key in _SURVEYS if key in given and "file" not in given[key]):
        from_python(key, "--set", problems).report(f"'{key}' has no file.", f"Add {key}=FILE.")
    problems.raise_any()
    return given


def _labels(bands: str | None) -> list[str] | None:
    if bands is None:
        return None
    return [label.strip() for label in bands.split("," if "," in bands else None)]


def _in_options(problem: Problem, cases: Path, surveys: dict[str, str]) -> Problem:
    """Names the option that was typed, in place of the key that it stands for."""
    places = {**_OPTIONS, "matrix": str(cases), "cases": str(cases)}
    places |= {role: file for file, role in surveys.items()}
    cure = re.sub(r"with '(\w+_column|imported)'", r"with --set \1=HEADING", problem.cure)
    if role := surveys.get(problem.place.source):
        cure = re.sub(r"'where: \{(.+): (.+)\}'", rf"--set {role}.where.\1=\2", cure)
        cure = cure.replace("give 'labels'", f"give --set {role}.labels=BAND,...")
    if problem.place.line is None and (key := problem.place.source).split(".")[0] in places:
        cause = problem.cause.replace("'from'", "The start").replace("'until'", "The end")
        return Problem(Place(places.get(key, "--set")), cause, cure)
    return replace(problem, cure=cure)


def _show(estimate: MatrixEstimate) -> None:
    entries, labels = estimate.entries, list(estimate.matrix.index)
    cells = [
        f"{value:.4f}{' ' if is_identified else '?'}"
        for value, is_identified in zip(entries["value"], entries["identified"], strict=True)
    ]
    width = 1 + max(map(len, [*cells, *labels]))
    say(f"\nWho infects whom, {estimate.period}")
    say("The row is who gets infected; ? marks an entry that is not identified.\n")
    rows = [["from", *(f"{label} " for label in labels)]]
    rows += [[x, *cells[i * len(labels) : (i + 1) * len(labels)]] for i, x in enumerate(labels)]
    for row in rows:
        say("".join(cell.rjust(width) for cell in row).rstrip())
    say(f"\n{estimate.summary}")
