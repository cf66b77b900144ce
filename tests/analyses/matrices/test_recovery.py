"""Estimates from synthetic outbreaks whose matrix is known."""

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import brentq
from support.outbreaks import AGES, MATRIX, PEOPLE, day, everyone, in_continuous_time, line_list

from seawall import estimate_matrix

CITY = 8 * PEOPLE


def covered(estimate, truth=MATRIX):
    entries = estimate.entries
    return ((entries["lower"] <= truth.ravel()) & (truth.ravel() <= entries["upper"])).to_numpy()


def total_error(estimate):
    """That of the sum of all entries, which is known far better than any one of them."""
    return estimate.matrix.to_numpy().sum() / MATRIX.sum() - 1


@pytest.fixture(scope="module")
def city():
    return everyone(0, people=CITY, imports=1500)


def test_an_asymmetric_matrix_comes_back_the_right_way_round(city):
    found = estimate_matrix(line_list(city, until=69), CITY)
    assert found.matrix.to_numpy() == pytest.approx(MATRIX, abs=0.012)
    assert covered(found).sum() >= 8
    assert not covered(found, MATRIX.T).reshape(3, 3)[1:, :].diagonal().any()
    entries = found.entries.set_index(["age", "from_age"])
    assert entries.loc[("60+", "20-59"), "value"] == found.matrix.loc["60+", "20-59"] > 0.08
    assert not [warning for warning in found.warnings if "chance" in warning]


@pytest.mark.parametrize("stages", [4, 100])
def test_dates_of_an_outbreak_in_continuous_time_give_back_its_growth(stages):
    def growth(matrix):
        """By the equation of Euler and Lotka."""
        radius = np.linalg.eigvals(matrix).real.max()

        def excess(r):
            return radius * np.exp(-2 * r) * (1 - (1 + 6 * r / stages) ** -stages) / r - 1

        return brentq(excess, 1e-6, 1)

    people = 100_000 * PEOPLE
    persons = in_continuous_time(0, lambda random, n: random.gamma(stages, 6 / stages, n), people)
    found = estimate_matrix(line_list(persons, until=69), people)
    assert growth(found.matrix) == pytest.approx(growth(1.2 * MATRIX), rel=0.05)


def test_intervals_cover_95_in_100():
    town = PEOPLE // 2
    lists = (line_list(everyone(seed, people=town, imports=30), until=69) for seed in range(20))
    assert 0.92 <= np.mean([covered(estimate_matrix(cases, town)) for cases in lists]) <= 0.99


def test_unfinished_days_are_left_out_or_scaled_up_and_said_to_be(city):
    cut = estimate_matrix(line_list(city, until=60), CITY, end=day(60))
    whole = estimate_matrix(line_list(city), CITY, end=cut.period.end)
    taken_as_whole = estimate_matrix(
        line_list(city, until=60), CITY, end=day(60), reported_until=day(120)
    )
    assert day(48).date() <= cut.period.end <= day(51).date()
    assert f"ends on {cut.period.end}" in cut.warnings[0]
    last_days = [each.infections["seen"].tail(6).sum() for each in (cut, whole)]
    assert last_days[0] == pytest.approx(last_days[1], rel=0.015)
    assert cut.reproduction_number == pytest.approx(whole.reproduction_number, rel=0.005)
    assert cut.infectious_days == pytest.approx(whole.infectious_days, rel=0.003)
    assert taken_as_whole.reproduction_number < 0.95 * whole.reproduction_number


def test_a_list_that_begins_in_mid_outbreak_is_not_biased(city):
    cases = line_list(city, until=69)
    found = estimate_matrix(cases[cases["report_date"] >= day(20)], CITY, start=day(0))
    assert found.period.start == day(20).date()
    assert abs(total_error(found)) < 0.06


def test_imported_cases_infect_but_are_not_infections(city):
    found = estimate_matrix(line_list(city), CITY, start=day(10), end=day(50))
    local = city[city["infected"].between(10, 50) & ~city["imported"]]
    assert found.infections["seen"].sum() == pytest.approx(len(local))
    quarantined = estimate_matrix(line_list(city), CITY, end=day(50), imported_infectiousness=0)
    assert quarantined.reproduction_number > 1.2 * found.reproduction_number


@pytest.mark.parametrize("early", [0, 0.8])
def test_doses_take_out_the_effect_of_vaccination(early):
    def vaccinated(random, band):
        return np.where(random.random(len(band)) < 0.8, random.integers(0, 20, len(band)), np.inf)

    def risk(since):
        return 1 - 0.7 * np.select([since > 21, since > 0], [1, early])

    persons = everyone(2, people=CITY, imports=1500, vaccinated=vaccinated, risk=risk)
    dosed = persons[np.isfinite(persons["dosed"])]
    doses = pd.crosstab(day(dosed["dosed"]), dosed["band"]).set_axis(AGES, axis=1)
    cases = line_list(persons, until=69)
    settings = {"effectiveness": 0.7, "days_to_protection": 21, "early_protection": early}
    assert abs(total_error(estimate_matrix(cases, CITY, doses=doses, **settings))) < 0.06
    assert total_error(estimate_matrix(cases, CITY)) < -0.15


def test_daily_cases_give_what_their_line_list_gives():
    cases = line_list(everyone(3), until=69)[["age", "report_date"]]
    daily = pd.crosstab(cases["report_date"], cases["age"]).asfreq("D", fill_value=0)
    listed, counted = (estimate_matrix(each, PEOPLE).entries for each in (cases, daily))
    pd.testing.assert_frame_equal(listed, counted)


def test_reciprocity_and_contacts_cure_zeros_and_win_on_held_out_days():
    ages = [f"{start}-{start + 9}" for start in range(0, 60, 10)]
    people = pd.Series(np.linspace(2000, 4000, 6).astype(int), ages)
    truth = (1 + 5 * np.eye(6)) * people.to_numpy() / people.sum() * 0.1
    cases = line_list(everyone(4, truth, people, imports=5), until=69, ages=ages)
    contacts = pd.DataFrame(70 * truth, ages, ages)
    plain = estimate_matrix(cases, people)
    cured = estimate_matrix(cases, people, reciprocal=True, toward=contacts)
    assert (plain.entries["value"] == 0).sum() >= 5
    assert "entries are not identified" in plain.warnings[0]
    between = cured.matrix.mul(people, axis=0).to_numpy()
    assert between == pytest.approx(between.T)
    assert between.min() > 0
    methods = cured.comparison.set_index("method")
    assert methods["log_likelihood"].idxmax() == "plain"
    assert methods.loc["reciprocal and shrunk", "held_out"] > methods.loc["plain", "held_out"]
    assert methods.index[methods["used"]].tolist() == ["reciprocal and shrunk"]
    errors = [np.abs(each.matrix.to_numpy() - truth).mean() for each in (plain, cured)]
    assert errors[1] < errors[0] / 3


def test_wrong_assumptions_lose_on_held_out_days(city):
    contacts = pd.DataFrame(MATRIX.T, AGES, AGES)
    found = estimate_matrix(line_list(city, until=69), CITY, reciprocal=True, toward=contacts)
    methods = found.comparison.set_index("method")
    assert methods.loc["shrunk", "strength"] <= 3
    assert methods.loc["reciprocal", "held_out"] < methods.loc["plain", "held_out"] - 20
    assert "better than this reciprocal and shrunk one" in found.warnings[-1]


def test_counts_that_scatter_widen_the_intervals(city):
    cases = line_list(city, until=69)
    once = estimate_matrix(cases, CITY).entries
    tenfold = estimate_matrix(cases.assign(count=10), 10 * CITY)
    widths = [(each["upper"] - each["lower"]).mean() for each in (once, tenfold.entries)]
    assert widths[1] == pytest.approx(widths[0], rel=0.25)
    assert any("times as much as chance" in warning for warning in tenfold.warnings)


def test_a_band_with_no_cases_is_not_known_as_a_source():
    people = pd.concat([PEOPLE.rename({"60+": "60-99"}), pd.Series({"100+": 50})])
    cases = line_list(everyone(5), until=69, ages=list(people.index))
    found = estimate_matrix(cases, people, bands=list(people.index))
    column = found.entries[found.entries["from_age"] == "100+"]
    assert column[["value", "lower", "upper"]].to_numpy().tolist() == [[0, 0, np.inf]] * 4
    assert "Nobody aged '100+' was infectious" in " ".join(found.warnings)
