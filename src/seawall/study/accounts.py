"""The account of a study's model: after a run, before its fit, or without its data."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from seawall.config import InputError
from seawall.data import Files
from seawall.scenarios.scenario import BASELINE
from seawall.scenarios.settings import check_complete
from seawall.study.meaning.account import Account
from seawall.study.meaning.review import review, review_without_values
from seawall.study.meaning.timing import timing_warnings
from seawall.study.runner import Runner
from seawall.study.study import Study


def account_of_run(runner: Runner, scenarios: Sequence[str], *, has_peaks: bool) -> Account:
    study = runner.study
    if tuple(runner.steps) == ("data",):
        return review_without_values(study)
    inputs = {name: runner.inputs(name) for name in (BASELINE, *scenarios)}
    return _with_timing(runner, review(study, inputs, has_peaks=has_peaks))


def account_before_fit(runner: Runner) -> Account:
    study = runner.study
    if BASELINE in study.fits:
        space = runner.objective(BASELINE).space
        inputs = {BASELINE: space.inputs(space.guess()[None])}
        return _with_timing(runner, review(study, inputs, is_settled=False))
    unfitted = (name for name, scenario in study.scenarios.items() if not scenario.fit)
    return _with_timing(runner, review(study, {name: runner.inputs(name) for name in unfitted}))


def _with_timing(runner: Runner, account: Account) -> Account:
    found = timing_warnings(runner.study, runner.settings, runner.datasets, account.generation)
    return replace(account, diagnostics=(*account.diagnostics, *found))


def account_without_data(study: Study, files: Files) -> Account:
    """It has numbers if every parameter has a value that needs no data."""
    runner = Runner(replace(study, data={}), files)
    if not any(setting.data_used for setting in runner.settings):
        with suppress(InputError):
            check_complete(study.model, study.period, inputs := runner.unfitted(BASELINE))
            return review(study, {BASELINE: inputs}, is_settled=BASELINE not in study.fits)
    return review_without_values(study)
