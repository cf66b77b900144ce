"""What the analyses share is made once, and is the same for whoever asks."""

import numpy as np
import pytest
from support.fits import RATE_AND_SIZE, daily, gone, study_of

import seawall
from seawall.batches import Workers
from seawall.data import Files
from seawall.study.runner import Runner

COUNTS = np.random.default_rng(0).poisson(gone(0.1, 900, 20))


def study(finding="At most {threshold(most)}.", **keys):
    return seawall.define_study(
        start="2021-01-01",
        end="2021-01-20",
        model=study_of(RATE_AND_SIZE, 20, gone=(COUNTS, "poisson")).model,
        data={"seen": daily(COUNTS)},
        fit={
            "estimate": RATE_AND_SIZE,
            "match": {"gone": {"data": "seen", "likelihood": "poisson"}},
        },
        measures={"all": "total(gone)"},
        thresholds={"most": {"highest": "rate", "between": [0, 1], "keep": "all <= 500"}},
        findings=[finding],
        **keys,
    )


@pytest.mark.parametrize("method", ["bootstrap", "laplace"])
def test_samples_do_not_depend_on_who_asked_before(method):
    asked = study(uncertainty={"method": method})
    at_once, in_turn = Runner(asked, Files()), Runner(asked, Files())
    vectors = at_once.samples("baseline", 9).vectors
    for count in (4, 9, 2):
        assert np.array_equal(in_turn.samples("baseline", count).vectors, vectors[:count])


def test_no_refit_is_made_twice():
    refitted = []

    def progress(task, done, _):
        refitted.extend([done] * task.startswith("Refitting"))

    runner = Runner(study(uncertainty={}), Files(), Workers(progress))
    for count in (3, 5, 2, 5):
        runner.samples("baseline", count)
    assert refitted == [0, 3, 0, 2]


def test_thresholds_have_intervals_only_if_uncertainty_is_run_and_then_keep_them(tmp_path):
    asked = study(uncertainty={"method": "laplace", "draws": 40})
    assert "lower" not in seawall.run(asked, only="thresholds").thresholds
    assert "lower" in seawall.run(asked, tmp_path, only="uncertainty").thresholds
    seawall.run(asked, tmp_path, only="findings")
    assert "lower" in seawall.load_results(tmp_path).thresholds


def test_a_finding_that_quotes_uncertainty_gives_the_thresholds_their_intervals():
    asked = study("{threshold(most)}, or {upper(all)}.", uncertainty={"method": "laplace"})
    assert "lower" in seawall.run(asked, only="findings").thresholds
