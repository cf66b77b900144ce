"""Every refusal names its line and its cause."""

import io
import zipfile

import pytest

from seawall.config import InputError
from seawall.data import Files, limits

HEAD = "date,cases\n2021-03-01,1\n"
TWO = "date,a,b\n2021-03-01,1,2\n"
STACKED = "date,men,,women,\n,ill,dead,ill,dead\n2021-03-01,1,2,3,4\n"
SHA = "sha256: " + "a" * 64


@pytest.mark.parametrize(
    ("content", "keys", "line", "message"),
    [
        (HEAD + "2021-03-02,12%\n", {}, 3, "'12%' under 'cases' is a percentage, but"),
        (HEAD + "2021-03-02,1e999\n", {}, 3, "is not a number."),
        (HEAD + '2021-03-02,"0,5"\n', {"decimal": "point"}, 3, "with a decimal point"),
        ("date;n\n2021-03-01;7\n2021-03-02;1.234\n", {}, 3, "could be 1.234 or 1234"),
        (HEAD + "2021-03-02,1e300\n", {"scale": 1e300}, 3, "The value is too large"),
        (HEAD + "2021-02-30,2\n", {}, 3, "'2021-02-30' is not a date."),
        (HEAD + "2021-0302,2\n", {}, 3, "'2021-0302' is not a date."),
        (HEAD + ",2\n2021-03-03,3\n", {}, 3, "has values but no date"),
        (HEAD + "2021-03-01,2\n", {}, 3, "given twice; the first is at cases.csv:2"),
        ("date,n\n01/02/2021,1\n", {}, 2, "could have the day or the month first"),
        ("date,n\n21/02/20,1\n", {}, 2, "does not show which part is the year"),
        (HEAD + "2021-03-02,1,234\n", {}, 3, "3 cells, but the headings have 2"),
        (HEAD + '2021-03-02,"2\n2021-03-03,3\n', {}, 3, "A quote opens here"),
        (HEAD + '2021-03-02,"' + "x" * 200_000, {}, 3, "too long to read"),
        (HEAD + "2021-03-02,-\n", {"cumulative": True}, 3, "was above zero before"),
        ("2021-03-01,1\n", {}, 1, "no headings above"),
        ("date\n2021-03-01\n", {}, 2, "dates but no values"),
        ("day,cases\n1,2\n", {}, None, "No column holds dates"),
        (" \n", {}, None, "The file is empty"),
        ("<html><table>", {}, None, "a web page"),
        (b"%PDF-1.7", {}, None, "not CSV, a workbook or Parquet"),
        (HEAD.encode() + b"\xe4", {"encoding": "utf-8"}, None, "not valid utf-8"),
        (b"date,\x81\x20\x8d\xff\n", {}, None, "not text in a known encoding"),
        (b"PK\x03\x04 cut short", {}, None, "The workbook cannot be read"),
    ],
    ids=lambda value: value[:24] if isinstance(value, str) else "",
)
def test_in_the_file(refusal, content, keys, line, message):
    (problem,) = refusal(content, **keys)
    assert (problem.place.source, problem.place.line) == ("cases.csv", line)
    assert message in str(problem)


@pytest.mark.parametrize(
    ("content", "keys", "line", "message"),
    [
        (HEAD, "column: csaes", 2, "Did you mean 'cases'?"),
        (HEAD, "column: x*", 2, "no column that matches 'x*'"),
        (TWO, "", 1, "Choose with 'column', from 'a', 'b'"),
        (TWO.replace(",b", ",a"), "column: a", 2, "2 columns of cases.csv have the heading"),
        (STACKED, "column: ill", 2, "Use one of 'men / ill', 'women / ill'"),
        ("a,b,n\n2021-03-01,2021-03-02,1\n", "", 1, "dates in several columns"),
        (TWO, "date_column: a", 2, "holds no dates"),
        (TWO, "date_column: '?'", 2, "matches several columns"),
        (HEAD, "sheet: 1", 2, "not a workbook"),
        (HEAD, "from: 2022-01-01", 1, "These data have no values"),
        (HEAD, "cumulative: true", 1, "need two values"),
        (HEAD, "cumulative: true\nuntil: 2020-01-01", 1, "These data have no values"),
        (HEAD, SHA, 1, "has the SHA-256"),
        ("date,at,n\n2021-03-01,North,1\n", "where: {at: Nroth}", 2, "Did you mean 'North'?"),
        (TWO, "where: {a: 1}\nunless: {b: 2}", 1, "meets all the conditions"),
    ],
)
def test_between_the_study_and_the_file(folder, refusal, content, keys, line, message):
    (folder / "cases.csv").write_text(content)
    (problem,) = refusal(yaml=f"file: cases.csv\n{keys}")
    assert str(problem.place) == f"study.yaml:{line}"
    assert message in str(problem)


@pytest.mark.parametrize(
    ("yaml", "line", "message"),
    [
        ("cases.csv", 1, "should say where its data are"),
        ("column: a", 1, "Add 'file', 'url' or 'values'"),
        ("file: a\ncolum: a", 2, "Did you mean 'column'?"),
        ("file: a\nkind: tabel", 2, "Did you mean 'table'?"),
        ("file: a\nkind: table\ncumulative: true", 3, "has no key 'cumulative'"),
        ("file: a\nkind: matrix\ncolumn: a", 3, "needs 'from_column'"),
        ("file: a\nkind: line_list\nimported: {a: b, c: d}", 3, "needs one column"),
        ("file: http://127.0.0.1/a", 1, "'file' is an address"),
        ("url: http://127.0.0.1/a", 1, "'url' needs 'sha256'"),
        (f"url: cases.csv\n{SHA}", 1, "not a web address"),
        ("file: a\nsha256: abc", 2, "64 hexadecimal digits"),
        ("file: a\nby: age", 2, "'by' needs 'column'"),
        ("file: a\nby: age\ncolumn: a", 3, "'column' needs labels"),
        ("file: a\ncolumn: {old: a}", 2, "no dimension"),
        ("file: a\ncolumn: []", 2, "names no column"),
        ("file: a\ncumulative: true\ncovers: 7", 3, "does not go with"),
        ("file: a\ncovers: 0", 2, "between 1 and 366"),
        ("file: a\nscale: 0", 2, "above 0"),
        ("file: a\nencoding: klingon", 2, "no encoding 'klingon'"),
        ("file: a\nfrom: 2021-03-02\nuntil: 2021-03-01", 3, "'until' is before 'from'"),
        ("values: {2021-03-01: 1}\nfile: a", 2, "'file' is for a file"),
        ("values: {}", 1, "There are no values"),
        ("kind: table\nvalues: {}", 2, "There are no values"),
        ("2021-03-01: 1\n2021-3-1: 2", 2, "given twice"),
        ("2021-03-01: 1\n2021-03-02: many", 2, "should be a number"),
        ("2021-03-01: {a: 1, b: 2}", 1, "but no dimension"),
        ("by: age\nvalues: {2021-03-01: 1}", 2, "a value for each age"),
        ("file: absent.csv", 1, "There is no file"),
        ("file: .", 1, "is not a file"),
    ],
)
def test_in_the_study(refusal, yaml, line, message):
    (problem,) = refusal(yaml=yaml)
    assert str(problem.place) == f"study.yaml:{line}"
    assert message in str(problem)


def test_misspelt_file(folder, refusal):
    (folder / "cases.csv").write_text(HEAD)
    assert refusal(file="case.csv")[0].cure == "Did you mean 'cases.csv'?"


def test_data_of_another_kind(source):
    with pytest.raises(InputError, match="are a line list, but are used as a series"):
        Files().read(source(file="a", kind="line_list"))


def test_all_mistakes_come_at_once(refusal):
    in_file = refusal(HEAD + "2021-03-02,l2\n2021-03-32,1\n2021-03-01,2\n")
    in_study = refusal(yaml="file: a\nscale: -1\ndash: no\ncovres: 7")
    assert [problem.place.line for problem in (*in_file, *in_study)] == [3, 4, 5, 2, 3, 4]


def test_a_fault_in_every_row_does_not_fill_the_screen(refusal):
    problems = refusal(HEAD + "2021-03-01,2\n" * 500)
    assert (len(problems), problems[-1].cause) == (11, "There are 490 more problems from here on.")


def test_sheets(refusal, workbook):
    book = workbook(Cases=[["a"]], Deaths=[["b"]])
    assert "several sheets: 'Cases', 'Deaths'" in refusal(book)[0].cause
    assert refusal(book, sheet="Death")[0].cure == "Did you mean 'Deaths'?"
    assert refusal(workbook(Cases=[]))[0].cause == "The workbook is empty."


def archive(content, *names):
    with zipfile.ZipFile(saved := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as file:
        for name in names:
            file.writestr(name, content)
    return saved.getvalue()


def test_archive_of_several_files(refusal):
    assert "2 files: 'a.csv', 'b.csv'" in refusal(archive(HEAD, "a.csv", "b.csv"))[0].cause


@pytest.mark.parametrize("kind", ["series", "line_list"])
def test_large_file_is_refused_unread(folder, refusal, monkeypatch, kind):
    limit = limits.MAX_FILE_BYTES
    with (folder / "large.csv").open("wb") as file:
        file.truncate(limit + 1)
    monkeypatch.delattr("pathlib.Path.read_bytes")
    assert f"limit of {limit:,} bytes" in refusal(file="large.csv", kind=kind)[0].cause


def test_too_many_cells(refusal, workbook):
    def add_stray_cell(book):
        book["Daily"]["XFD1048576"] = 1

    one_wide_row = HEAD * 1500 + "," * 3000
    for content in ("," * 5_000_001, one_wide_row, workbook(add_stray_cell, Daily=[["date"]])):
        assert "over the limit of 5,000,000" in refusal(content)[0].cause


def test_workbook_that_unpacks_to_too_much(refusal, monkeypatch):
    monkeypatch.setattr("seawall.data.formats.spans.MAX_UNPACKED_BYTES", 1000)
    assert "unpacks to more" in refusal(archive(" " * 1001, "xl/workbook.xml"))[0].cause
