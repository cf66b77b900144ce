"""The key `matrices`: its files, its place in a model, its mistakes and its report."""

import pandas as pd
import pytest
from support.outbreaks import MATRIX, PEOPLE, day, everyone, growth, line_list, study
from support.problems import problems_of

import seawall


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
    assert "matrix_timing_differs" not in [each.code for each in results.warnings]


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
