"""Synthetic files in the shapes of influenza, dengue, measles and malaria surveillance."""

import shlex

import pytest
from support.command import command
from support.reading import case_file, printed

from seawall.data import FileRequest, Files, find_series


def series(name, days, values):
    return ";".join(f"{d},{name},{n}" for d, n in zip(days.split(), values, strict=True))


JAN_22 = "2022-01-08 2022-01-15 2022-01-22 2022-01-29 2022-02-05 2022-02-12"
JAN_19 = "2019-01-06 2019-01-13 2019-01-20 2019-01-27 2019-02-03 2019-02-10"
MARCH = "2021-03-01 2021-03-02 2021-03-03"
MONTHS = series(
    "Confirmed malaria North Clinic", "2020-11-30 2020-12-31 2021-01-31", [310, 455, 620]
)

CASES = {
    "s1": series("Virus A", "2023-01-08 2023-01-15 2023-01-22", [410, 630, 580]),
    "s2 --set repeated=sum --where Board=Freedonia": series(
        "Admissions", "2023-11-19 2023-11-26 2023-12-03", [14, 22, 30]
    ),
    "s3 --set repeated=sum --where location=World": series(
        "new_cases", "2022-08-01 2022-08-02 2022-08-03 2022-08-04", [44, 4, 59, 3]
    ),
    "s4 --where YEAR=2026": series(
        "ILITOTAL", "2026-01-10 2026-01-17 2026-01-24", [1100, 800, 650]
    ),
    "s5 --column casos": series("casos", JAN_22, [40, 55, 71, 90, 84, 60]),
    "s5 --column casos --set date_column=data_iniSE": series(
        "casos", JAN_22, [40, 55, 71, 90, 84, 60]
    ),
    "s6": series("ALL_INF", JAN_19[:32], [25, 61, 48]),
    "s7": ",North / Influenza / per clinic,2.4;,North / Measles / reports,3",
    "s8": series("Males / 65+", "2019-01-04 2019-01-11 2019-01-18", [33, 40, 36]),
    "s9 --where Status=confirmed --set kind=series --set repeated=count": series(
        "rows", "2022-06-20 2022-06-21 2022-06-22", [3, 2, 2]
    ),
    "s10": series("cases", "2023-03-12 2023-03-19 2023-03-26", [40, 52, 47]),
    "r1": series("Weststate", "2025-01-04 2025-01-11", [5, 9]),
    "r2": series("observation", "2024-12-28 2025-01-04 2025-01-11", [84, 101, 120]),
    "r3": MONTHS,
    "r3 --set date_column=periodid": MONTHS,
    "r3 --set date_column=periodname": MONTHS,
    "r4": series("Current week", "2023-12-23 2023-12-30 2024-01-06", [2, 4, 3]),
    "r5 --set year=2022": series(
        "Cases", "2022-12-25 2023-01-01 2023-01-08 2023-01-15", [700, 910, 640, 420]
    ),
    "r6": series("Casos_Prováveis", "2024-01-06 2024-01-13 2024-01-20", [120, 180, 260]),
    "r7": series("北県 / 報告", "2025-01-05 2025-01-12 2025-01-19", [300, 420, 250]),
    "r8 --set weeks=mmwr": series(
        "Reported cases", "2022-12-24 2022-12-31 2023-01-07 2023-01-14", [14, 9, 11, 16]
    ),
    "r9 --column inc": series("inc", JAN_19, [9400, 15100, 22800, 30400, 36900, 41200]),
    "r10 --column 'Current week'": series("TOTAL", "2021-01-09 2021-01-16 2021-01-23", [4, 7, 4]),
    "r11": series("CountValue", "2012-07-14 2012-07-21 2012-07-28 2012-08-04", [7, 16, 35, 50]),
    "r12 --set date_column=date_of_onset --set repeated=count": series(
        "rows", "2013-03-19 2013-03-21", [2, 1]
    ),
    "r13 --column cases": series("cases", "2023-10-01 2023-10-02 2023-10-03", [25, 18, 21]),
    "w1": series("cases", "2021-03-31 2021-04-30", [3100, 3100]),
    "w2": series("share", MARCH, [0.12, 0.2, 0.3]),
    "w3": series("cases", MARCH, [10, 11, 12]),
    "w4": series("20+", MARCH, [2, 4, 6]),
    "w5": series("cases", "2021-12-19 2021-12-26 2022-01-02 2022-01-09", [1, 2, 3, 4]),
    "w6": series("cases", "2026-01-10 2026-01-17", [5, 6]),
    "w7": series("cases", "2026-01-04 2026-01-11", [5, 6]),
    "w8 --column doses": series("doses", MARCH, [10, 12, 15]),
}


def run(line):
    name, *options = shlex.split(line)
    return command("read", case_file(name), *options)


@pytest.mark.parametrize("line", CASES)
def test_read(line):
    assert f";{CASES[line]};" in f";{printed(run(line))};"


@pytest.mark.parametrize(
    ("line", "status", "words"),
    [
        ("s2 --set repeated=sum", 2, "('Freedonia') is a total of others under 'Board'"),
        ("s3 --set repeated=sum", 2, "('World') is a total"),
        ("s9", 2, "Most of the cases"),
        ("s11", 2, "csv:2: This row has values but no date."),
        ("r3 --set date_column=month", 2, "has no column 'month'"),
        ("r5", 2, "--set year=2022"),
        ("r2", 0, "the latest under 'as_of'"),
        ("r2 --set repeated=sum", 0, "Warning: With 'repeated', the column as_of"),
        ("r8", 0, "Left out 1 row with nothing in a week that its year does not have"),
        ("r12 --set date_column=date_of_onset --set repeated=count", 0, "2 rows with no date"),
        ("w2", 0, "- 'share' is shown in per cent, but holds fractions"),
        ("w2 --set scale=0.01", 0, "Warning: 'share' is shown in per cent"),
    ],
)
def test_said(line, status, words):
    ended = run(line)
    assert (ended.status, words in ended.err) == (status, True), ended.err


def found(name, *settings):
    return find_series(FileRequest(case_file(name), settings=settings), "cases", Files())


def test_weekly_counts_that_only_rise_are_not_taken_for_running_totals(tmp_path):
    days = ("--population", "5000000", "--start", "2023-10-02", "--end", "2023-12-10")
    refused = command("new", tmp_path / "x", "--cases", case_file("s0"), *days)
    assert "--set cumulative=true for the first, or --set cumulative=false" in refused.err
    assert found("s0", "cumulative=false").series.values[-1] == 1350
    assert found("s0", "cumulative=true").series.values[-1] == 350


def test_a_new_study_takes_what_is_listed():
    assert found("s1", "where={Pathogen: Virus B}").series.values[:, 0].tolist() == [52, 48, 33]
    assert found("s6").series.lengths.tolist() == [7, 7, 7]
    assert found("r11").series.values[-5:, 0].tolist() == [7, 16, 35, 50, 40]


def test_a_new_study_adds_up_the_ages():
    ages = found("n2", "label_column=age").series
    assert (str(ages.last[0]), ages.values[:2].tolist()) == ("2024-01-07", [[210], [420]])
