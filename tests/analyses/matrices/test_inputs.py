"""`seawall matrix` and `estimate_matrix` on files as people have them."""

import numpy as np
import pandas as pd
import pytest
from support.command import command
from support.outbreaks import AGES, PEOPLE, day, everyone, line_list
from support.problems import only_problem

from seawall import estimate_matrix


@pytest.fixture(scope="module")
def cases():
    return line_list(everyone(0), until=69)


@pytest.fixture(scope="module")
def values(cases):
    return estimate_matrix(cases, PEOPLE).entries["value"].tolist()


@pytest.fixture
def matrix(tmp_path, monkeypatch):
    """Runs the command on a table. Gives what it said, and the values that it wrote."""
    monkeypatch.chdir(tmp_path)
    PEOPLE.rename_axis("age").rename("people").to_csv("people.csv")

    def ran(table, *options, **form):
        table.to_csv("list.csv", index=False, **form)
        ended = command("matrix", "list.csv", "--population", "people.csv", *options, "--out", ".")
        if ended.status:
            assert ended.status == 2
            return ended.err, None
        written = pd.read_csv("matrix.csv")
        assert list(written)[:5] == ["age", "from_age", "value", "lower", "upper"]
        return ended.err, pytest.approx(written["value"].tolist(), abs=1e-6)

    return ran


@pytest.mark.parametrize(
    "headings",
    [
        ["Age Group", "Date of symptom onset", "Date of diagnosis", "Is imported?"],
        ["age_cat", "onset_dt", "date", "imported"],
        ["연령대", "증상발생일", "확진일", "imported"],
    ],
)
def test_other_headings_and_forms_of_date(matrix, cases, values, headings):
    _, found = matrix(cases.set_axis(headings, axis=1), sep=";", date_format="%d.%m.%Y")
    assert found == values


def test_rows_that_are_no_cases_are_left_out_and_counted(matrix, cases, values):
    listed = cases.assign(status="Confirmed")
    extra = [
        listed.head(3).assign(status="Deleted"),
        listed.head(2).assign(status="Re-positive"),
        listed.head(1).assign(age=""),
        listed.head(1).assign(report_date=pd.Timestamp("2031-01-01")),
    ]
    said, found = matrix(pd.concat([listed, *extra]))
    assert found == values
    assert (
        f"3 rows (3 cases), first at list.csv:{len(cases) + 2}: its 'status' is 'Deleted'" in said
    )
    for words in ("2 rows (2 cases)", "there is no age", "1 case reported outside"):
        assert words in said


def test_a_condition_on_the_status_settles_what_counts(cases, values):
    listed = {"values": cases.assign(status="Re-positive"), "where": {"status": "Re-*"}}
    assert estimate_matrix(listed, PEOPLE).entries["value"].tolist() == values


def test_onsets_that_cannot_be_are_taken_as_not_known(cases):
    wrong, blank = cases.copy(), cases.copy()
    wrong.loc[wrong.index[:3], "onset_date"] = day(pd.Index([-300, -300, 200]))
    blank.loc[blank.index[:3], "onset_date"] = pd.NaT
    found = estimate_matrix(wrong, PEOPLE)
    pd.testing.assert_frame_equal(found.entries, estimate_matrix(blank, PEOPLE).entries)
    assert "For 2 cases the onset would put the infection over 60 days" in " ".join(found.notes)


def test_doses_in_any_layout(matrix, cases):
    daily = pd.DataFrame({"20-59": 50.0, "60+": 30.0}, pd.date_range(day(0), day(69), name="date"))
    wanted = estimate_matrix(cases, PEOPLE, doses=daily).entries["value"].tolist()
    totals = daily.cumsum().reset_index().melt("date", var_name="age", value_name="dose1_cum")
    weekly = daily.rolling(7).sum()[6::7]
    for table in (daily.cumsum().reset_index(), weekly.reset_index(), totals.assign(dose2_cum=0)):
        table.to_csv("doses.csv", index=False)
        assert matrix(cases, "--doses", "doses.csv")[1] == wanted


def test_a_missing_day_of_daily_cases_is_not_zero(matrix, cases):
    daily = pd.crosstab(cases["report_date"], cases["age"]).asfreq("D", fill_value=0)
    said, _ = matrix(daily.drop(day(40)).reset_index())
    assert "Left out 9 days of infection" in said
    assert "2021-02-10" in said


def test_a_fall_in_the_last_reports_is_pointed_out(cases):
    counted = cases.assign(count=np.where(cases["report_date"] == day(69), 1, 10))
    assert "under half" in estimate_matrix(counted, 10 * PEOPLE).warnings[0]


def test_reports_that_stop_long_before_they_are_said_to_are_pointed_out(cases):
    found = estimate_matrix(cases, PEOPLE, reported_until=day(100))
    assert f"stop abruptly on {day(69).date()}" in found.warnings[0]


def test_single_years_go_into_decades_up_to_the_population_s_last_band(cases):
    years = cases.assign(age=np.arange(len(cases)) % 45)
    people = pd.Series({"0-14": 6000, "15-24": 4000, "25+": 9000})
    assert list(estimate_matrix(years, people).matrix) == ["0-9", "10-19", "20+"]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--start", "March"], "--start: The start should be a date"),
        (["--start", "2022-01-01"], "list.csv: There are no days to estimate from"),
        (["--bands", "0-19,young"], "--bands: 'young' is not an age"),
        (["--bands", "0-19,20-59"], "'60+' are in none of the new bands"),
        (["--set", "latent_day=3"], "'latent_days'"),
        (["--set", "latent_days=soon"], "--set: 'latent_days' should be"),
        (["--set", "reciprocal"], "reciprocal=VALUE"),
        (["--set", "contacts.transpose=true"], "Add contacts=FILE"),
        (["--set", "contacts=a.csv", "--set", "contacts.file.x=b"], "needs one value"),
        (["--set", "contacts=a.csv", "--set", "contacts.wher=b"], "'where'"),
        (["--set", "latent_days.young=3"], "'latent_days'"),
        (["--doses", "none.csv"], "none.csv"),
        (["--doses", "people.csv"], "people.csv"),
    ],
)
def test_wrong_options(matrix, cases, options, words, tmp_path):
    said, _ = matrix(cases, *options)
    assert words in said
    assert not (tmp_path / "matrix.csv").exists()


def test_a_survey_by_setting_or_of_bare_numbers_is_read_by_its_cure(matrix, cases):
    survey = pd.DataFrame(np.tri(3) + 0.5, AGES, AGES)
    expected = estimate_matrix(cases, PEOPLE, contacts=survey).entries["value"].tolist()
    pd.concat({"all": survey, "home": survey**2}, names=["setting", "age"]).to_csv("long.csv")
    survey.to_csv("bare.csv", header=False, index=False)
    for file, cure in {"long.csv": "where.setting=all", "bare.csv": "labels=BAND,..."}.items():
        given = ["--set", f"contacts={file}"]
        assert f"--set contacts.{cure}" in matrix(cases, *given)[0]
        typed = "contacts." + cure.replace("BAND,...", ",".join(AGES))
        assert matrix(cases, *given, "--set", typed)[1] == expected


def test_an_unknown_heading_is_named_with_the_cure(matrix, cases):
    renamed = cases.rename(columns={"report_date": "when"})
    said, _ = matrix(renamed)
    assert "'when'" in said
    assert "--set report_column=HEADING" in said
    _, found = matrix(renamed, "--set", "report_column=when", "--set", "latent_days=3")
    assert found == estimate_matrix(cases, PEOPLE, latent_days=3).entries["value"].tolist()


@pytest.mark.parametrize(
    ("people", "settings", "words"),
    [
        (PEOPLE / 1000, {}, "counts people, not thousands"),
        (PEOPLE[:2], {}, "lacks the ages 60+"),
        (PEOPLE, {"reported_until": "2020-01-01"}, "No case was reported by"),
        (
            PEOPLE,
            {"doses": pd.DataFrame(1, [day(0)], AGES), "effectiveness": [0.5, 0.6]},
            "one for each of '0-19', '20-59', '60+'",
        ),
    ],
)
def test_data_that_do_not_go_together(cases, people, settings, words):
    assert words in only_problem(estimate_matrix, cases, people, **settings)[1]


@pytest.mark.parametrize(
    ("listed", "people", "bands", "words"),
    [
        ("hong_kong_2020_2022", "linelists/hong_kong_population", 9, "imported: 3,826 of 15,418"),
        ("germany_rki_2020", "germany/population_5y_2020", 6, "342 rows (2,442 cases)"),
    ],
)
def test_real_lists_as_they_are(real_data, tmp_path, listed, people, bands, words):
    files = real_data / "linelists" / f"{listed}.csv", real_data / f"{people}.csv"
    ended = command("matrix", files[0], "--population", files[1], "--out", tmp_path)
    assert ended.status == 0
    assert words in ended.err
    entries = pd.read_csv(tmp_path / "matrix.csv")
    assert len(entries) == bands**2
    assert entries.eval("0 <= lower <= value < upper < 1").all()
