"""The mistakes that show only once a study meets its data and its parameters' values."""

from __future__ import annotations

from collections.abc import Sequence

from seawall.config import Diagnostic, Problems
from seawall.config.memory import Need
from seawall.config.problems import gathered
from seawall.data import matrix_warnings
from seawall.inference.diagnostics import objective_warnings, series_warnings
from seawall.inference.observations import build_observations
from seawall.inference.search import starts
from seawall.scenarios.levels import level_warnings
from seawall.scenarios.scenario import BASELINE, Lever, Scenario
from seawall.scenarios.settings import Setting, default_inputs, edited
from seawall.study.runner import Runner
from seawall.study.study import Study
from seawall.study.trajectories import check_size, trajectories


def check_inputs(runner: Runner) -> list[Diagnostic]:
    """Raise all of them together, before any long work. Gives the warnings on the data."""
    study, problems, data = runner.study, Problems(), runner.series
    with problems.gathering():
        check_size(study)
    changes = study.changes
    settings = [(setting, 0) for setting in study.settings]
    settings += [(s, change.first_day(study.period)) for change in changes for s in change.settings]
    defaults = default_inputs(study.model)
    for setting, first_day in settings:
        with problems.gathering():
            edit = setting.edit(study.period, runner.datasets, first_day)
            edited(defaults, [] if edit.is_factor else [edit])
    _check_late_changes(study, changes, problems)
    found = list(matrix_warnings(study.data, runner.raw_data))
    notes = (note for each in runner.raw_data.values() for note in each.notes)
    found += (note for note in notes if isinstance(note, Diagnostic))
    for match in (match for plan in study.fits.values() for match in plan.matches):
        with problems.gathering():
            observations = build_observations(match, study.model, study.period, data[match.data])
            found += series_warnings(observations, data[match.data], study.period)
    for name in study.fits:
        with problems.gathering():
            found += objective_warnings(runner.objective(name))
    if not study.fits:
        with problems.gathering():
            runner.inputs(BASELINE)
        if not problems:
            _check_factors(runner, changes, problems)
    for key, plan in study.analyses.items():
        with problems.gathering():
            gathered(Need.check, plan.needs if key in runner.steps else ())
            found += plan.check(runner) or ()
    problems.raise_any()
    given, inputs = (setting for setting, _ in settings), runner.unfitted(BASELINE)
    return [*found, *level_warnings(study.model, given, study.data, data, inputs)]


def _check_late_changes(study: Study, changes: Sequence[Scenario], problems: Problems) -> None:
    """Initial values are read once, so a later change to what only they use would pass unseen."""
    read_once = study.read_once
    late: list[Setting | Lever] = [x for x in study.settings if x.starts_after(study.period.start)]
    for change in changes:
        if change.first_day(study.period) or not _has_fixed_start(change):
            late += [*change.settings, *change.levers]
        late += (each for each in change.settings if each.starts_after(study.period.start))
    for each in late:
        if each.target and each.target.parameter.node in read_once:
            problems.add(
                each.place,
                f"'{each.target.parameter.name}' only gives initial values, "
                f"so changing it after {study.period.start} has no effect.",
                "Change it from the first day on, or move people later with a flow's 'count'.",
            )


def _has_fixed_start(change: Scenario) -> bool:
    return all(lever.target for lever in change.levers)


def _check_factors(runner: Runner, changes: Sequence[Scenario], problems: Problems) -> None:
    """Where nothing is fitted, it is already known what they make of a parameter."""
    for change in (each for each in changes if each.builds_on and _has_fixed_start(each)):
        with problems.gathering():
            runner.changes(change, ()).inputs()


def check_solvable(runner: Runner) -> None:
    """Whether the baseline can be solved, or if it is fitted, whether its fit can start."""
    for name in runner.study.fits:
        starts(runner.objective(name), runner.study.seed)
    if not runner.study.fits:
        trajectories(runner, [BASELINE])
