"""Nothing after an origin reaches its forecast."""

import datetime as dt
import pickle

import numpy as np
import pandas as pd
import pytest
from support.epidemics import ORIGIN, forecast, study, study_keys, synthetic
from support.studies import tank

import seawall
from seawall.analyses.forecast.as_of import AsOfRunner, Present
from seawall.data import Files
from seawall.study.runner import Runner

DAY = pd.Timedelta(days=1)
AFTER, UNPUBLISHED = pd.Timestamp(ORIGIN) + DAY, pd.Timestamp(ORIGIN) - 13 * DAY


def samples(table=None, **keys):
    """All that a hub is sent."""
    return forecast(table, **keys).tables[f"forecast/{ORIGIN}-seawall-forecast"]["value"].tolist()


def other_future():
    table = synthetic()
    table.loc[AFTER:, ["cases", "severe", "doses"]] *= 7.5
    table.loc[UNPUBLISHED:, "shares"] = 0.9
    return table


def past(checked):
    origin = dt.date.fromisoformat(ORIGIN)
    return AsOfRunner(
        Present.of(Runner(checked, Files())), origin, origin + dt.timedelta(28), {"shares": 14}
    )


@pytest.fixture(scope="module")
def usual():
    return samples()


def test_later_data_change_nothing(usual):
    assert samples(other_future()) == usual


def test_nor_does_their_absence(usual):
    assert samples(synthetic()[:ORIGIN], end=ORIGIN) == usual


@pytest.mark.parametrize(
    ("name", "day"), [("cases", AFTER - DAY), ("doses", AFTER - DAY), ("shares", UNPUBLISHED - DAY)]
)
def test_the_last_value_known_does_count(usual, name, day):
    table = synthetic()
    table.loc[day, name] = table.loc[day, name] // 2
    assert samples(table) != usual


def test_later_steps_and_windows_change_nothing(usual):
    keys = study_keys()
    steps = {"npi": {"steps": {AFTER: 0.9}}, "advantage": {"steps": {AFTER: 2}}}
    fit = keys["fit"] | {"until": "2021-06-01"}
    fit["estimate"] |= {"doses": {"between": [0, 1e5], "from": AFTER}}
    assert samples(set=keys["set"] | steps, fit=fit) == usual


def test_later_changes_in_an_estimate_are_unknown():
    def with_changes(*later):
        npi = {"changes": ["2021-02-01", "2021-03-01", *later]}
        fit = study_keys()["fit"]
        return samples(fit=fit | {"estimate": fit["estimate"] | {"npi": npi}})

    assert with_changes() == with_changes(AFTER, "2021-05-01")


def test_a_later_arrival_is_unknown():
    def arriving(day):
        return samples(set={"arrival": {"new": day}})

    assert arriving(AFTER) == arriving("2021-06-01") != arriving(ORIGIN)


def test_values_worked_out_from_data_stop_at_the_origin():
    settings = {
        "doses": {"data": "doses", "mean": {"until": "2021-06-01"}},
        "arrival.new": {"data": "shares", "rose_above": 0.5, "otherwise": "2100-01-01"},
    }
    assert samples(set=settings) == samples(other_future(), set=settings)


def test_a_backtest_starts_each_fit_from_earlier_origins_only():
    def until_the_origin(table, last):
        made = seawall.backtest(study(table), "2021-03-27", last).made
        return [x.samples for day in sorted(made)[:3] for x in made[day]]

    same = until_the_origin(synthetic(), ORIGIN), until_the_origin(other_future(), "2021-04-24")
    assert len(same[0]) == 6
    assert np.array_equal(*same)


def test_doses_go_on_at_the_mean_of_their_last_week():
    doses = past(study(other_future())).unfitted("baseline")["doses"]
    known = synthetic()["doses"][:ORIGIN]
    found = doses.at(np.arange(len(known) + 28)).ravel()
    assert found == pytest.approx([*known, *[known[-7:].mean()] * 28])


def test_dates_moved_earlier_are_not_known_any_sooner(tmp_path):
    synthetic().rename_axis("date").to_csv(tmp_path / "all.csv")
    data = study_keys()["data"]
    data["cases"] = {"file": tmp_path / "all.csv", "column": "cases", "shift": -5}
    known = past(study(data=data)).series["cases"]
    assert known.values[-1] == synthetic()["cases"][ORIGIN]


def test_a_weekend_whose_counts_come_on_monday_is_not_yet_a_fall():
    table = synthetic()
    totals = table["cases"].cumsum()
    table["cases"] = totals.where(table.index.day_of_week < 5).ffill().diff()
    known = past(study(table)).series["cases"]
    assert known.last[-1] == np.datetime64(ORIGIN) - 1
    assert np.nanmin(known.values) > 0


def test_another_machine_gets_a_series_whose_file_is_also_a_line_list(tmp_path):
    rows = (f"2021-01-{day:02},2021-01-{day:02},{20 + day}" for day in range(1, 29))
    (path := tmp_path / "cases.csv").write_text("\n".join(["onset,report,age", *rows]))
    counted = {"file": path, "date_column": "report", "repeated": "count"}
    listed = tank(data={"cases": counted, "persons": {"file": path, "kind": "line_list"}})
    sent = pickle.dumps(Present.of(Runner(listed, Files())))
    path.unlink()
    present = pickle.loads(sent)
    assert present.files.read(present.study.data["cases"]).values.sum() == 28
