"""Agency files exactly as published, against tidy copies that were made separately."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from seawall.data import Files, check_reciprocity, regroup


@pytest.fixture
def published(real_data, source):
    files = Files()
    return lambda name, **keys: files.read(source(file=real_data / "upstream" / name, **keys))


@pytest.fixture
def tidy(real_data):
    return lambda name: pd.read_csv(real_data / "korea" / name, index_col="date", parse_dates=True)


def frame(series):
    return pd.DataFrame(series.values, pd.DatetimeIndex(series.last), list(series.labels) or None)


def test_workbook_with_a_total_row_and_dashes(published, tidy):
    columns = {"cases_local": "국내발생(명)", "deaths": "사망(명)"}
    series = published("kdca_cases_220515.xlsx", sheet=1, by="kind", column=columns)
    ours = frame(series)
    assert (str(series.last[0]), str(series.last[-1]), len(ours)) == (
        "2020-01-20",
        "2022-05-15",
        847,
    )
    assert ours.sum().tolist() == [17_749_747, 23_709]  # the sheet's own total row
    assert ours.loc["2021-12-15", "cases_local"] == 7825
    assert series.places[0].line == 7
    # The tidy file is a later edition, with slight revisions.
    assert_allclose(ours, tidy("cases_deaths_daily.csv").loc[ours.index, list(columns)], 0.01, 25)


def test_age_bands_add_up_to_the_total(published):
    keys = {"name": "kdca_cases_220515.xlsx", "sheet": "연령별(10세단위)"}
    assert_array_equal(
        published(**keys, column="*세*").values, published(**keys, column="계(명)").values
    )


def test_compact_dates_with_a_stock_and_a_running_total(published, tidy):
    expected = tidy("cumulative_and_severe_daily.csv")
    severe = published("kr_daily.csv", column="critical")
    assert_array_equal(severe.last, expected.index)
    assert_array_equal(severe.values[:, 0], expected["severe_current"])
    deaths = published("kr_daily.csv", column="death", cumulative=True)
    assert_array_equal(deaths.values[:, 0], expected["deaths_cum"].diff()[1:])
    assert (deaths.values < 0).sum() == 1


def test_old_workbook_with_the_newest_row_first(published, tidy):
    expected = tidy("vaccinations_daily.csv")
    columns = {f"dose{n}": f"전체 {n}차" for n in (1, 2, 3, 4)}
    series = published("vax_type.xls", by="dose", column=columns)
    assert_array_equal(series.last, expected.index)
    assert_array_equal(series.values, expected)


@pytest.mark.parametrize("dose", [1, 2, 3])
def test_weekly_running_totals_by_age(published, tidy, dose):
    long = tidy("vaccinations_by_age_weekly_2021-05_2022-01.csv")
    totals = long.pivot(columns="age_group", values=f"dose{dose}_cum").dropna()
    series = published(
        "vaccination_12dose_05031031.xlsx",
        sheet=dose,
        by="age",
        column={age: "11-" if age == "0-11" else age for age in totals},
        cumulative=True,
        until="2022-01-02",
    )
    assert_array_equal(series.values, totals.diff()[1:])
    assert_array_equal(series.last, totals.index[1:])
    assert_array_equal(series.first - np.timedelta64(1, "D"), totals.index[:-1])


def test_lineages_added_by_pattern_with_decimal_commas(published, tidy):
    expected = tidy("variant_shares_biweekly.csv")
    series = published(
        "variants_south_korea.csv",
        by="variant",
        column={"delta": "Delta - *", "omicron": "Omicron*"},
        covers=14,
        scale=0.01,
    )
    ours = frame(series).loc[expected.index]
    assert_allclose(ours["delta"], expected["delta_pct"] / 100, atol=2e-6)
    assert_allclose(ours["omicron"], expected.filter(like="omicron").sum(axis=1) / 100, atol=2e-6)
    assert series.spacing == 14


def test_population_in_one_row_of_a_korean_code_page(real_data, read):
    bands = [*(f"{age}~{age + 9}세" for age in range(0, 100, 10)), "100세 이상"]
    ministry = read(
        kind="table",
        file=real_data / "raw" / "mois_population_202112_cp949.csv",
        where={"행정구역": "전국*"},
        column={band: f"*_계_{band}" for band in bands},
    )
    tidy = read(
        kind="table",
        file=real_data / "korea" / "population_10y_korea_chungbuk.csv",
        where={"date": "2021-12-31", "region": "Korea"},
    )
    assert ministry.values.sum() == 51_638_809  # the file's own total
    assert_array_equal(regroup(ministry, tidy.labels).values, tidy.values)


@pytest.mark.parametrize("country", ["korea", "germany", "italy"])
@pytest.mark.parametrize("transpose", [False, True])
def test_a_published_matrix_is_told_from_its_transpose(real_data, read, country, transpose):
    population = read(kind="table", file=real_data / country / "population_5y_2020.csv")
    file = real_data / country / "contacts_prem_2021.csv"
    matrix = read(kind="matrix", file=file, where={"setting": "all"}, transpose=transpose)
    said = "".join(check_reciprocity(matrix, population).warnings("It", matrix.place))
    assert ("transpose" in said) == transpose


def test_counted_line_list(real_data, read):
    file = real_data / "linelists" / "germany_rki_2020.csv"
    cases, rows = read(kind="line_list", file=file), pd.read_csv(file)
    by_age = rows.groupby("age_group")["cases"].sum()
    assert_array_equal(np.bincount(cases.age, cases.count), by_age[list(cases.labels)])
    (dropped,) = cases.dropped
    assert (dropped.reason, dropped.rows) == ("there is no age", 342)
    assert cases.count.sum() + dropped.cases == 815_746


def test_line_list_of_persons(real_data, read):
    file = real_data / "linelists" / "hong_kong_2020_2022.csv"
    cases = read(kind="line_list", file=file, unless={"case_status": ["Deleted", "Re-positive"]})
    assert cases.count.sum() + sum(dropped.rows for dropped in cases.dropped) == 15_441
    rows = (
        pd.read_csv(file)
        .dropna(subset="age")
        .query("case_status not in ['Deleted', 'Re-positive']")
    )
    assert cases.count[cases.imported].sum() == (rows["classification"] == "Imported case").sum()
    assert cases.count[np.isnat(cases.onset)].sum() == rows["onset_date"].isna().sum()
    banded = regroup(cases, ["<65", "65+"])
    assert banded.count[banded.age == 1].sum() == (rows["age"] >= 65).sum()
