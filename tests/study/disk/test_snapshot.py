"""Results never give the numbers of a later run into their folder."""

import gc
import pickle
import shutil
import tempfile

import pytest
from support.studies import tank

import seawall
from seawall.study.disk import snapshot

pytestmark = pytest.mark.xdist_group("tank")


def run(folder, *arrivals, only="sweeps"):
    keys = {"sweeps": {"it": {"vary": {"arrivals": arrivals}}}, "set": {"arrivals": arrivals[0]}}
    return seawall.run(tank(**keys, findings="{admissions} in all."), folder, only=only)


def admissions(results):
    return results.sweeps["it"]["admissions"].round().tolist()


@pytest.fixture
def all_large(tmp_path_factory, monkeypatch):
    """Gives the folder of temporary files."""
    monkeypatch.setattr(snapshot, "_MOST_BYTES_HELD", 0)
    monkeypatch.setattr(tempfile, "tempdir", str(folder := tmp_path_factory.mktemp("temporary")))
    return folder


@pytest.mark.parametrize("is_large", [False, True])
def test_a_sweep_outlasts_a_later_run_and_its_folder(tmp_path, request, is_large):
    if is_large:
        request.getfixturevalue("all_large")
    first, saved = run(tmp_path, 1, 2), seawall.load_results(tmp_path)
    assert admissions(run(tmp_path, 3, 4)) == [120, 160]
    assert admissions(first) == admissions(saved) == [40, 80]
    shutil.rmtree(tmp_path)
    assert admissions(first) == admissions(saved) == [40, 80]


def test_so_do_findings_and_charts(tmp_path, warm_cache):
    def told(results):
        charts = seawall.charts(results).values()
        return seawall.findings(results), [chart.to_dict(validate=False) for chart in charts]

    first, saved = run(tmp_path, 1, 2, only=None), seawall.load_results(tmp_path)
    assert told(run(tmp_path, 3, 4, only=None)) != told(saved) == told(first)


def test_a_large_table_stays_on_disk_until_it_is_pickled_and_leaves_nothing(tmp_path, all_large):
    results = run(tmp_path, 1, 2)
    (link,) = all_large.glob("*/*")
    assert link.samefile(tmp_path / "sweeps/it.csv")
    kept = pickle.dumps(results)
    del results
    gc.collect()
    shutil.rmtree(tmp_path)
    assert not link.exists()
    assert admissions(pickle.loads(kept)) == [40, 80]


def test_a_large_table_that_cannot_be_kept_is_refused_once_replaced(tmp_path, all_large):
    all_large.rmdir()
    first = run(tmp_path, 1, 2)
    assert admissions(first) == [40, 80]
    run(tmp_path, 3, 4)
    with pytest.raises(seawall.InputError, match=r"it\.csv.*has been replaced"):
        admissions(first)


def test_so_is_one_that_is_edited_in_place(tmp_path, all_large):
    first = run(tmp_path, 1, 2)
    (tmp_path / "sweeps/it.csv").write_text("arrivals,admissions,failure\n1,0,\n")
    with pytest.raises(seawall.InputError, match="has been replaced"):
        admissions(first)
