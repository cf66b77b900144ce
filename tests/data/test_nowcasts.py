"""Dates of report and revisions. The lists are synthetic, unless a test takes `real_data`."""

import datetime as dt
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from support.reporting import DAYS, DELAYS, LIST, day, listed_cases, reported_share

from seawall.config import InputError
from seawall.data import Files

REVISED = """as_of,date,cases
2025-01-04,2024-12-28,80
2025-01-04,2025-01-04,90
2025-01-11,2024-12-28,84
2025-01-11,2025-01-04,101
2025-01-11,2025-01-11,120
"""


def values(series):
    return series.values.ravel().tolist()


def revisions(final, shares, step=1, *, is_cumulative=False):
    """A vintage each week, in which a value that is n weeks old has `shares[n]` of its final."""
    rows = ["as_of,date,cases"]
    for today in range(0, DAYS, 7):
        total = 0
        for date in range(0, today + 1, step):
            total = (
                total * is_cumulative + final(date) * [*shares, *[1] * DAYS][(today - date) // 7]
            )
            rows.append(f"{day(today)},{day(date)},{total}")
    return "\n".join(rows)


@pytest.mark.parametrize("growth", [1, 1.04, 0.96])
def test_steady_delays_are_learnt_exactly(read, growth):
    final = 1e5 * growth ** np.arange(DAYS)
    series = read(listed_cases(final), **LIST)
    assert series.values[:, 0] == pytest.approx(final * reported_share())
    assert series.triangle.shares(series.last) == pytest.approx(reported_share())
    _, value, lower, upper = series.nowcast
    assert value == pytest.approx(final, rel=2e-3)
    assert (lower <= value).all()
    assert (value <= upper).all()
    assert upper[-1] / lower[-1] < 1.1
    assert series.completed.triangle is None


@pytest.mark.parametrize("days", [DAYS, DAYS + 2, DAYS + 5])
def test_a_weekend_without_reports_is_allowed_for(read, days):
    series = read(listed_cases([1e4] * days, closed=(5, 6)), **LIST)
    assert series.completed.values == pytest.approx(1e4, rel=1e-6)


@pytest.mark.parametrize("shares", [(0.5, 0.9), (1.25,)])
@pytest.mark.parametrize(
    ("step", "keys"), [(7, {"covers": 7}), (1, {}), (1, {"cumulative": True}), (1, {"shift": -3})]
)
def test_revisions_up_or_down_teach_the_same(read, shares, step, keys):
    text = revisions(lambda _: 1e4, shares, step, is_cumulative="cumulative" in keys)
    series = read(text, scale=0.5, **keys)
    assert series.values[-1, 0] == pytest.approx(5e3 * shares[0])
    _, value, lower, upper = series.nowcast
    assert value == pytest.approx(5e3)
    assert lower[-1] < 5e3 < upper[-1]


def test_a_correction_that_was_made_once_is_not_expected_again(read):
    rows = [f"{day(n)},{day(n)},100" for n in range(0, DAYS, 7)]
    series = read("\n".join(["as_of,date,cases", *rows, f"{day(63)},{day(56)},300"]), covers=7)
    _, value, _, upper = series.nowcast
    assert (series.last[-1], value[-1]) == (day(63), 100)
    assert upper[-1] > 150


def test_small_counts_are_completed_from_the_days_before(read):
    random, held = np.random.default_rng(1), []
    for _ in range(12):
        counts = random.poisson(4 * np.array(DELAYS), (DAYS, len(DELAYS)))
        reported, value, lower, upper = read(listed_cases(counts), **LIST).nowcast[:, -3:]
        assert 1 < value[-1] < 12
        assert (lower >= reported).all()
        held += [*((lower <= counts[-3:].sum(axis=1)) & (counts[-3:].sum(axis=1) <= upper))]
    assert np.mean(held) >= 0.85


def test_labels_share_their_delays(read):
    young, old = (listed_cases([x] * DAYS).splitlines() for x in (1e4, 3e4))
    rows = [f"{young[0]},age", *(f"{x},0-59" for x in young[1:]), *(f"{x},60+" for x in old[1:])]
    series = read("\n".join(rows), label_column="age", **LIST)
    assert series.completed.values == pytest.approx(np.tile([1e4, 3e4], (DAYS, 1)))
    assert series.nowcast[1] == pytest.approx(4e4)


def test_weeks_are_nowcast_up_to_the_last_whole_one(read):
    rows = [f"2024-W{n:02},{day(7 * n - 3 + late)},50" for n in range(1, 10) for late in (0, 7)]
    series = read("\n".join(["onset,report,cases", *rows[:-1]]), **LIST)
    assert series.last[-1] == day(55)
    assert "Dated after 2024-03-01, the last day of report, and left out: 1 row." in series.notes
    assert values(series.completed) == pytest.approx([100] * 8)


def test_until_cuts_the_dates_and_not_the_reports(read):
    series = read(listed_cases([1000] * DAYS), from_=day(20), until=day(DAYS - 3), **LIST)
    assert series.triangle.as_of == day(DAYS - 1)
    assert values(series) == pytest.approx(1000 * reported_share()[20:-2])
    assert values(series.completed) == pytest.approx([1000] * (DAYS - 22))


def test_what_was_known_on_a_day_owes_nothing_to_later_rows(read, source):
    counts = np.random.default_rng(0).poisson(30, (DAYS, len(DELAYS)))
    expected = read(listed_cases(counts[:50]), **LIST)
    read(listed_cases(counts), **LIST)
    whole = source(file="cases.csv", **LIST)
    assert Files().read(replace(whole, known_on=day(49))).nowcast == pytest.approx(expected.nowcast)
    with pytest.raises(InputError, match="Nothing was known by 2023-12-31"):
        Files().read(replace(whole, known_on=day(-1)))


def test_odd_rows_are_counted_or_left_out_as_the_notes_say(read):
    text = """onset,report,cases
,2024-01-01,4
2024-01-02,2024-01-01,1
2024-01-01,2024-01-03,2
2024-01-01,2042-01-03,1
2042-01-01,2024-01-03,1
none,2024-01-04,3
2024-01-02,2024-01-04,1
"""
    series = read(text, **LIST)
    assert (values(series), series.triangle.as_of) == ([3, 2, 0, 0], day(3))
    notes = " ".join(series.notes)
    assert "before their date, and counted on it: 1 row" in notes
    assert "over 56 days late, and counted: 1 row" in notes
    assert "no date, 7 of 12 in all, are left out" in notes
    assert [each.code for each in series.doubts] == ["delays_unknown"]
    assert np.isnan(series.nowcast[3]).all()
    assert values(read(undated="spread", file="cases.csv", **LIST)) == [3, 9, 0, 0]


@pytest.mark.parametrize(("later", "codes"), [(500, []), (2000, ["undated_share_drifts"])])
def test_a_share_with_no_date_is_doubted_only_if_it_changes(read, later, codes):
    undated = [f"\n,{day(n)},{later if n > 55 else 500}" for n in range(DAYS)]
    text = listed_cases([1000] * DAYS) + "".join(undated)
    assert [each.code for each in read(text, **LIST).doubts] == codes
    spread = read(text, undated="spread", **LIST)
    assert (spread.doubts, values(spread)[30]) == ((), 1500)


def test_a_run_takes_the_latest_revision_and_a_backtest_the_one_then_known(read, source, listed):
    assert values(read(REVISED)) == [84, 101, 120]
    then = replace(source(file="cases.csv"), known_on=dt.date(2025, 1, 10))
    assert values(Files().read(then)) == [80, 90]
    assert Files().read(then).triangle is None
    assert listed(REVISED).out.split()[1:3] == ["2024-12-28,cases,84", "2025-01-04,cases,101"]
    assert values(
        read(REVISED.replace("as_of", "issue"), as_of_column="issue", date_column="date")
    ) == [84, 101, 120]


def test_an_empty_value_withdraws_an_earlier_one(read):
    series = read(REVISED + "2025-01-18,2025-01-04,\n")
    assert values(series) == pytest.approx([84, np.nan, 120], nan_ok=True)


def test_each_place_is_revised_by_itself(read):
    text = "as_of,date,place,cases\n2025-01-04,2025-01-04,A,1\n2025-01-04,2025-01-04,B,10\n"
    text += "2025-01-11,2025-01-04,A,2\n2025-01-11,2025-01-11,A,3\n2025-01-11,2025-01-11,B,30\n"
    assert values(read(text, as_of_column="as_of", repeated="sum")) == [12, 33]
    assert values(read(text, label_column="place", by="place")) == [2, 10, 3, 30]


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({"where": {"as_of": "2025-01-04"}}, [80, 90]),
        ({"repeated": "first"}, [80, 90, 120]),
        ({"repeated": "sum"}, [164, 191, 120]),
        ({"date_column": "as_of", "repeated": "last"}, [90, 120]),
    ],
)
def test_keys_that_settle_the_rows_leave_no_revisions(read, keys, expected):
    series = read(REVISED, **keys)
    assert (values(series), series.triangle, series.completed) == (expected, None, series)


@pytest.mark.parametrize("cells", [("03/04/2025",) * 2, ("2025-03-04",) * 2, ("2025-03-04", "")])
def test_a_date_of_download_marks_no_revisions(read, source, cells):
    read("date,cases,as_of\n2025-01-01,1,{}\n2025-01-02,2,{}\n".format(*cells))
    assert values(Files().read(replace(source(file="cases.csv"), known_on=day(0)))) == [1, 2]


def test_places_that_were_downloaded_on_different_days_stay_apart(listed):
    rows = [f"2025-02-0{i},2025-01-0{n},{x},{n}" for i, x in enumerate("AB", 1) for n in (1, 2, 3)]
    assert len(listed("\n".join(["as_of,date,place,cases", *rows])).out.split()) == 7


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"cumulative": True}, "are new cases"),
        ({"repeated": "last"}, "are new cases"),
        ({"as_of_column": "report"}, "are new cases"),
        ({"date_column": "report"}, "also taken from 'report'"),
        ({"reported_column": "reprot"}, "no column 'reprot'"),
    ],
)
def test_keys_that_do_not_go_with_a_date_of_report(refusal, keys, cause):
    assert cause in refusal(listed_cases([10] * 3), **LIST | keys)[0].cause


def test_a_row_with_no_date_of_report_is_refused_at_its_line(refusal, read):
    text = "onset,report,cases\n2024-01-01,2024-01-02,1\n2024-01-01,,5\n2024-01-02,2024-01-02,2\n"
    (problem,) = refusal(text, **LIST)
    assert (str(problem.place), "'unless'" in problem.cure) == ("cases.csv:3", True)
    assert values(read(text, unless={"report": ""}, **LIST)) == [1, 2]


def test_a_real_list_is_read_as_it_was_known_and_nowcast_nearer_the_truth(real_data, source):
    """`benchmarks/nowcast.py` measures how near."""
    path, today = real_data / "linelists/germany_rki_2020.csv", dt.date(2020, 10, 1)
    keys = {"date_column": "onset_date", "reported_column": "report_date", "column": "cases"}
    series = Files().read(replace(source(file=str(path), **keys), known_on=today))
    week = pd.read_csv(path).query("'2020-09-25' <= onset_date <= '2020-10-01'")
    reported, value, _, _ = series.nowcast[:, -7:].sum(axis=1)
    assert reported == week.query("report_date <= '2020-10-01'")["cases"].sum()
    assert abs(value - week["cases"].sum()) < (week["cases"].sum() - reported) / 2
