"""What `out_of` and cells like `<5` leave in a series, through each later step."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from seawall.data.disaggregate import share_out
from seawall.data.regrouping import regroup

SURVEYS = "date,hits,tested\n2021-03-01,1,40\n2021-03-02,4,30\n2021-03-02,2,10\n2021-03-04,<5,50\n"
SHARES = {"column": "hits", "out_of": "tested", "repeated": "sum"}
AGES = "date,age,hits,tested\n2021-03-01,0-9,1,10\n2021-03-01,10-19,<5,40\n2021-03-01,20-29,9,30\n"
COUNTS = "date,a,b\n2021-03-01,<5,≤10\n2021-03-02,<5,12\n2021-03-04,8,13\n"


def ranges(series):
    """By value: the least, the most if it is a count, and the bound if it is not."""
    ends = series.values + series.margins * np.array([-1, 1, 1])[:, None, None]
    return ends.reshape(3, -1).T


@pytest.mark.parametrize(
    ("keys", "sizes"),
    [
        ({}, [40, 40, 50]),
        ({"repeated": "last", "from_": "2021-03-02"}, [10, 50]),
        ({"until": "2021-03-02", "absent": "zero"}, [40, 40]),
        ({"absent": "zero"}, None),
        ({"scale": 100}, None),
    ],
)
def test_sizes_stay_while_they_keep_their_meaning(read, keys, sizes):
    found = read(SURVEYS, **SHARES | keys).sizes
    assert (found is None) if sizes is None else (found[:, 0].tolist() == sizes)


def test_shares_of_all_labels_have_sizes_only_if_they_were_counts(read):
    keys = {"by": "variant", "column": {"a": "a", "b": "b"}, "out_of": "all"}
    assert_array_equal(read("date,a,b\n2021-03-01,3,9\n", **keys).sizes, [[12, 12]])
    assert read("date,a,b\n2021-03-01,0.25,0.75\n", **keys).sizes is None


def test_regrouping_keeps_sizes_unless_it_cuts_a_band(read):
    people = read("age,n\n0-9,100\n10-19,300\n20-24,50\n25-29,50\n", kind="table")
    by_age = read(AGES, label_column="age", column="hits", out_of="tested")
    merged = regroup(by_age, ["0-19", "20-29"], people, mean=True)
    assert_allclose(merged.sizes, [[1 / (0.25**2 / 10 + 0.75**2 / 40), 30]])
    assert_allclose(ranges(merged)[0, :2], [0.025, 0.1])
    assert regroup(by_age, ["0-24", "25-29"], people, mean=True).sizes is None
    assert regroup(by_age, ["0-19", "20-29"]).sizes is None
    of_all = read(AGES.replace("<5", "2"), label_column="age", column="hits", out_of="all")
    assert_array_equal(regroup(of_all, ["0-19", "20-29"]).sizes, [[12, 12]])


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({"column": "a"}, [[0, 4, 5], [0, 4, 5], [8, 8, 8]]),
        ({"column": ["a", "b"]}, [[0, 14, 15], [12, 16, 17], [21, 21, 21]]),
        ({"column": "a", "scale": 10, "from_": "2021-03-02"}, [[0, 40, 50], [80, 80, 80]]),
        ({"column": "a", "absent": "zero"}, [[0, 4, 5], [0, 4, 5], [0, 0, 0], [8, 8, 8]]),
        (
            {"column": "b", "cumulative": True, "begins": "2021-03-01"},
            [[0, 10, 10], [2, 12, 12], [1, 1, 1]],
        ),
    ],
)
def test_a_withheld_cell_leaves_a_range(read, keys, expected):
    assert_array_equal(ranges(read(COUNTS, **keys)), expected)


def test_ranges_follow_repeated_rows_shares_and_sharing_out(read):
    summed = read(SURVEYS.replace(",4,", ",<5,"), **SHARES)
    assert_allclose(ranges(summed)[1:], [[2 / 40, 6 / 40, 7 / 40], [0, 4 / 50, 5 / 50]])
    parts = read("date,x,y\n2021-03-01,1,3\n", by="age", column={"x": "x", "y": "y"})
    shared = share_out(read(COUNTS, column="a"), parts, "parts")
    assert_allclose(ranges(shared)[:2], [[0, 1, 1.25], [0, 3, 3.75]])


@pytest.mark.parametrize("suppressed", ["zero", "blank"])
def test_a_stated_meaning_leaves_no_range(read, suppressed):
    assert read(COUNTS, column="a", suppressed=suppressed).margins is None
