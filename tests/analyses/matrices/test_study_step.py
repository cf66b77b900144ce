"""The key `matrices`: its files, its place in a model, its mistakes and its report."""

from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
from support.outbreaks import AGES, MATRIX, PEOPLE, day, everyone, line_list
from support.problems import problems_of

import seawall


def seir(people, stages=1):
    """2 latent and 6 infectious days, each in `stages` parts."""
    latent, infectious = ([f"{letter}{n}" for n in range(stages)] for letter in "EI")
    chain = [*latent, *infectious, "R"]
    flows = {
        f"leave_{a}": {"from": a, "to": b, "rate": stages / (2 if a in latent else 6)}
        for a, b in pairwise(chain)
    }
    force = f"matrix @ (({' + '.join(infectious)}) / population)"
    return {
        "dimensions": {"age": AGES},
        "parameters": {
            "population": {"by": "age", "value": people},
            "matrix": {"by": ["age", "age"]},
        },
        "compartments": {name: {"by": "age"} for name in chain}
        | {
            "S": {"by": "age", "initial": "population"},
            "E0": {"by": "age", "initial": [100, 0, 0]},
        },
        "flows": flows | {"infection": {"from": "S", "to": "E0", "rate": force, "infection": True}},
        "outputs": {"infections": "sum(infection)"},
    }


def study(folder, cases, people=PEOPLE, stages=1, **keys):
    cases.to_csv(folder / "list.csv", index=False)
    data = {
        "listed": {"kind": "line_list", "file": folder / "list.csv"},
        "people": {"kind": "table", "values": people},
        "total": {"values": {"2021-01-01": 3}},
    }
    keys = {
        "matrices": {"all": {"cases": "listed", "population": "people"}},
        "set": {"matrix": {"data": "all"}},
    } | keys
    return seawall.define_study(
        start=day(0), end=day(69), model=seir(people, stages), data=data, **keys
    )


def growth(infections):
    return np.polyfit(np.arange(20, 60), np.log(np.asarray(infections)[20:60]), 1)[0]


@pytest.mark.parametrize(
    ("delay", "stages"), [(lambda random, n: 2 + random.geometric(1 / 6, n), 1), (None, 5)]
)
def test_a_model_with_the_delays_of_the_list_grows_as_the_list_did(tmp_path, delay, stages):
    people = 12 * PEOPLE
    persons = everyone(0, 1.35 * MATRIX, people, imports=100, every=70, delay=delay)
    results = seawall.run(study(tmp_path, line_list(persons, until=69), people, stages))
    listed = growth(persons["infected"].value_counts().sort_index())
    assert listed > 0.02
    assert growth(results.trajectories["infections"][0]) == pytest.approx(listed, rel=0.08)


@pytest.fixture(scope="module")
def cases():
    return line_list(everyone(0), until=69)


@pytest.fixture(scope="module")
def ran(tmp_path_factory, cases):
    folder, item = tmp_path_factory.mktemp("matrices"), {"cases": "listed", "population": "people"}
    defined = study(
        folder,
        cases,
        matrices={"all": item, "early": item | {"until": day(30), "bands": ["0-59", "60+"]}},
        published={"R": {"published": 1, "ours": "matrix_r(early)"}},
    )
    return seawall.run(defined, folder / "out"), folder / "out"


def test_each_estimate_has_its_own_days_file_and_figures(ran, cases):
    results, out = ran
    early = seawall.estimate_matrix(cases, PEOPLE, end=day(30), bands=["0-59", "60+"])
    written = pd.read_csv(out / "matrices" / "early.csv")
    pd.testing.assert_frame_equal(written, early.entries, check_dtype=False)
    assert results.published["ours"].item() == pytest.approx(early.reproduction_number)
    in_model = results.parameters["matrix"].to_numpy().ravel()
    assert in_model.tolist() == results.tables["matrices/all"]["value"].tolist()
    assert any(warning.startswith("Matrix 'all'") for warning in results.warnings)


def test_the_report_draws_the_row_as_who_gets_infected(ran):
    results, _ = ran
    spec = seawall.charts(results)["matrix-all"].to_dict()
    (cells,) = (
        spec["datasets"].values() if "datasets" in spec else [spec["layer"][0]["data"]["values"]]
    )
    entries = results.tables["matrices/all"]
    assert [(c["y"], c["x"], c["value"]) for c in cells] == list(
        entries[["age", "from_age", "value"]].itertuples(index=False, name=None)
    )
    assert [c["text"].endswith("?") for c in cells] == (~entries["identified"]).tolist()


def test_all_mistakes_are_listed_together(tmp_path, cases):
    item = {
        "cases": "total",
        "population": "peopel",
        "from": "2021-03-01",
        "until": "2021-02-01",
        "bands": ["0-20", "10+"],
        "effectiveness": 80,
        "latent_days": 9,
        "reciprocol": True,
    }
    said = "\n".join(map(str, problems_of(study, tmp_path, cases, matrices={"all": item})))
    for words in (
        "'total' is not a line list or a series by age",
        "Did you mean 'people'",
        "no days from 2021-03-01 until 2021-02-01",
        "overlap",
        "between 0 and 1",
        "'effectiveness' goes with 'doses'",
        "reported before it could infect",
        "Did you mean 'reciprocal'",
    ):
        assert words in said
