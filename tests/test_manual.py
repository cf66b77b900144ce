"""The manual's examples run, and the figures beside them are right."""

import datetime as dt
import functools
import importlib
import re
from collections import Counter
from pathlib import Path

import numpy as np
import pytest
import typer
from support.manual import PAGES, ROOT, Page
from support.oracle import solve

import seawall
from seawall.analyses import ANALYSES
from seawall.cli.app import app
from seawall.model.functions import FUNCTIONS
from seawall.study.config import schema_definitions

pytestmark = pytest.mark.xdist_group("manual")


@pytest.fixture(scope="module")
def followed(tmp_path_factory):
    return functools.cache(lambda name: Page(name, tmp_path_factory.mktemp("page")).follow())


@pytest.mark.parametrize("name", PAGES)
def test_every_example_runs(followed, name):
    page = followed(name)
    assert 2 * len(page.blocks) == page.text.count("```"), "A fence was not understood."


@pytest.mark.parametrize("name", PAGES)
def test_links_lead_to_files(name):
    path = ROOT / "docs" / name
    links = re.findall(r"\]\(([\w./-]+\.(?:md|yaml|py))(?:#[\w-]*)?\)", path.read_text("utf-8"))
    assert [link for link in links if not (path.parent / link).exists()] == []


def test_data_give_the_values_in_their_comments(followed):
    page = followed("data.md")
    shown = dict(re.findall(r"^  (\w+): \{.*# (.*)$", page.text, re.MULTILINE))
    assert shown.keys() == page.results.data.keys()
    sources = page.results.study.data
    for name, data in page.results.data.items():
        values = data.count if sources[name].kind == "line_list" else data.values.ravel()
        assert values.tolist() == list(map(float, shown[name].split(","))), name
    assert {each.kind for each in sources.values()} == {"series", "table", "matrix", "line_list"}


def test_models_keep_their_people(followed):
    models = followed("model.md").files.values()
    assert len(models) >= 3
    for model in models:
        run = solve(model, dt.date(2021, 3, 1), 2)
        people = sum(run[name].reshape(2, -1).sum(axis=1) for name in model.compartments)
        assert people[1] == pytest.approx(people[0])


def test_the_worked_matrix_is_right(followed):
    page = followed("model.md")
    run = solve(page.files["ages.yaml"], dt.date(2021, 3, 1), 1, {"risk": 0, "gamma": 0})
    worked = re.findall(r"= \*\*([\d.]+)\*\*", page.text)
    assert run["met"][0] == pytest.approx(list(map(float, worked)))


def test_the_study_finds_its_thresholds_and_agrees_with_its_figures(followed):
    results = followed("study.md").results
    assert set(results.thresholds["status"]) == {"found", "always met"}
    assert results.published["agrees"].all()


def test_the_tutorials_cases_are_made_as_it_says(followed):
    page = followed("tutorial.md")
    truth = solve(page.files["outbreak.yaml"], dt.date(2030, 1, 7), 35, {"r0": 1.8, "seeded": 20})
    weekly = np.random.default_rng(1).poisson(truth["cases"].reshape(5, 7).sum(axis=1))
    assert page.results.data["reported"].values.ravel().tolist() == weekly.tolist()


def test_nothing_is_left_out():
    commands = typer.main.get_command(app).commands
    options = [name for each in commands.values() for p in each.params for name in p.opts]
    keys = [key.removesuffix("*") for key in schema_definitions(ANALYSES)["study"]["keys"]]
    wanted = {
        "model.md": [f"`{name}(" for name in FUNCTIONS],
        "study.md": [f"`{key}`" for key in keys],
        "command.md": [f"`seawall {name}" for name in commands],
        "python.md": [f"`{name}" for name in seawall.__all__],
    }
    for page, words in wanted.items():
        text = (ROOT / "docs" / page).read_text("utf-8")
        assert [word for word in words if word not in text] == [], page
    manual = "".join((ROOT / "docs" / page).read_text("utf-8") for page in PAGES)
    assert [name for name in options if name.startswith("--") and f"`{name}" not in manual] == []


def test_every_limit_is_on_its_page():
    """Each public `MAX_` constant, but for the report's: those only say how much is drawn."""
    source, limits = Path(seawall.__file__).parent, {}
    for path in set(source.rglob("*.py")) - set(source.glob("report/**/*.py")):
        for name in re.findall(r"(?m)^(?:\w+, )*(MAX_\w+)[\w, ]* = ", path.read_text("utf-8")):
            module = ".".join(path.relative_to(source.parent).with_suffix("").parts)
            limits[module, name] = f"{getattr(importlib.import_module(module), name):,}"
    page = (ROOT / "docs" / "limits.md").read_text("utf-8")
    bounds = " ".join(re.findall(r"(?m)([^|]*)\|$", page))
    absent = Counter(limits.values()) - Counter(re.findall(r"\d+(?:,\d{3})*", bounds))
    assert limits
    assert [key for key, value in limits.items() if value in absent] == []
