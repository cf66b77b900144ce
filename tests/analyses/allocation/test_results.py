"""What an allocation gives: its tables, its figures, and how far it holds."""

import datetime as dt
import os

import numpy as np
import pytest

import seawall

STRATEGIES = {
    "oldest": {"tiers": ["old", "middle", "young"]},
    "youngest": {"tiers": ["young", "middle", "old"]},
    "frail_only": {"tiers": ["frail"]},
}
OLDEST, YOUNGEST = [3, 3, 2, 2, 1, 1], [1, 1, 2, 2, 3, 3]
BETAS = [0.025, 0.04, 0.12]
WHOLE = {
    "strategies": STRATEGIES,
    "front": ["total_cases", "total_deaths"],
    "every": 30,
    "vary": {"beta": BETAS, "doses": {"times": [1, 3]}},
}
FIT = {
    "data": {
        "seen": {"covers": 1, "values": {"2021-01-03": 120, "2021-01-06": 135, "2021-01-09": 215}}
    },
    "fit": {"estimate": {"beta": {}}, "match": {"cases": {"data": "seen", "error": "poisson"}}},
}


@pytest.fixture(scope="module")
def results(town):
    return town.run(**WHOLE)


@pytest.fixture(scope="module")
def advice(results):
    return results.outcomes["allocation"].advice["a"]


def deaths(results):
    return results.tables["allocation/a"].query("measure == 'total_deaths'").set_index("strategy")


def test_savings_are_against_each_strategy_as_it_runs_by_itself(town, results):
    table = deaths(results)
    alone = town.brute([OLDEST, YOUNGEST, [0, 1] * 3, [1] * 6])[:, 0]
    rivals = table.loc[[*STRATEGIES, "current"]]
    assert list(rivals["value"]) == list(alone)
    assert list(rivals["saved"]) == list(alone - table.loc["best_order", "value"])
    assert (rivals["saved"] > 0).all()


def test_the_files_can_be_set_as_a_scenario(town, results):
    tiers = results.tables["allocation/a.orders"].query("strategy == 'best_order'")
    shares = results.tables["allocation/a.shares"]
    order = tiers.pivot(index="age", columns="health", values="tier")
    steps = {
        start: rows.pivot(index="age", columns="health", values="reserved")
        for start, rows in shares.groupby("start")
    }
    scenarios = {"best_order": {"set": {"order": order}}}
    scenarios["best_shares"] = {"set": {"order": order, "plan": {"steps": steps}}}
    again = seawall.run(town.study({"scenarios": scenarios}), only="measures").measures
    for row in again.query("measure == 'total_deaths' and scenario != 'baseline'").itertuples():
        assert row.value == pytest.approx(deaths(results).loc[row.scenario, "value"], rel=1e-9)
    assert shares.groupby("start")["given"].sum().iloc[0] == pytest.approx(30 * 3000)
    assert shares.groupby("start")["share"].sum().iloc[0] == pytest.approx(1)


def test_each_other_value_is_searched_again(town, advice):
    assert [(x.axis.name, x.position) for x in advice.robustness] == [
        *(("beta", 0.025), ("beta", 0.12), ("doses", 3))
    ]
    for each, values in zip(advice.robustness, [{"beta": 0.025}, {"beta": 0.12}], strict=False):
        advised, own, oldest = town.brute([advice.solution.order, each.order, OLDEST], **values)[
            :, 0
        ]
        assert (each.values[0], each.least) == (advised, own)
        assert each.values[advice.strategies.index("oldest")] == oldest
        assert own == pytest.approx(town.advice(set=values).values[0, 0], rel=5e-3)


def test_the_share_of_wins_is_that_of_a_sweep(town, advice):
    orders = [advice.solution.order, OLDEST, YOUNGEST, [0, 1] * 3, [1] * 6]
    runs = [town.brute(orders, beta=b, doses=d)[:, 0] for b in BETAS for d in (3000, 9000)]
    wins = np.mean([0.999 * run[0] <= run[1:].min() for run in runs])
    assert 0 < wins < 1
    assert advice.wins(advice.in_ranges) == pytest.approx(wins)


def test_draws_of_the_fit_are_paired(town):
    results = town.run(FIT, strategies=STRATEGIES, draws=40)
    advice, row = results.outcomes["allocation"].advice["a"], deaths(results).loc["current"]
    assert advice.in_draws.shape[0] == 40
    assert row["verdict"] == results.verdicts["baseline"]
    assert row["saved_lower"] < row["saved"] < row["saved_upper"]
    assert np.ptp(advice.in_draws[:, 0, 0]) > 0
    assert list(deaths(results).loc["best_order", ["saved_lower", "saved_upper"]]) == [0, 0]


def test_uncertain_inputs_give_draws_with_no_fit(town):
    inputs = {"uncertainty": {"inputs": {"beta": {"times": "uniform(min=0.9, max=1.1)"}}}}
    results = town.run(inputs, strategies=STRATEGIES)
    row = deaths(results).loc["current"]
    assert results.outcomes["allocation"].advice["a"].in_draws.shape[0] == 200
    assert row["saved_lower"] < row["saved"] < row["saved_upper"]


def test_draws_follow_the_method_under_uncertainty_whether_or_not_that_ran(town):
    study = town.study(FIT | {"uncertainty": {"draws": 50}}, draws=40)
    alone, after = (
        seawall.run(study, only=x) for x in (["allocation"], ["uncertainty", "allocation"])
    )
    assert deaths(alone).equals(deaths(after))
    assert not deaths(alone).equals(deaths(town.run(FIT, draws=40)))


def test_figures_can_be_quoted(town, results):
    quoted = {
        "allocated(a, best_order, total_deaths)": deaths(results).loc["best_order", "value"],
        "saved(a, oldest, total_deaths)": deaths(results).loc["oldest", "saved"],
        "wins_in_ranges(a)": 1,
    }
    published = {ours: {"published": 1, "ours": ours} for ours in quoted}
    study = town.study({"published": published}, strategies=STRATEGIES, vary={"beta": [0.04]})
    assert list(seawall.run(study, only="published").published["ours"]) == list(quoted.values())


def test_a_late_start_leaves_the_past_alone(town):
    advice = town.advice(starting="2021-01-21", set={"doses": 4000})
    given = advice.given["best_order"]
    assert given[:20] == pytest.approx(town.advice(starting="2021-02-01").given["best_order"][:20])
    assert (given[19] > 0).all()
    assert given[19].sum() == pytest.approx(3000)
    assert given[20].sum() == pytest.approx(4000)
    assert (given[20] == 0).any()
    assert advice.periods[0].start == dt.date(2021, 1, 21)


def test_only_the_eligible_are_served(town):
    advice = town.advice({"set": {"order": {"tiers": [["middle", "old"]]}}}, minimise="total_cases")
    for given in advice.given.values():
        assert not given[:, :2].any()
        assert given[:, 2:].any()


def test_an_objective_can_refer_to_a_scenario(town, results):
    none = {"scenarios": {"none": {"set": {"doses": 0}}}}
    advice = town.advice(none, minimise="-reduction(total_deaths, none)", measures="total_deaths")
    assert advice.question.measures[0].name == "objective"
    assert advice.values[0, 1] == pytest.approx(deaths(results).loc["best_order", "value"])


def test_plans_with_no_value_are_left_out_with_a_warning(town, advice):
    least = advice.values[0, 0]
    results = town.run(minimise=f"sqrt(total_deaths - {1.1 * least})", measures="total_deaths")
    assert deaths(results).loc["best_order", "value"] >= 1.1 * least
    assert "plans that were tried are left out" in results.warnings[0]


def test_no_supply_is_pointed_out(town):
    (warning,) = town.run(set={"doses": 0}).warnings
    assert "'vaccination' serves nobody" in warning


def test_the_files_are_the_same_for_any_number_of_threads(town, tmp_path, monkeypatch):
    monkeypatch.setattr("seawall.engine.kernel._WORK_FOR_A_THREAD", 1)
    written = []
    for threads in (1, 3):
        monkeypatch.setattr(os, "sched_getaffinity", lambda _, n=threads: range(n), raising=False)
        seawall.run(town.study(**WHOLE), tmp_path / str(threads), only="allocation")
        files = (tmp_path / str(threads) / "allocation").iterdir()
        written.append({file.name: file.read_bytes() for file in files})
    assert written[0] == written[1]
    assert sorted(written[0]) == [
        f"a.{x}csv" for x in ("conditions.", "", "front.", "orders.", "shares.")
    ]
