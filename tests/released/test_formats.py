"""What users stored with any release still opens whole. There is a folder for each released format.

The reports there are kept without their styles and scripts.
"""

import json
from pathlib import Path

import pandas as pd
import pytest
import xarray as xr

import seawall

FOLDERS = sorted(Path(__file__).parent.glob("[0-9]*"))

pytestmark = pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.name)


def test_every_form_of_a_study_loads(folder):
    assert seawall.load_study(folder / "every_form.yaml").analyses


def test_the_results_open_whole(folder):
    saved = seawall.load_results(folder / "results")
    record = json.loads((folder / "results/run.json").read_text("utf-8"))
    assert saved.warnings == tuple(record["warnings"])
    assert seawall.findings(saved) == record["findings"] != []
    assert len(seawall.charts(saved)) >= 3
    assert saved.verdicts == {"baseline": "converged"}
    assert [len(table) for table in (*saved.sweeps.values(), *saved.tables.values())] == [2, 1]


def test_the_study_gives_those_results_again(folder):
    saved, again = seawall.load_results(folder / "results"), seawall.run(folder)
    xr.testing.assert_allclose(again.trajectories, saved.trajectories, rtol=1e-4)
    for name in ("estimates", "thresholds"):
        pd.testing.assert_series_equal(
            getattr(again, name)["value"], getattr(saved, name)["value"], rtol=1e-4
        )
