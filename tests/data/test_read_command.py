"""`seawall read`, on synthetic files."""

import re
import shlex

import pytest

LONG = "date,region,cases,deaths\n" + "".join(
    f"2021-03-0{day},{region},{day * size},{day % 2}\n"
    for day in (2, 1)
    for region, size in (("South", 10), ("North", 1))
)
ACROSS = "state,country,lat,3/13/21,3/14/21\nEast,A,1.5,1,2\nWest,A,2.5,10,20\n,B,3.5,5,\n"


def rows(ended):
    assert ended.status == 0, ended.err
    head, *lines = ended.out.splitlines()
    assert head == "date,series,value"
    return lines


def test_values_go_to_the_output_and_inferences_aside(listed):
    ended = listed('Report\nDatum;Fälle, neu\n14.03.2021;0,5\n13.03.2021;1.200\n15.03.2021;"."\n')
    assert rows(ended) == [
        '2021-03-13,"Fälle, neu",1200',
        '2021-03-14,"Fälle, neu",0.5',
        '2021-03-15,"Fälle, neu",',
    ]
    for inferred in ("semicolons", "day-month-year", "decimal comma", "1 ('Report')", "sorted"):
        assert inferred in ended.err


def test_each_place_and_column_is_a_series(listed):
    assert rows(listed(LONG))[:3] == [
        "2021-03-01,North / cases,1",
        "2021-03-02,North / cases,2",
        "2021-03-01,North / deaths,1",
    ]
    assert rows(listed(LONG, "--column", "CASES"))[-1] == "2021-03-02,South,20"
    chosen = listed(LONG, "--column", "cases", "--where", "region=South", "--where", "date=*-01")
    assert rows(chosen) == ["2021-03-01,cases,10"]


def test_values_for_one_column_are_alternatives(listed):
    both = listed(LONG, "--where", "region=North", "--where", "region=South")
    assert rows(both) == rows(listed(LONG))


def test_dates_across(listed):
    assert rows(listed(ACROSS, "--where", "country=B")) == ["2021-03-13,B,5", "2021-03-14,B,"]
    assert rows(listed(ACROSS, "--column", "* / A")) == [
        "2021-03-13,* / A,11",
        "2021-03-14,* / A,22",
    ]
    assert "cases.csv:3: 'some' under 'West / A'" in listed(ACROSS.replace("20\n", "some\n")).err


def test_running_totals_are_printed_as_they_are_unless_asked(listed):
    text = "date,n\n" + "".join(f"2021-03-{day:02},{day * day}\n" for day in range(1, 13))
    assert rows(ended := listed(text))[-1] == "2021-03-12,n,144"
    assert "These look cumulative: 'n'. For differences, add --set cumulative=true." in ended.err
    assert rows(listed(text, "--set", "cumulative=true"))[-1] == "2021-03-12,n,23"


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("age,people\n0-9,1\n10+,2\nTotal,3\n", (), [",0-9,1", ",10+,2"]),
        (",a,b\na,1,2\nb,3,4\n", (), [",a / a,1", ",a / b,2", ",b / a,3", ",b / b,4"]),
        (
            "place,0-9,10-19,20+\nA,1,2,3\nB,4,5,6\n",
            ("--where", "place=B"),
            [",0-9,4", ",10-19,5", ",20+,6"],
        ),
        ("age,date\n34,2021-03-01\n34,2021-03-01\n", (), ["2021-03-01,34,2"]),
        ("id,date\n1,2021-03-01\n2,2021-03-01\n", (), ["2021-03-01,rows,2"]),
    ],
)
def test_tables_matrices_and_line_lists(listed, text, options, expected):
    assert rows(listed(text, *options)) == expected


@pytest.mark.parametrize(
    ("content", "option", "expected"),
    [
        ("date,n\n03/04/2021,1\n", "date_order=month-day-year", "2021-03-04,n,1"),
        ("date,n\n03/04/05,1\n", "date_order=year-month-day", "2003-04-05,n,1"),
        ("date;n\n2021-03-01;1.234\n", "decimal=comma", "2021-03-01,n,1234"),
        ("a,b,n\n2021-03-01,2021-03-02,1\n", "date_column=a", "2021-03-01,n,1"),
        ("date,n\n2021-03-01,1\n2021-03-01,2\n", "repeated=last", "2021-03-01,n,2"),
    ],
)
def test_what_is_ambiguous_is_refused_with_the_option_that_decides(
    listed, content, option, expected
):
    refused = listed(content)
    assert (refused.status, refused.out) == (2, "")
    assert f"--set {option}" in refused.err
    assert rows(listed(content, "--set", option)) == [expected]


def test_a_cure_can_be_pasted(listed):
    text = "date,health area,n\n2021-03-01,Far North,1\n2021-03-01,South,2\n"
    refused = listed(text, "--set", "out_of=n")
    pasted = re.search("--where [^;]+", refused.err)[0]
    assert rows(listed(text, *shlex.split(pasted))) == ["2021-03-01,n,1"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (("--where", "region"), "'region' is not COLUMN=VALUE"),
        (("--where", "region=Nroth"), "Did you mean 'North'?"),
        (("--column", "csaes"), "Did you mean 'cases'?"),
        (("--sheet", "2"), "Remove --sheet."),
        (("--set", "decimal=dot"), "no decimal mark 'dot'"),
        (("--set", "decimel=comma"), "Did you mean 'decimal'?"),
        (("--set", "unless={region"), "--set"),
    ],
)
def test_mistakes_in_the_options(listed, options, message):
    ended = listed(LONG, *options)
    assert (ended.status, ended.out) == (2, "")
    assert message in ended.err


def test_control_characters_do_not_reach_the_terminal(listed):
    assert "\x1b" not in listed("date,\x1b[2Jn\n2021-03-01,1\n").out


def test_a_heading_that_looks_like_a_formula_stays_text(listed):
    assert "2021-03-01,'=1+1,-5" in listed("date,=1+1\n2021-03-01,-5\n2021-03-02,7\n").out


def test_it_ends_with_the_period_the_span_the_total_and_a_plot(listed):
    text = "week,n\n" + "".join(
        f"2021-W0{w},{n}\n" for w, n in [(1, 0), (2, 700), (4, 1400), (5, 400)]
    )
    assert listed(text).err.splitlines()[-4:] == [
        "Each row is a week, Monday to Sunday, dated by its last day.",
        "The dates run from 2021-01-10 to 2021-02-07.",
        "n: 4 values, total 2,500, highest 1,400 on 2021-01-31",
        "  _= #:",
    ]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (LONG, "Each row is one day."),
        ("month,n\n2021-01,1\n2021-02,-2\n", "Each row is a month"),
        ("date,n\n2021-01-03,0\n2021-01-10,0\n", "one date, mostly 7 days after the one before"),
        ("age,n\n0-9,1\n10+,2\n", "2 values with no dates, total 3"),
    ],
)
def test_the_period_of_a_row(listed, text, words):
    assert words in listed(text).err


@pytest.mark.parametrize(
    ("text", "option"),
    [
        ("date,n\n#date,#affected\n2021-03-31,5\n", "column=n / #affected"),
        ("date,n\n#date,#affected\n2021-03-31,5\n", "column=#affected"),
        ("Year:,2021\ndate,n\n2021-03-31,5\n", "column=2021 / n"),
        ("Time,n\nYear 2021,9\nMarch 2021,5\nApril 2021,4\n", "unless={Time: Year*}"),
    ],
)
def test_keys_that_name_what_is_now_passed_over(listed, text, option):
    assert rows(listed(text, "--set", option))[0] == "2021-03-31,n,5"


def test_numbers_that_tell_rows_apart_are_no_values(listed):
    text = "date,dose,n\n" + "".join(f"2021-03-0{day},{x},7\n" for day in "123" for x in "12")
    assert rows(listed(text))[::3] == ["2021-03-01,1,7", "2021-03-01,2,7"]
