from itertools import pairwise
from math import inf, nan

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import seawall
from seawall.config import InputError, Place
from seawall.data import Band, Matrix, Table, check_reciprocity, parse_bands, regroup

HERE = Place("study.yaml", 7)


def table(values):
    return Table(np.array(list(values.values()), dtype=float), tuple(values), HERE)


def matrix(labels, values):
    return Matrix(np.array(values, dtype=float), tuple(labels), HERE)


PEOPLE = table({"0-9": 100, "10-19": 300, "20+": 600})


@pytest.mark.parametrize(
    ("band", "spellings"),
    [
        (Band(0, 10), "0-9|00–09|0~9세|0 to 9 years|A00-A09|age_0_9|[0,10)|0-<10|만 0세~9세"),
        (
            Band(80, inf),
            "80+|80세이상|80세 이상|80대 이상|≥80|>=80|>79|80 and over|80歳以上|80 plus",
        ),
        (Band(0, 5), "<5|Under 5|5세 미만|≤4|4세이하|4 and under|<5y"),
        (Band(20, 30), "20s|20대|Aged 20 - 29"),
        (Band(7, 8), "7|07|7.0|7.9|7세|7 years old"),
        (Band(0, 1), "0|<1|6 months"),
    ],
)
def test_spellings(band, spellings):
    for label in spellings.split("|"):
        assert parse_bands([label], HERE) == (band,), label


@pytest.mark.parametrize(
    ("labels", "meant"),
    [
        ("11- 12-17 18+", "0-11 12-17 18+"),
        ("80- 0-79", "80+ 0-79"),
        ("0-79 >80", "0-79 80+"),
        ("0-80 >80", "0-80 81+"),
        ("0-10 10-20 20+", "0-9 10-19 20+"),
        ("<5 5-10 10-20 >20", "0-4 5-9 10-19 20+"),
    ],
)
def test_neighbours_settle_a_label(labels, meant):
    assert list(map(str, parse_bands(labels.split(), HERE))) == meant.split()


@pytest.mark.parametrize(
    ("labels", "message"),
    [
        ("young", "study.yaml:7: 'young' is not an age"),
        ("9-0", "not an age"),
        ("999", "not an age"),
        ("80-", "not an age"),
        ("0-4 09-May", "turned it into a date"),
        ("0-17 12-29", "'0-17' and '12-29' overlap"),
    ],
)
def test_labels_that_are_refused(labels, message):
    with pytest.raises(InputError, match=message):
        parse_bands(labels.split(), HERE)


def test_counts_are_split_by_population():
    regrouped = regroup(table({"0-19": 40, "20+": 5}), ["15+", "0-14"], PEOPLE)
    assert regrouped.labels == ("15+", "0-14")
    assert_allclose(regrouped.values, [5 + 40 * 150 / 400, 40 * 250 / 400])


def test_rates_are_averaged_by_population():
    rates = table({"0-9": 0.1, "10+": 0.5})
    assert_allclose(regroup(rates, ["0-19", "20+"], PEOPLE, mean=True).values, [0.4, 0.5])


def test_series_keeps_its_periods_and_a_blank_stays_in_its_band(read):
    values = {"2021-03-07": {"12-17": 1, "18-19": 2, "20+": nan}}
    series = read(values=values, by="age", covers=7)
    regrouped = regroup(series, ["0-19", "20+"])
    assert_array_equal(regrouped.values, [[3, nan]])
    assert (regrouped.first, regrouped.places) == (series.first, series.places)
    assert "The data lack the ages '0-11', which add nothing." in regrouped.notes


def test_matrix_by_hand():
    contacts = matrix(PEOPLE.labels, [[4, 3, 6], [1, 8, 2], [1, 1, 5]])
    joined = regroup(contacts, ["0-19", "20+"], PEOPLE)
    assert_allclose(joined.values, [[(700 + 2700) / 400, (600 + 600) / 400], [2, 5]])


@pytest.mark.parametrize(
    ("data", "bands", "population", "message"),
    [
        (PEOPLE, "0-14 15+", None, "Give a population by age"),
        (PEOPLE, "0-64 65+", PEOPLE, r"last band, 20\+, cannot be split at 65"),
        (PEOPLE, "10+", PEOPLE, "'0-9' are in none of the new bands"),
        (table({"20+": 1}), "0-19 20+", None, "The data lack the ages '0-19'"),
        (PEOPLE, "0-4 5+", table({"5+": 1}), "The population lacks the ages 0-4"),
        (PEOPLE, "0-4 5+", table({"0-9": 0, "10+": 1}), "nobody aged 0-9"),
        (PEOPLE, "0-4 5+", table({"0-9": nan, "10+": 1}), "blank or negative"),
        (matrix(["20+"], [[1]]), "0+", PEOPLE, "The data lack the ages '0-19'"),
        (PEOPLE, "", None, "no age bands"),
    ],
)
def test_what_cannot_be_regrouped(data, bands, population, message):
    with pytest.raises(InputError, match=message):
        regroup(data, bands.split(), population)


def banding(edges):
    return [str(Band(*ends)) for ends in pairwise([0, *sorted(edges), inf])]


edges = st.sets(st.integers(1, 30), max_size=6)


@settings(max_examples=40)
@given(edges, edges, st.integers(0, 1000))
def test_regrouping_keeps_counts_reciprocity_and_random_mixing(old, new, seed):
    old, new, random = banding(old), banding(new), np.random.default_rng(seed)
    years = Table(random.uniform(1, 100, 31), tuple(banding(range(1, 31))), HERE)
    before, after = regroup(years, old), regroup(years, new)
    assert_allclose(regroup(before, new, years).values, after.values)
    pairs = random.uniform(size=(len(old), len(old)))
    pairs += pairs.T
    contacts = regroup(matrix(old, pairs / before.values[:, None]), new, years)
    assert_allclose(after.values @ contacts.values.sum(axis=1), pairs.sum())
    assert check_reciprocity(contacts, years).imbalance < 1e-12
    mixing = regroup(matrix(old, [before.values] * len(old)), new, years)
    assert_allclose(mixing.values, [after.values] * len(new))


def test_reciprocity_hints_at_transposing_only_when_that_helps():
    def said(balance):
        return "".join(balance.warnings("It", Place("here")))

    people = table({"old": 300, "young": 100})
    right = np.array([[9, 6], [2, 4]])  # 100 × 6 = 300 × 2
    assert said(check_reciprocity(matrix(["young", "old"], right), people)) == ""
    turned = check_reciprocity(matrix(["young", "old"], right.T), people)
    assert (turned.imbalance, turned.transposed_imbalance) == (1600 / 2000, 0)
    assert "transpose: true" in said(turned)
    poor = check_reciprocity(matrix(["young", "old"], [[1, 1], [1, 1]]), people)
    assert said(poor).startswith("It: The contacts between groups are 50.0% out of balance. Check")
    with pytest.raises(InputError, match="The population lacks 'child'"):
        check_reciprocity(matrix(["child", "old"], right), people)


def test_a_run_warns_of_a_matrix_that_is_the_wrong_way_round():
    turned = {"0-19": {"0-19": 5, "20+": 1}, "20+": {"0-19": 3, "20+": 5}}
    study = seawall.define_study(
        start="2021-01-01",
        end="2021-01-02",
        model={"compartments": {"S": 1}, "flows": {}},
        data={
            "people": {"kind": "table", "values": {"0-19": 100, "20+": 300}},
            "met": {"kind": "matrix", "values": turned, "population": "people"},
        },
    )
    (warning,) = seawall.run(study, only="data").warnings
    assert warning.startswith("'met'")
    assert "transpose" in warning


@pytest.mark.parametrize(
    ("text", "bands", "people"),
    [
        (
            "lower.age.limit,n\n" + "".join(f"{age},1000\n" for age in range(0, 80, 10)) + "80,500",
            ["0-14", "15-64", "65+"],
            [1500, 5000, 2000],
        ),
        ("age,n\n0,10\n5,20\n15,30\n65,40", ["0-14", "15+"], [30, 70]),
        ('age,n\n"[0,4]",5\n"(4,14]",10\n"(14,Inf]",50', ["0-14", "15+"], [15, 50]),
        ("age,n\n0-5 months,50\n6-11 months,50\n1-4,400\n5+,9500", ["0-4", "5+"], [500, 9500]),
    ],
    ids=["first ages", "first ages unsaid", "closed on the right", "months"],
)
def test_other_ways_to_write_bands(read, text, bands, people):
    table = read(text, kind="table", regroup="counts", population="people")
    assert regroup(table, bands, population=table).values.tolist() == people
