"""Sobol indices, through a study file."""

import sys
from pathlib import Path

import numpy as np
import pytest
from support.command import command
from support.studies import tank

import seawall

ISHIGAMI = Path(__file__).with_name("ishigami.yaml")


@pytest.fixture(scope="module")
def ishigami():
    return seawall.run(ISHIGAMI)


def test_the_indices_are_ishigamis(ishigami):
    table = ishigami.tables["sensitivity/shares"]
    known = {"first_order": [0.3139, 0.4424, 0], "total_order": [0.5576, 0.4424, 0.2437]}
    for column, values in known.items():
        assert table[column].tolist() == pytest.approx(values, abs=0.01)
        assert (np.abs(table[column] - values) < table[f"{column}_margin"]).all()
    assert ishigami.published["agrees"].all()


def test_prcc_owns_up_to_what_it_misses_there(ishigami):
    table = ishigami.tables["sensitivity/ranks"]
    assert table["monotone"].tolist() == [False, False, True, True]
    assert table["explained"][0] < 0.3


def test_failed_runs_leave_no_indices():
    analysis = {"method": "sobol", "samples": 16, "vary": {"leaving": {"between": [-1, 1]}}}
    results = seawall.run(tank(sensitivity={"a": analysis}), only="sensitivity")
    assert results.tables["sensitivity/a"]["total_order"].isna().all()
    assert "24 of 48 runs failed. Sobol indices need every run" in results.warnings[0]


def test_without_salib_the_extra_is_named_before_anything_runs(monkeypatch):
    monkeypatch.setitem(sys.modules, "SALib", None)
    ended = command("check", ISHIGAMI)
    assert ended.status == 2
    assert "ishigami.yaml:12" in ended.err
    assert 'pip install ".[sobol]"' in ended.err
