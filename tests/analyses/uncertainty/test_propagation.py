"""Draws through scenarios, measures and thresholds, and into the files and the report."""

import json

import numpy as np
import pandas as pd
import pytest
from support.fits import day
from support.reports import blocks_of

import seawall
from seawall.analyses.thresholds.report import answers
from seawall.engine import kernel
from seawall.report.blocks import Figure
from seawall.report.time_series import time_series_figure

KEYS = {
    "measures": {
        "most": "peak(inside)",
        "saved": "reduction(most, baseline)",
        "last": "date_of_peak(inside)",
    },
    "scenarios": {
        "halved": {"set": {"diverted": 0.5}},
        "surge": {"set": {"arrivals": {"times": 1.15}}},
    },
    "thresholds": {
        "least": {"lowest": "diverted", "keep": "most <= 1000"},
        "busiest": {"highest": "arrivals", "starting": day(50), "keep": "most <= 1500"},
        "latest": {"latest": "starting", "set": {"diverted": 1}, "keep": "most <= 1000"},
        "barely": {"lowest": "diverted", "between": [0, 0.52], "keep": "most <= 1000"},
        "needless": {"lowest": "diverted", "keep": "most <= 2100"},
        "curve": {
            "lowest": "diverted",
            "keep": "most <= 1000",
            "along": {"arrivals": {"times": [0.8, 1]}},
        },
    },
    "uncertainty": {
        "draws": 119,
        "chances": {"overflow": {"when": "most > 2100", "about": "the beds overflow"}},
    },
    "published": {
        "chance": {"published": 0, "ours": "chance(overflow)"},
        "width": {"published": 0, "ours": "upper(most, halved) - lower(most, halved)"},
        "threshold": {"published": 0, "ours": "lower(least)"},
        "error": {"published": 0, "ours": "standard_deviation(arrivals)"},
        "mean": {"published": 0, "ours": "average(arrivals)"},
        "pair": {"published": 1000, "ours": "most - under(under(most, halved), surge)"},
        "share": {"published": 0, "ours": "100 * threshold(least)"},
        "date": {"published": day(50), "ours": "threshold(latest)"},
        "open": {"published": 0.51, "ours": "threshold(barely)"},
        "bound": {"published": 0, "ours": "peak(inside)", "tolerance": "at least"},
    },
    "findings": ["Divert by {lower(latest)}."],
    "charts": {
        "so_far": {
            "show": "admitted",
            "scenarios": ["baseline", "halved"],
            "cumulative": True,
            "from": day(90),
        }
    },
}


@pytest.fixture(scope="module")
def results(ward):
    return seawall.run(ward(**KEYS))


@pytest.fixture(scope="module")
def arrivals(results):
    return results.tables["uncertainty/draws"]["value"].to_numpy()


def ends(values):
    """Of 119 draws, the third from each end."""
    return pytest.approx(np.sort(values)[[2, -3]].tolist(), rel=3e-4)


def row(table, **keys):
    (found,) = table[(table[list(keys)] == pd.Series(keys)).all(axis=1)].to_dict("records")
    return found


def test_each_estimate_is_summed_up(results, arrivals):
    found = row(results.tables["uncertainty/estimates"], parameter="arrivals")
    assert (found["mean"], found["sd"]) == pytest.approx((arrivals.mean(), arrivals.std(ddof=1)))
    assert [found["lower"], found["upper"]] == ends(arrivals)
    assert (found["value"], found["sd"]) == pytest.approx((20, 2**0.5), rel=0.15)


def test_scenarios_are_paired(results, arrivals):
    measures = results.tables["uncertainty/measures"]
    most, saved = (row(measures, scenario="halved", measure=name) for name in ("most", "saved"))
    assert [most["lower"], most["upper"]] == ends(50 * arrivals)
    assert [most["difference_lower"], most["difference_upper"]] == ends(-50 * arrivals)
    assert (saved["lower"], saved["upper"]) == pytest.approx((0.5, 0.5))
    assert row(measures, scenario="halved", measure="last")["upper"] == day(99)


def test_a_factor_holds_a_draw_at_the_end_of_the_range(results, arrivals):
    assert 1.15 * arrivals.max() > 24
    most = row(results.tables["uncertainty/measures"], scenario="surge", measure="most")
    assert most["mean"] == pytest.approx(100 * np.minimum(1.15 * arrivals, 24).mean())
    held = np.count_nonzero(1.15 * arrivals > 24)
    assert any(f"'arrivals' out of its range in {held} of" in said for said in results.warnings)


def test_the_chance_is_the_share_of_draws(results, arrivals):
    chances = results.tables["uncertainty/chances"].set_index("scenario")["chance"]
    assert np.mean(arrivals > 21.01) <= chances["baseline"] <= np.mean(arrivals > 20.99)
    assert chances["halved"] == 0
    said = f"the beds overflow: {chances['baseline']:.0%} in the baseline"
    assert any(said in finding for finding in seawall.findings(results))


def test_each_threshold_has_its_interval(results, arrivals):
    def found(name, **keys):
        own = row(results.thresholds, threshold=name, **keys)
        return [own["lower"], own["upper"]]

    assert found("least") == ends(1 - 10 / arrivals)
    assert found("busiest") == ends(30 - arrivals)
    assert found("needless") == ends(np.maximum(1 - 21 / arrivals, 0))
    assert found("curve", arrivals=0.8) == ends(1 - 12.5 / arrivals)
    assert found("latest") == [day(int(1000 / x)) for x in np.sort(arrivals)[[-3, 2]]]
    assert found("barely")[0] == pytest.approx(found("least")[0], rel=3e-4)
    assert np.isnan(found("barely")[1])


def test_a_thresholds_sentence_has_its_interval(results):
    said = answers(results)
    assert "is 0.5 (95% interval 0.4" in said["least"]
    assert "to beyond the range searched)" in said["barely"]
    assert "though not in every draw (95% interval 0 to 0." in said["needless"]


def test_bands_by_label_and_of_running_totals(results, arrivals):
    keys = {"scenario": "halved", "output": "inside", "age": "old", "date": pd.Timestamp(day(9))}
    band = row(results.tables["uncertainty/trajectories"], **keys)
    assert [band["lower"], band["upper"]] == ends(3.75 * arrivals)
    spec = time_series_figure(results, results.study.charts["so_far"]).spec
    (area,) = (layer for layer in spec["layer"] if layer["mark"]["type"] == "area")
    baseline = area["data"]["values"][0]
    assert [baseline["lower"][-1], baseline["upper"][-1]] == ends(10 * arrivals)


def test_the_report_draws_bands_and_distributions(results):
    blocks = [*blocks_of("thresholds", results), *blocks_of("uncertainty", results)]
    charts = {block.name: block.spec for block in blocks if isinstance(block, Figure)}
    band, *_ = charts["threshold-curve"]["layer"]
    assert (band["mark"]["type"], band["encoding"]["y2"]["field"]) == ("area", "upper")
    assert [layer["mark"]["type"] for layer in charts["draws-arrivals"]["layer"]] == ["bar", "rule"]


def test_figures_can_be_quoted(results, arrivals):
    low, high = np.sort(arrivals)[[2, -3]]
    chance = results.tables["uncertainty/chances"]["chance"][0]
    expected = [chance, 50 * (high - low), 1 - 10 / low, arrivals.std(ddof=1), arrivals.mean()]
    assert results.published["ours"][:5].tolist() == pytest.approx(expected, rel=3e-4)
    assert results.findings[0][1] == day(int(1000 / high))


def test_reference_figures_get_our_intervals(results, arrivals):
    found = results.published.set_index("figure")[["lower", "upper"]]
    low, high = np.sort(arrivals)[[2, -3]]
    assert found[:5].isna().all(axis=None)
    assert found.loc["pair"].tolist() == ends(50 * arrivals)
    assert found.loc["share"].tolist() == ends(100 - 1000 / arrivals)
    assert found.loc["date"].tolist() == [day(int(1000 / high)), day(int(1000 / low))]
    assert found.loc["open"].isna().tolist() == [False, True]
    rows = {row[0].text: row for row in list(blocks_of("published", results))[-1].rows}
    assert rows["open"][2].detail.endswith("to beyond the search")
    where = [rows[name][-1].detail for name in ("open", "share", "mean", "bound")]
    assert where == ["inside our range", "outside our range", "", ""]


@pytest.mark.parametrize(
    ("quoted", "has_interval"),
    [("most", [False] * 4), ("lower(most)", [True, False, False, False])],
)
def test_an_interval_needs_draws_that_are_made_anyway_and_reach_it(ward, quoted, has_interval):
    written = ["most", "under(most, halved)", "threshold(least)", quoted]
    keys = {
        "thresholds": {"least": KEYS["thresholds"]["least"]},
        "uncertainty": {"method": "laplace", "draws": 40, "scenarios": [], "thresholds": []},
        "published": {str(i): {"published": 1, "ours": x} for i, x in enumerate(written)},
    }
    study = ward(measures=KEYS["measures"], scenarios=KEYS["scenarios"], **keys)
    assert seawall.run(study, only="published").published["lower"].notna().tolist() == has_interval


def test_by_default_the_chance_is_that_a_thresholds_condition_fails(ward):
    same = {"lowest": "diverted", "keep": "most <= 2100"}
    keys = {"method": "curvature", "draws": 2000, "thresholds": []}
    results = seawall.run(ward(thresholds={"beds": same, "again": same}, uncertainty=keys))
    found = row(results.tables["uncertainty/chances"], scenario="baseline")
    assert (found["event"], found["chance"]) == ("beds_fails", pytest.approx(0.2398, abs=0.025))
    assert "lower" not in results.thresholds


def test_a_scenario_takes_the_draws_of_its_own_fit(ward):
    def fit(**keys):
        match = {"admitted": {"data": "counted", "error": "poisson"}}
        return {"estimate": {"arrivals": {}}, "match": match, **keys}

    study = ward(
        fit={"all": fit(), "late": fit(**{"from": day(8)}), "unused": fit()},
        scenarios={"halved": {"builds_on": "late", "set": {"diverted": 0.5}}},
        uncertainty={"method": "curvature", "draws": 119, "scenarios": "halved"},
    )
    tables = seawall.run(study).tables
    draws = tables["uncertainty/draws"].groupby("fit")["value"]
    most = row(tables["uncertainty/measures"], scenario="halved")
    assert set(draws.groups) == {"baseline", "late"}
    assert [most["difference_lower"], most["difference_upper"]] == ends(
        -50 * draws.get_group("late")
    )


def test_draws_with_no_value_are_counted_in_a_warning(ward):
    study = ward(measures={"room": "sqrt(2050 - peak(inside))"}, uncertainty={"draws": 40})
    results = seawall.run(study)
    lost = (results.tables["uncertainty/draws"]["value"] > 20.501).sum()
    (warning,) = results.warnings
    assert "of the 40 draws could not be solved or gave an undefined value" in warning
    assert lost <= int(warning.split(", ")[1].split()[0]) <= lost + 2


def test_the_same_seed_gives_the_same_files_on_any_threads(ward, tmp_path, monkeypatch):
    def files(threads, seed):
        monkeypatch.setattr("seawall.engine.machine.native_threads", lambda: threads)
        folder = tmp_path / f"{threads}-{seed}"
        seawall.run(
            ward(**KEYS, seed=seed), folder, only=["scenarios", "thresholds", "uncertainty"]
        )
        names = json.loads((folder / "run.json").read_text("utf-8"))["files"]
        return {name: (folder / name).read_bytes() for name in names}

    monkeypatch.setattr(kernel, "_WORK_FOR_A_THREAD", 1)
    one, other_seed = files(1, 7), files(1, 8)
    assert files(5, 7) == one
    for name in ("estimates", "draws", "measures", "trajectories"):
        assert one[f"uncertainty/{name}.csv"] != other_seed[f"uncertainty/{name}.csv"]
    assert one["thresholds.csv"].startswith(b"threshold,value,status,lower,upper")


def test_a_cross_is_carried_whole_and_results_repeat_the_verdict_of_their_fit(ward):
    fit = {
        "estimate": {"arrivals": {"between": [0, 10]}},
        "match": {"admitted": {"data": "counted", "error": "poisson"}},
    }
    study = ward(
        fit=fit,
        scenarios={"away": {"cross": {"x": {"few": {"diverted": 0.1}, "all": {"diverted": 1}}}}},
        thresholds={"least": {"lowest": "diverted", "keep": "most <= 500"}},
        uncertainty={"method": "curvature", "draws": 40, "scenarios": "away"},
    )
    results = seawall.run(study)
    drawn = results.tables["uncertainty/measures"]
    assert drawn["scenario"].tolist() == ["baseline", "away_few", "away_all"]
    assert {*results.measures["verdict"], *results.thresholds["verdict"]} == {"at a bound"}
