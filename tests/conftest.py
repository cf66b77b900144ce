import functools
import gc
import os
from pathlib import Path

import pytest
from hypothesis import settings

pytest_plugins = ["support.browser", "support.cache", "support.reports", "support.travelling"]

gc.set_threshold(50_000, 20, 20)  # a long session holds many objects, and they are slow to go over

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def real_data():
    """The folder of real surveillance files, which belong to others and are not in this project."""
    default = Path(__file__).resolve().parents[2] / "shared" / "data"
    folder = Path(os.environ.get("SEAWALL_TEST_DATA", default))
    if not folder.is_dir():
        reason = "needs the real surveillance files: set SEAWALL_TEST_DATA to their folder"
        if os.environ.get("SEAWALL_REQUIRE_ALL_TESTS"):
            pytest.fail(reason)
        pytest.skip(reason)
    return folder


@pytest.fixture(scope="session")
def built_in(request):
    """`built_in(name)` gives a built-in study's results, which are computed once and shared.

    Mark the tests that use it `xdist_group(name)`, so that only one worker runs the study.
    """
    from seawall import load_study, run
    from seawall.data.source import RemoteFile

    @functools.cache
    def results(name):
        study = load_study(name)
        is_real = any(isinstance(source.file, RemoteFile) for source in study.data.values())
        folder = request.getfixturevalue("real_data") / "upstream" if is_real else None
        return run(study, data=folder, offline=True)

    return results


@pytest.fixture(autouse=True)
def no_remembered_fits():
    """No test takes a fit from another."""
    from seawall.study.known_fits import remembered

    remembered.cache_clear()


@pytest.fixture(autouse=True)
def private_cache(tmp_path_factory, monkeypatch):
    """No test reads or writes the user's own cache of downloads."""
    monkeypatch.setenv("SEAWALL_CACHE", str(tmp_path_factory.mktemp("cache")))
