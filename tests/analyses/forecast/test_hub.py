"""Files for forecast hubs, read back by the hubverse's own package."""

import datetime as dt
import json
import shutil

import hubdata
import numpy as np
import pytest
from support.epidemics import ORIGIN, forecast

import seawall

LEVELS = ["0.01", "0.025", *(f"0.{x:02}".rstrip("0") for x in range(5, 100, 5)), "0.975", "0.99"]


def read_back(folder, hub, tasks):
    """The forecast, put in a hub that has these tasks. The first names the round."""
    results = forecast(out=folder / "out", forecast={"origin": ORIGIN, "hub": hub})
    (file,) = (folder / "out" / "forecast").iterdir()
    (home := folder / "model-output" / hub["model"]).mkdir(parents=True)
    shutil.copy(file, home)
    value = {"type": "integer", "minimum": 0}
    kinds = {
        "quantile": {"output_type_id": {"required": list(map(float, LEVELS))}, "value": value},
        "sample": {"output_type_id_params": {"type": "character"}, "value": value},
    }
    ids = {name: {"required": None, "optional": values} for name, values in tasks.items()}
    a_round = {"round_id_from_variable": True, "round_id": next(iter(tasks))}
    configuration = {
        "admin": {"file_format": ["csv"]},
        "tasks": {"rounds": [a_round | {"model_tasks": [{"task_ids": ids, "output_type": kinds}]}]},
        "model-metadata-schema": {},
    }
    (folder / "hub-config").mkdir()
    for name, content in configuration.items():
        (folder / "hub-config" / f"{name}.json").write_text(json.dumps(content))
    return results, file.name, hubdata.connect_hub(folder).to_table().to_pandas()


def test_flusights_layout(tmp_path):
    ends = ["2021-04-17", "2021-04-24", "2021-05-01", "2021-05-08"]
    tasks = {
        "reference_date": ends[:1],
        "target": ["wk inc flu case"],
        "horizon": [0, 1, 2, 3],
        "target_end_date": ends,
        "location": ["US", "01"],
    }
    hub = {"model": "team-seir", "location": "01", "first_horizon": 0}
    results, name, table = read_back(
        tmp_path, hub | {"targets": {"cases": "wk inc flu case"}}, tasks
    )
    assert name == "2021-04-17-team-seir.csv"
    assert len(table) == 4 * (23 + 100)
    assert not table.isna().any(axis=None)
    assert set(table["location"]) == {"01"}
    assert set(table["model_id"]) == {"team-seir"}
    assert all(set(map(str, table[x])) <= set(map(str, allowed)) for x, allowed in tasks.items())
    medians = results.tables["forecast"]["median"]
    for horizon, rows in table.groupby("horizon"):
        assert set(rows["target_end_date"] - rows["reference_date"]) == {dt.timedelta(7 * horizon)}
        quantiles, samples = (rows[rows["output_type"] == x] for x in ("quantile", "sample"))
        assert quantiles["output_type_id"].tolist() == LEVELS
        assert quantiles["value"].is_monotonic_increasing
        assert quantiles["value"].iloc[11] == medians[horizon]
        assert samples["value"].median() == pytest.approx(medians[horizon], rel=0.2)
    courses = table[table["output_type"] == "sample"].pivot_table(
        "value", "output_type_id", "horizon"
    )
    assert courses.min(axis=None) >= 0
    assert np.corrcoef(np.log(courses[2]), np.log(courses[3]))[0, 1] > 0.7


def test_other_task_columns(tmp_path):
    columns = {"origin_date": "reference_date", "outcome": "target", "weeks": "horizon"}
    hub = {"model": "a-b", "samples": 0, "columns": columns | {"age_group": {"text": "0-130"}}}
    tasks = {
        "origin_date": [ORIGIN],
        "outcome": ["cases", "severe"],
        "weeks": [1, 2, 3, 4],
        "age_group": ["0-130"],
    }
    _, _, table = read_back(tmp_path, hub, tasks)
    assert len(table) == 2 * 4 * 23
    assert {x: sorted(set(map(str, table[x]))) for x in tasks} == {
        x: list(map(str, values)) for x, values in tasks.items()
    }


def test_a_withheld_count_leaves_the_samples_whole(tmp_path):
    counts = ["<5", 8, 14, 21, 35, 50, 72, 95]
    rows = (f"{dt.date(2025, 11, 15) + dt.timedelta(weeks=i)},{x}" for i, x in enumerate(counts))
    (file := tmp_path / "weekly.csv").write_text("\n".join(["date,cases", *rows]))
    study = seawall.define_study(
        start="2025-11-09",
        end="2026-01-03",
        model={
            "parameters": {"beta": {"value": 0.3, "between": [0, 2]}},
            "compartments": {"S": 1e6, "I": 2, "R": 0},
            "flows": {
                "infection": {"from": "S", "to": "I", "rate": "beta * I / (S + I + R)"},
                "report": {"from": "I", "to": "R", "rate": 0.25},
            },
            "outputs": {"cases": "report"},
        },
        data={"reported": {"file": str(file), "covers": 7}},
        fit={
            "estimate": {"beta": {"every": 7, "smooth": "10%"}},
            "match": {"cases": {"data": "reported", "likelihood": "negative_binomial"}},
        },
        forecast={"weeks": 1},
    )
    table = seawall.run(study, only="forecast").tables["forecast/2026-01-03-seawall-forecast"]
    assert table["value"].dtype == "int64"
