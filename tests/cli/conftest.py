import pytest
from support.cache import warm_cache as warm_cache
from support.command import command
from support.studies import grid_text

from seawall.analyses.sweeps.job import PIECE


@pytest.fixture(scope="session")
def big_sweep(tmp_path_factory):
    """A study with a sweep of twelve pieces, and the file that an undisturbed run writes."""
    folder = tmp_path_factory.mktemp("big_sweep")
    (folder / "study.yaml").write_text(grid_text(12 * PIECE))
    assert command("run", folder, "--out", folder, "--only", "sweeps").status == 0
    return folder / "study.yaml", (folder / "sweeps" / "grid.csv").read_bytes()
