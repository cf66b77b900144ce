"""Jobs as a cluster would get them, and results as a later run would find them."""

import itertools
import pickle

import pytest

from seawall.batches import workers
from seawall.batches.fingerprint import fingerprint
from seawall.batches.journal import Journal


@pytest.fixture
def travelling(monkeypatch, tmp_path_factory):
    """The test fails unless some job has made the journey."""
    run_piece, folder, numbers = (
        workers._run_piece,
        tmp_path_factory.mktemp("kept"),
        itertools.count(),
    )

    def there_and_back(job, piece, threads):
        before = fingerprint(job)
        result, seconds = run_piece(pickle.loads(pickle.dumps(job)), piece, threads)
        assert fingerprint(job) == before
        Journal(path := folder / str(next(numbers))).put("key", result)
        return Journal(path).get("key"), seconds

    monkeypatch.setattr(workers, "_run_piece", there_and_back)
    yield
    assert next(numbers)
