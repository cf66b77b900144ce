"""Which days a row stands for, however a synthetic file says it."""

import datetime as dt

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.reading import printed

from seawall.data import FileRequest, Files, find_series, list_file

ISO, MMWR = "2023-01-08 2023-01-15", "2023-01-07 2023-01-14"
MONTHS, TURN = "2023-01-31 2023-02-28", "2022-12-25 2023-01-01 2023-01-08"

# Lines are parted by |. The values are 5, 6 and so on.
FILES = {
    "Año,Semana,Casos|2023,1,5|2023,2,6": ISO,
    "Année;Semaine;Cas|2023;S01;5|2023;S02;6": ISO,
    "연도,주차,환자수|2023,1주,5|2023,2주,6": ISO,
    "ano,semanas_epidemiologicas,casos|2023,1,5|2023,2,6": MMWR,
    "Year,Epi. Week (a),cases|2023,1,5|2023,2,6": MMWR,
    "FluView|YEAR,WEEK,n|2023,1,5|2023,2,6": MMWR,
    "ISO_YEAR,MMWR_YEAR,ISO_WEEK,MMWR_WEEK,n|2023,2023,1,1,5|2023,2023,2,2,6": ISO,
    "week,n|2015-52,5|2016-01,6": "2016-01-02 2016-01-09",
    "Year,Week,Week ending,n|2023,1,7-Jan,5|2023,2,14-Jan,6": MMWR,
    "Date,Week number,n|2023-01-02,1,5|2023-01-09,2,6": ISO,
    "date,epiweek,n|2023-01-01,202301,5|2023-01-08,202302,6": MMWR,
    "floor,ceiling,n|2023-01-01,2023-01-07,5|2023-01-08,2023-01-14,6": MMWR,
    "Report date,Week,n|2023-03-01,2022-W51,5|2023-03-01,2022-W52,6|2023-03-08,2023-W01,7": TURN,
    "Season,Week,n|2022-23,51,5|2022-23,52,6|2022-23,1,7": TURN,
    "Season 2022/23|Week,n|51,5|52,6|1,7": TURN,
    "Week,2022/23,2023/24|51,5,|52,6,|1,7,": TURN,
    ",2022,,2023|Week,51,52,1|A,5,6,7": TURN,
    "Cases by week, 2023|District,1,2,3|A,5,6,7": f"{ISO} 2023-01-22",
    "Year,Wk1,Wk2|2023,5,6": ISO,
    "Tahun,Bulan,Kasus|2023,Januari,5|2023,Februari,6": MONTHS,
    "mois,cas|janv.-23,5|févr.-23,6": MONTHS,
    "date,label,n|2023-01-01,Jan 2023,5|2023-02-01,Feb 2023,6": MONTHS,
    "Year,Jan,Feb,Total,updated|2023,5,6,11,2024-05-01": MONTHS,
    "Dengue in 2023|State,Jan,Feb,Total|A,5,6,11": MONTHS,
    "Time,n|December 2022,5|Year 2023,13|January 2023,6|February 2023,7": f"2022-12-31 {MONTHS}",
    "Year,Quarter,n|2023,Q1,5|2023,Q2,6": "2023-03-31 2023-06-30",
    "Place,Time,n|A,2021,5|A,2022,6": "2021-12-31 2022-12-31",
    ",Cases,Cases,Cases|Country,2023,2022,2021|A,7 [5-9],6 [4-8],5 [3-7]": (
        "2021-12-31 2022-12-31 2023-12-31"
    ),
    "date,n|#date,#affected|2023-01-08,5|# revised, twice|2023-01-15,6": ISO,
    '{"headers": [{"name": "pe"}, {"name": "n"}], "rows": [["2023W1", 5], ["2023W2", 6]]}': ISO,
    "Region,2021,2022 (p)|A,5,6": "2021-12-31 2022-12-31",
    "Year,Month,n|2022/23,Nov,5|2022/23,Dec,6|2022/23,Jan,7": "2022-11-30 2022-12-31 2023-01-31",
    "Dengue 2022|Month,n|Jan,5|Dengue 2023|Month,n|Jan,6": "2022-01-31 2023-01-31",
    "Year,Month,n|2022,M11,5|,M12,6|2022 Total,,11|2023,M01,7|Mean,M01,6": (
        "2022-11-30 2022-12-31 2023-01-31"
    ),
    "Year,Peak month,n|2020,Aug,5|2021,Jul,6|2022,Sep,7": "2020-12-31 2021-12-31 2022-12-31",
    '[{"page": 1}, [{"date": "2021", "n": 5}, {"date": "2022", "n": 6}]]': "2021-12-31 2022-12-31",
    '{"columns": ["week", "n"], "data": [["2023-W01", 5], ["2023-W02", 6]]}': ISO,
    "Year,Nov,Dec,Jan|2022/23,5,6,7": "2022-11-30 2022-12-31 2023-01-31",
    "Year,Week,n|2022,51,5|2023,52,6|2023,1,7|2023,2,8": f"{TURN} 2023-01-15",
    "week,n|2023-W01,5|Subtotal,5|2023-W02*,6": ISO,
    "Season,Month,n|2021/22,Feb,5|2022/23,Dec,6|2022/23,Jan,7": "2022-02-28 2022-12-31 2023-01-31",
    "2022-2023|County,51,52,1|A,5,6,7": TURN,
    "Year,Week,n|2019,51,5|2019,52,6|2019,1,7|2020,2,8": (
        "2019-12-22 2019-12-29 2020-01-05 2020-01-12"
    ),
    # Nothing shows that these stand for more than their dates.
    "date,week,n|2023-01-02,1,5|2023-01-03,1,6": "2023-01-02 2023-01-03",
    "date,n|2023-01-01,5|2023-02-01,6": "2023-01-01 2023-02-01",
    "date,Month,n|2023-01-01,Jan,5|2023-01-02,Jan,6": "2023-01-01 2023-01-02",
}


@pytest.mark.parametrize("text", FILES)
def test_days(listed, text):
    rows = [row.split(",") for row in printed(listed(text.replace("|", "\n"))).split(";")]
    expected = [(day, str(n)) for n, day in enumerate(FILES[text].split(), 5)]
    assert [(row[0], row[-1]) for row in rows if row[-1]] == expected


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Year,Week,n|2022,52,5|2022,53,6", "2022 has no week 53"),
        ("Year,Week,n|2023,about 1,5|2023,2,6|2023,3,7", "'about 1' is not a date"),
        ("Year,Month,Week,n|2023,Feb,1,5|2023,Mar,1,6", "are not those of the months"),
        ("Year,Week,n|2023,1st half,5|2023,2nd half,6", "cannot be read as dates"),
        ("period,n|2023Bi1,5|2023Bi2,6", "cannot be read as dates"),
        ("Report of 19 January 2023|Week,n|40,5|41,6", "have no year"),
        ("Coronavirus disease 2019|Week,n|1,5|2,6", "have no year"),
        ("Rates (2021 census)|Source: Report 2025|Week,n|1,5|2,6", "have no year"),
        ("Measles, March 2024|Week,n|1,5|2,6", "have no year"),
        ("Dengue 2024|Week,Cases,Cases 2023|1,5,3|2,6,4", "have no year"),
        ("Year,Month,n|2023/24,Apr,5|2023/24,May,6|2023/24,Jun,7", "have no year"),
        ("Fiscal year,Month,n|2024,Nov,5|2024,Dec,6|2024,Jan,7", "pass a new year"),
        ("Measles 2024|At,Jan,Febuary,Mar|A,5,6,7", "'Febuary' is not a date"),
        ("Week,A(H1N1) 2009,B|1,5,1|2,6,1", "have no year"),
        ("Period,n|2023 Jan,5|2023 Feb,6|Mar,7", "'Mar' is not a date"),
        ("Cases in 2023|Week,n|52,5|1,6", "have no year"),
    ],
)
def test_refused(listed, text, words):
    assert words in listed(text.replace("|", "\n")).err


@settings(max_examples=25)
@given(st.dates(dt.date(2000, 1, 1), dt.date(2040, 1, 1)), st.integers(3, 120), st.booleans())
def test_the_year_rolls_over_for_each_place_in_either_order(tmp_path_factory, day, count, is_back):
    sunday = day + dt.timedelta(6 - day.weekday())
    days = [sunday + dt.timedelta(weeks=n) for n in range(count)][:: -1 if is_back else 1]
    lines = [f"{at},{each.isocalendar().week},{each.toordinal()}" for at in "AB" for each in days]
    (path := tmp_path_factory.getbasetemp() / "weeks.csv").write_text(
        "at,week,cases\n" + "\n".join(lines)
    )
    request = FileRequest(path, settings=(f"year={days[0].isocalendar().year}", "weeks=iso"))
    rows = list_file(Files(), request.source(request.entry())).rows
    assert [date.toordinal() for date, *_ in rows] == [n for *_, n in rows]
    assert len(rows) == 2 * count


@pytest.mark.parametrize(
    ("text", "options", "last"),
    [
        ("Week,n|W1,1|W10,1|W19,1|W2,1|W49,1|W5,1", "--set year=2024", "2024-12-08,n,1"),
        ("Code,Month,n|1,Jan,1|1,Dec,2|2,Mar,3|2,Dec,4", "--set year=2024", "2024-12-31,2,4"),
        ("Month,2022-23,2023-24|Apr,5,6|May,7,8", "--set year=2022", "2023-05-31,value,8"),
        ("FY,Month,n|2024,Nov,5|2024,Dec,6|2024,Jan,7", "--set year=2023", "2024-01-31,n,7"),
        ("Flu 2024|Week,pdm2009,H3|1,12,1|2,31,3", "--column pdm2009", "2024-01-14,pdm2009,31"),
        ("Year,Jan,Feb,Total|2023,1,3,4|2024,2,3,5", "--column Total", "2024-12-31,Total,5"),
        ("Trial 2024|Study week,n|1,5|2,6|3,9", "--column n", ",3,9"),
        ("Serology 2024|Site,S1,S2|North,12,31", "", ",S2,31"),
    ],
)
def test_the_last_row(listed, text, options, last):
    assert printed(listed(text.replace("|", "\n"), *options.split())).split(";")[-1] == last


def test_a_filter_does_not_change_how_dates_are_read(listed):
    text = "at,date,n\nA,01/02/2023,5\nB,13/02/2023,6\n"
    assert printed(listed(text, "--where", "at=A")) == "2023-02-01,n,5"
    text = "Year,W52,W53\n2014,4,5\n2015,6,\n"
    assert printed(listed(text, "--where", "Year=2015")) == "2016-01-02,value,6"


def test_nor_does_sifting_a_long_file(read, monkeypatch):
    for module in ("limits", "layouts.row_filter"):
        monkeypatch.setattr(f"seawall.data.{module}.MAX_CELLS", 3000)
    rows = "".join(f"{at},2015,{n},1\n" for at in range(30) for n in range(1, 50)) + "0,2014,53,1\n"
    assert str(read(f"place,year,week,n\n{rows}", where={"place": 7}).last[0]) == "2015-01-10"


def test_a_study_that_says_what_its_dates_stand_for_keeps_them(read):
    text = "date,week,n\n2023-01-02,1,5\n2023-01-09,2,6\n"
    assert str(read(text, shift=6, covers=7).last[0]) == str(read(text).last[0]) == "2023-01-08"
    assert str(read(text, covers=1).last[0]) == "2023-01-02"


@pytest.mark.parametrize("days", ["01-01 02-01 03-01", "01-31 02-28 03-31"])
def test_a_new_study_takes_monthly_dates_for_their_months(folder, days):
    (path := folder / "m.csv").write_text(
        "date,n\n" + "".join(f"2023-{x},5\n" for x in days.split())
    )
    found = find_series(FileRequest(path), "cases", Files())
    assert (found.entry["covers"], found.series.lengths.tolist()) == ("month", [31, 28, 31])


def test_two_values_in_one_month(refusal):
    (problem,) = refusal("date,n\n2023-01-01,5\n2023-01-08,6\n", covers="month")
    assert (problem.place.line, problem.cause) == (3, "This is a second value in its month.")


@pytest.mark.parametrize(
    ("text", "key"),
    [
        ("date,n\n2023-01-01,5\n", "weeks=mmwr"),
        ("year,week,n\n2023,1,5\n", "year=2022"),
        ("age,n\n0-9,5\n10+,6\n", "cumulative=true"),
        ("age,n\n0-9,5\n10+,6\n", "date_column=age"),
        ("age,n\n0-9,5\n10+,6\n", "repeated=count"),
    ],
)
def test_a_key_with_no_use_is_an_error(listed, text, key):
    assert (listed(text).status, listed(text, "--set", key).status) == (0, 2)
