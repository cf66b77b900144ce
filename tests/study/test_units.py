"""Results, parameters and data whose units clash; and those that only look as if they did."""

import pytest
from support.cases import case, codes, measures, names
from support.problems import only_problem

import seawall
from seawall.data import Files
from seawall.report.time_series import observations
from seawall.study import Chart
from seawall.study.checks import check_inputs
from seawall.study.meaning.units import unit_warnings
from seawall.study.runner import Runner

OUTPUTS, MEASURES, PARAMETERS = "outputs: {", "measures: {", "npi: 0"
WEEKLY = "2030-01-13: 33, 2030-01-20: 72, 2030-01-27: 165, 2030-02-03: 301, 2030-02-10: 604"
DISCHARGE = "    discharge:"
PEAKED, SO_FAR = [30, 70, 160, 300, 210, 90, 40, 20], [30, 100, 98, 260, 560, 770, 860, 900]


def found(study):
    return [each.code for each in unit_warnings(study)]


def base(parameters="", flow="", output="", measure=""):
    added = {
        PARAMETERS: f"{PARAMETERS}, {parameters}",
        OUTPUTS: OUTPUTS + f"{output}, " * bool(output),
        MEASURES: MEASURES + f"{measure}, " * bool(measure),
        DISCHARGE: f"    extra: {{{flow}}}\n" * bool(flow) + DISCHARGE,
    }
    return case("slips/00_base", added)


def matched(output, value, data, values=None, keys="covers: 7"):
    """The codes from one match. `values` are daily."""
    days = ", ".join(f"2030-02-{i + 1:02}: {x}" for i, x in enumerate(values or ()))
    changes = {
        OUTPUTS: f"{OUTPUTS}{output}: '{value}', ",
        "cases: onset, ": "",
        "total_cases: total(cases), ": "",
        "match: {cases:": f"match: {{{output}:",
        "reported": data,
        WEEKLY: days or WEEKLY,
        "covers: 7": keys,
    }
    study = case("slips/00_fit", changes)
    warnings = [*unit_warnings(study), *check_inputs(Runner(study, Files()))]
    return [each.code for each in study.weighed(warnings)]


@pytest.mark.parametrize(
    ("name", "code", "cure"),
    [
        ("slips/02b", "percentage_as_share", "fatality / 100"),
        ("slips/03_", "total_matched_to_new", "no cumulative()"),
        ("slips/03b", "total_of_running_total", "value_on()"),
        ("slips/04", "stock_matched_to_new", "Match the flow"),
        ("slips/11", "not_in_days", "per: year"),
        ("slips/12", "share_as_rate", "1 - severe_share"),
        ("slips/18", "person_days", "total(onset)"),
        ("w17", "not_one_population", "of: mosquitoes"),
    ],
)
def test_a_slip_gets_a_warning_with_its_line_and_cure(name, code, cure):
    (warning,) = (x for x in seawall.run(case(name)).warnings if x.code == code)
    assert cure in warning.cure
    assert warning.place.line > 1


@pytest.mark.parametrize("name", [*names("slips/00*.yaml"), *names("right/*.yaml")])
def test_sound_studies_are_quiet(name):
    assert found(case(name)) == []


def test_five_running_totals_are_told_only_if_they_are_beyond_chance():
    larger = {"covers: 7": "covers: 7, scale: 10", "population: 100000": "population: 1e6"}
    assert codes(seawall.run(case("slips/05"))) == []
    assert codes(seawall.run(case("slips/05", larger))) == ["running_totals"]


def test_a_growing_epidemic_is_not_taken_for_running_totals():
    assert codes(seawall.run(case("slips/00_fit"))) == []
    assert codes(seawall.run(case("slips/05", {"covers: 7": "cumulative: true"}))) == []


@pytest.mark.parametrize(
    ("arguments", "code"),
    [
        (("x", "cumulative(onset)", "y"), "total_matched_to_new"),
        (("x", "cumulative(onset)", "y", PEAKED, "covers: 1"), "total_matched_to_new"),
        (("x", "cumulative(onset)", "y", SO_FAR, "cumulative: true"), "total_matched_to_new"),
        (("x", "0.01 * R", "deaths", PEAKED, "covers: 1"), "total_matched_to_new"),
        (("x", "cumulative(onset)", "cases", SO_FAR, "covers: 1"), None),
        (("deaths", "0.01 * R", "y"), None),
        (("x", "H", "admissions"), "stock_matched_to_new"),
        (("x", "I / infectious_days", "cases"), "stock_matched_to_new"),
        (("x", "I", "new_cases", PEAKED, "covers: 1"), "stock_matched_to_new"),
        (("x", "H", "y", SO_FAR, "cumulative: true"), "stock_matched_to_new"),
        (("x", "7 * I / infectious_days", "cases"), None),
        (("x", "I / infectious_days", "new_cases", PEAKED, "covers: 1"), None),
        (("cases", "I", "counted", PEAKED, "covers: 1"), None),
        (("in_ward", "H", "weekly"), None),
        (("x", "H", "reported"), None),
        (("x", "I", "reported"), "stock_matched_to_new"),
        (("x", "population - S", "reported"), "stock_matched_to_new"),
        (("severe_cases", "H", "weekly"), None),
        (("beds", "H", "admissions"), "stock_matched_to_new"),
        (("infections", "I", "survey"), None),
        (("x", "I", "active_cases"), None),
        (("cases", "I", "reported", None, "covers: 7, level: true"), None),
        (("x", "delayed(onset, 3)", "new_cases"), None),
        (("x", "delayed(I, 3)", "new_cases"), "stock_matched_to_new"),
        (("x", "onset", "cumulative_cases"), "running_totals"),
        (("x", "onset", "y", range(1, 29), "covers: 1"), None),  # 27 rises
    ],
)
def test_matches(arguments, code):
    assert matched(*arguments) == [code] * bool(code)


@pytest.mark.parametrize(
    ("keys", "code"),
    [
        ({"measure": "ever_infected: per_100k(total(E + I))"}, "person_days"),
        ({"output": "cases_so_far: cumulative(I)"}, "person_days"),
        ({"measure": "x: total(R)"}, "total_of_running_total"),
        ({"measure": "bed_days: total(H), patient_days: total(H), x: total(I)"}, None),
        ({"measure": "x: {value: total(H), about: Days that patients spend in hospital}"}, None),
        ({"measure": "immune_days: total(cumulative(discharge))"}, None),
        ({"measure": "cases_seen: total(I) / infectious_days, n_cases: total(I) / 4"}, None),
        ({"measure": "x: peak(cumulative(onset)), y: mean(cumulative(onset))"}, None),
        ({"parameters": "cfr: 2", "measure": "x: cfr * total(onset)"}, "percentage_as_share"),
        ({"parameters": "icu_share: 20", "output": "x: icu_share * H"}, "percentage_as_share"),
        ({"parameters": "cfr: 2", "output": "x: cfr / 100 * onset, y: cfr * onset * 0.01"}, None),
        ({"parameters": "missed: 4, price: 30", "output": "x: missed * price * onset"}, None),
        ({"parameters": "relative_fatality: 2", "output": "x: relative_fatality * onset"}, None),
    ],
)
def test_results(keys, code):
    assert found(base(**keys)) == [code] * bool(code)


@pytest.mark.parametrize(
    ("parameters", "flow", "code"),
    [
        ("annual_loss: 0.5", "from: R, to: S, rate: annual_loss * (1 - npi)", "not_in_days"),
        ("b: {value: 900, about: Births a year}", "to: S, count: b", "not_in_days"),
        ("weeklyDoses: 700", "from: S, to: R, count: weeklyDoses", "not_in_days"),
        ("immune_months: 6", "from: R, to: S, rate: 1 / immune_months", "not_in_days"),
        ("annual_loss: {value: 0.5, per: year}", "from: R, to: S, rate: annual_loss", None),
        ("annual_loss: 0.5", "from: R, to: S, rate: annual_loss / 365", None),
        ("annual_loss: 0.5, y: 365", "from: R, to: S, rate: annual_loss / y", None),
        ("annual_loss: 0.5", "from: R, to: S, rate: -log(1 - annual_loss) / 365", None),
        ("annual_intake: 900", "to: S, count: 'annual_intake * yearly(\"09-01\")'", None),
        ("w: {value: 0.003, about: Immunity lasts a year}", "from: R, to: S, rate: w", None),
        ("w: {value: 0.003, about: About 1.1 per year}", "from: R, to: S, rate: w", None),
        ("immune_years: 2", "from: R, to: S, rate: 1 / (365 * immune_years)", None),
        ("immune_years: 2", "from: R, to: S, rate: 1 / 365 / immune_years", None),
        ("p_death: 0.1", "from: H, rate: p_death", "share_as_rate"),
        ("p_death: {value: 0.1, per: day}", "from: H, rate: p_death", None),
        ("p_death: 0.1", "from: H, rate: p_death / hospital_days", None),
        ("daily_risk: 0.1", "from: H, rate: daily_risk", None),
        ("fatality_rate: 0.01", "from: H, rate: fatality_rate", None),
        ("p_death: 0.8", "from: H, rate: p_death", None),  # 86% do take it
        ("share_jabbed: 0.01", "from: S, to: R, rate: share_jabbed", None),
    ],
)
def test_parameters(parameters, flow, code):
    assert found(base(parameters, flow)) == [code] * bool(code)


def test_a_share_is_known_by_its_complement_and_the_warning_says_who_goes():
    changes = {"severe_share": "q", "R, rate: 1 / infectious_days": "R, rate: (1 - q) / 4"}
    (warning,) = unit_warnings(case("slips/12", changes))
    assert f"So {100 * 0.03 / (0.03 + 0.97 / 4):.3g}% go" in warning.text


def test_a_measure_pools_a_share_by_age():
    values = measures(seawall.run(case("w08", fit=None)))
    assert values["attack"] == pytest.approx(values["true_attack"], rel=1e-12)
    assert values["attack"] == pytest.approx(0.5828, abs=5e-4)  # z = 1 - exp(-1.5 z)


@pytest.mark.parametrize(
    ("output", "cure"),
    [
        ("sum(R / N)", "sum(R) / sum(N)"),
        ("'min(R / N, 1)'", "sum(R) / sum(N)"),
        ("reproduction_number(age)", "Select a label"),
        ("seen * R / N", "sum(R) / sum(N)"),
        ("(1 - seen) * (R / N)", "sum(R) / sum(N)"),
        ("standard * R / N", None),
        ("sum(R / N) / 2", None),
        ("sum(R) / sum(N)", None),
        ("N / sum(N) * (R / N)", None),
    ],
)
def test_shares_that_are_added_all_the_same(output, cure):
    factors = "seen: {by: age, value: [0.5, 0.9]}, standard: {by: age, value: [0.3, 0.7]}"
    changes = {"positive: R / N": f"positive: {output}", "r0: 1.5": f"r0: 1.5, {factors}"}
    warnings = unit_warnings(case("w08", changes, fit=None))
    said = [(each.code, cure in each.cure) for each in warnings]
    assert said == [("shares_added", True)] * bool(cure)


def test_a_share_that_cannot_be_pooled_is_not_matched_in_silence():
    study = case("w08", {"positive: R / N": "positive: 'min(R / N, 1)'"}, measures=None)
    assert [each.code for each in check_inputs(Runner(study, Files()))] == ["shares_added"]


@pytest.mark.parametrize(("name", "r0"), [("w18", 1.489), ("m05", 1.494), ("m06", 1.489)])
def test_surveys_count_by_their_sizes(name, r0):
    assert seawall.run(case(name)).estimates["value"].item() == pytest.approx(r0, abs=5e-4)


def vectors(of, **changes):
    old = "Sv: hosts * per_host, Ev: 0, Iv: 0"
    new = f"Sv: {{initial: hosts * per_host, of: {of}}}, Ev: {{of: {of}}}, Iv: {{of: {of}}}"
    return case("w17", {old: new} | changes)


@pytest.mark.parametrize(("of", "incidence"), [("mosquitoes", 95_212), ("people", 23_803)])
def test_per_100k_is_of_people(of, incidence):
    assert found(study := vectors(of)) == []
    assert measures(seawall.run(study))["incidence"] == pytest.approx(incidence, abs=1)


def test_per_100k_is_quiet_of_a_small_group_and_of_patients_who_enter_by_a_count():
    assert found(case("w17", {"per_host: 3": "per_host: 0.01"})) == []
    tally = {
        "to: {H: severe_share, R: 1 - severe_share}": "to: R",
        "discharge: {from: H, to: R,": "entry: {to: H, count: 0.03 * onset}\n    exit: {from: H,",
        "peak(severe)": "per_100k(peak(severe))",
    }
    assert found(case("slips/00_base", tally)) == []


def test_per_100k_needs_people():
    model = {"compartments": {"C": {"initial": 9, "of": "cattle"}}, "flows": {}}
    keys = {"start": "2030-01-01", "end": "2030-01-09", "measures": {"x": "per_100k(peak(C))"}}
    assert "needs people" in only_problem(lambda: seawall.define_study(model=model, **keys))[1]


@pytest.mark.parametrize(("keys", "drawn"), [("covers: 7", 33 / 7), ("covers: 7, level: true", 33)])
def test_a_total_is_drawn_as_its_daily_mean_and_a_level_as_it_is(keys, drawn):
    results = seawall.run(case("slips/00_fit", {"covers: 7": keys}), only=["fit"])
    chart = Chart("", "", ("cases",), results.study.period)
    assert observations(results.data["reported"], chart, is_flow=True)[1][0, 0] == drawn


def test_a_share_by_age_is_pooled_to_match_a_survey_of_all_ages():
    results = seawall.run(case("w08"))
    assert results.estimates["value"].item() == pytest.approx(1.5, abs=1e-3)
    assert codes(results) == []


def test_a_time_with_per_is_warned_of():
    changes = {
        "waning_per_year: 0.5": "lasts: {value: 2, per: year}",
        "waning_per_year": "1 / lasts",
    }
    (warning,) = (x for x in seawall.run(case("slips/11", changes)).warnings if "'per'" in x.cure)
    assert (warning.code, "1 / (365.25 * lasts)" in warning.cure) == ("not_in_days", True)
