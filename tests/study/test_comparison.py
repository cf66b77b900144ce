"""Ranking fits, and refusing those that cannot be ranked."""

import json
import math
from dataclasses import replace

import numpy as np
import pytest
from support.fits import DECAY, RATE_AND_SIZE, START, daily, day, gone, left, study_of
from support.manual import ROOT
from support.problems import only_problem, problems_of

import seawall

DAYS = 14
COUNTS = np.random.default_rng(0).poisson(gone(0.2, 1000, DAYS))
SHARES = 1 - left(0.2, 1, DAYS) * np.random.default_rng(1).uniform(0.8, 1.1, DAYS)
SIZE = {"size": RATE_AND_SIZE["size"]}


def run(estimate=RATE_AND_SIZE, out=None, **matches):
    study = study_of(estimate, DAYS, **(matches or {"gone": (COUNTS, "poisson")}))
    return seawall.run(study, out, only="fit")


def refusal(**results):
    return only_problem(seawall.compare, results)[1]


def with_predictive(results, elpd, pareto_k=0.1):
    used = results.matches.query("used").drop(columns=["fitted", "used"])
    predictive = used.assign(lower=0, upper=1, elpd=elpd, pareto_k=pareto_k)
    return replace(results, tables={**results.tables, "uncertainty/predictive": predictive})


@pytest.fixture(scope="module")
def right():
    return run()


@pytest.fixture(scope="module")
def wrong():
    return run(SIZE)


def test_results_saved_results_and_folders_are_ranked_by_aic(right, tmp_path):
    wrong = run({"size": {"between": [1, 500]}}, tmp_path)
    saved = seawall.load_results(tmp_path)
    table = seawall.compare({"folder": tmp_path, "saved": saved, "right": right, "wrong": wrong})
    assert list(table) == ["log_likelihood", "parameters", "aic", "aic_difference", "verdict"]
    assert list(table.index) == ["right", "folder", "saved", "wrong"]
    best, other = (each.tables["fits"]["aic"].item() for each in (right, wrong))
    assert table["aic"].tolist() == [best, other, other, other]
    assert table["aic_difference"].tolist() == [0, *[other - best] * 3]
    assert table["verdict"].tolist() == ["converged", *["at a bound"] * 3]


def test_names_order_and_rounding_errors_do_not_matter():
    first = run(gone=(COUNTS, "poisson"), part=(SHARES, "normal"))
    second = run(
        risks=(SHARES * 100 * 0.01, "proportion"),
        left=(COUNTS, "negative_binomial"),
        settings={"risk": 0.3},
    )
    assert list(seawall.compare({"b": second, "a": first}).index) == ["a", "b"]


@pytest.mark.parametrize(
    ("data", "keys", "words"),
    [
        (
            COUNTS + np.eye(DAYS)[2],
            {},
            f"'b' is fitted to {COUNTS[2] + 1} on 2021-01-03, and 'a' is",
        ),
        (COUNTS, {"from": day(1)}, f"'a' is fitted to {COUNTS[0]} on 2021-01-01, and 'b' is not"),
        (COUNTS, {"leave_out_last": 1}, "on 2021-01-14, and 'b' is not"),
        (COUNTS, {"every": 7}, f"to {COUNTS[:7].sum()} from 2021-01-01 to 2021-01-07"),
        (COUNTS, {"weight": 2}, "'gone' has a weight of 2, and in 'a' of 1"),
        (COUNTS, {"likelihood": "normal", "cumulative": True}, "running totals"),
    ],
    ids=["values", "days", "left out", "pooled", "weight", "running totals"],
)
def test_other_data_are_refused(right, data, keys, words):
    assert words in refusal(a=right, b=run(gone=(data, "poisson", keys)))


def test_other_labels_are_refused(right):
    labelled = replace(right, matches=right.matches.assign(label="old"))
    assert "for old on 2021-01-01" in refusal(a=right, b=labelled)


def test_a_wide_normal_can_stand_beside_a_likelihood_of_counts(right):
    assert len(seawall.compare({"a": right, "b": run(gone=(COUNTS, "normal"))})) == 2


@pytest.mark.parametrize(
    ("data", "ours", "theirs"),
    [
        (SHARES, "proportion", "poisson"),
        (SHARES, "normal", "negative_binomial"),
        (np.r_[0, SHARES[1:]], "proportion", "normal"),
        (np.r_[0, 0, 0, np.ones(DAYS - 3)], "normal", "poisson"),
    ],
)
def test_a_density_is_not_set_against_a_probability(data, ours, theirs):
    a, b = (run({"rate": RATE_AND_SIZE["rate"]}, part=(data, each)) for each in (ours, theirs))
    assert "not on one scale" in refusal(a=a, b=b)


def test_every_source_that_cannot_serve_is_listed(right, tmp_path):
    sources = {
        "first release": ROOT / "tests/released/1/results",
        "no fit": seawall.run(right.study, only="data"),
        "study": right.study,
        "typo": (right, "baselin"),
        "nowhere": tmp_path,
    }
    said = " ".join(f"{x.cause} {x.cure}" for x in problems_of(seawall.compare, sources))
    for words in ("no fits.csv", "no fit.", "is a Study", "mean 'baseline'", "cannot be read"):
        assert words in said
    assert "by name" in only_problem(seawall.compare, [right])[1]


def several_fits(**second):
    match = {"gone": {"data": "counts", "likelihood": "poisson"}}
    return seawall.define_study(
        start=START,
        end=day(DAYS - 1),
        model=DECAY,
        data={"counts": daily(COUNTS)},
        fit={
            "first": {"estimate": SIZE, "match": match},
            "second": {"estimate": RATE_AND_SIZE, "match": match, **second},
        },
        measures={"most": "peak(left)"},
        findings=["At most {most} are left."],
    )


def test_each_of_several_fits_has_a_row_even_after_a_run_of_one(tmp_path):
    seawall.run(several_fits(), tmp_path, only="fit")
    assert list(seawall.run(several_fits(), tmp_path, only="findings").fits) == ["baseline"]
    assert list(seawall.compare({"a": tmp_path}).index) == ["a/second", "a/baseline"]


def test_one_of_several_fits_can_be_chosen(right):
    results = seawall.run(several_fits(until=day(9)), only="fit")
    assert "and 'b/second' is not" in refusal(a=right, b=results)
    assert list(seawall.compare({"a": right, "b": (results, "baseline")}).index) == ["a", "b"]


def test_posteriors_are_ranked_by_leaving_one_out(right, wrong):
    gaps = np.resize([0.5, -1.5], DAYS)
    a = with_predictive(right, -np.arange(DAYS) + gaps, np.resize([0.7, 0.71, math.inf], DAYS))
    table = seawall.compare({"a": a, "b": with_predictive(wrong, -np.arange(DAYS))})
    assert table.iloc[:, 4:8].to_dict("index") == {
        "b": {"elpd_loo": -91, "elpd_difference": 0, "elpd_difference_se": 0, "high_pareto_k": 0},
        "a": {
            "elpd_loo": -98,
            "elpd_difference": -7,
            "elpd_difference_se": pytest.approx(14 / math.sqrt(13)),
            "high_pareto_k": 9,
        },
    }
    assert (list(table.index), table["aic_difference"]["a"]) == (["b", "a"], 0)
    assert "elpd_loo" not in seawall.compare({"a": a, "b": wrong})


def test_observations_are_paired_whatever_the_order_of_the_series():
    series = {"gone": (COUNTS, "poisson"), "left": (np.r_[COUNTS[:7], 2 * COUNTS[7:]], "poisson")}
    elpd = np.random.default_rng(0).normal(size=(2, DAYS))
    a = with_predictive(run(**series), elpd.ravel())
    b = with_predictive(run(**dict(reversed(series.items()))), elpd[::-1].ravel() - 1)
    row = seawall.compare({"a": a, "b": b}).loc["b"]
    assert [row.elpd_difference, row.elpd_difference_se] == pytest.approx([-2 * DAYS, 0])


@pytest.mark.parametrize("is_stale", [False, True])
def test_a_posterior_of_other_inputs_is_not_used(tmp_path, is_stale):
    name, results = "uncertainty/predictive", with_predictive(run(out=tmp_path), -1.0)
    (tmp_path / "uncertainty").mkdir()
    results.tables[name][["fit", "elpd", "pareto_k"]].to_csv(tmp_path / f"{name}.csv", index=False)
    record = json.loads((tmp_path / "run.json").read_text("utf-8"))
    record["files"][f"{name}.csv"] = {
        "inputs": "others" if is_stale else record["inputs"],
        "columns": {"fit": "text", "elpd": "number", "pareto_k": "number"},
    }
    (tmp_path / "run.json").write_text(json.dumps(record), "utf-8")
    assert ("elpd_loo" in seawall.compare({"a": results, "b": tmp_path})) != is_stale
