"""One small synthetic table, saved in the ways that people and their programs save it."""

import datetime as dt
import gzip
import io
import zipfile

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

from seawall.config import InputError, from_python
from seawall.data import Files, parse_source

DAYS = [dt.date(2021, 3, day) for day in (12, 13, 14)]
VALUES = [1234.5, 0, np.nan]
PLAIN = "date,cases\n2021-03-12,1234.5\n2021-03-13,0\n2021-03-14,\n"
KOREAN = PLAIN.replace("date,cases", "일자,국내 발생 확진자")

FORMS = {
    "plain": PLAIN,
    "byte-order mark": PLAIN.encode("utf-8-sig"),
    "utf-16": PLAIN.encode("utf-16"),
    "utf-16 with no mark": PLAIN.encode("utf-16-be"),
    "windows line ends": PLAIN.replace("\n", "\r\n"),
    "old mac line ends": PLAIN.replace("\n", "\r"),
    "no last line end": PLAIN.strip(),
    "tabs": PLAIN.replace(",", "\t"),
    "semicolons and decimal commas": PLAIN.replace(",", ";").replace("1234.5", "1.234,5"),
    "separator line": "sep=;\n" + PLAIN.replace(",", ";"),
    "thousands": PLAIN.replace("1234.5", '"1,234.5"'),
    "thin spaces": PLAIN.replace("1234.5", "1\u202f234.5"),
    "exponent": PLAIN.replace("1234.5", "1.2345E+03"),
    "padding": PLAIN.replace(",", " , "),
    "capitals": PLAIN.upper(),
    "trailing separators": PLAIN.replace("\n", ",\n"),
    "empty rows": PLAIN.replace("\n", "\n,\n\n"),
    "title and notes": f"Cases as of 2021-03-15\n\n{PLAIN}\nSource: synthetic\n",
    "total first": PLAIN.replace("cases\n", "cases\nTotal,1234.5\n"),
    "total last": PLAIN + "Total,1234.5\n",
    "repeated heading": PLAIN.replace(",0\n", ",0\ndate,cases\n"),
    "newest first": "date,cases\n2021-03-14,\n2021-03-13,0\n2021-03-12,1234.5\n",
    "dash and NA": PLAIN.replace(",0", ",-").replace("14,", "14,NA"),
    "short row": PLAIN.replace("14,", "14"),
    "note over two lines": "date,cases,note\n" + PLAIN[11:].replace(",0", ',0,"late,\nreport"'),
}


def assert_is_the_table(series):
    assert series.last.tolist() == DAYS
    assert_array_equal(series.values[:, 0], VALUES)


@pytest.mark.parametrize("form", FORMS)
def test_text(read, form):
    assert_is_the_table(read(FORMS[form], column="cases"))


@pytest.mark.parametrize(
    "spelling",
    [
        *("%Y/%m/%d", "%Y%m%d", "%Y. %m. %d.", "%Y년 %m월 %d일", "%d.%m.%Y", "%m/%d/%Y"),
        *("%d-%b-%Y", '"%B %d, %Y"', "%Y-%m-%dT23:30:00+09:00", "%m/%d/%Y 12:00 AM"),
    ],
)
def test_dates(read, spelling):
    text = PLAIN
    for day in DAYS:
        text = text.replace(str(day), day.strftime(spelling))
    assert_is_the_table(read(text))


@pytest.mark.parametrize(
    ("text", "encoding", "column"),
    [
        (KOREAN, "cp949", "국내 발생 확진자"),
        (PLAIN.replace("cases", "Fälle"), "cp1252", "Fälle"),
    ],
)
def test_code_page_is_found_and_noted(read, text, encoding, column):
    series = read(text.encode(encoding), column=column)
    assert_is_the_table(series)
    assert encoding in series.notes[0]


def test_stated_settings_settle_what_is_ambiguous(read):
    text = "дата;случаи\n01/02/21;1.234\n".encode("cp1251")
    keys = {"encoding": "cp1251", "date_order": "day-month-year", "decimal": "comma"}
    series = read(text, column="случаи", **keys)
    assert (series.last.tolist(), series.values.tolist()) == ([dt.date(2021, 2, 1)], [[1234]])


def test_file_name_with_spaces_and_korean_letters(read):
    series = read(KOREAN, file="확진자 현황 (3월).csv")
    assert_is_the_table(series)
    assert str(series.places[1]) == "확진자 현황 (3월).csv:3"


def test_text_under_the_name_of_a_workbook(read):
    assert_is_the_table(read(FORMS["tabs"], file="cases.xls"))


def test_workbook_with_titles_totals_and_mixed_cells(read, workbook):
    rows = [["Synthetic cases"], [], ["date", "cases"], ["Total", 1234.5]]
    rows += [[dt.datetime(2021, 3, 12, 9), 1234.5], ["2021-03-13", "-"], [20210314, None]]
    series = read(workbook(Daily=rows, Empty=[]), file="cases.xlsx")
    assert_is_the_table(series)
    assert str(series.places[0]) == "cases.xlsx[Daily]:5"


@pytest.mark.parametrize("sheet", ["Second", 2])
def test_sheet_by_name_or_number(read, workbook, sheet):
    sheets = {name: [["date", "n"], [DAYS[0], n]] for n, name in enumerate(["First", "Second"])}
    assert read(workbook(**sheets), sheet=sheet).values.tolist() == [[1]]


def test_merged_headings_in_a_workbook_and_its_csv(read, workbook):
    rows = [["date", "men", "", "women", ""], ["", "ill", "dead", "ill", "dead"]]
    rows.append(["2021-03-12", 1, 2, 4, 8])

    def merge(book):
        for cells in ("A1:A2", "B1:C1", "D1:E1"):
            book["Daily"].merge_cells(cells)

    for saved in (workbook(merge, Daily=rows), "\n".join(",".join(map(str, r)) for r in rows)):
        assert read(saved, column="women / ill").values.tolist() == [[4]]
        assert read(saved, column="* / dead").values.tolist() == [[10]]


@settings(max_examples=150)
@given(
    st.sampled_from(["series", "table", "matrix", "line_list"]),
    st.sampled_from([PLAIN, "age,0-9,10+\n0-9,1,2\n10+,3,4\n", "age,report\n5,2021-03-01\n"]),
    st.integers(0, 60),
    st.integers(0, 30),
    st.text('019-,;\t\n".+ a한', max_size=8),
)
def test_a_damaged_file_is_read_or_refused_but_never_crashes(
    tmp_path_factory, kind, text, at, lost, gained
):
    path = tmp_path_factory.getbasetemp() / "damaged.csv"
    path.write_text(text[:at] + gained + text[at + lost :], encoding="utf-8")
    source = parse_source(from_python({"kind": kind, "file": path}, "cases"), path.parent)
    try:
        outcome = getattr(Files(), f"read_{kind}".removesuffix("_series"))(source).origin
    except InputError as error:
        outcome = error.problems
    assert outcome


def parquet(**columns):
    pd.DataFrame(columns).to_parquet(saved := io.BytesIO())
    return saved.getvalue()


@pytest.mark.parametrize("dates", [DAYS, pd.to_datetime(DAYS), list(map(str, DAYS))])
def test_parquet(read, dates):
    assert_is_the_table(read(parquet(date=dates, cases=VALUES)))


def test_line_list_in_parquet(read):
    ages = pd.Categorical(["0-9", "0-9", None, "10+"])
    cases = read(parquet(age=ages, report=[DAYS[0]] * 4, onset=[None] * 4), kind="line_list")
    assert (cases.labels, cases.count.tolist()) == (("0-9", "10+"), [2, 1])
    assert cases.dropped[0].first.line == 4


def test_archives(read):
    with zipfile.ZipFile(saved := io.BytesIO(), "w") as archive:
        archive.writestr("data/cases.csv", PLAIN)
        archive.writestr("Info.pdf", "%PDF")
    assert_is_the_table(read(saved.getvalue()))
    assert_is_the_table(read(gzip.compress(PLAIN.encode())))


@pytest.mark.parametrize("save", [gzip.compress, lambda _: parquet(date=DAYS, cases=VALUES)])
def test_a_file_that_is_cut_short(refusal, save):
    assert "cannot be read" in refusal(save(PLAIN.encode())[:-20])[0].cause


def test_only_the_wanted_rows_of_a_long_file_are_kept(read, refusal, monkeypatch):
    for module in ("limits", "layouts.row_filter"):
        monkeypatch.setattr(f"seawall.data.{module}.MAX_CELLS", 3000)
    days = [DAYS[0] + dt.timedelta(n) for n in range(100)]
    text = "at,date,n\n" + "".join(f"Town {at},{day},{at}\n" for at in range(30) for day in days)
    series = read(text, where={"at": "town 29"})
    assert (series.last.tolist(), series.places[-1].line) == (days, 3001)
    assert "Pick fewer rows with 'where'" in refusal(text)[0].cure
    assert refusal(text, where={"at": "Twon 29"})[0].cure == "Did you mean 'Town 29'?"


def test_a_sheet_of_notes_and_cells_merged_down_the_side(read, workbook):
    rows = [["date", "at", "n"], [DAYS[0], "N", 1], [None, "S", 2]]
    book = workbook(lambda book: book["Data"].merge_cells("A2:A3"), Notes=[["Read me"]], Data=rows)
    assert read(book, where={"at": "S"}).values.tolist() == [[2]]


def test_the_thousands_mark_shows_beside_small_numbers(read):
    values = ["987", "1.234", "999", "2.500", "12.001"]
    text = "date;n\n" + "".join(f"2021-03-0{day};{n}\n" for day, n in enumerate(values, 1))
    assert read(text).values[:, 0].tolist() == [987, 1234, 999, 2500, 12001]


def test_open_document_spreadsheet(read):
    cells = {
        str: 'office:value-type="string"><text:p>{}</text:p>',
        dt.date: 'office:value-type="date" office:date-value="{}">',
        float: 'office:value-type="float" office:value="{}">',
    }
    rows = [["date", "cases"], [DAYS[0], 1234.5], [DAYS[1], 0.0], [DAYS[2]]]
    table = "".join(
        "<table:table-row>"
        + "".join(f"<table:table-cell {cells[type(x)].format(x)}</table:table-cell>" for x in row)
        + "</table:table-row>"
        for row in rows
    )
    with zipfile.ZipFile(saved := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", f'<table:table table:name="Daily">{table}</table:table>')
    assert_is_the_table(read(saved.getvalue()))
