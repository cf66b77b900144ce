"""A projection of exponential growth, whose every course can be worked out."""

import pickle

import numpy as np
import pandas as pd
import pytest
from support import ward
from support.problems import only_problem
from support.ward import RECOVERY, TODAY, TOMORROW

import seawall
from seawall.data import Files
from seawall.engine import compile_model
from seawall.study.ensemble import ScenarioEnsemble
from seawall.study.runner import Runner

pytestmark = pytest.mark.xdist_group("ward")

BETA = RECOVERY + 0.03
SCENARIOS = {
    "cut": {"set": {"further_cut": 0.2}},
    "lower": {"starting": TOMORROW, "set": {"beta": 0.8 * BETA}},
    "stepped": {"set": {"beta": {"steps": {TOMORROW: 0.8 * BETA}}}},
    "late": {"starting": "2030-03-12", "set": {"further_cut": 0.2}},
    "milder": {"starting": TOMORROW, "set": {"severe_share": {"times": 0.5}}},
}


@pytest.fixture(scope="module")
def results():
    asked = {"scenarios": SCENARIOS, "thresholds": ward.thresholds(25_000)}
    return seawall.run(ward.study(**asked, forecast={"weeks": 8, "limits": {"severe": 25_000}}))


def ahead(results, output, scenario="baseline"):
    return results.trajectories[output].sel(scenario=scenario).to_numpy()[56:]


def growth(results, scenario):
    """Of the cases, from each day to the next."""
    return np.diff(np.log(ahead(results, "cases", scenario)))


def test_held_keeps_transmission_exactly_as_last_estimated(results):
    last = results.estimates.query("parameter == 'beta'")["value"].iloc[-1]
    assert last == pytest.approx(BETA, rel=1e-3)
    assert set(ahead(results, "rt", "held")) == {last * (1 / RECOVERY)}
    assert growth(results, "held") == pytest.approx(0.03, rel=0.01)


def test_in_the_baseline_growth_fades_by_two_fifths_a_week(results):
    left = 0.6 ** (1 + np.arange(1.5, 56) / 7)
    rate = RECOVERY * (ahead(results, "rt") - 1)
    assert (rate[1:] + rate[:-1]) / 2 == pytest.approx(0.03 * left, abs=0.0005)
    assert 0 < growth(results, "baseline").sum() < 0.03 * left.sum()


def test_a_decline_slows_likewise():
    found = seawall.run(ward.study(ward.table(-0.03)), only="scenarios")
    left = 0.6 ** (1 + np.arange(1.5, 56) / 7)
    assert RECOVERY * (ahead(found, "rt")[1:] - 1) == pytest.approx(-0.03 * left, abs=0.003)


@pytest.mark.parametrize("scenario", ["cut", "lower", "stepped"])
def test_a_policy_takes_the_place_of_the_reaction_and_leaves_the_past_alone(results, scenario):
    assert growth(results, scenario) == pytest.approx(0.8 * BETA - RECOVERY, rel=0.01)
    past = results.trajectories["cases"].sel(date=slice(None, str(TODAY)))
    assert (past.sel(scenario=scenario) == past.sel(scenario="baseline")).all()


def test_nobody_reacts_while_a_policy_is_waited_for(results):
    assert growth(results, "late")[:13] == pytest.approx(0.03, rel=0.01)


def test_a_change_that_is_not_of_transmission_keeps_the_reaction(results):
    assert ahead(results, "cases", "milder") == pytest.approx(ahead(results, "cases"), rel=1e-6)


def test_a_cut_and_a_value_of_the_parameter_are_one_answer_in_every_draw(results):
    found = results.thresholds.set_index("threshold")
    last = results.estimates.query("parameter == 'beta'")["value"].iloc[-1]
    as_cuts = 1 - found.loc["beta", ["value", "upper", "lower"]].to_numpy(float) / last
    assert found.loc["cut", ["value", "lower", "upper"]].tolist() == pytest.approx(
        as_cuts, abs=1e-3
    )
    assert 0 < found["value"]["cut"] < found["value"]["later"]


def test_the_forecast_is_the_baseline_s_draws(results):
    runner = Runner(results.study, Files())
    severe = compile_model(runner.study.model, [runner.study.model.outputs["severe"].node])
    (daily,) = severe.run(
        runner.study.period, ScenarioEnsemble(runner, 200).inputs("baseline")
    ).daily
    assert results.outcomes["forecast"].forecasts[1].daily == pytest.approx(daily[:, 56:])
    chances = results.tables["uncertainty/chances"].query("scenario == 'baseline'")["chance"]
    assert 0 < chances.item() == results.tables["forecast/chances"]["chance"].item() < 1
    (fewer,) = severe.run(
        runner.study.period, ScenarioEnsemble(runner, 40).inputs("baseline")
    ).daily
    assert fewer == pytest.approx(daily[:40])


def test_only_held_has_no_drift(results):
    ends = results.tables["uncertainty/trajectories"].query("output == 'rt'")
    widths = (
        (ends["upper"] - ends["lower"]).groupby(ends["scenario"]).apply(lambda x: x.iloc[56:].std())
    )
    assert widths["held"] == pytest.approx(0, abs=1e-12)
    assert min(widths["baseline"], widths["cut"]) > 0.005


def test_a_cut_of_nothing_is_held_with_drift_and_so_no_surer(results):
    runner = Runner(ward.study(scenarios={"none": {"set": {"further_cut": 0}}}), Files())
    ensemble, node = ScenarioEnsemble(runner, 200), runner.study.measures["ahead"].node
    held, drifting = (np.log(ensemble.measured([node], x).final[:, 0]) for x in ("held", "none"))
    assert np.polyfit(held, drifting, 1)[0] == pytest.approx(1, abs=0.2)
    assert drifting.std() > held.std()


def test_the_simulator_s_cut_is_a_policy_too(results):
    simulate = seawall.simulator(results.study, vary=["further_cut"], outputs=["cases"])
    assert simulate([0.2])["cases"][56:] == pytest.approx(ahead(results, "cases", "cut"))


def test_a_series_of_a_few_days_is_enough():
    data = ward.table()
    data.iloc[4:, 1] = np.nan
    assert np.isfinite(ahead(seawall.run(ward.study(data), only="scenarios"), "severe")).all()


def test_a_campaign_goes_on_at_its_last_week_s_pace(results):
    assert ahead(results, "given") == pytest.approx(520)


def test_later_data_change_nothing_unless_they_are_planned(results):
    later = ward.table(days=112)
    later.iloc[56:] *= 3
    found = seawall.run(ward.study(later), only="scenarios")
    for output in ("severe", "given"):
        assert ahead(found, output) == pytest.approx(ahead(results, output), rel=1e-9)
    found = seawall.run(ward.study(later, projection={"planned": "doses"}), only="scenarios")
    assert ahead(found, "given") == pytest.approx(later["doses"][56:])


def test_the_fit_is_as_without_a_projection(results):
    keys = ward.keys(set={})
    del keys["projection"]
    plain = seawall.run(seawall.define_study(**keys), only="fit")
    assert plain.estimates["value"].tolist() == pytest.approx(results.estimates["value"].tolist())


def test_every_draw_starts_from_the_patients_last_seen():
    data = ward.table()
    data["severe"] = (data["severe"] * np.linspace(1, 0.75, 56)).round()  # which the model lacks
    found = seawall.run(ward.study(data), only=["scenarios", "uncertainty"])
    last, fitted = data["severe"].iloc[-1], found.trajectories["severe"][0, 55]
    assert fitted > 1.1 * last
    assert ahead(found, "severe")[0] == pytest.approx(last * np.exp(0.025), rel=0.01)
    first = found.tables["uncertainty/trajectories"].query("output == 'severe'").iloc[56]
    assert 0.95 * last < first["lower"] < first["upper"] < 1.12 * last


def test_a_last_count_that_is_mostly_missing_is_not_started_from(results):
    data = ward.table()
    data.iloc[-1, 1] //= 10
    found = seawall.run(ward.study(data), only="scenarios")
    assert ahead(found, "severe")[0] == pytest.approx(ahead(results, "severe")[0], rel=0.2)


def test_infections_that_no_one_parameter_scales_are_cut_too():
    model = ward.model("(beta + 0.1) * I / 1e11")
    found = seawall.run(
        ward.study(model=model, scenarios={"cut": SCENARIOS["cut"]}), only="scenarios"
    )
    assert growth(found, "cut") == pytest.approx(0.8 * BETA - RECOVERY, rel=0.01)


def test_a_projected_study_can_be_pickled_and_its_model_used_again(results):
    again = seawall.run(pickle.loads(pickle.dumps(results.study)), only="measures")
    pd.testing.assert_frame_equal(again.measures, results.measures)
    assert ward.study(model=results.study.model).model.outputs["cases"].node is (
        results.study.model.outputs["cases"].node
    )


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"projection": {"planned": "dose"}}, "Did you mean 'doses'"),
        ({"projection": {"anticipation": 2}}, "share"),
        ({"scenarios": {"held": {}}}, "already a scenario 'held'"),
        ({"model": {**ward.MODEL.written, "formulas": {"drift": 1}}}, "Rename the model's"),
        ({"model": {"compartments": {"H": 1}, "flows": {}}}, "'infection: true'"),
    ],
)
def test_a_mistake_is_explained(keys, words):
    assert words in only_problem(ward.study, **keys)[1]


def test_it_needs_a_fit():
    keys = {key: x for key, x in ward.keys().items() if key not in ("fit", "uncertainty")}
    assert "Add a 'fit'" in only_problem(seawall.define_study, **keys)[1]
