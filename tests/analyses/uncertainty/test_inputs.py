"""Uncertain inputs and thresholds at a chance, in a ward whose results have closed forms."""

import datetime as dt
import re

import numpy as np
import pytest
from scipy import stats
from support.fits import START, codes, day, level_study
from support.problems import only_problem

import seawall
from seawall.analyses.uncertainty.sources import variance_shares
from seawall.data import Files
from seawall.explorer.answering import Explorer, PageRequest
from seawall.study.runner import Runner

ARRIVALS = {"arrivals": "uniform(min=2, max=8)"}
SAFE = {"lowest": "diverted", "keep": "most <= 400"}
LEVELS = 4 + 0.5 * np.random.default_rng(0).normal(size=10)


@pytest.fixture(scope="module")
def unfitted(ward):
    def study(inputs=ARRIVALS, draws=2000, **keys):
        return ward(fit=None, data=None, uncertainty={"inputs": inputs, "draws": draws}, **keys)

    return study


def table(results, name):
    return results.tables[f"uncertainty/{name}"]


def test_inputs_need_no_fit(unfitted):
    scenarios = {"halved": {"set": {"arrivals": {"times": 0.5}}}, "fixed": {"set": {"arrivals": 3}}}
    results = seawall.run(unfitted(scenarios=scenarios, findings=["{upper(arrivals)}"]))
    arrivals = results.posterior["arrivals"].to_numpy()[0]
    assert stats.kstest(arrivals, stats.uniform(2, 6).cdf).pvalue > 0.01
    (row,) = table(results, "estimates").to_dict("records")
    assert (row["value"], row["mean"], row["verdict"]) == (
        5,
        pytest.approx(arrivals.mean()),
        "assumed",
    )
    assert row["upper"] in results.findings[0]
    measures = table(results, "measures").set_index("scenario")
    assert measures["upper"].tolist() == pytest.approx([100 * row["upper"], 50 * row["upper"], 300])
    assert measures["difference_lower"]["halved"] == pytest.approx(-50 * row["upper"])
    assert not results.warnings


def test_a_draw_depends_only_on_the_seed_its_input_and_its_number(unfitted):
    both = {"diverted": "uniform(min=0, max=0.1)"} | ARRIVALS
    studies = unfitted(draws=40), unfitted(both, 80), unfitted(draws=40, seed=1)
    few, more, other = (seawall.run(x).posterior["arrivals"].to_numpy()[0] for x in studies)
    assert few.tolist() == more[:40].tolist() != other.tolist()


def test_a_label_a_factor_and_the_parameters_range(unfitted):
    inputs = {
        "part.old": "normal(mean=0.75, sd=0.1)",
        "arrivals": {"times": "uniform(min=0.5, max=1.5)"},
    }
    results = seawall.run(
        unfitted(
            inputs | {"diverted": "normal(mean=0, sd=0.5)"}, accept={"input_differs": "A test."}
        )
    )
    drawn = results.posterior.squeeze()
    assert stats.kstest(drawn["diverted"], stats.truncnorm(0, 2, 0, 0.5).cdf).pvalue > 0.01
    most = 500 * drawn["times(arrivals)"] * (0.25 + drawn["part"]) * (1 - drawn["diverted"])
    assert table(results, "measures")["mean"][0] == pytest.approx(most.mean())


@pytest.mark.parametrize("method", ["bootstrap", "laplace", "posterior"])
def test_the_data_do_not_update_an_input_and_each_draw_agrees_with_them(method, travelling):
    """With a uniform prior on a, a full posterior would move b by a factor of 1 / b."""
    inputs = {"b": "lognormal(median=2, sdlog=0.5)"}
    study = level_study(
        "a * b",
        {"a": {"between": [0, 50]}},
        LEVELS,
        "normal",
        assumed={"b": 2},
        match={"dispersion": 0.25},
        uncertainty={"method": method, "inputs": inputs, "draws": 400},
    )
    results = seawall.run(study)
    drawn = results.posterior.squeeze()
    assert stats.kstest(drawn["b"], stats.lognorm(0.5, scale=2).cdf).pvalue > 0.01
    noise = LEVELS.std(ddof=1) if method == "bootstrap" else 0.5
    assert (
        stats.kstest(drawn["a"] * drawn["b"], stats.norm(LEVELS.mean(), noise / 10**0.5).cdf).pvalue
        > 0.01
    )
    assert not results.warnings
    lower = table(results, "estimates")["lower"][0]
    assert f"interval {lower:.3g} to" in seawall.findings(results)[0]


@pytest.mark.parametrize("method", ["bootstrap", "laplace", "posterior"])
@pytest.mark.parametrize(("most", "share"), [(4, 0), (12, 0.51)])
def test_inputs_that_no_estimate_can_square_with_the_data(method, most, share):
    """`a` cannot go under 0. At a `b` of 5.9, the misses are twice those that chance allows."""
    inputs = {"b": f"uniform(min=0, max={most})"}
    study = level_study(
        "a + b",
        {"a": {"between": [0, 50]}},
        LEVELS,
        "normal",
        assumed={"b": 2},
        match={"dispersion": 0.5},
        uncertainty={"method": method, "inputs": inputs, "draws": 120},
    )
    said = [x for x in seawall.run(study).warnings if x.code == "inputs_contradicted"]
    missed = [int(re.search(r"(\d+) of the first 100 draws", x)[1]) for x in said]
    assert missed == ([pytest.approx(100 * share, abs=12)] if share else [])


@pytest.mark.parametrize("data", [[4.0] * 10, [4.1, 3.9]])
def test_exact_or_scarce_data_do_not_rule_out_what_an_estimate_makes_up_for(data):
    study = level_study(
        "a**2 * b",
        {"a": {"between": [0, 50]}},
        data,
        "normal",
        assumed={"b": 2},
        uncertainty={"inputs": {"b": "lognormal(median=2, sdlog=0.5)"}, "draws": 40},
    )
    assert "inputs_contradicted" not in codes(seawall.run(study))


def test_a_date_is_drawn_and_keeps_out_of_new_columns_of_numbers():
    study = level_study(
        "a + since(arrival)",
        {"a": {"between": [0, 9]}},
        LEVELS,
        "normal",
        assumed={"arrival": day(5)},
        uncertainty={"inputs": {"arrival": f"uniform(min={day(2)}, max={day(8)})"}, "draws": 100},
    )
    results = seawall.run(study)
    assert table(results, "estimates").loc[1, ["lower", "upper"]].tolist() == [day(2), day(8)]
    middle = dt.date(1970, 1, 1) + dt.timedelta(round(results.posterior["arrival"].mean().item()))
    assert (middle - START).days == 5


@pytest.mark.parametrize(
    ("sought", "chance", "known"),
    [
        (SAFE, "90%", 1 - 4 / 7.4),
        (SAFE, 0.5, 1 - 4 / 5),
        ({"highest": "part.old", "between": [0, 5], "keep": "most <= 400"}, "90%", 4 / 7.4 - 0.25),
    ],
)
def test_a_threshold_at_a_chance(unfitted, sought, chance, known):
    thresholds = {"plain": sought, "sure": sought | {"chance": chance}}
    results = seawall.run(unfitted(thresholds=thresholds), only=["thresholds", "uncertainty"])
    plain, sure = results.thresholds.to_dict("records")
    assert (sure["value"], sure["status"]) == (pytest.approx(known, abs=0.015), "found")
    assert (sure["lower"], sure["upper"]) == (plain["lower"], plain["upper"])
    assert "with a chance of" in seawall.findings(results)[1]
    assert seawall.findings(results)[2].startswith("The chance of failing")
    assert seawall.run(results.study, only="thresholds").thresholds["value"][1] == sure["value"]


def test_the_condition_holds_in_that_share_of_the_draws(unfitted):
    value = seawall.run(unfitted(thresholds={"sure": SAFE | {"chance": "90%"}})).thresholds[
        "value"
    ][0]
    study = unfitted(thresholds={"sure": SAFE}, set={"diverted": value})
    assert table(seawall.run(study), "chances")["chance"][0] == pytest.approx(0.1, abs=0.002)


@pytest.mark.parametrize(
    ("chance", "status"), [("20%", "always met"), ("45%", "found"), ("90%", "never met")]
)
def test_the_status_is_that_at_the_chance(unfitted, chance, status):
    sought = SAFE | {"between": [0, 0.25], "chance": chance}
    assert seawall.run(unfitted(thresholds={"sure": sought})).thresholds["status"][0] == status


def test_the_explorer_answers_at_the_chance(unfitted):
    study = unfitted(draws=100, thresholds={"sure": SAFE | {"chance": "90%"}})
    explorer = Explorer(Runner(study, Files()))
    asked = PageRequest(explorer.presets["baseline"], (), explorer.questions["sure"])
    assert "threshold" not in explorer.answer(asked)
    found = explorer.refined(asked)["threshold"]["position"]
    assert found == pytest.approx(seawall.run(study).thresholds["value"][0], abs=1e-3)


def test_the_shares_of_the_variance(unfitted):
    inputs = {"part.young": "normal(mean=0.25, sd=0.01)", "part.old": "normal(mean=0.75, sd=0.03)"}
    measures = {"most": "peak(inside)", "nothing": "(most + 1e9) - 1e9 - most"}
    results = seawall.run(unfitted(inputs, measures=measures))
    shares = table(results, "sources").set_index(["answer", "input"])["share"]
    assert shares["most"].tolist() == pytest.approx([0.1, 0.9], abs=0.015)
    assert shares["nothing"].isna().all()
    assert (
        "most of the uncertainty comes from the assumed part for old"
        in seawall.findings(results)[0]
    )


def test_where_no_input_moves_the_baseline_the_shares_are_those_of_a_scenario(unfitted):
    inputs = {"diverted": "uniform(min=0, max=0.1)"}
    keys = {"set": {"arrivals": 0}, "scenarios": {"opened": {"set": {"arrivals": 5}}}}
    said = " ".join(seawall.findings(seawall.run(unfitted(inputs, 40, **keys))))
    assert "(Opened)”, most of the uncertainty comes from the assumed diverted" in said


def test_shares_leave_the_rest_to_the_fit_and_give_nothing_to_chance():
    random = np.random.default_rng(0)
    inputs, noise = random.uniform(-1, 1, (1000, 6)), random.normal(size=1000)
    shares = variance_shares(inputs, 3**0.5 * inputs[:, 0] + noise, 0 * noise)
    assert shares[0] == pytest.approx(0.5, abs=0.05)
    assert shares[1:].max() < 0.01


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"part": "uniform(min=0, max=1)"}, "differs by label or by day"),
        ({"arrivals": "uniform(min=10, max=20)"}, "is 5 in the main results"),
        ({"arrivals": {"times": "uniform(min=2, max=3)"}}, "The factor on 'arrivals' is 1"),
    ],
)
def test_an_input_that_does_not_go_with_its_value(unfitted, inputs, words):
    results = seawall.run(unfitted(inputs, 40))
    assert codes(results) == ["input_differs"]
    assert words in results.warnings[0]


def test_a_value_at_the_end_of_its_range_goes_with_a_distribution_that_starts_there(unfitted):
    assert not seawall.run(unfitted({"diverted": "uniform(min=0, max=0.2)"}, 40)).warnings


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"uncertainty": {"inputs": ARRIVALS}}, "make it the estimate's 'prior'"),
        ({"uncertainty": {"inputs": {"divertd": "exponential(mean=1)"}}}, "Did you mean"),
        ({"uncertainty": {"inputs": {"diverted": [0, 1]}}}, "should be a distribution"),
        (
            {"uncertainty": {"inputs": dict.fromkeys(["part", "part.old"], "exponential(mean=1)")}},
            "same values",
        ),
        ({"uncertainty": {}, "fit": None}, "under 'inputs', what is uncertain"),
        ({"thresholds": {"t": SAFE | {"chance": "90%"}}}, "this study makes none"),
        ({"thresholds": {"t": SAFE | {"chance": 90}}, "uncertainty": {}}, "Write it like 90%"),
        ({"thresholds": {"t": SAFE | {"chance": "100%"}}, "uncertainty": {}}, "No draws can show"),
        (
            {"thresholds": {"t": SAFE | {"chance": "99%"}}, "uncertainty": {"draws": 50}},
            "at least 100",
        ),
    ],
)
def test_a_mistake(ward, keys, words):
    assert words in only_problem(ward, **keys)[1]
