"""Latin hypercubes and partial rank correlations."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from support.studies import tank

import seawall
from seawall.analyses.sensitivity.prcc import rank_correlations


def by_residuals(inputs, result):
    """The textbook's way: the correlation of what two regressions on the other ranks leave."""
    ranks, ranked = pd.DataFrame(inputs).rank().to_numpy(), pd.Series(result).rank().to_numpy()
    runs, count = ranks.shape
    for column in range(count):
        others = np.column_stack([np.ones(runs), np.delete(ranks, column, axis=1)])
        left = [x - others @ np.linalg.lstsq(others, x)[0] for x in (ranks[:, column], ranked)]
        prcc, freedom = np.corrcoef(left)[0, 1], runs - 2 - (count - 1)
        yield prcc, 2 * stats.t.sf(abs(prcc) * np.sqrt(freedom / (1 - prcc**2)), freedom)


@pytest.mark.parametrize("seed", range(5))
def test_coefficients_and_p_values_agree_with_two_regressions_also_with_ties(seed):
    random = np.random.default_rng(seed)
    inputs = random.random((random.integers(30, 300), 4))
    inputs[:, 1] = np.floor(3 * inputs[:, 1] + inputs[:, 0])
    result = np.round(np.exp(inputs @ random.normal(size=4)) + random.random(len(inputs)), 1)
    found = rank_correlations(inputs, result[None, None])
    expected = np.array(list(by_residuals(inputs, result))).T
    np.testing.assert_allclose([found.prcc[0, 0], found.p_value[0, 0]], expected, rtol=1e-7)


def test_an_input_with_no_effect_is_significant_one_time_in_twenty_and_nothing_turns():
    random = np.random.default_rng(1)
    inputs = random.random((200, 3))
    found = rank_correlations(inputs, inputs[:, 0] + random.normal(size=(1, 400, 200)))
    assert 0.025 < (found.p_value[0, :, 1:] < 0.05).mean() < 0.075
    assert found.turns.mean() < 0.005


def test_one_input_that_explains_everything_leaves_nothing_to_the_others():
    inputs = np.random.default_rng(2).random((100, 3))
    found = rank_correlations(inputs, -np.exp(inputs[None, None, :, 0]))
    assert found.prcc[0, 0] == pytest.approx([-1, 0, 0], abs=1e-6)


def analysed(vary, *, study=None, **keys):
    analysis = {"method": "prcc", "samples": 400, "vary": vary} | keys
    results = seawall.run(tank(sensitivity={"a": analysis}, **study or {}), only="sensitivity")
    return results.tables["sensitivity/a"], results.tables["sensitivity/a.runs"], results.warnings


def test_over_time_with_a_factor_on_a_changing_vector_and_a_date():
    table, runs, warnings = analysed(
        {
            "arrivals": {"times": {"between": [0.5, 1.5]}},
            "opening": {"between": ["2021-01-03", "2021-01-10"]},
            "leaving": {"between": [0, 0.1]},
        },
        study={"set": {"arrivals": {"steps": {"2021-01-15": [10, 20]}}}},
        every=6,
    )
    assert warnings == ()
    assert sorted(np.floor((runs["arrivals"] - 0.5) * 400)) == list(range(400))
    assert runs["opening"].dt.day.value_counts().to_dict() == dict.fromkeys(range(3, 11), 50)
    inputs = runs.assign(opening=runs["opening"].dt.day).drop(columns="admissions")
    days = dict(iter(table.groupby(table["date"].dt.day)))
    assert list(days) == [2, 8, 14, 20]
    assert days.pop(2)["prcc"].isna().all()
    for day, rows in days.items():
        open_days = np.maximum(min(day, 14) + 1 - inputs["opening"], 0)
        admitted = inputs["arrivals"] * (5 * open_days + 30 * max(day - 14, 0))
        expected = np.array(list(by_residuals(inputs, admitted)))
        np.testing.assert_allclose(rows[["prcc", "p_value"]], expected, rtol=1e-6)
    np.testing.assert_allclose(runs["admissions"], admitted)
    assert days[20]["input"].tolist() == ["arrivals", "opening", "leaving", "(dummy)"]
    np.testing.assert_equal(days[20]["rank"].to_numpy(), [1, 2, 3, np.nan])


def test_the_day_of_a_change_is_an_input_and_an_output_is_a_result():
    table, runs, _ = analysed(
        {"starting": {"between": ["2021-01-05", "2021-01-15"]}},
        set={"arrivals": 0},
        outputs="inside",
    )
    np.testing.assert_allclose(runs["inside"], 5 * (runs["starting"].dt.day - 1))
    assert table["prcc"][0] == pytest.approx(1)


def test_a_response_that_rises_and_falls_is_warned_of():
    table, _, warnings = analysed(
        {"arrivals.young": {"between": [0, 1]}, "leaving": {"between": [0, 1]}},
        study={"measures": {"hump": "leaving * (1.2 - leaving) + arrivals.young"}},
    )
    assert table["monotone"].tolist() == [True, False, True]
    [warning] = warnings
    assert "'hump' both rises and falls with 'leaving'" in warning


def test_runs_that_fail_are_counted_and_left_out():
    table, runs, warnings = analysed(
        {"leaving": {"between": [-0.1, 0.3]}, "arrivals": {"between": [1, 2]}}, outputs="inside"
    )
    assert "100 of 400 runs failed" in warnings[0]
    assert "'discharge' is negative" in warnings[0]
    sound = runs.dropna()
    expected = [prcc for prcc, _ in by_residuals(sound.drop(columns="inside"), sound["inside"])]
    assert table["prcc"].tolist() == pytest.approx(expected)


def test_a_sampled_factor_is_held_at_the_end_of_the_range():
    vary = {"arrivals": {"times": {"between": [1, 100]}}}
    study = tank(sensitivity={"a": {"method": "prcc", "vary": vary, "samples": 20}})
    results = seawall.run(study, only="sensitivity")
    runs = results.tables["sensitivity/a.runs"]
    daily = sum((each * runs["arrivals"]).clip(upper=100) for each in (2, 3))
    assert runs["admissions"].tolist() == pytest.approx((20 * daily).tolist())
    assert "can take 'arrivals' out of its range" in results.warnings[0]
