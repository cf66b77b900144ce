import datetime as dt
from itertools import permutations

import pandas as pd
import pytest
from numpy import nan
from numpy.testing import assert_array_equal

LABELS = ("0-9", "10-19", "20+")
ROWS = ["0-9,1,2,3", "10-19,4,5,6", "20+,7,8,9"]
SQUARE = [[1, 2, 3], [4, 5, 6], [7, 8, 9]]
HEAD = "age,0-9,10-19,20+\n"
MATRIX = HEAD + "\n".join(ROWS)


@pytest.mark.parametrize(
    ("content", "keys"),
    [
        ("age,people\n20+,0\n0-9,1500\n10-19,\n", {}),
        ('Synthetic\n\nband,people\nTotal,1500\n0-9,"1,500"\n10-19,NA\n20+,-\nA note\n', {}),
        ("연령\t인구\n계\t3\n0-9\t3\n10-19\t\n20+\t0\n".encode("utf-16"), {"scale": 500}),
        ("id,age,m,f\n1,0-9,700,800\n2,10-19,,1\n3,20+,0,0\n", {"column": ["m", "f"]}),
        ("n,group\n1500,0-9\n,10-19\n0,20+\n", {"label_column": "group"}),
        ("at,b,n\nA,0-9,1500\nB,0-9,1\nA,10-19,\nA,20+,0\n", {"where": {"at": "A"}}),
        (
            "at,a,b,c\nA,1,1,1\nB,1500,,0\n",
            {"where": {"at": "B"}, "column": {"0-9": "a", "10-19": "b", "20+": "c"}},
        ),
        (None, {"values": {"20+": 0, "10-19": None, "0-9": 1500}}),
        (None, {"values": pd.Series([1500, nan, 0], LABELS)}),
    ],
)
def test_table(read, content, keys):
    table = read(content, kind="table", **keys)
    assert (table.by, table.labels) == ("age", LABELS)
    assert_array_equal(table.values, [1500, nan, 0])


def test_single_years_in_a_workbook(read, workbook):
    rows = [["age", "people"], [10, 3], [2, 4], ["11+", 5]]
    table = read(workbook(People=rows), kind="table")
    assert (table.labels, table.values.tolist()) == (("2", "10", "11+"), [4, 3, 5])


def test_other_labels_keep_their_order(read):
    table = read("region,beds\nSouth,2\nNorth,1\n", kind="table", by="region")
    assert (table.by, table.labels) == ("region", ("South", "North"))


@pytest.mark.parametrize("rows", list(permutations(ROWS)))
def test_shuffled_rows_change_nothing(read, rows):
    text = HEAD + "\n".join(rows)
    assert read(text, kind="matrix").values.tolist() == SQUARE
    named = text.replace("0-9", "c").replace("10-19", "b").replace("20+", "a")
    assert read(named, kind="matrix", by="group").values.tolist() == SQUARE


LONG = [f"{a},{b},{SQUARE[i][j]},0" for i, a in enumerate(LABELS) for j, b in enumerate(LABELS)]


@pytest.mark.parametrize(
    ("content", "keys"),
    [
        (MATRIX.removeprefix("age"), {}),
        (",20+,0-9,10-19,Total\n<10,3,1,2,6\n10 to 19,6,4,5,15\n20세 이상,9,7,8,24\n", {}),
        (HEAD + "0-9,1,4,7\n10-19,2,5,8\n20+,3,6,9\n", {"transpose": True}),
        (
            f"setting,{HEAD}" + "".join(f"home,{row}\nwork,{row}0\n" for row in ROWS),
            {"where": {"setting": "home"}},
        ),
        (
            "\n".join(["age,from_age,value,lower", *LONG]),
            {"from_column": "from_age", "column": "value"},
        ),
        ("1,2,3\n4,5,6\n7,8,9\n", {"labels": list(LABELS)}),
        ("9;6;3\r\n8;5;2\r\n7;4;1\r\n\r\n", {"labels": list(LABELS[::-1]), "transpose": True}),
        (None, {"values": pd.DataFrame(SQUARE, LABELS, LABELS).iloc[::-1]}),
    ],
)
def test_matrix(read, content, keys):
    matrix = read(content, kind="matrix", **keys)
    assert (matrix.labels, matrix.values.tolist()) == (LABELS, SQUARE)


@pytest.mark.parametrize(
    ("kind", "content", "line", "message"),
    [
        ("table", "age,n\n0-9,1\n0-9,2\n", 3, "'0-9' is given twice; the first is at cases.csv:2"),
        ("table", "age,n\n0-9,1\n10+,many\n", 3, "is not a number"),
        ("table", "age,n\n0-9,1\n,2\n10+,3\n", 3, "no label"),
        ("table", "0-9,1\n10+,2\n", 1, "where a heading should be"),
        ("table", "age,n\n", 1, "no rows below"),
        ("table", "age\n0-9\n", None, "No table of two columns"),
        ("table", "age,n\n0-9,\n", None, "no values"),
        ("table", "age,n\n0-9,1\nretired,2\n", None, "'retired' are not ages"),
        ("table", "age,n\n" + "".join(f"x{i},1\n" for i in range(1001)), None, "limit of 1,000"),
        ("matrix", MATRIX.replace(",5,", ",,"), 3, "'10-19', '10-19' is blank or negative"),
        ("matrix", MATRIX.replace(",8,", ",-8,"), 4, "blank or negative"),
        ("matrix", MATRIX.replace("20+,7", "21+,7"), 4, "The row '21+' has no column"),
        ("matrix", MATRIX + "\n0~9,1,2,3", 5, "given twice"),
        ("matrix", MATRIX.replace(",20+\n", ",0-9\n"), 1, "Two columns are '0-9'"),
        ("matrix", HEAD + "\n".join(ROWS[:2]), None, "no row '20+'"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_mistakes(refusal, kind, content, line, message):
    (problem,) = refusal(content, kind=kind)
    assert problem.place.line == line
    assert message in problem.cause


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (MATRIX, "remove 'labels'"),
        ("1,2\n3,4\n", "3 labels, but cases.csv has 2 rows of 2"),
        ("1,2,3\n4,,6\n7,8,9\n", "3 rows of 2 or 3"),
    ],
)
def test_labels_need_a_square_of_bare_numbers(refusal, content, words):
    (problem,) = refusal(content, kind="matrix", labels=list(LABELS))
    assert words in str(problem)


def test_a_row_of_labelled_columns_must_be_one(refusal):
    (problem,) = refusal("at,n\nA,1\nB,2\n", kind="table", column={"0+": "n"})
    assert "Pick one with 'where'" in problem.cure


def test_band_that_a_spreadsheet_turned_into_a_date(refusal, workbook):
    rows = [["age", "people"], ["0-4", 1], [dt.date(2021, 5, 9), 2]]
    assert "turned it into a date" in refusal(workbook(People=rows), kind="table")[0].cure
