import datetime as dt
import hashlib
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
from numpy import nan
from numpy.testing import assert_array_equal

from seawall.config import InputError, from_python
from seawall.data import Files, parse_source


def march(**columns):
    """A file with a row for each day from 1 March. None leaves the day out."""
    rows = enumerate(zip(*columns.values(), strict=True), 1)
    lines = [f"2021-03-{day:02}," + ",".join(map(str, row)) for day, row in rows if None not in row]
    return "\n".join([",".join(["date", *columns]), *lines])


def periods(series):
    return [
        (a.day, b.day) for a, b in zip(series.first.tolist(), series.last.tolist(), strict=True)
    ]


def test_blank_zero_and_absent_stay_distinct(read):
    series = read(march(cases=[5, "", 0, None, 7]))
    assert periods(series) == [(1, 1), (2, 2), (3, 3), (5, 5)]
    assert_array_equal(series.values[:, 0], [5, nan, 0, 7])
    assert "No row covers 1 day between the first and the last." in series.notes
    assert "A value is blank, not zero, on 2021-03-02." in series.notes
    assert [place.line for place in series.places] == [2, 3, 4, 5]


@pytest.mark.parametrize(("keys", "expected"), [({}, 0), ({"dash": "blank"}, nan)])
def test_dash(read, keys, expected):
    assert_array_equal(read(march(cases=[5, "-"]), **keys).values[:, 0], [5, expected])


def test_a_sum_with_a_blank_part_is_blank(read):
    series = read(march(men=[1, ""], women=[2, 3]), column=["men", "women", "*men"])
    assert_array_equal(series.values[:, 0], [3, nan])


def test_labels_follow_the_study_and_not_the_file(read):
    series = read(march(a=[1], b=[2], c=[4]), by="age", column={"old": "c", "young": ["a", "b"]})
    assert (series.by, series.labels, series.values.tolist()) == ("age", ("old", "young"), [[4, 3]])


def test_a_difference_covers_the_days_since_the_last_known_total(read):
    series = read(march(total=[10, 12, "", None, 20, 19]), cumulative=True)
    assert periods(series) == [(2, 2), (3, 5), (6, 6)]
    assert series.values[:, 0].tolist() == [2, 8, -1]
    assert series.coverage_stated
    assert "The running total falls on 2021-03-06; negative values are kept." in series.notes


def test_a_difference_looks_back_before_from(read):
    text = march(total=[10, 12, 17, "revised"])
    series = read(text, cumulative=True, from_="2021-03-03", until="2021-03-03")
    assert series.values.tolist() == [[5]]


def test_a_running_total_that_begins_late_blanks_only_itself(read):
    text = march(a=[1, 3, 6], b=["", 10, 14])
    series = read(text, by="dose", column={"a": "a", "b": "b"}, cumulative=True)
    assert_array_equal(series.values, [[2, nan], [3, 4]])


def test_weekly_rows_are_not_taken_for_weekly_totals_unless_stated(read):
    text = "date,cases\n2021-03-07,70\n2021-03-14,140\n"
    unstated, stated = read(text), read(text, covers=7, scale=0.5)
    assert (unstated.spacing, unstated.coverage_stated) == (7, False)
    assert (periods(stated), stated.coverage_stated) == ([(1, 7), (8, 14)], True)
    assert stated.values.tolist() == [[35], [70]]


def test_conditions_pick_rows_from_a_long_file(read):
    text = "region,date,n\nNorth,2021-03-01,1\nSouth,2021-03-01,2\nSouth East,2021-03-01,?\n"
    assert read(text, where={"region": "North"}).values.tolist() == [[1]]
    series = read(text, where={"region": "South*"}, unless={"region": "* East"})
    assert series.values.tolist() == [[2]]
    assert "The conditions keep 1 of 3 rows." in series.notes


def test_one_of_several_columns_of_dates(read):
    series = read("from,to,n\n2021-03-01,2021-03-07,3\n", date_column="to")
    assert periods(series) == [(7, 7)]


def test_origin_and_description(read):
    text = march(cases=[1])
    series = read(text, about="Cases", source="Synthetic")
    assert series.origin.sha256 == hashlib.sha256(text.encode()).hexdigest()
    assert (series.origin.name, series.about, series.source) == ("cases.csv", "Cases", "Synthetic")


def test_values_in_the_study(read):
    series = read(yaml="2021-03-04: 0\n2021-03-01: 5\n2021-03-02:\n")
    assert_array_equal(series.values[:, 0], [5, nan, 0])
    assert [place.line for place in series.places] == [2, 3, 1]
    assert series.origin is None


def test_running_totals_by_label_in_the_study(read):
    values = {
        "2021-03-01": {"a": 1, "b": 2},
        "2021-03-03": {"b": 7, "a": 2},
        "2021-03-04": {"a": 4},
    }
    series = read(values=values, by="age", cumulative=True)
    assert_array_equal(series.values, [[1, 5], [2, nan]])


def from_object(value, folder):
    return Files().read(parse_source(from_python(value, "cases"), folder))


@pytest.mark.parametrize(
    "index",
    [
        pd.date_range("2021-03-01", periods=3),
        pd.date_range("2021-03-01", periods=3, tz="Asia/Seoul"),
        pd.period_range("2021-03-01", periods=3, freq="D"),
        [dt.date(2021, 3, day) for day in (1, 2, 3)],
    ],
)
@pytest.mark.parametrize(
    "values",
    [np.array([5, nan, 0]), pd.array([5, None, 0], "Int64"), [Decimal(5), None, Decimal(0)]],
)
def test_pandas_series(folder, index, values):
    series = from_object(pd.Series(values, index), folder)
    assert periods(series) == [(1, 1), (2, 2), (3, 3)]
    assert_array_equal(series.values[:, 0], [5, nan, 0])


def test_data_frame_names_its_dimension(folder):
    frame = pd.DataFrame({"young": [1, 2], "old": [3, nan]}, pd.date_range("2021-03-01", periods=2))
    series = from_object(frame.rename_axis(columns="age"), folder)
    assert (series.by, series.labels) == ("age", ("young", "old"))
    assert_array_equal(series.values, frame)


@pytest.mark.parametrize(
    ("index", "cause"),
    [
        (pd.to_datetime(["2021-03-01 08:00", "2021-03-01 20:00"]), "A date is given twice"),
        ([0, 1], "should be a date"),
    ],
)
def test_pandas_index_that_is_not_of_days(folder, index, cause):
    with pytest.raises(InputError, match=cause):
        from_object(pd.Series([1, 2], index), folder)


def test_totals_as_of_midnight_are_shifted_before_they_are_cut(read):
    text = "date,doses\n2021-03-08,70\n2021-03-15,100\n2021-03-22,150\n"
    series = read(text, cumulative=True, begins="2021-03-01", shift=-1, until="2021-03-14")
    assert series.first.astype(str).tolist() == ["2021-03-01", "2021-03-08"]
    assert series.last.astype(str).tolist() == ["2021-03-07", "2021-03-14"]
    assert series.values.ravel().tolist() == [70, 30]
    assert "Every date is moved 1 day earlier." in series.notes
