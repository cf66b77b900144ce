"""Synthetic counts with the faults of real reporting: each has its treatment and its note."""

import datetime as dt

import numpy as np
import pytest
from numpy import nan
from numpy.testing import assert_allclose, assert_array_equal

from seawall.config import InputError
from seawall.data import FileRequest, Files, find_population, find_series, regroup

MONDAY = dt.date(2021, 3, 1)
AGES = (
    "date,age,n,of\n2021-03-01,10+,3,10\n2021-03-01,0-9,1,10\n2021-03-01,Total,5,10\n"
    "2021-03-01,unknown,1,10\n2021-03-02,10+,4,0\n"
)


def daily(values, heading="n"):
    """From a Monday on. None leaves the day out."""
    rows = (f"{MONDAY + dt.timedelta(i)},{n}\n" for i, n in enumerate(values) if n is not None)
    return f"date,{heading}\n{''.join(rows)}"


def lengths(series):
    return ((series.last - series.first).astype(int) + 1).tolist()


def said(series, words):
    return any(words in note for note in series.notes)


@pytest.mark.parametrize("gap", [None, "", 0])
def test_monday_covers_the_weekend_that_it_catches_up(read, gap):
    series = read(daily([100] * 5 + [gap, gap, 290, 100, 100, 100, 100] * 3))
    assert lengths(series) == [1] * 5 + [3, 1, 1, 1, 1] * 3
    assert series.values.sum() == 500 + 690 * 3
    assert said(series, "6 days in 3 gaps, mostly on Saturday and Sunday. The next value, being")


def test_running_totals_that_stand_still_at_weekends(read):
    totals = np.cumsum([100] * 5 + [0, 0, 300, 100, 100, 100, 100] * 3)
    series = read(daily(totals), cumulative=True)
    assert_array_equal(series.values[:, 0] / lengths(series), 100)


def test_patients_in_beds_are_not_caught_up(read):
    series = read(daily([100] * 5 + [None, None, 104, 100, 100, 100, 100] * 3))
    assert set(lengths(series)) == {1}
    assert said(series, "cover their own day only")


def test_zeros_among_small_counts_are_true(read):
    assert set(lengths(read(daily([1, 1, 0, 3, 1, 1, 0, 0, 4, 1, 0, 3, 1])))) == {1}


def test_a_weekly_total_among_zeros(read):
    assert lengths(read(daily([700, *[0] * 6] * 4 + [700]))) == [1, 7, 7, 7, 7]


def test_a_weekly_total_among_blanks_does_not_pass_for_a_day(read):
    series = read(daily([700, *[""] * 6] * 4))
    with pytest.raises(InputError, match="mostly 7 days apart"):
        series.check_coverage(series.places[0])


def test_the_key_decides(read):
    assert lengths(read(daily([5, 5, None, 5]), catch_up=True)) == [1, 1, 2]
    text = daily([100] * 5 + [0, 0, 300, 100, 100, 100, 100] * 3)
    assert set(lengths(read(text, catch_up=False))) == {1}


def test_corrections_are_kept_or_spread(read):
    text = daily([10, "", 30, -8, 5])
    assert said(read(text), "below zero on 2021-03-04; negative values are kept")
    assert_allclose(read(text, corrections="spread").values[:, 0], [8, nan, 24, 0, 5])
    assert read(daily([1, -8]), corrections="spread").values[:, 0].tolist() == [1, -8]


def test_running_totals_that_are_not_declared_are_pointed_out(read):
    assert said(read(daily(range(100, 300, 10))), "not read as running totals")
    assert not said(read(daily([5, 9, 7, 12] * 5)), "running totals")


def test_a_running_total_that_lapses_to_zero(read):
    series = read(daily([10, 0, 16, 0, 2]), cumulative=True)
    assert (lengths(series), series.values[:, 0].tolist()) == ([2, 1, 1], [6, -16, 2])
    assert said(series, "drops to 0 and comes back is blank, on 2021-03-02")


def test_a_running_total_that_starts_with_a_leap(read):
    series = read(daily([0, 0, *range(5000, 5100, 10)]), cumulative=True)
    assert said(series, "leaps from 0 on 2021-03-03")


@pytest.mark.parametrize(
    ("keys", "expected"),
    [({}, [2.5, 5.5, nan]), ({"suppressed": "zero"}, [0, 0, nan]), ({"suppressed": "blank"}, nan)],
)
def test_withheld_counts(read, keys, expected):
    series = read(daily([7, "<5", "≤ 10", "[c]"]), **keys)
    assert_array_equal(series.values[1:, 0], expected)
    assert said(series, "A withheld value such as '<5'")


def test_signs_after_numbers(read):
    assert read(daily(["12*", "7 (p)", "3명"])).values[:, 0].tolist() == [12, 7, 3]
    assert read(daily(["12.5%", 0, "40 %"])).values[:, 0].tolist() == [12.5, 0, 40]


@pytest.mark.parametrize(("way", "value"), [("sum", 7), ("first", 3), ("last", 4)])
def test_repeated_dates(read, way, value):
    series = read("date,n\n2021-03-01,3\n2021-03-02,1\n2021-03-01,4\n", repeated=way)
    assert series.values[:, 0].tolist() == [value, 1]


def test_a_row_that_is_repeated_exactly_counts_once(read):
    series = read("date,n\n2021-03-01,3\n2021-03-01,3\n")
    assert (series.values.tolist(), said(series, "counts once, on 2021-03-01")) == ([[3]], True)


@pytest.mark.parametrize("whole", ["All", "Country"])
def test_a_total_is_not_added_to_its_parts(refusal, whole):
    parts = {"A": 1, "B": 2, "C": 4, whole: 7}
    rows = (f"2021-03-0{day},{at},{day * n}\n" for day in (1, 2, 3) for at, n in parts.items())
    (problem,) = refusal("date,at,n\n" + "".join(rows), repeated="sum")
    assert f"This row ('{whole}') is a total" in problem.cause


def test_labels_from_a_column(read):
    series = read(AGES, label_column="age", column="n")
    assert (series.by, series.labels) == ("age", ("0-9", "10+"))
    assert_array_equal(series.values, [[1, 3], [nan, 4]])
    assert said(series, "'Total', 'unknown' are left out")


def test_absent_rows_as_zero(read):
    series = read(AGES.replace("03-02", "03-03"), label_column="age", column="n", absent="zero")
    assert series.values.tolist() == [[1, 3], [0, 0], [0, 4]]


@pytest.mark.parametrize(
    ("whole", "expected"), [("of", [[0.1, 0.3], [nan, nan]]), ("all", [[0.25, 0.75], [nan, nan]])]
)
def test_counts_as_shares(read, whole, expected):
    assert_array_equal(read(AGES, label_column="age", column="n", out_of=whole).values, expected)


def test_labels_that_were_merged_cells(read):
    text = "at,date,n\nN,2021-03-01,1\n,2021-03-02,2\nS,2021-03-01,3\n,2021-03-02,4\n"
    assert read(text, where={"at": "S"}).values[:, 0].tolist() == [3, 4]
    whole = "at,date,n\nN,2021-03-01,1\n,2021-03-01,3\nN,2021-03-02,2\n,2021-03-02,4\n"
    assert read(whole, where={"at": None}).values[:, 0].tolist() == [3, 4]


@pytest.mark.parametrize(
    ("text", "holds", "inferred"),
    [
        (daily(range(100, 300, 10)), "cases", {"column": "n", "cumulative": True}),
        (daily(range(100, 300, 10), "new cases"), "cases", {"column": "new cases"}),
        (daily(range(100, 300, 10)), "severe", {"column": "n"}),
        (daily([70, *[None] * 6] * 3), "deaths", {"column": "n", "covers": 7}),
        (daily([70, *[""] * 6] * 3), "deaths", {"column": "n", "catch_up": True}),
        (daily([70, *[None] * 6] * 3), "severe", {"column": "n", "covers": 1}),
        (daily([9, -1, 4]), "boosters", {"column": "n", "corrections": "spread"}),
        ("id,date\n1,2021-03-01\n2,2021-03-01\n", "cases", {"repeated": "count", "absent": "zero"}),
        (
            "date,lineage,n\n2021-03-01,Alpha,1\n2021-03-01,Delta,2\n",
            "variants",
            {"by": "variant", "label_column": "lineage"},
        ),
    ],
)
def test_the_entry_that_is_found(folder, text, holds, inferred):
    (path := folder / "found.csv").write_text(text)
    found = find_series(FileRequest(path), holds, Files())
    assert found.entry == {"file": str(path), **inferred}
    assert found.reasons.keys() == inferred.keys()


def test_headings_that_do_not_decide(folder):
    (path := folder / "found.csv").write_text("date,pcr cases,rapid cases\n2021-03-01,1,2\n")
    with pytest.raises(InputError, match="from 'pcr cases', 'rapid cases'"):
        find_series(FileRequest(path), "cases", Files())


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (
            "Altersgruppe;m;w;Insgesamt\nunter 5;1;0;1\n5 bis unter 10;1;1;2\n10 und mehr;2;2;4\n",
            {},
        ),
        (
            "sexe;tranche;n\nH;0 à 4 ans;1\n;5 à 9 ans;2\n;10 ans et plus;4\n"
            "F;0 à 4 ans;9\n;5 à 9 ans;9\n",
            {"where": ("sexe=H",)},
        ),
        ("geo,age,value\nAT,Y_LT5,1\nAT,Y5-9,2\nAT,Y_GE10,4\nAT,TOTAL,7\nAT,UNK,0\n", {}),
        ("area,All ages,Aged 0-4,Aged 5-9,Aged 10+\nA,7,1,2,4\n", {}),
        (",People,\nedad,Hombres,Total\nDe 0 a 4 años,0,1\nDe 5 a 9 años,1,2\n10 y más,2,4\n", {}),
        ("age,sex,n\n0-4,m,1\n5-9,m,2\n10+,m,1\n10+,f,3\n", {"settings": ("repeated=sum",)}),
    ],
)
def test_populations_as_statistical_offices_write_them(folder, text, options):
    (path := folder / "people.csv").write_text(text, "utf-8")
    table = find_population(FileRequest(path, **options), Files()).series
    assert regroup(table, ["0-4", "5-9", "10+"]).values.tolist() == [1, 2, 4]
