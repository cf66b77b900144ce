"""A total is never added to its parts, and parts alone are not taken for one. All is synthetic."""

import datetime as dt

import numpy as np
import pytest

from seawall.data.layouts.totals import find_total

RANDOM = np.random.default_rng(1)
PARTS = dict(zip("ABCDEF", RANDOM.poisson(RANDOM.uniform(5, 90, (6, 1)), (6, 12)), strict=True))
A, B, C, D, E, F = PARTS.values()
DAYS = [dt.date(2023, 1, 1) + dt.timedelta(n) for n in range(12)]


def down(columns):
    rows = (f"{d},{name},{n}" for name, x in columns.items() for d, n in zip(DAYS, x, strict=True))
    return "\n".join(["date,at,n", *rows]), {"repeated": "sum"}


def beside(columns):
    rows = (",".join(map(str, row)) for row in zip(DAYS, *columns.values(), strict=True))
    return "\n".join([",".join(["date", *columns]), *rows]), {"column": "*"}


def across(columns):
    rows = (",".join(map(str, [name, *x])) for name, x in {"at": DAYS, **columns}.items())
    return "\n".join(rows), {"repeated": "sum"}


@pytest.mark.parametrize("layout", [down, beside, across])
@pytest.mark.parametrize(
    "totals",
    [
        {"Land": A + B + C + D + E + F},
        {"Land": A + B + C + D + E + F + 1},
        {"Land": A + C + E},
        {"East": A + B + C, "West": D + E + F, "Land": A + B + C + D + E + F},
    ],
    ids=["all", "rounded", "some", "levels"],
)
def test_refused_by_its_label(refusal, layout, totals):
    text, keys = layout(PARTS | totals)
    assert "'Land'" in refusal(text, **keys)[0].cause


@pytest.mark.parametrize("layout", [down, beside, across])
def test_parts_are_added_up(read, layout):
    text, keys = layout(PARTS)
    assert read(text, **keys).values[:, 0].tolist() == (A + B + C + D + E + F).tolist()


@pytest.mark.parametrize("layout", [down, beside])
@pytest.mark.parametrize(
    "parts",
    [[A, 2 * A, 3 * A, 4 * A], [10_000 + A, 10_000 + B, 10_000 + C]],
    ids=["fixed", "alike"],
)
def test_parts_that_only_look_like_totals(read, layout, parts):
    text, keys = layout(dict(zip("WXYZ", parts, strict=False)))
    assert read(text, **keys).values[:, 0].tolist() == sum(parts).tolist()


def test_listed_parts_of_which_one_is_always_half(read):
    text, _ = beside({"young": 2 * A, "adult": 5 * A, "old": 3 * A})
    assert read(text, column=["young", "adult", "old"]).values[0] == 10 * A[0]
    row = read("a,b,c\n10000,20000,30000\n", kind="table", column={"5+": ["a", "b", "c"]})
    assert row.values.tolist() == [60000]


def test_nor_is_it_part_of_the_whole_of_shares(refusal):
    text, _ = down(PARTS | {"Land": A + B + C + D + E + F})
    assert "'Land' is a total" in refusal(text, label_column="at", out_of="all")[0].cause


def test_in_a_table(refusal):
    rows = [("0-9", 5120, 4871), ("10+", 30211, 33007)]
    text = "age,sex,n\n" + "".join(f"{x},m,{m}\n{x},f,{f}\n{x},both,{m + f}\n" for x, m, f in rows)
    assert "('both') is a total" in refusal(text, kind="table", repeated="sum")[0].cause


def test_no_false_alarm_among_independent_counts():
    random = np.random.default_rng(0)
    for _ in range(400):
        shape = random.integers(3, 12), random.integers(1, 30)
        counts = random.poisson(random.lognormal(random.uniform(-2, 5), 1, (shape[0], 1)), shape)
        amounts = ((day, f"x{part}", n) for (part, day), n in np.ndenumerate(counts))
        assert find_total(amounts) is None, counts


def test_counting_rows_beside_counts_is_questioned(listed):
    text = "date,{}\n2023-01-01,5\n2023-01-01,6\n"
    assert "Warning: The rows are" in listed(text.format("cases"), "--set", "repeated=count").err
    assert "Warning" not in listed(text.format("weight"), "--set", "repeated=count").err
