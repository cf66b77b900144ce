"""`seawall read` on real files, with its three options at most, against pandas and tidy copies."""

import io

import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from python_calamine import CalamineWorkbook
from support.command import command

from seawall.data import FileRequest, Files, find_population, find_series

LABELS = ["setting", "region", "age_group", "age"]


@pytest.fixture
def listing(real_data):
    def run(name, *options):
        ended = command("read", real_data / name, *options)
        assert ended.status == 0, ended.err
        text = io.StringIO(ended.out)
        return pd.read_csv(text, dtype={"date": str, "series": str})

    return run


@pytest.fixture
def wide(listing):
    return lambda *given: listing(*given).pivot(index="date", columns="series", values="value")


@pytest.fixture
def tidy(real_data):
    return lambda name: pd.read_csv(real_data / name, index_col=0)


@pytest.mark.parametrize("country", ["germany", "italy", "korea"])
def test_every_tidy_file(real_data, listing, country):
    for path in sorted((real_data / country).glob("*.csv")):
        table = pd.read_csv(path, dtype=dict.fromkeys(LABELS, str))
        table = table.rename(columns={"week_start": "date"})
        if "year" in table:
            table["date"] = table.pop("year").astype(str) + "-12-31"
        labels = [name for name in table if name in LABELS]
        values = list(table.select_dtypes("number"))
        expected = {}
        for row in table.to_dict("records"):
            for name in values:
                parts = [row[label] for label in labels] + [name] * (len(values) > 1 or not labels)
                expected[row.get("date", ""), " / ".join(parts)] = row[name]
        ours = listing(path).fillna({"date": ""}).set_index(["date", "series"])["value"].dropna()
        assert ours.to_dict() == {key: n for key, n in expected.items() if n == n}, path.name


def test_dates_across_with_provinces(real_data, wide, tidy):
    name = "raw/jhu_time_series_confirmed_global.csv"
    theirs = pd.read_csv(real_data / name).iloc[:, 4:]
    ours = wide(name)
    assert_array_equal(
        pd.to_datetime(ours.index), pd.to_datetime(theirs.columns, format="%m/%d/%y")
    )
    assert sorted(ours.T.to_numpy().tolist()) == sorted(theirs.to_numpy().tolist())
    italy = wide(name, "--where", "Country/Region=Italy")["Italy"]
    both = pd.concat([italy, tidy("italy/national_daily.csv")["cases_cum"]], axis=1).dropna()
    assert (both.iloc[:, 0] == both.iloc[:, 1]).mean() > 0.95  # a few days were copied late


def test_several_countries_in_one_column(wide, tidy):
    ours = wide("raw/owid_icu_patients_long.csv", "--where", "Entity=Italy")["Daily ICU occupancy"]
    theirs = tidy("italy/national_daily.csv")["icu_current"]
    assert_array_equal(ours[theirs.index], theirs)


def test_decimal_commas_and_a_legend_below(real_data, wide):
    name = "raw/rki_nowcasting_2021-03.csv"
    theirs = pd.read_csv(real_data / name, sep=";", decimal=",", na_values=".", nrows=371)
    assert_array_equal(wide(name)[theirs.columns[1:]], theirs.iloc[:, 1:])


def test_population_in_a_code_page(real_data, listing):
    name = "raw/mois_population_202112_cp949.csv"
    theirs = pd.read_csv(real_data / name, encoding="cp949", thousands=",", index_col=0)
    assert_array_equal(listing(name)["value"], theirs.to_numpy().ravel())
    assert_array_equal(listing(name, "--where", "행정구역=전국")["value"], theirs.iloc[0])
    table = find_population(FileRequest(real_data / name, where=("행정구역=전국",)), Files()).series
    assert (len(table.labels), table.values.sum()) == (11, 51_638_809)


@pytest.mark.parametrize("sheet", [1, 2, 3, 4])
def test_sheets_add_up_to_their_own_totals(real_data, listing, sheet):
    name = "upstream/kdca_cases_220515.xlsx"
    book = CalamineWorkbook.from_path(real_data / name)
    rows = book.get_sheet_by_index(sheet - 1, load_merged_cells=False).to_python()
    sums = listing(name, "--sheet", sheet).groupby("series", sort=False)["value"].sum()
    assert sums.to_dict() == dict(zip(rows[0][1:], rows[1][1:], strict=True))


def test_sheet_with_no_dates(listing):
    ours = listing("upstream/kdca_cases_220515.xlsx", "--sheet", 5, "--where", "시도명=계")
    assert ours["value"].tolist() == [17_564_999, 23_400, 34_015, 45]


def test_other_files_of_the_built_in_studies(wide, tidy):
    theirs = tidy("korea/cumulative_and_severe_daily.csv")
    ours = wide("upstream/kr_daily.csv")
    assert_array_equal(ours[["confirmed", "death", "released", "critical"]], theirs)
    ours = wide("upstream/vax_type.xls")[[f"전체 {n}차" for n in (1, 2, 3, 4)]]
    assert_array_equal(ours, tidy("korea/vaccinations_daily.csv"))
    theirs = tidy("korea/variant_shares_biweekly.csv")["delta_pct"]
    ours = wide("upstream/variants_south_korea.csv", "--column", "Delta - *")
    assert_allclose(ours.loc[theirs.index].iloc[:, 0], theirs, atol=2e-4)
    theirs = tidy("korea/vaccinations_by_age_weekly_2021-05_2022-01.csv").query(
        "age_group == '80+'"
    )
    ours = wide("upstream/vaccination_12dose_05031031.xlsx", "--sheet", "2nd dose")
    second = theirs["dose2_cum"].dropna()
    assert_array_equal(ours.loc[second.index, "80+"], second)


def test_line_list(real_data, wide):
    name = "linelists/germany_rki_2020.csv"
    rows = pd.read_csv(real_data / name)
    theirs = rows.pivot_table("cases", "report_date", "age_group", "sum")
    assert_array_equal(wide(name)[theirs.columns], theirs)


@pytest.mark.parametrize(
    ("name", "holds", "inferred"),
    [
        ("germany/cases_deaths_daily.csv", "cases", {"column": "cases_cum", "cumulative": True}),
        ("germany/cases_by_age_daily.csv", "cases", {"column": "total"}),
        ("germany/icu_daily.csv", "severe", {"column": "icu_current_adults"}),
        ("italy/national_daily.csv", "cases", {"column": "cases"}),
        ("italy/national_daily.csv", "severe", {"column": "icu_current"}),
        ("italy/vaccinations_daily.csv", "boosters", {"column": "booster1"}),
        ("upstream/kr_daily.csv", "deaths", {"column": "death", "cumulative": True}),
        ("upstream/vax_type.xls", "first_doses", {"column": "전체 1차"}),
    ],
)
def test_columns_are_found(real_data, name, holds, inferred):
    found = find_series(FileRequest(real_data / name), holds, Files())
    assert {key: found.entry[key] for key in found.reasons} == inferred
