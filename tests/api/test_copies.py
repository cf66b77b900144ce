"""Models, studies and results can be pickled and copied, and never change."""

import copy
import json
import multiprocessing
import pickle
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from support import epidemics, surface
from support.manual import ROOT
from support.studies import EXAMPLES, TANK, tank

import seawall
from seawall import library

RELEASED = ROOT / "tests/released"
STUDIES = [*library.studies(), RELEASED / "1/every_form.yaml"]
SURFACE = [RELEASED / f"surface_studies/{name}.yaml" for name in ("fitted", "plain")]


def pickled(thing):
    return pickle.loads(pickle.dumps(thing))


def specs(results):
    return {name: x.to_dict(validate=False) for name, x in seawall.charts(results).items()}


@pytest.mark.parametrize("name", STUDIES, ids=lambda x: Path(x).name)
def test_every_study_is_copied_with_the_same_nodes(name):
    study = seawall.load_study(name)
    for again in (pickled(study), copy.deepcopy(study)):
        assert repr(again) == repr(study)
        for key, output in study.model.outputs.items():
            assert again.model.outputs[key].node is output.node


@pytest.mark.parametrize("path", SURFACE, ids=lambda x: x.stem)
def test_the_results_of_every_analysis_are_copied(path):
    results = seawall.run(pickled(seawall.load_study(path)))
    again = copy.deepcopy(pickled(results))
    assert seawall.findings(again) == seawall.findings(results)
    assert specs(again) == specs(results)


def test_another_process_gets_the_same_numbers(tmp_path, monkeypatch):
    monkeypatch.chdir(EXAMPLES)
    results = seawall.run(study := seawall.load_study("school.yaml"))
    monkeypatch.chdir(tmp_path)
    keys = {"start": "2021-01-01", "end": "2021-01-20", "measures": {"all": "total(admitted)"}}
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        theirs = pool.submit(seawall.run, study).result()
        assert pool.submit(seawall.findings, results).result() == seawall.findings(results)
        defined = pool.submit(seawall.define_study, model=TANK, **keys).result()
    xr.testing.assert_identical(theirs.trajectories, results.trajectories)
    assert defined.measures["all"].node is tank().measures["admissions"].node
    assert seawall.run(defined).measures["value"].item() == pytest.approx(100)


def test_backtests_and_matrices_are_copied():
    tested = seawall.backtest(epidemics.study(), "2021-03-06", "2021-03-06")
    estimate = seawall.estimate_matrix(surface.CASES, surface.PEOPLE)
    pd.testing.assert_frame_equal(copy.deepcopy(pickled(tested)).scores, tested.scores)
    pd.testing.assert_frame_equal(copy.deepcopy(pickled(estimate)).matrix, estimate.matrix)


def test_a_long_chain_of_formulas_is_copied():
    formulas = {"x0": "S"} | {f"x{n + 1}": f"x{n} * 2 + 1" for n in range(1500)}
    model = seawall.define_model(compartments={"S": 1}, flows={}, formulas=formulas)
    for way in (pickled, copy.deepcopy):
        assert way(model).formulas["x1500"].node is model.formulas["x1500"].node


def test_a_study_keeps_nothing_of_the_callers():
    days = pd.date_range("2021-01-01", periods=20)
    series, array, scenarios = pd.Series(0.0, days), np.array([1.0, 2.0]), {"same": {}}
    settings = {"arrivals": array, "leaving": {"data": "out"}}
    study = tank(data={"out": series}, set=settings, scenarios=scenarios)
    before = pickle.dumps(study)
    series[:], array[:], settings["opening"], scenarios["same"]["about"] = 1, 9, "2021-01-05", "x"
    assert pickle.dumps(study) == before
    assert seawall.run(study).trajectories["inside"][0, -1].values == pytest.approx([20, 40])


def test_no_mapping_can_be_changed():
    study = tank(sweeps={"it": {"vary": {"arrivals": [1, 2]}}})
    results = pickled(seawall.run(study))
    owners = (results, results.study, results.study.model)
    mappings = [x for owner in owners for x in vars(owner).values() if isinstance(x, dict)]
    assert len(mappings) > 15
    for mapping in [*mappings, study.sweeps, study.thresholds]:
        with pytest.raises(TypeError, match="never change"):
            mapping["new"] = 1
        with pytest.raises(TypeError, match="never change"):
            mapping.clear()
    assert json.dumps(results.verdicts) == "{}"


def test_edits_to_a_result_reach_neither_the_study_nor_a_later_run():
    first = seawall.run(study := seawall.load_study(EXAMPLES / "school.yaml"))
    expected = first.trajectories.copy(deep=True)
    for array in (*first.parameters.values(), *first.trajectories.values()):
        array.values[...] = 0
    first.fits["baseline"].optimum.vector[:] = 0
    xr.testing.assert_identical(seawall.run(study).trajectories, expected)
