"""Each study in `support/models` as it stands, through a whole run."""

import pytest
from support.cases import case, codes, measures, names

import seawall

REFUSED = "refused"
SLIPS = {
    "01": "short_stay",
    "02_": REFUSED,
    "02b": "percentage_as_share",
    "02c": REFUSED,
    "02d": REFUSED,
    "03_": "total_matched_to_new",
    "03b": "total_of_running_total",
    "04": "stock_matched_to_new",
    "05": None,  # five rising values are too few to tell from a growing epidemic
    "06": "instant_infection",
    "07": REFUSED,
    "08": "rate_times_source",
    "09": "contacts_unbalanced",
    "10_": "divided_by_row",
    "10c": REFUSED,
    "11": "not_in_days",
    "12": "share_as_rate",
    "13": "population_differs",
    "14": "contacts_unbalanced",
    "15": "never_reached",
    "16": "unread_parameter",
    "17": "r0_differs",
    "18": "person_days",
    "20": "count_for_rate",
    "21": "short_stay",
    "22": REFUSED,
    "23": "peak_on_last_day",
    "24": "day_number",
}
RIGHT = {
    "beds_ramp": {"dead": 6796.4},
    "deep_trough": {"all": 673_086.8},
    "qalys": {"costs": 232_034_068},
    "relaxing_beta": {"all": 9314.32},
    "run_in": {},
    "school_year": {"n[g2]": 1000},
    "seeds_before_start": {"n": 6},
    "stock": {"all": 746_802.8},
    "tb": {"in_2049": 2129.355},
    "travel": {"all[city]": 413_724.8},
    "two_strains": {"all[b]": 318_462.0},
}


def test_none_is_left_out():
    assert len(SLIPS) == len(names("slips/*")) - len(names("slips/00*")) == 28
    assert len(RIGHT) == len(names("right/*"))


@pytest.mark.parametrize(("name", "code"), SLIPS.items())
def test_a_slip_is_refused_or_warned_of(name, code):
    try:
        found = codes(seawall.run(case(f"slips/{name}")))
    except seawall.InputError:
        found = [REFUSED]
    assert code in found if code else found == []


@pytest.mark.parametrize(("name", "expected"), RIGHT.items())
def test_a_sound_study_keeps_its_answer_and_is_quiet(name, expected):
    results = seawall.run(case(f"right/{name}"))
    assert {key: measures(results)[key] for key in expected} == pytest.approx(expected, rel=1e-4)
    # The baseline's cost for each QALY, against itself, is 0 / 0.
    assert codes(results) == ["undefined_value"] * (name == "qalys")


def test_a_measure_is_checked_as_the_model_is():
    repeated = case("w07", {"sum(S + I + R)": "S + sum(I) + R", "(N, 2030": "(S + I + R, 2030"})
    assert codes(seawall.run(repeated)) == ["people_repeated"]
