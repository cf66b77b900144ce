import datetime as dt
from collections import Counter

import numpy as np
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from seawall.data import regroup

HEAD = "age,onset,report\n"


@pytest.fixture
def read_list(read):
    return lambda content, **keys: read(content, kind="line_list", **keys)


def sums(cases):
    parts = (cases.age, cases.onset, cases.report, cases.imported, cases.count)
    entries = list(zip(*(part.tolist() for part in parts), strict=True))
    by_key = {(cases.labels[age], *key): count for age, *key, count in entries}
    assert len(by_key) == len(entries)
    return by_key


def march(day):
    return dt.date(2021, 3, day)


def test_sums_agree_with_counting_people_one_by_one(read_list):
    random = np.random.default_rng(1)
    people = [
        (str(age), march(onset) if onset else None, march(report), bool(imported))
        for age, onset, report, imported in random.integers(
            [8, 0, 3, 0], [12, 5, 8, 2], (3000, 4)
        ).tolist()
    ]
    rows = [",".join("" if cell is None else str(cell) for cell in person) for person in people]
    cases = read_list("\n".join(["Age,Date of onset,report_date,imported", *rows]))
    assert sums(cases) == Counter(people)
    assert (cases.labels, cases.dropped) == (("8", "9", "10", "11"), ())
    assert cases.report.tolist() == sorted(cases.report.tolist())


def test_every_dropped_row_is_counted_with_its_reason(read_list):
    faulty = {
        "5,,2021-03-02,1,ok,extra": "there are more cells than headings",
        "5,,2021-03-02,2,deleted": "'unless' rules out its 'status'",
        "5,,,3": "there is no report date",
        "5,,2021-02-30,4,ok": "the report date is not a date",
        "5,,2021-04-01,5,ok": "the report is outside 'from' and 'until'",
        ",,2021-03-02,6,ok": "there is no age",
        "999,2021-13-01,2021-03-02,7,ok": "the age cannot be read",
        "5,2021-13-01,2021-03-02,8,ok": "the onset is not a date",
        "5,,2021-03-02,many,ok": "the count is not a number of 0 or more",
    }
    good = ['5,asymptomatic,2021-03-02,1,"two\nlines"', "", ",,,,"] * 300
    text = "\n".join(["Synthetic", "age,onset,report,count,status", *good, *faulty, *faulty])
    cases = read_list(text, unless={"status": "deleted"}, until="2021-03-31")
    assert sums(cases) == {("5", None, march(2), False): 300}
    assert [(d.reason, d.rows, d.cases, d.first.line) for d in cases.dropped] == [
        (reason, 2, 2 * n % 18, 1202 + n) for n, reason in enumerate(faulty.values(), 1)
    ]
    assert "Left out 2 rows (12 cases), first at cases.csv:1208: there is no age." in cases.notes
    assert "An onset of 'asymptomatic' is read as not known." in cases.notes


def test_onset_after_the_report_is_kept_and_noted(read_list):
    cases = read_list(HEAD + "5,2021-03-04,2021-03-02\n5,2021-03-01,2021-03-02\n")
    assert "The onset is after the report for 1 of 2 cases." in cases.notes


def test_named_columns_in_a_korean_file(read_list):
    text = "연령대;증상 발생일;확진일;인원;감염 경로\n80세 이상;01.03.2021;13.03.2021;2;해외 유입\n"
    keys = {"age_column": "연령대", "onset_column": "증상*", "report_column": "확진일"}
    cases = read_list(
        text.encode("cp949"), count_column="인원", imported={"감염 경로": "해외*"}, **keys
    )
    assert sums(cases) == {("80+", march(1), march(13), True): 2}


def test_code_page_that_shows_only_late_in_a_long_file(read_list, monkeypatch):
    monkeypatch.setattr("seawall.data.formats.encodings._BLOCK_BYTES", 101)
    text = HEAD + "5,,2021-03-02\n" * 50 + "80세 이상,증상 없음,2021-03-02\n" * 50
    assert read_list(text.encode("cp949")).labels == ("5", "80+")


def test_workbook(read_list, workbook):
    rows = [["Synthetic"], ["age", "report", "imported"], [5, march(2), True], [5.5, march(2), 0]]
    assert sums(read_list(workbook(Cases=rows))) == {
        ("5", None, march(2), imported): 1 for imported in (False, True)
    }


def test_regrouping_joins_years_and_shares_out_a_band(read, read_list):
    cases = read_list(HEAD + "3,,2021-03-02\n4,,2021-03-02\n0-19,,2021-03-02\n")
    population = read(kind="table", values={"0-9": 1, "10-19": 3, "20+": 9})
    regrouped = regroup(cases, ["0-9", "10-19", "20+"], population)
    assert sums(regrouped) == {
        ("0-9", None, march(2), False): 2.25,
        ("10-19", None, march(2), False): 0.75,
    }


@pytest.mark.parametrize(
    ("content", "line", "message"),
    [
        ("age,day\n5,2021-03-02\n", None, "Choose with 'report_column', from 'age', 'day'"),
        ("age_band,age_group,report\n5,0-9,2021-03-02\n", None, "from 'age_band', 'age_group';"),
        (HEAD, 1, "no rows below"),
        (HEAD + "5,,soon\n", None, "Left out 1 row (1 case), first at cases.csv:2"),
        (HEAD + "5,,2021-03-02\n5,,01/02/2021\n", 3, "day or the month first"),
        (HEAD + "5,,2021-03-02\n" * 600 + '5,",2021-03-02\n5,,2021-03-02\n', 602, "A quote opens"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_mistakes(refusal, content, line, message):
    (problem,) = refusal(content, kind="line_list")
    assert problem.place.line == line
    assert message in str(problem)


def test_serials_count_from_the_day_that_the_workbook_says(read, workbook):
    def from_1904(book):
        book.epoch = CALENDAR_MAC_1904

    rows = [["age", "report"], [30, 42794]]
    for change, day in ((from_1904, "2021-03-01"), (None, "2017-02-28")):
        assert str(read(workbook(change, Cases=rows), kind="line_list").report[0]) == day


def test_cases_that_a_condition_leaves_out_are_not_taken_for_ageless(listed):
    text = "case age,report date\n" + "".join(f"{age},2021-03-01\n" for age in (30, 40, 50))
    assert listed(text, "--where", "case age=30").out.splitlines()[1:] == ["2021-03-01,30,1"]
