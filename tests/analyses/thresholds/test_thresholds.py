import datetime as dt

import pandas as pd
import pytest
from support.studies import EXAMPLES, tank

import seawall

pytestmark = pytest.mark.xdist_group("tank")

OLD = {"between": [0, 10]}
"""With x of the old a day, the admissions are 40 + 20 x."""


def search(**keys):
    return seawall.run(tank(thresholds={"it": keys}), only="thresholds")


def found(**keys):
    (row,) = search(**keys).thresholds.itertuples()
    return None if pd.isna(row.value) else row.value, row.status


@pytest.mark.parametrize(
    ("direction", "keep", "value", "status"),
    [
        ("highest", "admissions <= 123", 4.15, "found"),
        ("lowest", "123 < admissions", 4.15, "found"),
        ("highest", "admissions <= 1000", 10, "always met"),
        ("lowest", "admissions <= 1000", 0, "always met"),
        ("highest", "admissions <= 39", None, "never met"),
        ("lowest", "admissions >= 60 and admissions <= 100", 1, "not monotone"),
        ("lowest", "admissions <= 60 or admissions >= 200", 0, "not monotone"),
        ("highest", "reduction(admissions, baseline) >= 0.5", 0.5, "found"),
    ],
)
def test_each_status(direction, keep, value, status):
    expected = (pytest.approx(value, abs=1e-5), status)
    assert found(**{direction: "arrivals.old"}, **OLD, keep=keep) == expected


def test_the_value_errs_on_the_side_that_keeps_the_condition():
    value, _ = found(highest="arrivals.old", **OLD, keep="admissions <= 123")
    assert 123 - 1e-3 < 40 + 20 * value <= 123


def test_a_search_that_meets_a_failed_run_gives_no_value():
    results = search(lowest="leaving", between=[-1, 1], keep="admissions <= 123")
    assert results.thresholds["status"].tolist() == ["failed"]
    assert results.thresholds["value"].isna().all()
    assert "discharge" in results.warnings[0]


@pytest.mark.parametrize(
    ("keys", "day"),
    [
        ({"earliest": "opening"}, 9),
        ({"latest": "starting", "set": {"arrivals": 0}}, 13),
        ({"earliest": "starting", "set": {"arrivals": 5}, "builds_on": "closed"}, 15),
    ],
)
def test_dates(keys, day):
    study = tank(
        scenarios={"closed": {"set": {"arrivals": 0}}},
        thresholds={"it": {**keys, "keep": "admissions <= 62"}},
    )
    (row,) = seawall.run(study, only="thresholds").thresholds.itertuples()
    assert (row.value, row.status) == (dt.date(2021, 1, day), "found")


def test_a_curve_has_a_value_and_a_status_at_each_point():
    along = {"arrivals.young": [0, 5, 12, 14]}
    table = search(highest="arrivals.old", **OLD, keep="admissions <= 250", along=along).thresholds
    assert table["arrivals.young"].tolist() == [0, 5, 12, 14]
    assert table["value"].fillna(-1).tolist() == pytest.approx([10, 7.5, 0.5, -1], abs=1e-5)
    assert table["status"].tolist() == ["always met", "found", "found", "never met"]


def test_a_published_figure_can_be_a_threshold():
    figures = {
        name: {"published": 4, "ours": "threshold(it)", "tolerance": name}
        for name in ("0.2", "0.1", "5%", "3%", "at least", "at most")
    }
    thresholds = {"it": {"highest": "arrivals.old", **OLD, "keep": "admissions <= 123"}}
    table = seawall.run(tank(thresholds=thresholds, published=figures), only="published").published
    assert table["agrees"].tolist() == [True, False] * 3


@pytest.mark.parametrize(("end", "is_warned"), [("1978-01-25", True), ("1978-02-04", False)])
def test_a_peak_on_the_last_day_is_warned_of(end, is_warned):
    study = seawall.load_study(
        EXAMPLES / "school.yaml",
        end=end,
        fit=None,
        set={"beta": 1.7, "gamma": 0.45},
        thresholds={"it": {"highest": "beta", "between": [1, 3], "keep": "peak(in_bed) <= 300"}},
    )
    warnings = seawall.run(study, only="thresholds").warnings
    assert any("its last day" in x and "(in 'it')" in x for x in warnings) == is_warned
